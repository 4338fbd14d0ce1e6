import { SettingError } from '../../errors.js';
import { largestSize } from '../../numerics/exponential.js';
import { Definitions, type Formula } from '../../numerics/expression/definitions.js';
import type { WarningHandler } from '../../warnings.js';
import { brief, nearestName, quote } from '../../wording.js';
import { CONTRIBUTIONS, evolvingNames, SYMMETRIES, type Term } from './dictionary.js';
import type { HexGrid } from './grid.js';
import { radiusOf, rearranged } from './hexagon.js';

export type HexFunction = (x1: number, x2: number, x3: number) => number;

/**
 * Functions by name, such as `T_u` or `T3F+`; one that is left out is 0. A formula may use x1, x2, x3, r = max|x| and
 * the `definitions`.
 */
export interface Twist3Input {
  readonly definitions?: Readonly<Record<string, Formula>>;
  readonly [name: string]: HexFunction | Formula | Twist3Input['definitions'];
}

/** Of the largest value on the ring. */
const SYMMETRY_TOLERANCE = 1e-7;

const describe = (grid: HexGrid, node: number): string =>
  `(${grid
    .point(node)
    .map((x) => brief(x + 0))
    .join(', ')})`;

/** For each node, that of its rearranged arguments. */
function mirrorOf(grid: HexGrid, order: string): Int32Array {
  const { angles } = grid.settings;
  const turned = grid.directions.map((x) => Math.round(grid.locate(...rearranged(x, order))[0]) % angles);
  const mirror = new Int32Array(grid.size);
  for (let node = 0; node < grid.size; node++) mirror[node] = node - (node % angles) + turned[node % angles];
  return mirror;
}

/** Each function on the nodes, and after them on the ring r = 1. */
function sample({ definitions, ...functions }: Twist3Input, grid: HexGrid): Map<string, Float64Array> {
  const scope = new Definitions(['x1', 'x2', 'x3', 'r'], definitions, ['input', 'definitions']);
  const points = Array.from({ length: grid.size + grid.settings.angles }, (_, node) => grid.point(node));
  const variables = points.map((x) => scope.valuesAt(...x, radiusOf(...x)));
  const samples = new Map<string, Float64Array>();
  for (const [name, given] of Object.entries(functions)) {
    const fail = (problem: string): never => {
      throw new SettingError(['input', name], problem);
    };
    if (given === undefined) continue;
    if (!CONTRIBUTIONS.has(name)) fail(`is no input; the nearest is ${quote(nearestName(name, CONTRIBUTIONS.keys()))}`);
    if (typeof given === 'object') return fail('must be a function or a formula');
    const values =
      typeof given === 'function'
        ? points.map((x) => given(...x))
        : variables.map(scope.compile(given, ['input', name]));
    const bad = values.findIndex((value) => !Number.isFinite(value));
    if (bad >= 0 && bad < grid.size) fail(`is ${quote(values[bad])} at ${describe(grid, bad)}`);
    samples.set(name, Float64Array.from(values));
  }
  return samples;
}

function requireSymmetry(
  grid: HexGrid,
  name: string,
  own: Float64Array,
  [factor, other, order]: Term,
  partner?: Float64Array,
): void {
  const { angles } = grid.settings;
  const mirror = mirrorOf(grid, order);
  const floor = 1e-6 * largestSize(own.subarray(0, grid.size));
  for (let first = 0; first < grid.size; first += angles) {
    const allowed = SYMMETRY_TOLERANCE * (largestSize(own.subarray(first, first + angles)) + floor);
    for (let node = first; node < first + angles; node++) {
      const wanted = factor * (partner?.[mirror[node]] ?? 0);
      if (Math.abs(own[node] - wanted) <= allowed + 1e-15) continue;
      const swapped = Array.from(order.slice(-3), (digit) => `${order[0] === '-' ? '-' : ''}x${digit}`).join(', ');
      const symmetry = `${name}(x1, x2, x3) = ${factor < 0 ? '-' : ''}${other}(${swapped})`;
      const values = `at ${describe(grid, node)} the two sides are ${brief(own[node], 8)} and ${brief(wanted + 0, 8)}`;
      throw new SettingError(['input', name], `breaks the symmetry ${symmetry}: ${values}`);
    }
  }
}

/** The functions that evolve, on the nodes, from a checked input. */
export function nodeValues(
  input: Twist3Input,
  grid: HexGrid,
  nf: number,
  onWarning: WarningHandler,
): Map<string, Float64Array> {
  if (typeof input !== 'object' || input === null)
    throw new SettingError(['input'], `must hold functions by name, not ${quote(input)}`);
  const samples = sample(input, grid);
  if (samples.size === 0) throw new SettingError(['input'], 'holds no function');
  const values = new Map(evolvingNames(nf).map((name) => [name, new Float64Array(grid.size)]));
  const bases = new Map<string, string>();
  const basisOf = (name: string): string => name.replace(/^D|[+-]?(_.)?$/g, '');
  for (const [name, own] of samples) {
    const size = largestSize(own.subarray(0, grid.size));
    if (size === 0) continue;
    for (const [factor, target, order] of CONTRIBUTIONS.get(name) ?? []) {
      const [sum, rival] = [values.get(target), bases.get(target) ?? name];
      if (sum === undefined)
        throw new SettingError(['input', name], `is not 0, but at mu0 only ${nf} flavours are active`);
      if (basisOf(rival) !== basisOf(name))
        throw new SettingError(['input', name], `says the same as ${rival} in another basis: give one`);
      bases.set(target, name);
      const mirror = mirrorOf(grid, order);
      for (let node = 0; node < grid.size; node++) sum[node] += factor * own[mirror[node]];
    }
    for (const term of SYMMETRIES.get(name) ?? []) requireSymmetry(grid, name, own, term, samples.get(term[1]));
    const atEdge = largestSize(own.subarray(grid.size));
    if (atEdge > 1e-4 * size) {
      const message = `The input ${name} reaches ${brief(atEdge, 2)} on the edge max|x| = 1, where it must vanish. It is taken as 0 there.`;
      onWarning({ code: 'IGNORED_CONTENT', message });
    }
  }
  return values;
}
