import { describe, expect, test } from 'vitest';
import { instructionSets } from '../../../src/kernels/backends.js';
import { OPERATIONS } from '../../../src/kernels/kernels.js';
import { Workspace } from '../../../src/kernels/workspace.js';

describe.each(instructionSets())('%s is not called', (backend) => {
  const workspace = new Workspace(0, backend);
  const { kernels } = workspace;
  const end = workspace.reals.length;
  const list = (...words: number[]) => workspace.storeIntegers(words);
  const step = (operation: keyof typeof OPERATIONS, words: number[], second = 0, third = 0, address = 0, lane = 1024) =>
    kernels.run(list(OPERATIONS[operation], 0, list(...words), 1, second, third, address), 1, 0, lane);
  const knots = (length: number) => ({ arrays: [new Float64Array(length)], stretches: new Int32Array(0), room: 0 });

  // Each call fits with 0, and is one double too long with 1.
  test.each<[string, (more: number) => void]>([
    ['a product', (more) => kernels.multiply(end - 16 + more, 8, 2048, 3, 4096, 8, 2, 3, 5, -1, 1, 0)],
    ['a factor', (more) => kernels.multiply(2048, 8, 3000, 3, end - 24 + more, 8, 2, 3, 8, -1, 1, 0)],
    ['the start of a strip', (more) => kernels.multiply(2048, 8, 3000, 3, 4096, 8, 2, 3, 8, list(-more), 1, 0)],
    ['a lane', (more) => step('combine', [0, 3, 1, 0, 0], 0, 0, 0, end - 8 + more)],
    ['a source before the memory', (more) => step('combine', [0, 3, 1, 0, -1024 - more])],
    ['a strip', (more) => step('outer', [0, 0, 9], list(0, 0), 1, end - 1024 - 16 + more)],
    ['a wide strip', (more) => step('wideOuter', [0, 8, 16], list(0, end - 1024 - 24 + more), 1, 64)],
    ['weights', (more) => step('dot', [0, 2, 0], list(0, 8), 0, end - 16 + more)],
    ['a window', (more) => step('dot', [0, 1, 0], list(end - 1024 - 8 + more), 0, 4096)],
    ['a panel', (more) => step('panels', [1, 0, 3, 0, 0], end - 1024 - 24 + more, 0, 4096)],
    ['the rows of a panel', (more) => step('panels', [6 + more, 0, 1, ...Array(14).fill(0)], 0, 0, 4096)],
    ["a member's values", (more) => kernels.gather(list(0, 4096, list(5), 1, 0), 1, 5, 1, 0, knots(25 - more), 2048)],
    [
      'a table',
      (more) => kernels.blend(list(0, 3, 3, 4096, 0, 0, 0, 0), 1, list(0, 1), 2, 0, 0, 2048, end - 11 + more),
    ],
  ])('when %s leaves the workspace', (_, call) => {
    expect(() => call(0)).not.toThrow();
    expect(() => call(1)).toThrow(RangeError);
  });
});
