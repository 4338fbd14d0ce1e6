import { SettingError } from '../../errors.js';
import { wholeSetting } from '../../qcd/checks.js';
import { quote, refuseUnknownKeys } from '../../wording.js';

/**
 * The nodes of one axis: a list in any order; a range with a number of nodes, which a tolerance may choose;
 * or those of a `grid`, either every `step`-th or the ones at or below a list of `near` values.
 */
export type SplineAxis =
  | readonly number[]
  | { readonly min: number; readonly max: number; readonly nodes?: number }
  | { readonly grid: ArrayLike<number>; readonly step?: number; readonly near?: readonly number[] };

type AxisName = 'x' | 'q2';
export const MOST_NODES = 2000;
const USUAL_NODES = { x: 25, q2: 12 };
const KEYS = new Set(['min', 'max', 'nodes', 'grid', 'step', 'near']);

function sortedList(name: AxisName, values: ArrayLike<number>): number[] {
  const list = Array.from(values);
  const bad = list.findIndex((value) => !(value > 0 && value <= (name === 'x' ? 1 : Number.MAX_VALUE)));
  if (bad >= 0)
    throw new SettingError(
      [name],
      `has the node ${quote(list[bad])}; it must be positive${name === 'x' ? ' and at most 1' : ''}`,
    );
  return list.sort((a, b) => a - b).filter((value, k) => k === 0 || value > list[k - 1] * (1 + 1e-9));
}

/** As SPLINT samples an evolution grid: both ends, and every step-th node from the second on. */
function sampled(name: AxisName, { grid, step = 1, near }: Extract<SplineAxis, { grid: unknown }>): number[] {
  const all = sortedList(name, name === 'x' ? [...Array.from(grid), 1] : grid);
  if (near !== undefined) {
    const inside = near.filter((value) => value <= all[all.length - 1]);
    return inside.flatMap((value) => all.findLast((node) => node <= value * (1 + 1e-9)) ?? []);
  }
  wholeSetting(`${name}.step`, step, 1, MOST_NODES);
  const ordered = name === 'x' ? all.reverse() : all;
  return ordered.filter((_, k) => k === 0 || (k - 1) % step === 0 || k === all.length - 1);
}

/** Even in ln μ² at high scales and denser at low ones; in x, denser towards 1. */
function spread(name: AxisName, min: number, max: number, count: number): number[] {
  const [low, high] = [Math.log(min), Math.log(max)];
  const [origin, sign] = name === 'x' ? [0.5, -1] : [Math.min(-2, low - 2), 1];
  const [from, to] = [low, high].map((at) => Math.log(sign * (at - origin)));
  const inner = Array.from({ length: count - 2 }, (_, k) =>
    Math.exp(origin + sign * Math.exp(from + ((to - from) * (k + 1)) / (count - 1))),
  );
  return [min, ...inner, max];
}

/** Ascending and distinct. */
export function axisNodes(name: AxisName, axis: SplineAxis): number[] {
  let nodes: readonly number[];
  if (Array.isArray(axis)) nodes = axis;
  else {
    refuseUnknownKeys(axis, KEYS, name);
    if ('grid' in axis) nodes = sampled(name, axis);
    else {
      const { min, max, nodes: count = USUAL_NODES[name] } = axis as Extract<SplineAxis, { min: unknown }>;
      if (sortedList(name, [min, max])[1] !== max)
        throw new SettingError([name], `needs a min below its max, not ${min} and ${max}`);
      nodes = spread(name, min, max, wholeSetting(`${name}.nodes`, count, 2, MOST_NODES));
    }
  }
  const sorted = sortedList(name, nodes);
  if (sorted.length >= 2 && sorted.length <= MOST_NODES) return sorted;
  throw new SettingError([name], `has ${sorted.length} distinct nodes, and needs 2 to ${MOST_NODES}`);
}

/** The nodes in t of each flavour region. A threshold is a node of both its sides, and with `filled` a region gets four at least. */
export function regionNodes(q2: readonly number[], thresholds: readonly number[], filled: boolean): Float64Array[] {
  const t = q2.map(Math.log);
  const inside =
    (low: number, high: number) =>
    (at: number): boolean =>
      at > low + 1e-6 && at < high - 1e-6;
  const breaks = sortedList('q2', thresholds)
    .map(Math.log)
    .filter(inside(t[0], t[t.length - 1]));
  const edges = [t[0], ...breaks, t[t.length - 1]];
  return edges.slice(1).map((high, s) => {
    const [low, inner] = [edges[s], t.filter(inside(edges[s], high))];
    const count = Math.max(2, inner.length);
    const even = Array.from({ length: count }, (_, k) => low + (high - low) * ((k + 1) / (count + 1)) ** 1.2);
    return Float64Array.of(low, ...(filled && breaks.length > 0 ? even : inner), high);
  });
}
