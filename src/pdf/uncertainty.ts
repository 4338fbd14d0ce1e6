import { InputError, invalidArgument } from '../errors.js';
import { inverseErf } from '../numerics/error-function.js';
import { quote, refuseUnknownKeys } from '../wording.js';
import { type ErrorModel, ONE_SIGMA } from './error-model.js';

export interface UncertaintyOptions {
  /** In per cent, or `native` for the level of the set. Default: one standard deviation. */
  readonly confidenceLevel?: number | 'native';
  /** For replicas: the median and the central interval, in place of the mean and the standard deviation. */
  readonly percentiles?: boolean;
}

/** All errors are positive or zero, and at the level asked for. */
export interface Uncertainty {
  /** Member 0, or the mean or median of replicas. */
  readonly central: number;
  readonly plus: number;
  readonly minus: number;
  /** (plus + minus)/2. The textbook symmetric Hessian error is `pdf.symmetric`. */
  readonly symmetric: number;
  /** From the eigenvectors or replicas alone. */
  readonly pdf: { readonly plus: number; readonly minus: number; readonly symmetric: number };
  /** From the members that vary αs or other parameters. */
  readonly parameters: { readonly plus: number; readonly minus: number };
  readonly confidenceLevel: number;
  /** The factor from the set's level to this one. */
  readonly scale: number;
}

const KEYS = new Set(['confidenceLevel', 'percentiles']);

const norm = (terms: readonly number[]): number => Math.sqrt(terms.reduce((sum, term) => sum + term * term, 0));

function memberValues(model: ErrorModel, values: ArrayLike<number>): number[] {
  if (values.length !== model.size) {
    throw invalidArgument(
      `${model.name} has ${model.size} members, but ${values.length} values were given. Give one for each.`,
    );
  }
  const list = Array.from(values);
  const bad = list.findIndex((value) => !Number.isFinite(value));
  if (bad >= 0) throw new InputError('NOT_FINITE', `The value for member ${bad} of ${model.name} is ${list[bad]}.`);
  return list;
}

/** The centre, and the independent shifts whose squares add up to the symmetric variance. */
function shifts(model: ErrorModel, values: readonly number[]): { central: number; terms: number[] } {
  const core = values.slice(1, model.coreMembers + 1);
  if (model.core === 'symmhessian') return { central: values[0], terms: core.map((value) => value - values[0]) };
  if (model.core === 'hessian') {
    return { central: values[0], terms: core.flatMap((value, k) => (k % 2 === 0 ? [(value - core[k + 1]) / 2] : [])) };
  }
  const mean = core.reduce((sum, value) => sum + value, 0) / core.length;
  return { central: mean, terms: core.map((value) => (value - mean) / Math.sqrt(core.length - 1)) };
}

function hessianSide(model: ErrorModel, values: readonly number[], sign: number): number {
  const pairs = Array.from({ length: model.coreMembers / 2 }, (_, k) => [values[2 * k + 1], values[2 * k + 2]]);
  return norm(pairs.map((pair) => Math.max(0, ...pair.map((value) => sign * (value - values[0])))));
}

function percentileBand(model: ErrorModel, values: readonly number[], level: number): [number, number, number] {
  if (model.core !== 'replicas')
    throw invalidArgument(`Percentiles need replicas, but ${model.name} is ${model.core}.`);
  const n = model.coreMembers;
  const sorted = values.slice(1, n + 1).sort((a, b) => a - b);
  const median = (sorted[Math.floor((n - 1) / 2)] + sorted[Math.floor(n / 2)]) / 2;
  const upper = sorted[Math.round((n * (1 + level / 100)) / 2) - 1];
  const lower = sorted[Math.round((n * (1 - level / 100)) / 2)];
  return [median, Math.max(0, upper - median), Math.max(0, median - lower)];
}

function levelScale(model: ErrorModel, level: number): number {
  if (typeof level !== 'number' || !(level >= 1 && level < 100)) {
    throw invalidArgument(`The confidence level is in per cent, from 1 to below 100, not ${quote(level)}.`);
  }
  return inverseErf(level / 100) / inverseErf(model.confidenceLevel / 100);
}

