import { existsSync } from 'node:fs';
import { type Check, EXPECTED_VERSION, type Expected, expectedSchema, type Snapshot } from '../../schemas/checks.js';
import { FormatError, messageOf, UnsupportedError } from '../../src/errors.js';
import { decodeText } from '../../src/formats/text/decode.js';
import type { Table } from '../../src/grid/table.js';
import type { Pdf } from '../../src/pdf/pdf.js';
import { writeAtomically } from '../../src/store/atomic-write.js';
import { GridSource } from '../../src/store/grid-pieces.js';
import { readBytes } from '../../src/store/read-file.js';
import { validate } from '../../src/validate.js';
import { checkTolerances, type Tolerances } from './comparison.js';
import { type NamedPdfs, pdfsFor } from './pdfs.js';
import { asOneCheck, compareSnapshots, snapshotOf } from './snapshot.js';
import { compareOutlines, outlineFindings, outlineOf } from './tables.js';

export const EXPECTED_ENDING = '.expected.json';
const NAME = 'expected results';

export interface ExpectedOptions extends Tolerances {
  readonly pdfs: NamedPdfs;
  /** For an update. Default: those of the old results, or else the probes. */
  readonly chosen?: readonly Pdf[];
}

function readExpected(path: string): Expected {
  const fail = (problem: string): Error =>
    new FormatError('CORRUPT_FILE', `${path}: ${problem}. Mend it, or write it anew with --update.`);
  const text = decodeText(path, readBytes(path));
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (cause) {
    throw fail(`it is not JSON (${messageOf(cause)})`);
  }
  const version: unknown = Reflect.get(Object(value), 'version');
  if (typeof version === 'number' && version > EXPECTED_VERSION)
    throw new UnsupportedError(
      'UNSUPPORTED',
      `${path} has version ${version}, and this release reads up to ${EXPECTED_VERSION}. Upgrade gridfold.`,
    );
  const expected = validate(expectedSchema, value, fail);
  const { bins = [], points = [], variants = [], orders = [], channels = [] } = expected.results ?? {};
  if ([...points, ...variants, ...orders, ...channels].some(({ values }) => values.length !== bins.length))
    throw fail('a list of values does not have one for each bin');
  return expected;
}

/** The results of a grid against those that were recorded, with the same PDFs and at the same scale points. */
async function compareWithRecord(
  grid: GridSource,
  record: Snapshot,
  pdfs: NamedPdfs,
  tolerances: Required<Tolerances>,
): Promise<Check> {
  const now = await snapshotOf(
    grid,
    await pdfs.load(record.pdfs),
    record.points.map(({ xiR, xiF, xiA }) => ({ xiR, xiF, xiA })),
  );
  const { structure, results } = compareSnapshots(now, record, { names: ['the file', 'the record'], tolerances });
  return asOneCheck(NAME, structure, results);
}

async function compare(value: GridSource | Table, expected: Expected, options: ExpectedOptions): Promise<Check> {
  const tolerances = checkTolerances(options, expected);
  if (value instanceof GridSource && expected.results !== undefined)
    return compareWithRecord(value, expected.results, options.pdfs, tolerances);
  if (value instanceof GridSource || expected.table === undefined)
    return {
      name: NAME,
      status: 'failed',
      message: `they are not those of a ${value instanceof GridSource ? 'grid' : 'table'}`,
    };
  const sides = { names: ['the file', 'the record'], tolerances } as const;
  const outline = outlineOf(value);
  return asOneCheck(NAME, outlineFindings(outline, expected.table, sides.names), [
    compareOutlines(outline, expected.table, sides),
  ]);
}

export async function checkExpected(file: string, value: GridSource | Table, options: ExpectedOptions): Promise<Check> {
  const path = file + EXPECTED_ENDING;
  if (!existsSync(path)) return { name: NAME, status: 'skipped', message: 'none are stored; --update writes them' };
  return compare(value, readExpected(path), options);
}

/** A list of numbers takes one line, so that a change reads well in a review. */
function toText(expected: Expected): string {
  return `${JSON.stringify(expected, undefined, 2).replace(/\[\n[-+.,\de\s]*\]/g, (list) => list.replace(/\s+/g, '').replaceAll(',', ', '))}\n`;
}

/** Writes the expected results, unless the stored ones still hold and were made in the same way. */
export async function updateExpected(
  file: string,
  value: GridSource | Table,
  options: ExpectedOptions,
): Promise<Check> {
  const path = file + EXPECTED_ENDING;
  let old: Expected | undefined;
  try {
    old = existsSync(path) ? readExpected(path) : undefined;
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
  }
  const fresh: Expected = { version: EXPECTED_VERSION, ...checkTolerances(options, old) };
  if (value instanceof GridSource) {
    const recorded = old?.results?.pdfs.filter((name) => !name.startsWith('probe/')) ?? [];
    const chosen =
      options.chosen ??
      (recorded.length === value.outline.convolutions.length ? await options.pdfs.load(recorded) : undefined);
    fresh.results = await snapshotOf(value, pdfsFor(chosen, value.outline));
  } else fresh.table = outlineOf(value);
  const method = ({ rtol, atol, results }: Expected): string =>
    JSON.stringify([rtol, atol, results?.pdfs, results?.points.map(({ xiR, xiF, xiA }) => [xiR, xiF, xiA])]);
  const before = old !== undefined && method(old) === method(fresh) ? await compare(value, old, options) : undefined;
  if (before?.status === 'passed') return before;
  await writeAtomically(path, (sink) => sink(Buffer.from(toText(fresh))));
  return {
    name: NAME,
    status: 'passed',
    message: `written to ${path}${before ? `; against the old ones, ${before.message}` : ''}`,
  };
}
