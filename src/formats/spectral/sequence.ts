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
  const rows = rowsOf(decodeText(file, readBytes(file)));
  const start = rows.findIndex(({ cells }) => cells.some((cell) => numberOf(cell) !== undefined));
  if (start < 0) fail(undefined, 'it has no row of exact numbers, such as 7/4');
  const titles = rows[start - 1]?.cells.map((title) => title.toLowerCase()) ?? [];
  const filled = rows[start].cells.flatMap((cell, k) => (cell === '' ? [] : [k]));
  const [n, exact] = [titles.indexOf('n'), titles.indexOf('exact')];
  const others = filled.filter((k) => k !== n && numberOf(rows[start].cells[k]) !== undefined);
  const columns = n < 0 ? filled : exact >= 0 ? [n, exact] : [n, ...others];
  const width = columns.length;
  const values = rows.slice(start).map(({ line, cells }) => {
    if (width > 2 || (n >= 0 && width < 2) || cells.length > Math.max(titles.length, rows[start].cells.length))
      fail(line, 'every row needs one number, or n and one number. Among more columns, title these n and exact');
    return columns.map((k) => {
      const cell = cells[k] ?? '';
      const [, digits = '', power] = /\.(\d*)[eE]\+?(\d+)/.exec(cell) ?? [];
      if (Number(power) > Math.max(digits.length, 5)) fail(line, `${quote(cell)} has lost digits; write all of them`);
      return numberOf(cell) ?? fail(line, `${quote(cell)} is no exact number, such as 7/4`);
    });
  });
  const terms = values.map((row) => row[width - 1]);
  if (width === 1) return { terms };
  const places = values.map(([place]) => place.toNumber());
  const [first, step] = [places[0], (places[1] ?? places[0] + 1) - places[0]];
  const stray = places.findIndex((at, k) => !Number.isInteger(at) || step < 1 || at !== first + k * step);
  return stray < 0
    ? { terms, first, step }
    : fail(rows[start + stray].line, 'n must be a whole number that rises in equal steps');
}
