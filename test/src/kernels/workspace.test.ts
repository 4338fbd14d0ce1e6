import { expect, test } from 'vitest';
import { OPERATIONS } from '../../../src/kernels/kernels.js';
import { Workspace } from '../../../src/kernels/workspace.js';
import { BACKENDS_HERE } from '../../support/backends.js';
import { expectRefusal } from '../../support/checks.js';

test.each(BACKENDS_HERE)('a %s workspace keeps its content as it grows', (backend) => {
  const workspace = new Workspace(0, backend);
  const [source, constants] = [workspace.storeReals([1, 2, 3]), workspace.storeReals([10])];
  const out = workspace.allocate(1e6) + 999_000;
  const list = workspace.storeIntegers([out, 3, 1, constants, source]);
  const program = workspace.storeIntegers([OPERATIONS.combine, 0, list, 1, 0, 0, 0]);
  workspace.kernels.run(program, 1, 0, 0);
  expect([...workspace.reals.subarray(out, out + 3)]).toEqual([10, 20, 30]);
  expect(workspace.backend).toBe(backend);
});

test('more than 4 GiB is refused', async () => {
  await expectRefusal(() => new Workspace(0).allocate(2 ** 29), 'TOO_LARGE', 'fewer bins');
});
