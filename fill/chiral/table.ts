import { type VolumeRanges, type VolumeRecord, volumeRangesSchema } from '../../schemas/chiral.js';
import { MESON_QUANTITIES, VOLUME_TABLE } from '../../schemas/chiral-names.js';
import { ENVELOPE_NODES, TABLE_AXES, TENSOR_SHARE } from '../../src/chiral/table-form.js';
import { SettingError } from '../../src/errors.js';
import { createTable, type Table } from '../../src/grid/table.js';
import { ChebyshevTensor, nodesOf, tensorPoints } from '../../src/numerics/chebyshev-tensor.js';
import { axisOf, valueAt } from '../../src/numerics/table-range.js';
import { type PoolOptions, runJob } from '../../src/pool.js';
import { checkSettings } from '../../src/validate.js';
import { VERSION } from '../../src/version.js';
import { emitWarning, type WarningHandler } from '../../src/warnings.js';
import { brief, refuseUnknownKeys } from '../../src/wording.js';
import { checkPoints, fillTensor, remembering, type Solver } from '../tensor.js';
import job from './chiral-node.worker.js';

export interface VolumeTableOptions extends PoolOptions {
  readonly onWarning?: WarningHandler;
}

/** Widens each axis, so that rounding never leaves it, and a single value is a range. */
const MARGIN = 1.0001;
/** So few nodes are done before a thread has started. */
const FEW_NODES = 20;

/** The box of the table's three ratios that holds all the given masses and sides. */
export function tableRanges(ranges: VolumeRanges): VolumeRecord['ranges'] {
  const ends = (name: 'mpi' | 'mk' | 'meta' | 'L' | 'mpiL', usual: number[] = []): number[] => {
    const [from, to = from] = [ranges[name] ?? usual].flat();
    if (from > to) throw new SettingError([name], `runs from ${from} down to ${to}; give the lower end first`);
    return [from, to];
  };
  if (ranges.L !== undefined && ranges.mpiL !== undefined)
    throw new SettingError(['mpiL'], 'and L are both given; give one');
  const [mpi, mk, meta] = [ends('mpi', [0.13, 0.42]), ends('mk', [0.46, 0.6]), ends('meta', [0.52, 0.66])];
  const spans = [
    ranges.L === undefined ? ends('mpiL', [2, 7]) : ends('L').map((L, end) => L * mpi[end]),
    mk.map((mass, end) => mass / mpi[1 - end]),
    meta.map((mass, end) => mass / mk[1 - end]),
  ];
  const [first, second, third] = spans.map(([from, to], d) => ({
    name: TABLE_AXES[d],
    from: from / MARGIN,
    to: to * MARGIN,
  }));
  return [first, second, third];
}

/** Stores the finite-volume parts 6RV of the masses and decay constants, for every Fπ, scale and set of constants. */
export async function fillVolumeTable(given: VolumeRanges = {}, options: VolumeTableOptions = {}): Promise<Table> {
  refuseUnknownKeys(options, new Set(['threads', 'onProgress', 'onWarning']), 'fillVolumeTable');
  const { threads, onProgress, onWarning = emitWarning } = options;
  const { accuracy = 1e-4, ...spans } = checkSettings(volumeRangesSchema, given);
  const record = tableRanges(spans);
  const ranges = record.map((range) => ({ ...range, log: true }));
  // The finer of two levels that agree to this is a hundred times better.
  const tolerance = accuracy / 10;
  const sizeOf = (values: Float64Array, k: number): number => Math.hypot(values[k - (k % 2)], values[k - (k % 2) + 1]);
  const solveDirect = remembering(ranges, (points) =>
    runJob(job, tolerance, points, { threads: points.length < FEW_NODES ? 1 : threads, onProgress }),
  );
  const coarse = ranges.map((range, d) => axisOf(range, ENVELOPE_NODES[d]));
  const logSizes = (await solveDirect(tensorPoints(coarse.map(nodesOf))))
    .map((_, k, all) => Math.log(sizeOf(all, k)))
    .filter((_, k) => k % 2 === 0);
  const envelope = new ChebyshevTensor(coarse, logSizes);
  const solve: Solver = async (places) => {
    const logarithms = places.flatMap((place) => [...envelope.evaluate(place)]);
    return (await solveDirect(places)).map((value, k) => value * Math.exp(-logarithms[k >> 1]));
  };
  const { axes, values } = await fillTensor(ranges, solve, TENSOR_SHARE * accuracy);
  const tensor = new ChebyshevTensor(axes, values);
  const checks = checkPoints(axes);
  const [direct, stored] = [await solve(checks), checks.flatMap((point) => [...tensor.evaluate(point)])];
  const checked = Math.max(...direct.map((value, k) => Math.abs(stored[k] - value) / sizeOf(direct, k)));
  if (checked > accuracy) {
    const message = `The table differs from the direct result by up to ${brief(checked, 2)}, more than the accuracy ${accuracy}. Narrow the ranges.`;
    onWarning({ code: 'INTERPOLATION_ERROR', message });
  }
  return createTable({
    kind: VOLUME_TABLE,
    settings: { ranges: record, envelope: [...logSizes], accuracy, checked } satisfies VolumeRecord,
    axes: {
      ...Object.fromEntries(axes.map((axis, d) => [TABLE_AXES[d], nodesOf(axis).map((x) => valueAt(ranges[d], x))])),
      quantity: Float64Array.from(MESON_QUANTITIES.keys()),
      'power of ln mu2': Float64Array.of(0, 1),
    },
    arrays: { '6RV': { axes: [...TABLE_AXES, 'quantity', 'power of ln mu2'], values } },
    provenance: { history: [`filled by gridfold ${VERSION} on ${axes.map(({ count }) => count).join(' x ')} nodes`] },
  });
}
