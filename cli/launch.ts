#!/usr/bin/env node
// The command is one script, of which V8's bytecode is kept between runs. Finding and compiling it as a hundred modules
// takes longer than the whole convolution of a usual grid.
import * as fs from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { Script } from 'node:vm';
import { crc32 } from 'node:zlib';
import { cacheFolders } from '../src/cache-folders.js';

/** Of the script; the build fills it in. */
declare const COMMAND_DIGEST: string;

// Each command keeps the functions that it needed in its first run.
const command = /^[a-z][a-z-]{0,20}$/.exec(process.argv[2] ?? '')?.[0] ?? 'none';
const name = `${command}-${process.version}-${process.arch}.bytecode`;
const folders = cacheFolders();

/** V8 trusts what it is given, so a file ends in a checksum, which also ties it to this build. */
const checksumOf = (bytecode: Buffer): number => crc32(bytecode, crc32(COMMAND_DIGEST));

function storedIn(folder: string): Buffer | undefined {
  try {
    const bytes = fs.readFileSync(join(folder, name));
    const bytecode = bytes.subarray(0, -4);
    return bytes.readUInt32LE(bytecode.length) === checksumOf(bytecode) ? bytecode : undefined;
  } catch {
    return undefined;
  }
}

function store(bytecode: Buffer, folder: string): boolean {
  const temporary = join(folder, `${name}.${process.pid}-${Math.random().toString(36).slice(2)}`);
  const checksum = Buffer.alloc(4);
  checksum.writeUInt32LE(checksumOf(bytecode));
  try {
    fs.mkdirSync(folder, { recursive: true });
    try {
      fs.writeFileSync(temporary, Buffer.concat([bytecode, checksum]));
      fs.renameSync(temporary, join(folder, name));
    } finally {
      fs.rmSync(temporary, { force: true });
    }
    return true;
  } catch {
    return false;
  }
}

const file = new URL('command.cjs', import.meta.url);
const cachedData = folders.reduce<Buffer | undefined>((found, folder) => found ?? storedIn(folder), undefined);
const script = new Script(fs.readFileSync(file, 'latin1'), { filename: file.href, cachedData });
if (cachedData === undefined || script.cachedDataRejected) {
  process.on('exit', (code) => {
    if (code !== 0 || process.argv.some((word) => ['-h', '--help'].includes(word))) return;
    const bytecode = script.createCachedData();
    folders.some((folder) => store(bytecode, folder));
  });
}
script.runInThisContext()(
  createRequire(import.meta.url),
  (module: string): Promise<unknown> => import(module),
  import.meta.url,
);
