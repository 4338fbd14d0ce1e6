import { InputError } from '../../errors.js';
import { readBytes } from '../../store/read-file.js';
import { quote } from '../../wording.js';
import { parseCsv } from '../text/csv.js';
import { decodeText } from '../text/decode.js';

const TITLES = [/^[sp]\b/i, /^(g|f|value|transform)\b/i, /^(sigma|\u03c3|err|unc|dg|std)/i];

/** Columns s, g and perhaps the error of g: in that order, or in any under titles such as `s`, `g` and `sigma`. */
export function readLaplaceData(file: string): { s: number[]; g: number[]; sigma?: number[] } {
  const { rows, numberOf } = parseCsv(decodeText(file, readBytes(file)));
  const fail = (place: string, problem: string): never => {
    throw new InputError('INVALID_DATA', `${file}${place}: ${problem}.`);
  };
  const filled = (cells: readonly string[]): number[] => cells.flatMap((cell, k) => (cell === '' ? [] : [k]));
  const columnsOf = (cells: readonly string[]): number[] =>
    TITLES.map((title) => cells.findIndex((cell) => title.test(cell)));
  const titled = rows.findIndex(({ cells }) =>
    columnsOf(cells)
      .slice(0, 2)
      .every((k) => k >= 0),
  );
  const first =
    titled >= 0
      ? titled + (rows[titled + 1]?.cells.some((cell) => numberOf(cell) !== undefined) ? 1 : 2) // A row of units may follow.
      : rows.findIndex(({ cells }) => cells.some((cell) => numberOf(cell) !== undefined) && filled(cells).length > 1);
  if (first < 0 || first >= rows.length) fail('', 'it has no row with the numbers s and g(s)');
  const columns = titled >= 0 ? columnsOf(rows[titled].cells).filter((k) => k >= 0) : filled(rows[first].cells);
  if (columns.length > 3)
    fail(
      `, line ${rows[first].line}`,
      'a row has s, g and perhaps its error. Among more columns, title these s, g and sigma',
    );
  const values = rows.slice(first).flatMap(({ line, cells }) => {
    if (titled >= 0 && cells.join() === rows[titled].cells.join()) return [];
    if (cells.length > Math.max(rows[first].cells.length, rows[titled]?.cells.length ?? 0))
      fail(`, line ${line}`, 'this row has more cells than the first');
    const row = columns.map(
      (k) =>
        numberOf(cells[k] ?? '') ??
        fail(`, line ${line}`, `column ${k + 1} needs a number, and has ${quote(cells[k] ?? '')}`),
    );
    return row[0] > 0 && !(row[2] <= 0) ? [row] : fail(`, line ${line}`, 's and the error of g must be positive');
  });
  const [s, g, sigma] = columns.map((_, k) => values.map((row) => row[k]));
  return { s, g, ...(sigma && { sigma }) };
}
