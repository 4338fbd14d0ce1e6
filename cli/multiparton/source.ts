import { readTable, writeTable } from '../../src/formats/files.js';
import type { Table } from '../../src/grid/table.js';
import { containerOf } from '../../src/store/container-kinds.js';
import { readBytes } from '../../src/store/read-file.js';
import { type Column, type Formats, plain, printResult } from '../output/table.js';
import type { Terminal } from '../output/terminal.js';
import { checkOutput } from '../output-file.js';

/** The table in a file, or nothing if the file is a card. */
export async function storedIn(file: string, kind: string): Promise<Table | undefined> {
  return containerOf(readBytes(file)) === undefined ? undefined : readTable(file, { kind });
}

/** Refuses the path before any work is done, and gives the function that writes there. */
export function tableFile(path: string, force?: boolean): (table: Table) => Promise<void> {
  const options = checkOutput(path, force);
  return (table) => writeTable(table, path, options);
}

export type Row = Readonly<Record<string, number | string>>;

/** Rows with the same keys, as a table or under `rows` in JSON. `results` names the keys that are no inputs, with their units. */
export function printRows(
  terminal: Terminal,
  formats: Formats,
  head: object,
  remarks: readonly string[],
  rows: readonly Row[],
  results: Readonly<Record<string, string>>,
): void {
  const columns = Object.keys(rows[0]).map((key): Column => {
    const digits = key === 'error' || key === 'hole' ? 1 : 6;
    return {
      title: results[key] ? `${key} [${results[key]}]` : key,
      cells: rows.map((row) => row[key]),
      format: key in results ? (value) => value.toExponential(digits) : (value) => plain(Number(value.toPrecision(6))),
    };
  });
  printResult(terminal, formats, { ...head, rows }, remarks, columns);
}
