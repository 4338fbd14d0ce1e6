import { expect, test } from 'vitest';
import { bubbles, complexSunsets, sunsets, tadpole } from '../../../entries/chiral.js';
import { Complex, integrate } from '../../../entries/numerics.js';
import { Random } from '../../../src/numerics/random.js';
import { expectClose, expectRefusal } from '../../support/checks.js';
import { reference, tolerancesIn } from '../../support/reference.js';

const oneLoop = reference('chiral/one_loop');
const [oneLoopTolerance] = tolerancesIn(oneLoop.tolerance);

test.each(oneLoop.tadpoles)('tadpole $n at $msq', ({ n, msq, mu2, value }) => {
  expectClose([tadpole(n, msq, mu2)], [value], oneLoopTolerance);
});

test.each(oneLoop.bubbles)('bubbles of $m1sq and $m2sq at $psq', (point) => {
  for (const method of ['analytic', 'quadrature'] as const) {
    for (const [name, value] of Object.entries(bubbles([point.m1sq, point.m2sq], point.psq, point.mu2, method))) {
      const miss = value.minus(new Complex(...point[`${name}b`])).abs() / value.abs();
      expect(miss, `${name}, ${method}`).toBeLessThan(oneLoopTolerance);
    }
  }
});

test('both forms of the bubbles agree at thresholds, at tiny and at huge momenta', () => {
  for (const [m1, m2] of [
    [0.135, 0.495],
    [0.5, 0.01],
    [0.3, 0.3],
    [0.3, 0.3000001],
  ]) {
    for (const p2 of [0, 1e-12, -1e-7, (m1 - m2) ** 2, (m1 + m2) ** 2, (m1 + m2) ** 2 * 1.0001, 1e4, -1e4]) {
      const [a, b] = (['analytic', 'quadrature'] as const).map((method) =>
        bubbles([m1 * m1, m2 * m2], p2, 0.6, method),
      );
      for (const name of Object.keys(a))
        expect(a[name].minus(b[name]).abs() / a[name].abs(), `${name} ${m1} ${p2}`).toBeLessThan(1e-9);
    }
  }
});

const sunset = reference('chiral/sunset');
const NAMES = { hh: 'H', hh1: 'H1', hh21: 'H21', hh31: 'H31', hhd: 'dH', hh1d: 'dH1', hh21d: 'dH21' };

test.each(sunset.points)('sunsets of $m1sq, $m2sq, $m3sq at $psq', (point) => {
  const [relative, absolute, above] = tolerancesIn(sunset.tolerance);
  const args = [[point.m1sq, point.m2sq, point.m3sq], point.psq, point.mu2] as const;
  const got = complexSunsets(...args);
  for (const [key, name] of Object.entries(NAMES)) {
    const want = new Complex(...[point[key]].flat());
    const allowed = Array.isArray(point[key]) ? above * want.abs() : Math.max(relative * want.abs(), absolute);
    expect(got[name].minus(want).abs(), name).toBeLessThan(allowed);
    if (!Array.isArray(point[key])) expect(sunsets(...args)[name]).toBe(got[name].re);
  }
});

test('H1 sums to H over the three lines, for any masses, below, at and above threshold', () => {
  const random = new Random(3);
  for (let trial = 0; trial < 60; trial++) {
    const [a, b, c] = [0, 1, 2].map(() => 10 ** (-5 * random.uniform()));
    const threshold = (Math.sqrt(a) + Math.sqrt(b) + Math.sqrt(c)) ** 2;
    const p2 = threshold * [-300, 0, 0.4, 0.9999, 1, 1.0001, 3, 500][trial % 8];
    const all = (
      [
        [a, b, c],
        [b, c, a],
        [c, a, b],
      ] as const
    ).map((masses) => complexSunsets(masses, p2, 0.6));
    for (const [whole, part] of [
      ['H', 'H1'],
      ['dH', 'dH1'],
    ]) {
      const size = all.reduce((sum, one) => sum + one[part].abs(), 0);
      expect(all.reduce((rest, one) => rest.minus(one[part]), all[0][whole]).abs() / size).toBeLessThan(1e-9);
    }
  }
});

test('the slopes are the derivatives, at the zero of the Källén function too', () => {
  const masses = [0.36, 0.09, 0.09] as const;
  for (const p2 of [0, 0.36, 2]) {
    const [low, middle, high] = [-1e-4, 0, 1e-4].map((step) => complexSunsets(masses, p2 + step, 0.6));
    for (const name of ['H', 'H1', 'H21', 'H31']) {
      expect(high[name].minus(low[name]).over(2e-4).minus(middle[`d${name}`]).abs()).toBeLessThan(
        1e-6 * middle[`d${name}`].abs(),
      );
    }
  }
});

test('Im H31 is the integral over three-body phase space', () => {
  const [a, b, c, t] = [0.3, 0.02, 0.1, 2.5];
  const kallen = (x, y, z) => (x - y - z) ** 2 - 4 * y * z;
  const integrand = (energy: number) => {
    const s = t + a - 2 * energy * Math.sqrt(t);
    return (energy * (2 * energy ** 2 - a) * Math.sqrt(Math.max(0, kallen(t, a, s) * kallen(s, b, c)))) / (s * t * t);
  };
  const top = (t + a - (Math.sqrt(b) + Math.sqrt(c)) ** 2) / (2 * Math.sqrt(t));
  const want = -integrate(integrand, Math.sqrt(a), top, { singular: true }) / (16 * (2 * Math.PI) ** 3);
  expectClose([complexSunsets([a, b, c], t, 1).H31.im], [want], 1e-9);
});

test('bad arguments are named', async () => {
  await expectRefusal(() => sunsets([0.02, 0.02, 0.02], 0.5, 0.6), 'OUT_OF_RANGE', 'threshold', 'complexSunsets');
  await expectRefusal(() => sunsets([0.02, -1, 0.02], 0, 0.6), 'OUT_OF_RANGE', 'squared mass is -1');
  await expectRefusal(() => bubbles([1, 1], Number.NaN, 1), 'NOT_FINITE', 'p2');
  await expectRefusal(() => bubbles([1], 0, 1), 'INVALID_ARGUMENT', '2 squared masses');
  await expectRefusal(() => tadpole(4, 1, 1), 'INVALID_ARGUMENT', '1, 2 or 3');
});
