import { describe, expect, it } from 'vitest';
import { besselK, besselKScaled } from '../../../src/numerics/bessel.js';
import { bracketRoot, findRoot } from '../../../src/numerics/root.js';
import { solveStiff } from '../../../src/numerics/stiff/solve.js';
import { expectClose, expectRefusal, worstError } from '../../support/checks.js';

const robertson = (k = 0.04) => ({
  derivative: (_t, y, slope) => {
    slope[0] = -k * y[0] + 1e4 * y[1] * y[2];
    slope[2] = 3e7 * y[1] ** 2;
    slope[1] = -slope[0] - slope[2];
  },
  jacobian: (_t, y, matrix) =>
    matrix.set([-k, 1e4 * y[2], 1e4 * y[1], k, -1e4 * y[2] - 6e7 * y[1], -1e4 * y[1], 0, 6e7 * y[1], 0]),
});
const one = (f) => ({ derivative: (t, y, slope) => slope.fill(f(t, y[0])) });

describe('the stiff solver', () => {
  // The Test Set for IVP Solvers (Mazzia and Magherini), problem ROBER at t = 1e11.
  const published = [0.2083340149701255e-7, 0.8333360770334713e-13, 0.999999979166505];

  it('solves Robertson’s problem, better as the tolerance falls, and conserves its sum', () => {
    const errors = [1e-4, 1e-6, 1e-8, 1e-10].map((relative) => {
      const { y } = solveStiff(robertson(), [1, 0, 0], 0, 1e11, { relative, absolute: 1e-24 });
      expect(Math.abs(y[0] + y[1] + y[2] - 1)).toBeLessThan(1e-12);
      return worstError(y, published);
    });
    for (let k = 1; k < errors.length; k++) expect(errors[k]).toBeLessThan(errors[k - 1] / 10);
    expect(errors[3]).toBeLessThan(1e-8);
  });

  it('needs no Jacobian', () => {
    const { derivative } = robertson();
    expectClose(solveStiff({ derivative }, [1, 0, 0], 0, 1e11, { relative: 1e-8, absolute: 1e-24 }).y, published, 1e-6);
  });

  it('is as good between the steps as at them, forwards and backwards', () => {
    for (const sign of [1, -1]) {
      const system = one((t, y) => -sign * 1e6 * (y - 2 - Math.sin(t)) + Math.cos(t));
      const solution = solveStiff(system, [2], 0, 5 * sign, { relative: 1e-8 });
      const times = Array.from({ length: 101 }, (_, k) => (sign * k) / 20);
      expectClose(
        times.map((t) => solution.at(t)[0]),
        times.map((t) => 2 + Math.sin(t)),
        2e-8,
      );
      expect([solution.times[0], solution.times.at(-1)]).toEqual([0, 5 * sign]);
      expect(() => solution.at(6)).toThrow('covers');
    }
  });

  it('passes a transient shorter than the rounding of t, and a jump', () => {
    expectClose(
      solveStiff(
        one((_t, y) => -1e25 * (y - 3)),
        [1],
        10,
        11,
        { relative: 1e-7 },
      ).y,
      [3],
      1e-7,
    );
    expectClose(
      solveStiff(
        one((t) => (t < 0.7 ? 1 : -1)),
        [1],
        0,
        1,
        { relative: 1e-8 },
      ).y,
      [1.4],
      1e-6,
    );
  });

  it('freezes out copies of one species alike, although large systems keep old Jacobians', () => {
    const freezeOut = (size) => {
      const equilibrium = (x) => 0.0015 * x ** 1.5 * Math.exp(-x);
      const derivative = (u, y, slope) => {
        for (let i = 0; i < size; i++) slope[i] = -1e15 * Math.exp(-u) * (y[i] ** 2 - equilibrium(Math.exp(u)) ** 2);
      };
      return solveStiff({ derivative }, new Array(size).fill(equilibrium(1)), 0, 12, { relative: 1e-7 }).y;
    };
    expectClose(freezeOut(8), new Array(8).fill(freezeOut(1)[0]), 1e-5);
  });

  it('stops where a function changes sign', () => {
    const solution = solveStiff(
      one((_t, y) => -y),
      [1],
      0,
      9,
      { relative: 1e-10, until: (_t, y) => y[0] - 0.5 },
    );
    expectClose([solution.end, solution.y[0]], [Math.LN2, 0.5], 1e-8);
    expect(solution.stopped).toBe(true);
  });

  it('follows earlier steps, so that small differences carry no noise, unless they are far too long', () => {
    const solve = (k, relative, follow) =>
      solveStiff(robertson(k), [1, 0, 0], 0, 40, { relative, absolute: 1e-14, follow });
    const base = solve(0.04, 1e-4);
    const shifted = solve(0.04 + 4e-8, 1e-4, base.steps);
    expect(shifted.times).toEqual(base.times);
    expectClose([shifted.y[0] - base.y[0]], [(solve(0.04004, 1e-11).y[0] - solve(0.03996, 1e-11).y[0]) / 2000], 1e-3);
    expectClose(solve(40, 1e-4, base.steps).y, solve(40, 1e-9).y, 1e-2);
  });

  it('says where and why it fails', async () => {
    const solve =
      (f, more = {}) =>
      () =>
        solveStiff(one(f), [1], 0, 2, { relative: 1e-7, ...more });
    await expectRefusal(
      solve((_t, y) => y * y),
      'NO_CONVERGENCE',
      /t = (0\.9999|1\.0000)/,
    );
    await expectRefusal(
      solve((t) => Math.sqrt(1.5 - t)),
      'NO_CONVERGENCE',
      /t = 1\.(5|4999)/,
      'not finite',
    );
    await expectRefusal(
      solve((t) => Math.cos(t), { mostSteps: 5 }),
      'NO_CONVERGENCE',
      '5 steps',
    );
    await expectRefusal(
      solve(() => 1, { relative: 0 }),
      'INVALID_ARGUMENT',
      'tolerance',
    );
  });
});

