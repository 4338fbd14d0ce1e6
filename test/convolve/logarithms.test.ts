import { describe, expect, test } from 'vitest';
import { checkLogarithms } from '../../entries/checks.js';
import { evolve, fillDisGrid } from '../../entries/evolution.js';
import {
  changeBasis,
  deleteLogarithms,
  keepBins,
  mergeGrids,
  scaleByOrder,
  storeLogarithms,
} from '../../entries/toolbox.js';
import { convolve, convolveAll, createGrid, drellYan, fillProcess, readGrid, writeGrid } from '../../index.js';
import { expectClose, quiet, scratch } from '../support/checks.js';
import { INPUT, THEORY } from '../support/fk.js';
import { analyticPdfs, pdfsFor } from '../support/formula-pdfs.js';
import { block, channel } from '../support/grids.js';

const { pdf } = analyticPdfs();
const path = scratch();
const POINTS = [
  [2, 2],
  [0.5, 2],
  [3, 1],
  [1, 0.7],
];
const points = Array.from({ length: 7 }, (_, k) => ({ x: 1e-4 * 4.3 ** k, q2: 8 * 3 ** k }));
const disGrid = (more = {}) => fillDisGrid({ order: 'NNLO', observable: 'F2', masses: THEORY.masses, ...more }, points);
const dis = disGrid();
const varied = (grid, options = {}) => convolveAll(grid, [pdfsFor(grid)], { scales: POINTS, ...options, ...quiet });

/** Three orders of arbitrary weights at Q = 10 GeV: the cancellation of the scales holds for any. */
function arbitrary(power: number, convolutions, more = {}, scales = [[100]]) {
  const pids = [
    [2, 21],
    [21, 21],
    [-1, 1],
    [3, -2],
  ].map((pair) => pair.slice(0, convolutions.length));
  const x = [
    [0.3, 0.02],
    [0.15, 0.05],
  ].slice(0, convolutions.length);
  return createGrid({
    bins: [0, 1],
    orders: [[power], [power + 1], [power + 2]],
    channels: pids.map((own) => channel(...own)),
    convolutions,
    flavours: 4,
    blocks: [0, 1, 2].flatMap((order) =>
      pids.map((_, k) =>
        block([0, order, k], [...scales, ...x], [1 + k, 0.1 - order, 0.3, 0.02 * k].slice(0, 2 ** x.length)),
      ),
    ),
    ...more,
  });
}

describe('stripped and rebuilt logarithms are the stored ones', () => {
  test.each([
    ['F2', {}],
    ['FL', { observable: 'FL' }],
    ['charged-current xF3', { observable: 'xF3', exchange: 'charged' }],
  ])('in NNLO %s, across the threshold of bottom', (_, settings) => {
    const grid = disGrid(settings);
    const [stored, rebuilt] = [varied(grid), varied(deleteLogarithms(grid))];
    expect(stored.rebuilt).toBeUndefined();
    expect(rebuilt.rebuilt).toMatchObject({ flavours: [4, 5], flavoursFrom: 'header' });
    expectClose(rebuilt.values, stored.values, 1e-6);
  });

  test('in Drell-Yan', () => {
    const process = drellYan({ boson: 'gamma-z', energy: 13000, bins: { mass: [90, 92], rapidity: [0.5, 0.6] } });
    const grid = fillProcess(process, { method: 'gauss', events: 20000, axes: { x: { nodes: 40, order: 5 } } });
    expectClose(varied(deleteLogarithms(grid)).values, varied(grid).values, 2e-5);
  });
});

describe('with a consistent evolution, a variation falls with the next power of alpha_s', () => {
  const fragmentation = { type: 'fragmentation', hadron: 211 };
  const twoScales = { scales: { axes: 2, renormalisation: { axis: 0 }, factorisation: { axis: 1 } } };
  test.each([
    ['one hadron', arbitrary(0, [2212]), 0],
    ['a proton and an antiproton', arbitrary(2, [2212, -2212]), 2],
    [
      'a helicity PDF and a fragmentation function',
      arbitrary(1, [{ type: 'polarised-pdf', hadron: 2212 }, fragmentation]),
      1,
    ],
    ['central scales that differ', arbitrary(1, [2212], twoScales, [[900], [100]]), 1],
  ])('%s', (_, grid, power) => {
    const types = { pdf: 'unpolarised', 'polarised-pdf': 'helicity', fragmentation: 'time-like' };
    const shifts = [0.008, 0.004, 0.002].map((value) => {
      const settings = {
        order: 'NLO',
        nf: 4,
        mu0: 10,
        alphas: { value, mu: 10 },
        input: INPUT,
        xMin: 0.01,
        muMin: 4,
        muMax: 25,
      };
      const pdfs = grid.convolutions.map(({ type }) =>
        evolve({ ...settings, type: types[type], tolerance: 1e-8 } as never),
      );
      return ['LO', 'NLO', 'NNLO'].map((orders) => {
        const { values } = convolveAll(grid, [pdfs], {
          orders,
          scales: [
            [1, 1, 1],
            [0.6, 2, 0.5],
          ],
        });
        return values[1] - values[0];
      });
    });
    for (const k of [0, 1, 2]) {
      // The order after the next moves the exponent in proportion to the coupling.
      const [coarse, fine] = [0, 1].map((step) => Math.log2(shifts[step][k] / shifts[step + 1][k]));
      expect(2 * fine - coarse).toBeCloseTo(power + k + 1, 1);
    }
  });
});

