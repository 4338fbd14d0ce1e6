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
import { type Row, type RowFormat, rowChecksum } from './rows.js';

const HEADER_KEY = 'gridfold.header';
const CHECKSUM_KEY = 'gridfold.checksum';
const WRITE_KEYS = new Set(['overwrite']);

/** How one kind of value lies in the container. */
export interface Layout<Header> {
  readonly name: 'grid' | 'table';
  readonly keyColumns: readonly string[];
  readonly schema: z.ZodType<Header>;
}

async function formatOf(container: Container): Promise<RowFormat> {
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

export async function writeContainer<Header>(
  path: string,
  layout: Layout<Header>,
  contents: { kind: string; header: object; rows: readonly Row[] },
  options: WriteOptions,
  verify?: Verify,
): Promise<void> {
  refuseUnknownKeys(options, WRITE_KEYS, 'Writing a file');
  const format = await formatOf(containerForPath(path));
  const header = {
    version: FORMAT_VERSION,
    kind: contents.kind,
    rows: contents.rows.length,
    writer: `gridfold ${VERSION}`,
    ...contents.header,
  };
  // A file that the reader would refuse is never written.
  validate(
    layout.schema,
    header,
    (problem) => new InputError('INVALID_ARGUMENT', `${path} is not written: in the header, ${problem}.`),
  );
  const text = exactJson(header);
  const metadata = new Map([
    [HEADER_KEY, text],
    [CHECKSUM_KEY, String(crc32(text))],
  ]);
  const rows = contents.rows.map((row, index) => ({ ...row, checksum: rowChecksum(row, index) }));
  await writeAtomically(
    path,
    (sink) => format.write({ metadata, keyColumns: layout.keyColumns, rows }, sink),
    options,
    verify,
  );
}

function readHeader<Header>(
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

/** The checked header and rows of a file. */
export async function readContainer<Header extends { rows: number }>(
  file: string,
  bytes: Buffer,
  container: Container,
  layout: Layout<Header>,
): Promise<{ header: Header; rows: readonly Row[] }> {
  const magic = MAGIC[container];
  if (bytes.length < 2 * magic.length + 4 || !hasBytes(bytes, magic, bytes.length - magic.length)) {
    throw corruptFile(file, `it ends at byte ${bytes.length} without the closing mark of the ${container} format`);
  }
  const format = await formatOf(container);
  try {
    const opened = await format.open(bytes);
    const header = readHeader(file, bytes, container, opened.metadata, layout);
    const rows = await opened.rows(layout.keyColumns);
    if (rows.length !== header.rows)
      throw corruptFile(file, `it has ${rows.length} rows, and its header says ${header.rows}`);
    for (const [index, row] of rows.entries()) {
      if (row.checksum === rowChecksum(row, index)) continue;
      const key = layout.keyColumns.map((name, k) => `${name} ${row.key[k]}`).join(', ');
      throw corruptFile(file, `row ${index} (${key}) does not match its checksum`);
    }
    return { header, rows };
  } catch (cause) {
    if (cause instanceof GridfoldError) throw cause;
    throw corruptFile(file, `its ${container} structure cannot be read (${messageOf(cause)})`, cause);
  }
}
