import { expect, test } from 'vitest';
import {
  Complex,
  fourierTransform,
  gaussQuadrature,
  hankelTransform,
  PoissonTransform,
  radauQuadrature,
} from '../../../entries/spectral.js';
import { besselJ } from '../../../src/numerics/bessel-j.js';
import { familyOf, Polynomials } from '../../../src/spectral/families.js';
import { reference } from '../../support/reference.js';
import { formula } from '../../support/spectral.js';

const apart = (a: ArrayLike<number>, b: (k: number) => number) =>
  Math.max(...Array.from(a, (value, k) => Math.abs(value - b(k))));

test.each<{ rule: string; p: number; n: number; paper: number[][]; computed: number[][] }>(
  reference('spectral/021-quadrature').rules,
)('the inverse-gamma $rule rule, p = $p, n = $n', ({ rule, p, n, paper, computed }) => {
  const { nodes, weights } = (rule === 'gauss' ? gaussQuadrature : radauQuadrature)(
    { basis: 'inverse-gamma', p },
    n + 1,
  );
  for (const [table, tolerance] of [
    [paper, 1e-5],
    [computed, 1e-11],
  ] as const) {
    for (const [k, row] of table.entries()) {
      for (const [j, value] of [nodes[k], weights[k]].entries())
        expect(Math.abs(value - row[j])).toBeLessThanOrEqual(tolerance * row[j]);
    }
  }
});

test('a rule outside the finite family is refused, and one of large p has shares', () => {
  expect(() => gaussQuadrature({ basis: 'inverse-gamma', p: 9 }, 4)).toThrow('p > 9');
  const { nodes, shares } = gaussQuadrature({ basis: 'inverse-gamma', p: 400 }, 60);
  expect(shares.reduce((sum, share, k) => sum + share * nodes[k], 0)).toBeCloseTo(1 / 398, 14);
});

test.each([
  { basis: 'inverse-gamma', p: 20 },
  { basis: 'laguerre', alpha: 1 },
  { basis: 'jacobi', alpha: 2, beta: -0.5 },
  { basis: 'chebyshev' },
] as const)('the transform and both derivatives of $basis', (family) => {
  for (const rule of [gaussQuadrature(family, 6), radauQuadrature(family, 6)]) {
    const values = rule.nodes.map((x) => x ** 4 - x);
    const [series, matrix, slope] = [
      rule.toCoefficients(values),
      rule.derivativeMatrix(),
      (k: number) => 4 * rule.nodes[k] ** 3 - 1,
    ];
    expect(apart(rule.toValues(series), (k) => values[k])).toBeLessThan(1e-9);
    expect(apart(rule.toValues(rule.differentiate(series)), slope)).toBeLessThan(1e-9);
    expect(
      apart(
        values.map((_, j) => values.reduce((sum, value, k) => sum + matrix[6 * j + k] * value, 0)),
        slope,
      ),
    ).toBeLessThan(1e-8);
  }
});

test('N_2 of the inverse-gamma family is (p-4)(p-3)x² - 2(p-3)x + 1', () => {
  expect(gaussQuadrature({ basis: 'inverse-gamma', p: 10 }, 3).toValues([0, 0, 1], 0, [2])[0]).toBeCloseTo(
    42 * 4 - 28 + 1,
    11,
  );
});

/** The complex formulas of the cases, which the real parser cannot read. */
const COMPLEX: Record<string, (x: number) => Complex> = {
  'exp(-i*x)': (x) => new Complex(0, -x).exp(),
  'exp(i*y - y^2/2)': (y) => new Complex((-y * y) / 2, y).exp(),
};

test.each<ReturnType<typeof reference>>(reference('spectral/019-transforms').cases)(
  'the $family transform at z = $z',
  (one) => {
    const { N, alpha, beta, c = 0, n = 0, rows = [] } = one;
    const [family, z] = [{ basis: one.family.toLowerCase(), alpha, beta }, one.z === 'i' ? new Complex(0, 1) : one.z];
    const real = (x: number) =>
      formula(one.f.replace('P_n(x)', 'P'), 'x', {
        alpha,
        beta,
        c,
        P: new Polynomials(familyOf(family), n).at(x)[0][n],
      })(x);
    const f = COMPLEX[one.f] ?? real;
    const { nodes, re, im } = new PoissonTransform(family, N, 'plain').apply(z, f);
    const spectral = new PoissonTransform(family, N).apply(z, f);
    if (one.discrete !== undefined) {
      expect(re[(N - 1) / 2]).toBeCloseTo(one.discrete, 12);
      expect(spectral.re[(N - 1) / 2]).toBeCloseTo(one.exact, 9);
      return;
    }
    for (const { j, y, discrete } of rows)
      expect([nodes[j - 1], re[j - 1], im[j - 1]]).toEqual(
        [y, discrete, 0]
          .flat()
          .slice(0, 3)
          .map((value) => expect.closeTo(value, 12)),
      );
    const bessel = (y: number) =>
      ((2 * z ** (-alpha / 2)) / (1 + z)) *
      y ** 0.25 *
      Math.exp((-(1 - z) / (1 + z)) * ((c * c + y) / 2)) *
      besselJ(alpha, (2 * c * Math.sqrt(y * z)) / (1 + z));
    const exact = Array.from(
      nodes,
      COMPLEX[one.exact_formula] ?? ((y) => new Complex(one.family === 'Laguerre' ? bessel(y) : z ** n * real(y))),
    );
    const norm = (result: typeof spectral) =>
      Math.hypot(...exact.map((value, k) => value.minus(new Complex(result.re[k], result.im[k])).abs()));
    expect(Math.abs(norm({ nodes, re, im }) / one.error_2norm - 1)).toBeLessThan(0.01);
    expect(norm(spectral)).toBeLessThan(1e-11);
  },
);

test('transforms compose, also on many points', () => {
  const transform = new PoissonTransform({ basis: 'laguerre', alpha: 0.5 }, 400);
  const f = (x: number) => Math.sqrt(x) * Math.exp(-x);
  const twice = transform.apply(0.5, transform.apply(-0.6, f).re);
  const once = transform.apply(-0.3, f).re;
  expect(apart(twice.re, (k) => once[k])).toBeLessThan(1e-12);
  expect(() => transform.apply(2, f)).toThrow('|z| <= 1');
});

test('Fourier and Hankel transforms of Gaussians', () => {
  const fourier = fourierTransform((x) => Math.exp(-((x - 1) ** 2) / 8), { width: 2 });
  expect(apart(fourier.im, (k) => 2 * Math.exp(-2 * fourier.nodes[k] ** 2) * Math.sin(fourier.nodes[k]))).toBeLessThan(
    1e-12,
  );
  const { nodes, re } = hankelTransform((r) => r * Math.exp(-r * r), 1, { width: 0.8 });
  expect(apart(re, (k) => (nodes[k] / 4) * Math.exp(-(nodes[k] ** 2) / 4))).toBeLessThan(1e-12);
});
