import { basename } from 'node:path';
import type { Deposition } from '../../../schemas/signal-data.js';
import { FormatError } from '../../errors.js';
import { readBytes } from '../../store/read-file.js';
import { quote } from '../../wording.js';
import { decodeText } from '../text/decode.js';
import { parseNumberRows } from '../text/number-rows.js';

const ANY_WIDTH = Array.from({ length: 79 }, (_, k) => k + 2);

export function unsound(path: string, problem: string): FormatError {
  return new FormatError('INVALID_DATA', `${path}: ${problem}.`);
}

/** A row whose first cell is spoilt. It would pass for a title, or for a comment. */
const SPOILT_ROW =
  /^[ \t"]*(#[A-Z/0]+[!?]|#?n\/a|nan|-?inf(inity)?|[a-z]+ [\d.]+|[\uff10-\uff19][^\s,;]*)"?[ \t]*[,;\t ][ \t"]*[-+]?[\d.\uff10-\uff19][-+\d.e,; \t"\uff0d-\uff19\uff45]*$/im;

/** The rows of numbers in a file, and the lines above the first of them. */
export function readTitledRows(
  path: string,
  meaning: string,
  widths = ANY_WIDTH,
): { head: string[]; rows: number[][] } {
  const text = decodeText(path, readBytes(path));
  const spoilt = SPOILT_ROW.exec(text);
  if (spoilt !== null) {
    const line = text.slice(0, spoilt.index).split('\n').length;
    throw unsound(
      `${path}, line ${line}`,
      `${quote(spoilt[1])} is not a finite number. If the line is a title, start it with #`,
    );
  }
  const start = text.search(/^[\s"]*[+\-\u2212]?\.?\d/m);
  const head = text
    .slice(0, Math.max(0, start))
    .split('\n')
    .filter((line) => /\w/.test(line));
  return { head, rows: parseNumberRows(path, text, widths, meaning) };
}

/** The rows by their rising first number, which must not repeat. */
export function sortedRows(path: string, rows: readonly number[][], what: string): number[][] {
  const sorted = rows.toSorted((a, b) => a[0] - b[0]);
  const twice = sorted.find((row, k) => k > 0 && row[0] === sorted[k - 1][0]);
  if (twice !== undefined) throw unsound(path, `the ${what} ${twice[0]} has two rows`);
  if (sorted.length < 2) throw unsound(path, 'the table needs two rows or more');
  return sorted;
}

export const columnOf = (rows: readonly number[][], column: number): number[] => rows.map((row) => row[column]);

/** Reads a function of one variable from rows of two numbers, such as a speed and f(v), or an energy and an efficiency. */
export function readCurve(path: string): number[][] {
  const rows = readTitledRows(path, 'a variable and a value', [2]).rows;
  const bad = rows.find(([x, y]) => x < 0 || y < 0);
  if (bad !== undefined) throw unsound(path, `the row ${bad.join(' ')} has a negative number`);
  return rows;
}

/** Reads the efficiencies of Slatyer, arXiv:1506.03811: rows of log₁₀(E/eV), f_eff of e⁺e⁻, and f_eff of photons. */
export function readDeposition(path: string): Deposition {
  const meaning = 'log10 of the energy in eV, then f_eff of electrons and of photons';
  const rows = sortedRows(path, readTitledRows(path, meaning, [3]).rows, 'energy');
  const bad = rows.find(([x, ...values]) => x > 20 || values.some((value) => value < 0 || value > 1.5));
  if (bad !== undefined) throw unsound(path, `the row ${bad.join(' ')} is not ${meaning}`);
  return { name: basename(path), rows };
}
