import { invalidArgument, SettingError } from '../../errors.js';
import { gaussLegendre } from '../../numerics/gauss-legendre.js';
import { type Flavours, flavoursOf } from '../../qcd/flavours.js';
import { quote, refuseUnknownKeys } from '../../wording.js';
import type { DisPoint, DisSettings } from './settings.js';

type Extent = number | readonly [low: number, high: number];

/** A point, or a bin where x or q2 is a range. A range of y is a cut. */
export interface DisCell {
  readonly x: Extent;
  readonly q2: Extent;
  readonly y?: Extent;
}

/** A cell's value is the sum of its points' values times their shares. */
export interface CellPoints {
  readonly points: DisPoint[];
  readonly cellOf: number[];
  readonly shares: number[];
}

type Settings = Pick<DisSettings, 'observable' | 'energy' | 'masses' | 'nf' | 'matchAt' | 'muF2'>;

const KEYS = new Set(['x', 'q2', 'y']);
const RULE = gaussLegendre(7);
/** In ln x and ln Q². */
const WIDEST_PANEL = 1.2;

export function checkPoints(points: readonly DisPoint[]): void {
  if (!Array.isArray(points) || points.length === 0)
    throw invalidArgument(`The points must be a list of x and q2, not ${quote(points)}.`);
  for (const [index, point] of points.entries()) {
    if (point?.x > 0 && point.x <= 1 && point.q2 > 0 && point.q2 < Infinity) continue;
    throw new SettingError(['points', index], `is ${quote(point)}; it needs an x in (0, 1] and a positive q2`);
  }
}

export const limitsOf = (extent: Extent): readonly [number, number] =>
  typeof extent === 'number' ? [extent, extent] : extent;

/** The product of a cell's widths in x and Q². */
export function widthOf({ x, q2 }: DisCell): number {
  return [x, q2].reduce(
    (product: number, extent) => product * (typeof extent === 'number' ? 1 : extent[1] - extent[0]),
    1,
  );
}

/** The nodes and weights over the part of an extent between two bounds, in panels that end at the breaks. */
function nodesOf(extent: Extent, least: number, most: number, breaks: readonly number[]): [number, number][] {
  if (typeof extent === 'number') return extent >= least && extent <= most ? [[extent, 1]] : [];
  const [low, high] = [Math.max(extent[0], least), Math.min(extent[1], most)];
  if (!(high > low)) return [];
  const edges = [low, ...new Set(breaks.filter((at) => at > low && at < high).sort((a, b) => a - b)), high].map(
    Math.log,
  );
  return edges.slice(1).flatMap((end, s) => {
    const panels = Math.max(1, Math.ceil((end - edges[s]) / WIDEST_PANEL));
    const width = (end - edges[s]) / panels;
    return Array.from({ length: panels * RULE.nodes.length }, (_, k): [number, number] => {
      const [panel, node] = [Math.floor(k / RULE.nodes.length), k % RULE.nodes.length];
      const at = Math.exp(edges[s] + width * (panel + RULE.nodes[node]));
      return [at, at * width * RULE.weights[node]];
    });
  });
}

function binPoints(
  cell: DisCell,
  path: readonly (string | number)[],
  settings: Settings,
  thresholds: readonly number[],
): [DisPoint, number][] {
  for (const [key, extent] of Object.entries(cell)) {
    if (extent === undefined || (typeof extent === 'number' && key !== 'y')) continue;
    const [least, most] = [key === 'y' ? 0 : Number.MIN_VALUE, key === 'q2' ? Number.MAX_VALUE : 1];
    if (
      Array.isArray(extent) &&
      extent.length === 2 &&
      extent[0] >= least &&
      extent[1] > extent[0] &&
      extent[1] <= most
    )
      continue;
    throw new SettingError(
      [...path, key],
      `of a bin must be two limits that rise${most === 1 ? ' to 1 at most' : ''}, not ${quote(extent)}`,
    );
  }
  const { energy, observable } = settings;
  if (energy === undefined && cell.y !== undefined)
    throw new SettingError(['energy'], 'is missing: a cut in y needs it');
  const s = (energy ?? Infinity) ** 2;
  const [yLow, yHigh] = limitsOf(cell.y ?? [0, 1]);
  const [xLow, xHigh] = limitsOf(cell.x);
  const kinks = [xLow, xHigh].flatMap((x) => [x * s * yLow, x * s * yHigh]);
  const points = nodesOf(cell.q2, xLow * s * yLow || 0, xHigh * s * yHigh, [...kinks, ...thresholds]).flatMap(
    ([q2, q2Weight]) =>
      nodesOf(cell.x, q2 / (s * yHigh), q2 / (s * yLow || 0), [0.5, 0.8]).map(([x, xWeight]): [DisPoint, number] => [
        { x, q2 },
        q2Weight * xWeight,
      ]),
  );
  if (points.length === 0) throw new SettingError(path, `is ${quote(cell)}, which lies wholly outside the range of y`);
  const area = observable === 'differential' ? widthOf(cell) : points.reduce((sum, [, weight]) => sum + weight, 0);
  return points.map(([point, weight]) => [point, weight / area]);
}

/** The Q² at which the coefficient functions, or the densities at a varied scale, change their flavours. */
export function jumpsOf(settings: Settings & { readonly xiF?: number }, defaultFlavours?: Flavours): number[] {
  const flavours = settings.masses === undefined && settings.nf === undefined ? defaultFlavours : flavoursOf(settings);
  const { a = 1, b = 0 } = settings.muF2 ?? {};
  const jumps = [1, (settings.xiF ?? 1) ** 2].flatMap(
    (factor) => flavours?.thresholds.map((muF2) => (muF2 / factor - b) / a) ?? [],
  );
  return jumps.filter((q2) => q2 > 0 && q2 < Infinity);
}

/** A bin of `differential` is its cross section over its widths. Any other is the mean over its part that passes the cuts. */
export function pointsOf(cells: readonly DisCell[], settings: Settings, defaultFlavours?: Flavours): CellPoints {
  if (!Array.isArray(cells) || cells.length === 0)
    throw invalidArgument(`The points must be a list of x and q2, not ${quote(cells)}.`);
  const thresholds = jumpsOf(settings, defaultFlavours);
  const result: CellPoints = { points: [], cellOf: [], shares: [] };
  for (const [index, cell] of cells.entries()) {
    refuseUnknownKeys(cell, KEYS, `Point ${index}`);
    const isPoint = !Object.values(cell).some(Array.isArray);
    for (const [point, share] of isPoint
      ? [[cell as DisPoint, 1] as const]
      : binPoints(cell, ['points', index], settings, thresholds)) {
      result.points.push(point);
      result.cellOf.push(index);
      result.shares.push(share);
    }
  }
  checkPoints(result.points);
  return result;
}
