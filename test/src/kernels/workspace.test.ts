import { afterEach, expect, test, vi } from 'vitest';
import { convolveAll, toyPdf } from '../../../index.js';
import { Workspace } from '../../../src/kernels/workspace.js';
import { expectRefusal, quiet } from '../../support/checks.js';
import { smallGrid } from '../../support/grids.js';

afterEach(() => vi.unstubAllGlobals());

test.each(['simd', 'typescript'] as const)('a %s workspace keeps its content as it grows', (backend) => {
  const workspace = new Workspace(0, backend);
  const [source, constants] = [workspace.storeReals([1, 2, 3]), workspace.storeReals([10])];
  const out = workspace.allocate(1e6) + 999_000;
  const list = workspace.storeIntegers([out, 3, 1, constants, source]);
  workspace.kernels.combine(list, 1, 0);
  expect([...workspace.reals.subarray(out, out + 3)]).toEqual([10, 20, 30]);
  expect(workspace.backend).toBe(backend);
});

test('more than 4 GiB is refused', async () => {
  await expectRefusal(() => new Workspace(0).allocate(2 ** 29), 'TOO_LARGE', 'fewer bins');
});

test('without WebAssembly the plain kernels stand in, with a warning and the same numbers', async () => {
  const usual = convolveAll(smallGrid([[1]]), [toyPdf]);
  expect(usual).toMatchObject({ backend: 'simd', warnings: [] });
  vi.stubGlobal('WebAssembly', undefined);
  const fallback = convolveAll(smallGrid([[1]]), [toyPdf], quiet);
  expect(fallback).toMatchObject({
    backend: 'typescript',
    values: usual.values,
    warnings: [{ code: 'KERNEL_FALLBACK' }],
  });
  await expectRefusal(() => convolveAll(smallGrid([[1]]), [toyPdf], { backend: 'simd' }), 'UNSUPPORTED', 'SIMD');
});
