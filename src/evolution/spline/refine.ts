import { InputError, UnsupportedError } from '../../errors.js';
import { positiveSetting } from '../../qcd/checks.js';
import { brief, quote } from '../../wording.js';
import type { DisPoint } from '../dis/settings.js';
import { Nodes, type SplineSettings } from './layout.js';
import { cellCount, filledCells, valueIn } from './patch.js';
import type { Spline } from './spline.js';

/** The values at many points. */
type Source = (points: readonly DisPoint[]) => ArrayLike<number>;

const MOST_CHOSEN_NODES = 40_000;

function finiteValues(source: Source, points: readonly DisPoint[]): Float64Array {
  const values = source(points);
  for (let k = 0; k < points.length; k++) {
    if (Number.isFinite(values[k])) continue;
    const place = Object.entries(points[k]).flatMap(([name, at]) =>
      Number.isNaN(at) ? [] : [`${name} = ${brief(at, 8)}`],
    );
    throw new InputError(
      'NOT_FINITE',
      `The function of the spline is ${quote(values[k])} at ${place.join(', ')}. It must be finite at every node.`,
    );
  }
  return Float64Array.from(values);
}

/** The relative error halfway along the edges of each cell, as the worst for each cell of y and, by region, of t. */
function edgeErrors(nodes: Nodes, spline: Spline, source: Source): { inY: Float64Array; inT: Float64Array[] } {
  const { patches } = spline.data;
  const [inY, inT] = [
    new Float64Array(cellCount(patches[0].y)),
    patches.map(({ t }) => new Float64Array(cellCount(t))),
  ];
  const probes = patches.flatMap((patch, region) => {
    const { y, t } = patch;
    const ends = (axis: Float64Array, cell: number): number[] => [...axis.subarray(cell, cell + 2)];
    const sizes = (i: number, j: number): number[] =>
      ends(y, i).flatMap((atY) => ends(t, j).map((atT) => Math.abs(valueIn(patch, i, j, atY, atT))));
    const cells = Array.from({ length: cellCount(y) }, (_, i) =>
      Array.from({ length: filledCells(patch, i) }, (_, j) => ({ i, j, size: Math.max(...sizes(i, j)) })),
    );
    const largest = Array.from({ length: cellCount(t) }, (_, j) => Math.max(...cells.map((row) => row[j]?.size ?? 0)));
    return cells.flat().flatMap(({ i, j, size }) => {
      const probe = (
        errors: Float64Array,
        cell: number,
        atY: number,
        atT: number,
      ): { errors: Float64Array; cell: number; point: DisPoint; value: number; size: number } => ({
        errors,
        cell,
        point: nodes.point(region, atY, atT),
        value: valueIn(patch, i, j, atY, atT),
        size: Math.max(size, 1e-3 * largest[j]),
      });
      const alongY =
        y.length === 1
          ? []
          : ends(t, j)
              .slice(0, j === filledCells(patch, i) - 1 ? 2 : 1)
              .map((atT) => probe(inY, i, (y[i] + y[i + 1]) / 2, atT));
      const alongT =
        t.length === 1 ? [] : [probe(inT[region], j, y[Math.min(i + 1, y.length - 1)], (t[j] + t[j + 1]) / 2)];
      return [...alongY, ...alongT];
    });
  });
  const truth = finiteValues(
    source,
    probes.map(({ point }) => point),
  );
  for (const [k, { errors, cell, value, size }] of probes.entries()) {
    if (value !== truth[k])
      errors[cell] = Math.max(errors[cell], Math.abs(value - truth[k]) / Math.max(size, Math.abs(truth[k])));
  }
  return { inY, inT };
}

/** Fills the nodes of the settings, and with a tolerance halves the cells that miss it. */
export function fillFrom(settings: SplineSettings, source: Source): Spline {
  let nodes = Nodes.of(settings);
  for (let round = 0; ; round++) {
    const values = finiteValues(source, nodes.points);
    if (settings.tolerance === undefined) return nodes.fill(values);
    const tolerance = positiveSetting('tolerance', settings.tolerance);
    const { inY, inT } = edgeErrors(nodes, nodes.fill(values), source);
    const error = Math.max(...inY) + Math.max(...inT.flatMap((errors) => [...errors]));
    // The middle of an end cell is not quite its worst place.
    if (1.2 * error <= tolerance) return nodes.fill(values, 1.2 * error);
    if (values.length > MOST_CHOSEN_NODES || round > 20) {
      const message = `The tolerance ${brief(tolerance)} cannot be reached: the error is ${brief(error, 2)} with ${values.length} nodes. Name the thresholds of the function, or choose a larger tolerance.`;
      throw new UnsupportedError('NO_CONVERGENCE', message);
    }
    const halved = (axis: Float64Array, errors: Float64Array): Float64Array =>
      Float64Array.from(
        [...axis].flatMap((at, k) =>
          k + 1 < axis.length && errors[k] > 0.4 * tolerance ? [at, (at + axis[k + 1]) / 2] : [at],
        ),
      );
    nodes = new Nodes(
      settings,
      halved(nodes.layouts[0].y, inY),
      nodes.layouts.map(({ t }, region) => halved(t, inT[region])),
    );
  }
}
