import { InputError } from '../errors.js';
import { quote } from '../wording.js';
import { frozenCopy } from './freeze.js';
import type { Grid, Json, Provenance } from './grid.js';
import { cellCount, firstNotFinite, type SparseArray, sparseProblem } from './sparse.js';

export interface TableArray {
  /** Names of the table's axes, slowest first. */
  readonly axes: readonly string[];
  /** Row-major. Without `runs` the array is dense. */
  readonly values: Float64Array;
  readonly runs?: SparseArray['runs'];
}

/** Named arrays over named axes, with the settings that made them. Immutable, like a grid. */
export interface Table {
  /** What the table holds, such as `evolution-operator`. */
  readonly kind: string;
  readonly settings: Readonly<Record<string, Json>>;
  readonly axes: Readonly<Record<string, Float64Array>>;
  readonly arrays: Readonly<Record<string, TableArray>>;
  readonly metadata: Readonly<Record<string, string>>;
  readonly provenance: Provenance;
}

export function isGrid(value: Grid | Table): value is Grid {
  return value.kind === 'grid';
}

export type TableInput = Pick<Table, 'kind' | 'axes' | 'arrays'> & Partial<Table>;

function arrayProblem({ axes: names, values, runs }: TableArray, axes: Table['axes']): string | undefined {
  const unknown = names.find((name) => !Object.hasOwn(axes, name));
  if (unknown !== undefined) return `it lies on the axis ${quote(unknown)}, which the table lacks`;
  const shape = names.map((name) => axes[name].length);
  if (runs !== undefined) return sparseProblem({ runs, weights: values }, shape);
  if (!(values instanceof Float64Array) || values.length !== cellCount(shape)) {
    return `it needs a Float64Array of ${cellCount(shape)} values`;
  }
  const bad = firstNotFinite(values);
  return bad < 0 ? undefined : `value ${bad} is ${values[bad]}`;
}

/** A checked and frozen table. It takes over the typed arrays without a copy. */
export function createTable(input: TableInput): Table {
  const { kind, axes, arrays, settings = {}, metadata = {}, provenance = { history: [] } } = input;
  const fail = (problem: string): never => {
    throw new InputError('INVALID_TABLE', `The table is not sound: ${problem}.`);
  };
  if (typeof kind !== 'string' || kind === '' || kind === 'grid') fail(`its kind is ${quote(kind)}; give another name`);
  for (const [name, nodes] of Object.entries(axes)) {
    if (!(nodes instanceof Float64Array) || nodes.length === 0 || !nodes.every(Number.isFinite)) {
      fail(`the axis ${quote(name)} needs a Float64Array of finite nodes`);
    }
  }
  const frozen = Object.entries(arrays).map(([name, array]): [string, TableArray] => {
    const problem = arrayProblem(array, axes);
    if (problem !== undefined) fail(`in the array ${quote(name)}, ${problem}`);
    return [name, Object.freeze({ ...array, axes: frozenCopy(array.axes) })];
  });
  return Object.freeze({
    ...frozenCopy({ kind, settings, metadata, provenance }),
    axes: Object.freeze({ ...axes }),
    arrays: Object.freeze(Object.fromEntries(frozen)),
  });
}

/** The path and the two values of the first place where two settings differ. */
export function firstDifference(stored: unknown, wanted: unknown, path = ''): [string, unknown, unknown] | undefined {
  if (typeof stored !== 'object' || typeof wanted !== 'object' || stored === null || wanted === null) {
    return stored === wanted ? undefined : [path, stored, wanted];
  }
  for (const key of new Set([...Object.keys(stored), ...Object.keys(wanted)])) {
    const difference = firstDifference(
      Reflect.get(stored, key),
      Reflect.get(wanted, key),
      path ? `${path}.${key}` : key,
    );
    if (difference !== undefined) return difference;
  }
  return undefined;
}

/** Refuses a table of another kind, or one that was made with other values of the given settings. */
export function requireSettings(
  table: Pick<Table, 'kind' | 'settings'>,
  kind: string,
  settings: Table['settings'],
  source = 'The table',
): void {
  const stored = Object.fromEntries(Object.keys(settings).map((key) => [key, table.settings[key]]));
  const difference = firstDifference(table.kind, kind, 'kind') ?? firstDifference(stored, settings);
  if (difference === undefined) return;
  const [name, made, wanted] = difference;
  const message = `${source} was made with ${name} = ${quote(made)}, but ${quote(wanted)} is asked for. Fill it anew.`;
  throw new InputError('SETTINGS_MISMATCH', message);
}

/** An axis whose nodes only count: 0, 1, 2, ... */
export const indexAxis = (length: number): Float64Array => Float64Array.from({ length }, (_, k) => k);
