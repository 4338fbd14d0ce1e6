import type { Label } from '../../src/grid/grid.js';
import { printable, type Terminal } from './terminal.js';

export interface Column {
  readonly title: string;
  readonly cells: readonly (number | string)[];
  /** For people; CSV has every digit. Default: seven digits. */
  readonly format?: (value: number) => string;
  /** For numbers that come as text. */
  readonly right?: boolean;
}

export interface Formats {
  readonly json?: boolean;
  readonly csv?: boolean;
}

export const plain = (value: number): string => String(Number(value.toPrecision(10)));

export function titled(name: string, unit: string): string {
  return unit === '' ? name : `${name} [${unit}]`;
}

/** The index of each bin, and its two limits in each dimension. */
export function binColumns(
  bins: readonly { index: number; limits: readonly (readonly number[])[] }[],
  dimensions: readonly Label[],
): Column[] {
  const limits = dimensions.flatMap(({ name, unit }, d) =>
    ['low', 'high'].map(
      (end, k): Column => ({
        title: titled(`${name} ${end}`, unit),
        cells: bins.map((bin) => bin.limits[d][k]),
        format: plain,
      }),
    ),
  );
  return [{ title: 'bin', cells: bins.map((bin) => bin.index), format: plain }, ...limits];
}

/** Numbers are set right, and text left. */
export function tableLines(columns: readonly Column[]): string[] {
  const padded = columns.map(({ title, cells, right, format = (value: number): string => value.toPrecision(7) }) => {
    const texts = [title, ...cells].map((cell) => (typeof cell === 'number' ? format(cell) : printable(cell)));
    const width = texts.reduce((most, text) => Math.max(most, text.length), 0);
    return texts.map((text) => (typeof cells[0] === 'string' && !right ? text.padEnd(width) : text.padStart(width)));
  });
  return padded[0].map((_, row) =>
    padded
      .map((texts) => texts[row])
      .join('  ')
      .trimEnd(),
  );
}

/** A spreadsheet would run text that starts like a formula, so an apostrophe goes before it. */
function csvCell(cell: number | string): string {
  if (typeof cell === 'number') return String(cell);
  const text = printable(cell).replace(/^(?=\s*[=+\-@])/, "'");
  return /[",;]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function csvLines(columns: readonly Column[]): string[] {
  const rows = [
    columns.map(({ title }) => title),
    ...columns[0].cells.map((_, row) => columns.map(({ cells }) => cells[row])),
  ];
  return rows.map((row) => row.map(csvCell).join(','));
}

/** Prints a result in the form asked for. The remarks head the table for people. */
export function printResult(
  terminal: Terminal,
  formats: Formats,
  result: object,
  remarks: readonly string[],
  columns: readonly Column[],
): void {
  if (formats.json) terminal.printJson(result);
  else if (formats.csv) terminal.print(csvLines(columns));
  else terminal.print([...remarks.map((remark) => `# ${printable(remark)}`), ...tableLines(columns)]);
}
