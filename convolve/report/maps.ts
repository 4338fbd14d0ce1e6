import type { ScanObservable, ScanResult } from '../../schemas/scan.js';
import { invalidArgument } from '../../src/errors.js';
import { contourOf } from '../plots/contour.js';
import type { HeatMap, Series } from '../plots/types.js';
import { correlationAt } from '../scan/tables.js';

/** A matrix of more bins makes a picture that no viewer draws in good time. */
export const MOST_CORRELATED = 160;

/** The plane of one bin over its central value. Without a bin, that of the integral of a grid, or of a formula's first bin. */
export function planeMap(
  { plane, scalePoints = [], xi }: ScanResult,
  observable: ScanObservable,
  bin?: number,
): HeatMap | undefined {
  if (plane === undefined) return undefined;
  const { name, formula, bins: all } = observable;
  const wanted = bin ?? (formula === undefined && all.length > 1 ? undefined : all[0].index);
  const bins = wanted === undefined ? all : all.filter(({ index }) => index === wanted);
  if (bins.length === 0) throw invalidArgument(`${name} has no bin ${bin} for its scale plane.`);
  const sum = (read: (own: (typeof bins)[number]['results'][number]) => number | null | undefined): number =>
    bins.reduce((total, { normalisation, results }) => total + normalisation * (read(results[0]) ?? Number.NaN), 0);
  const centre = sum(({ value }) => value);
  const values = plane.xiF.flatMap((_, f) => plane.xiR.map((__, r) => sum((own) => own.plane?.[f][r]) / centre));
  const axes = { x: { label: 'ξR', log: true, nodes: plane.xiR }, y: { label: 'ξF', log: true, nodes: plane.xiF } };
  const curves: Series[] = [{ ...contourOf(axes, values, 1), dashed: true }];
  if (scalePoints.length > 0)
    curves.push({
      style: 'points',
      x: scalePoints.map(({ xiR }) => xiR / xi.xiR),
      y: scalePoints.map(({ xiF }) => xiF / xi.xiF),
    });
  const part = all.length === 1 ? '' : wanted === undefined ? ', all bins' : `, bin ${wanted}`;
  return {
    title: `${name}${part}: the scale plane`,
    ...axes,
    colour: { label: 'over the centre', centre: 1 },
    values,
    curves,
  };
}

/** The correlation of the total error between all bins, with lines between the observables. */
export function correlationMap({ covariance, observables }: ScanResult): HeatMap | undefined {
  const matrix = covariance?.[0].total;
  if (matrix === undefined || matrix.length > MOST_CORRELATED) return undefined;
  const nodes = [...matrix.keys()];
  const ends = [-0.5, nodes.length - 0.5];
  const curves: Series[] = [];
  let edge = -0.5;
  for (const { bins } of observables.slice(0, -1)) {
    edge += bins.length;
    curves.push({ x: [edge, edge], y: ends }, { x: ends, y: [edge, edge] });
  }
  const axis = { label: `bins of ${observables.map(({ name }) => name).join(', ')}`, nodes };
  const values = matrix.flatMap((row, i) => row.map((_, j) => correlationAt(matrix, i, j) ?? Number.NaN));
  return {
    title: 'Correlation of the total error',
    x: axis,
    y: axis,
    colour: { label: 'correlation', centre: 0, range: [-1, 1] },
    values,
    curves,
  };
}
