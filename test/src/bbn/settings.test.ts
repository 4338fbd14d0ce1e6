import { describe, expect, test } from 'vitest';
import { BbnFailure, listRates, solveBbn } from '../../../entries/bbn.js';
import { parseEquation } from '../../../src/bbn/nuclear/equation.js';
import { QUICK, valuesOf } from '../../support/bbn.js';
import { expectClose, expectRefusal } from '../../support/checks.js';

const law = (type, kappa, exponent, more = {}) => ({ components: [{ type, kappa, exponent, ...more }] });
const rate = (reaction, curve, more = {}) => ({ rates: [{ reaction, rate: curve, source: 'test', ...more }] });

test.each([
  [{ omegab: 0.02 }, 'the nearest is "omegaB"'],
  [{ omegaB: 0.02, eta: 6e-10 }, 'only one'],
  [{ eta: 6.1 }, 'eta is 6.1; it must be at most'],
  [{ lifetime: Number.NaN }, 'lifetime is NaN'],
  [{ deltaNeff: -4 }, 'more than the 3 neutrinos'],
  [{ startTemperature: 27 }, 'startTemperature is 27'],
  [{ corrections: { termal: true } }, 'the nearest known one is "thermal"'],
  [{ corrections: { thermal: true } }, 'from the setting primat'],
  [{ weakRates: 'fit', corrections: { radiative: true } }, 'needs weakRates: computed'],
  [{ weakRates: 'fit', xiE: 0.1 }, 'Choose scaled-fit'],
  [{ network: 'primat-small' }, 'need the setting primat'],
  [{ network: ['d(p,g)He3'] }, 'no reaction with n or He4'],
  [{ network: ['d(d,g)He4'] }, 'network[0] cannot be used: There is no rate for H2 + H2 -> He4 + g'],
  [{ rateScale: { 'd(p,n)He3': 2 } }, 'turns 3 nucleons into 4'],
  [{ primat: 'some/folder' }, 'what readPrimat gives'],
  [{ components: [{ type: 'wimps' }] }, 'one of dark-density'],
  [{ components: [{ type: 'scalar', ratio: 1 }] }, 'components[0] needs a reheatingTemperature'],
  [{ components: [{ type: 'formula', density: 'T^4 * b' }] }, 'components[0] cannot be used'],
  [{ components: [{ name: 'mine', share: () => ({}), heat: () => 0 }] }, 'the nearest is'],
  [law('reheating', 1, 6, { cut: '3 parsec' }), 'components[0].cut is "3 parsec"'],
  [law('dark-entropy-injection', 1, 4), 'an exponent above 5'],
  [rate('n -> p', 1), 'follows from lifetime'],
  [rate('O16(p,g)F17', 1), 'reverse: {factor, q9}'],
  [rate('t(p,n)He3', 1e8), 'Check the direction'],
  [rate('d(p,g)He3', 'T^2'), 'rates[0] cannot be used'],
])('%j is refused', (settings, text) =>
  expectRefusal(() => solveBbn({ ...QUICK, ...settings }), 'INVALID_ARGUMENT', text),
);

test('a component whose share has an unknown entry is refused', () =>
  expectRefusal(
    () => solveBbn({ components: [{ name: 'mine', share: () => ({ densty: 1e-12 }) }] }),
    'INVALID_ARGUMENT',
    'the nearest is "density"',
  ));

test.each([
  [law('reheating', 1, 3), 'stops cooling', [1e-4, 1e-3]],
  [law('reheating', 1, 7), 'heats the plasma', [0.09, 0.11]],
  [law('dark-entropy', 10, 4), 'whole heat capacity', [2e-3, 3e-3]],
  [law('dark-entropy', 0.1, 2), 'dark entropy', [1e-5, 1e-4]],
  [
    { components: [{ type: 'formula', name: 'root', density: '1e-12 * sqrt(T - 1e-4)' }] },
    'component root',
    [0.99e-4, 1.01e-4],
  ],
  [{ components: [{ type: 'formula', density: '-1e-16' }] }, 'no longer positive', [5e-5, 2e-4]],
  [rate('d(p,g)He3', '300 * sqrt(T9 - 0.5)'), 'rate of H2 + p -> He3 + g is not finite', [4.3e-5, 4.32e-5]],
])('the failure of %j names its temperature and cause', (settings, cause, [low, high]) => {
  let failure: BbnFailure;
  try {
    solveBbn({ ...QUICK, ...settings });
  } catch (error) {
    failure = error;
  }
  expect(failure).toBeInstanceOf(BbnFailure);
  expect(failure.message).toMatch(/past T = [\d.]+ MeV/);
  expect(failure.reason).toContain(cause);
  expect(failure.temperature).toBeGreaterThan(low);
  expect(failure.temperature).toBeLessThan(high);
});

test.each([
  [{ components: [{ type: 'wimp', particle: 'dirac', coupling: 'neutrinos', mass: 15 }] }, 'A plain number is in GeV'],
  [law('dark-density', 1, 4, { cut: 0.2 }), 'A plain number is in GeV'],
  [law('dark-density', 300, 8), 'Raise startTemperature'],
  [{ eta: 5e-8 }, 'So little is left of D/H'],
  [{ components: [{ type: 'scalar', ratio: 1e-3, reheatingTemperature: '0.1 keV' }] }, 'Lower endTemperature'],
])('%j is warned of', (settings, text) => {
  const warnings = [];
  solveBbn({ ...QUICK, ...settings }, { onWarning: ({ message }) => warnings.push(message) });
  expect(warnings).toEqual([expect.stringContaining(text)]);
});

describe('networks', () => {
  test.each(['d(p,g)He3', 'p + d -> 3He', 'd_p__He3_g', 'H2+p=>he3+γ', 'D + H → He-3', 'He3(g,p)d'])(
    '%s is one reaction',
    (text) => {
      expect(parseEquation(text).key).toBe(parseEquation('H2 + p -> He3 + g').key);
    },
  );

  test('a list of names is a network, in any order', () => {
    const names = listRates(QUICK).map(({ name }) => name);
    expect(names).toHaveLength(12);
    expectClose(valuesOf(solveBbn({ ...QUICK, network: names.toReversed() })), valuesOf(solveBbn(QUICK)), 1e-7);
  });

  test('an observable whose nuclei are cut away is left out, and never 0', () => {
    expect(Object.keys(solveBbn({ massCut: 4 }).abundances)).toEqual(['Yp', 'D/H', 'He3/H']);
  });

  test('a rate of the user replaces the built-in one, also when it is given in the other direction', () => {
    const base = { ...QUICK, corrections: { pairProduction: false }, tolerance: 1e-6 };
    const forward = solveBbn({ ...base, ...rate('He3(n,p)t', 5e8, { reverse: { factor: 1, q9: 8.863 } }) });
    const backward = solveBbn({
      ...base,
      ...rate('t(p,n)He3', '5e8 * exp(-8.863 / T9)', { reverse: { factor: 1, q9: -8.863 } }),
    });
    expect(forward.physics.reactions).toBe(13);
    expect(Math.abs(forward.abundances['He3/H'] / solveBbn(base).abundances['He3/H'] - 1)).toBeGreaterThan(1e-3);
    expectClose(valuesOf(backward), valuesOf(forward), 1e-5);
  });

  test('every rate has its source', () => {
    expect(listRates().filter(({ source }) => source.length > 5)).toHaveLength(99);
  });
});
