import { SettingError } from '../errors.js';
import { quote } from '../wording.js';

/** A setting's place, with dots between the keys. */
type Place = string;

function refuse(place: Place, wanted: string, value: unknown): never {
  throw new SettingError(place.split('.'), `must be ${wanted}, not ${quote(value)}`);
}

export function positiveSetting(place: Place, value: unknown): number {
  return typeof value === 'number' && value > 0 && value < Infinity ? value : refuse(place, 'a positive number', value);
}

export function wholeSetting(place: Place, value: unknown, least: number, most: number): number {
  const fits = Number.isInteger(value) && (value as number) >= least && (value as number) <= most;
  return fits ? (value as number) : refuse(place, `a whole number from ${least} to ${most}`, value);
}

export function choiceSetting<T extends string>(place: Place, value: unknown, choices: readonly T[]): T {
  return choices.includes(value as T) ? (value as T) : refuse(place, `one of ${choices.join(', ')}`, value);
}
