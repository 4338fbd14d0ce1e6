import { SettingError, UnsupportedError } from '../../errors.js';
import { brief } from '../../wording.js';
import type { Statement } from '../equation/problem.js';
import type { SpectralFunction } from '../function.js';
import { chebyshevPiece } from '../space.js';
import { type Adapted, SingularSystem, solveAdaptively } from './adaptive.js';
import { firstMeshes, type Mesh } from './mesh.js';
import { type Guess, NewtonFailure } from './newton.js';

const MOST_STAGES = 70;
const FARTHEST = 1e5;
/** The accuracy of the stages on the way. */
const ROUGH = 1e-7;

/** The solution so far, continued by its tangent where that keeps the sign, and else by its last value. */
function extended(u: SpectralFunction): Guess {
  const end = u.domain[1];
  const [value, slope] = [u.at(end), u.at(end, 1)];
  return (x) => {
    if (x <= end) return u.space.value(u.coefficients, x);
    const change = slope * (x - end);
    return value * slope < 0 ? value * Math.exp(change / value) : value + change;
  };
}

/** The pieces that have served so far, with the last one stretched to a new end. */
function stretched({ space }: SpectralFunction, high: number): Mesh {
  const kept = space.settings.filter(({ low }) => low < high);
  const { low, degree } = kept[kept.length - 1];
  return kept.with(-1, chebyshevPiece(low, high, degree));
}

function stage(statement: Statement, high: number, aim: number, before?: Adapted): Adapted | undefined {
  const shorter = { ...statement, high };
  const first = firstMeshes(shorter);
  const starts = before === undefined ? [first] : [[stretched(before.u, high)], first];
  for (const meshes of first[0].length > 1 ? starts.reverse() : starts) {
    try {
      const next = solveAdaptively(shorter, aim, before && extended(before.u), meshes);
      return (next.u.error ?? 1) < 1e-5 ? next : undefined;
    } catch (error) {
      if (!(error instanceof NewtonFailure || error instanceof SingularSystem)) throw error;
    }
  }
  return undefined;
}

function stuck(reached: Adapted | undefined, low: number): UnsupportedError {
  const end = reached?.u.domain[1] ?? low;
  const isZero = reached !== undefined && Math.abs(reached.u.at(end)) < 0.02 * reached.u.largest();
  const cause = isZero
    ? 'It reaches zero there; "until: zero" ends the domain at that place'
    : 'It may grow without bound there, or the equation may cease to be finite';
  return new UnsupportedError('NO_CONVERGENCE', `The solution does not converge beyond ${brief(end)}. ${cause}.`);
}

/** A nonlinear initial-value problem on ever longer domains, each from the solution on the last. */
export function solveInStages(statement: Statement, aim: number): Adapted {
  const { low, high } = statement;
  let reached: Adapted | undefined;
  for (
    let k = 0, end = low, step = (high - low) / 4;
    k < MOST_STAGES && step > 1e-3 * (end - low) + 1e-6 * (high - low);
    k++
  ) {
    const to = Math.min(high, end + step);
    const next = stage(statement, to, to === high ? aim : ROUGH, reached);
    if (next !== undefined && to === high) return next;
    if (next === undefined) step = (to - end) / 3;
    else [reached, end, step] = [next, to, 1.5 * step];
  }
  throw stuck(reached, low);
}

/**
 * The solution up to its first zero. The end of the domain follows the tangent, and so never passes a zero beyond which
 * a fractional power of the unknown has no value.
 */
export function solveUntilZero(statement: Statement, aim: number): Adapted {
  const { low, causal } = statement;
  if (!causal || low === -Infinity)
    throw new SettingError(['until'], 'needs an initial-value problem, with all conditions at the lower end');
  const limit = Math.min(statement.high, low + FARTHEST);
  let reached: Adapted | undefined;
  for (
    let k = 0, end = low, step = Math.min(1, limit - low), near = false;
    k < MOST_STAGES && step > 1e-15 * (end - low);
    k++
  ) {
    const to = Math.min(limit, end + step);
    const next = stage(statement, to, near ? aim : ROUGH, reached);
    if (next === undefined) {
      step /= 2;
      if (!near && step < 1e-4 * (end - low)) break;
      continue;
    }
    const { u } = next;
    const passed = u.zeros().find((x) => x > low && x < to);
    const toZero = passed === undefined ? -u.at(to) / u.at(to, 1) : passed - to;
    if (near && Math.abs(toZero) <= Math.max(1e-13, 3 * (u.error ?? 0)) * (to - low)) return next;
    near = passed !== undefined || Math.abs(toZero) < 0.01 * (to - low);
    if (to === limit && passed === undefined && !(near && toZero < 1e-6 * (to - low))) {
      const message = `The solution has no zero up to ${brief(limit)}, where it is ${brief(u.at(to))}.`;
      throw new UnsupportedError('OUT_OF_RANGE', message);
    }
    reached = next;
    [end, step] =
      near && toZero <= 0 ? [low, to + toZero - low] : [to, toZero > 0 ? Math.min(toZero, to - low) : to - low];
  }
  throw stuck(reached, low);
}
