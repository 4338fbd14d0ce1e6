import { REWEIGHTINGS } from '../../schemas/fit-names.js';
import { invalidArgument, UnsupportedError } from '../../src/errors.js';
import { symmetricEigen } from '../../src/numerics/eigen.js';
import { multiplyMatrices, transposeMatrix } from '../../src/numerics/product.js';
import { PdfSet } from '../../src/pdf/pdf-set.js';
import { choiceSetting, positiveSetting, wholeSetting } from '../../src/qcd/checks.js';
import { emitWarning, type WarningHandler } from '../../src/warnings.js';
import { brief } from '../../src/wording.js';
import type { Chi2 } from './chi2.js';
import { combinePdfs } from './combination.js';

/** [direction][member]: the combinations of members whose squares add up to the variance at one standard deviation. */
export function errorDirections(set: PdfSet): Float64Array[] {
  const { core, coreMembers } = set.errors;
  const unit = (member: number): Float64Array =>
    Float64Array.from({ length: set.size }, (_, k) => Number(k === member));
  const isCore = (k: number): number => Number(k > 0 && k <= coreMembers);
  if (core === 'replicas') {
    return Array.from({ length: coreMembers }, (_, r) =>
      unit(r + 1).map((value, k) => (value - isCore(k) / coreMembers) / Math.sqrt(coreMembers - 1)),
    );
  }
  const factor = set.uncertainty(unit(1)).scale;
  const pairs = core === 'hessian';
  return Array.from({ length: pairs ? coreMembers / 2 : coreMembers }, (_, e) => {
    const [up, down] = pairs ? [2 * e + 1, 2 * e + 2] : [e + 1, 0];
    return unit(up).map((value, k) => (factor * (value - Number(k === down))) / (pairs ? 2 : 1));
  });
}

function rowsOf(set: PdfSet, chi2: Chi2, predictions: Float64Array): Float64Array[] {
  const count = chi2.data.length;
  if (predictions?.length !== set.size * count)
    throw invalidArgument(
      `${set.size} members at ${count} points need ${set.size * count} predictions, not ${predictions?.length}.`,
    );
  return Array.from({ length: set.size }, (_, k) => predictions.subarray(k * count, (k + 1) * count));
}

export interface Profile {
  readonly chi2Before: number;
  /** With the penalty of the shifts. */
  readonly chi2After: number;
  /** Along each eigenvector, in standard deviations. */
  readonly shifts: Float64Array;
  /** Of the type `symmhessian`, at one standard deviation. */
  readonly set: PdfSet;
}

/**
 * Adds data to a Hessian set without a refit. Paukkunen and Zurita, arXiv:1402.6623.
 * `predictions` are [member][point]. With a `tolerance` t, a standard deviation of the set costs t² in χ².
 */
export function profileSet(set: PdfSet, chi2: Chi2, predictions: Float64Array, tolerance = 1): Profile {
  if (set.errors.core === 'replicas')
    throw new UnsupportedError(
      'UNSUPPORTED',
      `${set.name} has replicas, and profiling needs eigenvectors. Reweight it.`,
    );
  if (chi2.form === 'hera')
    throw invalidArgument('Profiling needs fixed errors: choose the experimental or the t0 form.');
  const t2 = positiveSetting('tolerance', tolerance) ** 2;
  const [central] = rowsOf(set, chi2, predictions);
  const directions = errorDirections(set);
  const [n, matrix] = [directions.length, Float64Array.from(directions.flatMap((direction) => [...direction]))];
  const before = chi2.evaluate(central);
  const { gradient, curvature } = before.derivatives(
    transposeMatrix(multiplyMatrices(matrix, predictions, n, central.length), n),
  );
  const { values, vectors } = symmetricEigen(
    curvature.map((value, k) => value + (k % (n + 1) === 0 ? t2 : 0)),
    n,
  );
  const shifts = multiplyMatrices(
    multiplyMatrices(vectors, gradient, n, 1).map((slope, k) => -slope / (2 * values[k])),
    vectors,
    1,
    n,
  );
  const name = `${set.name}_profiled`;
  const load = (member: number): ReturnType<PdfSet['member']> => {
    const place = shifts.map(
      (b, k) => b + (member === 0 ? 0 : vectors[(member - 1) * n + k] * Math.sqrt(t2 / values[member - 1])),
    );
    const factors = multiplyMatrices(place, matrix, 1, set.size);
    factors[0] += 1;
    return combinePdfs(`${name}/${member}`, set.members(), factors);
  };
  const chi2After = shifts.reduce((sum, b, k) => sum + (b * gradient[k]) / 2, before.total);
  return {
    chi2Before: before.total,
    chi2After,
    shifts,
    set: new PdfSet({ name, size: n + 1, load, errorType: 'symmhessian' }),
  };
}

