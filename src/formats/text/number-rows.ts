import { readBytes } from '../../store/read-file.js';
import { decodeText } from './decode.js';
import { LineScanner } from './line-scanner.js';

/** Commas, semicolons and a spreadsheet's quotes become blanks. Beside semicolons or tabs, a comma is a decimal one. */
function blankSeparated(line: string): string {
  const content = line.split('#')[0];
  const decimalCommas = /[;\t]/.test(content.trim()) && !content.includes('.') && !/,\s/.test(content);
  return (decimalCommas ? content.replaceAll(',', '.') : content).replace(/[,;"]/g, ' ').replaceAll('\u2212', '-');
}

/**
 * The rows of a table of numbers, separated by blanks, commas or semicolons. `#` starts a comment, and lines of column
 * titles may come first. Each row has as many numbers as the first, which is one of `widths`; `meaning` names them.
 */
export function parseNumberRows(file: string, text: string, widths: readonly number[], meaning: string): number[][] {
  const lines = text.split('\n').map((line) => (/[,;"\u2212]/.test(line) ? blankSeparated(line) : line));
  const first = lines.findIndex((line) => /^\s*[+-]?(\.?\d|(nan|inf|infinity)(\s|$))/i.test(line));
  const body = lines.fill('', 0, first < 0 ? lines.length : first).join('\n');
  const scanner = new LineScanner(file, Buffer.from(body));
  const rows: number[][] = [];
  while (scanner.nextLine()) {
    const row: number[] = [];
    const count = scanner.numbers(row, 0, Infinity);
    const allowed = rows.length > 0 ? [rows[0].length] : widths;
    if (!allowed.includes(count)) {
      const needed = allowed.length > 4 ? `${allowed[0]} to ${allowed.at(-1)}` : allowed.join(' or ');
      scanner.fail(`a row needs ${needed} numbers (${meaning}), and this one has ${count}`);
    }
    rows.push(row);
  }
  return rows.length > 0 ? rows : scanner.fail(`the file ends without a row of numbers (${meaning})`);
}

/** As `parseNumberRows`, from a file in any encoding, which may be gzipped. */
export function readNumberRows(path: string, widths: readonly number[], meaning: string): number[][] {
  return parseNumberRows(path, decodeText(path, readBytes(path)), widths, meaning);
}
