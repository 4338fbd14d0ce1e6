import type { MethodSettings } from '../../../schemas/spectral.js';
import { GridfoldError, SettingError, UnsupportedError } from '../../errors.js';
import { emitWarning, type WarningHandler } from '../../warnings.js';
import { brief, refuseUnknownKeys } from '../../wording.js';
import { type Problem, type Statement, stateProblem } from '../equation/problem.js';
import { distance, SpectralFunction } from '../function.js';
import { type Adapted, SingularSystem, solveAdaptively } from './adaptive.js';
import { solveChosen } from './chosen.js';
import { solveInStages, solveUntilZero } from './continuation.js';
import { layeredMesh } from './mesh.js';
import { NewtonFailure } from './newton.js';
import { solveRegularised } from './regularised.js';

export interface SolveOptions {
  readonly onWarning?: WarningHandler;
}

/** Without a tolerance: what the solver aims at, what it returns in silence, and what it returns with a warning. */
const [AIM, QUIET, USABLE] = [1e-13, 1e-9, 1e-5];
const CHOSEN_DEGREES = [4, 6, 8, 10, 12, 16, 20, 26, 32, 40, 52, 64, 80, 100, 128];

interface Outcome extends Omit<Adapted, 'continued'> {
  /** A doubt that the error does not show. With one, any error is returned, and with a warning. */
  readonly doubt?: string;
}

function byDefault(statement: Statement, aim: number): Outcome {
  const { settings, causal, firstKind, linear, low, high } = statement;
  if (settings.until !== undefined) return solveUntilZero(statement, aim);
  const regularised = (): Outcome => ({
    u: solveRegularised(statement),
    obstacle: 'An equation of the first kind with a smooth kernel is ill-posed',
    doubt:
      'An equation of the first kind with a smooth kernel is ill-posed. This is the smoothest of the functions that fit it',
  });
  const inStages = causal && !linear && high - low < Infinity && settings.guess === undefined;
  try {
    const outcome = solveAdaptively(statement, aim);
    if ((outcome.u.error ?? 1) <= USABLE) return outcome;
    if (statement.order > 1 && linear && !causal && !outcome.continued && high - low < Infinity) {
      const layered = solveAdaptively(statement, aim, undefined, [layeredMesh(statement)]);
      return (layered.u.error ?? 1) <= USABLE ? layered : outcome;
    }
    return firstKind && linear && !causal ? regularised() : inStages ? solveInStages(statement, aim) : outcome;
  } catch (error) {
    if (error instanceof SingularSystem && firstKind && linear && !causal) return regularised();
    if (error instanceof NewtonFailure && inStages) return solveInStages(statement, aim);
    throw error;
  }
}

/** The default solution, if there is one, as the judge of a chosen method. */
function judge(statement: Statement): SpectralFunction | undefined {
  try {
    const { u } = byDefault({ ...statement, settings: { ...statement.settings, method: undefined } }, AIM);
    return (u.error ?? 1) <= USABLE ? u : undefined;
  } catch (error) {
    if (error instanceof GridfoldError && !(error instanceof SingularSystem)) return undefined;
    throw error;
  }
}

function byChoice(statement: Statement, method: MethodSettings, aim: number): Outcome {
  if (statement.settings.until !== undefined) throw new SettingError(['until'], 'works only with the default method');
  const judged = (u: SpectralFunction, other: SpectralFunction): SpectralFunction =>
    new SpectralFunction(u.space, u.coefficients, Math.max(distance(other, u), other.error ?? Number.EPSILON));
  const { p, points } = method;
  const degree =
    method.degree ??
    (Array.isArray(points) ? points.length + statement.conditions.length - 1 : p && Math.ceil((p - 3) / 2));
  if (degree !== undefined) {
    const best = statement.linear ? undefined : judge(statement);
    const u = solveChosen(statement, method, degree, best && ((x) => best.at(x)));
    const other =
      best ?? judge(statement) ?? solveChosen(statement, { ...method, points: undefined }, degree + (p ? -1 : 2));
    return { u: judged(u, other), obstacle: `The degree is fixed at ${degree}`, doubt: '' };
  }
  let [before, best]: (SpectralFunction | undefined)[] = [];
  for (const next of CHOSEN_DEGREES.map((step) => step + statement.order)) {
    const last = before;
    before = solveChosen(statement, method, next, last && ((x) => last.at(x)));
    const u = last && judged(before, last);
    if (u === undefined) continue;
    const [error, least] = [u.error ?? 1, best?.error ?? Infinity];
    if (error < least) best = u;
    if (error <= 10 * aim || error > 1e3 * least) break;
  }
  const [u, other] = [best as SpectralFunction, judge(statement)];
  return {
    u: other ? judged(u, other) : u,
    obstacle: 'The chosen basis does not resolve it; leave the method out for the default one',
  };
}

/** Solves an integral, differential or integro-differential equation. The result carries its estimated `error`. */
export function solve(problem: Problem, options: SolveOptions = {}): SpectralFunction {
  refuseUnknownKeys(options, new Set(['onWarning']), 'solve');
  const statement = stateProblem(problem);
  const { tolerance, method } = statement.settings;
  const aim = tolerance === undefined ? AIM : Math.max(tolerance / 10, 2e-15);
  const { u, obstacle, doubt } = method === undefined ? byDefault(statement, aim) : byChoice(statement, method, aim);
  const error = u.error ?? 1;
  const estimate = `its estimated error is ${brief(error, 2)}`;
  if (error > (tolerance ?? (doubt === undefined ? USABLE : Infinity))) {
    const wanted = tolerance === undefined ? '' : `, above the tolerance ${tolerance}`;
    throw new UnsupportedError('NO_CONVERGENCE', `The solution does not converge: ${estimate}${wanted}. ${obstacle}.`);
  }
  const { onWarning = emitWarning } = options;
  if (doubt) onWarning({ code: 'APPROXIMATE', message: `${doubt}; ${estimate}.` });
  else if (doubt === undefined && tolerance === undefined && error > QUIET)
    onWarning({ code: 'APPROXIMATE', message: `The solution is not fully converged: ${estimate}. ${obstacle}.` });
  return u;
}

/** A function, or a formula of x, as a series whose degree adapts. */
export function approximate(
  f: string | ((x: number) => number),
  domain: Problem['domain'],
  options?: SolveOptions,
): SpectralFunction {
  const functions = typeof f === 'string' ? undefined : { f: (x: number): number => f(x) };
  return solve({ equation: `u(x) = ${functions ? 'f(x)' : f}`, domain, functions }, options);
}

/** The integral of a function from the lower end of its finite domain. */
export function antiderivative(u: SpectralFunction, options?: SolveOptions): SpectralFunction {
  const [{ domain }, functions] = [u, { f: (x: number): number => u.at(x) }];
  const breaks = [...u.space.edges].slice(1, -1).slice(0, 30);
  return solve({ equation: 'u1(x) = f(x)', conditions: [`u(${domain[0]}) = 0`], domain, functions, breaks }, options);
}
