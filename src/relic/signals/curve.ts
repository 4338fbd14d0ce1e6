import { gaussRule } from '../../numerics/graded-rule.js';
import { lastAtOrBelow } from '../../numerics/search.js';
import { demand, type Path } from './settings.js';

/** Rows of x and y. */
export type Rows = readonly (readonly number[])[];

export interface Curve {
  readonly knots: Float64Array;
  /** Linear between the rows, and 0 outside them. */
  at(x: number): number;
}

/** The rows may come in any order, and two with one x make a step. */
export function curveThrough(rows: Rows, path: Path): Curve {
  const isRow = (row: readonly number[]): boolean => row?.length >= 2 && Number.isFinite(row[0] + row[1]);
  demand(Array.isArray(rows) && rows.length >= 2 && rows.every(isRow), path, rows, 'two or more rows of two numbers');
  const sorted = rows.toSorted((a, b) => a[0] - b[0]);
  const [knots, values] = [0, 1].map((column) => Float64Array.from(sorted, (row) => row[column]));
  const last = knots.length - 1;
  const at = (x: number): number => {
    if (!(x >= knots[0] && x <= knots[last])) return 0;
    const k = lastAtOrBelow(knots, x, 0, last - 1);
    return values[k] + (values[k + 1] - values[k]) * ((x - knots[k]) / (knots[k + 1] - knots[k]) || 0);
  };
  return { knots, at };
}

/** The ends, and the breaks between them, in rising order. Breaks that only rounding tells apart are one. */
export function edgesWithin(low: number, high: number, breaks: Iterable<number>): number[] {
  const edges = [low];
  const isAbove = (a: number, b: number): boolean => a - b > 1e-12 * Math.abs(a);
  for (const edge of Float64Array.from(breaks).sort())
    if (isAbove(edge, edges[edges.length - 1]) && isAbove(high, edge)) edges.push(edge);
  return [...edges, high];
}

/** The same positive edges, with more between them, so that no step exceeds `widest` in the logarithm. */
export function refined(edges: readonly number[], widest: number): number[] {
  const all = [edges[0]];
  for (let k = 1; k < edges.length; k++) {
    const span = Math.log(edges[k] / edges[k - 1]);
    const count = Math.ceil(span / widest);
    for (let j = 1; j < count; j++) all.push(edges[k - 1] * Math.exp((span * j) / count));
    all.push(edges[k]);
  }
  return all;
}

/** Visits `count` Gauss nodes of each panel, with their weights. */
export function overPanels(
  edges: ArrayLike<number>,
  count: number,
  visit: (x: number, weight: number, panel: number) => void,
): void {
  const { nodes, weights } = gaussRule(count);
  for (let panel = 0; panel + 1 < edges.length; panel++) {
    const width = edges[panel + 1] - edges[panel];
    for (let j = 0; j < count; j++) visit(edges[panel] + width * nodes[j], width * weights[j], panel);
  }
}

/** `count` values from one end to the other, even in the logarithm. */
export function logSpaced(from: number, to: number, count: number): number[] {
  return Array.from({ length: count }, (_, k) => (k === count - 1 ? to : from * (to / from) ** (k / (count - 1))));
}
