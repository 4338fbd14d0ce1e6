import { InputError } from '../../errors.js';
import { readBytes } from '../../store/read-file.js';
import { decodeText } from '../text/decode.js';
import { readNumberRows } from '../text/number-rows.js';
import { parseHepData } from './hepdata.js';
import { badData, type Measurement } from './measurement.js';
import { parseMeasurementTable } from './table.js';
import { parseXfitter } from './xfitter.js';

/** Reads an xFitter data file, a HEPData table or a plain table, told by content. `column` picks among several measured values. */
export function readMeasurement(file: string, column?: number | string): Measurement {
  const text = decodeText(file, readBytes(file));
  const parse = /^\s*[&$]data\b/im.test(text)
    ? parseXfitter
    : /\bdependent_variables"?\s*:/.test(text)
      ? parseHepData
      : parseMeasurementTable;
  const measurement = parse(file, text, column);
  if (measurement.rows.length === 0) throw badData(file, 'it holds no measured value');
  return measurement;
}

/** A square matrix over the rows of a measurement. One that is not symmetric is refused, and the entries are named. */
export function readSymmetricMatrix(file: string, size: number): Float64Array {
  const rows = readNumberRows(file, [size], 'one for each row of the data');
  if (rows.length !== size) throw badData(file, `it has ${rows.length} rows, but the data have ${size}`);
  const uneven = rows.flatMap((row, i) =>
    row.flatMap((value, j) => {
      const differs = j > i && Math.abs(value - rows[j][i]) > 1e-6 * Math.sqrt(Math.abs(rows[i][i] * rows[j][j]));
      return differs ? [`(${i + 1},${j + 1}) is ${value} but (${j + 1},${i + 1}) is ${rows[j][i]}`] : [];
    }),
  );
  if (uneven.length === 0) return Float64Array.from(rows.flat());
  const more = uneven.length > 5 ? `, and ${uneven.length - 5} more` : '';
  throw new InputError(
    'INVALID_DATA',
    `${file}: the matrix is not symmetric: ${uneven.slice(0, 5).join('; ')}${more}. Mend the file.`,
  );
}
