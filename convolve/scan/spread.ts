import type { Sides } from '../../schemas/scan.js';
import { multiplyMatrices, transposeMatrix } from '../../src/numerics/product.js';

/** An uncertainty of all bins of a row. */
export interface Spread {
  readonly plus: Float64Array;
  readonly minus: Float64Array;
  /** Independent shifts of the row, whose outer products add up to its covariance. */
  readonly shifts: readonly Float64Array[];
}

export function inQuadrature(spreads: readonly Spread[]): Spread | undefined {
  if (spreads.length <= 1) return spreads[0];
  const [plus, minus] = (['plus', 'minus'] as const).map((side) =>
    spreads[0][side].map((_, k) => Math.hypot(...spreads.map((spread) => spread[side][k]))),
  );
  return { plus, minus, shifts: spreads.flatMap(({ shifts }) => shifts) };
}

/** How far these rows reach above and below a centre. */
export function envelope(centre: Float64Array, rows: readonly Float64Array[]): Pick<Spread, 'plus' | 'minus'> {
  const [plus, minus] = [1, -1].map((sign) =>
    centre.map((value, k) => rows.reduce((most, row) => Math.max(most, sign * (row[k] - value)), 0)),
  );
  return { plus, minus };
}

export function sidesAt(spread: Spread | undefined, k: number): Sides | undefined {
  return spread && Number.isFinite(spread.plus[k] + spread.minus[k])
    ? { plus: spread.plus[k], minus: spread.minus[k] }
    : undefined;
}

export function covarianceOf({ shifts, plus: { length: size } }: Spread): number[][] {
  const all = new Float64Array(Math.max(1, shifts.length) * size);
  for (const [k, shift] of shifts.entries()) all.set(shift, k * size);
  const matrix = multiplyMatrices(transposeMatrix(all, all.length / size), all, size, size);
  return Array.from({ length: size }, (_, row) => Array.from(matrix.subarray(row * size, (row + 1) * size)));
}
