import fc from 'fast-check';
import { expect, test } from 'vitest';
import { besselJ } from '../../../src/numerics/bessel-j.js';
import { erfc } from '../../../src/numerics/error-function.js';
import * as fixed from '../../../src/numerics/fixed-point.js';
import { QrSolver } from '../../../src/numerics/qr.js';
import { integrate } from '../../../src/numerics/quadrature.js';
import { gcd, Rational } from '../../../src/numerics/rational.js';
import { Ridge } from '../../../src/numerics/ridge.js';
import { tridiagonalEigenvalues } from '../../../src/numerics/tridiagonal.js';

test('the fast gcd is that of Euclid', () => {
  const euclid = (a: bigint, b: bigint): bigint => (b === 0n ? a : euclid(b, a % b));
  const big = fc.integer({ min: 1, max: 900 }).chain((bits) => fc.bigInt(0n, 2n ** BigInt(bits)));
  const same = (a: bigint, b: bigint, c: bigint) => gcd(a * c, -b * c) === euclid(a * c, b * c);
  fc.assert(fc.property(big, big, big, same), { seed: 1, numRuns: 500 });
});

test('fractions are exact, reduced, and read as people type them', () => {
  expect(String(Rational.from('1/6').plus('1/3').times(0.1).over('-1e-2').minus(1n))).toBe('-6');
  expect(String(Rational.from('1/6').minus('1/6'))).toBe('0');
  expect(Rational.of(10n ** 400n + 1n, -3n * 10n ** 399n).toNumber()).toBe(-10 / 3);
  expect(['', '1/0', 'x', '1/2/3', '.'].map(Rational.parse)).toEqual(Array(5).fill(undefined));
});

test('fixed-point functions keep a hundred digits', () => {
  const x = fixed.toFixed(2.7);
  const angle = fixed.atan(x);
  const tangent = fixed.over(fixed.sin(angle), fixed.cos(angle));
  const root = fixed.power(fixed.sqrt(x), fixed.toFixed(-2));
  for (const same of [fixed.exp(fixed.log(x)), tangent, fixed.over(fixed.ONE, root)])
    expect(Math.abs(fixed.fromFixed(same - x))).toBeLessThan(1e-100);
  expect(fixed.fromFixed(fixed.exp(-x))).toBeCloseTo(Math.exp(-2.7), 15);
});

test('least squares, plain and with a ridge, fit a line', () => {
  const [matrix, data] = [Float64Array.of(1, 0, 1, 1, 1, 2), Float64Array.of(1, 2, 4)];
  for (const x of [new QrSolver(matrix, 3, 2).solve(data), new Ridge(matrix, 3, 2).fit(data, [1e-20]).solution])
    expect([...x]).toEqual([expect.closeTo(5 / 6, 14), expect.closeTo(1.5, 14)]);
});

test('the eigenvalues of the second difference', () => {
  const values = tridiagonalEigenvalues(Array(40).fill(2), Array(39).fill(-1));
  for (const [k, value] of values.entries()) expect(value).toBeCloseTo(2 - 2 * Math.cos(((k + 1) * Math.PI) / 41), 13);
});

test.each([0.01, 1, 7.3, 24, 31, 200])('Bessel J and erfc at %d', (x) => {
  for (const n of [0, 1, 5, -3]) {
    const bessel = integrate((t) => Math.cos(n * t - x * Math.sin(t)), 0, Math.PI, { absolute: 1e-13 }) / Math.PI;
    expect(besselJ(n, x)).toBeCloseTo(bessel, 12);
  }
  expect(besselJ(0.5, x)).toBeCloseTo(Math.sqrt(2 / (Math.PI * x)) * Math.sin(x), 13);
  expect(besselJ(-0.5, x)).toBeCloseTo(Math.sqrt(2 / (Math.PI * x)) * Math.cos(x), 13);
  const y = Math.min(x, 9);
  const tail = (2 / Math.sqrt(Math.PI)) * integrate((t) => Math.exp(-t * t), y, y + 8);
  expect(erfc(y) / tail).toBeCloseTo(1, 12);
});
