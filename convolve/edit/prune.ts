import { invalidArgument } from '../../src/errors.js';
import { forEachWeight, trimmed } from '../../src/grid/blocks.js';
import { checkedGrid, createGrid } from '../../src/grid/create-grid.js';
import { edited } from '../../src/grid/edit/edited.js';
import type { Block, Grid } from '../../src/grid/grid.js';
import { scaleOf } from '../../src/grid/scale-forms.js';
import { summariseGrid } from '../../src/grid/summary.js';
import { assignBeams, beamNames, type PdfInput } from '../../src/pdf/beams.js';
import { finiteCoupling } from '../../src/pdf/pdf.js';
import { probesFor } from '../../src/pdf/probe.js';
import type { WarningHandler } from '../../src/warnings.js';
import { brief, counted, quote, refuseUnknownKeys } from '../../src/wording.js';
import { convolveAll } from '../convolve.js';
import { usualPoints } from '../usual-points.js';
import { densityOf } from './densities.js';

export interface PruneOptions {
  /** The PDFs for which the error must hold. Default: the probe. */
  readonly pdfs?: readonly PdfInput[];
  readonly onWarning?: WarningHandler;
}

export interface Pruned {
  readonly grid: Grid;
  /** The largest relative change that was measured, over bins, PDFs and scale points. */
  readonly error: number;
}

/** The size of ln ξ² at ξ = 2 or ½. */
const LOGARITHM = Math.log(4);
const ATTEMPTS = 12;
/** Weights are ranked with at most this many of the PDFs, and the result is checked with all. */
const MOST_GUIDES = 4;

/** Raises each entry of `shares` to the most that its weight can add to its bin, over the size of that bin. */
function raiseShares(grid: Grid, input: PdfInput, totals: Float64Array, shares: readonly Float64Array[]): void {
  const { sources, sourceOf, conjugate } = assignBeams(grid.convolutions, input);
  const densities = sourceOf.map((source, k) => densityOf(grid, k, sources[source], conjugate[k]));
  const { renormalisation, factorisation, fragmentation, absoluteLogarithms, axes } = grid.scales;
  for (const [index, block] of grid.blocks.entries()) {
    const { alphas, logXiR, logXiF, logXiA } = grid.orders[block.order];
    const { entries } = grid.channels[block.channel];
    const total = Math.abs(totals[block.bin] * grid.bins[block.bin].normalisation);
    const scaleFactor = (at: Float64Array): number => {
      const scales = [renormalisation, factorisation, fragmentation].map((form) => (form ? scaleOf(form, at) : 1));
      const [r, f, a] = scales.map((scale) => LOGARITHM + (absoluteLogarithms ? Math.abs(Math.log(scale)) : 0));
      return (
        (alphas > 0 ? Math.abs(finiteCoupling(sources[0], scales[0])) ** alphas : 1) *
        r ** logXiR *
        f ** logXiF *
        a ** logXiA
      );
    };
    const scaleNodes = new Float64Array(axes);
    let factor = 0;
    forEachWeight(block, (weight, at, k) => {
      if (scaleNodes.some((node, axis) => node !== at[axis])) {
        scaleNodes.set(at.subarray(0, axes));
        factor = scaleFactor(at);
      }
      let luminosity = 0;
      for (const entry of entries)
        luminosity += densities.reduce((product, density, c) => product * density(entry.pids[c], at), entry.factor);
      const size = Math.abs(weight * factor * luminosity);
      shares[index][k] = Math.max(shares[index][k], total > 0 ? size / total : Infinity);
    });
  }
}

/** Each bin loses its smallest weights, as long as their shares add up to no more than the budget. */
function withoutSmallest({ blocks, bins }: Grid, shares: readonly Float64Array[], budget: number): Block[] {
  const byBin = bins.map((): Float64Array[] => []);
  for (const [index, { bin }] of blocks.entries()) byBin[bin].push(shares[index]);
  const limits = byBin.map((parts) => {
    const all = new Float64Array(parts.reduce((count, part) => count + part.length, 0));
    parts.reduce((at, part) => {
      all.set(part, at);
      return at + part.length;
    }, 0);
    let spent = 0;
    for (const share of all.sort()) {
      spent += share;
      if (spent > budget) return share;
    }
    return Infinity;
  });
  return blocks.map((block, index) =>
    trimmed({
      ...block,
      weights: block.weights.map((weight, k) => (shares[index][k] < limits[block.bin] ? 0 : weight)),
    }),
  );
}

/**
 * Drops the smallest weights, so that no bin changes by more than `tolerance`, relatively. That is checked by
 * convolving with each PDF at the usual scale points, and the measured error goes into the history.
 */
export function pruneGrid(given: Grid, tolerance: number, options: PruneOptions = {}): Pruned {
  refuseUnknownKeys(options, new Set(['pdfs', 'onWarning']), 'pruneGrid');
  const grid = checkedGrid(given);
  if (!(tolerance > 0 && tolerance < 1))
    throw invalidArgument(`The tolerance of pruning must lie between 0 and 1, and is ${quote(tolerance)}.`);
  const { pdfs = [probesFor(grid)], onWarning } = options;
  const scales = usualPoints(grid);
  const exact = convolveAll(grid, pdfs, { scales, onWarning }).values;
  const shares = grid.blocks.map(({ weights }) => new Float64Array(weights.length));
  const guides = [...pdfs.keys()].filter((member) => member % Math.ceil(pdfs.length / MOST_GUIDES) === 0);
  // The probe is always a guide, so that no channel is dropped whole because the given sets lack its parton.
  const probe = probesFor(grid);
  raiseShares(grid, probe, convolveAll(grid, [probe], { onWarning: () => {} }).values, shares);
  for (const member of options.pdfs === undefined ? [] : guides)
    raiseShares(grid, pdfs[member], exact.subarray(member * scales.length * grid.bins.length), shares);

  let [blocks, error] = [grid.blocks, 0];
  for (let attempt = 0, budget = tolerance; attempt < ATTEMPTS; attempt++, budget /= 3) {
    const trial = createGrid({ ...grid, blocks: withoutSmallest(grid, shares, budget) });
    const { values } = convolveAll(trial, pdfs, { scales, onWarning: () => {} });
    const worst = values.reduce(
      (most, value, k) => (value === exact[k] ? most : Math.max(most, Math.abs(value / exact[k] - 1))),
      0,
    );
    if (worst > tolerance) continue;
    [blocks, error] = [trial.blocks, worst];
    break;
  }
  const names =
    beamNames(assignBeams(grid.convolutions, pdfs[0])) + (pdfs.length > 1 ? ` and ${pdfs.length - 1} more` : '');
  const left = blocks.reduce((count, block) => count + block.weights.length, 0);
  const step =
    `pruned from ${summariseGrid(grid).weights} to ${left} weights for an error of at most ${brief(tolerance)}; ` +
    `measured: ${brief(error, 2)}, with ${names} at ${counted(scales.length, 'scale point')}`;
  return { grid: edited(grid, step, { blocks }), error };
}
