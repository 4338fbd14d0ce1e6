import { describe, expect, test } from 'vitest';
import * as relic from '../../../entries/relic.js';
import { solveOde } from '../../../src/numerics/ode.js';
import { CM_PER_KPC } from '../../../src/relic/units.js';
import { dataPath, hasData } from '../../support/data.js';
import { expectNear, publicModel } from '../../support/relic.js';
import { publicSpectra } from '../../support/signals.js';

const { haloOf, jFactor, spectrumContent, annihilationSpectrum, lineAt } = relic;
const outOfRange = expect.objectContaining({ code: 'OUT_OF_RANGE' });

describe('Sommerfeld factors', () => {
  test('both have the Coulomb limit, for either sign', () => {
    for (const a of [0.7, -0.4]) {
      const coulomb = (2 * Math.PI * a) / (1 - Math.exp(-2 * Math.PI * a));
      for (const factor of [relic.sommerfeldYukawa, relic.sommerfeldHulthen])
        expectNear(factor(a, 1e-5), coulomb, 1e-4);
    }
  });
  test.each([
    [2, 1],
    [0.1, 0.5],
    [-1, 0.7],
  ])('the Hulthén form solves its equation at %f, %f', (a, b) => {
    const screening = (Math.PI ** 2 * b) / 6;
    const slope = (x, [u, du], out) => out.set([du, -(1 + (2 * a * screening) / Math.expm1(screening * x)) * u]);
    const [u, du] = solveOde(slope, [1e-8, 1], 1e-8, 40, { relative: 1e-10 });
    expectNear(relic.sommerfeldHulthen(a, b), 1 / (u * u + du * du), 1e-6);
  });
  test('the hook multiplies σv today, and lowers the abundance', () => {
    const point = relic.loadPoint('singlet', { set: { Mdm: 1000, laSH: 0.15 } });
    const crossSection = relic.sommerfeldHook({ alpha: 0.01, mediatorMass: 1, potential: 'hulthen' });
    const [plain, enhanced] = [{}, { crossSection }].map(
      (more) => relic.annihilationAtRest(point, { velocity: 1e-3, ...more }).sigmaV,
    );
    expectNear(enhanced / plain, relic.sommerfeldHulthen(10, 2), 1e-5);
    expect(relic.relic(point, { crossSection }).omegaH2).toBeLessThan(0.93 * relic.relic(point).omegaH2);
  });
});

describe('spectra', () => {
  test('a boost keeps the number, and multiplies the total energy by γ', () => {
    const rest = relic.sumOfSpectra([
      [1, { highest: 2, at: (energy) => energy }],
      [1, lineAt(1, 3)],
    ]);
    for (const mass of [0, 0.938]) {
      const { count, energy } = spectrumContent(relic.boostSpectrum(rest, 4, mass));
      expectNear(count, 5, 1e-3);
      expectNear(energy + mass * count, 4 * (8 / 3 + 3 + 5 * mass), 1e-3);
    }
  });
  test('final-state radiation has the collinear logarithm of its splitting function', () => {
    for (const [particle, splitting] of [
      ['fermion', 1 + 0.7 ** 2],
      ['scalar', 2 * 0.7],
    ] as const)
      for (const source of ['scalar', 'vector'] as const) {
        const [light, heavy] = [1e-3, 1e-2].map((mass) =>
          relic.finalStateRadiation({ energy: 200, mass, particle, source }).at(30),
        );
        expectNear(light - heavy, (splitting * Math.log(100)) / (137.036 * Math.PI * 30), 1e-5);
      }
  });
  test('soft photons follow the eikonal factor, whatever the spins', () => {
    const beta = 0.6;
    const want = (2 / (137.036 * Math.PI)) * (((1 + beta ** 2) / (2 * beta)) * Math.log((1 + beta) / (1 - beta)) - 1);
    for (const particle of ['fermion', 'scalar'] as const)
      for (const source of ['scalar', 'vector'] as const)
        expectNear(1e-7 * relic.finalStateRadiation({ energy: 2, mass: 0.8, particle, source }).at(1e-7), want, 1e-5);
  });
});

