import { describe, expect, test } from 'vitest';
import {
  crossSection,
  fillChannelTable,
  fillThermalWeights,
  freezeIn,
  freezeInOfWeights,
  hubbleFormula,
  loadModel,
  relic,
  relicOfCrossSection,
  relicOfTable,
  relicOfWeights,
  scanRelic,
  solveForAbundance,
  tabulatedDegreesOfFreedom,
  thermalAverage,
} from '../../entries/relic.js';
import { readTable, writeTable } from '../../index.js';
import { expectClose, expectRefusal, quiet, scratch } from '../support/checks.js';
import { hasData } from '../support/data.js';
import { publicModel, writeModel } from '../support/relic.js';

const path = scratch();
const [singlet, zprime, toy] = ['singlet', 'zprime', 'MajoranaToy'].map((name) => loadModel(name));
const dof = tabulatedDegreesOfFreedom(
  [1e-3, 0.1, 1, 10, 1e3].map((T, k) => ({ T, hEff: 10 + 20 * k, gEff: 11 + 20 * k })),
);
const hubble = hubbleFormula('H*sqrt(1+(T/0.5)^2)');

function expectDirect(model, set, points, filling = {}, solving = [{}]) {
  const table = fillChannelTable(model.point({ set }), { couplings: Object.keys(points[0]), ...filling, ...quiet });
  for (const options of solving) {
    const direct = points.map((each) =>
      relic(model.point({ set: { ...set, ...each } }), { ...filling, ...options, tolerance: 1e-5, ...quiet }),
    );
    const stored = points.map((each) => relicOfTable(table, { set: each, ...options, ...quiet }));
    expectClose(
      stored.map(({ omegaH2 }) => omegaH2),
      direct.map(({ omegaH2 }) => omegaH2),
      1e-3,
    );
    expect(Math.abs(stored[0].channels[0].share - direct[0].channels[0].share)).toBeLessThan(3e-3);
  }
}

describe('a channel table equals the direct solution to 1e-3', () => {
  test('above the resonance, in any cosmology', () => {
    expectDirect(singlet, { Mdm: 130 }, [{ laSH: 0.02 }, { laSH: -1.5 }], {}, [
      {},
      { dof, hubble },
      { inflaton: { hubble: 0.01, width: 1e-17 } },
    ]);
  });
  test.each([58, 62.6])('with a Higgs width that follows the coupling: m = %d', (Mdm) => {
    expectDirect(singlet, { Mdm }, [{ laSH: 1e-4 }, { laSH: 0.03 }, { laSH: 1 }]);
  });
  test('from a narrow to a wide resonance, and with an asymmetry', () => {
    expectDirect(
      zprime,
      { Mdm: 480, gDM: 0 },
      [
        { gBL: 1e-4, gDM: 1e-3 },
        { gBL: 0.3, gDM: 2 },
      ],
      {},
      [{}, { asymmetry: 1e-13 }],
    );
  });
  test('with interference and a mediator that can decay back', () => {
    expectDirect(toy, { Mphi: 205, MZp: 230 }, [
      { ys: 0.3, gx: 0.2, sq: 1 },
      { ys: 0.01, gx: 1, sq: 0.02 },
    ]);
  });
  test('with two sectors, decays and co-scattering', () => {
    const set = { Msl: 103, Mn2: 2000, g12: 0, gx: 0, ys: 0, yp: 0 };
    expectDirect(toy, set, [{ yl: 1e-3 }, { yl: 3e-7 }], { sectors: { 2: ['~sl', '~n2'] } }, [
      { start: { temperature: 10 } },
    ]);
  });
  test.skipIf(!hasData)('for the inert doublet', () => {
    expectDirect(publicModel('IDM'), { MHX: 55, MH3: 63, MHC: 200, Mh: 125 }, [{ laL: 0.001 }, { laL: 0.3 }]);
  });
});

describe('what a channel table holds fixed', () => {
  const table = fillChannelTable(singlet.point({ pin: { Mb: 3 } }), { couplings: ['laSH'] });

  test('the singlet has the monomials λ², λ³ and λ⁴, and its files read back', async () => {
    expect(table.settings.monomials.flat().sort()).toEqual([2, 3, 4]);
    for (const file of ['t.arrow', 't.parquet'].map((name) => path(name))) {
      await writeTable(table, file);
      expect(relicOfTable(await readTable(file), { set: { laSH: 0.1, Mdm: 100 } }).omegaH2).toBe(
        relicOfTable(table, { set: { laSH: 0.1 } }).omegaH2,
      );
    }
  });

  test('a change of it is refused by name', async () => {
    await expectRefusal(() => relicOfTable(table, { set: { Mdm: 101 } }), 'SETTINGS_MISMATCH', 'Mdm = 100', 'laSH');
    await expectRefusal(() => relicOfTable(table, { pin: { Mb: 4 } }), 'SETTINGS_MISMATCH', 'Mb = 3');
    await expectRefusal(() => relicOfTable(table, { pin: { wh: 4 } }), 'SETTINGS_MISMATCH', 'wh not pinned');
    await expectRefusal(() => relicOfTable(table, { offShell: false }), 'SETTINGS_MISMATCH', 'offShell');
    await expectRefusal(() => relicOfTable(table, { start: { temperature: 1e5 } }), 'OUT_OF_RANGE', 'lowestX');
    await expectRefusal(() => relicOfTable(fillThermalWeights()), 'SETTINGS_MISMATCH', 'thermal-weights');
    await expectRefusal(() => scanRelic(table, { over: { Mdm: [1, 2] } }), 'SETTINGS_MISMATCH', 'Mdm');
  });

  test('a mass, or a parameter that enters by no polynomial, cannot be a coupling', async () => {
    await expectRefusal(
      () => fillChannelTable(singlet.point(), { couplings: ['Mdm'] }),
      'INVALID_ARGUMENT',
      'mass of ~S',
    );
    const mixed = loadModel(
      writeModel(path('mixed'), { vars: ['th|0.1'], func: ['g|sin(th)'], lgrng: ['~S|~S|Z|Z|g|m3.m4'] }, 'singlet'),
    );
    await expectRefusal(
      () => fillChannelTable(mixed.point(), { couplings: ['th'] }),
      'UNSUPPORTED',
      'line 19: g is no polynomial in th',
    );
  });
});

