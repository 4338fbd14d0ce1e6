import { storedFunctionSchema } from '../../schemas/spectral.js';
import { SOLUTION_KIND } from '../../schemas/spectral-names.js';
import { InputError } from '../errors.js';
import { createTable, requireSettings, type Table } from '../grid/table.js';
import { validate } from '../validate.js';
import { SpectralFunction } from './function.js';
import { Space } from './space.js';

type Limit = number | 'inf' | '-inf';

export const limitValue = (limit: Limit): number => (limit === 'inf' ? Infinity : limit === '-inf' ? -Infinity : limit);
export const limitText = (x: number): Limit => (x === Infinity ? 'inf' : x === -Infinity ? '-inf' : x);

/** The series itself, and its values at points that resolve it, for programs that know nothing of the series. */
export function functionToTable(u: SpectralFunction, metadata: Table['metadata'] = {}): Table {
  const pieces = u.space.settings.map((piece) => ({
    ...piece,
    low: limitText(piece.low),
    high: limitText(piece.high),
  }));
  const x = Float64Array.from(u.space.samples(1));
  return createTable({
    kind: SOLUTION_KIND,
    settings: JSON.parse(JSON.stringify({ pieces, derivative: u.order, error: u.error })),
    axes: { index: u.coefficients.map((_, k) => k), x },
    arrays: {
      coefficients: { axes: ['index'], values: u.coefficients.slice() },
      values: { axes: ['x'], values: x.map((at) => u.at(at)) },
    },
    metadata,
  });
}

export function functionFromTable(table: Table, source = 'The table'): SpectralFunction {
  requireSettings(table, SOLUTION_KIND, {}, source);
  const fail = (problem: string): InputError => new InputError('INVALID_TABLE', `${source} is not sound: ${problem}.`);
  const { pieces, derivative, error } = validate(storedFunctionSchema, table.settings, fail);
  const coefficients = table.arrays.coefficients?.values;
  if (coefficients?.length !== pieces.reduce((sum, { degree }) => sum + degree + 1, 0))
    throw fail('its coefficients do not match its pieces');
  const space = new Space(
    pieces.map((piece) => ({ ...piece, low: limitValue(piece.low), high: limitValue(piece.high) })),
  );
  return new SpectralFunction(space, coefficients, error, derivative);
}
