import { describe, expect, test } from 'vitest';
import {
  crossSection,
  decays,
  equilibriumChecks,
  freezeIn,
  hubbleRate,
  loadModel,
  relic,
  relicOfCrossSection,
  STANDARD_MODEL_DOF,
  thermalRates,
} from '../../../entries/relic.js';
import { besselK } from '../../../src/numerics/bessel.js';
import { integrate } from '../../../src/numerics/quadrature.js';
import { besselInMedium } from '../../../src/relic/freeze-in/statistics.js';
import { expectClose, expectRefusal, quiet, scratch } from '../../support/checks.js';
import { writeModel } from '../../support/relic.js';

const path = scratch();
const [singlet, zprime, toy] = ['singlet', 'zprime', 'MajoranaToy'].map((name) => loadModel(name));
const omega = (point, options = {}) => relic(point, options).omegaH2;
const rate = (rates, name) => rates.classes.find((each) => each.name === name).value;
const SLEPTON = { Msl: 103, Mn2: 2000, g12: 0, gx: 0, ys: 0, yp: 0 };

describe('one sector', () => {
  test('the thermal average is the integral of the cross section, and the shares add up', () => {
    const point = zprime.point({ set: { Mdm: 450 }, pin: { Q: 900 } });
    const [m, T] = [450, 30];
    const integrand = (E) =>
      2 * E * E * ((E * E) / 4 - m * m) * crossSection(point, '~x,~X->m,M', E) * besselK(1, E / T);
    const want =
      integrate(integrand, 2 * m + 1e-9, 2500, { relative: 1e-6, breaks: [1000] }) /
      (2 * m ** 4 * T * besselK(2, m / T) ** 2) /
      2;
    const [{ value, channels }] = thermalRates(point, T).classes;
    expectClose([value * channels.find(({ channel }) => channel.endsWith('m,M')).share], [want], 1e-4);
    expectClose([relic(point).channels.reduce((sum, { share }) => sum + share, 0)], [1], 1e-12);
  });

  test.each([
    [singlet, { Mdm: 55, laSH: 0.003 }],
    [singlet, { Mdm: 75 }],
    [singlet, { Mdm: 62.62, laSH: 1e-3 }],
    [toy, { Mphi: 2 }],
    [zprime, { MZp: 310, gBL: 1e-5, gDM: 1 }],
  ])('the default tolerance is within 0.3 % of a tight one, and the general solver agrees: %#', (model, set) => {
    const point = model.point({ set });
    const tight = omega(point, { tolerance: 1e-6 });
    expectClose([omega(point)], [tight], 3e-3);
    expectClose(
      [
        omega(point, {
          tolerance: 1e-6,
          start: { temperature: point.mass(model === toy ? '~chi' : model === zprime ? '~x' : '~S') / 5 },
        }),
      ],
      [tight],
      2e-4,
    );
  });

  test('the freeze-out approximation is good to a few per cent, and Y(T) ends at the result', () => {
    const exact = relic(singlet.point());
    const ratio = omega(singlet.point(), { approximate: true }) / exact.omegaH2;
    expect(Math.abs(ratio - 1)).toSatisfy((miss) => miss > 1e-4 && miss < 0.03);
    const {
      yields: [history],
      equilibrium: [equilibrium],
      temperature,
    } = exact.evolution;
    expectClose(
      [history[0], history.at(-1), temperature.at(-1)],
      [equilibrium[0], exact.sectors[0].yield, 1e-3],
      1e-10,
    );
    expect(history.every((value, k) => value >= equilibrium[k] && (k === 0 || value <= history[k - 1]))).toBe(true);
  });

  test('a function replaces the cross section', async () => {
    const scaled = omega(zprime.point({ pin: { wZp: 10 } }), { crossSection: (_, picobarn) => 4 * picobarn });
    expectClose([scaled], [omega(zprime.point({ pin: { wZp: 10 }, set: { gDM: 1.4 } }))], 1e-4);
    const onlyMuons = relic(zprime.point(), {
      crossSection: ({ outgoing }, picobarn) => (outgoing[0] === 'm' ? picobarn : 0),
    });
    expect(onlyMuons.channels).toEqual([{ channel: '~x,~X->m,M', share: 1 }]);
    await expectRefusal(() => omega(zprime.point(), { crossSection: () => -1 }), 'NOT_FINITE', '~x,~X->');
  });

  test('a resonance without a width gets its computed one, with a warning', () => {
    const warnings = [];
    const set = { Mdm: 450 };
    expectClose(
      [omega(zprime.point({ set, pin: { wZp: 0 } }), { onWarning: ({ message }) => warnings.push(message) })],
      [omega(zprime.point({ set }))],
      1e-12,
    );
    expect(warnings[0]).toContain('Zp has no width');
  });

  test('a large asymmetry is all that is left, and wrong requests are refused', async () => {
    const { sectors, asymmetry } = relic(zprime.point(), { asymmetry: -1e-9 });
    expectClose([sectors[0].yield, asymmetry], [1e-9, -1], 1e-12);
    await expectRefusal(() => omega(singlet.point(), { asymmetry: 1e-12 }), 'INVALID_ARGUMENT', 'own antiparticle');
    await expectRefusal(() => omega(singlet.point(), { offshell: false }), 'INVALID_ARGUMENT', '"offShell"');
    await expectRefusal(() => omega(singlet.point(), { hubble: () => -1 }), 'NOT_FINITE', 'expansion rate');
    await expectRefusal(() => relicOfCrossSection({ mass: 100, annihilation: (T) => T - 1 }), 'NOT_FINITE', 'at T =');
    const erratic = { mass: 100, annihilation: (T) => (T > 4.5 ? 1 : 1e300) };
    await expectRefusal(
      () => relicOfCrossSection(erratic, { start: { temperature: 10 } }),
      'NO_CONVERGENCE',
      'below T = 4.5',
    );
  });

  test('reheating far above the mass changes nothing, and below freeze-out it dilutes', () => {
    const after = (width) => omega(singlet.point(), { inflaton: { hubble: 1e-4, width } });
    expectClose([after(1e-12)], [omega(singlet.point())], 2e-3);
    expect(after(1e-18)).toBeLessThan(0.01 * after(1e-12));
  });
});

