import { SettingError } from '../../errors.js';
import type { Json } from '../../grid/grid.js';
import { withoutUndefined } from '../../options.js';
import { nearestName, quote } from '../../wording.js';

export type Path = readonly (string | number)[];

export function demand(holds: boolean, path: Path, value: unknown, what: string): void {
  if (!holds) throw new SettingError(path, `is ${value === undefined ? 'missing' : quote(value)}; it must be ${what}`);
}

export function positive(value: number, ...path: Path): number {
  demand(Number.isFinite(value) && value > 0, path, value, 'a positive number');
  return value;
}

export function notNegative(value: number, ...path: Path): number {
  demand(Number.isFinite(value) && value >= 0, path, value, 'a number that is not negative');
  return value;
}

export function knownKeys(given: object, known: readonly string[], path: Path): void {
  demand(typeof given === 'object' && given !== null && !Array.isArray(given), path, given, 'keys and values');
  const stray = Object.keys(given).find((key) => !known.includes(key));
  if (stray !== undefined)
    throw new SettingError(
      [...path, stray],
      `is unknown; the nearest known key is ${quote(nearestName(stray, known))}`,
    );
}

/** Numbers over their defaults. Each is positive; one in `mayVanish`, or whose default is 0, may be 0. */
export function withDefaults<T extends Record<keyof T, number>>(
  given: Partial<T>,
  defaults: T,
  path: Path,
  mayVanish: readonly (keyof T)[] = [],
): T {
  knownKeys(given, Object.keys(defaults), path);
  const values = { ...defaults, ...withoutUndefined(given) };
  for (const key of Object.keys(defaults) as (keyof T & string)[])
    (defaults[key] === 0 || mayVanish.includes(key) ? notNegative : positive)(values[key], ...path, key);
  return values;
}

export function risingEdges(edges: ArrayLike<number>, ...path: Path): number[] {
  const list = typeof edges === 'object' && edges !== null ? Array.from(edges) : [];
  const rises = list.every((edge, k) => Number.isFinite(edge) && (k === 0 ? edge >= 0 : edge > list[k - 1]));
  demand(list.length >= 2 && rises, path, edges, 'two or more numbers that rise from 0 or above');
  return list;
}

export function risingValues(values: ArrayLike<number>, ...path: Path): Float64Array {
  const list = Float64Array.from(typeof values === 'object' && values !== null ? values : []);
  const rises = list.every((value, k) => value < Infinity && value > (list[k - 1] ?? 0));
  demand(list.length > 0 && rises, path, values, 'one or more positive numbers that rise');
  return list;
}

/** Settings as a table keeps them: code is only named. */
export function plainSettings(settings: object): Record<string, Json> {
  return JSON.parse(JSON.stringify(settings, (_, value) => (typeof value === 'function' ? 'a function' : value)));
}
