import { standardPid } from '../grid/partons.js';
import { createTaps } from '../numerics/taps.js';
import { type Extrapolator, extrapolate } from './extrapolation.js';
import type { Knots } from './knots.js';
import { checkPoint, type Pdf } from './pdf.js';

/** The values of one member at its knots. */
export interface KnotTable {
  readonly knots: Knots;
  /** The column of each parton. */
  readonly columns: ReadonlyMap<number, number>;
  /** x f as [row of Q²][x][column]. */
  readonly values: Float64Array;
  /** Results are raised to this; -Infinity leaves them alone. */
  readonly floor: number;
}

/** Keyed by the function, so that a copy of a PDF with another `xfxQ2` is never taken for its table. */
const tables = new WeakMap<Pdf['xfxQ2'], KnotTable>();

/** The table behind a PDF, which lets a convolution interpolate all nodes and flavours in one sweep. */
export function knotTableOf(pdf: Pdf): KnotTable | undefined {
  return tables.get(pdf.xfxQ2);
}

/** `xfxQ2` of a table. It keeps the taps of its last point, since callers ask for one flavour after another. */
export function interpolatedDensity(name: string, table: KnotTable, extrapolator: Extrapolator): Pdf['xfxQ2'] {
  const { knots, columns, values, floor } = table;
  const { xMin, xMax, q2Min, q2Max } = knots.range;
  const step = columns.size;
  const rowLength = step * knots.x.length;
  const [xTaps, scaleTaps] = [createTaps(), createTaps()];
  const last = { x: Number.NaN, q2: Number.NaN, cubic: true };

  const inside = (column: number, x: number, q2: number): number => {
    if (q2 !== last.q2) {
      const cubic = knots.scaleTaps(q2, scaleTaps);
      if (cubic !== last.cubic) last.x = Number.NaN;
      last.cubic = cubic;
      last.q2 = q2;
    }
    if (x !== last.x) {
      knots.xTaps(x, last.cubic, xTaps);
      last.x = x;
    }
    const w = xTaps.weights;
    let sum = 0;
    for (let k = 0, at = scaleTaps.first * rowLength + xTaps.first * step + column; k < 4; k++, at += rowLength) {
      const weight = scaleTaps.weights[k];
      if (weight === 0) continue;
      sum +=
        weight *
        (w[0] * values[at] + w[1] * values[at + step] + (w[2] * values[at + 2 * step] + w[3] * values[at + 3 * step]));
    }
    return sum;
  };

  const xfxQ2 = (pid: number, x: number, q2: number): number => {
    checkPoint(name, x, q2);
    const column = columns.get(standardPid(pid));
    if (column === undefined) return 0;
    if (x >= xMin && x <= xMax && q2 >= q2Min && q2 <= q2Max) return Math.max(floor, inside(column, x, q2));
    return Math.max(floor, extrapolate(name, extrapolator, inside.bind(null, column), knots, x, q2));
  };
  tables.set(xfxQ2, table);
  return xfxQ2;
}
