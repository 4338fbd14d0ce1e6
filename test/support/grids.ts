import { type Block, createGrid, type GridHeaderInput, toSparse } from '../../index.js';
import { Random } from '../../src/numerics/random.js';

export const channel = (...pids: number[]) => [{ pids, factor: 1 }];

/** A block from its nodes and its dense row-major weights. */
export function block(key: number[], nodes: number[][], dense: number[]): Block {
  const [bin, order, channelIndex] = key;
  return {
    bin,
    order,
    channel: channelIndex,
    nodes: nodes.map((axis) => Float64Array.from(axis)),
    ...toSparse(dense, nodes[nodes.length - 1].length),
  };
}

/** One bin and one channel (u, g), with a 2 x 2 block for each order. */
export function smallGrid(orders: GridHeaderInput['orders'], more: Partial<GridHeaderInput> = {}) {
  const blocks = orders.map((_, order) =>
    block([0, order, 0], [[100], [0.3, 0.01], [0.2, 0.02]], [1 + order, 2, 0, -0.5]),
  );
  return createGrid({ bins: [0, 2], orders, channels: [channel(2, 21)], convolutions: [2212, 2212], blocks, ...more });
}

/**
 * A seeded grid of awkward shape: 1 to 4 convolutions, 1 or 2 scale axes, odd sizes, single nodes, empty and
 * repeated blocks, and axes that rise, fall, overlap in part or are unrelated.
 */
export function randomGrid(seed: number) {
  const random = new Random(seed);
  const below = (count: number) => Math.floor(random.uniform() * count);
  const pick = <T>(items: T[]) => items[below(items.length)];
  const count = pick([1, 1, 2, 2, 2, 3, 4]);
  const axes = pick([1, 1, 2]);
  const basis = pick(['pdg', 'pdg', 'evolution'] as const);
  const ids = basis === 'pdg' ? [21, 22, 1, 2, -1, -2, 3, 6] : [21, 22, 100, 103, 108, 200, 203, 235];
  const stretch = (all: number[], most: number) => {
    const first = below(all.length);
    const nodes = all.slice(first, first + 1 + below(most)).filter((_, k) => k === 0 || below(8) > 0);
    return pick([nodes, nodes.toReversed(), nodes.toSorted(() => random.uniform() - 0.5)]);
  };
  const xLists = [0.7, 0.55].map((ratio) => Array.from({ length: 24 }, (_, k) => ratio ** k));
  const blocks = Array.from({ length: below(25) }, () => {
    const scales = Array.from({ length: axes }, () => stretch([30, 100, 400, 2500, 1e4], 3));
    const nodes = [...scales, ...Array.from({ length: count }, () => stretch(pick(xLists), count > 2 ? 4 : 19))];
    const density = pick([0, 0.1, 0.6, 1]);
    const dense = Array.from({ length: nodes.reduce((cells, axis) => cells * axis.length, 1) }, () =>
      random.uniform() < density ? random.gaussian() : 0,
    );
    return block([below(3), below(6), below(3)], nodes, dense);
  });
  const second = axes === 1 ? { axis: 0 } : pick([{ axis: 1 }, { function: 'quadraticMean', axes: [0, 1] } as const]);
  return createGrid({
    bins: [0, 1, 3, 3.5],
    orders: [
      [0, 2],
      [0, 4],
      [2, 1],
      [2, 1, 1],
      [2, 1, 0, 2],
      [1, 5, 1, 1, 1],
    ],
    channels: Array.from({ length: 3 }, () =>
      Array.from({ length: 1 + below(9) }, () => ({
        pids: Array.from({ length: count }, () => pick(ids)),
        factor: pick([1, 1, -1, 0.25, 3]),
      })),
    ),
    basis,
    convolutions: Array.from({ length: count }, (_, k) =>
      k === 2 ? ({ type: 'fragmentation', hadron: 211 } as const) : pick([2212, 2212, -2212]),
    ),
    scales: { axes, renormalisation: second, fragmentation: second, absoluteLogarithms: below(5) === 0 },
    blocks,
  });
}

/** Positive weights in a band, on 30 x 30 nodes: 2 orders and 2 channels, of which one has rank 3, in each bin. */
export function denseGrid(bins: number, scales: number, seed = 0) {
  const random = new Random(seed);
  const x = Array.from({ length: 30 }, (_, k) => 0.9 * 0.8 ** k);
  const q2 = Array.from({ length: scales }, (_, k) => 50 * 1.5 ** k);
  const blocks = Array.from({ length: 4 * bins }, (_, k) => {
    const dense = new Float64Array(900 * scales).map((_, at) =>
      Math.abs((at % 30) - (Math.floor(at / 30) % 30) + (k % 5)) < 12 ? random.uniform() : 0,
    );
    return block([k >> 2, (k >> 1) & 1, k & 1], [q2, x, x], dense as unknown as number[]);
  });
  return createGrid({
    bins: Array.from({ length: bins + 1 }, (_, k) => 2 * k),
    orders: [[1], [2]],
    channels: [channel(2, 21), [1, 2, 3].flatMap((pid) => channel(pid, -pid))],
    convolutions: [2212, 2212],
    blocks,
  });
}
