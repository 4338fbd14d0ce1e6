import { expect, test } from 'vitest';
import { createSpline, evolve } from '../../../../entries/evolution.js';
import {
  Complex,
  fittedF2,
  inverseLaplace,
  LaplaceGluon,
  LongComplex,
  laplaceTransform,
  padePoles,
  ZEUS_FIT,
} from '../../../../entries/methods.js';
import { ONE } from '../../../../src/numerics/fixed-point.js';
import { Rational } from '../../../../src/numerics/rational.js';
import { expectClose, expectRefusal, worstError } from '../../../support/checks.js';
import { lesHouches } from '../../../support/evolution.js';
import { reference } from '../../../support/reference.js';

const besselJ0Of4 = -0.39714980986384735;
const pade = reference('methods/laplace-pade');
const file = reference('methods/laplace-gluon');

test.each(pade.pade)('the poles and residues of order $twoN, to 22 digits', ({ twoN, ...want }) => {
  expect(padePoles(twoN)).toHaveLength(twoN / 2);
  for (const [k, pole] of padePoles(twoN).entries()) {
    for (const name of ['alpha', 'omega']) {
      const misses = [pole[name].re, pole[name].im].map((part, j) =>
        Rational.of(part, ONE).minus(want[name][k][j]).toNumber(),
      );
      expect(Math.hypot(...misses) / pole[name].toComplex().abs()).toBeLessThan(1e-22);
    }
  }
});

test.each(pade.inversions)('inverts $g at $v', ({ g, v, ...row }) => {
  for (const key of Object.keys(row).filter((name) => name.startsWith('twoN_')))
    expectClose([inverseLaplace(g, v, { order: Number(key.slice(5)) })], [row[key]], pade.tolerance.twoN_8);
});

test('is exact for polynomials up to the degree 4N - 1, and no further', () => {
  const power = (n: number, order: number) => {
    let factorial = LongComplex.from(1);
    for (let k = 2; k <= n; k++) factorial = factorial.times(k);
    return inverseLaplace((s) => factorial.times(s.pow(-n - 1)), 1, { order, precision: 'extended' });
  };
  for (const order of [2, 8, 32]) for (const n of [0, order, 2 * order - 1]) expectClose([power(n, order)], [1], 1e-15);
  expectClose([Math.abs(power(16, 8) - 1)], [1.6e-4], 0.05);
  expectClose([inverseLaplace('1/(s^2+1)', 60, { order: 80 })], [Math.sin(60)], 1e-13);
  expectClose([inverseLaplace('exp(-1/s)/s^1.5 * sqrt(s)', 4, { order: 40 })], [besselJ0Of4], 1e-14);
});

test('works in doubles, and on a numerical transform', async () => {
  const g = (s: Complex) => new Complex(1).over(s.plus(1));
  expectClose([inverseLaplace(g, 3)], [Math.exp(-3)], 1e-7, [1]);
  expectClose(
    [inverseLaplace((s) => laplaceTransform((v) => v * Math.cos(v), s), 2, { order: 8 })],
    [2 * Math.cos(2)],
    1e-7,
  );
  await expectRefusal(() => inverseLaplace(g, 3, { order: 32 }), 'INVALID_ARGUMENT', 'order = 32');
  await expectRefusal(() => inverseLaplace(g, 3, { order: 7 }), 'INVALID_ARGUMENT', 'even');
  await expectRefusal(() => inverseLaplace('1/t', 3), 'INVALID_EXPRESSION', '"t"');
  await expectRefusal(() => inverseLaplace(() => 1, 3), 'NOT_FINITE', 'Complex');
});

test.each(file.rows)('the gluon of the ZEUS fit at Q2 = $Q2', ({ Q2, alphas, x, ...row }) => {
  const f2 = fittedF2(file.fit);
  const gluon = new LaplaceGluon({ f2, alphas });
  const [closed, inverted] = [x.map((at) => gluon.closed(at, Q2)), x.map((at) => gluon.inverted(at, Q2, 8))];
  expectClose(
    x.map((at) => f2.value(at, Q2)),
    row.F2,
    1e-8,
  );
  expectClose(
    x.map((at) => gluon.source(at, Q2)),
    row.calF,
    1e-6,
  );
  expectClose(closed, row.G_eq16, file.tolerance.G_eq16);
  expectClose(inverted, row.G_eq22_twoN_8, file.tolerance.G_eq22_twoN_8);
  expect(worstError(inverted, closed)).toBeGreaterThan(1e-3);
  expectClose([gluon.closure(0.01, Q2)], [1], 1e-5);
});

test('knows the fit, and takes an h of the caller', async () => {
  expect(file.fit).toMatchObject(ZEUS_FIT);
  const h = (s: Complex) =>
    s
      .times(s.plus(3))
      .plus(4)
      .times(2)
      .over(s.plus(1).times(s.plus(2)).times(s.plus(3)));
  const [usual, own] = [undefined, h].map((given) => new LaplaceGluon({ f2: 'zeus', alphas: 0.2, h: given }));
  expectClose([2 * own.inverted(0.01, 20)], [usual.inverted(0.01, 20)], 1e-9);
  await expectRefusal(() => own.closed(0.01, 20), 'INVALID_ARGUMENT', 'h has no closed form');
  await expectRefusal(() => usual.inverted(0.01, 20, 40), 'INVALID_ARGUMENT', 'order = 40');
  await expectRefusal(() => usual.closed(2, 20), 'OUT_OF_RANGE', 'x = 2');
});

test.each([4, 5])('closure: the F2 of an evolution of %i flavours gives back its gluon', (nf) => {
  const pdf = evolve({
    ...lesHouches(),
    order: 'LO',
    masses: undefined,
    nf,
    alphas: { value: 0.35, mu: Math.SQRT2 },
    tolerance: 1e-8,
  });
  const value = (x: number, q2: number) =>
    pdf.partons(x, q2).reduce((sum, xf, k) => sum + (k === 6 ? 0 : k % 2 === 0 ? 4 / 9 : 1 / 9) * xf, 0);
  const x = [1e-4, 1e-2, 0.1, 0.4];
  const want = x.map((at) => pdf.xfxQ2(21, at, 100));
  const gluon = new LaplaceGluon({ f2: { value, xMin: 1e-7 }, alphas: pdf.alphasQ2, nf });
  expectClose(
    x.map((at) => gluon.closed(at, 100)),
    want,
    1e-5,
  );
  expectClose(
    x.map((at) => gluon.inverted(at, 100, 12)),
    want,
    1e-3,
  );
  const f2 = createSpline(value, { x: { min: 1e-6, max: 1, nodes: 300 }, q2: { min: 30, max: 300, nodes: 15 } });
  const fromSpline = new LaplaceGluon({ f2, alphas: pdf.alphasQ2, nf });
  expectClose(
    x.slice(0, 3).map((at) => fromSpline.closed(at, 100)),
    want.slice(0, 3),
    1e-3,
  );
});

test('refuses to transform an F2 that rises too fast, unless it may continue it', async () => {
  const value = (x: number, q2: number) => x ** -0.35 * (1 - x) ** 4 * Math.log(q2);
  await expectRefusal(
    () => new LaplaceGluon({ f2: value, alphas: 0.2 }).inverted(1e-6, 50),
    'NO_CONVERGENCE',
    'f2.xMin',
  );
  const gluon = new LaplaceGluon({ f2: { value, xMin: 1e-9 }, alphas: 0.2 });
  expectClose([gluon.inverted(1e-6, 50, 16)], [gluon.closed(1e-6, 50)], 5e-3);
});
