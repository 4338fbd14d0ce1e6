import { expect, test } from 'vitest';
import { structureFunctions } from '../../../entries/evolution.js';
import {
  dijets,
  drellYanPt,
  fillObservables,
  higgs,
  inclusiveJets,
  topPair,
  withObservables,
} from '../../../entries/fill.js';
import { currentOf, DIS_ORDERS, structureTerms } from '../../../fill/processes/dis.js';
import { electroweakSettings, GEV2_TO_PB, neutralStrength } from '../../../fill/processes/electroweak.js';
import { topLoopFactor } from '../../../fill/processes/singlets.js';
import { convolve, drellYan, fillProcess, toyPdf } from '../../../index.js';
import { gaussLegendre } from '../../../src/numerics/gauss-legendre.js';
import { expectClose, expectRefusal, quiet } from '../../support/checks.js';
import { processPdf } from '../../support/formula-pdfs.js';
import { reference } from '../../support/reference.js';

const dis = reference('processes/dis-nlo');
const CURRENTS = {
  photon: { exchange: 'photon', lepton: 'electron' },
  NC: { exchange: 'neutral', lepton: 'electron' },
  CC_em: { exchange: 'charged', lepton: 'electron' },
  CC_ep: { exchange: 'charged', lepton: 'positron' },
} as const;

/** F2, FL and xF3 at one point as three bins, from the terms of the Monte Carlo. */
function structureGrid(key: string, x: number, q2: number, scale: string) {
  const current = currentOf(
    CURRENTS[key],
    electroweakSettings({ mZ: dis.electroweak.MZ, sin2w: dis.electroweak.sin2w }),
  );
  const add = structureTerms(current);
  const calculation = {
    name: 'structure',
    variables: { which: '', Q: 'GeV' },
    dimensions: 1,
    scale,
    grid: { orders: DIS_ORDERS, channels: current.channels, convolutions: [2212] },
    generate([u], terms) {
      for (const which of [0, 1, 2]) {
        terms.at([which, Math.sqrt(q2)]);
        add(
          terms,
          [0, 1, 2].map((k) => Number(k === which)),
          x,
          q2,
          u,
        );
      }
    },
  };
  const axes = { x: { nodes: 100, order: 7 } };
  return fillProcess(withObservables(calculation, { observables: { f: { bins: { which: [0, 1, 2, 3] } } } }), {
    method: 'gauss',
    events: 150,
    axes,
    ...quiet,
  });
}

test('the terms of DIS give the reference structure functions, by their scale and by their logarithms', () => {
  const pdf = processPdf(dis);
  for (const point of dis.points) {
    const [xiR, xiF] = [point.muR_over_Q, point.muF_over_Q];
    for (const key of Object.keys(CURRENTS)) {
      const { LO, NLO } = point[key];
      const sizes = NLO.map((value: number) => Math.abs(value) || 1);
      const grid = structureGrid(key, point.x, point.Q2, 'Q');
      const tolerance = dis.tolerance.deterministic_implementation;
      expectClose(convolve(grid, pdf, { orders: [0], xiR, xiF }), LO, tolerance, sizes);
      expectClose(convolve(grid, pdf, { xiR, xiF }), NLO, tolerance, sizes);
      if (xiF === 1) continue;
      expectClose(
        convolve(structureGrid(key, point.x, point.Q2, `${xiF} * Q`), pdf, { xiR: xiR / xiF }),
        NLO,
        tolerance,
        sizes,
      );
    }
  }
});

test('the gluon and the quarks of DIS each agree with the direct structure functions', () => {
  const grid = structureGrid('photon', 0.02, 50, 'Q');
  for (const isGluon of [true, false]) {
    const pdf = { ...toyPdf, xfxQ2: (pid, x, q2) => ((pid === 21) === isGluon ? toyPdf.xfxQ2(pid, x, q2) : 0) };
    const direct = (['F2', 'FL'] as const).map(
      (observable) => structureFunctions(pdf, { observable, order: 'NLO', nf: 5 }, [{ x: 0.02, q2: 50 }])[0],
    );
    expectClose(convolve(grid, pdf).slice(0, 2), direct, 1e-5);
  }
});

