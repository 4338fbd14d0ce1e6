import type { Random } from './random.js';

const CELLS = 48;
/** Lepage's α: how fast the cells move. */
const DAMPING = 1;
/** The part of the points that stays evenly spread. A grid is folded with other PDFs than the one that guides it. */
const EVEN_SHARE = 0.1;

/** Importance sampling of the unit cube with a density that factorises: the VEGAS map of Lepage. */
export class Vegas {
  /** For each dimension, the edges of cells that are drawn equally often. */
  readonly edges: Float64Array[];
  /** By bin: the sum of |integrand|, and its squares in each cell of each dimension. */
  private readonly recorded = new Map<number, { size: number; readonly squares: Float64Array }>();
  private readonly drawn: Int32Array;

  /** `edges` are those of an earlier adaptation. */
  constructor(dimensions: number, edges?: readonly (readonly number[])[]) {
    this.edges = Array.from({ length: dimensions }, (_, d) =>
      Float64Array.from({ length: CELLS + 1 }, (_, k) => edges?.[d][k] ?? k / CELLS),
    );
    this.drawn = new Int32Array(dimensions);
  }

  /** Draws a point inside the cube, and returns 1 over its density. */
  sample(random: Random, point: Float64Array): number {
    let jacobian = 1;
    for (let d = 0; d < this.edges.length; d++) {
      const edges = this.edges[d];
      const position = random.uniform() * CELLS;
      const cell = Math.min(CELLS - 1, Math.floor(position));
      const width = edges[cell + 1] - edges[cell];
      point[d] = Math.min(edges[cell] + (position - cell) * width, 1 - Number.EPSILON);
      jacobian *= width * CELLS;
      this.drawn[d] = cell;
    }
    return jacobian;
  }

  /** Notes the integrand of one bin at the last point, times what `sample` returned. */
  record(bin: number, value: number): void {
    if (value === 0) return;
    const { drawn, recorded } = this;
    const entry = recorded.get(bin) ?? { size: 0, squares: new Float64Array(drawn.length * CELLS) };
    if (entry.size === 0) recorded.set(bin, entry);
    entry.size += Math.abs(value);
    for (let d = 0; d < drawn.length; d++) entry.squares[d * CELLS + drawn[d]] += value * value;
  }

  /** Moves the cells towards what was recorded since the last call. Each bin counts alike, however small it is. */
  adapt(): void {
    const bins = [...this.recorded.values()];
    this.recorded.clear();
    for (let d = 0; d < this.edges.length; d++) {
      const squares = Float64Array.from({ length: CELLS }, (_, k) =>
        bins.reduce((sum, bin) => sum + bin.squares[d * CELLS + k] / bin.size / bin.size, 0),
      );
      const smooth = squares.map((value, k) => (squares[k - 1] ?? value) + 2 * value + (squares[k + 1] ?? value));
      const total = smooth.reduce((sum, value) => sum + value, 0);
      if (!(total > 0 && total < Infinity)) continue;
      const damped = smooth.map((value) =>
        value > 0 ? ((1 - value / total) / Math.log(total / value)) ** DAMPING : 0,
      );
      const dampedTotal = damped.reduce((sum, value) => sum + value, 0);
      const edges = this.edges[d];
      const shares = damped.map((value, k) => Math.max(value / dampedTotal, EVEN_SHARE * (edges[k + 1] - edges[k])));
      this.edges[d] = equalise(edges, shares);
    }
  }
}

/** New edges between which the shares of the old cells are divided equally. */
function equalise(edges: Float64Array, shares: Float64Array): Float64Array {
  const each = shares.reduce((sum, share) => sum + share, 0) / CELLS;
  let cell = 0;
  let before = 0;
  return edges.map((edge, k) => {
    if (k === 0 || k === CELLS) return edge;
    while (before + shares[cell] < k * each) before += shares[cell++];
    return edges[cell] + ((k * each - before) / shares[cell]) * (edges[cell + 1] - edges[cell]);
  });
}
