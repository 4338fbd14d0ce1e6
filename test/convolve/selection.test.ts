import { expect, test } from 'vitest';
import { convolve, convolveAll, createGrid } from '../../index.js';
import { expectClose, expectRefusal, quiet } from '../support/checks.js';
import { analyticPdfs, pdfsFor } from '../support/formula-pdfs.js';
import { channel, randomGrid, smallGrid } from '../support/grids.js';
import { naiveConvolution } from '../support/naive.js';

const { pdf } = analyticPdfs();
const xi = { xiR: 2, xiF: 0.7, xiA: 1.3 };

function kept(grid, keep) {
  return naiveConvolution(createGrid({ ...grid, blocks: grid.blocks.filter(keep) }), pdfsFor(grid), xi);
}

test('masks give the sum over the blocks that they keep, in the order of the bins asked for', () => {
  for (let seed = 0; seed < 30; seed++) {
    const grid = randomGrid(seed);
    const { values, sizes } = kept(grid, ({ order, channel }) => [0, 3, 5].includes(order) && channel !== 1);
    const got = convolve(grid, pdfsFor(grid), {
      ...xi,
      ...quiet,
      orders: [5, 0, 3],
      channels: [true, false, true],
      bins: [2, 0],
    });
    expectClose(got, [values[2], values[0]], 1e-13, [sizes[2], sizes[0]]);
  }
});

test.each([
  ['order', 6],
  ['channel', 3],
  ['order-channel', 18],
] as const)('results by %s are the sums of their parts', (by, count) => {
  for (let seed = 0; seed < 15; seed++) {
    const grid = randomGrid(seed);
    const { values, parts } = convolveAll(grid, [pdfsFor(grid)], { ...xi, ...quiet, by });
    expect(parts.length).toBe(count);
    const wanted = parts.map((part) =>
      kept(grid, (block) => Object.keys(part).every((key) => block[key] === part[key])),
    );
    expectClose(
      values,
      wanted.flatMap((one) => one.values),
      1e-13,
      wanted.flatMap((one) => one.sizes),
    );
  }
});

test.each([
  ['LO', [0]],
  ['nlo', [0, 1, 2, 3]],
  ['NLO QCD', [0, 1, 2]],
  ['NLO EW', [0, 3]],
  ['NNLO QCD', [0, 1, 2, 4]],
])('the accuracy %s takes its orders with their logarithms', (orders, indices) => {
  const grid = smallGrid([
    [0, 2],
    [1, 2],
    [1, 2, 0, 1],
    [0, 3],
    [2, 2],
  ]);
  expect(convolveAll(grid, [pdf], { orders, by: 'order' }).parts.map(({ order }) => order)).toEqual(indices);
});

test('optional terms and correction factors count only when they are included', () => {
  const columns = [{ name: 'hadronisation', role: 'factor', values: [1.25] }] as const;
  const grid = smallGrid([{ alphas: 1 }, { alphas: 1, contribution: 'threshold' }], { columns });
  const [plain, extra] = [0, 1].map((order) => convolve(grid, pdf, { orders: [order] })[0]);
  expectClose(convolve(grid, pdf), [plain], 1e-15);
  expectClose(convolve(grid, pdf, { include: ['threshold', 'hadronisation'] }), [1.25 * (plain + extra)], 1e-14);
});

test('a mask that the caller changes is read anew', () => {
  const grid = smallGrid([[0], [0, 1]]);
  const orders = [0];
  convolve(grid, pdf, { orders });
  orders[0] = 1;
  expect(convolve(grid, pdf, { orders })).toEqual(convolve(createGrid(grid), pdf, { orders: [1] }));
});

test.each([
  [{ bins: [1] }, 'no bin 1'],
  [{ orders: [0, 0] }, 'twice'],
  [{ orders: [] }, 'selects no order'],
  [{ orders: [true] }, 'a flag for each of 2'],
  [{ orders: 'NNLO' }, 'does not reach NNLO'],
  [{ channels: ['gq'] }, 'nearest is "qg"'],
  [{ include: ['np'] }, 'no optional term'],
])('the mask %j is refused', async (options, text) => {
  const grid = smallGrid([[0], [1]], { channels: [{ name: 'qg', entries: channel(2, 21) }] });
  await expectRefusal(() => convolve(grid, pdf, options), 'INVALID_ARGUMENT', text);
});
