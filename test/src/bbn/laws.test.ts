import { describe, expect, test } from 'vitest';
import { bbnHistory, darkEntropyFromInjection, neutronRates, solveBbn } from '../../../entries/bbn.js';
import { MASS_GAP, NEUTRON_MASS, PROTON_MASS, photonNumber } from '../../../src/bbn/constants.js';
import { BUILT_IN_NETWORKS } from '../../../src/bbn/nuclear/built-in.js';
import { groundState } from '../../../src/bbn/nuclear/nuclides.js';
import { detailedBalance, Reaction } from '../../../src/bbn/nuclear/reaction.js';
import { modelOf } from '../../../src/bbn/solve.js';
import { weakIntegrals } from '../../../src/bbn/weak/integrals.js';
import { hubbleOfDensity, radiationDensity } from '../../../src/thermo/expansion.js';
import { STANDARD_MODEL_DOF as DOF } from '../../../src/thermo/standard-model-fit.js';
import { QUICK, valuesOf } from '../../support/bbn.js';
import { expectClose, worstError } from '../../support/checks.js';

const quick = (settings) => valuesOf(solveBbn({ ...QUICK, ...settings }));

test('the number of baryons is conserved at every step', () => {
  const model = modelOf({ components: [{ type: 'scalar', ratio: 3, reheatingTemperature: '1 MeV' }] });
  const solution = model.solve();
  const totals = solution.times.map((_, k) =>
    solution.atStep(k).reduce((sum, y, i) => sum + model.network.nuclides[i].A * y, 0),
  );
  expectClose(
    totals,
    totals.map(() => 1),
    1e-11,
  );
});

test('the error falls with the tolerance, and stays below it', () => {
  const converged = valuesOf(solveBbn({ tolerance: 1e-8 }));
  const tolerances = [1e-2, 1e-3, 1e-4, 1e-5, 1e-6];
  const errors = tolerances.map((tolerance) => worstError(valuesOf(solveBbn({ tolerance })), converged));
  for (const [k, error] of errors.entries())
    expect(error).toBeLessThan(Math.min(tolerances[k], (errors[k - 1] ?? 1) / 2));
});

test('the Jacobian is the derivative of the equations', () => {
  const model = modelOf({});
  const { derivative, jacobian, pattern } = model.systemOf(model.central);
  const y = Float64Array.from(model.network.nuclides, (_, k) => 0.1 + 0.01 * k);
  const [matrix, up, down] = [y.length ** 2, y.length, y.length].map((length) => new Float64Array(length));
  jacobian(3.6, y, matrix);
  expect(matrix.every((entry, k) => entry === 0 || pattern[k] === 1)).toBe(true);
  for (let j = 0; j < y.length; j++) {
    derivative(3.6, y.with(j, y[j] + 1e-4), up);
    derivative(3.6, y.with(j, y[j] - 1e-4), down);
    const column = y.map((_, i) => matrix[i * y.length + j]);
    expectClose(
      up.map((slope, i) => (slope - down[i]) / 2e-4),
      column,
      1e-6,
      column.map((entry, i) => Math.abs(entry) + 1e-3 * Math.abs(up[i]) + 1),
    );
  }
});

