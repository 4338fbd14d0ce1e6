import { describe, expect, test } from 'vitest';
import * as relic from '../../../entries/relic.js';
import { besselIScaled } from '../../../src/numerics/bessel.js';
import { integrate } from '../../../src/numerics/quadrature.js';
import { GEV_FERMI } from '../../../src/relic/units.js';
import { dataPath, hasData } from '../../support/data.js';
import { expectNear } from '../../support/relic.js';

const { scattererOf, recoilSpectrum, exclusionBy, nucleonAmplitudes } = relic;
const wimp = scattererOf({ mass: 50, siProton: 1e-9, siNeutron: 1e-9 });
const amplitudesOf = (point, nucleon = { qcd: false }) =>
  relic.scatterersOf(point, { nucleon }).map((each) => nucleonAmplitudes(each));

describe('nucleon amplitudes in closed form', () => {
  test('the singlet', () => {
    const point = relic.loadPoint('singlet', { set: { Mdm: 80, laSH: 0.03 } });
    const [{ siProton, sdProton }] = amplitudesOf(point);
    expectNear(Math.abs(siProton), (0.03 * 0.939 * 0.28374) / (2 * 80 * point.value('Mh') ** 2), 2e-5);
    expect(sdProton).toBe(0);
    expectNear((amplitudesOf(point, { qcd: true })[0].siProton / siProton) ** 2, 1.11, 2e-3);
  });
  test('a Dirac fermion with a vector mediator', () => {
    const point = relic.loadPoint('zprime');
    const [particle, anti] = amplitudesOf(point);
    expectNear(Math.abs(particle.siProton), (3 * (0.13 / 3) * 0.7) / (2 * 1000 ** 2), 1e-9);
    expectNear(anti.siNeutron, -particle.siProton, 1e-9);
    expect(relic.scatterersOf(point)[0].exchanges).toMatchObject([{ mediator: 'Zp', mediatorMass: 1000 }]);
  });
  test('a Majorana fermion with an axial mediator', () => {
    const point = relic.loadPoint('MajoranaToy');
    const want = (point.value('gx') * point.value('gq') * (0.842 - 0.427 - 0.085)) / (2 * point.mass(32) ** 2);
    expectNear(Math.abs(amplitudesOf(point)[0].sdProton), want, 1e-6);
  });
  test('the default sigma terms give the default form factors', () => {
    const { scalarProton, scalarNeutron } = relic.scalarFormFactors();
    const want = [0.0191, 0.0153, 0.0447, 0.0273, 0.011, 0.0447];
    for (const [k, got] of [scalarProton, scalarNeutron].flatMap(Object.values).entries())
      expect(got).toBeCloseTo(want[k], 3);
  });
});

describe('recoils', () => {
  test('I₀ is its integral', () => {
    for (const x of [0, 0.3, 17.9, 18.1, 300])
      expectNear(besselIScaled(0, x), integrate((t) => Math.exp(x * (Math.cos(t) - 1)), 0, Math.PI) / Math.PI, 1e-10);
  });
  test('the Fermi form factor is the transform of its density', () => {
    const density = (r) => (r * r) / (1 + Math.exp((r - 1.23 * Math.cbrt(73) + 0.6) / 0.52));
    for (const q of [1e-3, 0.3, 1.4]) {
      const want = integrate((r) => (density(r) * Math.sin(q * r)) / (q * r), 0, 30) / integrate(density, 0, 30);
      expectNear(relic.fermiFormFactor(73, q * GEV_FERMI), want, 1e-7);
    }
  });
  test('the total rate is the integral of the spectrum', () => {
    const spectrum = recoilSpectrum(scattererOf({ mass: 30, siProton: 1e-8, sdProton: 1e-4 }), 'NaI');
    const steps = 20_000;
    let sum = 0;
    for (let k = 0; k < steps; k++)
      sum += (spectrum.at((spectrum.highest * (k + 0.5)) / steps) * spectrum.highest) / steps;
    expectNear(spectrum.rate(), sum, 1e-5);
  });
  test('a light mediator brings its propagator, and components add', () => {
    const light = scattererOf({ mass: 50, siProton: 1e-9, siNeutron: 1e-9, mediatorMass: 0.02, fraction: 0.4 });
    const [contact, soft, both] = [wimp, light, [wimp, light]].map((each) => recoilSpectrum(each, 'Xe131').at(10));
    expectNear(soft, (0.4 * contact) / (1 + (2 * 0.94 * 131 * 1e-5) / 0.02 ** 2) ** 2, 1e-12);
    expectNear(both, contact + soft, 1e-12);
  });
  test("a user's halo equals the built-in one that it copies", () => {
    const maxwell = relic.velocitiesOf();
    const rows = Array.from({ length: 800 }, (_, v) => [v, 2 * maxwell.density(v)]);
    const warnings = [];
    const velocities = relic.velocitiesOf({ distribution: rows }, (each) => warnings.push(each.code));
    expectNear(recoilSpectrum(wimp, 'Ge', { velocities }).at(20), recoilSpectrum(wimp, 'Ge').at(20), 1e-4);
    expect(warnings).toEqual(['DOUBTFUL_DATA']);
  });
  test.skipIf(!hasData)('a shell model starts at the static spin structure', () => {
    const shellModels = [relic.readShellModel(dataPath('relic/nuclear/SDFF_9_19.dat'))];
    const spinning = scattererOf({ mass: 50, sdProton: 1e-4, sdNeutron: 1e-4 });
    const [shell, gaussian] = [{ shellModels }, {}].map((options) => recoilSpectrum(spinning, 'F', options).at(1e-3));
    expect(shell).not.toBe(gaussian);
    expectNear(shell, gaussian, 0.05);
  });
  test('an element may be typed in any case', () => {
    expect(relic.nucleiOf('SI')).toEqual(relic.nucleiOf('Si'));
  });
  test('bad settings are named', () => {
    expect(() => recoilSpectrum(wimp, 'Xx')).toThrow(/target is "Xx"/);
    expect(() => recoilSpectrum(wimp, 'Xe', { efficiency: '90' }).at(5)).toThrow(/efficiency is 90/);
    expect(() => relic.velocitiesOf({ escape: 100 })).toThrow(/velocities.escape/);
  });
});

