import { expect, test } from 'vitest';
import { ChebyshevGrid } from '../../../src/numerics/chebyshev.js';
import { applyExponential, matrixExponential } from '../../../src/numerics/exponential.js';
import { expectClose } from '../../support/checks.js';

const rotation = (x: Float64Array, factor: number, out: Float64Array) => {
  out[0] -= factor * x[1];
  out[1] += factor * x[0];
};

test.each([0.01, 2, -70])('the exponential of a rotation by %d', (angle) => {
  const [c, s] = [Math.cos(angle), Math.sin(angle)];
  expectClose(matrixExponential(Float64Array.of(0, -1, 1, 0), 2, angle), [c, -s, s, c], 1e-11, [1, 1, 1, 1]);
  expectClose(applyExponential(rotation, Float64Array.of(1, 0), angle), [c, s], 1e-9, [1, 1]);
});

test('fixed steps converge at the fourth order', () => {
  const [coarse, fine] = [20, 40].map(
    (steps) => applyExponential(rotation, Float64Array.of(1, 0), 1, steps)[0] - Math.cos(1),
  );
  expect(coarse / fine).toBeCloseTo(16, 0);
});

test.each([7, 8])('Chebyshev rules of %i nodes are exact to their degree, with and without the ends', (count) => {
  const grid = new ChebyshevGrid(1, 3, count);
  const sum = (weights: Float64Array, power: number) =>
    weights.reduce((total, weight, j) => total + weight * grid.nodes[j] ** power, 0);
  const weights = new Float64Array(count);
  grid.interiorWeights(1.1, weights);
  expectClose(
    [sum(grid.quadratureWeights(), count - 1), sum(grid.quadratureWeights(false), count - 3), sum(weights, count - 3)],
    [(3 ** count - 1) / count, (3 ** (count - 2) - 1) / (count - 2), 1.1 ** (count - 3)],
    1e-12,
  );
  expect([Math.abs(weights[0]), grid.quadratureWeights(false)[count - 1]]).toEqual([0, 0]);
});
