import { expect, test } from 'vitest';
import {
  compareWithDirectSum,
  convolve,
  convolveAll,
  createFiller,
  createWarmUp,
  resumeFiller,
  summariseGrid,
  toyPdf,
} from '../../index.js';
import { expectClose, expectRefusal, quiet, scratch, withTrips } from '../support/checks.js';
import { events, filled, pdf, SETTINGS } from '../support/events.js';
import { smallGrid } from '../support/grids.js';

const path = scratch();
const fills = events(500);
const [one] = fills;

function batchOf(list) {
  const column = (value) => Float64Array.from(list, value);
  const keys = ['observable', 'order', 'channel', 'scale2', 'weight'];
  return {
    ...Object.fromEntries(keys.map((key) => [key, column((fill) => fill[key])])),
    x: [0, 1].map((k) => column(({ x }) => x[k])),
  };
}

test('a batch gives the grid of single fills', () => {
  const filler = createFiller(SETTINGS);
  filler.fillBatch(batchOf(fills));
  expect(filler.toGrid()).toStrictEqual(filled(createFiller(SETTINGS), fills).toGrid());
});

test('only the touched nodes are stored, and a scale that never varies gets one node', () => {
  const count = (list) => summariseGrid(filled(createFiller(SETTINGS), list).toGrid()).weights;
  expect(count([one])).toBe(16);
  expect(count([one, { ...one, scale2: one.scale2 * 1.0001 }])).toBe(64);
});

test.each([
  ['the default axes', {}, fills],
  ['other axes', { x: { nodes: 12, interpolation: 'chebyshev', min: 1e-4 }, scale: { order: 2 } }, fills],
  ['a scale that starts to vary', {}, fills.map((fill, k) => (k < 200 ? { ...fill, scale2: 900 } : fill))],
])('filling goes on after a save and a load, on %s', async (_, axes, list) => {
  const start = () => createFiller({ ...SETTINGS, axes });
  const whole = filled(start(), list).toGrid();
  for (const saved of await withTrips(filled(start(), list.slice(0, 200)).toGrid(), path)) {
    const grid = filled(resumeFiller(saved, { reference: pdf }), list.slice(200)).toGrid();
    expectClose(convolve(grid, toyPdf), convolve(whole, toyPdf), 1e-13);
    expectClose(
      [...grid.directSum.values, ...grid.directSum.errors],
      [...whole.directSum.values, ...whole.directSum.errors],
      1e-13,
    );
    expect(grid.filling.events).toBe(500);
  }
});

test('a grid stays as it was while its filler goes on, and scale multiplies all', () => {
  const filler = filled(createFiller(SETTINGS), fills);
  const before = filler.toGrid();
  filler.scale(-0.5);
  const after = filler.toGrid();
  expectClose(
    convolve(after, pdf),
    convolve(before, pdf).map((value) => -value / 2),
    1e-15,
  );
  expectClose(
    after.directSum.errors,
    before.directSum.errors.map((error) => error / 2),
    1e-15,
  );
});

test('the terms of one event cancel before the error is taken', () => {
  const error = (second) =>
    filled(createFiller(SETTINGS), [
      { ...one, weight: 1, event: 7 },
      { ...one, weight: -0.75, event: second },
    ]).toGrid().directSum.errors[1];
  expectClose([error(7) / error(8)], [0.25 / 1.25], 1e-14);
});

test('weight outside the axes is counted, and reported at filling and at every later convolution', async () => {
  const warnings = [];
  const filler = createFiller({
    ...SETTINGS,
    axes: { x: { min: 0.01, order: 5 } },
    onWarning: (warning) => warnings.push(warning),
  });
  const lost = fills.filter(({ x }) => Math.min(...x) < 0.01);
  for (const grid of await withTrips(filled(filler, [...fills, { ...one, observable: 3 }]).toGrid(), path)) {
    const { filling, directSum } = grid;
    expect([filling.bins[0].lostFills + filling.bins[1].lostFills, filling.fillsOutsideBins]).toEqual([lost.length, 1]);
    const result = convolveAll(grid, [pdf], quiet);
    expect(result.warnings).toEqual(warnings);
    expectClose(
      result.values.map((value, bin) => value + directSum.lost[bin]),
      directSum.values,
      1e-5,
    );
  }
  expect(warnings).toEqual([{ code: 'LOST_WEIGHT', message: expect.stringContaining(`${lost.length} fills`) }]);
});

test('the warm-up fits each bin, keeps a given end, and gives one node to a fixed value', () => {
  const list = fills.map((fill) => ({ ...fill, scale2: fill.observable < 1 ? 50 : fill.scale2 }));
  const warmUp = filled(createWarmUp({ ...SETTINGS, axes: { x: [{ max: 0.9 }, {}] } }), list);
  const [first, second] = warmUp
    .toFiller()
    .toGrid()
    .filling.bins.map(({ axes }) => axes);
  expect(first[0]).toMatchObject({ min: 50, max: 50, nodes: 1 });
  expect(first[1].max).toBe(0.9);
  expect([second[0].min > 250, second[0].min < 400, second[0].max > 8000, second[0].max < 15000]).toEqual([
    true,
    true,
    true,
    true,
  ]);
});

test.each([
  [{ weight: Number.NaN }, 'NOT_FINITE', 'weight is NaN'],
  [{ x: [0.1, Infinity] }, 'NOT_FINITE', 'x is Infinity'],
  [{ observable: Number.NaN }, 'NOT_FINITE', 'observable is NaN'],
  [{ scale2: -4 }, 'INVALID_ARGUMENT', 'scale2 is -4'],
  [{ order: 2 }, 'INVALID_ARGUMENT', 'order is 2'],
  [{ channel: 0.5 }, 'INVALID_ARGUMENT', 'channel is 0.5'],
])('a fill with %j is refused and changes nothing, also in a batch', async (change, code, text) => {
  const filler = filled(createFiller(SETTINGS), fills.slice(0, 9));
  const before = filler.toGrid();
  await expectRefusal(() => filler.fill({ ...one, ...change }), code, text);
  await expectRefusal(() => filler.fillBatch(batchOf([one, one, { ...one, ...change }])), code, text, 'row 2');
  expect(filler.toGrid()).toStrictEqual(before);
});

test.each([
  [{ x: { nodes: 3 } }, 'axes.x.nodes is 3'],
  [{ x: { max: 2 } }, 'axes.x.max is 2'],
  [{ x: { map: 'logit' } }, 'below 1'],
  [{ scale: { min: 0.01 } }, 'lambda'],
  [{ x: [{}] }, 'the grid has 2'],
  [{ x: { node: 30 } }, '"nodes"'],
])('the axes %j are refused', async (axes, text) => {
  await expectRefusal(() => createFiller({ ...SETTINGS, axes }), 'INVALID_ARGUMENT', text);
});

test('a direct sum is never mixed with another PDF', async () => {
  const grid = filled(createFiller({ ...SETTINGS, reference: toyPdf }), fills).toGrid();
  await expectRefusal(() => resumeFiller(grid), 'SETTINGS_MISMATCH', 'direct sum with toy');
  await expectRefusal(() => compareWithDirectSum(grid, pdf), 'SETTINGS_MISMATCH', 'toy');
  await expectRefusal(() => resumeFiller(smallGrid([[0]])), 'INVALID_GRID', 'no record');
});
