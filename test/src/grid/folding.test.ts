import { expect, test } from 'vitest';
import { looksFolded } from '../../../src/grid/folding.js';
import { block, channel, smallGrid } from '../../support/grids.js';

const [FULL, HALF] = [
  [1, 2, 3, 4],
  [1, 2, 0, 4],
];
const sum = (...pairs: number[][]) => pairs.map(([a, b, factor = 1]) => ({ pids: [a, b], factor }));
const quarkGluon = sum([1, 21], [2, 21], [3, 21]);

test.each([
  ['a channel without its mirror image', true, [quarkGluon], [FULL]],
  ['mirror images, of which one lacks a pair', false, [quarkGluon, sum([21, 1], [21, 2])], [FULL, FULL]],
  ['a symmetric channel on both sides', false, [channel(21, 21)], [FULL]],
  ['a symmetric channel on one side', true, [sum([2, -2], [-2, 2])], [HALF]],
  [
    'the same beside one whose factors are not symmetric',
    true,
    [channel(21, 21), sum([1, 2, 4], [2, 1])],
    [HALF, FULL],
  ],
])('%s: %s', (_, folded, channels, weights) => {
  const blocks = weights.map((dense, index) => block([0, 0, index], [[100], [0.3, 0.1], [0.3, 0.1]], dense));
  const grid = smallGrid([[0]], { channels, blocks });
  expect(looksFolded(grid, grid.blocks)).toBe(folded);
});
