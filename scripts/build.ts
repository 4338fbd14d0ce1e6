import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const STAMPS = 'node_modules/.cache/gridfold';
const SOURCES = [
  'index.ts',
  'entries',
  'cli',
  'convolve',
  'fill',
  'schemas',
  'src',
  'scripts',
  'package.json',
  'tsconfig.json',
  'tsconfig.build.json',
];

function digest(paths: readonly string[]): string {
  const files = paths.flatMap((path) =>
    statSync(path).isFile()
      ? [path]
      : readdirSync(path, { recursive: true, encoding: 'utf8' }).map((file) => join(path, file)),
  );
  const hash = createHash('sha256');
  for (const file of files.sort()) if (statSync(file).isFile()) hash.update(file).update(readFileSync(file));
  return hash.digest('hex');
}

/** Runs a step unless its output is there and its inputs are as they were. */
async function step(
  name: string,
  inputs: readonly string[],
  output: string,
  action: () => Promise<void>,
): Promise<void> {
  const stamp = join(STAMPS, name);
  const wanted = digest(inputs);
  if (existsSync(output) && existsSync(stamp) && readFileSync(stamp, 'utf8') === wanted) return;
  console.error(`Building the ${name}...`);
  rmSync(stamp, { force: true });
  await action();
  mkdirSync(STAMPS, { recursive: true });
  writeFileSync(stamp, wanted);
}

await step('kernels', ['src/kernels/assembly', 'scripts/build-kernels.ts'], 'src/kernels/simd-binary.ts', async () => {
  await (await import('./build-kernels.js')).buildKernels();
});

await step('addon', ['src/kernels/c', 'scripts/build-kernels.ts'], 'src/addon-sources.ts', async () => {
  (await import('./build-kernels.js')).embedAddon();
  rmSync('.cache', { recursive: true, force: true });
  const state = (await import('../src/addon.js')).loadAddon();
  if ('reason' in state) console.error(`There is no addon, since ${state.reason}. WebAssembly serves in its place.`);
});

await step('package', SOURCES, 'dist/types/index.d.ts', async () => {
  rmSync('dist', { recursive: true, force: true });
  await (await import('./bundle.js')).bundle();
  chmodSync('dist/cli.js', 0o755);
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '-p', 'tsconfig.build.json'], {
    stdio: 'inherit',
  });
});