test('the top loop rescales the Higgs cross section', () => {
  const { mH, GF, sqrt_s_GeV, beams, inclusive, exact_top_loop_factor: loop } = reference('processes/higgs-gg');
  expectClose([topLoopFactor(mH, loop.m_top)], [loop.value], 1e-8);
  const [{ LO, muR_over_mH }] = inclusive;
  const settings = { energy: sqrt_s_GeV, beams, mass: mH, fermi: GF, topMass: loop.m_top, scale: `${muR_over_mH} * M` };
  const grid = fillProcess(higgs({ ...settings, order: 'LO', observables: { total: {} } }), {
    method: 'gauss',
    events: 80,
  });
  expectClose(grid.directSum.values, [LO * loop.value], 1e-6);
});

const near = (got: number, want: number, error: number) => expect(Math.abs(got - want)).toBeLessThan(4 * error);

/** dσ/dM for pT in a range from the 2 → 2 matrix elements of q q̄ → V g and q g → V q, by quadrature. */
function recoilByQuadrature(energy: number, mass: number, [low, high]: number[]) {
  const { nodes, weights } = gaussLegendre(24);
  const [m2, electroweak] = [mass * mass, electroweakSettings()];
  const sums = [0, 0, 0];
  const rule = (from: number, to: number, body: (at: number, weight: number) => void) => {
    for (const [k, u] of nodes.entries()) body(from + u * (to - from), weights[k] * (to - from));
  };
  rule(low, high, (pT, w1) => {
    const mT = Math.hypot(mass, pT);
    const most = Math.acosh((energy ** 2 + m2) / (2 * energy * mT));
    rule(-most, most, (y, w2) =>
      rule(-Math.log((energy - mT * Math.exp(-y)) / pT), Math.log((energy - mT * Math.exp(y)) / pT), (jet, w3) => {
        const [x1, x2] = [1, -1].map((sign) => (mT * Math.exp(sign * y) + pT * Math.exp(sign * jet)) / energy);
        const [s, t, u] = [
          x1 * x2 * energy ** 2,
          -x1 * energy * pT * Math.exp(-jet),
          -x2 * energy * pT * Math.exp(jet),
        ];
        const f = (pid: number, x: number) => toyPdf.xfxQ2(pid, x, m2);
        for (const q of [1, 2, 3]) {
          const born = (2 * mass * electroweak.alpha ** 2 * neutralStrength(electroweak, q === 2, m2)) / (3 * m2);
          const factor = (GEV2_TO_PB * born * toyPdf.alphasQ2(mT * mT) * 2 * pT * w1 * w2 * w3) / (s * s);
          sums[0] +=
            (factor * (8 / 9) * (f(q, x1) * f(-q, x2) + f(-q, x1) * f(q, x2)) * (t * t + u * u + 2 * s * m2)) / (t * u);
          sums[1] += (factor * (f(q, x1) + f(-q, x1)) * f(21, x2) * (s * s + u * u + 2 * t * m2)) / (-3 * s * u);
          sums[2] += (factor * f(21, x1) * (f(q, x2) + f(-q, x2)) * (s * s + t * t + 2 * u * m2)) / (-3 * s * t);
        }
      }),
    );
  });
  return sums;
}

test('the Drell-Yan pT spectrum is that of the 2 → 2 processes in each channel', () => {
  const settings = { boson: 'gamma-z', energy: 2000, mass: [89.99, 90.01] } as const;
  const grid = fillProcess(drellYanPt({ ...settings, observables: { pt: { bins: { pT: [30, 60] } } } }), {
    events: 150_000,
    warmUp: 50_000,
  });
  for (const [k, want] of recoilByQuadrature(2000, 90, [30, 60]).entries()) {
    const error = grid.directSum.terms.reduce((sum, term) => sum + (term.channel % 3 === k ? term.errors[0] : 0), 0);
    expect(error).toBeLessThan(0.01 * 0.02 * want);
    near(convolve(grid, toyPdf, { channels: [k, k + 3] })[0], 0.02 * want, error);
  }
});

