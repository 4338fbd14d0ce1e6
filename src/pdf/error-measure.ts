import { GLUON } from '../grid/partons.js';

/** The partons of a list of 13 values, as LHAPDF orders them. */
export const PARTONS: readonly number[] = [-6, -5, -4, -3, -2, -1, GLUON, 1, 2, 3, 4, 5, 6];
export const PARTON_NAMES = ['tbar', 'bbar', 'cbar', 'sbar', 'ubar', 'dbar', 'g', 'd', 'u', 's', 'c', 'b', 't'];

/** The combinations of the Les Houches benchmark tables, hep-ph/0204316, as coefficients by PDG id. */
export const COMBINATIONS: Readonly<Record<string, Readonly<Record<number, number>>>> = {
  u_v: { 2: 1, '-2': -1 },
  d_v: { 1: 1, '-1': -1 },
  g: { [GLUON]: 1 },
  L_m: { '-1': 1, '-2': -1 },
  L_p: { '-1': 2, '-2': 2 },
  s_v: { 3: 1, '-3': -1 },
  s_p: { 3: 1, '-3': 1 },
  c_v: { 4: 1, '-4': -1 },
  c_p: { 4: 1, '-4': 1 },
  b_p: { 5: 1, '-5': 1 },
  t_p: { 6: 1, '-6': 1 },
};

export const COMBINATION_NAMES = Object.keys(COMBINATIONS);
/** [combination][parton of PARTONS]. */
export const COMBINATION_MATRIX = Float64Array.from(
  Object.values(COMBINATIONS).flatMap((coefficients) => PARTONS.map((pid) => coefficients[pid] ?? 0)),
);

/** Errors are stated for x up to this. Beyond it the densities vanish, and a relative error means little. */
export const MEASURED_UP_TO = 0.9;

const [UP, DOWN, GLUE, SEA] = ['u_v', 'd_v', 'g', 'L_p'].map((name) => COMBINATION_NAMES.indexOf(name));

/**
 * What errors are measured against, from the combinations as [combination][x] on `count` ascending x:
 * the value itself for u_v, d_v and g, and at least 1e-3 of the larger of u_v and g for the others.
 * So that a zero does not make the measure infinite, the values within `reach` of a change of sign count as a fifth of
 * the largest of them. Only the x within one `group` are neighbours.
 */
export function errorScales(
  values: Float64Array,
  stride: number,
  count: number,
  group = count,
  reach = 1,
): Float64Array {
  const scales = new Float64Array(values.length);
  for (let row = 0; row < values.length; row += stride) {
    for (let first = row; first < row + count; first += group) {
      for (let i = first; i < first + group; i++) scales[i] = Math.abs(values[i]);
      for (let i = first + 1; i < first + group; i++) {
        if (values[i] * values[i - 1] >= 0) continue;
        const [from, to] = [Math.max(first, i - reach), Math.min(first + group, i + reach)];
        let least = 0;
        for (let k = from; k < to; k++) least = Math.max(least, 0.2 * Math.abs(values[k]));
        for (let k = from; k < to; k++) scales[k] = Math.max(scales[k], least);
      }
    }
  }
  for (let i = 0; i < count; i++) {
    const up = scales[UP * stride + i];
    const down = scales[DOWN * stride + i];
    const sea = scales[SEA * stride + i];
    const floor = 1e-3 * Math.max(up, scales[GLUE * stride + i], 1e-2 * Math.max(down, sea));
    for (let row = 3 * stride + i; row < values.length; row += stride) if (scales[row] < floor) scales[row] = floor;
    // A valence that is absent is rounding noise of the other one, or of the sea.
    const noise = 1e-4 * Math.max(up, down) + 1e-9 * sea;
    scales[UP * stride + i] = Math.max(up, noise);
    scales[DOWN * stride + i] = Math.max(down, noise);
  }
  return scales;
}

/** What an error is relative to: each combination, as in `errorScales`, or the largest of them at that x. */
export type ErrorMeasure = 'each' | 'largest';

/** Raises the scales at each x to the largest. The differences of a tabulated set's partons are often rounding noise. */
export function raiseToLargest(scales: Float64Array, stride: number): Float64Array {
  for (let i = 0; i < stride; i++) {
    let largest = 0;
    for (let at = i; at < scales.length; at += stride) largest = Math.max(largest, scales[at]);
    for (let at = i; at < scales.length; at += stride) scales[at] = largest;
  }
  return scales;
}
