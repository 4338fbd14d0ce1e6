import { ERROR_METHODS } from '../../schemas/fit-names.js';
import { UnsupportedError } from '../../src/errors.js';
import { Input } from '../../src/evolution/dglap/input.js';
import { sampleOn } from '../../src/evolution/dglap/solve.js';
import { type Minimum, minimise, type SumOfSquares } from '../../src/numerics/least-squares.js';
import { Random } from '../../src/numerics/random.js';
import { choiceSetting, positiveSetting, wholeSetting } from '../../src/qcd/checks.js';
import type { FittedSet } from '../../src/sets/fitted-set.js';
import { emitWarning, type WarningHandler } from '../../src/warnings.js';
import { brief, refuseUnknownKeys } from '../../src/wording.js';
import { Chi2, type Chi2Form } from './chi2.js';
import { warnOfScale } from './entries.js';
import { covarianceOf, hessianErrors, replicaDeviations } from './errors.js';
import type { Parameter } from './model.js';
import type { FitProblem } from './problem.js';
import { type Agreement, agreementOf } from './summary.js';

export interface ErrorOptions {
  /** Default `symmhessian`. */
  readonly method?: (typeof ERROR_METHODS)[number];
  /** The square root of the rise of χ² along an eigenvector. Default 1. */
  readonly tolerance?: number;
  /** Whether an eigenvector's member is the first-order change of the densities. Default true. */
  readonly linear?: boolean;
  /** Their number, by default 100, and the index of the first, so that runs with one seed can share the work. */
  readonly replicas?: number;
  readonly firstReplica?: number;
  readonly seed?: number;
}

export interface FitOptions {
  readonly name?: string;
  /** Default `hera`. With `t0` the fit is repeated until its predictions are stable. */
  readonly chi2?: Chi2Form;
  readonly errors?: ErrorOptions;
  readonly mostSteps?: number;
  /** In place of the problem's start: a point, or an earlier result, which is taken by name. And in place of the measured values. */
  readonly start?: ArrayLike<number> | Pick<FitResult, 'parameters'>;
  readonly data?: Float64Array;
  readonly onStep?: (step: number, chi2: number) => void;
  readonly onReplica?: (done: number, total: number) => void;
  readonly onWarning?: WarningHandler;
}

export interface FitResult extends Agreement {
  readonly converged: boolean;
  readonly steps: number;
  readonly degreesOfFreedom: number;
  /** The last point of a fit that did not converge, without errors. */
  readonly parameters: readonly (Pick<Parameter, 'name' | 'role' | 'value'> & {
    readonly error?: number;
    readonly atBound?: true;
  })[];
  /** Over those parameters. */
  readonly covariance?: readonly (readonly number[])[];
  /** What each member after the first was drawn with. */
  readonly replicas?: readonly { readonly seed: number; readonly index: number }[];
  /** For `fittedPdfSet`. */
  readonly set: FittedSet;
}

const KEYS = new Set(['name', 'chi2', 'errors', 'mostSteps', 'start', 'data', 'onStep', 'onReplica', 'onWarning']);
const ERROR_KEYS = new Set(['method', 'tolerance', 'linear', 'replicas', 'firstReplica', 'seed']);
const MOST_T0_ROUNDS = 10;
/** A relative error of the predictions that is worth a warning. */
const NOTICEABLE = 1e-3;

function descend(
  problem: FitProblem,
  chi2: Chi2,
  start: Float64Array,
  { data, mostSteps, onStep }: FitOptions,
): Minimum {
  const sumAt = (point: Float64Array, predictions: Float64Array): SumOfSquares => {
    const value = chi2.evaluate(predictions, data);
    return { value: value.total, derivatives: () => value.derivatives(problem.jacobian(point)) };
  };
  const evaluate = (point: Float64Array): SumOfSquares | undefined => {
    const predictions = problem.allows(point) ? problem.predict(point) : undefined;
    return predictions === undefined || chi2.refusedPoint(predictions) >= 0 ? undefined : sumAt(point, predictions);
  };
  const [lower, upper] = [problem.free.map(({ min }) => min), problem.free.map(({ max }) => max)];
  return minimise(evaluate, start, sumAt(start, problem.predict(start)), { lower, upper, mostSteps, onStep });
}

