import { expect, test } from 'vitest';
import { visitAdjoint } from '../../../src/numerics/stiff/adjoint.js';
import { solveStiff } from '../../../src/numerics/stiff/solve.js';
import { expectClose } from '../../support/checks.js';

// A decays into B at the rate k, and B decays at the rate 1000, in time or in minus time.
const chain = (k, sign) => ({
  derivative: (_t, y, slope) => slope.set([-sign * k * y[0], sign * (k * y[0] - 1000 * y[1])]),
  jacobian: (_t, _y, matrix) => matrix.set([-sign * k, 0, sign * k, -sign * 1000]),
});

test.each([1, -1])('the adjoint gives the derivatives by a rate, in the direction %i', (sign) => {
  const k = 2;
  const system = chain(k, sign);
  const solution = solveStiff(system, [1, 0], 0, sign, { relative: 1e-9, absolute: 1e-16 });
  const slopes = [0, 0];
  visitAdjoint(system, solution, Float64Array.of(1, 0, 0, 1), (_t, y, weights) => {
    for (const result of [0, 1]) slopes[result] += sign * y[0] * (weights[2 + result] - weights[result]);
  });
  const left = Math.exp(-k);
  expectClose(slopes, [-left, left * (1000 / (1000 - k) ** 2 - k / (1000 - k))], 1e-6);
});

test('slack for the component that limits the steps saves steps', () => {
  const steps = (slack) =>
    solveStiff(chain(2, 1), [1, 0], 0, 1, { relative: 1e-9, absolute: 1e-16, slack }).times.length;
  expect(steps([1, 1e4])).toBeLessThan(steps([1, 1]) / 2);
});
