import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ChebyshevGrid } from '../../../src/numerics/chebyshev.js';
import { lagrangeWeights } from '../../../src/numerics/lagrange.js';
import { lastAtOrBelow } from '../../../src/numerics/search.js';
import { SplineBasis } from '../../../src/numerics/spline.js';
import { createTaps, localTaps } from '../../../src/numerics/taps.js';

const between = (min, max) => fc.double({ min, max, noNaN: true });

function interpolate(basis, nodes, f, at) {
  const weights = new Float64Array(nodes.length);
  basis.weights(at, weights);
  return weights.reduce((sum, weight, k) => sum + weight * f(nodes[k]), 0);
}

test('the search finds the last knot at or below a value', () => {
  const knots = Float64Array.of(1, 2, 2, 5);
  expect([0, 1, 1.5, 2, 4, 5, 9].map((value) => lastAtOrBelow(knots, value))).toEqual([0, 0, 0, 2, 2, 3, 3]);
});

describe('Lagrange weights', () => {
  test('give every power up to their order', () => {
    fc.assert(
      fc.property(fc.integer({ min: 1, max: 9 }), between(0, 1), (order, share) => {
        const weights = new Float64Array(order + 1);
        lagrangeWeights(order, share * order, weights);
        for (let power = 0; power <= order; power++) {
          expect(weights.reduce((sum, w, k) => sum + w * (k / order) ** power, 0)).toBeCloseTo(share ** power, 12);
        }
      }),
    );
  });

  test.each([2, 3, 6])('of order %i pick the node that they stand on', (order) => {
    const weights = new Float64Array(order + 1);
    lagrangeWeights(order, 2, weights);
    for (const [k, weight] of weights.entries()) expect(weight).toBeCloseTo(k === 2 ? 1 : 0, 15);
  });
});

describe('a Chebyshev grid', () => {
  test('reaches rounding on a smooth function, also on its nodes', () => {
    const grid = new ChebyshevGrid(-1, 2, 20);
    expect([grid.nodes[0], grid.nodes[19]]).toEqual([-1, 2]);
    for (const at of [-1, -0.73, 0.1, grid.nodes[7], 1.999, 2]) {
      expect(interpolate(grid, grid.nodes, Math.exp, at)).toBeCloseTo(Math.exp(at), 13);
    }
  });

  test("converges on Runge's function", () => {
    const runge = (x) => 1 / (1 + 25 * x * x);
    const grid = new ChebyshevGrid(-1, 1, 161);
    expect(interpolate(grid, grid.nodes, runge, 0.97)).toBeCloseTo(runge(0.97), 12);
  });
});

describe('the cubic spline', () => {
  test('gives a cubic exactly on uneven knots', () => {
    const cubic = (x) => 1 - 2 * x + 0.5 * x * x + 0.3 * x ** 3;
    const steps = fc.array(between(0.2, 1), { minLength: 4, maxLength: 9 });
    fc.assert(
      fc.property(steps, between(0, 1), (widths, share) => {
        const knots = Float64Array.from(widths, (_, k) => widths.slice(0, k).reduce((a, b) => a + b, 0));
        const at = share * knots[knots.length - 1];
        expect(interpolate(new SplineBasis(knots), knots, cubic, at)).toBeCloseTo(cubic(at), 10);
      }),
    );
  });

  test('converges with the fourth power of the step', () => {
    const error = (cells) => {
      const knots = Float64Array.from({ length: cells + 1 }, (_, k) => k / cells);
      const at = 0.5 + 0.5 / cells;
      return Math.abs(interpolate(new SplineBasis(knots), knots, Math.exp, at) / Math.exp(at) - 1);
    };
    expect(Math.log2(error(16) / error(32))).toBeCloseTo(4, 1);
  });
});

describe('local taps', () => {
  const knots = Float64Array.of(0, 1, 3, 4, 7, 8);
  const values = [2, -1, 4, 0.5, 3, 1];
  const valueAt = (at, cubic, low = 0, high = 5) => {
    const taps = createTaps();
    localTaps(knots, low, high, at, cubic, taps);
    return taps.weights.reduce((sum, weight, k) => sum + weight * values[taps.first + k], 0);
  };

  test('pass through the knots, and the linear rule through the midpoints', () => {
    for (const [k, knot] of knots.entries()) expect(valueAt(knot, true)).toBeCloseTo(values[k], 14);
    expect(valueAt(2, false)).toBe(1.5);
  });

  test('have the mean of the two secants as the slope at a knot, and one secant at an end', () => {
    const slope = (at, ...range) => (valueAt(at + 1e-7, true, ...range) - valueAt(at, true, ...range)) / 1e-7;
    expect(slope(3)).toBeCloseTo((2.5 - 3.5) / 2, 5);
    expect(slope(0)).toBeCloseTo(-3, 5);
    expect(slope(3, 2, 5)).toBeCloseTo(-3.5, 5);
  });
});
