import { execFile, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync, watch } from 'node:fs';
import { resolve } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { scaleGrid } from '../../entries/toolbox.js';
import { createGrid, readGrid, writeGrid } from '../../index.js';
import { scratch } from '../support/checks.js';
import { gridfold } from '../support/command.js';
import { smallGrid } from '../support/grids.js';

const path = scratch();
const CLI = resolve('dist/cli.js');
const run = (...args: string[]) => promisify(execFile)(process.execPath, args);

test('several writers at once lose no entry of a new catalogue', async () => {
  const files = Array.from({ length: 60 }, (_, k) => path(`${k}.arrow`));
  for (const [k, file] of files.entries()) await writeGrid(scaleGrid(smallGrid([[1]]), 1 + k), file);
  const writer = `
    const { Catalogue } = await import('gridfold/catalogue');
    for (const file of process.argv.slice(2)) {
      const catalogue = await Catalogue.open(process.argv[1]);
      await catalogue.add([file]);
      catalogue.close();
    }`;
  await Promise.all(
    [0, 15, 30].map((first) =>
      run('--input-type=module', '-e', writer, path('shared.sqlite'), ...files.slice(first, first + 30)),
    ),
  );
  const { code, out } = await gridfold('catalogue', 'verify', '-c', path('shared.sqlite'), '--json');
  expect([code, JSON.parse(out).files.length]).toEqual([0, 60]);
});

test.each(['absent', 'unbuilt'])('with the native module %s, only the catalogue fails, with the remedy', (state) => {
  cpSync('dist', path(state, 'dist'), { recursive: true });
  cpSync('package.json', path(state, 'package.json'));
  mkdirSync(path(state, 'node_modules'));
  for (const name of readdirSync('node_modules').filter((other) => other !== 'better-sqlite3'))
    symlinkSync(resolve('node_modules', name), path(state, 'node_modules', name));
  if (state === 'unbuilt')
    for (const part of ['package.json', 'lib'])
      cpSync(`node_modules/better-sqlite3/${part}`, path(state, 'node_modules/better-sqlite3', part), {
        recursive: true,
      });
  const command = (...args: string[]) =>
    spawnSync(process.execPath, [path(state, 'dist/cli.js'), ...args], { encoding: 'utf8' });
  expect(command('catalogue', 'add', 'grids', '-c', path('new.sqlite'))).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^error: .*npm install better-sqlite3.*\n$/),
  });
  expect(command('check', 'grids/quickstart.parquet').status).toBe(0);
});

test.each(['arrow', 'parquet', 'pineappl.lz4'])(
  'killing the write of a .%s file leaves the old one whole',
  async (ending) => {
    const small = await readGrid('grids/quickstart.parquet');
    await writeGrid(createGrid({ ...small, blocks: Array(30).fill(small.blocks).flat() }), path('large.arrow'));
    mkdirSync(path(ending));
    const target = path(ending, `g.${ending}`);
    await writeGrid(small, target);
    const before = readFileSync(target);
    const child = spawn(process.execPath, [CLI, 'convert', path('large.arrow'), target, '--force']);
    const watcher = watch(path(ending), (event) => event === 'change' && child.kill('SIGKILL'));
    const [, signal] = await once(child, 'exit');
    watcher.close();
    expect([signal, readdirSync(path(ending)).length, readFileSync(target).equals(before)]).toEqual([
      'SIGKILL',
      2,
      true,
    ]);
    expect((await gridfold('check', path(ending))).code).toBe(0);
  },
);
