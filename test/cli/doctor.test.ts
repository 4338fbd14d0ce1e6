import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { instructionSets } from '../../src/kernels/backends.js';
import { expectClose, scratch } from '../support/checks.js';
import { writeSet } from '../support/lhapdf-files.js';

const path = scratch();
const CONVOLVE = ['convolve', 'grids/quickstart.parquet', '--pdf', 'toy', '--json'];
const NO_COMPILER = { CC: 'no-such-compiler', GRIDFOLD_CACHE: path('empty') };

const built = (args: string[], env = {}, flags: string[] = []) =>
  spawnSync(process.execPath, [...flags, 'dist/cli.js', ...args], {
    encoding: 'utf8',
    env: { ...process.env, GRIDFOLD_BACKEND: '', ...env },
  });

test('the doctor names the kernels, the threads and the search path', () => {
  writeSet(path('sets', 'Own'));
  const env = {
    GRIDFOLD_BACKEND: 'SIMD',
    SLURM_CPUS_PER_TASK: '1',
    LHAPDF_DATA_PATH: `${path('sets')}:${path('none')}::`,
  };
  expect(JSON.parse(built(['doctor', '--json'], env).stdout)).toMatchObject({
    kernels: { backend: 'simd', available: [...instructionSets().toReversed(), 'simd', 'typescript'] },
    threads: { most: 1, allotted: 1 },
    searchPath: [{ sets: 1 }, { exists: false }],
  });
  expect(built(['doctor'], { GRIDFOLD_BACKEND: 'gpu' })).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/kernels +GRIDFOLD_BACKEND must be one of/),
  });
});

test('without a compiler WebAssembly serves, and without that TypeScript, which says so', () => {
  const [usual, simd, plain] = [
    built(CONVOLVE),
    built(CONVOLVE, NO_COMPILER),
    built(CONVOLVE, NO_COMPILER, ['--no-expose-wasm']),
  ].map(({ stdout }) => JSON.parse(stdout));
  expect([simd.backend, plain.backend, plain.bins]).toEqual(['simd', 'typescript', simd.bins]);
  expect([simd, plain].map(({ warnings }) => warnings.some(({ code }) => code === 'KERNEL_FALLBACK'))).toEqual([
    false,
    true,
  ]);
  expectClose(
    usual.bins.map(({ value }) => value),
    simd.bins.map(({ value }) => value),
    1e-13,
  );
  expect(built(CONVOLVE, { ...NO_COMPILER, GRIDFOLD_BACKEND: 'native' })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('no C compiler was found'),
  });
});

test('a compiler that fails is tried once, and damaged bytecode is made anew', () => {
  mkdirSync(path('cache'));
  const env = { GRIDFOLD_CACHE: path('cache') };
  expect(built(['doctor'], { ...env, CC: 'false' }).stdout).toMatch(/addon +none: false could not build it/);
  const file = path(
    'cache',
    readdirSync(path('cache')).find((name) => name.endsWith('.bytecode')),
  );
  writeFileSync(file, readFileSync(file).fill(7, 100, 50_000));
  expect(built(['doctor'], env)).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/kernels +simd.*false could not/s),
  });
  expect(
    readFileSync(file)
      .subarray(100, 200)
      .every((byte) => byte === 7),
  ).toBe(false);
});