describe.skipIf(!hasData)('spectra from tables', () => {
  const photons = () => publicSpectra('PPPC_gammas');
  test('a decay uses the spectrum at half the mass', () => {
    const [decay, annihilation] = [relic.decaySpectrum(photons(), 'b', 250), annihilationSpectrum(photons(), 5, 125)];
    for (const energy of [0.1, 7, 100]) expect(decay.at(energy)).toBe(annihilation.at(energy));
    expect(decay.at(7)).toBeGreaterThan(0);
  });
  test('a mass outside the table or below a threshold is an error', () => {
    for (const [channel, mass] of [
      ['b', 4],
      ['b', 2e5],
      ['W', 60],
    ] as const)
      expect(() => annihilationSpectrum(photons(), channel, mass)).toThrow(outOfRange);
    expect(() => relic.modelSpectrum(relic.loadPoint('singlet', { set: { Mdm: 3 } }), photons())).toThrow(outOfRange);
  });
  test('a channel that the table lacks is out of its range, and a misspelt one is bad input', () => {
    const table = publicSpectra('Pythia8_antiprotons');
    expect(() => annihilationSpectrum(table, 'nuE', 100)).toThrow(outOfRange);
    expect(() => annihilationSpectrum(table, 'bottom', 100)).toThrow(
      expect.objectContaining({ code: 'INVALID_ARGUMENT' }),
    );
  });
  test('muons give one positron and one muon neutrino, with their shares of the energy', () => {
    for (const name of ['PPPC_positrons', 'PPPC_neutrinos_mu']) {
      const { count, energy } = spectrumContent(annihilationSpectrum(publicSpectra(name), 'mu', 20), 0.01);
      expectNear(count, 1, 0.03, name);
      expectNear(energy, 0.35 * 20, 0.06, name);
    }
  });
  test('the Pythia 8 table holds dN/dlog x: quarks at the Z mass give about one antibaryon', () => {
    const { count } = spectrumContent(annihilationSpectrum(publicSpectra('Pythia8_antiprotons'), 'u', 45.6));
    expect(count).toBeGreaterThan(0.4);
    expect(count).toBeLessThan(1.3);
  });
  test('a heavy singlet makes longitudinal bosons, and a doublet transverse ones', () => {
    const table = publicSpectra('PPPC_positrons');
    const points = {
      L: relic.loadPoint('singlet', { set: { Mdm: 2000, laSH: 0.3 } }),
      T: publicModel('IDM').point({ set: { MHX: 2000, MH3: 2000.01, MHC: 2000.02, laL: 0, Mh: 125 } }),
    };
    for (const [kind, point] of Object.entries(points)) {
      const want = relic.annihilationAtRest(point).channels.reduce((sum, { channel, share }) => {
        const { pdg } = point.model.particle(channel.split(',').at(-1));
        const column = { 23: `Z${kind}`, 24: `W${kind}` }[Math.abs(pdg)] ?? pdg;
        return sum + share * annihilationSpectrum(table, column, 2000).at(1500);
      }, 0);
      expectNear(relic.modelSpectrum(point, table).at(1500), want, 5e-3, kind);
      expect(Math.abs(relic.modelSpectrum(point, table, { polarised: false }).at(1500) / want - 1)).toBeGreaterThan(
        0.02,
      );
    }
  });
  test('a new mediator decays in flight', () => {
    const point = relic.loadPoint('zprime', { set: { Mdm: 400, MZp: 100, gBL: 1e-4 } });
    const atRest = spectrumContent(relic.modelDecaySpectrum(point, 'Zp', photons()));
    const inFlight = spectrumContent(relic.modelSpectrum(point, photons()));
    expectNear(inFlight.count, 2 * atRest.count, 2e-3);
    expectNear(inFlight.energy, 2 * 4 * atRest.energy, 2e-3);
  });
  test('virtual W bosons join those on shell', () => {
    const energyShare = (Mdm) =>
      spectrumContent(relic.modelSpectrum(relic.loadPoint('singlet', { set: { Mdm } }), photons())).energy / Mdm;
    expectNear(energyShare(79), energyShare(84), 0.1);
  });
  test('the CMB feels the square of the share of the density, with a table or a number', () => {
    const point = relic.loadPoint('singlet', { set: { Mdm: 200 } });
    const spectra = [photons(), publicSpectra('PPPC_positrons')];
    for (const deposition of [0.2, relic.readDeposition(dataPath('relic/spectra/cmb_feff.dat'))]) {
      const [all, half] = [1, 0.5].map(
        (share) => relic.signals(point, { fractions: { '~S': share }, data: { spectra, deposition } }).cmb,
      );
      expectNear(half.ratio, all.ratio / 4, 1e-12);
      expectNear(half.fEff, all.fEff, 1e-12);
    }
  });
});

