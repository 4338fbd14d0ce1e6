import type { Check, Snapshot } from '../../schemas/checks.js';
import { binKeys } from '../../src/grid/bins.js';
import { collectEntries, describeEntries } from '../../src/grid/channels.js';
import { createGrid } from '../../src/grid/create-grid.js';
import type { Grid, Order } from '../../src/grid/grid.js';
import { withExplicitLogarithms } from '../../src/grid/logarithms.js';
import { countsAt, describeOrder, toOrder } from '../../src/grid/orders.js';
import { summariseGrid } from '../../src/grid/summary.js';
import type { Pdf } from '../../src/pdf/pdf.js';
import type { GridSource } from '../../src/store/grid-pieces.js';
import { quote } from '../../src/wording.js';
import { convolveAll } from '../convolve.js';
import type { ConvolveAllOptions } from '../options.js';
import type { ScalePoint } from '../scale-points.js';
import { usualPoints } from '../usual-points.js';
import { Comparison, findings, type Tolerances } from './comparison.js';

type Rows = Snapshot['orders'];

/** A table for ξF = 1 is what other formats store as the plain order. */
export function orderName(order: Order): string {
  return describeOrder(countsAt(order, 1) ? { ...order, onlyAtXiF: undefined } : order);
}

function rowsOf(grid: Grid, pdfs: readonly Pdf[], options: ConvolveAllOptions): number[][] {
  const { values } = convolveAll(grid, [pdfs], { ...options, onWarning: () => {} });
  const bins = grid.bins.length;
  return Array.from({ length: values.length / bins }, (_, row) => [...values.subarray(row * bins, (row + 1) * bins)]);
}

/** The rows that have a name, with those of one name added up. */
function byName(rows: readonly number[][], names: readonly (string | undefined)[]): Rows {
  const sums = new Map<string, number[]>();
  for (const [k, name] of names.entries())
    if (name !== undefined)
      sums.set(
        name,
        rows[k].map((value, bin) => value + (sums.get(name)?.[bin] ?? 0)),
      );
  return [...sums].map(([name, values]) => ({ name, values }));
}

/** Convolved without their logarithms and conditions, the orders give their coefficients, so that every weight counts. */
function coefficients(grid: Grid, pdfs: readonly Pdf[]): Rows {
  const plain = createGrid({
    ...grid,
    orders: grid.orders.map(({ alphas }) => toOrder({ alphas })),
    flavours: undefined,
  });
  const { weightsByOrder } = summariseGrid(grid);
  return byName(
    rowsOf(plain, pdfs, { by: 'order' }),
    grid.orders.map((order, index) => (weightsByOrder[index] > 0 ? orderName(order) : undefined)),
  );
}

/** The results by which grids are compared, with each other or with their past. */
export function takeSnapshot(
  given: Grid,
  pdfs: readonly Pdf[],
  points: readonly ScalePoint[] = usualPoints(given),
): Snapshot {
  const grid = withExplicitLogarithms(given);
  const { weightsByChannel } = summariseGrid(grid);
  const names = grid.channels.map(
    ({ entries }, index) =>
      (weightsByChannel[index] > 0 && describeEntries({ entries: collectEntries(entries) })) || undefined,
  );
  const variants = given.columns
    .filter(({ role }) => role === 'factor')
    .map(({ name }): [string, ConvolveAllOptions] => [`with ${name}`, { include: [name] }]);
  const { absoluteLogarithms, axes, frozen } = given.scales;
  const isFree = absoluteLogarithms && axes > 1 && frozen === undefined && usualPoints(given).length >= 7;
  if (isFree) variants.push(['with muR = muF = scale2', { muR: 'scale2', muF: 'scale2' }]);
  return {
    pdfs: pdfs.map(({ name }) => name ?? 'unnamed'),
    bins: grid.bins.map(({ limits, normalisation }) => ({
      limits: limits.map(([low, high]): [number, number] => [low, high]),
      normalisation,
    })),
    points: rowsOf(given, pdfs, { scales: points }).map((values, k) => ({ ...points[k], values })),
    variants: variants.map(([name, options]) => ({
      name,
      values: rowsOf(given, pdfs, { ...options, ...points[0] })[0],
    })),
    orders: coefficients(grid, pdfs),
    channels: byName(rowsOf(grid, pdfs, { by: 'channel', ...points[0] }), names),
  };
}

/** `takeSnapshot` of a grid that may come in pieces. */
export function snapshotOf(
  source: GridSource,
  pdfs: readonly Pdf[],
  points?: readonly ScalePoint[],
): Promise<Snapshot> {
  const added = <Row extends { values: number[] }>(a: Row[], b: Row[]): Row[] =>
    a.map((row, k) => ({ ...row, values: row.values.map((value, bin) => value + b[k].values[bin]) }));
  return source.sum(
    (piece) => takeSnapshot(piece, pdfs, points),
    (a, b) => ({
      ...a,
      points: added(a.points, b.points),
      variants: added(a.variants, b.variants),
      orders: added(a.orders, b.orders),
      channels: added(a.channels, b.channels),
    }),
  );
}

export const ASPECTS = ['metadata', 'bins', 'orders', 'channels'] as const;
export type Aspect = (typeof ASPECTS)[number];

export interface Sides {
  readonly names: readonly [string, string];
  readonly tolerances: Required<Tolerances>;
  readonly ignore?: readonly Aspect[];
}