/** The uncertainty of a quantity, from its value for each member. The formulas are LHAPDF's (arXiv:1412.7420). */
export function uncertainty(
  model: ErrorModel,
  input: ArrayLike<number>,
  options: UncertaintyOptions = {},
): Uncertainty {
  refuseUnknownKeys(options, KEYS, 'uncertainty');
  const values = memberValues(model, input);
  const asked = options.confidenceLevel ?? ONE_SIGMA;
  const confidenceLevel = asked === 'native' ? model.confidenceLevel : asked;
  const scale = levelScale(model, confidenceLevel);
  let { central, terms } = shifts(model, values);
  let symmetric = scale * norm(terms);
  let [up, down] = [1, -1].map((sign) =>
    model.core === 'hessian' ? scale * hessianSide(model, values, sign) : symmetric,
  );
  if (options.percentiles) {
    [central, up, down] = percentileBand(model, values, confidenceLevel);
    symmetric = (up + down) / 2;
  }
  const [parameterUp, parameterDown] = [1, -1].map((sign) => {
    const reach = (member: number, mirrored: boolean): number =>
      mirrored ? Math.abs(values[member] - central) : sign * (values[member] - central);
    return (
      scale * norm(model.variations.map((group) => Math.max(0, ...group.map((one) => reach(one.member, one.mirrored)))))
    );
  });
  const [plus, minus] = [Math.hypot(up, parameterUp), Math.hypot(down, parameterDown)];
  return {
    central,
    plus,
    minus,
    symmetric: (plus + minus) / 2,
    pdf: { plus: up, minus: down, symmetric },
    parameters: { plus: parameterUp, minus: parameterDown },
    confidenceLevel,
    scale,
  };
}

/**
 * Independent shifts of a quantity, at the level asked for. Summed over their products, those of two quantities give
 * their covariance. Each pair of parameter variations adds half its difference.
 */
export function errorShifts(model: ErrorModel, input: ArrayLike<number>, options: UncertaintyOptions = {}): number[] {
  const values = memberValues(model, input);
  const { central, terms } = shifts(model, values);
  for (const group of model.variations) {
    for (let k = 0; k < group.length; k++) {
      const isPair = !group[k].mirrored && group[k + 1]?.mirrored === false;
      terms.push(
        isPair ? (values[group[k].member] - values[group[++k].member]) / 2 : values[group[k].member] - central,
      );
    }
  }
  const asked = options.confidenceLevel ?? ONE_SIGMA;
  const scale = asked === 'native' ? 1 : levelScale(model, asked);
  return terms.map((term) => scale * term);
}

/** The correlation of two quantities over the eigenvectors or replicas. */
export function correlation(model: ErrorModel, first: ArrayLike<number>, second: ArrayLike<number>): number {
  const [a, b] = [first, second].map((values) => shifts(model, memberValues(model, values)).terms);
  const size = norm(a) * norm(b);
  if (size === 0)
    throw invalidArgument(`A quantity that is the same for all members of ${model.name} has no correlation.`);
  return a.reduce((sum, term, k) => sum + term * b[k], 0) / size;
}

/** The value of a quantity in a replica of a Hessian set, given a Gaussian number for each eigenvector. */
export function hessianReplica(model: ErrorModel, values: ArrayLike<number>, gaussians: ArrayLike<number>): number {
  if (model.core === 'replicas') throw invalidArgument(`${model.name} consists of replicas already.`);
  const { central, terms } = shifts(model, memberValues(model, values));
  if (gaussians.length !== terms.length || !Array.from(gaussians).every(Number.isFinite)) {
    throw invalidArgument(`${model.name} has ${terms.length} eigenvectors; give a finite Gaussian number for each.`);
  }
  return central + levelScale(model, ONE_SIGMA) * terms.reduce((sum, term, k) => sum + term * gaussians[k], 0);
}
