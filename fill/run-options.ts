import { InputError, invalidArgument, SettingError } from '../src/errors.js';
import { toBins } from '../src/grid/bins.js';
import type { Grid, Provenance } from '../src/grid/grid.js';
import { firstDifference } from '../src/grid/table.js';
import { quote, refuseUnknownKeys } from '../src/wording.js';
import type { AxesOptions } from './axis-options.js';
import type { FillerOptions } from './filler.js';
import type { Process } from './process.js';

export interface RunOptions extends FillerOptions {
  /** For each region. Default 100 000; with `precision` it is the most, by default 100 million. */
  readonly events?: number;
  /** The run ends once every bin's relative statistical error is at most this. */
  readonly precision?: number;
  /** The seeded parts into which the events are cut. The default follows from the events and the bins. */
  readonly shards?: number;
  /** Events for each region that adapt VEGAS and fit the axes, and are then discarded. Default 20 000. */
  readonly warmUp?: number;
  /** Default 1, or with `extend` the next that the grid has not used. */
  readonly seed?: number;
  /** `gauss` is a product rule of about `events` points, for smooth integrands of few dimensions. Default `vegas`. */
  readonly method?: 'vegas' | 'gauss';
  /** An end of a range that is left out is fitted to each bin. */
  readonly axes?: AxesOptions;
  /** A grid of the same process. The result is the average of its events and the new ones, on its axes. */
  readonly extend?: Grid;
  readonly onProgress?: (done: number, total: number) => void;
}

export type RunRecord = NonNullable<Provenance['run']>;

/** The checked numbers of a run. */
export interface RunPlan {
  readonly regions: number;
  readonly events: number;
  readonly warmUp: number;
  readonly seed: number;
  readonly shards: number;
  readonly precision?: number;
  /** Points on each axis of a product rule. */
  readonly perAxis?: number;
  /** What the grid will say of all its runs. */
  readonly record: RunRecord;
}

export const OPTION_KEYS = new Set([
  'events',
  'precision',
  'shards',
  'warmUp',
  'seed',
  'method',
  'axes',
  'extend',
  'onProgress',
  'reference',
  'onWarning',
]);
const MOST_PER_AXIS = 5000;
const MOST_SHARDS = 100_000;

/** Adding a shard to the sum takes a time that grows with the bins, and must stay small beside its events. */
function defaultShards(events: number, binsInRegion: number, toPrecision: boolean): number {
  const most = Math.floor(events / Math.max(12_500, 2500 * binsInRegion));
  const wanted = toPrecision ? MOST_SHARDS : Math.max(64, Math.ceil(events / 1e6));
  return Math.max(1, Math.min(most, wanted, MOST_SHARDS));
}

function checkPrecision({ precision, method, extend }: RunOptions): void {
  if (precision === undefined) return;
  if (!(precision > 0 && precision < 1))
    throw new SettingError(['precision'], `is ${quote(precision)}; it must be between 0 and 1, such as 0.001 for 0.1%`);
  if (method === 'gauss' || extend !== undefined)
    throw new SettingError(['precision'], 'serves only a new VEGAS run. Give the events in its place');
}

function wholeNumber(name: string, value: number, least: number): number {
  if (Number.isSafeInteger(value) && value >= least) return value;
  throw new SettingError([name], `is ${quote(value)}; it must be a whole number of at least ${least}`);
}

function checkExtension(before: RunRecord | undefined, now: RunRecord): RunRecord {
  const refuse = (problem: string): never => {
    throw new InputError('SETTINGS_MISMATCH', `The grid cannot be extended: ${problem}.`);
  };
  if (before?.method !== 'vegas' || now.method !== 'vegas')
    return refuse('both it and the new run must be VEGAS runs of a process');
  const difference =
    firstDifference(before.process, now.process, 'process') ?? firstDifference(before.settings, now.settings);
  if (difference)
    refuse(
      `it was filled with ${difference[0]} = ${quote(difference[1])}, and now it is ${quote(difference[2])}. Use the same settings`,
    );
  if (before.seeds.includes(now.seeds[0]))
    refuse(`it holds the events of seed ${now.seeds[0]} already. Choose another seed`);
  return { ...now, events: before.events + now.events, seeds: [...before.seeds, ...now.seeds] };
}

export function planRun(process: Process, options: RunOptions): RunPlan {
  refuseUnknownKeys(options, OPTION_KEYS, 'fillProcess');
  if (typeof process?.generate !== 'function' || typeof process.name !== 'string' || typeof process.grid !== 'object') {
    throw invalidArgument('A process needs a name, a grid, its dimensions and the function generate.');
  }
  const { method = 'vegas', extend } = options;
  if (method !== 'vegas' && method !== 'gauss')
    throw new SettingError(['method'], `is ${quote(method)}; it must be vegas or gauss`);
  const dimensions = wholeNumber('dimensions', process.dimensions, 1);
  const regions = wholeNumber('regions', process.regions ?? 1, 1);
  checkPrecision(options);
  const { precision } = options;
  const asked = wholeNumber('events', options.events ?? (precision ? 1e8 : (process.defaults?.events ?? 100_000)), 2);
  if (extend !== undefined && (process.observables?.length ?? 1) > 1)
    throw invalidArgument('A run of several observables cannot be extended. Fill with another seed, and average.');
  const perAxis =
    method === 'gauss' ? Math.min(MOST_PER_AXIS, Math.max(2, Math.round(asked ** (1 / dimensions)))) : undefined;
  const events = perAxis === undefined ? asked : perAxis ** dimensions;
  const seed = wholeNumber('seed', options.seed ?? 1 + Math.max(0, ...(extend?.provenance.run?.seeds ?? [])), 0);
  const record = {
    process: process.name,
    settings: process.settings ?? null,
    method,
    events,
    seeds: perAxis ? [] : [seed],
  };
  const binsInRegion = toBins(process.grid.bins ?? []).length / regions;
  const shards = wholeNumber(
    'shards',
    options.shards ?? defaultShards(events, binsInRegion, precision !== undefined),
    1,
  );
  const mostShards = Math.min(MOST_SHARDS, Math.floor(events / 2));
  if (shards > mostShards)
    throw new SettingError(['shards'], `is ${shards}; for ${events} events the most is ${mostShards}`);
  return {
    regions,
    shards,
    precision,
    events,
    // A product rule is its own warm-up, so none of its points can fall outside the axes.
    warmUp: perAxis ? events : wholeNumber('warmUp', options.warmUp ?? process.defaults?.warmUp ?? 20_000, 100),
    seed,
    perAxis,
    record: extend === undefined ? record : checkExtension(extend.provenance.run, record),
  };
}
