import type * as z from 'zod';
import { tableHeaderSchema } from '../../schemas/file-header.js';
import { corruptFile, FormatError } from '../errors.js';
import { createTable, type Table, type TableArray } from '../grid/table.js';
import type { WriteOptions } from './atomic-write.js';
import { type Layout, readContainer, writeContainer } from './container.js';
import { containerOf } from './container-kinds.js';
import { readBytes } from './read-file.js';
import type { Row } from './rows.js';
import { soundOrCorrupt } from './sound.js';

const LAYOUT: Layout<z.output<typeof tableHeaderSchema>> = {
  name: 'table',
  keyColumns: ['entry'],
  schema: tableHeaderSchema,
};
const EMPTY = { nodes: new Float64Array(0), runs: new Uint32Array(0), weights: new Float64Array(0) };

export async function writeTableFile(given: Table, path: string, options: WriteOptions): Promise<void> {
  const { kind, axes, arrays, ...rest } = createTable(given);
  const rows = [
    ...Object.values(axes).map((nodes) => ({ ...EMPTY, shape: Int32Array.of(nodes.length), nodes })),
    ...Object.values(arrays).map(({ axes: names, values, runs = EMPTY.runs }) => ({
      ...EMPTY,
      shape: Int32Array.from(names, (name) => axes[name].length),
      runs,
      weights: values,
    })),
  ].map((row, entry): Row => ({ ...row, key: [entry] }));
  const header = {
    ...rest,
    axes: Object.keys(axes),
    arrays: Object.entries(arrays).map(([name, array]) => ({
      name,
      axes: array.axes,
      sparse: array.runs !== undefined,
    })),
  };
  await writeContainer(path, LAYOUT, { kind, header, rows }, options);
}

export async function readTableFile(file: string): Promise<Table> {
  const bytes = readBytes(file);
  const container = containerOf(bytes);
  if (container === undefined) {
    throw new FormatError(
      'UNKNOWN_FORMAT',
      `${file} starts as neither an Arrow nor a Parquet file. Give a table that gridfold wrote.`,
    );
  }
  const { header, rows } = await readContainer(file, bytes, container, LAYOUT);
  if (rows.length !== header.axes.length + header.arrays.length)
    throw corruptFile(file, 'its rows are not its axes and arrays');
  const axes = header.axes.map((name, k): [string, Float64Array] => [name, rows[k].nodes]);
  const arrays = header.arrays.map(({ name, axes: names, sparse }, k): [string, TableArray] => {
    const { runs, weights: values } = rows[axes.length + k];
    return [name, sparse ? { axes: names, values, runs } : { axes: names, values }];
  });
  return soundOrCorrupt(file, () =>
    createTable({ ...header, axes: Object.fromEntries(axes), arrays: Object.fromEntries(arrays) }),
  );
}
