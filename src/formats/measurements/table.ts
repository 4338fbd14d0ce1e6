import { basename } from 'node:path';
import type { Label } from '../../grid/grid.js';
import { quote } from '../../wording.js';
import { parseCsv } from '../text/csv.js';
import { badData, type Measurement, numbered, pairedColumns, symmetrised } from './measurement.js';

function labelOf(title: string): Label {
  const [, name, unit = ''] =
    /^(.*?)\s*(?:\[(.*)\]|\((?=%\))(.)\))?$/.exec(title)?.filter((part) => part !== undefined) ?? [];
  return { name, unit };
}

/**
 * A plain table. The variables stand left of the measured value, and its errors right of it. `column` names that
 * value, if it is not called value, sigma or data.
 */
export function parseMeasurementTable(file: string, text: string, column?: number | string): Measurement {
  const { rows: lines, numberOf } = parseCsv(text);
  const first = lines.findIndex(
    ({ cells }) =>
      cells.length > 1 && cells.filter((cell) => numberOf(cell) !== undefined).length >= Math.min(2, cells.length / 2),
  );
  if (first < 1)
    throw badData(
      file,
      'it is no xFitter or HEPData file, and as a table it needs a line of titles and then rows of numbers',
    );
  const titles = lines[first - 1].cells.map(labelOf);
  const wanted = typeof column === 'string' ? [column.toLowerCase()] : ['value', 'sigma', 'data'];
  const place =
    typeof column === 'number' ? column : titles.findIndex(({ name }) => wanted.includes(name.toLowerCase()));
  if (!(place >= 0 && place < titles.length))
    throw badData(
      `${file}, line ${lines[first - 1].line}`,
      `no column is called ${wanted.join(' or ')}. Name the measured one with column`,
    );
  const misplaced = titles.slice(0, place).find(({ name, unit }) => unit === '%' || /^(stat|sys|err|unc)/i.test(name));
  if (misplaced !== undefined)
    throw badData(
      `${file}, line ${lines[first - 1].line}`,
      `the error ${quote(misplaced.name)} stands left of the measured value. Put the variables left of it, and the errors right`,
    );
  const all = lines.slice(first);
  const rows = [...all.keys()].filter((row) => all[row].cells[place] !== '-');
  const numberAt = (row: number, k: number, whole?: number): number => {
    const { line, cells } = all[row];
    if (cells.length > titles.length)
      throw badData(`${file}, line ${line}`, `the row has ${cells.length} cells for ${titles.length} titles`);
    const inPercent = whole !== undefined && (titles[k].unit === '%' || cells[k]?.endsWith('%'));
    const value = numberOf((inPercent ? cells[k]?.replace(/\s*%$/, '') : cells[k]) ?? '');
    if (value === undefined)
      throw badData(
        `${file}, line ${line}`,
        `${titles[k].name} is ${quote(cells[k] || 'empty')}, and must be a number${/^\d+[., ]\d{3}\b/.test(cells[k] ?? '') ? ' without a separator of thousands' : ''}`,
      );
    return inPercent ? (value * whole) / 100 : value;
  };
  const values = Float64Array.from(rows, (row) => numberAt(row, place));
  const variables = pairedColumns(titles.slice(0, place).map(({ name }) => name));
  const errors = numbered(titles.slice(place + 1).map(({ name }) => name)).flatMap((label, k) =>
    /^(remark|comment|note)s?$/i.test(label)
      ? []
      : [{ label, values: values.map((value, i) => numberAt(rows[i], place + 1 + k, value)) }],
  );
  return {
    name: basename(file).replace(/\.\w+(\.gz)?$/, ''),
    format: 'csv',
    variables: variables.map(({ name, columns }) => ({ name, unit: titles[columns[0]].unit })),
    limits: rows.map((row) => variables.map(({ columns: [low, high] }) => [numberAt(row, low), numberAt(row, high)])),
    quantity: titles[place],
    values,
    errors: symmetrised(file, errors),
    rows,
    rowCount: all.length,
  };
}
