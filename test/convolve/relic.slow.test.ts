import { describe, expect, test } from 'vitest';
import {
  fillChannelTable,
  hubbleFormula,
  loadModel,
  relic,
  relicOfTable,
  scanRelic,
  solveForAbundance,
  tabulatedDegreesOfFreedom,
} from '../../entries/relic.js';
import { expectClose, expectRefusal, quiet } from '../support/checks.js';
import { hasData } from '../support/data.js';
import { publicModel } from '../support/relic.js';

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
