import { InputError, SettingError } from '../../errors.js';
import type { ScaleRange } from '../../pdf/pdf.js';
import { brief, quote } from '../../wording.js';
import { type Sector, sectorsOf } from '../dglap/sectors.js';
import type { Stop } from '../dglap/theory.js';
import { walk } from '../dglap/transport.js';
import { SLOTS, type Slot } from '../dis/rows.js';
import { NodeTable } from './node-table.js';
import type { Scheme } from './scheme.js';
import { stepSector } from './trapezoid.js';

/** x f as a function of x, or its value at each node in x. */
export type StartValues = ((x: number) => number) | ArrayLike<number>;

/** Where an evolution starts, which is a node, and the scales that it covers: by default all. */
export interface Leg extends Partial<ScaleRange> {
  readonly q02: number;
}

const [SINGLET_SECTOR, , PLUS_SECTOR, MINUS_SECTOR] = sectorsOf(3);
export const SECTORS = { singlet: SINGLET_SECTOR, plus: PLUS_SECTOR, minus: MINUS_SECTOR };

export function onNodes({ grid }: Scheme, name: string, given: StartValues): Float64Array {
  if (typeof given !== 'function' && given?.length !== grid.size) {
    throw new SettingError(
      [name],
      `must be a function of x, or ${grid.size} values, one for each node, not ${quote(given)}`,
    );
  }
  const values = new Float64Array(grid.stride);
  for (const [i, x] of grid.x.entries()) {
    values[i] = typeof given === 'function' ? given(x) : given[i];
    if (!Number.isFinite(values[i]))
      throw new InputError('NOT_FINITE', `The input ${name} is ${values[i]} at x = ${x}. It must be finite.`);
  }
  return values;
}

export function startOf(scheme: Scheme, q02: number): Stop {
  const place = scheme.q2.below(q02);
  if (place?.exact && q02 >= scheme.lowest) return { q2: place.value, nf: scheme.theory.flavours.at(place.value) };
  throw new SettingError(['q02'], `= ${brief(q02, 6)} must be a node above the Landau pole: put it under grid.q2.add`);
}

/** The lanes of a sector at each stop. `jump` gives what they gain from one number of flavours to the next. */
export function evolveSector(
  scheme: Scheme,
  sector: Sector,
  values: Float64Array,
  start: Stop,
  stops: readonly Stop[],
  jump?: (from: number, to: number) => Float64Array,
): Float64Array[] {
  scheme.counts.evolutions++;
  const run = (state: Float64Array, { q2, nf }: Stop, to: readonly number[]): Float64Array[] =>
    stepSector(scheme, nf, sector, state, q2, to, start.q2);
  const cross = (state: Float64Array, from: number, to: number): Float64Array =>
    jump?.(from, to).map((gain, k) => state[k] + gain) ?? state;
  return walk(scheme.theory.flavours, { run, cross }, values, start, stops);
}

/** A table of the four slots. `lanes` gives the lane of the evolved values that each slot holds. */
export function slotTable(
  scheme: Scheme,
  range: ScaleRange,
  values: readonly Float64Array[],
  lanes: Partial<Record<Slot, number>>,
): NodeTable {
  const { stride } = scheme.grid;
  const bySlot = values.map((vectors) => {
    const slots = new Float64Array(SLOTS.length * stride);
    for (const [k, slot] of SLOTS.entries()) {
      const lane = lanes[slot];
      if (lane !== undefined) slots.set(vectors.subarray(lane * stride, (lane + 1) * stride), k * stride);
    }
    return slots;
  });
  return new NodeTable(scheme, range, scheme.stops(range), bySlot);
}
