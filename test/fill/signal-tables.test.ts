import { describe, expect, test } from 'vitest';
import * as relic from '../../entries/relic.js';
import { expectNear } from '../support/relic.js';

const { scattererOf, haloOf, recoilOfTable } = relic;
const mismatch = expect.objectContaining({ code: 'SETTINGS_MISMATCH' });
const expectAll = (got, want, what = '') => {
  expect(got.length).toBe(want.length);
  for (const [k, value] of want.entries()) expectNear(got[k], value, 1e-4, `${what} ${k}`);
};

describe('a recoil table', () => {
  const edges = [0, 1, 2.5, 5, 10, 20, 40];
  const efficiency = [
    [0.5, 0],
    [3, 0.9],
    [100, 0.7],
  ];
  const halos = [{}, { distribution: 'shm++', rotation: 233 }, { escape: 600, earth: 250 }].map((each) =>
    relic.velocitiesOf(each),
  );
  test.each([
    ['Xe', undefined],
    ['C3F8', 0.005],
  ])('of %s equals the direct result', (target, mediatorMass) => {
    const masses = [20, 300];
    const table = relic.fillRecoilTable({ target, efficiency, edges, masses, mediatorMass });
    for (const velocities of halos) {
      const darkMatter = masses.map((mass, k) =>
        scattererOf({
          mass,
          mediatorMass,
          fraction: 0.5,
          siProton: 1e-9,
          siNeutron: -2e-9 * k,
          sdProton: 1e-5,
          sdNeutron: -3e-5,
        }),
      );
      for (const each of [...darkMatter, darkMatter]) {
        const want = relic.recoilSpectrum(each, target, { efficiency, velocities, density: 0.4 }).binned(edges);
        expectAll(recoilOfTable(table, each, { velocities, density: 0.4 }), want);
      }
    }
  });
  test('refuses another mass, mediator or a faster halo', () => {
    const table = relic.fillRecoilTable({ target: 'Ar40', edges, masses: [50], maxSpeed: 800 });
    const given = { mass: 50, siProton: 1e-9 };
    expect(() => recoilOfTable(table, scattererOf({ ...given, mass: 51 }))).toThrow(mismatch);
    expect(() => recoilOfTable(table, scattererOf({ ...given, mediatorMass: 1 }))).toThrow(mismatch);
    expect(() => recoilOfTable(table, scattererOf(given), { velocities: halos[2] })).toThrow(mismatch);
  });
});

describe('a line-of-sight table', () => {
  const regions = [
    { cone: 10 },
    { cone: 0.1 },
    { angle: 0.5 },
    { angle: 180 },
    { angle: 5, cone: 5 },
    { longitude: [-20, 20], latitude: [0, 20] },
  ].map((each) => relic.regionInDegrees(each));
  const table = relic.fillLineOfSightTable({ regions });
  test.each([
    {},
    { profile: 'zhao', gamma: 1.3 },
    { profile: 'zhao', alpha: 2, beta: 5, gamma: 0, radius: 3 },
    { profile: 'einasto' },
    { profile: 'isothermal', radius: 4 },
    { profile: 'burkert', radius: 9, clumps: 2 },
    { profile: 'exp(-r/10)/sqrt(r)' },
    { core: 0.1 },
  ])('equals the direct result for %j', (settings) => {
    const halo = haloOf(settings);
    expectAll(
      relic.jFactorsOfTable(table, halo),
      regions.map((region) => relic.jFactor(halo, region)),
      'J',
    );
    expectAll(
      relic.dFactorsOfTable(table, halo),
      regions.map((region) => relic.dFactor(halo, region)),
      'D',
    );
  });
  test('looks through the centre of a core', () => {
    const halo = haloOf({ profile: 'zhao', gamma: 0.3 });
    expectAll(relic.jFactorsOfTable(relic.fillLineOfSightTable({ regions: [{ angle: 0 }] }), halo), [
      relic.jFactor(halo, { angle: 0 }),
    ]);
  });
  test('refuses another Sun, a cut profile and a divergent cusp', () => {
    expect(() => relic.jFactorsOfTable(table, haloOf({ sunDistance: 8.2 }))).toThrow(mismatch);
    expect(() => relic.jFactorsOfTable(table, haloOf({ profile: (r) => (r < 15 ? 1 / r : 0) }))).toThrow(/too sharply/);
    expect(() => relic.jFactorsOfTable(table, haloOf({ profile: 'zhao', gamma: 1.6 }))).toThrow(/diverges/);
  });
});

describe('a propagation table', () => {
  const energies = [0.5, 3, 20, 99.5, 150];
  const continuum = { highest: 100, at: (energy) => energy ** -1.5 * Math.exp(-energy / 20) };
  test.each([{ modulation: 0.5 }, { diffusion: 0.0016, slope: 0.85, height: 1 }])(
    'equals the direct result for %j',
    (propagation) => {
      const table = relic.fillPropagationTable({ energies, propagation, halo: { profile: 'einasto' }, maxEnergy: 500 });
      const options = { halo: haloOf({ profile: 'einasto' }), propagation };
      for (const rate of [{ sigmaV: 3e-26 }, { lifetime: 1e27 }]) {
        const source = { mass: 100, ...rate, spectrum: continuum };
        const lined = {
          ...source,
          spectrum: relic.sumOfSpectra([
            [1, continuum],
            [1, relic.lineAt(100, 1)],
          ]),
        };
        for (const each of [source, lined])
          expectAll(relic.positronsOfTable(table, each), relic.positronFlux(each, energies, options));
        expectAll(relic.antiprotonsOfTable(table, source), relic.antiprotonFlux(source, energies, options));
      }
      expect(() => relic.positronsOfTable(table, { mass: 1e3, sigmaV: 1e-26, spectrum: relic.lineAt(1e3, 1) })).toThrow(
        /maxEnergy = 500/,
      );
    },
  );
});
