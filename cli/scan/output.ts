import { scanArrow } from '../../convolve/scan/arrow.js';
import { type ScanTableName, scanRemarks, scanTable, tablesOf } from '../../convolve/scan/tables.js';
import { viewsOf } from '../../convolve/scan/views.js';
import type { ScanResult } from '../../schemas/scan.js';
import { type Column, csvLines, tableLines } from '../output/table.js';
import { printable } from '../output/terminal.js';

export type ScanFormat = 'text' | 'json' | 'csv' | 'arrow';

const remark = (text: string): string => `# ${printable(text)}`;

function columnsOf(result: ScanResult, table?: ScanTableName): Column[] {
  return scanTable(result, table).map(({ title, cells }) => ({
    title,
    cells: cells.map((cell) => cell ?? ''),
    format: (value) => String(Number(value.toPrecision(7))),
  }));
}

/** All for people, or one table. The scale points are left to `--table`. */
function textLines(result: ScanResult, table?: ScanTableName): string[] {
  const head = [...(result.title ? [result.title] : []), ...scanRemarks(result)].map(remark);
  if (table !== undefined) return [...head, ...tableLines(columnsOf(result, table))];
  const views = result.observables.flatMap((observable) => viewsOf(result, observable));
  const further = tablesOf(result).filter((name) => name === 'plane' || name === 'covariance');
  return head.concat(
    views.flatMap(({ heading, columns }) => [
      '',
      remark(heading),
      ...tableLines(columns.map((column) => ({ ...column, right: true }))),
    ]),
    further.flatMap((name) => ['', remark(`the ${name}`)].concat(tableLines(columnsOf(result, name)))),
  );
}

export function scanText(result: ScanResult, format: Exclude<ScanFormat, 'arrow'>, table?: ScanTableName): string[] {
  if (format === 'json') return [JSON.stringify(result, undefined, 2)];
  return format === 'csv' ? csvLines(columnsOf(result, table)) : textLines(result, table);
}

export async function scanBytes(result: ScanResult, format: ScanFormat, table?: ScanTableName): Promise<Uint8Array> {
  return format === 'arrow' ? scanArrow(result, table) : Buffer.from(`${scanText(result, format, table).join('\n')}\n`);
}
