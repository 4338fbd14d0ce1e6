import { expect, test } from 'vitest';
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

test.each([
  ['LO alone', [[2]], []],
  [
    'an electroweak correction',
    [
      [2, 0],
      [2, 1],
    ],
    [],
  ],
  [
    'two Born orders',
    [
      [2, 0],
      [1, 1],
      [0, 2],
    ],
    [],
  ],
  ['the NNLO term alone', [[2, 2]], []],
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
])('%s', (_, orders, wanted) => {
  expect(refused(smallGrid(orders))).toEqual(wanted);
});

test('a fragmentation function needs the logarithm of xiA', () => {
  const convolutions = [2212, { type: 'fragmentation', hadron: 211 }] as const;
  expect(refused(smallGrid([[0], [1], [1, 0, 0, 1]], { convolutions }))).toEqual(['xiA']);
});

test('the LO of a grid without logarithms can be varied', () => {
  expect(refused(smallGrid([[2], [3]]), { orders: 'LO' })).toEqual([]);
});

test('an FK table refuses every variation, also as a band', async () => {
  const grid = smallGrid([[0]], { fkTable: true });
  expect(refused(grid)).toEqual(['xiR', 'xiF', 'xiA']);
  await expectRefusal(() => convolveAll(grid, [pdf], { scales: 3 }), 'SCALE_VARIATION', 'FK table');
});

test('a logarithm that is declared but empty gives a warning', () => {
  const full = smallGrid([[0], [1], [1, 0, 0, 1]]);
  const codes = (grid) => convolveAll(grid, [pdf], { scales: 7, ...quiet }).warnings.map(({ code }) => code);
  expect(codes(full)).toEqual([]);
  expect(codes(createGrid({ ...full, blocks: full.blocks.slice(0, 2) }))).toEqual(['INCOMPLETE_LOGARITHMS']);
});

test('tables for fixed xiF count at their own xiF alone', async () => {
  const grid = smallGrid([{}, { alphas: 1, onlyAtXiF: 1 }, { alphas: 1, onlyAtXiF: 2 }]);
  const plain = smallGrid([[0], [1], [1], [1, 0, 0, 1]]);
  expectClose(convolve(grid, pdf, { xiF: 2 }), convolve(plain, pdf, { xiF: 2, orders: [0, 2] }), 1e-14);
  await expectRefusal(() => convolve(grid, pdf, { xiF: 0.5 }), 'SCALE_VARIATION', 'only for xiF = 1, 2');
});
