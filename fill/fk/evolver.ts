import { laneCount } from '../../src/evolution/dglap/basis.js';
import { FlavourOperator } from '../../src/evolution/dglap/operator.js';
import { cellWidthFor, patchAt, patchesOf, stopWeights } from '../../src/evolution/dglap/scale-axis.js';
import type { Theory } from '../../src/evolution/dglap/theory.js';
import { transportOperators } from '../../src/evolution/dglap/transport.js';
import type { XGrid } from '../../src/evolution/dglap/x-grid.js';
import { Memo } from '../../src/memo.js';
import { transposeMatrix } from '../../src/numerics/product.js';

/** Up to so many scales are solved one by one. More are interpolated, well below any tolerance in x. */
const MOST_SOLVED = 40;
const SCALE_TOLERANCE = 1e-10;
const KEPT_OPERATORS = 48;

/** The operators from the input scale to the scales at which a grid has weights. */
export class Evolver {
  /** The lanes of the input. */
  readonly lanes: number;
  readonly operatorAt: (q2: number) => FlavourOperator;
  private readonly transposes = new WeakMap<Float64Array, Float64Array>();

  constructor(
    readonly theory: Theory,
    readonly grid: XGrid,
    scales: readonly number[],
  ) {
    this.lanes = laneCount(theory.start.nf);
    if (scales.length <= MOST_SOLVED) {
      const stops = scales.map((q2) => ({ q2, nf: theory.flavours.at(q2) }));
      const operators = new Map(transportOperators(theory, grid, stops).map((operator, k) => [scales[k], operator]));
      this.operatorAt = (q2) => operators.get(q2) as FlavourOperator;
      return;
    }
    const range = { q2Min: scales.reduce((a, b) => Math.min(a, b)), q2Max: scales.reduce((a, b) => Math.max(a, b)) };
    const patches = patchesOf(theory, range, cellWidthFor(SCALE_TOLERANCE));
    const all = transportOperators(
      theory,
      grid,
      patches.flatMap(({ stops }) => stops),
    );
    const byPatch = patches.map(({ stops }) => all.splice(0, stops.length));
    const kept = new Memo<FlavourOperator>(KEPT_OPERATORS);
    this.operatorAt = (q2) =>
      kept.get(q2, () => {
        const patch = patchAt(patches, q2);
        return FlavourOperator.sum(
          stopWeights(patches[patch], q2).map(([stop, weight]) => [weight, byPatch[patch][stop]]),
        );
      });
  }

  /** A block of an operator as [node out][node in]. */
  transposed(matrix: Float64Array): Float64Array {
    const known = this.transposes.get(matrix) ?? transposeMatrix(matrix, this.grid.stride);
    this.transposes.set(matrix, known);
    return known;
  }

  /** [x][node]: what turns x f on the nodes into f at each x. It is zero at x = 1. */
  interpolation(x: readonly number[]): Float64Array {
    const { grid } = this;
    const matrix = new Float64Array(x.length * grid.stride);
    for (const [row, value] of x.entries()) {
      if (value >= 1) continue;
      const weights = grid.weights(value);
      for (let i = 0; i < grid.size; i++) matrix[row * grid.stride + i] = weights[i] / value;
    }
    return matrix;
  }
}
