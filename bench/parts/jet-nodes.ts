// The study of Carli, Salam and Siegert (2005), section 4, on jets at LO: the error of a grid against its nodes and order.
import { type AxesOptions, convolve, fillProcess, loadPdfSet, type Pdf, summariseGrid } from 'gridfold';
import { inclusiveJets } from 'gridfold/fill';
import type { DirectSum } from '../../src/grid/grid.js';
import { CT10 } from '../data.js';
import { printTable } from '../report.js';

export const needsData = true;

type Kind = { readonly order?: number; readonly interpolation?: 'spline' | 'chebyshev' };

const KINDS: Readonly<Record<string, Kind>> = {
  'order 1': { order: 1 },
  'order 3': { order: 3 },
  'order 5': { order: 5 },
  spline: { interpolation: 'spline' },
  Chebyshev: { interpolation: 'chebyshev' },
};

const jets = inclusiveJets({
  energy: 14_000,
  pTMin: 100,
  observables: { pt: { cuts: 'abs(y) < 0.5', bins: { pT: Array.from({ length: 101 }, (_, k) => 100 + 49 * k) } } },
});
const quiet = { onWarning: (): void => {} };

/** The grid and the direct sum share their events, so no statistical error enters. */
function study(reference: Pdf, axes: AxesOptions): { error: string; cost: string[] } {
  const start = performance.now();
  const grid = fillProcess(jets, { events: 40_000, warmUp: 60_000, shards: 1, reference, axes, ...quiet });
  const seconds = (performance.now() - start) / 1e3;
  const { values, lost } = grid.directSum as DirectSum;
  if (values.includes(0)) throw new Error('A bin is empty.');
  // The few fills that a short warm-up leaves outside the axes are no error of the interpolation.
  const errors = convolve(grid, reference, quiet)
    .map((value, bin) => Math.abs(value / (values[bin] - lost[bin]) - 1))
    .sort();
  return {
    error: [errors[50], errors[99]].map((error) => error.toExponential(0)).join(' / '),
    cost: [((8 * summariseGrid(grid).weights) / 1e6).toFixed(0), seconds.toFixed(1)],
  };
}

export async function run(): Promise<void> {
  const pdf = (await loadPdfSet(CT10)).member(0);
  const [names, kinds] = [Object.keys(KINDS), Object.values(KINDS)];
  const inX = [10, 20, 30, 50].map((nodes) => ({
    nodes,
    cells: kinds.map((kind) => study(pdf, { x: { nodes, ...kind }, scale: { nodes: 6, order: 3 } })),
  }));
  printTable(
    '|grid/direct - 1| with CT10nlo, median / worst of 100 bins; 6 cubic nodes in the scale',
    ['x nodes', ...names],
    inX.map(({ nodes, cells }) => [String(nodes), ...cells.map(({ error }) => error)]),
  );
  printTable(
    'The cost at 30 nodes',
    ['', ...names],
    ['MB of weights', 'seconds'].map((title, k) => [title, ...inX[2].cells.map(({ cost }) => cost[k])]),
  );
  printTable(
    'The same against the nodes in the scale; 50 nodes of order 5 in x',
    ['scale nodes', ...names],
    [2, 4, 6, 10].map((nodes) => [
      String(nodes),
      ...kinds.map((kind) =>
        nodes > (kind.order ?? 3) ? study(pdf, { x: { nodes: 50, order: 5 }, scale: { nodes, ...kind } }).error : '',
      ),
    ]),
  );
}