function startOf({ free, start }: FitProblem, given: FitOptions['start'] = start): Float64Array<ArrayBuffer> {
  if (!('parameters' in given)) return Float64Array.from(given);
  return Float64Array.from(free, ({ name, value, min, max }) =>
    Math.min(max, Math.max(min, given.parameters.find((other) => other.name === name)?.value ?? value)),
  );
}

function findMinimum(problem: FitProblem, options: FitOptions): { chi2: Chi2; minimum: Minimum } {
  const { sets } = problem;
  const { chi2: form = 'hera', onStep } = options;
  let [point, steps] = [startOf(problem, options.start), 0];
  const run = (chi2: Chi2): { chi2: Chi2; minimum: Minimum } => {
    const minimum = descend(problem, chi2, point, {
      ...options,
      onStep: (step, value) => onStep?.(steps + step, value),
    });
    [point, steps] = [Float64Array.from(minimum.point), steps + minimum.steps];
    return { chi2, minimum: { ...minimum, steps } };
  };
  if (form !== 't0') {
    const chi2 = new Chi2(sets, { form });
    // Far from the data a prediction can be negative, which only fixed errors bear.
    if (chi2.refusedPoint(problem.predict(point)) >= 0) run(new Chi2(sets, { form: 'experimental' }));
    return run(chi2);
  }
  let result = run(new Chi2(sets, { form: 'experimental' }));
  for (let round = 0; round < MOST_T0_ROUNDS; round++) {
    const t0 = problem.predict(point);
    result = run(new Chi2(sets, { form, t0 }));
    if (!result.minimum.converged || problem.predict(point).every((value, i) => Math.abs(value / t0[i] - 1) < 1e-4))
      return result;
  }
  return { ...result, minimum: { ...result.minimum, converged: false } };
}

/** The change of all parameters for each replica, by its index. Data are drawn with the t0 covariance at the central fit. */
function replicaChanges(
  problem: FitProblem,
  centre: Float64Array,
  options: FitOptions,
  onWarning: WarningHandler,
): Map<number, Float64Array> {
  const { replicas = 100, firstReplica = 1, seed = 1 } = options.errors ?? {};
  const [chi2, central] = [new Chi2(problem.sets, { form: 't0', t0: problem.predict(centre) }), problem.values(centre)];
  const changes = new Map<number, Float64Array>();
  for (let k = 0; k < replicas; k++) {
    const data = chi2.draw(new Random(seed, firstReplica + k), options.data);
    const { point, converged } = descend(problem, chi2, centre, { data, mostSteps: options.mostSteps });
    if (converged)
      changes.set(
        firstReplica + k,
        problem.values(point).map((value, i) => value - central[i]),
      );
    options.onReplica?.(k + 1, replicas);
  }
  const lost = `${replicas - changes.size} of ${replicas} replicas did not converge`;
  if (changes.size < replicas)
    onWarning({ code: 'DOUBTFUL_FIT', message: `${lost}, and are left out. The errors may be too small.` });
  return changes;
}

function warnOfResolution(problem: FitProblem, set: FittedSet, point: Float64Array, onWarning: WarningHandler): void {
  const input = new Input({ ...set.formulas, parameters: set.parameters }, problem.theory, onWarning);
  const { errors } = sampleOn(problem.grid, input, 'largest');
  const misses = {
    'the fitted input on their nodes in x': Math.max(...errors.subarray(0, -1)),
    alpha_s: problem.couplingError(point),
  };
  for (const [what, error] of Object.entries(misses)) {
    if (error > NOTICEABLE)
      onWarning({
        code: 'INTERPOLATION_ERROR',
        message: `The tables of the fit interpolate ${what} only to about ${brief(error, 1)}.`,
      });
  }
}