describe('thermal weights', () => {
  const table = fillThermalWeights({ lowestX: 0.01, resonances: [{ mass: 1000 / 450, width: 0.01 }] });
  const point = zprime.point({ set: { Mdm: 450 } });
  const muons = { mass: 450, states: 4, crossSection: (sqrtS) => crossSection(point, '~x,~X->m,M', sqrtS) / 2 };

  test('a constant σv gives itself, at any mass', () => {
    for (const mass of [3, 700]) {
      // The velocity in the rest frame of one particle.
      const darkMatter = {
        mass,
        crossSection: (E) => (0.7 * (E * E - 2 * mass * mass)) / (E * Math.sqrt((E - 2 * mass) * (E + 2 * mass))),
      };
      expectClose(
        thermalAverage(table, darkMatter),
        table.axes.x.map(() => 0.7),
        1e-5,
      );
      expectClose(
        [relicOfWeights(table, darkMatter).omegaH2],
        [relicOfCrossSection({ mass, annihilation: () => 0.7 }).omegaH2],
        1e-4,
      );
    }
  });

  test('a resonant channel freezes out and in as it does in the model', () => {
    const direct = relic(point, {
      crossSection: ({ outgoing }, picobarn) => (outgoing[0] === 'm' ? picobarn : 0),
      tolerance: 1e-5,
    });
    expectClose([relicOfWeights(table, muons).omegaH2], [direct.omegaH2], 1e-3);
    const options = { reheatingTemperature: 2e4, ...quiet };
    expectClose(
      [freezeInOfWeights(table, muons, options).omegaH2],
      [freezeIn(point, { ...options, statistics: 'maxwell-boltzmann', process: 'm,M->~x,~X' }).omegaH2],
      1e-3,
    );
  });

  test('a peak between its nodes gets a warning', () => {
    const warnings = [];
    thermalAverage(
      table,
      { mass: 1, crossSection: (E) => 1 / ((E - 2.1) ** 2 + 1e-10) },
      { onWarning: ({ code }) => warnings.push(code) },
    );
    expect(warnings).toContain('INTERPOLATION_ERROR');
  });
});

describe('solving and scanning', () => {
  test('the coupling for the observed abundance, from any start', async () => {
    const values = [1e-12, 0.02, -3].map(
      (laSH) => solveForAbundance(singlet.point({ set: { laSH } }), { name: 'laSH' }).value,
    );
    expectClose(
      values.map((laSH) => relic(singlet.point({ set: { laSH } })).omegaH2),
      [0.12, 0.12, 0.12],
      3e-4,
    );
    const frozenIn = solveForAbundance(
      singlet.point({ set: { Mdm: 1 } }),
      { name: 'laSH', omegaH2: 0.05 },
      { reheatingTemperature: 1e4, decayOf: 'h' },
    );
    expect([frozenIn.value < 1e-10, frozenIn.abundance.omegaH2]).toEqual([true, expect.closeTo(0.05, 5)]);
    await expectRefusal(
      () => solveForAbundance(singlet.point(), { name: 'laSH', range: [0.1, 1] }),
      'OUT_OF_RANGE',
      'from 0.1 to 1',
    );
  });

  test('threads give what one thread gives, and a failed point keeps its reason', async () => {
    const warnings = [];
    const scan = (threads) =>
      scanRelic(
        toy.point(),
        { over: { Msl: [90, 120, 140], yl: [0.1, 0.7] }, threads },
        { dof, hubble, onWarning: ({ code }) => warnings.push(code) },
      );
    const [one, two] = [await scan(1), await scan(2)];
    expect(two).toEqual(one);
    expect(one.points.map(({ failure }) => failure?.code)).toEqual([
      'NO_DARK_MATTER',
      'NO_DARK_MATTER',
      ...new Array(4),
    ]);
    expect(one.points[3].results.omegaH2).toBe(relic(toy.point({ set: { Msl: 120 } }), { dof, hubble }).omegaH2);
    expect(warnings).toEqual(['FAILED_POINT', 'FAILED_POINT']);
  });
});
