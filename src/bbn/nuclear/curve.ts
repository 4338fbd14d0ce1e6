import type { Curve, CurvePiece, FitTerm, ReducedTerm, Series, TabulatedCurve } from '../../../schemas/bbn-rates.js';
import { compileExpression } from '../../numerics/expression/compile.js';
import { polynomial } from '../../numerics/polynomial.js';
import { lastAtOrBelow } from '../../numerics/search.js';
import { CubicSpline } from '../../numerics/spline.js';

/** T9 with the functions of it that all fits share. */
export class Heat {
  t9 = 1;
  log = 0;
  squareRoot = 1;
  cubeRoot = 1;

  set(t9: number): this {
    this.t9 = t9;
    this.log = Math.log(t9);
    this.squareRoot = Math.sqrt(t9);
    this.cubeRoot = Math.cbrt(t9);
    return this;
  }
}

export type CurveFunction = (heat: Heat) => number;

/** An exponential of less than this is 0. Stopping here also avoids the slow arithmetic of subnormal numbers. */
const LEAST_EXPONENT = -500;

/** A series with its coefficients in a typed array, so that every series runs through the same machine code. */
class PackedSeries {
  private readonly root: number;
  private readonly coefficients: Float64Array;

  constructor({ root, coefficients }: Series) {
    this.root = root;
    this.coefficients = Float64Array.from(coefficients);
  }

  value(heat: Heat): number {
    return polynomial(this.coefficients, this.root === 1 ? heat.t9 : this.root === 2 ? heat.squareRoot : heat.cubeRoot);
  }
}

const TERM_WIDTH = 7;

/** A general power costs as much as all the rest of a term. */
const raised = (base: number, degree: number): number =>
  degree === 1 ? base : degree === 2 ? base * base : base ** degree;

function sumOfTerms(terms: readonly FitTerm[]): CurveFunction {
  const numbers = Float64Array.from(
    terms.flatMap((t) => [t.scale, t.power, t.gamow, t.resonance, t.linear, t.quadratic, t.degree ?? 1]),
    (value) => value ?? 0,
  );
  const above = terms.map(({ series }) => series && new PackedSeries(series));
  const below = terms.map(({ denominator }) => denominator && new PackedSeries(denominator));
  return (heat) => {
    const { t9, log, cubeRoot } = heat;
    let sum = 0;
    for (let k = 0, at = 0; k < above.length; k++, at += TERM_WIDTH) {
      const exponent =
        numbers[at + 1] * log -
        numbers[at + 2] / cubeRoot -
        numbers[at + 3] / t9 -
        (numbers[at + 4] + numbers[at + 5] * t9) * t9;
      if (exponent < LEAST_EXPONENT) continue;
      let term = exponent === 0 ? numbers[at] : numbers[at] * Math.exp(exponent);
      const series = above[k];
      if (series !== undefined) term *= series.value(heat);
      const denominator = below[k];
      if (denominator !== undefined) term /= raised(denominator.value(heat), numbers[at + 6]);
      sum += term;
    }
    return sum;
  };
}

function atReducedTemperature({ scale, gamow, slope, bend, third }: ReducedTerm): CurveFunction {
  return ({ t9, log }) => {
    const linear = 1 + slope * t9;
    const logReduced = log - Math.log(bend === 0 ? linear : linear + bend * t9 * Math.cbrt((t9 / linear) ** 2));
    return scale * Math.exp((5 / 6) * logReduced - 1.5 * log - gamow * Math.exp(-third * logReduced));
  };
}

function piecewise(pieces: readonly CurvePiece[]): CurveFunction {
  const curves = pieces.map(({ curve }) => compileCurve(curve));
  const limits = Float64Array.from(pieces, ({ below, upTo }) => below ?? upTo ?? Infinity);
  const closed = pieces.map(({ below }) => below === undefined);
  return (heat) => {
    for (let k = 0; k < limits.length; k++) {
      if (heat.t9 < limits[k] || (closed[k] && heat.t9 === limits[k])) return curves[k](heat);
    }
    return 0;
  };
}

/** Tables hold 0 or this floor where a rate underflows. */
const TABLE_FLOOR = 1e-35;

