import { expect, test } from 'vitest';
import { deleteOrders, keepOrders, optimiseGrid, scaleByOrder, storeLogarithms } from '../../entries/toolbox.js';
import { convolve, convolveAll, createGrid, GridfoldError } from '../../index.js';
import { expectClose, expectRefusal, quiet } from '../support/checks.js';
import { analyticPdfs, pdfsFor } from '../support/formula-pdfs.js';
import { smallGrid } from '../support/grids.js';

const { pdf } = analyticPdfs();

function refused(grid, options = {}) {
  return ['xiR', 'xiF', 'xiA'].filter((factor) => {
    try {
      convolve(grid, pdfsFor(grid), { [factor]: 2, ...options, ...quiet });
      return false;
    } catch (error) {
      if (error instanceof GridfoldError && error.code === 'SCALE_VARIATION') return true;
      throw error;
    }
  });
}

const STORED = { rebuild: false };

test.each([
  ['LO alone', [[2]], []],
  [
    'two Born orders',
    [
      [2, 0],
      [1, 1],
      [0, 2],
    ],
    [],
  ],
  [
    'NLO from alpha_s^0 without logarithms',
    [
      [0, 2],
      [1, 2],
    ],
    ['xiF'],
  ],
  [
    'NLO from alpha_s^0 with that of xiF',
    [
      [0, 2],
      [1, 2],
      [1, 2, 0, 1],
    ],
    [],
  ],
  ['NLO jets without logarithms', [[2], [3]], ['xiR', 'xiF']],
  ['NLO jets with that of xiR', [[2], [3], [3, 0, 1]], ['xiF']],
  ['logarithms at another power of alpha', [[2], [3], [3, 1, 1], [3, 1, 0, 1]], ['xiR', 'xiF']],
  ['NNLO with logarithms at NLO only', [[0], [1], [1, 0, 0, 1], [2]], ['xiR', 'xiF']],
])('%s: what is not stored is rebuilt, or refused on request', (_, orders, wanted) => {
  expect(refused(smallGrid(orders), STORED)).toEqual(wanted);
  expect(refused(smallGrid(orders))).toEqual([]);
});

test.each([
  [
    'an electroweak correction',
    [
      [2, 0],
      [2, 1],
    ],
    ['xiF'],
    'electroweak logarithm cannot be rebuilt',
  ],
  ['N3LO', [[1], [2], [3], [4]], ['xiR', 'xiF'], 'only through NNLO'],
  ['LO and NNLO without NLO', [[1], [3]], ['xiR', 'xiF'], 'without the weights of the order as^2'],
])('%s has no formula', async (_, orders, wanted, reason) => {
  expect(refused(smallGrid(orders))).toEqual(wanted);
  await expectRefusal(() => convolve(smallGrid(orders), pdf, { xiF: 2 }), 'SCALE_VARIATION', reason);
  await expectRefusal(() => storeLogarithms(smallGrid(orders)), 'SCALE_VARIATION', 'cannot be stored', reason);
});

test('a lone NLO order is refused, however it lost its leading order', () => {
  const full = smallGrid([[2], [3]]);
  const run = createGrid({ ...full, blocks: full.blocks.slice(1) });
  for (const lone of [
    run,
    optimiseGrid(run),
    deleteOrders(full, [0]),
    keepOrders(full, [1]),
    scaleByOrder(full, [0, 1]),
  ])
    expect(refused(lone)).toEqual(['xiR', 'xiF']);
  expect(refused(deleteOrders(run, [0]))).toEqual([]);
  expect(refused(keepOrders(storeLogarithms(full), [1, 2, 3]))).toEqual([]);
  expect(refused(full, { orders: [1] })).toEqual([]);
});

test('a fragmentation function needs the logarithm of xiA', () => {
  const grid = (type) => smallGrid([[0], [1], [1, 0, 0, 1]], { convolutions: [2212, { type, hadron: 211 }] });
  expect(refused(grid('fragmentation'), STORED)).toEqual(['xiA']);
  expect(refused(grid('fragmentation'))).toEqual([]);
  expect(refused(grid('polarised-fragmentation'))).toEqual(['xiA']);
});

test('the LO of a grid without logarithms can be varied', () => {
  expect(refused(smallGrid([[2], [3]]), { orders: 'LO', ...STORED })).toEqual([]);
});

test('an FK table refuses every variation, also as a band', async () => {
  const grid = smallGrid([[0]], { fkTable: true });
  expect(refused(grid)).toEqual(['xiR', 'xiF', 'xiA']);
  await expectRefusal(() => convolveAll(grid, [pdf], { scales: 3 }), 'SCALE_VARIATION', 'FK table');
});

test('a logarithm that is declared but empty gives a warning, unless it is rebuilt', () => {
  const full = smallGrid([[0], [1], [1, 0, 0, 1]]);
  const codes = (grid) => convolveAll(grid, [pdf], { scales: 7, ...STORED, ...quiet }).warnings.map(({ code }) => code);
  expect(codes(full)).toEqual([]);
  expect(codes(createGrid({ ...full, blocks: full.blocks.slice(0, 2) }))).toEqual(['INCOMPLETE_LOGARITHMS']);
});

test('tables for fixed xiF count at their own xiF alone', async () => {
  const grid = smallGrid([{}, { alphas: 1, onlyAtXiF: 1 }, { alphas: 1, onlyAtXiF: 2 }]);
  const plain = smallGrid([[0], [1], [1], [1, 0, 0, 1]]);
  expectClose(convolve(grid, pdf, { xiF: 2 }), convolve(plain, pdf, { xiF: 2, orders: [0, 2] }), 1e-14);
  await expectRefusal(() => convolve(grid, pdf, { xiF: 0.5, ...STORED }), 'SCALE_VARIATION', 'only for xiF = 1, 2');
});
