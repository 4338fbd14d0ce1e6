import { InputError } from '../../errors.js';
import { Rational } from '../../numerics/rational.js';
import { readBytes } from '../../store/read-file.js';
import { quote } from '../../wording.js';
import { type CsvRow, parseCsv } from '../text/csv.js';
import { decodeText } from '../text/decode.js';

/** The rows of a file; for one list in brackets or on a single line, a row for each of its items. */
function rowsOf(text: string): readonly CsvRow[] {
  const { rows } = parseCsv(text.replace(/(?<=\d) *\/ *(?=\d)/g, '/'));
  const bracketed = /^\s*[[{]/.test(text);
  const numeric = rows.filter(({ cells }) => cells.some((cell) => /^\W*\d/.test(cell)));
  if (!bracketed && numeric.length !== 1) return rows;
  return (bracketed ? rows : numeric).flatMap(({ line, cells }) =>
    cells
      .flatMap((cell) => cell.split(/[\s,"[\]{}]+/))
      .flatMap((cell) => (cell === '' ? [] : [{ line, cells: [cell] }])),
  );
}

/** Exact numbers: one on each line, one list of them, or two columns of n and the number. Only the last gives `first`. */
export function readSequence(file: string): { terms: Rational[]; first?: number; step?: number } {
  const fail = (line: number | undefined, problem: string): never => {
    throw new InputError('INVALID_DATA', `${file}${line === undefined ? '' : `, line ${line}`}: ${problem}.`);
  };
  const numberOf = (cell: string): Rational | undefined => Rational.parse(cell.replace(/^'/, ''));
  const rows = rowsOf(decodeText(file, readBytes(file))).map(({ line, cells }) => ({
    line,
    cells: cells.filter((cell) => cell !== ''),
  }));
  const start = rows.findIndex(({ cells }) => numberOf(cells[0] ?? '') !== undefined);
  if (start < 0) fail(undefined, 'it has no row of exact numbers, such as 7/4');
  const width = rows[start].cells.length;
  const values = rows.slice(start).map(({ line, cells }) => {
    if (cells.length !== width || width > 2) fail(line, 'every row needs one number, or every row n and one number');
    if (cells.some((cell) => /\.\d*[eE]\+?\d/.test(cell)))
      fail(line, 'a number in scientific form has lost digits; write all of them');
    return cells.map((cell) => numberOf(cell) ?? fail(line, `${quote(cell)} is no exact number, such as 7/4`));
  });
  const terms = values.map((row) => row[width - 1]);
  if (width === 1) return { terms };
  const places = values.map(([n]) => n.toNumber());
  const [first, step] = [places[0], (places[1] ?? places[0] + 1) - places[0]];
  const stray = places.findIndex((n, k) => !Number.isInteger(n) || step < 1 || n !== first + k * step);
  return stray < 0
    ? { terms, first, step }
    : fail(rows[start + stray].line, 'the first column must be a whole n that rises in equal steps');
}
