import { InputError, SettingError } from '../../errors.js';
import type { Table } from '../../grid/table.js';
import type { Theory } from '../dglap/theory.js';

export const counting = (length: number): Float64Array => Float64Array.from({ length }, (_, k) => k);

/** The theory and a method's own settings, as a table records them. */
export function recorded({ settings }: Theory, own: object): Table['settings'] {
  if (settings.kernels !== undefined) throw new SettingError(['kernels'], 'cannot be recorded in a table');
  return JSON.parse(JSON.stringify({ ...settings, ...own }));
}

/** The values of a dense array that must be there, with a length if that is known. */
export function storedArray({ kind, arrays }: Table, name: string, length?: number): Float64Array {
  const array = arrays[name];
  if (array !== undefined && array.runs === undefined && array.values.length === (length ?? array.values.length))
    return array.values;
  throw new InputError('INVALID_TABLE', `The ${kind} table is not sound: its array ${name} is missing or misshapen.`);
}

/** In the order of `sectorsOf`. */
export const SECTOR_NAMES = ['singlet', 'valence', 'plus', 'minus'] as const;
