import { expect } from 'vitest';

/** Σ A x^a (1-x)^b over the terms [A, a, b] of a reference file. */
export const sumOf =
  ({ terms } = { terms: [] as number[][] }) =>
  (x: number) =>
    terms.reduce((sum, [A, a, b]) => sum + A * x ** a * (1 - x) ** b, 0);

const NONE = () => 0;

/** An input with these x Σ and x g, whose u - ubar is `valence`, and whose u + ubar exceeds d + dbar by `plus`. */
export const inputWith =
  ({ singlet = NONE, gluon = NONE, valence = NONE, plus = NONE }: Record<string, (x: number) => number>) =>
  (pid: number, x: number) => {
    if (pid === 21) return gluon(x);
    if (Math.abs(pid) === 1) return (singlet(x) - plus(x)) / 4;
    return Math.abs(pid) === 2 ? (singlet(x) + plus(x)) / 4 + (Math.sign(pid) * valence(x)) / 2 : 0;
  };

/** From the 13 partons. */
export const singletOf = (partons: Float64Array) => partons.reduce((sum, value, k) => (k === 6 ? sum : sum + value), 0);
export const valenceOf = (partons: Float64Array) =>
  partons.reduce((sum, value, k) => sum + Math.sign(k - 6) * value, 0);

export function expectWithinSigmas(
  values: ArrayLike<number>,
  errors: ArrayLike<number>,
  want: ArrayLike<number>,
  sigmas = 4.5,
) {
  expect(want.length).toBeGreaterThan(0);
  for (let k = 0; k < want.length; k++)
    expect(
      Math.abs(values[k] - want[k]),
      `entry ${k}: ${values[k]} ± ${errors[k]}, want ${want[k]}`,
    ).toBeLessThanOrEqual(sigmas * errors[k]);
}

/** The settings of a generator for the reference file of the constrained Monte Carlo. */
export const monteCarloSettings = ({ setup }) => ({
  order: 'LO' as const,
  nf: setup.nf,
  lambda: setup.Lambda0_GeV,
  mu0: setup.Q0_GeV,
  mu: setup.Q_GeV,
  input: inputWith({ singlet: sumOf(setup.inputs.xSigma), gluon: sumOf(setup.inputs.xg) }),
});