test('the Drell-Yan pT spectrum adds up to the NLO cross section', () => {
  const settings = { boson: 'w-plus', energy: 1960, beams: [2212, -2212] } as const;
  const options = { events: 20_000, warmUp: 5000 };
  const observables = { all: { bins: { pT: [0, 2000] } } };
  const spectrum = fillProcess(
    drellYanPt({ ...settings, mass: [60, 100], scale: 'M', observables }),
    options,
  ).directSum;
  const whole = fillProcess(drellYan({ ...settings, bins: { mass: [60, 100] } }), { ...options, seed: 2 }).directSum;
  near(spectrum.values[0], whole.values[0], Math.hypot(spectrum.errors[0], whole.errors[0]));
});

const small = { events: 3000, warmUp: 3000, ...quiet };
const JETS = { energy: 2000, pTMin: 100 };

test('the observables of a run share their events, and a jet counts twice an event', () => {
  const edges = [100, 200, 1000];
  const { total, jet, event, double } = fillObservables(
    inclusiveJets({
      ...JETS,
      observables: {
        total: {},
        jet: { bins: { pT: edges } },
        event: { bins: { pT: edges }, per: 'event' },
        double: { bins: { pT: edges, 'abs(y)': [0, 1, 5] }, differential: true },
      },
    }),
    small,
  );
  const [low, high] = jet.directSum.values;
  expectClose(total.directSum.values, [low + high], 1e-12);
  expectClose(event.directSum.values, [low / 2, high / 2], 1e-12);
  const [a, b, c, d] = double.directSum.values;
  expectClose([100 * (a + 4 * b), 800 * (c + 4 * d)], [low, high], 1e-12);
  expect(double.labels.value).toEqual({ name: 'd2sigma/dpT/dabs(y)', unit: 'pb/GeV' });
  expect(double.bins[1].limits).toEqual([
    [100, 200],
    [1, 5],
  ]);
});

test('an antiproton beam turns quark scattering into annihilation', () => {
  const fill = (beams) =>
    fillProcess(topPair({ energy: 1960, beams, observables: { total: {} } }), { method: 'gauss', events: 4000 });
  const [pp, ppbar] = [fill(['proton', 'proton']), fill(['proton', 'antiproton'])];
  const conjugate = { ...toyPdf, xfxQ2: (pid, x, q2) => toyPdf.xfxQ2(pid === 21 ? pid : -pid, x, q2) };
  expectClose(convolve(ppbar, toyPdf), convolve(pp, [toyPdf, conjugate]), 1e-12);
  expect(convolve(ppbar, toyPdf)[0]).toBeGreaterThan(2 * convolve(pp, toyPdf)[0]);
});

test('a bin that no event reaches is reported', () => {
  const warnings = [];
  const process = dijets({ ...JETS, observables: { m: { bins: { mjj: [50, 150, 900] } } } });
  fillProcess(process, { ...small, onWarning: ({ message }) => warnings.push(message) });
  expect(warnings).toEqual([expect.stringContaining('No event reached bin 0 of m')]);
});

test.each([
  [{ observables: { m: { bins: { mJJ: [0, 1] } } } }, 'INVALID_ARGUMENT', 'the nearest is "mjj"'],
  [{ observables: { m: { bins: { mjj: [2, 1] } } } }, 'INVALID_ARGUMENT', 'observables.m.bins.mjj'],
  [{ observables: { '../m': {} } }, 'INVALID_ARGUMENT', 'part of a file name'],
  [{ observables: {} }, 'INVALID_ARGUMENT', 'observables is empty'],
  [{ cuts: 'pT' }, 'INVALID_ARGUMENT', 'a comparison is needed'],
  [{ pTMin: 1000 }, 'INVALID_ARGUMENT', 'half the energy'],
  [{ beams: [11, 2212] }, 'INVALID_ARGUMENT', 'not the PDG id of a hadron'],
  [{ scale: 'pT - 150' }, 'NOT_FINITE', 'a scale must be positive'],
  [{ observables: { m: { bins: { 'sqrt(y)': [0, 1] } } } }, 'NOT_FINITE', '"sqrt(y)" is NaN at y = -'],
  [{ observables: { a: {}, b: {} } }, 'INVALID_ARGUMENT', 'fillObservables'],
] as const)('wrong settings %j are refused', async (settings, code, text) => {
  await expectRefusal(() => fillProcess(dijets({ ...JETS, observables: { m: {} }, ...settings }), small), code, text);
});