describe('statistics', () => {
  test('Poisson and χ² in closed form', () => {
    expectNear(relic.poissonLimit(0, 0), Math.LN10, 1e-9);
    expectNear(relic.poissonPValue(2, 1, 2), 8.5 * Math.exp(-3), 1e-12);
    expectNear(relic.chi2PValue(7, 4), 4.5 * Math.exp(-3.5), 1e-12);
  });
  test('the p-value of Feldman and Cousins is 1 - CL at their limit', () => {
    for (const [n, b] of [
      [0, 0],
      [3, 1.5],
      [40, 30],
    ]) {
      const limit = relic.feldmanCousinsLimit(n, b);
      expect(relic.feldmanCousinsPValue(n, b, 0.999 * limit)).toBeGreaterThan(0.1);
      expect(relic.feldmanCousinsPValue(n, b, 1.001 * limit)).toBeLessThan(0.1);
    }
  });
  test('the maximum gap agrees with a simulation', () => {
    let state = 1;
    const random = () => {
      state = (state * 48271) % 2147483647;
      return state / 2147483647;
    };
    const [signal, gap, trials] = [8, 0.3, 40_000];
    let wide = 0;
    for (let trial = 0; trial < trials; trial++) {
      let widest = 0;
      for (let at = 0; at < 1; ) {
        const step = -Math.log(random()) / signal;
        widest = Math.max(widest, Math.min(step, 1 - at));
        at += step;
      }
      if (widest >= gap) wide++;
    }
    expectNear(relic.maximumGapPValue(gap, signal), wide / trials, 0.015);
    expectNear(relic.maximumGapLimit(1), Math.LN10, 1e-9);
  });
  const base = {
    target: 'Xe',
    exposure: 3e5,
    energies: [5, 40],
    efficiency: [
      [3, 0],
      [10, 0.8],
      [50, 0.8],
    ],
  };
  test.each([
    { statistic: 'poisson', observed: 3, background: 1 },
    { statistic: 'maximum-gap', events: [7, 22] },
    { statistic: 'chi2', energies: [5, 15, 40], observed: [30, 41], background: [28, 40] },
  ])('a point on the $statistic limit has the p-value 0.1', (rest) => {
    const experiment = { ...base, ...rest };
    const [limit] = relic.exclusionCurve(experiment, [50]).limits;
    const { ratio, pValue } = exclusionBy(experiment, scattererOf({ mass: 50, siProton: limit, siNeutron: limit }));
    expectNear(ratio, 1, 1e-6);
    expectNear(pValue, 0.1, 1e-5);
  });
  test('the expected events are the exposure times the seen rate', () => {
    const seen = (energy) => Math.min(0.8, (0.8 * (energy - 3)) / 7);
    const { at } = recoilSpectrum(wimp, 'Xe');
    const want = 3e5 * integrate((energy) => seen(energy) * at(energy), 5, 40, { breaks: [10], relative: 1e-7 });
    expectNear(exclusionBy(base, wimp).expected, want, 1e-6);
  });
});

describe('published limits', () => {
  const curve = { name: 'test', kind: 'SI', target: 'Ge74', masses: [10, 1000], limits: [1e-8, 1e-10] };
  test('are interpolated in the logarithms, and never extrapolated', () => {
    expectNear(relic.limitAt(curve, 100), 1e-9, 1e-12);
    expect(() => relic.limitAt(curve, 5)).toThrow(expect.objectContaining({ code: 'OUT_OF_RANGE' }));
  });
  test('see the nucleus of their target, and the density', () => {
    const protons = scattererOf({ mass: 100, siProton: 1e-9 });
    expectNear(relic.compareWithLimit(curve, protons, { density: 0.6 })[0].ratio, 2 * (32 / 74) ** 2, 1e-12);
  });
});

describe.skipIf(!hasData)('annihilation of captured dark matter', () => {
  const sun = hasData && relic.readBody(dataPath('relic/bodies/SSM.dat'));
  const rate = (captured, warn?) => relic.annihilationRateIn(sun, { mass: 100, sigmaV: 3e-26, ...captured }, warn);
  test('reaches half the capture rate, and grows as its square before', () => {
    expectNear(rate({ capture: 1e25 }), 5e24, 1e-9);
    expectNear(rate({ capture: 2e10 }) / rate({ capture: 1e10 }), 4, 1e-6);
  });
  test('a Dirac pair is a Majorana particle with half the cross section, and the rarer kind limits it', () => {
    expectNear(rate({ capture: [1e19, 1e19], sigmaV: 6e-26 }), rate({ capture: 2e19 }), 1e-5);
    expectNear(rate({ capture: [1e25, 2e24] }), 2e24, 1e-4);
  });
  test('evaporation and an opaque body get a warning', () => {
    const said = [];
    const onWarning = ({ message }) => said.push(message);
    rate({ mass: 1, capture: 1e20 }, onWarning);
    relic.captureRate(scattererOf({ mass: 10, sdProton: 100 }), sun, { onWarning });
    expect(said).toEqual([expect.stringMatching(/evaporates/), expect.stringMatching(/not thin/)]);
  });
});
