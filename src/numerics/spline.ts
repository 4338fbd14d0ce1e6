import { lastAtOrBelow } from './search.js';

/**
 * What fixes a spline's ends. With `end-cubic`, the third derivative of an end cell is that of the cubic through the four
 * knots there (Forsythe, Malcolm and Moler, 1977). Both reproduce cubics. Three knots give a parabola, and two a line.
 */
export type EndCondition = 'not-a-knot' | 'end-cubic';

/** Second derivatives at the knots of the cubic spline through `values`. */
function splineCurvatures(knots: Float64Array, values: Float64Array, ends: EndCondition = 'not-a-knot'): Float64Array {
  const n = knots.length;
  const width = (i: number): number => knots[i + 1] - knots[i];
  const slope = (i: number): number => (values[i + 1] - values[i]) / width(i);
  const second = (i: number): number => (slope(i + 1) - slope(i)) / (knots[i + 2] - knots[i]);
  if (n < 4) return new Float64Array(n).fill(n === 3 ? 2 * second(0) : 0);
  const [lower, diagonal, upper, result] = Array.from({ length: 4 }, () => new Float64Array(n));
  for (let i = 1; i < n - 1; i++) {
    lower[i] = width(i - 1);
    diagonal[i] = 2 * (width(i - 1) + width(i));
    upper[i] = width(i);
    result[i] = 6 * (slope(i) - slope(i - 1));
  }
  // An end's curvature is its neighbour's, plus a ratio times the step before that, plus a jump. This eliminates it.
  const third = (i: number): number => (6 * (second(i + 1) - second(i))) / (knots[i + 3] - knots[i]);
  const [firstRatio, lastRatio, firstJump, lastJump] =
    ends === 'not-a-knot'
      ? [width(0) / width(1), width(n - 2) / width(n - 3), 0, 0]
      : [0, 0, -width(0) * third(0), width(n - 2) * third(n - 4)];
  diagonal[1] += width(0) * (1 + firstRatio);
  upper[1] -= width(0) * firstRatio;
  result[1] -= width(0) * firstJump;
  diagonal[n - 2] += width(n - 2) * (1 + lastRatio);
  lower[n - 2] -= width(n - 2) * lastRatio;
  result[n - 2] -= width(n - 2) * lastJump;
  for (let i = 2; i < n - 1; i++) {
    const factor = lower[i] / diagonal[i - 1];
    diagonal[i] -= factor * upper[i - 1];
    result[i] -= factor * result[i - 1];
  }
  for (let i = n - 2; i >= 1; i--) result[i] = (result[i] - upper[i] * result[i + 1]) / diagonal[i];
  result[0] = result[1] + firstRatio * (result[1] - result[2]) + firstJump;
  result[n - 1] = result[n - 2] + lastRatio * (result[n - 2] - result[n - 3]) + lastJump;
  return result;
}

/** A not-a-knot cubic spline as a linear function of its knot values. */
export class SplineBasis {
  /** [knot][value]: the curvature at a knot for a unit value at another. */
  private readonly curvatures: Float64Array;

  constructor(readonly knots: Float64Array) {
    const n = knots.length;
    this.curvatures = new Float64Array(n * n);
    for (let j = 0; j < n; j++) {
      const unit = new Float64Array(n);
      unit[j] = 1;
      const column = splineCurvatures(knots, unit);
      for (let i = 0; i < n; i++) this.curvatures[i * n + j] = column[i];
    }
  }

  /** The weight of every knot value in the spline at `at`. */
  weights(at: number, out: Float64Array): void {
    const { knots, curvatures } = this;
    const n = knots.length;
    const cell = lastAtOrBelow(knots, at, 0, n - 2);
    const width = knots[cell + 1] - knots[cell];
    const t = (at - knots[cell]) / width;
    const s = 1 - t;
    const left = (width * width * s * (s * s - 1)) / 6;
    const right = (width * width * t * (t * t - 1)) / 6;
    for (let j = 0; j < n; j++) out[j] = left * curvatures[cell * n + j] + right * curvatures[(cell + 1) * n + j];
    out[cell] += s;
    out[cell + 1] += t;
  }
}

/** The cubic spline through given values at two or more ascending knots. Its end cells reach beyond them. */
export class CubicSpline {
  /** [cell][power]: the polynomial in the distance from the cell's first knot. */
  readonly coefficients: Float64Array;
  private cell = 0;

  constructor(
    readonly knots: Float64Array,
    values: Float64Array,
    ends?: EndCondition,
  ) {
    const curvatures = splineCurvatures(knots, values, ends);
    this.coefficients = new Float64Array(4 * (knots.length - 1));
    for (let i = 0; i < knots.length - 1; i++) {
      const width = knots[i + 1] - knots[i];
      this.coefficients[4 * i] = values[i];
      this.coefficients[4 * i + 1] =
        (values[i + 1] - values[i]) / width - (width * (2 * curvatures[i] + curvatures[i + 1])) / 6;
      this.coefficients[4 * i + 2] = curvatures[i] / 2;
      this.coefficients[4 * i + 3] = (curvatures[i + 1] - curvatures[i]) / (6 * width);
    }
  }

  value(at: number): number {
    const t = this.locate(at);
    const c = this.coefficients;
    const k = 4 * this.cell;
    return c[k] + t * (c[k + 1] + t * (c[k + 2] + t * c[k + 3]));
  }

  slope(at: number): number {
    const t = this.locate(at);
    const c = this.coefficients;
    const k = 4 * this.cell;
    return c[k + 1] + t * (2 * c[k + 2] + 3 * t * c[k + 3]);
  }

  /** Finds the cell, trying the last one first, and returns the distance from its first knot. */
  private locate(at: number): number {
    const { knots, cell } = this;
    if (!(at >= knots[cell] && at < knots[cell + 1])) this.cell = lastAtOrBelow(knots, at, 0, knots.length - 2);
    return at - knots[this.cell];
  }
}
