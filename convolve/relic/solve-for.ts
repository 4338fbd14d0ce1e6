import { GridfoldError, InputError, invalidArgument } from '../../src/errors.js';
import { bracketRoot, findRoot } from '../../src/numerics/root.js';
import type { Abundance } from '../../src/relic/abundance/result.js';
import { remembered } from '../../src/relic/memo.js';
import { brief, quote, refuseUnknownKeys } from '../../src/wording.js';
import { abundanceAt, isFreezeIn, type Target, type TargetOptions, type Values, variableValue } from './target.js';

export interface Goal {
  /** The parameter to solve for. */
  readonly name: string;
  /** Default 0.12. */
  readonly omegaH2?: number;
  /** Where to look; both ends have one sign. Default: from 1e-15 to 4π, or to 4π times a larger present value, with its sign. */
  readonly range?: readonly [number, number];
}

export interface Solution {
  readonly name: string;
  readonly value: number;
  readonly abundance: Abundance;
}

export const OBSERVED_OMEGA_H2 = 0.12;
const SWEEP_STEPS = 60;
/** The errors of one point, as against those of the request. */
const POINT_FAILURES = new Set([
  'NO_DARK_MATTER',
  'NO_EQUILIBRIUM',
  'UNPHYSICAL_POINT',
  'NOT_FINITE',
  'OUT_OF_RANGE',
  'NO_CONVERGENCE',
]);

export const isPointFailure = (error: unknown): error is GridfoldError =>
  error instanceof GridfoldError && POINT_FAILURES.has(error.code);

/** The range of the goal, and the value to start from. */
export function checkedGoal(
  target: Target,
  options: TargetOptions,
  goal: Goal,
): { low: number; high: number; start: number; sign: number } {
  refuseUnknownKeys(goal, new Set(['name', 'omegaH2', 'range']), 'The goal');
  const { name, omegaH2 = OBSERVED_OMEGA_H2 } = goal;
  const present = variableValue(target, options, name);
  const [a, b] =
    goal.range ?? [1e-15, 4 * Math.PI * Math.max(1, Math.abs(present))].map((end) => (present < 0 ? -end : end));
  if (!(omegaH2 > 0 && omegaH2 < Infinity))
    throw invalidArgument(`The wanted Omega h^2 must be positive, not ${quote(omegaH2)}.`);
  if (!(a * b > 0 && a !== b && Number.isFinite(a * b)))
    throw invalidArgument(`The range of ${name} needs two different ends of one sign, not ${a} and ${b}.`);
  const [low, high] = [a, b].map((end) => Math.log(Math.abs(end))).sort((x, y) => x - y);
  return { low, high, start: Math.min(high, Math.max(low, Math.log(Math.abs(present) || 0.1))), sign: Math.sign(a) };
}

/** The value of one parameter that gives the wanted abundance. Of several it finds one, as a rule the nearest to the present value. */
export function solveForAbundance(
  target: Target,
  goal: Goal,
  options: TargetOptions = {},
  values: Values = {},
): Solution {
  const { name, omegaH2 = OBSERVED_OMEGA_H2 } = goal;
  const { low, high, start, sign } = checkedGoal(target, options, goal);
  const at = (logarithm: number): Values => ({ ...values, [name]: sign * Math.exp(logarithm) });
  // The points on the way are no result, so their warnings are dropped.
  const silent = { ...options, onWarning: (): void => {} };
  const misses = new Map<number, number>();
  const miss = (logarithm: number): number =>
    remembered(misses, logarithm, () =>
      Math.log(Math.max(Number.MIN_VALUE, abundanceAt(target, silent, at(logarithm)).omegaH2) / omegaH2),
    );
  let failure: GridfoldError | undefined;
  const attempt = <T>(action: () => T): T | undefined => {
    try {
      return action();
    } catch (error) {
      if (!isPointFailure(error)) throw error;
      failure ??= error;
      return undefined;
    }
  };
  const rootIn = (bracket: [number, number] | undefined): number | undefined => {
    const root = bracket && findRoot(miss, ...bracket, { absolute: 2e-5 });
    return root !== undefined && Math.abs(miss(root)) < 0.01 ? root : undefined;
  };
  // Freeze-out falls, and freeze-in rises, about as the square of a coupling.
  let root = attempt(() =>
    rootIn(
      bracketRoot(
        miss,
        start,
        Math.min(2, 0.05 + Math.abs(miss(start)) / 2),
        miss(start) > 0 === isFreezeIn(options) ? low : high,
      ),
    ),
  );
  for (let step = 0; root === undefined && step < SWEEP_STEPS; step++) {
    const [a, b] = [step, step + 1].map((k) => high - ((high - low) * k) / SWEEP_STEPS);
    root = attempt(() => (miss(a) * miss(b) <= 0 ? rootIn([a, b]) : undefined));
  }
  if (root !== undefined) return { name, value: at(root)[name], abundance: abundanceAt(target, options, at(root)) };
  if (misses.size === 0 && failure !== undefined) throw failure;
  const [least, most] = [Math.min, Math.max].map((pick) => brief(omegaH2 * Math.exp(pick(...misses.values()))));
  const range = [low, high].map((end) => brief(sign * Math.exp(end))).join(' to ');
  throw new InputError(
    'OUT_OF_RANGE',
    `No value of ${name} from ${range} gives Omega h^2 = ${omegaH2}; those tried give from ${least} to ${most}.`,
  );
}
