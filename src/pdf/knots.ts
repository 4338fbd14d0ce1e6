import type { INTERPOLATORS } from '../../schemas/names.js';
import { lastAtOrBelow } from '../numerics/search.js';
import { localTaps, type Taps } from '../numerics/taps.js';
import type { PdfRange } from './pdf.js';

export type Interpolator = (typeof INTERPOLATORS)[number];

/**
 * The knots of a tabulated PDF and the rule between them, that of LHAPDF 6 (arXiv:1412.7420).
 * The rule is four taps on each axis. They depend on no value, so all flavours and members share them.
 */
export class Knots {
  readonly range: PdfRange;
  /** The Q² knots of all subgrids, a row each; a threshold stands twice. */
  readonly q2: Float64Array;
  private readonly logarithmic: boolean;
  private readonly cubic: boolean;
  private readonly u: Float64Array;
  private readonly v: Float64Array;
  /** The first Q² and the first row of each subgrid; the rows end with their count. */
  private readonly thresholds: Float64Array;
  private readonly firstRows: number[] = [0];

  constructor(
    readonly x: Float64Array,
    readonly subgrids: readonly Float64Array[],
    readonly interpolator: Interpolator,
  ) {
    this.q2 = Float64Array.from(subgrids.flatMap((q2) => [...q2]));
    this.thresholds = Float64Array.from(subgrids, (q2) => q2[0]);
    for (const [k, q2] of subgrids.entries()) this.firstRows.push(this.firstRows[k] + q2.length);
    this.logarithmic = interpolator.startsWith('log');
    this.cubic = interpolator.endsWith('cubic');
    this.u = this.logarithmic ? x.map(Math.log) : x;
    this.v = this.logarithmic ? this.q2.map(Math.log) : this.q2;
    this.range = Object.freeze({
      xMin: x[0],
      xMax: x[x.length - 1],
      q2Min: this.q2[0],
      q2Max: this.q2[this.q2.length - 1],
    });
  }

  /**
   * The taps over the rows. Exactly on a threshold the upper subgrid is used.
   * Returns whether the rule is cubic there: a subgrid of two rows is linear on both axes.
   */
  scaleTaps(q2: number, out: Taps): boolean {
    const subgrid = lastAtOrBelow(this.thresholds, q2);
    const low = this.firstRows[subgrid];
    const high = this.firstRows[subgrid + 1] - 1;
    const cubic = this.cubic && high - low > 1;
    localTaps(this.v, low, high, this.logarithmic ? Math.log(q2) : q2, cubic, out);
    return cubic;
  }

  xTaps(x: number, cubic: boolean, out: Taps): void {
    localTaps(this.u, 0, this.u.length - 1, this.logarithmic ? Math.log(x) : x, cubic, out);
  }

  has(x: Float64Array, subgrids: readonly Float64Array[], interpolator: Interpolator): boolean {
    const same = (a: Float64Array, b: Float64Array): boolean =>
      a.length === b.length && a.every((value, i) => value === b[i]);
    return (
      this.interpolator === interpolator &&
      same(this.x, x) &&
      this.subgrids.length === subgrids.length &&
      subgrids.every((q2, k) => same(this.subgrids[k], q2))
    );
  }
}