/** Minimises χ² by Gauss-Newton steps in a trust region, and works out the errors. */
export function fit(problem: FitProblem, options: FitOptions = {}): FitResult {
  refuseUnknownKeys(options, KEYS, 'fit');
  refuseUnknownKeys(options.errors ?? {}, ERROR_KEYS, 'errors');
  const {
    name = 'fit',
    errors: { method = 'symmhessian', tolerance = 1, linear = true, replicas = 100, seed = 1 } = {},
    onWarning = emitWarning,
  } = options;
  choiceSetting('errors.method', method, ERROR_METHODS);
  positiveSetting('errors.tolerance', tolerance);
  wholeSetting('errors.replicas', replicas, 1, 9999);
  wholeSetting('errors.seed', seed, 0, Number.MAX_SAFE_INTEGER);
  wholeSetting('mostSteps', options.mostSteps ?? 0, 0, 1e6);
  const doubt = (message: string): void => onWarning({ code: 'DOUBTFUL_FIT', message });
  const {
    chi2,
    minimum: { point, converged, steps, remaining },
  } = findMinimum(problem, options);
  const [predictions, values] = [problem.predict(point), problem.values(point)];
  const value = chi2.evaluate(predictions, options.data);
  for (const [s, set] of problem.sets.entries())
    warnOfScale(set, predictions.subarray(chi2.starts[s], chi2.starts[s + 1]), onWarning);
  const held = problem.free.map(({ min, max }, k) => point[k] <= min || point[k] >= max);
  const atBounds = problem.free.filter((_, k) => held[k]);
  if (atBounds.length > 0)
    doubt(
      `The fit ends on a bound of ${atBounds.map((parameter) => parameter.name).join(', ')}, which has no Hessian error there.`,
    );
  if (!converged)
    doubt(
      `The fit did not converge in ${steps} steps: chi2 may still fall by about ${brief(remaining, 2)}. Its last point is kept, without errors.`,
    );

  // Those of one standard deviation, and those of the members.
  let [deviations, changes]: Float64Array[][] = [[], []];
  let drawn: FitResult['replicas'];
  if (converged && method === 'replicas') {
    const made = replicaChanges(problem, point, options, onWarning);
    [changes, drawn] = [[...made.values()], [...made.keys()].map((index) => ({ seed, index }))];
    deviations = replicaDeviations(changes);
  } else if (converged && method !== 'none') {
    const { steps: along, flat } = hessianErrors(value.derivatives(problem.jacobian(point)).curvature, held, tolerance);
    if (flat.length > 0)
      doubt(
        `The data do not fix ${flat.map((k) => problem.free[k].name).join(', ')}, so the fit has no errors. Fix one of them.`,
      );
    const slopes = problem.valueSlopes(point);
    deviations = along.map((step) =>
      values.map((_, i) => step.reduce((sum, entry, k) => sum + entry * slopes[k][i], 0)),
    );
    changes = along.flatMap((step, e) =>
      (method === 'hessian' ? [1, -1] : [1]).map((sign) => {
        if (linear) return deviations[e].map((entry) => sign * entry);
        const moved = point.map((at, k) => at + sign * step[k]);
        if (problem.allows(moved)) return problem.values(moved).map((entry, i) => entry - values[i]);
        throw new UnsupportedError(
          'UNSUPPORTED',
          `The input has no value at the end of eigenvector ${e + 1}. Leave errors.linear on.`,
        );
      }),
    );
  }
  const covariance = covarianceOf(deviations);
  const set: FittedSet = {
    name,
    theory: problem.theory.settings,
    formulas: problem.model.formulas,
    parameters: Object.fromEntries(problem.parameters.map((parameter, i) => [parameter.name, values[i]])),
    errorType: covariance === undefined || method === 'none' ? undefined : method,
    changes: changes.map((change) => [...change]),
    linear: linear && method !== 'replicas',
  };
  warnOfResolution(problem, set, point, onWarning);
  const parameters = problem.parameters.map((parameter, i) => ({
    ...{ name: parameter.name, role: parameter.role, value: values[i] },
    ...(covariance?.[i][i] && { error: Math.sqrt(covariance[i][i]) }),
    ...(atBounds.includes(parameter) && { atBound: true as const }),
  }));
  return {
    converged,
    steps,
    degreesOfFreedom: predictions.length - point.length,
    parameters,
    covariance,
    ...agreementOf(chi2, predictions, value),
    replicas: drawn,
    set,
  };
}
