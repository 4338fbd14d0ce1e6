import { invalidArgument, UnsupportedError } from '../errors.js';
import { checkPath } from '../store/read-file.js';

export type WrittenFormat = 'container' | 'pineappl' | 'pineappl-lz4' | 'long-arrow' | 'long-csv';

/** The names under which a search of a folder takes a file for a grid or a table. */
export const GRID_NAME = /\.(arrow|parquet|pineappl|tab|appl|root)(\.(gz|lz4))?$/i;

/** The format in which a grid is written, by the end of the name. */
export function formatForPath(path: string, long = false): WrittenFormat {
  checkPath(path);
  if (/\.csv$/i.test(path)) return 'long-csv';
  if (/\.arrow$/i.test(path)) return long ? 'long-arrow' : 'container';
  if (long) throw invalidArgument(`${path}: the long form is written as Arrow or CSV. End the name in .arrow or .csv.`);
  if (/\.parquet$/i.test(path)) return 'container';
  if (/\.pineappl(\.lz4)?$/i.test(path)) return /\.lz4$/i.test(path) ? 'pineappl-lz4' : 'pineappl';
  throw new UnsupportedError(
    'UNSUPPORTED',
    `${path}: this format cannot be written. End the name in .arrow or .parquet, in .pineappl.lz4 for PineAPPL, or in .csv for a row for each weight.`,
  );
}
