import type { SourceTable } from '../../../schemas/model-source.js';
import { GridfoldError, InputError, UnsupportedError } from '../../errors.js';

export interface Row {
  /** The file and the line, for messages. */
  readonly place: string;
  readonly fields: readonly string[];
}

export function invalidModel(place: string, problem: string): InputError {
  return new InputError('INVALID_MODEL', `${place}: ${problem}.`);
}

export function unsupportedModel(place: string, problem: string): UnsupportedError {
  return new UnsupportedError('UNSUPPORTED', `${place}: ${problem}.`);
}

/** The rows of a table, each with at least the named columns. */
export function rowsOf({ file, rows }: SourceTable, columns: readonly string[]): Row[] {
  return rows.map(({ line, fields }) => {
    const place = `${file}, line ${line}`;
    if (fields.length >= columns.length) return { place, fields };
    throw invalidModel(place, `a row needs ${columns.length} fields between bars: ${columns.join(', ')}`);
  });
}

/** Runs `action`, and adds the place to its complaint about a formula. */
export function atPlace<T>(place: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (error instanceof GridfoldError && error.code === 'INVALID_EXPRESSION') throw invalidModel(place, error.message);
    throw error;
  }
}