/** The first row, and the one after the last, of the longest run of rows that hold a rate. */
function liveRows(values: readonly number[]): [number, number] {
  // Rows that were interpolated next to the floor scatter around it.
  const least = values.includes(TABLE_FLOOR) ? 100 * TABLE_FLOOR : 0;
  let best: [number, number] = [0, 0];
  for (let first = 0, k = 0; k <= values.length; k++) {
    if (values[k] > least) continue;
    if (k - first > best[1] - best[0]) best = [first, k];
    first = k + 1;
  }
  return best;
}

function logLogSpline({ t9, values }: TabulatedCurve): CurveFunction {
  if (values.every((value) => value === values[0])) return compileCurve(values[0]);
  const [first, end] = liveRows(values);
  if (end - first < 4) return compileCurve(0);
  const [knots, logs] = [t9, values].map((column) => Float64Array.from(column.slice(first, end), Math.log));
  const spline = new CubicSpline(knots, logs);
  const [lowest, highest] = [knots[0], knots[knots.length - 1]];
  const coldSlope = first > 0 ? Infinity : Math.max(0, (logs[1] - logs[0]) / (knots[1] - knots[0]));
  const hotValue = end < values.length ? 0 : values[end - 1];
  return ({ log }) => {
    if (log > highest) return hotValue;
    const exponent = log < lowest ? logs[0] + coldSlope * (log - lowest) : spline.value(log);
    return exponent < LEAST_EXPONENT ? 0 : Math.exp(exponent);
  };
}

/** A table of a reaction that costs energy, interpolated without its factor exp(-threshold / T9), which is put back. */
export function aboveThreshold({ t9, values }: TabulatedCurve, threshold: number): CurveFunction {
  const [first, end] = liveRows(values);
  const rows = t9.slice(first, end);
  const reduced = rows.map((at, k) => Math.exp(Math.log(values[first + k]) + threshold / at));
  const curve = rows.length < 4 ? compileCurve(0) : logLogSpline({ t9: rows, values: reduced });
  return (heat) => curve(heat) * Math.exp(-threshold / heat.t9);
}

function nearestRow({ t9, values }: TabulatedCurve): CurveFunction {
  // A temperature halfway between two rows belongs to the lower one.
  const edges = Float64Array.from(t9, (node, k) => (k === 0 ? 0 : ((node + t9[k - 1]) / 2) * (1 + 1e-14)));
  const last = t9[t9.length - 1];
  return (heat) => (heat.t9 > last ? 0 : values[lastAtOrBelow(edges, heat.t9)]);
}

/** The fits hold from T9 = 0.01; some diverge below that, so they are held there. */
const COLDEST_REACLIB = new Heat().set(0.01);

function reaclibSets(sets: readonly (readonly number[])[]): CurveFunction {
  const a = Float64Array.from(sets.flat());
  return (heat) => {
    const { t9, log, cubeRoot } = heat.t9 < COLDEST_REACLIB.t9 ? COLDEST_REACLIB : heat;
    let sum = 0;
    for (let k = 0; k < a.length; k += 7) {
      const falling = a[k + 1] / t9 + a[k + 2] / cubeRoot;
      const exponent =
        a[k] + falling + a[k + 3] * cubeRoot + (a[k + 4] + a[k + 5] * cubeRoot ** 2) * t9 + a[k + 6] * log;
      if (exponent > LEAST_EXPONENT) sum += Math.exp(exponent);
    }
    return sum;
  };
}

function isTerms(curve: Curve): curve is readonly FitTerm[] {
  return Array.isArray(curve);
}

/** A formula may use `T9`, and `T13` for its cube root. */
export function compileCurve(curve: Curve): CurveFunction {
  if (typeof curve === 'number') return () => curve;
  if (typeof curve === 'string') {
    const formula = compileExpression(curve, ['T9', 'T13']);
    return (heat) => formula(heat.t9, heat.cubeRoot);
  }
  if (isTerms(curve)) return sumOfTerms(curve);
  if ('pieces' in curve) return piecewise(curve.pieces);
  if ('reduced' in curve) return atReducedTemperature(curve.reduced);
  if ('table' in curve) return logLogSpline(curve.table);
  if ('steps' in curve) return nearestRow(curve.steps);
  if ('reaclib' in curve) return reaclibSets(curve.reaclib);
  const factors = curve.product.map(compileCurve);
  return (heat) => {
    let product = 1;
    for (const factor of factors) product *= factor(heat);
    return product;
  };
}
