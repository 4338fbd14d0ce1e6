import type { RelicScan } from '../../schemas/relic.js';
import { invalidArgument } from '../../src/errors.js';
import { type PoolOptions, runJob } from '../../src/pool.js';
import { ModelPoint } from '../../src/relic/model/point.js';
import { STANDARD_MODEL_DOF } from '../../src/thermo/standard-model-fit.js';
import { emitWarning } from '../../src/warnings.js';
import { counted, quote, refuseUnknownKeys } from '../../src/wording.js';
import job, { type SharedScan } from './relic-scan.worker.js';
import type { SignalOptions } from './signals/setting.js';
import { checkedGoal, type Goal } from './solve-for.js';
import { isFreezeIn, type Target, type TargetOptions, variableValue } from './target.js';

export interface ScanOptions extends PoolOptions {
  /** One or two parameters, each with its values. */
  readonly over: Readonly<Record<string, ArrayLike<number>>>;
  /** At each point, solves for one more parameter. */
  readonly solve?: Goal;
  /** Adds the single numbers of `signals` with these options as columns. */
  readonly signals?: SignalOptions;
}

const MOST_POINTS = 4e6;
/** A thread takes about as long to start and warm up as this many points of a model take. */
const WORTH_THREADS = 300;

/** Tables of degrees of freedom and formulas for H travel to the threads as data. */
function shared(target: Target, options: TargetOptions): Omit<SharedScan, 'names' | 'goal' | 'signals'> {
  const { dof, hubble, onWarning: _, ...rest } = options;
  const formula = hubble !== undefined && 'formula' in hubble ? String(hubble.formula) : undefined;
  const ownDof = dof !== undefined && dof.rows === undefined && dof !== STANDARD_MODEL_DOF;
  return {
    target:
      target instanceof ModelPoint
        ? { source: target.model.source, options: target.model.options, set: target.set, pin: target.pin }
        : { table: target },
    options: {
      ...rest,
      ...(ownDof ? { dof } : {}),
      ...(hubble !== undefined && formula === undefined ? { hubble } : {}),
    },
    dofRows: dof?.rows,
    hubble: formula,
  };
}

function hasFunction(value: unknown, depth = 2): boolean {
  return (
    typeof value === 'function' ||
    (depth > 0 &&
      typeof value === 'object' &&
      value !== null &&
      !ArrayBuffer.isView(value) &&
      Object.values(value).some((each) => hasFunction(each, depth - 1)))
  );
}

/**
 * The abundance over a grid of one or two parameters. A point that fails is recorded with its reason. Functions of the
 * caller cannot travel between threads, so with any the scan runs on this one.
 */
export async function scanRelic(target: Target, scan: ScanOptions, options: TargetOptions = {}): Promise<RelicScan> {
  refuseUnknownKeys(scan, new Set(['over', 'solve', 'signals', 'threads', 'onProgress']), 'scanRelic');
  const { over = {}, solve: goal, signals, onProgress } = scan;
  const parameters = Object.entries(over).map(([name, values]) => ({ name, values: Array.from(values) }));
  if (parameters.length < 1 || parameters.length > 2)
    throw invalidArgument(`A scan runs over one or two parameters, not ${parameters.length}.`);
  for (const { name, values } of parameters) {
    variableValue(target, options, name);
    if (values.length === 0 || !values.every(Number.isFinite))
      throw invalidArgument(`${name} needs a list of finite values, not ${quote(values)}.`);
    if (name === goal?.name) throw invalidArgument(`${name} cannot be both scanned and solved for.`);
  }
  if (goal !== undefined) checkedGoal(target, options, goal);
  if (signals !== undefined && !(target instanceof ModelPoint))
    throw invalidArgument('Signals need the model, and not a channel table.');
  const total = parameters.reduce((count, { values }) => count * values.length, 1);
  if (total > MOST_POINTS) throw invalidArgument(`A scan has at most ${MOST_POINTS} points, not ${total}.`);
  const all = parameters.reduce<number[][]>(
    (rows, { values }) => rows.flatMap((row) => values.map((value) => [...row, value])),
    [[]],
  );
  const cost =
    (goal === undefined ? 1 : 8) * (isFreezeIn(options) ? 30 : target instanceof ModelPoint ? 1 : 0.1) +
    (signals === undefined ? 0 : 5);
  const size = Math.max(1, Math.min(Math.ceil(total / 16), Math.round(30 / cost)));
  const batches = Array.from({ length: Math.ceil(total / size) }, (_, k) => all.slice(k * size, (k + 1) * size));
  const data = { ...shared(target, options), names: parameters.map(({ name }) => name), goal, signals };
  const isLocal =
    hasFunction(data.options) ||
    signals?.collider !== undefined ||
    hasFunction(signals, 3) ||
    ('options' in data.target && hasFunction(data.target.options));
  const threads = isLocal ? 1 : (scan.threads ?? (total * cost < WORTH_THREADS ? 1 : undefined));
  const done = await runJob(job, data, batches, {
    threads,
    onProgress: onProgress && ((count) => onProgress(Math.min(total, count * size), total)),
  });
  const { onWarning = emitWarning } = options;
  for (const warning of new Map(done.flatMap(({ warnings }) => warnings.map((each) => [each.message, each]))).values())
    onWarning(warning);
  const points = done.flatMap((batch) => batch.points);
  const failed = points.filter(({ failure }) => failure !== undefined);
  if (failed.length > 0)
    onWarning({
      code: 'FAILED_POINT',
      message: `${failed.length} of ${counted(total, 'point')} failed. The first: ${failed[0].failure?.message}`,
    });
  return { parameters, solvedFor: goal?.name, points };
}
