import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const ENTRY = 'src/kernels/assembly/index.ts';
const C_FOLDER = 'src/kernels/c';
const FLAGS = '-O3 --noAssert --runtime stub --use abort= --enable simd --importMemory --noExportMemory';
const SHARED_FLAGS = '--enable threads --sharedMemory --initialMemory 1 --maximumMemory 65536';

async function compiled(flags: string): Promise<string> {
  const { main: compile } = await import('assemblyscript/asc');
  let binary: Uint8Array | undefined;
  const { error, stderr } = await compile([ENTRY, '--outFile', 'kernels.wasm', ...flags.split(' ')], {
    writeFile: (_name: string, contents: Uint8Array | string): void => {
      if (typeof contents !== 'string') binary = contents;
    },
  });
  if (error !== null || binary === undefined) throw new Error(`${ENTRY} does not compile:\n${stderr.toString()}`);
  return Buffer.from(binary).toString('base64');
}

/** Compiles the AssemblyScript kernels into a TypeScript module, so that no file has to be found at run time. */
export async function buildKernels(): Promise<void> {
  const lines = [
    '// Generated from ./assembly by `npm run build`.',
    `export const SIMD_BINARY: string = '${await compiled(FLAGS)}';`,
    `export const SHARED_SIMD_BINARY: string = '${await compiled(`${FLAGS} ${SHARED_FLAGS}`)}';`,
  ];
  writeFileSync('src/kernels/simd-binary.ts', `${lines.join('\n')}\n`);
}

/** The C goes into a module too. It is compiled on the machine that uses it. */
export function embedAddon(): void {
  const names = readdirSync(C_FOLDER).sort();
  const sources = JSON.stringify(
    Object.fromEntries(names.map((name) => [name, readFileSync(join(C_FOLDER, name), 'utf8')])),
  );
  const lines = [
    '// Generated from ./kernels/c by `npm run build`.',
    `export const ADDON_DIGEST: string = '${createHash('sha256').update(sources).digest('hex').slice(0, 12)}';`,
    `export const ADDON_SOURCES: Readonly<Record<string, string>> = ${sources};`,
  ];
  writeFileSync('src/addon-sources.ts', `${lines.join('\n')}\n`);
}
