import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { convolve, createGrid, toDense, toSparse, toyPdf } from '../../../index.js';
import { BinFinder } from '../../../src/grid/bins.js';
import { ordersUpTo, toOrder } from '../../../src/grid/orders.js';
import { evolutionBasisMember } from '../../../src/grid/partons.js';
import { sparseProblem } from '../../../src/grid/sparse.js';
import { expectRefusal } from '../../support/checks.js';
import { block, channel, smallGrid } from '../../support/grids.js';

test('a sparse array holds the non-zero values and nothing else', () => {
  const cell = fc.oneof(fc.constant(0), fc.integer({ min: -9, max: 9 }));
  fc.assert(
    fc.property(fc.array(cell, { minLength: 24, maxLength: 24 }), fc.constantFrom(1, 3, 8, 24), (dense, row) => {
      const sparse = toSparse(dense, row);
      expect(sparseProblem(sparse, [24 / row, row])).toBeUndefined();
      expect(sparse.weights.length).toBe(dense.filter(Boolean).length);
      expect([...toDense(sparse, [24 / row, row])]).toEqual(dense);
    }),
  );
});

describe('createGrid', () => {
  const good = smallGrid([[1, 2]]);
  const withBlock = (change) => ({ blocks: [{ ...good.blocks[0], ...change }] });

  test('freezes the grid, and is not changed through its input', () => {
    const orders = [{ alphas: 1 }];
    const grid = smallGrid(orders);
    orders[0].alphas = 5;
    expect(grid.orders[0].alphas).toBe(1);
    expect([grid, grid.bins[0].limits[0], grid.blocks, grid.blocks[0]].every(Object.isFrozen)).toBe(true);
  });

  test('reads the parton 0 as the gluon', () => {
    expect(smallGrid([[0]], { channels: [channel(2, 0)] }).channels[0].entries[0].pids).toEqual([2, 21]);
  });

  test.each([
    [{ bins: [{ limits: [[2, 1]], normalisation: 1 }] }, 'bin 0 has the limits'],
    [{ bins: [{ limits: [[1, 2]], normalisation: 0 }] }, 'normalisation 0'],
    [{ orders: [[-1]] }, 'whole numbers'],
    [{ channels: [channel(2)] }, '2 parton ids'],
    [{ channels: [channel(100, 21)] }, 'is the basis "evolution"'],
    [{ scales: { factorisation: { axis: 1 } } }, 'factorisation scale'],
    [withBlock({ bin: 1 }), 'the grid has 1 bins'],
    [withBlock({ weights: Float64Array.of(1, Number.NaN, 2) }), 'weight 1 is NaN'],
    [withBlock({ runs: Uint32Array.of(1, 3) }), 'leaves its row'],
    [{ blocks: [block([0, 0, 0], [[100], [1.5], [0.1]], [1])] }, 'the node 1.5'],
  ])('refusal %#: the fault is named, also in a copy that was changed by hand', async (change, text) => {
    await expectRefusal(() => createGrid({ ...good, ...change }), 'INVALID_GRID', text);
    await expectRefusal(() => convolve({ ...good, ...change }, toyPdf), 'INVALID_GRID', text);
  });
});

describe('finding a bin', () => {
  const finder = (...bins) => new BinFinder(bins.map((limits) => ({ limits, normalisation: 1 })));

  test('takes lower edges and points, in any order and dimension', () => {
    const bins = finder(
      [
        [5, 9],
        [0, 1],
      ],
      [
        [0, 5],
        [1, 1],
      ],
      [
        [0, 5],
        [0, 1],
      ],
    );
    const points = [
      [5, 0],
      [4.9, 0.5],
      [2, 1],
      [9, 0],
      [7, 1],
      [-1, 0],
    ];
    expect(points.map((point) => bins.find(Float64Array.from(point)))).toEqual([
      0,
      2,
      1,
      undefined,
      undefined,
      undefined,
    ]);
  });

  test('refuses bins that overlap', async () => {
    await expectRefusal(() => finder([[0, 9]], [[9, 10]], [[3, 4]]), 'INVALID_ARGUMENT', 'Bins 0 and 2 overlap');
  });
});

test('an accuracy selects its orders with their logarithms', async () => {
  const orders = [
    [0, 2],
    [1, 2],
    [1, 2, 0, 1],
    [0, 3],
    [2, 2],
  ].map(toOrder);
  expect(['LO', 'NLO', 'nlo qcd', 'NLO_EW', 'N2LO QCD'].map((name) => ordersUpTo(orders, name))).toEqual([
    [0],
    [0, 1, 2, 3],
    [0, 1, 2],
    [0, 3],
    [0, 1, 2, 4],
  ]);
  await expectRefusal(() => ordersUpTo(orders, 'N3LO'), 'INVALID_ARGUMENT', 'does not reach N3LO');
});

test('the evolution basis has T8 = u+ + d+ - 2 s+ and V3 = u- - d-', () => {
  expect(Object.fromEntries(evolutionBasisMember(108))).toEqual({ 2: 1, '-2': 1, 1: 1, '-1': 1, 3: -2, '-3': -2 });
  expect(Object.fromEntries(evolutionBasisMember(203))).toEqual({ 2: 1, '-2': -1, 1: -1, '-1': 1 });
  expect(evolutionBasisMember(104)).toBeUndefined();
});
