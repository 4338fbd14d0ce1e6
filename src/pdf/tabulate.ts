import { findRoot } from '../numerics/root.js';
import { relativeDifference } from './difference.js';
import { PARTONS } from './error-measure.js';
import { interpolatedDensity, type KnotTable } from './knot-table.js';
import { Knots } from './knots.js';
import { finiteDensity, type Pdf } from './pdf.js';

/** A subgrid's end is taken this far inside its threshold, in relative terms. */
export const ABOVE_THRESHOLD = 1 + 1e-9;
const MOST_X_KNOTS = 1200;
const MOST_REFINEMENT = 400;
/** LHAPDF's cubic is worst about a quarter of the way into a cell. */
const PROBES = [0.25, 0.75];

/** The ends of a table have one-sided slopes, and so need narrow cells. */
const crowded = (t: number): number => t - (0.97 * Math.sin(2 * Math.PI * t)) / (2 * Math.PI);
/** Knots are rounded, so that a file holds exactly those that were used. */
const rounded = (value: number): number => Number(value.toPrecision(10));

/** Even in ln x at small x, and in ln(1-x) up to about 0.97. */
function xKnots(xMin: number, count: number): Float64Array {
  const map = (x: number): number => Math.log(x) - 7 * Math.log(1.03 - x);
  const [low, high] = [map(xMin), map(1)];
  return Float64Array.from({ length: count }, (_, k) => {
    if (k === 0 || k === count - 1) return k === 0 ? xMin : 1;
    const t = k / (count - 1);
    const wanted = low + (high - low) * (t - 0.03 * (1 - t) * -Math.expm1(-30 * t));
    return rounded(Math.exp(findRoot((u) => map(Math.exp(u)) - wanted, Math.log(xMin), 0)));
  });
}

/** The Q² knots between each two ascending `edges`, about `density` in a unit of ln ln Q². */
export function scaleKnots(edges: readonly number[], density: number): Float64Array[] {
  const pole = Math.min(Math.log(0.06), Math.log(edges[0]) - 1);
  return edges.slice(1).map((high, s) => {
    const [from, to] = [edges[s], high].map((q2) => Math.log(Math.log(q2) - pole));
    const cells = Math.max(3, Math.ceil(density * Math.max(to - from, 0.4 * Math.sqrt(to - from))));
    const inner = Array.from({ length: cells - 1 }, (_, k) =>
      Math.exp(pole + Math.exp(from + (to - from) * crowded((k + 1) / cells))),
    );
    return Float64Array.of(edges[s], ...inner.map((q2) => rounded(Math.sqrt(q2)) ** 2), high);
  });
}

/** The scales at which the rows of some subgrids are evaluated. */
export function rowScales(subgrids: readonly Float64Array[]): number[] {
  return subgrids.flatMap((q2) => [
    q2[0] * ABOVE_THRESHOLD,
    ...q2.subarray(1, -1),
    q2[q2.length - 1] / ABOVE_THRESHOLD,
  ]);
}

export function tabulate(
  pdf: Pdf,
  x: Float64Array,
  subgrids: readonly Float64Array[],
  pids: readonly number[],
): KnotTable {
  const scales = rowScales(subgrids);
  const values = new Float64Array(scales.length * x.length * pids.length);
  let at = 0;
  for (const q2 of scales)
    for (const value of x) for (const pid of pids) values[at++] = finiteDensity(pdf, pid, value, q2);
  const columns = new Map(pids.map((pid, column) => [pid, column]));
  return { knots: new Knots(x, subgrids, 'logcubic'), columns, values, floor: -Infinity };
}

/** Points inside each cell, evenly in the logarithm. */
export function between(knots: ArrayLike<number>): number[] {
  return Array.from(knots).flatMap((low, k) =>
    knots[k + 1] > low ? PROBES.map((t) => low * (knots[k + 1] / low) ** t) : [],
  );
}

/** The largest error of a table against its PDF, in the measure of `errorScales`. By default between the knots of both axes. */
export function tableError(
  pdf: Pdf,
  table: KnotTable,
  allX = between(table.knots.x),
  scales = between(table.knots.q2),
): number {
  return relativeDifference({ xfxQ2: interpolatedDensity('The table', table, 'error') }, pdf, allX, scales);
}

/** Knots on which LHAPDF's interpolation gives a PDF to about a tolerance, or the most that are sensible. */
export function chooseKnots(
  pdf: Pdf,
  xMin: number,
  edges: readonly number[],
  tolerance: number,
): { x: Float64Array; subgrids: readonly Float64Array[] } {
  const aim = 0.45 * tolerance;
  let [count, density] = [60, 10];
  for (;;) {
    const [x, subgrids] = [xKnots(xMin, count), scaleKnots(edges, density)];
    const table = tabulate(pdf, x, subgrids, PARTONS);
    const grown = (now: number, error: number, most: number): number =>
      error <= aim ? now : Math.min(most, Math.ceil(now * Math.min(2, 1.05 * (error / aim) ** (1 / 3))));
    const next = [
      grown(
        count,
        tableError(
          pdf,
          table,
          undefined,
          subgrids.flatMap((q2) => [q2[0] * ABOVE_THRESHOLD, q2[q2.length - 2]]),
        ),
        MOST_X_KNOTS,
      ),
      grown(density, tableError(pdf, table, [...x]), MOST_REFINEMENT),
    ];
    if (next[0] === count && next[1] === density) return { x, subgrids };
    [count, density] = next;
  }
}
