import { expect, test } from 'vitest';
import { integrate, integrateMany } from '../../../src/numerics/quadrature.js';
import { expectClose, expectRefusal } from '../../support/checks.js';

const tight = { relative: 1e-13 };
const singular = { ...tight, singular: true };

test('smooth, peaked, reversed and infinite ranges', () => {
  expectClose(
    [
      integrate((x) => x ** 31, 0, 1, tight),
      integrate((x) => 1e-4 / (x * x + 1e-8), -1, 2, tight),
      integrate(Math.sin, Math.PI, 0, tight),
      integrate((x) => Math.exp(-x * x), -Infinity, Infinity, tight),
      integrate((x) => Math.abs(x - 0.3), 0, 1, { ...tight, breaks: [5, 0.3] }),
    ],
    [1 / 32, Math.atan(1e4) + Math.atan(2e4), -2, Math.sqrt(Math.PI), 0.29],
    1e-13,
  );
  expect(Math.abs(integrate(Math.sin, -2, 2))).toBeLessThan(1e-15);
});

test('singular ends', () => {
  expectClose(
    [
      integrate((x, rest) => 1 / Math.sqrt(x * rest), 0, 1, singular),
      integrate((_, rest) => Math.log(rest) ** 6, 0, 1, singular),
      integrate((x) => Math.log(1 - x), 0, 1, singular),
      integrate((x) => Math.exp(-x) / Math.sqrt(x), 0, Infinity, singular),
    ],
    [Math.PI, 720, -1, Math.sqrt(Math.PI)],
    1e-13,
  );
});

test('each component meets the tolerance', () => {
  const both = integrateMany((x, out) => out.set([1e9, 1e-9 * Math.cos(90 * x)]), 2, 0, 1, tight);
  expectClose(both, [1e9, (1e-9 * Math.sin(90)) / 90], 1e-12);
});

test('a quadrature that fails says so', async () => {
  await expectRefusal(() => integrate((x) => Math.sin(1 / x) / x, 0, 1, { name: 'Foo' }), 'NO_CONVERGENCE', 'Foo does');
  await expectRefusal(() => integrate((x) => 1 / x, 0, 1, singular), 'NO_CONVERGENCE', 'does not converge');
  await expectRefusal(() => integrate((x) => Math.sqrt(x - 0.5), 0, 1), 'NOT_FINITE', 'NaN at 0.');
});
