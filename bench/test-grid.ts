import type { Block, GridHeaderInput } from 'gridfold';
import { Random } from '../src/numerics/random.js';

const PAIRS = [
  [21, 1],
  [21, 2],
  [21, -1],
  [21, -2],
  [1, -1],
  [2, -2],
  [2, -1],
  [1, -2],
  [3, -3],
  [4, -3],
];
const [SCALES, NODES, ROWS] = [40, 50, 21];
const q2 = Float64Array.from({ length: SCALES }, (_, k) => 100 * 1.25 ** k);
const x = Float64Array.from({ length: NODES }, (_, k) => 0.95 * 0.82 ** k);

/** The bins of the grid of 10 million weights, and the bytes that each takes in a file. */
export const TEST_BINS = 50;
export const BIN_BYTES = 1.69e6;

/** Ten channels of one pair of partons each, none the mirror image of another. */
export function testHeader(bins: number): GridHeaderInput {
  return {
    bins: Array.from({ length: bins + 1 }, (_, k) => k),
    orders: [[2]],
    channels: PAIRS.map((pids) => [{ pids, factor: 1 }]),
    convolutions: [2212, 2212],
  };
}

/** For each channel a block of 40 x 50 x 50 nodes, a fifth filled: a band of runs of 18 to 30 random weights. */
export function testBlocks(bin: number, scales = SCALES): Block[] {
  const random = new Random(bin);
  const below = (count: number): number => Math.floor(random.uniform() * count);
  return PAIRS.map((_, channel) => {
    const runs: number[] = [];
    let count = 0;
    for (let scale = 0; scale < scales; scale++) {
      for (let row = 0, first = below(NODES - ROWS); row < ROWS; row++) {
        const length = 18 + below(13);
        runs.push((scale * NODES + first + row) * NODES + Math.min(NODES - length, row + below(6)), length);
        count += length;
      }
    }
    const weights = new Float64Array(count);
    for (let k = 0; k < count; k++) weights[k] = random.uniform();
    return { bin, order: 0, channel, nodes: [q2, x, x], runs: Uint32Array.from(runs), weights };
  });
}
