import { GLUON } from '../grid/partons.js';

/** The partons of a list of 13 values, as LHAPDF orders them. */
export const PARTONS: readonly number[] = [-6, -5, -4, -3, -2, -1, GLUON, 1, 2, 3, 4, 5, 6];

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
 * So that a zero does not make the measure infinite, a value counts as a tenth of its neighbours at least.
 * Only the x within one `group` are neighbours.
 */
export function errorScales(values: Float64Array, stride: number, count: number, group = count): Float64Array {
  const scales = new Float64Array(values.length);
  for (let row = 0; row < values.length; row += stride) {
    for (let first = row; first < row + count; first += group) {
      let before = 0;
      let here = Math.abs(values[first]);
      for (let i = first; i < first + group; i++) {
        const after = i + 1 < first + group ? Math.abs(values[i + 1]) : 0;
        const around = 0.1 * (before > after ? before : after);
        scales[i] = here > around ? here : around;
        before = here;
        here = after;
      }
    }
  }
  for (let i = 0; i < count; i++) {
    const [up, down, sea] = [scales[UP * stride + i], scales[DOWN * stride + i], scales[SEA * stride + i]];
    const floor = 1e-3 * Math.max(up, scales[GLUE * stride + i], 1e-2 * Math.max(down, sea));
    for (let row = 3 * stride + i; row < values.length; row += stride) if (scales[row] < floor) scales[row] = floor;
    // A valence that is absent is rounding noise of the other one, or of the sea.
    const noise = 1e-4 * Math.max(up, down) + 1e-9 * sea;
    scales[UP * stride + i] = Math.max(up, noise);
    scales[DOWN * stride + i] = Math.max(down, noise);
  }
  return scales;
}
