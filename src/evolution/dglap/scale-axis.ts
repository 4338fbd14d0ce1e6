import { OUTER_NODES } from '../../kernels/kernels.js';
import { ChebyshevGrid } from '../../numerics/chebyshev.js';
import type { ScaleRange } from '../../pdf/pdf.js';
import { betaCoefficients } from '../../qcd/beta.js';
import { SCALE_SLACK } from '../../qcd/flavours.js';
import type { Stop, Theory } from './theory.js';

export const CELL_NODES = OUTER_NODES;
/** The nodes of a cell, from 0 to 1. Neighbours share their end. */
export const CELL = new ChebyshevGrid(0, 1, CELL_NODES);

/** The scales of one number of flavours, in equal cells of v = ln(ln μ² - pole), in which densities vary evenly. */
export interface Patch extends ScaleRange {
  readonly nf: number;
  readonly pole: number;
  /** v at the lowest scale, and the cells in a unit of v. */
  readonly origin: number;
  readonly density: number;
  /** A patch that is only one scale has no cell. */
  readonly cells: number;
  readonly stops: readonly Stop[];
}

/** The width of a cell in v that serves a tolerance for usual densities. */
export function cellWidthFor(tolerance: number): number {
  return Math.min(0.6, 0.45 * (tolerance / 1e-6) ** (1 / CELL_NODES));
}

function patchOf(theory: Theory, nf: number, { q2Min, q2Max }: ScaleRange, width: number): Patch {
  const a = theory.a({ q2: q2Min, nf });
  // The distance in ln μ² to where a one-loop coupling of the same slope would diverge.
  const distance = 1 / betaCoefficients(nf, theory.coupling.loops).reduce((sum, b, k) => sum + b * a ** (k + 1), 0);
  const length = Math.log1p(Math.log(q2Max / q2Min) / distance);
  const cells = length > 1e-9 ? Math.ceil(length / width) : 0;
  const last = cells * (CELL_NODES - 1);
  const stops = Array.from({ length: last + 1 }, (_, k): Stop => {
    if (k === 0 || k === last) return { q2: k === 0 ? q2Min : q2Max, nf };
    const place = Math.floor(k / (CELL_NODES - 1)) + CELL.nodes[k % (CELL_NODES - 1)];
    return { q2: q2Min * Math.exp(distance * Math.expm1((place * length) / cells)), nf };
  });
  const density = cells === 0 ? 0 : cells / length;
  return { nf, q2Min, q2Max, pole: Math.log(q2Min) - distance, origin: Math.log(distance), density, cells, stops };
}

/** A patch for each number of flavours in the range, ascending. A threshold of the coupling cuts it in two. */
export function patchesOf(theory: Theory, { q2Min, q2Max }: ScaleRange, width: number): Patch[] {
  const { flavours } = theory;
  const [first, last] = [flavours.at(q2Min), flavours.at(q2Max)];
  return Array.from({ length: last - first + 1 }, (_, k) => {
    const nf = first + k;
    const low = nf === first ? q2Min : flavours.threshold(nf - 1);
    const high = nf === last ? q2Max : flavours.threshold(nf);
    const kinks = theory.ownFlavours?.thresholds.filter((q2) => q2 > low * (1 + 1e-8) && q2 < high * (1 - 1e-8)) ?? [];
    const edges = [Math.min(low, high), ...kinks, high];
    return edges.slice(1).map((edge, s) => patchOf(theory, nf, { q2Min: edges[s], q2Max: edge }, width));
  }).flat();
}

/** Where a scale lies in its patch: the whole part is the cell. */
export function placeIn({ pole, origin, density }: Patch, q2: number): number {
  return (Math.log(Math.log(q2) - pole) - origin) * density;
}

export function cellAt({ cells }: Patch, place: number): number {
  return place < 1 ? 0 : place < cells ? Math.floor(place) : cells - 1;
}

/** The stops of a patch that give a scale by interpolation, each with its weight. */
export function stopWeights(patch: Patch, q2: number): [stop: number, weight: number][] {
  if (patch.cells === 0) return [[0, 1]];
  const place = placeIn(patch, q2);
  const cell = cellAt(patch, place);
  const weights = new Float64Array(CELL_NODES);
  CELL.weights(place - cell, weights);
  return Array.from(weights, (weight, k) => [cell * (CELL_NODES - 1) + k, weight]);
}

/** The patch of a scale that lies in the range of the patches. */
export function patchAt(patches: readonly Patch[], q2: number): number {
  let index = 0;
  for (let k = 0; k < patches.length - 1; k++) index += +(q2 > patches[k].q2Max * (1 + SCALE_SLACK));
  return index;
}
