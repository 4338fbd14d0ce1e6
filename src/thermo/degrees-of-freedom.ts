import { InputError, invalidArgument } from '../errors.js';
import { CubicSpline } from '../numerics/spline.js';

/** The effective numbers of relativistic species of the bath, at a photon temperature T in GeV. */
export interface DegreesOfFreedom {
  /** Where they come from, for results and stored tables. */
  readonly name: string;
  /** ρ = (π²/30) g T⁴ */
  gEff(T: number): number;
  /** s = (2π²/45) h T³ */
  hEff(T: number): number;
  /** d ln h / d ln T */
  hSlope(T: number): number;
  /** Those of a table, from which another thread can make it again. */
  readonly rows?: readonly DegreesOfFreedomRow[];
}

export interface DegreesOfFreedomRow {
  readonly T: number;
  readonly hEff: number;
  readonly gEff: number;
}

export function requireTemperature(T: number): void {
  if (!(T >= 0)) throw new InputError('OUT_OF_RANGE', `A temperature must be 0 GeV or more, not ${T}.`);
}

/**
 * A table's slope is the mean between T / 1.05 and 1.05 T, about the spacing of the public tables, as in micrOMEGAs.
 * That hides the rounding of the rows and the kinks at the ends, and keeps the integral of the slope.
 */
const SLOPE_SPAN = 1.05;

/** The rows above T = 0, ascending, each once. */
function orderedRows(rows: readonly DegreesOfFreedomRow[], name: string): DegreesOfFreedomRow[] {
  for (const { T, hEff, gEff } of rows) {
    if (T >= 0 && hEff > 0 && gEff > 0 && Number.isFinite(T + hEff + gEff)) continue;
    throw invalidArgument(
      `${name} has the row T = ${T}, h = ${hEff}, g = ${gEff}; h and g must be positive, and T not negative.`,
    );
  }
  const sorted = rows.filter((row) => row.T > 0).sort((a, b) => a.T - b.T);
  const distinct = sorted.filter((row, k) => {
    const before = sorted[k - 1];
    if (before?.T !== row.T) return true;
    if (before.hEff === row.hEff && before.gEff === row.gEff) return false;
    throw invalidArgument(`${name} has two different rows for T = ${row.T} GeV. Remove one.`);
  });
  if (distinct.length < 4)
    throw invalidArgument(`${name} needs at least 4 temperatures above 0, and has ${distinct.length}.`);
  return distinct;
}

/** Cubic splines in ln T through rows in any order. Beyond the first and the last row, g and h are constant. */
export function tabulatedDegreesOfFreedom(rows: readonly DegreesOfFreedomRow[], name = 'The table'): DegreesOfFreedom {
  const ordered = orderedRows(rows, name);
  const knots = Float64Array.from(ordered, (row) => Math.log(row.T));
  const g = new CubicSpline(
    knots,
    Float64Array.from(ordered, (row) => row.gEff),
  );
  const h = new CubicSpline(
    knots,
    Float64Array.from(ordered, (row) => row.hEff),
  );
  const [lowest, highest] = [knots[0], knots[knots.length - 1]];
  const place = (T: number): number => {
    requireTemperature(T);
    return Math.min(highest, Math.max(lowest, Math.log(T)));
  };
  const hEff = (T: number): number => h.value(place(T));
  const hSlope = (T: number): number =>
    Math.log(hEff(T * SLOPE_SPAN) / hEff(T / SLOPE_SPAN)) / (2 * Math.log(SLOPE_SPAN));
  return { name, gEff: (T) => g.value(place(T)), hEff, hSlope, rows: ordered };
}