describe('detailed balance', () => {
  const imbalance = (settings, T) => {
    const { toProton, toNeutron } = neutronRates(settings)(T);
    return toNeutron / toProton / Math.exp(-settings.xiE - MASS_GAP / T) - 1;
  };
  const recoil = (NEUTRON_MASS / PROTON_MASS) ** 1.5 - 1;

  test.each([1e-4, 5e-4, 1e-3, 1e-2])('of n <-> p for infinitely heavy nucleons at %f GeV', (T) => {
    for (const model of [{ weakRates: 'born-coulomb' }, { corrections: { finiteMass: false } }]) {
      expect(Math.abs(imbalance({ ...model, xiE: 0.3, fierz: 0.1 }, T))).toBeLessThan(1e-11);
    }
  });

  test.each([5e-4, 1e-3, 2e-3])('of n <-> p with recoil at %f GeV holds but for the second order in 1/M', (T) => {
    // The first order is up to 50 T/M, and the two directions have masses that differ by the gap.
    const secondOrder = (50 * T * MASS_GAP) / PROTON_MASS ** 2;
    for (const xiE of [0, 0.05, -0.5]) expect(Math.abs(imbalance({ xiE }, T) - recoil)).toBeLessThan(secondOrder);
  });

  test('is broken where the recoil terms lack the degeneracy, as those of PRIMAT do', () => {
    expect(Math.abs(imbalance({ xiE: 0.05, corrections: { degenerateRecoil: false } }, 1e-3) - recoil)).toBeGreaterThan(
      3e-4,
    );
  });

  test('of every reaction: its fluxes cancel at the abundances of Saha', () => {
    const model = modelOf({});
    const logA = 2;
    const { T } = model.background.at(logA);
    const baryons = model.startEta * photonNumber(model.settings.startTemperature) * Math.exp(-3 * logA);
    const logDensity = (nuclide) => {
      const { mass, states } = groundState(nuclide);
      return Math.log(states * ((mass * T) / (2 * Math.PI)) ** 1.5) - (mass - nuclide.A * 0.9376) / T;
    };
    const y = Float64Array.from(model.network.nuclides, (nuclide) => Math.exp(logDensity(nuclide)) / baryons);
    const channels = model.network.reactions.flatMap(({ equation }, r) => (equation.weak ? [] : [r + 1]));
    const [forward, reverse] = [0, 1].map((side) =>
      channels.map((channel) => model.kinetics.flux(model.central(logA), y, 2 * channel + side)),
    );
    expect(forward.filter((flux) => flux > 0)).toHaveLength(89);
    expectClose(reverse, forward, 1e-9);
  });

  test('of the published reverse rates holds to their rounding', () => {
    for (const { equation, reverse } of BUILT_IN_NETWORKS.alterbbn.map((data) => new Reaction(data))) {
      if (equation.weak) continue;
      expectClose([reverse.factor], [detailedBalance(equation).factor], 0.012);
      expect(Math.abs(reverse.q9 - detailedBalance(equation).q9)).toBeLessThan(0.02);
    }
  });
});

test('the integral of the free decay is that of Pitrou et al. (2018)', () => {
  const integral = (on) =>
    weakIntegrals({ coulomb: on ? 'fermi' : 'none', radiative: on, finiteMass: on, weakMagnetism: on, fierz: 0 })
      .decayIntegral;
  expectClose([integral(false), integral(true)], [1.63609, 1.75474], 1e-5);
});

test.each([4, 5])('the injection that belongs to a dark entropy of power %i gives its abundances', (exponent) => {
  const entropy = (T) => 0.02 * ((4 * Math.PI ** 2) / 45) * 1e-9 * (T / 1e-3) ** exponent;
  // Σ_D = -(ds_D/dt + 3 H s_D), with dT/dt = -H T / (1 + h'/3).
  const injection = (T) =>
    hubbleOfDensity(radiationDensity(DOF, T)) * entropy(T) * (exponent / (1 + DOF.hSlope(T) / 3) - 3);
  const [direct, injected] = [{ type: 'dark-entropy', kappa: 0.02, exponent }, darkEntropyFromInjection(injection)].map(
    (component) => quick({ components: [component], tolerance: 1e-6 }),
  );
  expect(worstError(direct, quick({}))).toBeGreaterThan(1e-3);
  expectClose(injected, direct, 1e-6);
});

describe('no jump as a parameter goes to zero', () => {
  const base = { deltaNeff: 0.5, tolerance: 1e-6 };
  const standard = quick(base);
  const law = (type, more = {}) => ({ components: [{ type, kappa: 1e-9, exponent: 6, ...more }] });
  const wimp = (coupling) => ({ components: [{ type: 'wimp', particle: 'dirac', coupling, mass: '70 MeV' }] });
  test.each([
    { xi: 1e-8 },
    { fierz: 1e-8 },
    law('dark-density', { coupled: true }),
    ...['dark-entropy', 'dark-entropy-injection', 'reheating'].map((type) => law(type)),
    { components: [{ type: 'scalar', ratio: 1e-9, reheatingTemperature: '1 MeV' }] },
    ...['neutrinos', 'electromagnetic', 'all-neutrinos'].map(wimp),
  ])('%j', (change) => expectClose(quick({ ...base, ...change }), standard, 1e-6));

  test('nor with the scaled fit', () => {
    const at = (xiE, weakRates) => quick({ preset: 'alterbbn', weakRates, xiE, tolerance: 1e-6 });
    expectClose(at(1e-8, 'scaled-fit'), at(0, 'scaled-fit'), 1e-6);
    expectClose(
      [at(0.05, 'scaled-fit')[0] / at(0, 'scaled-fit')[0]],
      [at(0.05, 'computed')[0] / at(0, 'computed')[0]],
      1e-3,
    );
  });
});

