import { crc32 } from 'node:zlib';
import type * as z from 'zod';
import { envelopeSchema, FORMAT_VERSION } from '../../schemas/file-header.js';
import { corruptFile, ForeignFileError, GridfoldError, InputError, messageOf, UnsupportedError } from '../errors.js';
import { validate } from '../validate.js';
import { VERSION } from '../version.js';
import { refuseUnknownKeys } from '../wording.js';
import { type Verify, type WriteOptions, writeAtomically } from './atomic-write.js';
import { type Container, containerForPath, LONG_FORM_KEY, MAGIC, OtherKindError } from './container-kinds.js';
import { hasBytes } from './read-file.js';
import { inBatches, type Row, type RowFormat, rowChecksum } from './rows.js';

const HEADER_KEY = 'gridfold.header';
const CHECKSUM_KEY = 'gridfold.checksum';
const WRITE_KEYS = new Set(['overwrite']);

/** How one kind of value lies in the container. */
export interface Layout<Header> {
  readonly name: 'grid' | 'table';
  readonly keyColumns: readonly string[];
  readonly schema: z.ZodType<Header>;
}

export async function formatOf(container: Container): Promise<RowFormat> {
  return container === 'Arrow'
    ? (await import('./arrow.js')).arrowFormat
    : (await import('./parquet.js')).parquetFormat;
}

/** JSON that keeps the sign of a zero, so that a round trip is exact to the bit. */
function exactJson(value: unknown): string {
  if (Object.is(value, -0)) return '-0.0';
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  if (Array.isArray(value)) return `[${value.map(exactJson).join(',')}]`;
  return `{${Object.entries(value)
    .map(([key, item]) => `${JSON.stringify(key)}:${exactJson(item)}`)
    .join(',')}}`;
}

/** Rows that come in pieces are counted as they are written, so only the footer of such a file has its header. */
export async function writeContainer<Header>(
  path: string,
  layout: Layout<Header>,
  contents: { kind: string; header: object; rows: readonly Row[] | AsyncIterable<readonly Row[]> },
  options: WriteOptions,
  verify?: Verify,
): Promise<void> {
  refuseUnknownKeys(options, WRITE_KEYS, 'Writing a file');
  const format = await formatOf(containerForPath(path));
  const { kind, rows } = contents;
  const headerFor = (count: number): object => ({
    version: FORMAT_VERSION,
    kind,
    rows: count,
    writer: `gridfold ${VERSION}`,
    ...contents.header,
  });
  // A file that the reader would refuse is never written.
  validate(
    layout.schema,
    headerFor(0),
    (problem) => new InputError('INVALID_ARGUMENT', `${path} is not written: in the header, ${problem}.`),
  );
  const metadata = new Map<string, string>();
  const close = (count: number): void => {
    const text = exactJson(headerFor(count));
    metadata.set(HEADER_KEY, text).set(CHECKSUM_KEY, String(crc32(text)));
  };
  async function* counted(pieces: AsyncIterable<readonly Row[]>): AsyncGenerator<readonly Row[], void> {
    let count = 0;
    for await (const piece of pieces) {
      count += piece.length;
      yield piece;
    }
    close(count);
  }
  if ('length' in rows) close(rows.length);
  const batches = inBatches('length' in rows ? [rows] : counted(rows));
  await writeAtomically(
    path,
    (sink) => format.write({ metadata, keyColumns: layout.keyColumns, batches }, sink),
    options,
    verify,
  );
}

export function readHeader<Header>(
  file: string,
  bytes: Buffer,
  container: Container,
  metadata: ReadonlyMap<string, string>,
  layout: Layout<Header>,
): Header {
  const text = metadata.get(HEADER_KEY);
  if (text === undefined) {
    const message = `${file} is in the ${container} format, but its metadata lack the key ${HEADER_KEY}. Give a file that gridfold wrote.`;
    if (metadata.has(LONG_FORM_KEY))
      throw new ForeignFileError(
        `${file} is a long form, which is written for other programs only. Give the grid that it was made from.`,
      );
    // One of our own files may have lost the way to its header.
    throw [HEADER_KEY, CHECKSUM_KEY].some((key) => bytes.includes(key))
      ? corruptFile(file, 'its header cannot be found')
      : new ForeignFileError(message);
  }
  if (metadata.get(CHECKSUM_KEY) !== String(crc32(text)))
    throw corruptFile(file, 'the header does not match its checksum');
  const value: unknown = JSON.parse(text);
  const fail = (problem: string): Error => corruptFile(file, `in the header, ${problem}`);
  const { version, kind, writer } = validate(envelopeSchema, value, fail);
  if (version > FORMAT_VERSION) {
    const message = `${file} has format version ${version} (from ${writer}), and this release reads up to ${FORMAT_VERSION}. Upgrade gridfold.`;
    throw new UnsupportedError('UNSUPPORTED', message);
  }
  if ((kind === 'grid') !== (layout.name === 'grid')) {
    const holds = kind === 'grid' ? 'a grid. Read it with readGrid' : `a table of kind ${kind}. Read it with readTable`;
    throw new OtherKindError('UNKNOWN_FORMAT', `${file} holds no ${layout.name}, but ${holds}.`);
  }
  return validate(layout.schema, value, fail);
}

/** `tail` is the end of a file of so many bytes. */
export function checkClosingMark(file: string, tail: Buffer, size: number, container: Container): void {
  const magic = MAGIC[container];
  if (size < 2 * magic.length + 4 || !hasBytes(tail, magic, tail.length - magic.length))
    throw corruptFile(file, `it ends at byte ${size} without the closing mark of the ${container} format`);
}

export function checkRowCount(file: string, count: number, header: { rows: number }): void {
  if (count !== header.rows) throw corruptFile(file, `it has ${count} rows, and its header says ${header.rows}`);
}

export function rowMismatch(
  file: string,
  { keyColumns }: Pick<Layout<unknown>, 'keyColumns'>,
  row: Pick<Row, 'key'>,
  index: number,
): Error {
  const key = keyColumns.map((name, k) => `${name} ${row.key[k]}`).join(', ');
  return corruptFile(file, `row ${index} (${key}) does not match its checksum`);
}

/** Turns whatever the package of a format throws into an error that names the file. */
export async function guarded<T>(file: string, container: Container, read: () => Promise<T>): Promise<T> {
  try {
    return await read();
  } catch (cause) {
    if (cause instanceof GridfoldError) throw cause;
    throw corruptFile(file, `its ${container} structure cannot be read (${messageOf(cause)})`, cause);
  }
}

/** The checked header and rows of a file. */
export async function readContainer<Header extends { rows: number }>(
  file: string,
  bytes: Buffer,
  container: Container,
  layout: Layout<Header>,
): Promise<{ header: Header; rows: readonly Row[] }> {
  checkClosingMark(file, bytes, bytes.length, container);
  const format = await formatOf(container);
  return guarded(file, container, async () => {
    const opened = await format.open(bytes);
    const header = readHeader(file, bytes, container, opened.metadata, layout);
    const rows = await opened.rows(layout.keyColumns);
    checkRowCount(file, rows.length, header);
    for (const [index, row] of rows.entries())
      if (row.checksum !== rowChecksum(row, index)) throw rowMismatch(file, layout, row, index);
    return { header, rows };
  });
}