describe('the Galaxy', () => {
  const halo = haloOf();
  test('the line of sight of an isothermal halo in closed form', () => {
    const [angle, core, sun] = [0.4, 4, 8.5];
    const reach = Math.hypot(core, sun * Math.sin(angle));
    const want = ((0.3 * (core ** 2 + sun ** 2)) / reach) * (Math.PI / 2 + Math.atan((sun * Math.cos(angle)) / reach));
    expectNear(relic.dFactor(haloOf({ profile: 'isothermal', radius: core }), { angle }), CM_PER_KPC * want, 1e-7);
  });
  test('rectangles add up to the sky', () => {
    const parts = [
      [
        [-30, 50],
        [-90, 10],
      ],
      [
        [-30, 50],
        [10, 90],
      ],
      [
        [50, 330],
        [-90, 90],
      ],
    ];
    const sum = parts.reduce(
      (all, [longitude, latitude]) => all + jFactor(halo, relic.regionInDegrees({ longitude, latitude })),
      0,
    );
    expectNear(sum, jFactor(halo, { cone: Math.PI }), 1e-5);
  });
  test('clumps add their density times the column', () => {
    const region = { angle: 1, cone: 0.1 };
    expectNear(jFactor(haloOf({ clumps: 5 }), region), jFactor(halo, region) + 5 * relic.dFactor(halo, region), 1e-6);
  });
  test('a line of sight through a cusp is an error', () => {
    expect(() => jFactor(halo, { angle: 0 })).toThrow(/diverges at the centre/);
  });
  test('the flux of a line', () => {
    const spectrum = lineAt(100, 2);
    expectNear(
      relic.neutralFlux({ mass: 100, sigmaV: 1e-26, spectrum }, 1e22).lines[0].count,
      2e-4 / (8 * Math.PI * 1e4),
      1e-12,
    );
    expectNear(
      relic.neutralFlux({ mass: 200, lifetime: 1e26, spectrum }, 1e22).lines[0].count,
      2e-4 / (4 * Math.PI * 200),
      1e-12,
    );
  });
  test('positrons just below their line come from the Sun’s own place', () => {
    const [flux] = relic.positronFlux({ mass: 100, sigmaV: 3e-26, spectrum: lineAt(100, 1) }, [99.999]);
    expectNear(flux, ((2.99792458e10 * 1e16) / (4 * Math.PI * 1e4)) * 1.5e-26 * (0.3 / 100) ** 2, 1e-4);
  });
  test('the Sun shifts the energy, and scales the flux with p²', () => {
    const source = { mass: 50, sigmaV: 3e-26, spectrum: { highest: 50, at: (energy) => 1 / energy } };
    for (const [flux, mass] of [
      [relic.antiprotonFlux, 0.938272],
      [relic.positronFlux, 5.11e-4],
    ] as const) {
      const [inside] = flux(source, [1], { propagation: { modulation: 0.5 } });
      expectNear(inside, (flux(source, [1.5])[0] * (1 + 2 * mass)) / (1.5 * (1.5 + 2 * mass)), 1e-6);
    }
  });
});
