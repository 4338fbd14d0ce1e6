import { evolvingNames, QUARKS } from './dictionary.js';
import type { HexGrid } from './grid.js';
import type { Sign, System } from './kernels.js';
import type { Leg } from './route.js';

/** Moves a vector of a system through one leg. The chiral-odd ones, which know no flavours, take all legs at once. */
export type Propagator = (system: System, leg: Leg, vector: Float64Array) => Float64Array;

export const SIGNS: readonly Sign[] = [1, -1];

export const wholeRoute = (legs: readonly Leg[]): Leg => ({
  nf: 0,
  time: legs.reduce((sum, { time }) => sum + time, 0),
});

/** The part of a function with one parity, on the first half of each ring. */
function halve(values: Float64Array, sign: Sign, half: number): Float64Array {
  return Float64Array.from({ length: values.length / 2 }, (_, k) => {
    const node = 2 * k - (k % half);
    return (values[node] + sign * values[node + half]) / 2;
  });
}

function addWhole(values: Float64Array, part: Float64Array, sign: Sign, half: number): void {
  for (let k = 0; k < part.length; k++) {
    const node = 2 * k - (k % half);
    values[node] += part[k];
    values[node + half] += sign * part[k];
  }
}

/** The functions after all legs. A quark starts from 0 at its threshold. */
export function transport(
  grid: HexGrid,
  start: ReadonlyMap<string, Float64Array>,
  legs: readonly Leg[],
  propagator: Propagator,
): Map<string, Float64Array> {
  const [half, size] = [grid.settings.angles / 2, grid.size / 2];
  const nf = legs[legs.length - 1].nf;
  const result = new Map(evolvingNames(nf).map((name) => [name, new Float64Array(grid.size)]));
  const take = (name: string, sign: Sign): Float64Array =>
    halve(start.get(name) ?? new Float64Array(grid.size), sign, half);
  const put = (name: string, sign: Sign, part: Float64Array): void =>
    addWhole(result.get(name) as Float64Array, part, sign, half);
  const move = (kind: System['kind'], sign: Sign, leg: Leg, vector: Float64Array): Float64Array =>
    leg.time === 0 || vector.every((value) => value === 0)
      ? vector
      : propagator({ kind, sign, nf: leg.nf }, leg, vector);
  for (const sign of SIGNS) {
    const [c, other] = sign > 0 ? (['+', -1] as const) : (['-', 1] as const);
    const quarks = QUARKS.slice(0, nf).map((quark) => take(`Sc${c}_${quark}`, sign));
    let gluon = take(`Fc${c}`, other);
    for (const leg of legs) {
      const before = new Float64Array(2 * size);
      for (const quark of quarks) for (let k = 0; k < size; k++) before[k] += quark[k];
      before.set(gluon, size);
      const after = move('singlet', sign, leg, before);
      // Each quark is its share of the singlet and a difference from that. The differences sum to 0, which gives the first.
      quarks[0] = after.slice(0, size);
      for (let f = 1; f < leg.nf; f++) {
        const difference = move(
          'nonSinglet',
          sign,
          leg,
          quarks[f].map((value, k) => value - before[k] / leg.nf),
        );
        quarks[f] = difference.map((value, k) => value + after[k] / leg.nf);
        for (let k = 0; k < size; k++) quarks[0][k] -= quarks[f][k];
      }
      gluon = after.subarray(size);
    }
    put(`Fc${c}`, other, gluon);
    for (const [f, values] of quarks.entries()) {
      put(`Sc${c}_${QUARKS[f]}`, sign, values);
      for (const name of [`E_${QUARKS[f]}`, `H_${QUARKS[f]}`])
        put(name, sign, move('chiralOdd', sign, wholeRoute(legs), take(name, sign)));
    }
  }
  return result;
}