export interface ReweightOptions {
  /** Default `nnpdf` (arXiv:1012.0836). `giele-keller` (hep-ph/9803393) is the one that agrees with profiling. */
  readonly method?: (typeof REWEIGHTINGS)[number];
  /** The replicas of the new set. Default: as many as before. */
  readonly replicas?: number;
  readonly onWarning?: WarningHandler;
}

export interface Reweighting {
  /** Of the replicas, without member 0. The weights add up to their number. */
  readonly chi2: Float64Array;
  readonly weights: Float64Array;
  readonly effectiveReplicas: number;
  /** The weighted mean and standard deviation of a quantity, from its value for each member. */
  estimate(values: ArrayLike<number>): { mean: number; error: number };
  /** Replicas of equal weight, each repeated as its weight asks (arXiv:1108.1758). */
  readonly set: PdfSet;
}

const FEW_REPLICAS = 10;

/** Adds data to a set of replicas without a refit. `predictions` are [member][point]. */
export function reweightSet(
  set: PdfSet,
  chi2: Chi2,
  predictions: Float64Array,
  options: ReweightOptions = {},
): Reweighting {
  const { core, coreMembers: count } = set.errors;
  if (core !== 'replicas')
    throw new UnsupportedError(
      'UNSUPPORTED',
      `${set.name} has eigenvectors, and reweighting needs replicas. Profile it.`,
    );
  const power =
    choiceSetting('method', options.method ?? 'nnpdf', REWEIGHTINGS) === 'nnpdf' ? (chi2.data.length - 1) / 2 : 0;
  if (chi2.form === 'hera')
    throw invalidArgument('Reweighting needs fixed errors: choose the experimental or the t0 form.');
  const values = Float64Array.from(
    rowsOf(set, chi2, predictions).slice(1, count + 1),
    (row) => chi2.evaluate(row).total,
  );
  const logarithms = values.map((value) => (power === 0 ? 0 : power * Math.log(value)) - value / 2);
  const raw = logarithms.map((value) => Math.exp(value - Math.max(...logarithms)));
  const weights = raw.map((weight) => (count * weight) / raw.reduce((a, b) => a + b));
  const effectiveReplicas = Math.exp(
    weights.reduce((sum, w) => sum + (w > 0 ? w * Math.log(count / w) : 0), 0) / count,
  );
  if (effectiveReplicas < Math.max(FEW_REPLICAS, count / 10)) {
    const message = `Only ${brief(effectiveReplicas, 2)} of the ${count} replicas of ${set.name} stay in effect, so the result is unreliable. Take more replicas, or refit.`;
    (options.onWarning ?? emitWarning)({ code: 'DOUBTFUL_FIT', message });
  }
  const size = wholeSetting('replicas', options.replicas ?? count, 2, 9999);
  const sums = weights.map((_, k) => weights.subarray(0, k + 1).reduce((a, b) => a + b));
  const chosen = Array.from({ length: size }, (_, k) => 1 + sums.findIndex((sum) => sum >= ((k + 0.5) * count) / size));
  const name = `${set.name}_reweighted`;
  const mean = (): ReturnType<PdfSet['member']> =>
    combinePdfs(
      `${name}/0`,
      chosen.map((member) => set.member(member)),
      chosen.map(() => 1 / size),
    );
  return {
    chi2: values,
    weights,
    effectiveReplicas,
    estimate(byMember) {
      const average = (f: (value: number) => number): number =>
        weights.reduce((sum, w, k) => sum + w * f(byMember[k + 1]), 0) / count;
      const centre = average((value) => value);
      return { mean: centre, error: Math.sqrt(average((value) => (value - centre) ** 2)) };
    },
    set: new PdfSet({
      name,
      size: size + 1,
      errorType: 'replicas',
      load: (member) => (member === 0 ? mean() : set.member(chosen[member - 1])),
    }),
  };
}
