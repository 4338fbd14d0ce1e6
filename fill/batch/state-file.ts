import { createHash } from 'node:crypto';
import { InputError } from '../../src/errors.js';
import { readTable, writeTable } from '../../src/formats/files.js';
import type { Json } from '../../src/grid/grid.js';
import { toDense, toSparse } from '../../src/grid/sparse.js';
import { createTable, firstDifference, indexAxis } from '../../src/grid/table.js';
import { assignBeams, beamNames } from '../../src/pdf/beams.js';
import { canonicalJson } from '../../src/store/digest.js';
import { VERSION } from '../../src/version.js';
import { quote } from '../../src/wording.js';
import type { FillState } from '../filler.js';
import type { Run, Tuning } from '../run.js';

/** The sum of the shards from `first` up to, and without, `end`. */
export interface Part {
  readonly first: number;
  readonly end: number;
  readonly state: FillState;
}

const KIND = 'fill-shards';
/** The arrays of a state are stored in rows of this length. */
const ROW = 4096;

/** All that the content of a shard depends on. Only parts with the same identity may be added. */
export function identityOf(run: Run, tuning: Tuning): Json {
  const { record, events, shards, seed, warmUp } = run.plan;
  const { convolutions } = run.emptyFiller(tuning).header;
  const identity = {
    process: record.process,
    settings: record.settings,
    method: record.method,
    events,
    shards,
    seed,
    warmUp,
    reference: beamNames(assignBeams(convolutions, run.reference)),
    version: VERSION,
    'axes and sampling': createHash('sha256').update(canonicalJson(tuning)).digest('hex').slice(0, 16),
  };
  return JSON.parse(JSON.stringify(identity));
}

export function requireSameRun(what: string, stored: unknown, identity: Json, remedy: string): void {
  const difference = firstDifference(identity, stored);
  if (difference === undefined) return;
  const [key, wanted, found] = difference;
  const problem = `its ${key.replace(/^settings\./, '')} is ${quote(found)}, not ${quote(wanted)}`;
  throw new InputError('SETTINGS_MISMATCH', `${what} is from another card or run: ${problem}. ${remedy}`);
}

export async function writePart(path: string, identity: Json, { first, end, state }: Part): Promise<void> {
  const entries = Object.entries(state);
  const rows = Math.max(...entries.map(([, values]) => Math.ceil(values.length / ROW)));
  const arrays = entries.map(([name, dense]) => {
    const { runs, weights } = toSparse(dense, ROW);
    return [name, { axes: ['row', 'column'], runs, values: weights }];
  });
  const lengths = Object.fromEntries(entries.map(([name, { length }]) => [name, length]));
  const table = createTable({
    kind: KIND,
    settings: { identity, first, end, lengths },
    axes: { row: indexAxis(rows), column: indexAxis(ROW) },
    arrays: Object.fromEntries(arrays),
  });
  await writeTable(table, path);
}

/** A stored part, which is refused if it is of another run. */
export async function readPart(path: string, identity: Json, remedy: string): Promise<Part> {
  const { settings, arrays } = await readTable(path, { kind: KIND });
  requireSameRun(path, settings.identity, identity, remedy);
  const state = Object.entries(settings.lengths as Record<string, number>).map(([name, length]) => {
    const { runs = new Uint32Array(0), values } = arrays[name];
    return [name, toDense({ runs, weights: values }, [length])];
  });
  return { first: Number(settings.first), end: Number(settings.end), state: Object.fromEntries(state) };
}
