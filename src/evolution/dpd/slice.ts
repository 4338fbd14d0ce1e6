import { multiplyMatrices, transposeMatrix } from '../../numerics/product.js';
import { basisMatrices, laneCount } from '../dglap/basis.js';
import type { FlavourOperator } from '../dglap/operator.js';
import type { XGrid } from '../dglap/x-grid.js';
import type { Pair } from './frame.js';

/** The layout of x₁ x₂ F at one y: [lane 2][lane 1][node 1][node 2], in the evolution basis, with the stride of the second grid. */
export class SliceLayout {
  readonly lanes: Pair<number>;
  /** The values of one pair of lanes. */
  readonly plane: number;
  readonly length: number;

  constructor(
    readonly x: Pair<XGrid>,
    readonly nf: Pair<number>,
  ) {
    this.lanes = [laneCount(nf[0]), laneCount(nf[1])];
    this.plane = x[0].size * x[1].stride;
    this.length = this.lanes[0] * this.lanes[1] * this.plane;
  }

  planeOf(slice: Float64Array, lane1: number, lane2: number): Float64Array {
    const start = (lane2 * this.lanes[0] + lane1) * this.plane;
    return slice.subarray(start, start + this.plane);
  }

  /** The shares of the lanes in a parton, which is given by its place among the 13. */
  lanesOf(side: 0 | 1, parton: number): Float64Array {
    return basisMatrices(this.nf[side]).partons.subarray(parton * this.lanes[side], (parton + 1) * this.lanes[side]);
  }

  /** From the planes of all pairs of active partons, as [parton 2][parton 1], to those of the lanes, or back. */
  rotated(slice: Float64Array, into: 'lanes' | 'partons'): Float64Array {
    const [first, second] = this.nf.map((nf) => {
      const [count, matrices] = [laneCount(nf), basisMatrices(nf)];
      return Float64Array.from({ length: count * count }, (_, k) => {
        const [row, column] = [Math.floor(k / count), k % count];
        return into === 'lanes'
          ? matrices.lanes[row * 13 + 6 - nf + column]
          : matrices.partons[(6 - nf + row) * count + column];
      });
    });
    const row = this.lanes[0] * this.plane;
    const result = multiplyMatrices(second, slice, this.lanes[1], row);
    for (let at = 0; at < result.length; at += row)
      result.set(multiplyMatrices(first, result.subarray(at, at + row), this.lanes[0], this.plane), at);
    return result;
  }
}

const isZero = (values: Float64Array): boolean => values.every((value) => value === 0);

/** F → U₁ F U₂ᵀ, for slices of one layout. Diehl, Nagar, Plößl and Tackmann, Eur. Phys. J. C83 (2023) 536, eq. 34. */
export class SliceEvolver {
  readonly from: SliceLayout;
  readonly to: SliceLayout;
  private readonly between: SliceLayout;
  private readonly scratch: Float64Array;
  /** The blocks of the first operator as [node out][node in], without padding. */
  private readonly left = new Map<Float64Array, Float64Array>();

  constructor(
    x: Pair<XGrid>,
    private readonly operators: Pair<FlavourOperator>,
  ) {
    const [first, second] = operators;
    this.from = new SliceLayout(x, [first.from, second.from]);
    this.between = new SliceLayout(x, [first.from, second.to]);
    this.to = new SliceLayout(x, [first.to, second.to]);
    this.scratch = new Float64Array(this.between.length);
    const { size, stride } = x[0];
    for (const { matrix } of first.blocks) {
      if (this.left.has(matrix)) continue;
      const turned = transposeMatrix(matrix, stride);
      this.left.set(
        matrix,
        Float64Array.from({ length: size * size }, (_, k) => turned[Math.floor(k / size) * stride + (k % size)]),
      );
    }
  }

  /** Adds the evolved slice to `out`. */
  add(slice: Float64Array, out: Float64Array): void {
    const { from, between, to, scratch } = this;
    const [{ size }, { stride }] = from.x;
    const row = from.lanes[0] * from.plane;
    const rowOf = (values: Float64Array, lane: number): Float64Array => values.subarray(lane * row, (lane + 1) * row);
    scratch.fill(0);
    for (const block of this.operators[1].blocks) {
      const source = rowOf(slice, block.in);
      if (!isZero(source))
        multiplyMatrices(source, block.matrix, from.lanes[0] * size, stride, rowOf(scratch, block.out));
    }
    for (let lane = 0; lane < to.lanes[1]; lane++) {
      for (const block of this.operators[0].blocks) {
        const source = between.planeOf(scratch, block.in, lane);
        if (!isZero(source))
          multiplyMatrices(
            this.left.get(block.matrix) as Float64Array,
            source,
            size,
            stride,
            to.planeOf(out, block.out, lane),
          );
      }
    }
  }
}
