import { describe, expect, test } from 'vitest';
import { compareWithObservations, solveBbn } from '../../../entries/bbn.js';
import { chi2Tail } from '../../../src/bbn/verdict.js';
import { QUICK, valuesOf } from '../../support/bbn.js';
import { expectClose, expectRefusal } from '../../support/checks.js';

const result = solveBbn(QUICK, { errors: 'covariance' });
const sigmas = ({ errors }): number[] => Object.values(errors.sigma);

test.each(['n -> p', 'p -> n', 'H2 + p -> He3 + g', 'Be7 + n -> Li7 + p', 'lifetime'])(
  'the sensitivity to %s is the derivative',
  (name) => {
    const [up, down] = [1.01, 1 / 1.01].map((factor) =>
      valuesOf(
        solveBbn({
          ...QUICK,
          tolerance: 1e-7,
          ...(name === 'lifetime' ? { lifetime: 878.4 * factor } : { rateScale: { [name]: factor } }),
        }),
      ),
    );
    const slopes = up.map((value, k) => Math.log(value / down[k]) / (2 * Math.log(1.01)));
    const { sensitivity } = result.errors.budget.find((source) => source.name === name);
    expectClose(
      Object.values(sensitivity),
      slopes,
      5e-4,
      slopes.map(() => 1),
    );
  },
);

test('the linear errors are near the covariance', () => {
  expectClose(sigmas(solveBbn(QUICK, { errors: 'linear' })), sigmas(result), 0.02);
});

test('random draws repeat with their seed', () => {
  const drawn = (seed) => sigmas(solveBbn(QUICK, { errors: 'monte-carlo', draws: 3, seed }));
  expect(drawn(4)).toEqual(drawn(4));
  expect(drawn(4)).not.toEqual(drawn(5));
});

describe('the verdict', () => {
  test('has the limits of two standard deviations', () => {
    const names = ['Yp', 'D/H', 'He3/H', 'Li7/H'] as const;
    const limits = names.map((_, k) => compareWithObservations(result, { compare: names.slice(0, k + 1) }).limit);
    expectClose(limits, [4, 6.18, 8.025, 9.716], 2e-4);
    expectClose([chi2Tail(11.0705, 5), chi2Tail(12.5916, 6)], [0.05, 0.05], 1e-4);
  });

  test('accepts helium and deuterium, and not lithium', () => {
    expect(compareWithObservations(result).excluded).toBe(false);
    expect(compareWithObservations(result, { compare: ['Li7/H'] }).excluded).toBe(true);
  });

  test("uses the user's observations, and the correlation", () => {
    const { abundances, errors } = result;
    const off = (name) => ({ value: abundances[name] + errors.sigma[name], error: 0 });
    const observations = { 'D/H': off('D/H'), 'He3/H': off('He3/H') };
    const { chi2, uncorrelatedChi2 } = compareWithObservations(result, { observations, compare: ['D/H', 'He3/H'] });
    expectClose([chi2, uncorrelatedChi2], [2 / (1 + errors.correlation[1][2]), 2], 1e-9);
    expect(compareWithObservations(result, { observations }).observations.map(({ observable }) => observable)).toEqual([
      'Yp',
      'D/H',
      'He3/H',
    ]);
  });

  test('refuses what it cannot compare', async () => {
    await expectRefusal(
      () => compareWithObservations(result, { compare: ['Be7/H'] }),
      'INVALID_ARGUMENT',
      'no observation',
    );
    const observations = { 'Li6/H': { value: 1e-14, error: 1e-14 } };
    await expectRefusal(() => compareWithObservations(result, { observations }), 'INVALID_ARGUMENT', 'does not make');
    await expectRefusal(() => compareWithObservations(result, { confidence: 95 }), 'INVALID_ARGUMENT', 'below 1');
  });
});