describe('root finding', () => {
  it('reaches full precision in few calls, and copes with a jump', () => {
    let calls = 0;
    const root = findRoot((x) => (calls++ < 12 ? x ** 3 - 2 : Number.NaN), 0, 3);
    expectClose([root, findRoot((x) => (x < 0.3 ? -1 : 1), 1, 0)], [Math.cbrt(2), 0.3], 1e-15);
  });

  it('finds a bracket, or says that there is none', async () => {
    expect(bracketRoot((x) => x + 5, 0, 1, -100)).toEqual([-3, -7]);
    expect(bracketRoot((x) => x + 5, 0, 1, 100)).toBeUndefined();
    await expectRefusal(() => findRoot((x) => x + 5, 0, 1), 'OUT_OF_RANGE', 'No root');
  });
});

describe('Bessel’s K', () => {
  it('has the tabulated values', () => {
    const got = [besselK(0, 1), besselK(1, 1), besselK(2, 1), besselK(0, 10), besselK(1, 10)];
    expectClose(
      got,
      [0.4210244382407083, 0.6019072301972346, 1.6248388986351774, 1.778006231616765e-5, 1.864877345382558e-5],
      1e-14,
    );
  });

  it('agrees with the closed form of order 3/2, and is continuous in the order', () => {
    for (const x of [1e-6, 0.3, 1.99, 2.01, 7, 300, 1e8]) {
      expectClose([besselKScaled(1.5, x)], [Math.sqrt(Math.PI / (2 * x)) * (1 + 1 / x)], 1e-13);
      for (const n of [0, 1, 2, 5]) expectClose([besselKScaled(n, x)], [besselKScaled(n + 1e-15, x)], 1e-13);
    }
  });

  it('refuses x <= 0', () => expectRefusal(() => besselK(1, 0), 'OUT_OF_RANGE', 'x > 0'));
});
