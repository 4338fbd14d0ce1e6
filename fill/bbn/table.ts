import { BBN_TABLE, coarseAxis, type TableRecord } from '../../schemas/bbn-table.js';
import { networkOf } from '../../src/bbn/nuclear/network.js';
import {
  checkedRanges,
  isPlainData,
  type NamedRange,
  type ParameterRanges,
  parameterValue,
  withParameters,
} from '../../src/bbn/parameters.js';
import { rateNames, scalesOf } from '../../src/bbn/rate-names.js';
import { recordOf } from '../../src/bbn/record.js';
import { type BbnSettings, resolveSettings } from '../../src/bbn/settings.js';
import { modelOf } from '../../src/bbn/solve.js';
import { SettingError } from '../../src/errors.js';
import { createTable, indexAxis, type Table } from '../../src/grid/table.js';
import { ChebyshevTensor, nodesOf, type TensorAxis, tensorPoints } from '../../src/numerics/chebyshev-tensor.js';
import { valueAt } from '../../src/numerics/table-range.js';
import { type PoolOptions, runJob } from '../../src/pool.js';
import { VERSION } from '../../src/version.js';
import { emitWarning, type WarningHandler } from '../../src/warnings.js';
import { brief, refuseUnknownKeys } from '../../src/wording.js';
import { CHECKS, checkPoints, type Filled, fillTensor, largestMiss, remembering, type Solver } from '../tensor.js';
import job from './bbn-node.worker.js';

export interface BbnTableOptions extends PoolOptions {
  /** Default: omegaB, deltaNeff and lifetime. A range without `points` gets as many as the accuracy needs. */
  readonly parameters?: ParameterRanges;
  /** The relative error allowed in every abundance. Default 1e-5. */
  readonly accuracy?: number;
  readonly onWarning?: WarningHandler;
}

/** The first two are the ranges of the tables that come with CAMB. */
const DEFAULT_RANGES: ParameterRanges = {
  omegaB: { from: 0.005, to: 0.04, log: true },
  deltaNeff: { from: -3, to: 7 },
  lifetime: { from: 865, to: 895 },
};

const ERROR_CHECKS = 4;
/** So few solves are done before a thread has started. */
const FEW_SOLVES = 40;

function solverOf(
  settings: BbnSettings,
  ranges: readonly NamedRange[],
  { threads, onProgress }: PoolOptions,
  response: boolean,
): Solver {
  const shared = { settings, names: ranges.map(({ name }) => name) };
  return remembering(ranges, (points) => {
    const isSmall = points.length * (response ? 10 : 1) < FEW_SOLVES;
    const nodes = points.map((at) => ({ at, response }));
    return runJob(job, shared, nodes, { threads: isSmall || !isPlainData(settings) ? 1 : threads, onProgress });
  });
}

/** The responses are needed to a percent only, and each costs twenty solves, so they have a grid of their own. */
async function fillResponses(fine: readonly TensorAxis[], solve: Solver, width: number): Promise<Filled> {
  const axes = fine.map((axis) => ({
    ...axis,
    count: axis.count <= 4 ? 2 : Math.ceil(axis.count / 3) + 1,
  }));
  const values = await solve(tensorPoints(axes.map(nodesOf)));
  const tensor = new ChebyshevTensor(axes, values);
  const logSigma = (response: Float64Array): number[] =>
    Array.from({ length: width }, (_, j) => {
      const squares = response
        .subarray(0, response.length / 2)
        .reduce((sum, shift, k) => sum + (k % width === j ? shift * shift : 0), 0);
      return Math.log(squares + Number.MIN_VALUE) / 2;
    });
  const checks = checkPoints(axes).slice(0, ERROR_CHECKS);
  const direct = await solve(checks);
  const wanted = checks.flatMap((_, k) => logSigma(direct.subarray(k * tensor.size, (k + 1) * tensor.size)));
  const miss = largestMiss(
    checks.flatMap((point) => logSigma(tensor.evaluate(point))),
    Float64Array.from(wanted),
  );
  return { axes, values, miss };
}

/** Solves once on a Chebyshev grid of parameters, and stores the abundances with their response to every rate. */
export async function fillBbnTable(settings: BbnSettings = {}, options: BbnTableOptions = {}): Promise<Table> {
  refuseUnknownKeys(options, new Set(['parameters', 'accuracy', 'threads', 'onProgress', 'onWarning']), 'fillBbnTable');
  const { parameters = DEFAULT_RANGES, accuracy = 1e-5, onWarning = emitWarning } = options;
  if (!(accuracy >= 1e-7 && accuracy <= 0.1))
    throw new SettingError(['accuracy'], `is ${accuracy}; it must lie from 1e-7 to 0.1`);
  const ranges = checkedRanges(settings, parameters, 'parameters');
  const names = ranges.map(({ name }) => name);
  const corners = (['from', 'to'] as const).map((end) =>
    withParameters(
      settings,
      names,
      ranges.map((range) => range[end]),
    ),
  );
  const resolved = resolveSettings(corners[0]);
  scalesOf(networkOf(resolved), resolved.rateScale);
  const precise = { ...settings, tolerance: Math.min(settings.tolerance ?? 1, accuracy / 10) };
  const abundances = await fillTensor(ranges, solverOf(precise, ranges, options, false), accuracy);
  const [{ observer, network }] = corners.map((corner) => modelOf(corner, onWarning));
  const responses = await fillResponses(
    abundances.axes,
    solverOf(precise, ranges, options, true),
    observer.observables.length,
  );
  if (abundances.miss > accuracy) {
    const message =
      `The table differs from a direct solve by up to ${brief(abundances.miss, 2)}, more than the accuracy ${accuracy}. ` +
      'Give more points, narrower ranges, or log: true for a range over decades.';
    onWarning({ code: 'INTERPOLATION_ERROR', message });
  }
  const sources = [...rateNames(network), 'lifetime'];
  const record = {
    parameters: ranges.map(({ name, from, to, log }) => ({
      name,
      from,
      to,
      log,
      central: parameterValue(settings, name),
    })),
    observables: [...observer.observables],
    sources,
    checked: { points: CHECKS, abundances: abundances.miss, errors: responses.miss },
    accuracy,
  } satisfies Partial<TableRecord>;
  const nodeEntries = ({ axes }: Filled, axisName: (name: string) => string): [string, Float64Array][] =>
    axes.map((axis, d) => [axisName(names[d]), nodesOf(axis).map((x) => valueAt(ranges[d], x))]);
  const block = sources.length * observer.observables.length;
  const half = (which: number): Table['arrays'][string] => ({
    axes: [...names.map(coarseAxis), 'source', 'observable'],
    values: responses.values.filter((_, k) => Math.floor(k / block) % 2 === which),
  });
  return createTable({
    kind: BBN_TABLE,
    settings: { ...recordOf(settings, ranges), ...record },
    axes: {
      ...Object.fromEntries([...nodeEntries(abundances, String), ...nodeEntries(responses, coarseAxis)]),
      source: indexAxis(sources.length),
      observable: indexAxis(observer.observables.length),
    },
    arrays: {
      logAbundances: { axes: [...names, 'observable'], values: abundances.values },
      shifts: half(0),
      sensitivities: half(1),
    },
    provenance: {
      history: [`filled by gridfold ${VERSION} on ${abundances.axes.map(({ count }) => count).join(' x ')} nodes`],
    },
  });
}
