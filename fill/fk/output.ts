import { MOST_LANES } from '../../src/evolution/dglap/basis.js';
import { channelOf } from '../../src/grid/channels.js';
import type { Block, Channel } from '../../src/grid/grid.js';
import { toSparse } from '../../src/grid/sparse.js';
import { multiplyMatrices, transposeMatrix } from '../../src/numerics/product.js';
import type { InputWeights } from './fold.js';
import type { InputBasis } from './input-basis.js';
import type { InputNodes } from './input-nodes.js';

/** Collects the blocks of an FK table, bin by bin. */
export class TableOutput {
  private readonly filled = new Map<string, { pids: number[]; blocks: Omit<Block, 'channel'>[] }>();
  private readonly nodes: readonly Float64Array[];
  /** [x][node of the evolution] for the first of two convolutions. */
  private readonly left?: Float64Array;

  constructor(
    private readonly basis: InputBasis,
    private readonly inputs: readonly InputNodes[],
    q2: number,
  ) {
    this.nodes = [Float64Array.of(q2), ...inputs.map(({ x }) => x)];
    const [{ x, matrix }] = inputs;
    if (inputs.length === 2) this.left = transposeMatrix(matrix, matrix.length / x.length);
  }

  add(bin: number, weights: InputWeights): void {
    const { basis, inputs, left, nodes } = this;
    const sums = new Map<string, { pids: number[]; sum: Float64Array }>();
    for (const [lanes, matrix] of weights) {
      for (const [first, a] of left ? basis[Math.floor(lanes / MOST_LANES)] : [[0, 1]]) {
        for (const [last, b] of basis[lanes % MOST_LANES]) {
          const pids = left ? [first, last] : [last];
          const { sum } = sums.get(String(pids)) ?? { sum: new Float64Array(matrix.length) };
          sums.set(String(pids), { pids, sum });
          for (let k = 0; k < sum.length; k++) sum[k] += a * b * matrix[k];
        }
      }
    }
    const { x, matrix: right } = inputs[inputs.length - 1];
    for (const [key, { pids, sum }] of sums) {
      const half = multiplyMatrices(sum, right, (sum.length * x.length) / right.length, x.length);
      const sparse = toSparse(left ? multiplyMatrices(left, half, inputs[0].x.length, x.length) : half, x.length);
      if (sparse.weights.length === 0) continue;
      if (!this.filled.has(key)) this.filled.set(key, { pids, blocks: [] });
      this.filled.get(key)?.blocks.push({ bin, order: 0, nodes, ...sparse });
    }
  }

  /** The channels with weights, by ascending ids. A table without weights has that of the gluon. */
  finish(): { channels: Channel[]; blocks: Block[] } {
    const filled = [...this.filled.values()].sort(({ pids: a }, { pids: b }) => a[0] - b[0] || a[1] - b[1]);
    const tuples = filled.length > 0 ? filled.map(({ pids }) => pids) : [this.inputs.map(() => 21)];
    return {
      channels: tuples.map((pids) => channelOf([pids])),
      blocks: filled
        .flatMap(({ blocks }, channel) => blocks.map((block) => ({ ...block, channel })))
        .sort((a, b) => a.bin - b.bin),
    };
  }
}