describe('extreme scales', () => {
  test('a start at 1e14 GeV changes neither freeze-out nor a freeze-in that is made at the mass', () => {
    expectClose([omega(singlet.point(), { start: { temperature: 1e14 } })], [omega(singlet.point())], 1e-3);
    const feeble = zprime.point({ set: { MZp: 10, gBL: 1e-3, gDM: 1e-6 } });
    const [high, low] = [1e16, 1e7].map(
      (reheatingTemperature) =>
        freezeIn(feeble, { reheatingTemperature, statistics: 'maxwell-boltzmann', process: 'Zp,Zp->~x,~X' }).omegaH2,
    );
    expectClose([high], [low], 1e-3);
  });

  test('an amplitude that rounding has eaten is refused', async () => {
    const light = (MZp) => omega(zprime.point({ set: { MZp, gBL: 1e-6 } }));
    expectClose([light(1e-3)], [light(1)], 1e-3);
    await expectRefusal(() => light(1e-8), 'NOT_FINITE', '~x,~X->Zp,Zp is lost in rounding');
  });
});

describe('several sectors', () => {
  test.each([[{}], [{ Msl: 104, Mn2: 107, gx: 0.1, yp: 0.05, ys: 0.1 }]])(
    'in fast equilibrium they equal one: %j',
    (set) => {
      const point = toy.point({ set });
      const split = [{ 2: ['~sl', '~n2'] }, { 2: ['~n2'], 3: ['~sl'] }].map((sectors) => relic(point, { sectors }));
      expectClose(
        split.map(({ omegaH2 }) => omegaH2),
        [omega(point), omega(point)],
        2e-3,
      );
      expect(split[1].sectors[0].fraction).toBeCloseTo(1, 9);
      expect(Math.abs(split[0].channels[0].share - relic(point).channels[0].share)).toBeLessThan(0.03);
    },
  );

  test('detailed balance: a class and its inverse, each from its own amplitudes', () => {
    // Of the two directions, the one from the sector with the heavier lightest particle is computed.
    const rows = {
      vars: ['Ma|90', 'MB|105', 'MC|60'],
      prtcls: ['a|~a|~A|91|1|Ma|0|1|', 'b|~b|~b|92|0|MB|0|1|', 'c|~c|~c|93|0|MC|0|1|'],
      lgrng: ['~A|~a|h||0.3|1+i*G5', '~b|~b|h||40|1'],
    };
    const point = loadModel(writeModel(path('balance'), rows, 'singlet')).point();
    const T = 8;
    const flows = [
      { 1: ['~a'], 2: ['~b'], 3: ['~c'] },
      { 1: ['~a'], 2: ['~b', '~c'] },
    ].map((sectors) => {
      const rates = thermalRates(point, T, { sectors, feeble: ['~S'] });
      const [first, second] = rates.equilibrium;
      return [rate(rates, '1122') * first ** 2, rate(rates, '2211') * second ** 2];
    });
    expectClose(flows.flat(), new Array(4).fill(flows[0][0]), 1e-4);
  });

  test('the check of equilibrium finds the weak link, whose rate is its width', () => {
    const point = toy.point({ set: { ...SLEPTON, yl: 2e-7 } });
    const [{ particles, rateOverHubble }] = equilibriumChecks(point, 0.05, { feeble: ['~n2'] });
    expect(particles).toEqual(['~sl']);
    expectClose([rateOverHubble], [decays(point, '~sl').width / hubbleRate(STANDARD_MODEL_DOF, 0.05)], 2e-3);
  });

  test('a slow decay is followed to its end, and a charged remnant is refused', async () => {
    const point = toy.point({ set: { ...SLEPTON, yl: 1e-12 } });
    const options = { sectors: { 2: ['~sl', '~n2'] }, start: { temperature: 20, yields: [0, 1e-4] }, ...quiet };
    expect(relic(point, options).sectors[0].fraction).toBeCloseTo(1, 9);
    await expectRefusal(() => relic(point, { ...options, endTemperature: 1e-3 }), 'NO_DARK_MATTER', '~sl');
    await expectRefusal(() => relic(point, { sectors: options.sectors }), 'NO_EQUILIBRIUM', '~chi');
  });

  test('dark matter that decays is gone', () => {
    const point = loadModel(writeModel(path('unstable'), { lgrng: ['~S|E|e||1e-12|1'] }, 'singlet')).point();
    expect(omega(point)).toBeLessThan(1e-12);
  });
});