describe('the neutrinos', () => {
  const bare = { ...QUICK, decoupling: 'instantaneous', corrections: { qedPlasma: false } } as const;

  test('end at (4/11)^(1/3), and deltaNeff adds its value to N_eff', () => {
    const { neff, neutrinoTemperatureRatio } = solveBbn({ ...bare, deltaNeff: 0.7 });
    expectClose([neff, neutrinoTemperatureRatio], [3.7, Math.cbrt(4 / 11)], 1e-6);
    expect(solveBbn({ ...QUICK, deltaNeff: 2 }).neff - solveBbn(QUICK).neff).toBeCloseTo(2, 5);
  });

  test('take the entropy of a massless WIMP nowhere, and that of a light one as it is conserved', () => {
    const neff = (coupling, mass, deltaNeff = 0) =>
      solveBbn({
        ...bare,
        deltaNeff,
        startTemperature: '30 MeV',
        components: [{ type: 'wimp', particle: 'majorana', coupling, mass }],
      }).neff;
    const heated = (species) => species * (1 + 1 / species) ** (4 / 3);
    const got = [
      neff('neutrinos', 0),
      neff('neutrinos', '0.1 MeV', 1),
      neff('all-neutrinos', '0.1 MeV', 1),
      neff('electromagnetic', '0.1 MeV'),
    ];
    expectClose(got, [3, heated(3) + 1, heated(4), 3 * (5.5 / 7.25) ** (4 / 3)], 1e-4);
  });

  test('do not depend on the start of the standard history', () => {
    const [late, early] = ['27 GK', '10 MeV'].map((startTemperature) =>
      solveBbn({ ...QUICK, startTemperature, tolerance: 1e-6 }),
    );
    expectClose([...valuesOf(late), late.neff], [...valuesOf(early), early.neff], 3e-6);
  });
});

test('a component of the user, in code or as formulas, equals the built-in one', () => {
  const density = (T) => 0.3 * (Math.PI ** 2 / 15) * 1e-12 * (T / 1e-3) ** 5;
  const builtIn = quick({ components: [{ type: 'dark-density', kappa: 0.3, exponent: 5 }] });
  expectClose(quick({ components: [{ name: 'mine', share: ({ T }) => ({ density: density(T) }) }] }), builtIn, 1e-7);
  const formula = { type: 'formula', parameters: { k: 0.3 }, density: 'k * pi^2 / 15 * 1e3 * T^5' };
  expectClose(quick({ components: [formula] }), builtIn, 1e-7);
  const heating = { type: 'formula', heating: '0.1 * sqrt(8 * pi^3 / 5) * 4 * pi^2 / 45 * 1e3 * T^7 / 1.22091e19' };
  expectClose(
    quick({ components: [heating] }),
    quick({ components: [{ type: 'reheating', kappa: 0.1, exponent: 6 }] }),
    1e-7,
  );
});

test('a scalar that heats the plasma above its start is followed, and eta is met where it is asked for', () => {
  const components = [{ type: 'scalar', ratio: 50, reheatingTemperature: '8 MeV' }] as const;
  const { temperature, eta, time, hubble } = bbnHistory({ ...QUICK, eta: 6e-10, components });
  expect(Math.max(...temperature)).toBeGreaterThan(1.5 * temperature[0]);
  expectClose([eta.at(-1), 2 * time.at(-1) * hubble.at(-1)], [6e-10, 1], 2e-3);
  const atStart = solveBbn({ ...QUICK, eta: 6e-10, etaAt: 'start', components });
  const again = solveBbn({ ...QUICK, eta: atStart.finalEta, components });
  expect(Math.abs(atStart.finalEta / 6e-10 - 1)).toBeGreaterThan(0.1);
  expectClose(valuesOf(again), valuesOf(atStart), 1e-4);
});
