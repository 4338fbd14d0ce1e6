import type { ScanResult } from '../../schemas/scan.js';
import { InputError } from '../../src/errors.js';
import type { WarningHandler } from '../../src/warnings.js';
import type { Filled } from '../card.js';
import type { Estimates } from './outliers.js';

export interface MergeOptions {
  /** Default: as when the campaign was made. */
  readonly overwrite?: boolean;
  /** Shards of a fill to leave out. The others are weighted up, and the grid's history names them. */
  readonly without?: readonly number[];
  readonly onWarning?: WarningHandler;
}

export interface Merged {
  /** What was written. */
  readonly files: readonly string[];
  readonly filled?: Filled;
  readonly scan?: ScanResult;
}

/** What a kind of campaign does with its shards. Each shard is one file, which appears whole or not at all. */
export interface Work {
  fileOf(shard: number): string;
  /** Throws if the file is damaged or is not this shard. Gives its results, if they can be compared with the others'. */
  inspect(shard: number): Promise<Estimates | undefined>;
  /** The name of an entry of those results. */
  nameOf?(entry: number): string;
  produce(shards: readonly number[]): Promise<void>;
  /** `flagged` are the shards that lie far from the others. */
  merge(options: Required<MergeOptions>, flagged: readonly number[]): Promise<Merged>;
}

export const REDO = 'Redo it with gridfold campaign status --resubmit.';

/** A copy of a shard under another's name would count twice. */
export function requireShard(file: string, found: number, wanted: number): void {
  if (found !== wanted)
    throw new InputError('SETTINGS_MISMATCH', `${file} holds shard ${found}, not shard ${wanted}. ${REDO}`);
}
