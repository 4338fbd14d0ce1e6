import { expect, test } from 'vitest';
import * as tools from '../../../entries/numerics.js';
import { expectClose, expectRefusal } from '../../support/checks.js';
import { reference, tolerancesIn } from '../../support/reference.js';

const { Complex, besselI, besselK, complexDilog, integrateBox, integratePath, principalValue } = tools;
const THETA = {
  theta30: tools.theta30,
  theta30m1: tools.theta30MinusOne,
  theta32: tools.theta32,
  theta34: tools.theta34,
  theta2d0: tools.theta2d,
  theta2d0m1: tools.theta2dMinusOne,
  theta2d02: tools.theta2dMoment,
};

function evaluate(f: string, args: number[]) {
  if (f === 'li2') return complexDilog(new Complex(args[0], args[1]));
  if (f.startsWith('bes')) return new Complex((f[3] === 'i' ? besselI : besselK)(Number(f[4]), args[0]));
  return new Complex(THETA[f](...args));
}

const { points, tolerance } = reference('chiral/special_functions');
test.each(points)('$f at $args', ({ f, args, value }) => {
  const want = new Complex(...[value].flat());
  expect(evaluate(f, args).minus(want).abs() / want.abs()).toBeLessThan(tolerancesIn(tolerance)[0]);
});

test('Li2 obeys the duplication formula all over the plane, and on the unit circle', () => {
  for (const radius of [1e-8, 0.3, 0.99, 1, 1.01, 2.5, 1e4]) {
    for (let angle = 0.05; angle < 6.28; angle += 0.4) {
      const z = new Complex(radius * Math.cos(angle), radius * Math.sin(angle));
      const sum = complexDilog(z).plus(complexDilog(z.times(-1)));
      expect(sum.minus(complexDilog(z.times(z)).over(2)).abs()).toBeLessThan(2e-14 * complexDilog(z).abs());
    }
  }
  expect(
    complexDilog(new Complex(3))
      .minus(complexDilog(new Complex(3, 1e-13)))
      .abs(),
  ).toBeLessThan(1e-12);
});

test('I and K have their Wronskian, and I1 is odd', () => {
  for (const x of [0.1, 3, 19.9, 20.1, 300]) {
    expectClose([besselI(0, x) * besselK(1, x) + besselI(1, x) * besselK(0, x)], [1 / x], 1e-13);
    expect(besselI(1, -x)).toBe(-besselI(1, x));
  }
});

test.each([
  [60, 0.01, 0.02],
  [0.01, 0.02, 60],
  [0.05, 0.03, 0.04],
  [3.9, 0.5, 0],
  [40, 50, 45],
])('the plane theta function at %d, %d, %d is its plain sum', (a, b, c) => {
  const sums = [0, 0];
  for (let n = -80; n <= 80; n++) {
    for (let m = -80; m <= 80; m++) {
      const term = n === 0 && m === 0 ? 0 : Math.exp(-a * n * n - b * m * m - c * (n - m) ** 2);
      sums[0] += term;
      sums[1] += n * n * term;
    }
  }
  expectClose([tools.theta2dMinusOne(a, b, c), tools.theta2dMoment(a, b, c)], sums, 1e-12);
});

test('theta functions refuse arguments at which they diverge', async () => {
  await expectRefusal(() => tools.theta30(1), 'OUT_OF_RANGE', 'q < 1');
  await expectRefusal(() => tools.theta2d(1, 0, 0), 'OUT_OF_RANGE', 'two positive');
  expect(tools.theta30(0)).toBe(1);
});

test('a closed path gives the residue', () => {
  const square = [1, 1, -1, 1, -1, -1, 1, -1, 1, 1].flatMap((re, k, all) =>
    k % 2 ? [] : [new Complex(re, all[k + 1])],
  );
  const got = integratePath((z) => z.exp().over(z.minus(0.3)), square);
  expect(got.minus(new Complex(0, 2 * Math.PI * Math.exp(0.3))).abs()).toBeLessThan(1e-11);
});

test('principal values', async () => {
  expectClose([principalValue(Math.exp, -1, 1, 0)], [2.114501750751457], 1e-12);
  expectClose([principalValue((x) => 1 / (1 + x * x), -Infinity, Infinity, 2)], [(-2 * Math.PI) / 5], 1e-10);
  expectClose([principalValue(() => 1, 0, 3, 1), principalValue(() => 1, 2, 3, 1)], [Math.LN2, Math.LN2], 1e-12);
  await expectRefusal(() => principalValue(Math.exp, 0, 1, 1), 'INVALID_ARGUMENT', 'limit');
});

test('boxes of two and three dimensions', () => {
  const unit = [0, 1] as const;
  expectClose([integrateBox(([x, y]) => 1 / (1 + x * y), [unit, unit])], [Math.PI ** 2 / 12], 1e-10);
  expectClose([integrateBox(([x, y, z]) => x * Math.exp(-y - x * z), [unit, [0, Infinity], unit])], [1 / Math.E], 1e-9);
});
