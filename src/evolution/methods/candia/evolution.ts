import { Memo } from '../../../memo.js';
import type { ErrorMeasure } from '../../../pdf/error-measure.js';
import { checkScale, type ScaleRange } from '../../../pdf/pdf.js';
import { laneCount, toPartons } from '../../dglap/basis.js';
import { EvolvedPdf, holds, outsideScales } from '../../dglap/evolution.js';
import type { EvolutionInput } from '../../dglap/input.js';
import type { Densities } from '../../dglap/operator.js';
import type { Theory } from '../../dglap/theory.js';
import type { XGrid } from '../../dglap/x-grid.js';
import { type Interval, type SeriesChoice, sumInterval } from './interval.js';

/** The coefficients of one input for a range of scales. */
export interface CandiaSolution {
  readonly theory: Theory;
  readonly choice: SeriesChoice;
  readonly grid: XGrid;
  readonly range: ScaleRange;
  readonly intervals: readonly Interval[];
  readonly error: number;
  readonly measure: ErrorMeasure;
}

export function partonsOf({ grid, nf, values }: Densities, x: number, out: Float64Array): Float64Array {
  const weights = grid.weights(x);
  const lanes = new Float64Array(laneCount(nf));
  for (let lane = 0; lane < lanes.length; lane++)
    for (let i = 0; i < grid.size; i++) lanes[lane] += weights[i] * values[lane * grid.stride + i];
  toPartons(lanes, 0, 1, nf, out.fill(0, 0, 13), 6);
  return out;
}

/** All flavours as CANDIA's series. A new scale costs one sum. */
export class CandiaEvolution extends EvolvedPdf {
  override readonly errorMeasure: ErrorMeasure;
  private readonly sums = new Memo<Densities>(64);

  /** A stored solution has no source. */
  constructor(
    readonly solution: CandiaSolution,
    source: EvolutionInput = {},
  ) {
    super(solution.theory, source, solution.grid.edges[0], solution.range, solution.range);
    this.errorMeasure = solution.measure;
  }

  /** Of the grid and of the number of terms. The truncation at kappa is part of the solution, and no error of it. */
  get errorEstimate(): number {
    return this.solution.error;
  }

  /** On the nodes of the grid. */
  densities(q2: number): Densities {
    checkScale(this.name, q2);
    if (!holds(this.range, q2)) throw outsideScales(q2, this.range);
    const { theory, grid, intervals } = this.solution;
    const nf = Math.min(Math.max(theory.flavours.at(q2), intervals[0].nf), intervals[intervals.length - 1].nf);
    return this.sums.get(q2, () => sumInterval(theory, grid, intervals[nf - intervals[0].nf], q2));
  }

  partons(x: number, q2: number, out: Float64Array = new Float64Array(13)): Float64Array {
    return partonsOf(this.densities(q2), x, out);
  }
}
