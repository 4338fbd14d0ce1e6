import { extname } from 'node:path';
import { FormatError, UnsupportedError } from '../errors.js';
import { checkPath, hasBytes } from './read-file.js';

export const MAGIC = { Arrow: 'ARROW1', Parquet: 'PAR1' } as const;
export type Container = keyof typeof MAGIC;

/** The container of a file, by its first bytes. */
export function containerOf(bytes: Uint8Array): Container | undefined {
  return hasBytes(bytes, MAGIC.Arrow) ? 'Arrow' : hasBytes(bytes, MAGIC.Parquet) ? 'Parquet' : undefined;
}

/** The container to write, by the extension. */
export function containerForPath(path: string): Container {
  checkPath(path);
  const extension = extname(path).toLowerCase();
  if (extension === '.arrow') return 'Arrow';
  if (extension === '.parquet') return 'Parquet';
  throw new UnsupportedError(
    'UNSUPPORTED',
    `${path}: this format cannot be written. End the name in .arrow or .parquet.`,
  );
}

/** The key under which an Arrow file in long form has the header of its grid. */
export const LONG_FORM_KEY = 'gridfold.long';

/** A table was found where a grid was asked for, or the reverse. */
export class OtherKindError extends FormatError {}