describe('rebuilt logarithms', () => {
  const grid = arbitrary(2, [2212, -2212]);

  test('are stated with their flavours, and only where they enter', () => {
    expect(convolve(grid, pdf).rebuilt).toBeUndefined();
    expect(convolve(grid, pdf, { xiF: 2, orders: 'LO' }).rebuilt).toBeUndefined();
    expect(convolve(grid, pdf, { xiR: 2, orders: 'NLO' }).rebuilt).toEqual({
      orders: ['as^3 LR^1'],
      flavours: [4],
      flavoursFrom: 'header',
    });
    const inferred = convolve(createGrid({ ...grid, flavours: undefined }), pdf, { xiF: 2 });
    expect(inferred.rebuilt).toEqual({
      orders: ['as^3 LF^1', 'as^4 LF^1', 'as^4 LF^2'],
      flavours: [3],
      flavoursFrom: 'channels',
    });
    const asked = convolve(grid, pdf, { xiF: 2, flavours: 3 });
    expect(asked.rebuilt).toMatchObject({ flavours: [3], flavoursFrom: 'option' });
    expectClose(asked, inferred, 1e-14);
    expect(() => convolve(grid, pdf, { flavours: 9 })).toThrow(/flavours/);
  });

  test.each(['pdg', 'evolution'] as const)('can be stored, and are then not added again (%s)', async (basis) => {
    const stored = storeLogarithms(changeBasis(grid, basis));
    await writeGrid(stored, path(`${basis}.pineappl.lz4`), quiet);
    for (const own of [stored, await readGrid(path(`${basis}.pineappl.lz4`))]) {
      const result = varied(own);
      expect(result.rebuilt).toBeUndefined();
      expectClose(result.values, varied(grid).values, 1e-11);
    }
  });

  test('fill only the bins and the powers that lack them', () => {
    const joined = mergeGrids([keepBins(dis, [0, 1, 2]), deleteLogarithms(keepBins(dis, [3, 4, 5, 6]))], quiet);
    expectClose(varied(joined).values, varied(dis).values, 1e-6);
    expect(varied(joined, { bins: [0, 1] }).rebuilt).toBeUndefined();
    const partial = scaleByOrder(
      dis,
      dis.orders.map(({ logXiF }) => (logXiF === 2 ? 0 : 1)),
    );
    expect(varied(partial).rebuilt?.orders).toEqual(['as^2 LF^2']);
    expectClose(varied(partial).values, varied(dis).values, 1e-6);
  });

  test('are the same on both back ends, in batches, for some bins and in parts', () => {
    const bare = deleteLogarithms(dis);
    const { values } = varied(bare);
    expectClose(varied(bare, { backend: 'typescript' }).values, values, 1e-12);
    const batch = convolveAll(bare, Array(5).fill(pdf), { scales: POINTS }).values;
    expectClose(batch.subarray(2 * values.length, 3 * values.length), values, 1e-14);
    expectClose(
      varied(bare, { bins: [5] }).values,
      POINTS.map((_, k) => values[7 * k + 5]),
      1e-13,
    );
    const parts = convolveAll(grid, [pdf], { xiR: 2, xiF: 3, by: 'order-channel' }).values;
    expectClose([parts.reduce((sum, value) => sum + value)], convolve(grid, pdf, { xiR: 2, xiF: 3 }), 1e-12);
  });
});

test('the check names a stored logarithm that disagrees', () => {
  expect(checkLogarithms(dis, { tolerance: 1e-5 })).toMatchObject([
    { status: 'passed', message: expect.stringMatching(/^5 orders/) },
  ]);
  const wrong = scaleByOrder(
    dis,
    dis.orders.map(({ logXiR, logXiF }) => (logXiR === 1 && logXiF === 1 ? 0.5 : 1)),
  );
  expect(checkLogarithms(wrong)).toMatchObject([
    { status: 'warning', details: [expect.stringContaining('as^2 LR^1 LF^1 is off')] },
  ]);
  expect(checkLogarithms(wrong, { tolerance: 1e-3 })[0].status).toBe('failed');
  expect(checkLogarithms(deleteLogarithms(dis))).toEqual([]);
});
