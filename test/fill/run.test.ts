import { expect, test } from 'vitest';
import { convolve, fillProcess, type Process } from '../../index.js';
import { expectClose, expectRefusal, quiet } from '../support/checks.js';
import { channel } from '../support/grids.js';

/** With f = x the integral over x from 0.1 to 0.6, times a narrow peak of area 1, is 0.175. */
const pdf = { xfxQ2: (_, x) => x * x, alphasQ2: () => 0.1 };
const EXACT = 0.175;
const WIDTH = 0.01;
const peak: Process = {
  name: 'peak',
  dimensions: 2,
  settings: { width: WIDTH },
  grid: { bins: [0, 1], orders: [[0]], channels: [channel(21)], convolutions: [2212] },
  generate([u, v], emit) {
    const weight = (0.5 * Math.exp(-(((v - 0.4) / WIDTH) ** 2))) / (WIDTH * Math.sqrt(Math.PI));
    emit({ bin: 0, order: 0, channel: 0, x: 0.1 + 0.5 * u, scale2: 100, weight });
  },
};
const run = (options = {}, process = peak) =>
  fillProcess(process, {
    reference: pdf,
    events: 4000,
    warmUp: 4000,
    axes: { x: { reweight: false } },
    ...quiet,
    ...options,
  });

test('VEGAS is unbiased, states its error rightly, and beats even sampling', () => {
  const sums = Array.from({ length: 60 }, (_, seed) => run({ seed }).directSum);
  const pulls = sums.map(({ values, errors }) => (values[0] - EXACT) / errors[0]);
  expect(Math.abs(pulls.reduce((a, b) => a + b)) / Math.sqrt(60)).toBeLessThan(3);
  expect(Math.abs(Math.hypot(...pulls) / Math.sqrt(60) - 1)).toBeLessThan(0.3);
  const even = EXACT * Math.sqrt(1 / (WIDTH * Math.sqrt(2 * Math.PI)) / 4000);
  expect(sums[0].errors[0]).toBeLessThan(even / 5);
});

test('a seed fixes the grid', () => {
  expect(run({ seed: 3 })).toStrictEqual(run({ seed: 3 }));
  expect(run({ seed: 4 }).directSum.values).not.toEqual(run({ seed: 3 }).directSum.values);
});

test('the Gauss rule gives the integral without a statistical error', () => {
  const grid = run({ method: 'gauss', events: 300 ** 2 });
  expectClose(grid.directSum.values, [EXACT], 1e-8);
  expectClose(convolve(grid, pdf), [EXACT], 1e-6);
  expect(grid.directSum.errors).toEqual([0]);
});

test('an extended grid is the average of all its events', async () => {
  const [first, second] = [run(), run({ seed: 2, events: 12000 })];
  const both = run({ extend: first, events: 12000 });
  const mean = (first.directSum.values[0] + 3 * second.directSum.values[0]) / 4;
  expectClose(both.directSum.values, [mean], 1e-13);
  expectClose(
    both.directSum.errors,
    [Math.hypot(first.directSum.errors[0], 3 * second.directSum.errors[0]) / 4],
    1e-12,
  );
  expectClose(convolve(both, pdf, quiet), [mean], 1e-6);
  expect(both.provenance.run).toMatchObject({ events: 16000, seeds: [1, 2] });
  await expectRefusal(() => run({ extend: both, seed: 2 }), 'SETTINGS_MISMATCH', 'seed 2');
  await expectRefusal(
    () => run({ extend: both }, { ...peak, settings: { width: 1 } }),
    'SETTINGS_MISMATCH',
    'width = 0.01',
  );
});

test('progress rises to its total', () => {
  const calls = [];
  run({ onProgress: (...call) => calls.push(call) });
  expect(calls).toEqual([2048, 4096, 6144, 8000].map((done) => [done, 8000]));
});

test('a process that gives NaN is refused', async () => {
  const broken = {
    ...peak,
    generate: (point, emit) => peak.generate(point, (fill) => emit({ ...fill, weight: 0 / 0 }), 0),
  };
  await expectRefusal(() => run({}, broken), 'NOT_FINITE', 'weight is NaN');
});
