import { NodeSet } from '../../src/grid/node-set.js';
import { lastAtOrBelow } from '../../src/numerics/search.js';

/** Where the x nodes of a block lie on a shared axis. */
export interface Placement {
  axis: number;
  readonly index: Int32Array;
  /** Whether the places rise or fall throughout. */
  ordered: boolean;
}

export interface SharedAxes {
  /** Descending, and never above 1. */
  readonly axes: readonly Float64Array[];
  readonly placements: ReadonlyMap<Float64Array, Placement>;
}

/** The union of two sorted lists that share `common`, if both are unbroken stretches of it. */
function joined(axis: readonly number[], ids: readonly number[], common: number): number[] | undefined {
  const shift = axis.indexOf(ids[common]) - common;
  if (!ids.every((id, k) => k + shift < 0 || k + shift >= axis.length || axis[k + shift] === id)) return undefined;
  return [...ids.slice(0, Math.max(0, -shift)), ...axis, ...ids.slice(axis.length - shift)];
}

/** The lists with distinct content, and a placement to be filled in for each list. */
function distinctLists(lists: Iterable<Float64Array>): [Float64Array[], Map<Float64Array, Placement>] {
  const distinct: Float64Array[] = [];
  const placements = new Map<Float64Array, Placement>();
  const byDigest = new Map<number, Float64Array[]>();
  for (const list of lists) {
    if (placements.has(list)) continue;
    const digest = list.length + list[0] + list[list.length - 1];
    const alike = byDigest.get(digest) ?? [];
    const twin = alike.find((other) => other.length === list.length && other.every((node, k) => node === list[k]));
    placements.set(
      list,
      (twin && placements.get(twin)) ?? { axis: 0, index: new Int32Array(list.length), ordered: false },
    );
    if (twin !== undefined) continue;
    byDigest.set(digest, [...alike, list]);
    distinct.push(list);
  }
  return [distinct, placements];
}

/**
 * Gathers the x axes of all blocks on few shared ones. Trimmed copies of one axis come together again. Unrelated
 * axes stay apart: interleaving them would scatter the weights of a row.
 */
export function shareAxes(lists: Iterable<Float64Array>): SharedAxes {
  const [distinct, placements] = distinctLists(lists);
  const nodes = new NodeSet(distinct.flatMap((list) => [...list]));
  const axes: number[][] = [];
  const axesWithNode = nodes.values.map(() => new Set<number>());
  for (const list of distinct.sort((a, b) => b.length - a.length)) {
    const ids = [...new Set(Array.from(list, (node) => nodes.idOf(node)))].sort((a, b) => a - b);
    const middle = ids.length >> 1;
    const axis = [...axesWithNode[ids[middle]]].find((known) => joined(axes[known], ids, middle)) ?? axes.length;
    axes[axis] = (axis < axes.length && joined(axes[axis], ids, middle)) || ids;
    for (const id of ids) axesWithNode[id].add(axis);
    (placements.get(list) as Placement).axis = axis;
  }
  const sorted = axes.map((ids) => Float64Array.from(ids));
  for (const list of distinct) {
    const placement = placements.get(list) as Placement;
    const { axis, index } = placement;
    for (let k = 0; k < list.length; k++) index[k] = lastAtOrBelow(sorted[axis], nodes.idOf(list[k]));
    placement.ordered = [1, -1].some((sign) =>
      index.every((place, k) => k === 0 || sign * (place - index[k - 1]) >= 0),
    );
  }
  return { axes: sorted.map((ids) => ids.map((id) => Math.min(1, nodes.values[id]))), placements };
}
