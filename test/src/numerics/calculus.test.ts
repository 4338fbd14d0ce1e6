import { describe, test } from 'vitest';
import { erf, inverseErf } from '../../../src/numerics/error-function.js';
import { gaussLegendre } from '../../../src/numerics/gauss-legendre.js';
import { solveOde } from '../../../src/numerics/ode.js';
import { expectClose, expectRefusal } from '../../support/checks.js';

const integral = (count, f) => {
  const { nodes, weights } = gaussLegendre(count);
  return weights.reduce((sum, weight, k) => sum + weight * f(nodes[k]), 0);
};

test.each([1, 2, 5, 16, 301])('%i Gauss points are exact up to twice that degree, less one', (count) => {
  const powers = [0, count, 2 * count - 1];
  expectClose(
    powers.map((power) => integral(count, (x) => x ** power)),
    powers.map((power) => 1 / (power + 1)),
    1e-12,
  );
});

describe('the error function', () => {
  test('is the integral of the Gaussian', () => {
    const points = [-2, 1e-9, 0.3, 1, 4, 7];
    const integrals = points.map((x) => (2 / Math.sqrt(Math.PI)) * x * integral(60, (t) => Math.exp(-((x * t) ** 2))));
    expectClose(points.map(erf), integrals, 1e-14);
  });

  test('is undone by its inverse', () => {
    const levels = [-0.5, 0.01, 0.6827, 0.9, 0.999999];
    expectClose(levels.map(inverseErf).map(erf), levels, 1e-15);
  });
});

describe('the solver of differential equations', () => {
  const oscillator = (_, y, slope) => slope.set([y[1], -y[0]]);

  test.each([10, -10])('follows an oscillator to t = %i', (end) => {
    expectClose(solveOde(oscillator, [0, 1], 0, end, { relative: 1e-12 }), [Math.sin(end), Math.cos(end)], 1e-10);
  });

  test('refuses to cross a pole', async () => {
    const blowUp = (_, y, slope) => slope.set([y[0] * y[0]]);
    await expectRefusal(() => solveOde(blowUp, [1], 0, 2, { relative: 1e-10 }), 'NO_CONVERGENCE', /past t = (0\.9|1)/);
  });
});
