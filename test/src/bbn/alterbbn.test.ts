import { describe, expect, test } from 'vitest';
import { compareWithObservations, neutronRates, solveBbn } from '../../../entries/bbn.js';
import { BUILT_IN, BUILT_IN_NETWORKS } from '../../../src/bbn/nuclear/built-in.js';
import { Heat } from '../../../src/bbn/nuclear/curve.js';
import { Reaction } from '../../../src/bbn/nuclear/reaction.js';
import { bornCoulomb } from '../../../src/bbn/weak/integrals.js';
import { alterbbnSettings, GIGAKELVIN, numbersIn } from '../../support/bbn.js';
import { expectClose } from '../../support/checks.js';
import { reference } from '../../support/reference.js';

const inOrder = (values, names) => names.map((name) => values[name]);

describe('the rates', () => {
  const file = reference('bbn/alterbbn_rates');
  const [ofRates, ofErrors, ofIntegrals] = numbersIn(file.tolerance);
  const lifetime = Number(/tau = ([\d.]+)/.exec(file.units)[1]);

  test('are 99 beside n <-> p', () => {
    expect(BUILT_IN.map(({ number }) => number)).toEqual(Array.from({ length: 99 }, (_, k) => k + 2));
  });

  test.each(file.reactions)('$index: $reactants to $products', (wanted) => {
    const reaction = new Reaction(BUILT_IN_NETWORKS.alterbbn[wanted.index - 2]);
    for (const side of ['reactants', 'products']) {
      expect(reaction.equation[side].map(({ name }) => name).sort()).toEqual(wanted[side].toSorted());
    }
    if (wanted.rate === undefined) return expectClose([reaction.rate(new Heat())], [wanted.decay_rate_per_s], ofRates);
    expect(BUILT_IN[wanted.index - 2].balance).toEqual([wanted.rev, wanted.q9]);
    const heats = file.T9.map((t9) => new Heat().set(t9));
    expectClose(
      heats.map((heat) => reaction.rate(heat)),
      wanted.rate,
      ofRates,
    );
    for (const [sign, factors] of [
      [1, wanted.high],
      [-1, wanted.low],
    ]) {
      const stated = heats.filter((_, k) => factors[k] !== null);
      expectClose(
        stated.map((heat) => reaction.bound(heat, sign)),
        factors.filter((factor) => factor !== null),
        ofErrors,
      );
    }
  });

  test.each(file.weak_fit)('the fit of n <-> p at T9 = $T9', ({ T9, n_to_p, p_to_n }) => {
    const { toProton, toNeutron } = neutronRates({ weakRates: 'fit', lifetime })(T9 * GIGAKELVIN);
    expectClose([toProton, toNeutron], [n_to_p, p_to_n], ofRates);
  });

  test.each(file.born_coulomb)('the integrals at T_nu/T = $Tnu_over_T, xi = $xi_e, b = $fierz', (wanted) => {
    const rates = neutronRates({ weakRates: 'born-coulomb', lifetime, xiE: wanted.xi_e, fierz: wanted.fierz });
    expectClose([bornCoulomb(wanted.fierz).decayIntegral], [wanted.I0], ofIntegrals);
    for (const [T9, ...both] of wanted.rows_T9_np_pn) {
      expectClose(Object.values(rates(T9 * GIGAKELVIN, T9 * GIGAKELVIN * wanted.Tnu_over_T)), both, ofIntegrals);
    }
  });
});

describe('the converged cases', () => {
  const { defaults, tolerance, cases } = reference('bbn/alterbbn_cases');
  test.each(cases)('$name', (one) => {
    const result = solveBbn(alterbbnSettings({ ...defaults, ...one.inputs }, one));
    const got = { ...result.abundances, eta_final: result.finalEta, Tnu_over_T: result.neutrinoTemperatureRatio };
    for (const [name, wanted] of Object.entries<number>(one[tolerance.against])) {
      expect(Math.abs(got[name] / wanted - 1), name).toBeLessThan(
        tolerance.relative[name] * (one.tolerance_factor ?? 1),
      );
    }
  });
});

describe('the examples of the paper', () => {
  const { defaults, order, tolerance, examples } = reference('bbn/paper_examples');
  const [ofFirst, ofHelium, ofOthers, ofBeryllium] = numbersIn(tolerance);
  test.each(examples)('section $section', ({ section, inputs, values }) => {
    const { abundances } = solveBbn(alterbbnSettings({ ...defaults, ...inputs }));
    for (const [k, name] of order.entries()) {
      const allowed = tolerance.startsWith(`${section}:`)
        ? ofFirst
        : ({ Yp: ofHelium, 'Be7/H': ofBeryllium }[name] ?? ofOthers);
      expect(Math.abs(abundances[name] / values[k] - 1), name).toBeLessThan(allowed);
    }
  });
});

test('the heavy nuclides', () => {
  const { inputs, tolerance, ratios } = reference('bbn/alterbbn_heavy_nuclides');
  const result = solveBbn(alterbbnSettings(inputs));
  expect(Object.keys(result.ratios)).toHaveLength(26);
  expectClose(inOrder(result.ratios, Object.keys(ratios)), Object.values(ratios), numbersIn(tolerance)[0]);
});

describe('the errors', () => {
  const { inputs, order, tolerance, converged, all_rates, single_shifts } = reference('bbn/alterbbn_covariance');
  const solved = new Map();
  const covarianceAt = (at) => {
    const key = JSON.stringify(at);
    if (!solved.has(key)) solved.set(key, solveBbn(alterbbnSettings(at), { errors: 'covariance' }));
    return solved.get(key);
  };

  test('the covariance and the chi2', () => {
    const [ofSigma, ofCorrelation, ofChi2] = numbersIn(tolerance);
    const result = covarianceAt(inputs);
    expect(result.errors.observables).toEqual(order);
    expectClose(inOrder(result.errors.sigma, order), converged.sigma, ofSigma);
    const wanted = converged.correlation.flat();
    expectClose(
      result.errors.correlation.flat(),
      wanted,
      ofCorrelation,
      wanted.map(() => 1),
    );
    expectClose([compareWithObservations(result).chi2], [converged.chi2], ofChi2);
  });

  test.each(single_shifts.cases)('the shift $index', ({ index, ...wanted }) => {
    const [relative, absolute] = numbersIn(single_shifts.note.split('tolerance')[1]);
    const { shift } = covarianceAt(single_shifts.inputs).errors.budget[index];
    for (const [name, value] of Object.entries<number>(wanted)) {
      expect(Math.abs(shift[name] - value), name).toBeLessThan(Math.max(absolute, relative * Math.abs(value)));
    }
  });

  test('all rates high, and all low', () => {
    const { errors } = solveBbn(alterbbnSettings(all_rates.inputs), { errors: 'high-low' });
    const [allowed] = numbersIn(all_rates.note.split('tolerance')[1]);
    for (const side of ['high', 'low'])
      expectClose(inOrder(errors[side], order), inOrder(all_rates[side], order), allowed);
  });
});
