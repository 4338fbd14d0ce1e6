import * as z from 'zod';
import type { BbnScan } from '../../schemas/bbn-results.js';
import { errorSettings } from '../../schemas/bbn-settings.js';
import type { ErrorOptions } from '../../src/bbn/errors/estimate.js';
import { networkOf } from '../../src/bbn/nuclear/network.js';
import {
  checkedRanges,
  isPlainData,
  type NamedRange,
  type ParameterRanges,
  withParameters,
} from '../../src/bbn/parameters.js';
import { scalesOf } from '../../src/bbn/rate-names.js';
import { type BbnSettings, resolveSettings } from '../../src/bbn/settings.js';
import { type ComparisonOptions, judge } from '../../src/bbn/verdict.js';
import { UnsupportedError } from '../../src/errors.js';
import { tensorPoints } from '../../src/numerics/chebyshev-tensor.js';
import { axisOf, valueAt } from '../../src/numerics/table-range.js';
import { type PoolOptions, runJob } from '../../src/pool.js';
import { checkSettings } from '../../src/validate.js';
import { emitWarning, type WarningHandler } from '../../src/warnings.js';
import { brief, refuseUnknownKeys } from '../../src/wording.js';
import job, { type Outcome } from './bbn-scan.worker.js';
import type { BbnTable, FoldOptions, TablePoint } from './table.js';

export interface ScanOptions extends ComparisonOptions, PoolOptions, ErrorOptions {
  readonly onWarning?: WarningHandler;
}

export interface TableScanOptions extends ComparisonOptions, FoldOptions {
  /** The values of the table's other parameters. */
  readonly at?: TablePoint;
}

const COMPARISON_KEYS = ['observations', 'compare', 'confidence', 'onWarning'];
const DEFAULT_POINTS = 21;
const MOST_POINTS = 1e6;
/** A map needs no more digits than this. */
const SCAN_TOLERANCE = 1e-4;
const FEW_POINTS = 30;

function gridOf(ranges: readonly NamedRange[]): { parameters: BbnScan['parameters']; points: number[][] } {
  const count = ranges.reduce((product, { points = DEFAULT_POINTS }) => product * points, 1);
  if (count > MOST_POINTS)
    throw new UnsupportedError('TOO_LARGE', `A scan has at most ${MOST_POINTS} points, not ${count}.`);
  const parameters = ranges.map((range) => {
    const { low, high, count: points } = axisOf(range, range.points ?? DEFAULT_POINTS);
    const values = Array.from({ length: points }, (_, k) => valueAt(range, low + ((high - low) * k) / (points - 1)));
    return {
      name: range.name,
      log: range.log,
      values: values.map((value, k) =>
        k % (points - 1) === 0 ? range[k ? 'to' : 'from'] : Number(value.toPrecision(13)),
      ),
    };
  });
  return { parameters, points: tensorPoints(parameters.map(({ values }) => values)) };
}

function pointOf(at: number[], outcome: Outcome, verdictOf: ReturnType<typeof judge>): BbnScan['points'][number] {
  if ('failure' in outcome) return { at, failure: outcome.failure };
  const { abundances, errors } = outcome.prediction;
  return { at, abundances, ...(errors && { sigma: errors.sigma }), verdict: verdictOf(outcome.prediction) };
}

/**
 * Solves at every point of a grid of parameters, and compares each with the observations. The errors are by default
 * `linear`. A point that cannot be solved holds its `failure`; if none can, that is an error.
 */
export async function scanBbn(
  settings: BbnSettings,
  ranges: ParameterRanges,
  options: ScanOptions = {},
): Promise<BbnScan> {
  refuseUnknownKeys(
    options,
    new Set([...COMPARISON_KEYS, 'errors', 'draws', 'seed', 'threads', 'onProgress']),
    'scanBbn',
  );
  const {
    observations,
    compare,
    confidence,
    errors = 'linear',
    draws,
    seed,
    threads,
    onProgress,
    onWarning = emitWarning,
  } = options;
  const verdictOf = judge({ observations, compare, confidence });
  const { parameters, points } = gridOf(checkedRanges(settings, ranges, 'scan'));
  const names = parameters.map(({ name }) => name);
  const first = resolveSettings(withParameters(settings, names, points[0]));
  scalesOf(networkOf(first), first.rateScale);
  const shared = {
    settings: { ...settings, tolerance: settings.tolerance ?? SCAN_TOLERANCE },
    names,
    errors: checkSettings(z.strictObject(errorSettings).partial(), { errors, draws, seed }),
  };
  const isSerial = !isPlainData(settings) || (points.length < FEW_POINTS && threads === undefined);
  const outcomes = await runJob(job, shared, points, { threads: isSerial ? 1 : threads, onProgress });
  for (const warning of new Map(outcomes.flatMap(({ warnings }) => warnings.map((one) => [one.message, one]))).values())
    onWarning(warning);
  const results = points.map((at, k) => pointOf(at, outcomes[k], verdictOf));
  const failed = results.filter(({ failure }) => failure !== undefined);
  if (failed.length > 0) {
    const place = names.map((name, d) => `${name} = ${brief(failed[0].at[d])}`).join(', ');
    const message = `${failed.length} of ${points.length} points have no result. The first is ${place}: ${failed[0].failure}`;
    if (failed.length === points.length) throw new UnsupportedError('NO_CONVERGENCE', message);
    onWarning({ code: 'FAILED_POINT', message });
  }
  return { preset: first.preset, parameters, points: results };
}

/** The same from a stored table, with its covariance. */
export function scanBbnTable(table: BbnTable, ranges: ParameterRanges, options: TableScanOptions = {}): BbnScan {
  refuseUnknownKeys(options, new Set([...COMPARISON_KEYS, 'at', 'rateScale']), 'scanBbnTable');
  const { observations, compare, confidence, at: fixed, rateScale, onWarning } = options;
  const verdictOf = judge({ observations, compare, confidence });
  const { parameters, points } = gridOf(checkedRanges(undefined, ranges, 'scan'));
  const others = { ...fixed, ...(('omegaB' in ranges || 'eta' in ranges) && { omegaB: undefined, eta: undefined }) };
  const results = points.map((at) => {
    const point = { ...others, ...Object.fromEntries(parameters.map(({ name }, d) => [name, at[d]])) };
    return pointOf(at, { warnings: [], prediction: table.predict(point, { rateScale, onWarning }) }, verdictOf);
  });
  return { preset: table.record.preset, parameters, points: results };
}
