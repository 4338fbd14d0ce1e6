import { expect, test } from 'vitest';
import { dijets, disProcess, fillObservables, higgs, inclusiveJets, topPair } from '../../../entries/fill.js';
import { compareWithDirectSum, convolve, type Grid, type Process, toyPdf } from '../../../index.js';
import { compileExpression } from '../../../src/numerics/expression/compile.js';
import { processPdf } from '../../support/formula-pdfs.js';
import { reference } from '../../support/reference.js';

type Entry = ReturnType<typeof reference>;

/** Of each bin. The default keeps this file within its time. */
const precision = Number(process.env.GRIDFOLD_TEST_PRECISION ?? 2e-3);

function fill(process: Process): Grid {
  const grid = fillObservables(process, { precision, warmUp: 40_000 }).it;
  const [{ relativeDifference, statisticalError, directSum }] = compareWithDirectSum(grid, toyPdf).bins;
  expect(Math.abs(relativeDifference)).toBeLessThan(1e-4);
  expect(statisticalError).toBeLessThanOrEqual(precision * directSum);
  return grid;
}

/** A part of a grid against a figure, within the file's rule for the error of that part. */
function check(
  file: Entry,
  grid: Grid,
  want: number,
  part: { orders?: number[]; names?: string[]; xiR?: number; xiF?: number },
) {
  const [sigmas, floor] = /max\((\S+) sigma_MC, ([^)]+)\)/.exec(file.tolerance.monte_carlo_grid).slice(1).map(Number);
  const { orders = [...grid.orders.keys()], names, xiR = 1, xiF = 1 } = part;
  const channels = [...grid.channels.keys()].filter((k) => names?.includes(grid.channels[k].name) ?? true);
  const factor = ({ logXiR, logXiF }) => Math.abs((2 * Math.log(xiR)) ** logXiR * (2 * Math.log(xiF)) ** logXiF);
  // The terms share their events, so the sum of their errors bounds that of the part.
  const bound = grid.directSum.terms
    .filter(({ order, channel }) => orders.includes(order) && channels.includes(channel))
    .reduce((sum, { order, errors }) => sum + factor(grid.orders[order]) * errors[0], 0);
  const isWhole =
    channels.length === grid.channels.length && orders.length === grid.orders.length && xiR === 1 && xiF === 1;
  const [got] = convolve(grid, processPdf(file), { orders, channels, xiR, xiF });
  const sigma = isWhole ? grid.directSum.errors[0] : bound;
  expect(Math.abs(got - want), JSON.stringify({ ...part, got, want })).toBeLessThan(
    Math.max(sigmas * sigma, floor * Math.abs(want)),
  );
}

function checkChannels(file: Entry, grid: Grid, entry: Entry) {
  check(file, grid, entry.total, {});
  for (const { name } of grid.channels) check(file, grid, entry[name], { names: [name] });
}

const collider = (file: Entry) => ({ energy: file.sqrt_s_GeV, beams: file.beams });

const jets = reference('processes/jets-lo');
test.each<Entry>(jets.inclusive_jets)('inclusive jets at pT = $pT, |y| = $abs_y', (entry) => {
  const observables = { it: { bins: { pT: entry.pT, 'abs(y)': entry.abs_y } } };
  checkChannels(jets, fill(inclusiveJets({ ...collider(jets), pTMin: entry.pT[0], observables })), entry);
});

test.each<Entry>(jets.dijet_mass)('dijets at mjj = $mjj', (entry) => {
  const { max_abs_ystar: star, max_abs_yboost: boost } = jets.dijet_cuts;
  const settings = {
    pTMin: entry.mjj[0] / (2 * Math.cosh(star)),
    cuts: [`abs(yStar) < ${star}`, `abs(yBoost) < ${boost}`],
    observables: { it: { bins: { mjj: entry.mjj } } },
  };
  checkChannels(jets, fill(dijets({ ...collider(jets), ...settings })), entry);
});

const top = reference('processes/top-pair-lo');
test.each<Entry>([top.total, ...top.mtt, ...top.pT])('top pairs at mtt = $mtt, pT = $pT', (entry) => {
  const bins = entry.mtt ? { mtt: entry.mtt } : entry.pT && { pT: entry.pT };
  checkChannels(top, fill(topPair({ ...collider(top), mass: top.m_top, observables: { it: { bins } } })), entry);
});

const gg = reference('processes/higgs-gg');
const HIGGS_PARTS = {
  dNLO_gg: ['gg'],
  dNLO_gq: ['gq'],
  dNLO_qg: ['qg'],
  dNLO_qg_plus_gq: ['qg', 'gq'],
  dNLO_qqbar: ['qqbar'],
};
test.each<Entry>([...gg.inclusive, ...gg.rapidity_bins])(
  'Higgs at Y = $Y, scales $muR_over_mH, $muF_over_mH',
  (entry) => {
    const [xiR, xiF] = [entry.muR_over_mH, entry.muF_over_mH];
    const settings = {
      ...collider(gg),
      mass: gg.mH,
      fermi: gg.GF,
      observables: { it: { bins: entry.Y && { y: entry.Y } } },
    };
    // A scale is reached by the card's formula, and by the logarithms of the central grid.
    const ways: [Grid, object][] = [
      [fill(higgs({ ...settings, scale: { renormalisation: `${xiR} * M`, factorisation: `${xiF} * M` } })), {}],
    ];
    if (xiR !== 1 || xiF !== 1) ways.push([fill(higgs(settings)), { xiR, xiF }]);
    for (const [grid, xi] of ways) {
      check(gg, grid, entry.LO, { orders: [0], ...xi });
      check(gg, grid, entry.NLO, xi);
      for (const [key, names] of Object.entries(HIGGS_PARTS))
        if (key in entry) check(gg, grid, entry[key], { orders: [1, 2, 3], names, ...xi });
    }
  },
);

const dis = reference('processes/dis-nlo');
const CURRENTS = {
  photon: ['photon', 'electron'],
  NC_em: ['neutral', 'electron'],
  NC_ep: ['neutral', 'positron'],
  CC_em: ['charged', 'electron'],
  CC_ep: ['charged', 'positron'],
} as const;
test.each<Entry>(dis.bins)('DIS at Q2 = $Q2', (entry) => {
  const { alpha, MZ, MW, sin2w, GF } = dis.electroweak;
  const electroweak = { alpha: compileExpression(String(alpha))(), mZ: MZ, mW: MW, sin2w };
  const settings = { energy: dis.sqrt_s_GeV, q2Min: entry.Q2[0], electroweak, fermi: GF };
  for (const [key, [exchange, lepton]] of Object.entries(CURRENTS)) {
    if (!(key in entry)) continue;
    const grid = fill(
      disProcess({ ...settings, exchange, lepton, observables: { it: { bins: { Q2: entry.Q2, y: entry.y } } } }),
    );
    check(dis, grid, entry[key].LO, { orders: [0] });
    check(dis, grid, entry[key].NLO, {});
    check(dis, grid, entry[key].NLO - entry[key].LO, { orders: [1, 2] });
  }
});
