import { typedNumber } from './typed-number.js';

export interface CsvRow {
  /** From 1. */
  readonly line: number;
  readonly cells: readonly string[];
}

export interface Csv {
  readonly rows: readonly CsvRow[];
  /** A cell as a number. Beside semicolons or tabs a comma is a decimal one, and among such 1.500 is ambiguous and so no number. */
  numberOf(cell: string): number | undefined;
}

/** What follows the # of a spreadsheet's error value, such as #DIV/0!. It begins no comment. */
export const ERROR_VALUE = '[A-Z/0]+[!?]|N/A\\b';
const WITHOUT_CONTENT = new RegExp(`^\\s*"?#(?!${ERROR_VALUE})|^[\\s,;"]*$|^[Ss]ep=.$`);

function cellsOf(line: string, separator: string): string[] {
  const cell = new RegExp(`\\s*?(?: *"((?:[^"]|"")*)" *|([^${separator}]*))(${separator}|$)`, 'y');
  const cells: string[] = [];
  for (let match = cell.exec(line); match !== null; match = match[3] === '' ? null : cell.exec(line)) {
    cells.push((match[1]?.replaceAll('""', '"') ?? match[2]).trim());
  }
  while (cells.at(-1) === '') cells.pop();
  return cells;
}

/** A table as spreadsheets save it. The last line with content tells the separator. Empty lines and those with `#` first are left out. */
export function parseCsv(text: string): Csv {
  const lines = text
    .split('\n')
    .flatMap((content, k) => (WITHOUT_CONTENT.test(content) ? [] : [{ line: k + 1, content }]));
  const last = (lines.findLast(({ content }) => /\d/.test(content))?.content ?? '').replace(/"[^"]*"/g, '');
  const separator = [';', '\t', '|', ','].find((candidate) => last.trim().includes(candidate));
  const split = (content: string): string[] =>
    separator === undefined ? content.trim().split(/\s+/) : cellsOf(content, separator === '|' ? '\\|' : separator);
  const rows = lines.map(({ line, content }) => ({ line, cells: split(content) }));
  const decimalCommas =
    separator !== ',' && rows.some(({ cells }) => cells.some((cell) => /^[+-]?\d+,\d+$/.test(cell)));
  return {
    rows,
    numberOf: (cell) =>
      decimalCommas && /^[+-]?[1-9]\d{0,2}\.\d{3}$/.test(cell)
        ? undefined
        : typedNumber(separator === ',' || cell.includes('.') ? cell : cell.replace(',', '.')),
  };
}
