import { describe, expect, test } from 'vitest';
import {
  crossSection,
  fillChannelTable,
  fillThermalWeights,
  freezeIn,
  freezeInOfWeights,
  loadModel,
  relic,
  relicOfCrossSection,
  relicOfTable,
  relicOfWeights,
  scanRelic,
  thermalAverage,
} from '../../entries/relic.js';
import { readTable, writeTable } from '../../index.js';
import { expectClose, expectRefusal, scratch } from '../support/checks.js';
import { writeModel } from '../support/relic.js';

const path = scratch();
const [singlet, zprime] = ['singlet', 'zprime'].map((name) => loadModel(name));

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
  const muonsAt = (at) => ({
    mass: 450,
    states: 4,
    crossSection: (sqrtS) => crossSection(at, '~x,~X->m,M', sqrtS) / 2,
  });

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
    expectClose([relicOfWeights(table, muonsAt(point)).omegaH2], [direct.omegaH2], 1e-3);
    const options = { reheatingTemperature: 2e4 };
    const feeble = point.with({ set: { gBL: 0.2, gDM: 1e-11 } });
    expectClose(
      [freezeInOfWeights(table, muonsAt(feeble), options).omegaH2],
      [freezeIn(feeble, { ...options, statistics: 'maxwell-boltzmann', process: 'm,M->~x,~X' }).omegaH2],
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
