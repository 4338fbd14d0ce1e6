import { expect, test } from 'vitest';
import { compareWithDirectSum, convolve, createFiller, createWarmUp } from '../../index.js';
import { expectClose, quiet, worstError } from '../support/checks.js';
import { events, filled, pdf, SETTINGS } from '../support/events.js';
import { channel } from '../support/grids.js';

const fills = events(2000);
const RANGE = { min: 5e-4, max: 0.8 };

function errorOf(x, scale = { nodes: 12, order: 7 }) {
  const axes = { x: { ...RANGE, ...x }, scale: { min: 300, max: 1e4, ...scale } };
  const grid = filled(createFiller({ ...SETTINGS, axes }), fills).toGrid();
  return worstError(convolve(grid, pdf), grid.directSum.values);
}

test('the direct sum is the plain sum, with the error of a histogram', () => {
  const { directSum } = filled(createFiller(SETTINGS), fills).toGrid();
  const terms = fills
    .filter(({ observable }) => observable >= 1)
    .map(({ order, channel, x, scale2, weight }) =>
      SETTINGS.channels[channel][0].pids.reduce(
        (product, pid, k) => (product * pdf.xfxQ2(pid, x[k], scale2)) / x[k],
        (weight * pdf.alphasQ2(scale2) ** (order + 1)) / 2,
      ),
    );
  expectClose([directSum.values[1], directSum.errors[1]], [terms.reduce((a, b) => a + b), Math.hypot(...terms)], 1e-13);
});

// Carli, Salam and Siegert (2005), section 4. Each fill has its own bin, so that no errors cancel.
test.each([1, 2, 3, 5])('at order %i the error falls as the step to the power order + 1', (order) => {
  const points = events(200).map((fill, bin) => ({ ...fill, bin }));
  const bins = Array.from({ length: points.length + 1 }, (_, k) => k);
  const [coarse, fine] = [41, 81].map((nodes) => {
    const axes = { x: { ...RANGE, nodes, order }, scale: { min: 900, max: 900 } };
    const filler = createFiller({ ...SETTINGS, bins, axes });
    for (const point of points) filler.fill({ ...point, scale2: 900 });
    const grid = filler.toGrid();
    return Math.hypot(...convolve(grid, pdf).map((value, bin) => value / grid.directSum.values[bin] - 1));
  });
  expect(Math.abs(Math.log2(coarse / fine) - (order + 1))).toBeLessThan(0.6);
});

test('the error falls with the order, and with the nodes of the scale', () => {
  const byOrder = [1, 3, 5, 7].map((order) => errorOf({ nodes: 40, order }));
  const byScale = [2, 4, 10].map((nodes) => errorOf({ nodes: 60, order: 7 }, { nodes, order: 1 }));
  for (const errors of [byOrder, byScale])
    for (let k = 1; k < errors.length; k++) expect(errors[k]).toBeLessThan(errors[k - 1] / 4);
});

test.each([
  [
    { nodes: 30, order: 5 },
    { nodes: 10, order: 5 },
  ],
  [
    { nodes: 60, map: 'log', order: 5 },
    { nodes: 8, map: 'log' },
  ],
  [
    { nodes: 40, map: 'sqrt-log', order: 5 },
    { nodes: 8, lambda: 1 },
  ],
  [
    { nodes: 40, map: 'logit', order: 4 },
    { nodes: 8, order: 2 },
  ],
  [{ nodes: 40, a: 2, reweight: false, order: 6 }, { nodes: 8 }],
  [
    { nodes: 18, interpolation: 'chebyshev' },
    { nodes: 5, interpolation: 'chebyshev' },
  ],
  [
    { nodes: 50, interpolation: 'spline' },
    { nodes: 6, interpolation: 'spline' },
  ],
])('the grid equals its direct sum to 1e-4 on x %j and scale %j', (x, scale) => {
  expect(errorOf(x, scale)).toBeLessThan(1e-4);
});

test('reweighting and the warm-up each lower the error', () => {
  expect(errorOf({ nodes: 20 })).toBeLessThan(errorOf({ nodes: 20, reweight: false }));
  const settings = { ...SETTINGS, axes: { x: { nodes: 24 } } };
  const [fixed, fitted] = [createFiller(settings), filled(createWarmUp(settings), events(3000, 9000)).toFiller()].map(
    (filler) => compareWithDirectSum(filled(filler, fills).toGrid(), pdf, quiet),
  );
  expect(fitted.bins.map(({ lostFills }) => lostFills)).toEqual([0, 0]);
  expect(Math.abs(fitted.bins[0].relativeDifference)).toBeLessThan(Math.abs(fixed.bins[0].relativeDifference) / 2);
  expect(fixed.warnings.map(({ code }) => code)).toEqual(['INTERPOLATION_ERROR']);
});

test('four convolutions on two scales close as well', () => {
  const axes = { x: { min: 0.05, max: 0.3, nodes: 8, order: 5 }, scale: { min: 300, max: 1e4, nodes: 5 } };
  const scales = { axes: 2, factorisation: { axis: 1 } };
  const filler = createFiller({
    ...SETTINGS,
    channels: [channel(1, 2, 21, -1)],
    convolutions: Array(4).fill(2212),
    scales,
    axes,
  });
  for (const fill of events(60)) {
    const x = [0, 1, 2, 3].map((k) => 0.06 + 0.2 * ((fill.observable * (k + 1)) % 1));
    filler.fill({ ...fill, channel: 0, x, scale2: [fill.scale2, 8400 - fill.scale2], weight: 1 });
  }
  const grid = filler.toGrid();
  expectClose(convolve(grid, pdf), grid.directSum.values, 1e-4);
});

test('a Chebyshev axis that reaches x = 1 converges faster than any power', () => {
  const [coarse, fine] = [12, 24].map((nodes) => errorOf({ nodes, max: 1, interpolation: 'chebyshev' }));
  expect(fine).toBeLessThan(coarse / 1000);
});