describe('freeze-in', () => {
  const classical = { statistics: 'maxwell-boltzmann', reheatingTemperature: 2e3 };

  test('K₁ in a medium is the series of a parent, and the square of the occupation for two massless products', () => {
    const series = (eta) =>
      Array.from({ length: 200 }, (_, n) => (eta ** n * besselK(1, 0.4 * (n + 1))) / (n + 1)).reduce((a, b) => a + b);
    expectClose(
      [1, -1].map((eta) => besselInMedium([0.4, eta], [0, 0], [0, 0])),
      [1, -1].map(series),
      1e-5,
    );
    const occupation = (E) => 1 / (Math.exp(E) + 1);
    const direct = integrate((a) => occupation(a) * Math.log1p(Math.exp(-1 / a)), 0, 60, { relative: 1e-8 });
    expectClose([besselInMedium([2, 0], [0, -1], [0, -1])], [direct / 2], 1e-5);
  });

  test('the pole of all collisions is the decay', () => {
    const point = zprime.point({ set: { Mdm: 1, gBL: 1e-3, gDM: 1e-11 } });
    for (const statistics of ['quantum', 'maxwell-boltzmann']) {
      const options = { statistics, reheatingTemperature: 2e4 };
      expectClose([freezeIn(point, options).omegaH2], [freezeIn(point, { ...options, decayOf: 'Zp' }).omegaH2], 1e-3);
    }
  });

  test('it equals the Boltzmann equation from a yield of 0', () => {
    const point = zprime.point({ set: { gBL: 0.01, gDM: 1e-10 }, pin: { Q: 1000 } });
    expectClose(
      [omega(point, { start: { temperature: 2e3, yields: [0] } })],
      [freezeIn(point, classical).omegaH2],
      2e-3,
    );
  });

  test('a partner that the bath cannot make in one step is counted by its decay', () => {
    const point = toy.point({ set: { ...SLEPTON, Msl: 200, Mchi: 1, yl: 1e-10 } });
    const { channels, omegaH2 } = freezeIn(point, classical);
    expect(channels[0].channel).toBe('~sl->l,~chi');
    expectClose([omegaH2], [freezeIn(point, { ...classical, decayOf: '~sl' }).omegaH2], 1e-3);
  });

  test('a thermal mass cuts a massless exchange, which otherwise diverges', async () => {
    const rows = {
      vars: ['Ma|1', 'MB|100'],
      prtcls: ['a|~a|~a|91|0|Ma|0|1|', 'b|~b|~b|92|0|MB|0|1|', 'z|z|z|93|0|0|0|1|'],
      lgrng: ['~a|~b|z||1e-9|1', 'E|e|z||0.1|1'],
    };
    const point = loadModel(writeModel(path('screened'), rows, 'singlet')).point({ set: { Me: 0 } });
    const screened = (ratio) =>
      freezeIn(point, { ...classical, process: '~b,e->~a,e', thermalMasses: { z: ratio }, ...quiet }).omegaH2;
    expect(screened(0.3)).toBeLessThan(0.98 * screened(0.1));
    await expectRefusal(() => screened(0), 'OUT_OF_RANGE', 'thermal mass');
  });

  test('a yield near equilibrium gets a warning, and no yield an error', async () => {
    const warnings = [];
    freezeIn(singlet.point({ set: { Mdm: 1, laSH: 1e-6 } }), {
      ...classical,
      decayOf: 'h',
      onWarning: ({ message }) => warnings.push(message),
    });
    expect(warnings).toEqual([expect.stringContaining('near equilibrium')]);
    await expectRefusal(
      () => freezeIn(singlet.point(), { ...classical, decayOf: 'h' }),
      'NO_DARK_MATTER',
      'a decay of h',
    );
    await expectRefusal(
      () => freezeIn(singlet.point(), { reheatingTemperature: 0.01 }),
      'NO_DARK_MATTER',
      'Raise the reheating',
    );
  });
});
