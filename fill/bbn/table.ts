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
import { axisOf, NEGLIGIBLE_SHARE, valueAt } from '../../src/bbn/table-axes.js';
import { SettingError, UnsupportedError } from '../../src/errors.js';
import { createTable, type Table } from '../../src/grid/table.js';
import { ChebyshevTensor, nodesOf, type TensorAxis, tensorPoints } from '../../src/numerics/chebyshev-tensor.js';
import { Random } from '../../src/numerics/random.js';
import { type PoolOptions, runJob } from '../../src/pool.js';
import { VERSION } from '../../src/version.js';
import { emitWarning, type WarningHandler } from '../../src/warnings.js';
import { brief, refuseUnknownKeys } from '../../src/wording.js';
import job from './bbn-node.worker.js';
import { MOST_NODES, nodeCounts, type Solver } from './degrees.js';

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

const MOST_POINTS = 200_000;
const [CHECKS, ERROR_CHECKS, MOST_ROUNDS] = [24, 4, 3];
/** So few solves are done before a thread has started. */
const FEW_SOLVES = 40;

function solverOf(settings: BbnSettings, ranges: readonly NamedRange[], { threads, onProgress }: PoolOptions): Solver {
  const shared = { settings, names: ranges.map(({ name }) => name) };
  const known = new Map<string, Float64Array>();
  return async (places, response = false) => {
    const nodes = places.map((place) => ({ at: place.map((x, d) => valueAt(ranges[d], x)), response }));
    const keys = nodes.map(({ at }) => `${response} ${at.map((value) => value.toPrecision(14))}`);
    const fresh = [...new Map(keys.flatMap((key, k) => (known.has(key) ? [] : [[key, nodes[k]] as const])))];
    const isSmall = fresh.length * (response ? 10 : 1) < FEW_SOLVES;
    const pool = { threads: isSmall || !isPlainData(settings) ? 1 : threads, onProgress };
    const results = await runJob(
      job,
      shared,
      fresh.map(([, node]) => node),
      pool,
    );
    for (const [k, [key]] of fresh.entries()) known.set(key, results[k]);
    const rows = keys.map((key) => known.get(key) as Float64Array);
    const all = new Float64Array(rows.length * (rows[0]?.length ?? 0));
    for (const [k, row] of rows.entries()) all.set(row, k * row.length);
    return all;
  };
}

/** Seeded points, which lie densest near the faces of the box, where an interpolant is weakest. */
function checkPoints(axes: readonly TensorAxis[]): number[][] {
  const random = new Random(1);
  return Array.from({ length: CHECKS }, () =>
    axes.map(({ low, high }) => low + (high - low) * Math.sin((Math.PI / 2) * random.uniform()) ** 2),
  );
}

function largestMiss(got: ArrayLike<number>, wanted: Float64Array): number {
  return wanted.reduce((largest, value, k) => Math.max(largest, Math.abs(got[k] - value)), 0);
}

interface Filled {
  readonly axes: readonly TensorAxis[];
  readonly values: Float64Array;
  readonly miss: number;
}

/** Fills the grid, checks it between the nodes, and gives more nodes to the axes that need them. */
async function fillAbundances(ranges: readonly NamedRange[], solve: Solver, accuracy: number): Promise<Filled> {
  let counts = await nodeCounts(ranges, solve, accuracy / 10);
  for (let round = 1; ; round++) {
    const points = counts.reduce((product, count) => product * count, 1);
    if (points > MOST_POINTS) {
      const message = `The table would need ${counts.join(' x ')} nodes, and the most is ${MOST_POINTS}. Narrow the ranges, or ask for less accuracy.`;
      throw new UnsupportedError('TOO_LARGE', message);
    }
    const axes = ranges.map((range, d) => axisOf(range, counts[d]));
    const values = await solve(tensorPoints(axes.map(nodesOf)));
    const tensor = new ChebyshevTensor(axes, values, NEGLIGIBLE_SHARE * accuracy);
    const checks = checkPoints(axes);
    const miss = largestMiss(
      checks.flatMap((point) => [...tensor.evaluate(point)]),
      await solve(checks),
    );
    const tails = tensor.spectra.map((spectrum, d) =>
      (ranges[d].points ?? counts[d] >= MOST_NODES) ? 0 : spectrum[counts[d] - 1],
    );
    const worst = Math.max(...tails);
    if (miss < accuracy / 2 || round === MOST_ROUNDS || worst < miss / 30) return { axes, values, miss };
    counts = counts.map((count, d) => (tails[d] > worst / 10 ? Math.min(MOST_NODES, Math.ceil(1.3 * count)) : count));
  }
}

/** The responses are needed to a percent only, and each costs twenty solves, so they have a grid of their own. */
async function fillResponses(fine: readonly TensorAxis[], solve: Solver, width: number): Promise<Filled> {
  const axes = fine.map((axis) => ({
    ...axis,
    count: axis.count <= 4 ? 2 : Math.ceil(axis.count / 3) + 1,
  }));
  const values = await solve(tensorPoints(axes.map(nodesOf)), true);
  const tensor = new ChebyshevTensor(axes, values);
  const logSigma = (response: Float64Array): number[] =>
    Array.from({ length: width }, (_, j) => {
      const squares = response
        .subarray(0, response.length / 2)
        .reduce((sum, shift, k) => sum + (k % width === j ? shift * shift : 0), 0);
      return Math.log(squares + Number.MIN_VALUE) / 2;
    });
  const checks = checkPoints(axes).slice(0, ERROR_CHECKS);
  const direct = await solve(checks, true);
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
  const solve = solverOf({ ...settings, tolerance: Math.min(settings.tolerance ?? 1, accuracy / 10) }, ranges, options);
  const abundances = await fillAbundances(ranges, solve, accuracy);
  const [{ observer, network }] = corners.map((corner) => modelOf(corner, onWarning));
  const responses = await fillResponses(abundances.axes, solve, observer.observables.length);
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
  const indices = (count: number): Float64Array => Float64Array.from({ length: count }, (_, k) => k);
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
      source: indices(sources.length),
      observable: indices(observer.observables.length),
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
