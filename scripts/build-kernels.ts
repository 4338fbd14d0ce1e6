import { writeFileSync } from 'node:fs';
import { main as compile } from 'assemblyscript/asc';

const ENTRY = 'src/kernels/assembly/index.ts';
const OUTPUT = 'src/kernels/simd-binary.ts';
const FLAGS = '-O3 --noAssert --runtime stub --use abort= --enable simd --importMemory --noExportMemory';

/** Compiles the AssemblyScript kernels into a TypeScript module, so that no file has to be found at run time. */
export async function buildKernels(): Promise<void> {
  let binary: Uint8Array | undefined;
  const { error, stderr } = await compile([ENTRY, '--outFile', 'kernels.wasm', ...FLAGS.split(' ')], {
    writeFile: (_name: string, contents: Uint8Array | string): void => {
      if (typeof contents !== 'string') binary = contents;
    },
  });
  if (error !== null || binary === undefined) throw new Error(`${ENTRY} does not compile:\n${stderr.toString()}`);
  const text = Buffer.from(binary).toString('base64');
  writeFileSync(
    OUTPUT,
    `// Generated from ./assembly by \`npm run build\`.\nexport const SIMD_BINARY: string = '${text}';\n`,
  );
}