/** Pairs of places of the bins with equal limits; with `byPlace`, of those in the same place. */
function pairBins(a: Snapshot, b: Snapshot, byPlace: boolean): [number, number][] {
  const places = new Map(binKeys(b.bins).map((key, place) => [key, place]));
  const pairs = binKeys(a.bins).map((key, place): [number, number] => [
    place,
    byPlace ? place : (places.get(key) ?? Infinity),
  ]);
  return pairs.filter(([, place]) => place < b.bins.length);
}

function binFindings(a: Snapshot, b: Snapshot, names: Sides['names']): string[] {
  const pairs = pairBins(a, b, false);
  const lone = [a, b].flatMap(({ bins }, side) => {
    const paired = new Set(pairs.map((pair) => pair[side]));
    return bins.flatMap(({ limits }, bin) =>
      paired.has(bin) ? [] : [`bin ${bin}, ${quote(limits)}, is only in ${names[side]}`],
    );
  });
  const renormalised = pairs.flatMap(([i, j]) => {
    const [first, second] = [a.bins[i].normalisation, b.bins[j].normalisation];
    return Math.abs(first / second - 1) < 1e-10 ? [] : [`bin ${i} has the normalisation ${first} against ${second}`];
  });
  const reordered = pairs.some(([, j], k) => k > 0 && j < pairs[k - 1][1]) ? ['the bins come in another order'] : [];
  return [...lone, ...renormalised, ...reordered];
}

function loneRows(
  noun: string,
  rows: readonly [Rows, Rows],
  names: Sides['names'],
  isSlight = (_: number[], __: number): boolean => false,
): string[] {
  return rows.flatMap((own, side) => {
    const others = new Set(rows[1 - side].map(({ name }) => name));
    return own.flatMap(({ name, values }) =>
      others.has(name) || isSlight(values, side) ? [] : [`${noun} ${quote(name)} is only in ${names[side]}`],
    );
  });
}

/** Orders and channels are matched by what they are, so their places, their names and the empty ones do not count. */
export function compareSnapshots(
  a: Snapshot,
  b: Snapshot,
  { names, tolerances, ignore = [] }: Sides,
): { structure: string[]; results: Check[] } {
  const pairs = pairBins(a, b, ignore.includes('bins'));
  const terms = a.bins.map((_, bin) =>
    Math.max(...[a.orders, a.channels].map((rows) => rows.reduce((sum, { values }) => sum + Math.abs(values[bin]), 0))),
  );
  const compare = (title: string, first: Rows, second: Rows, isPart: boolean): Check => {
    const comparison = new Comparison(tolerances);
    const others = new Map(second.map(({ name, values }) => [name, values]));
    for (const { name, values } of first) {
      const other = others.get(name);
      const label = name.length > 60 ? `${name.slice(0, 57)}...` : name;
      for (const [i, j] of other === undefined ? [] : pairs)
        comparison.add(
          values[i],
          (other as number[])[j],
          () => `bin ${i}, ${label}`,
          isPart ? a.points[0].values[i] : 0,
          terms[i],
        );
    }
    return comparison.check(title, isPart ? '' : `with ${[...new Set(a.pdfs)].join(', ')}`);
  };
  const totals = ({ points, variants }: Snapshot): Rows => [
    ...points.map(({ xiR, xiF, xiA, values }) => ({
      name: `xi = ${[xiR, xiF, ...(xiA === 1 ? [] : [xiA])].join(', ')}`,
      values,
    })),
    ...variants,
  ];
  const parts = (['orders', 'channels'] as const).filter((aspect) => !ignore.includes(aspect));
  // A part that pruning has emptied is no difference. One that is zero may only lack its parton in the PDF.
  const isSlight = (values: number[], side: number): boolean =>
    values.some((value) => value !== 0) &&
    values.every(
      (value, bin) =>
        Math.abs(value) <= tolerances.atol + tolerances.rtol * Math.abs([a, b][side].points[0].values[bin]),
    );
  const byBin = compare('results by bin', totals(a), totals(b), false);
  return {
    structure: [
      ...(ignore.includes('bins') && a.bins.length === b.bins.length ? [] : binFindings(a, b, names)),
      ...parts.flatMap((aspect) => loneRows(`the ${aspect.slice(0, -1)}`, [a[aspect], b[aspect]], names, isSlight)),
      ...(parts.includes('orders') ? loneRows('the result', [a.variants, b.variants], names) : []),
    ],
    results: [
      byBin.status === 'skipped' ? findings(byBin.name, ['no bin is common to both'], '') : byBin,
      ...parts.map((aspect) => compare(`results by ${aspect.slice(0, -1)}`, a[aspect], b[aspect], true)),
    ],
  };
}

/** Several checks as one, which shows those that failed or else the first. */
export function asOneCheck(name: string, structure: readonly string[], results: readonly Check[]): Check {
  const failed = [findings('structure', structure, ''), ...results].filter(({ status }) => status === 'failed');
  const largestDifference = Math.max(0, ...results.map((check) => check.largestDifference ?? 0));
  if (failed.length === 0) return { ...results[0], name, largestDifference };
  const message = failed.map((check) => `${check.name}: ${check.message}`).join('; ');
  return { name, status: 'failed', message, details: failed.flatMap(({ details = [] }) => details), largestDifference };
}
