import { InputError, UnsupportedError } from '../errors.js';
import { brief } from '../wording.js';

export interface RootOptions {
  /** The search ends when the root is known to `absolute + relative |x|`. The default is full precision. */
  readonly relative?: number;
  readonly absolute?: number;
}

const MOST_STEPS = 3000;

function checked(f: (x: number) => number, x: number): number {
  const value = f(x);
  if (Number.isNaN(value)) throw new InputError('NOT_FINITE', `The function whose root is sought is NaN at ${x}.`);
  return value;
}

/**
 * A zero of f between two points at which its signs differ. Inverse quadratic interpolation is used where it is safe,
 * and bisection elsewhere: Chandrupatla, Adv. Eng. Softw. 28 (1997) 145.
 */
export function findRoot(f: (x: number) => number, low: number, high: number, options: RootOptions = {}): number {
  const { relative = 0, absolute = Number.MIN_VALUE } = options;
  let [a, fa, b, fb] = [low, checked(f, low), high, checked(f, high)];
  if (fa === 0) return a;
  if (fb === 0) return b;
  if (fa > 0 === fb > 0) {
    const message = `No root is enclosed: the function is ${brief(fa)} at ${brief(a)} and ${brief(fb)} at ${brief(b)}.`;
    throw new InputError('OUT_OF_RANGE', message);
  }
  for (let step = 0, share = 0.5; step < MOST_STEPS; step++) {
    const x = a + share * (b - a);
    const fx = checked(f, x);
    // a is the newest point, b the other end of the bracket, and c the point just dropped.
    const kept = fx > 0 === fa > 0;
    const c = kept ? a : b;
    const fc = kept ? fa : fb;
    if (!kept) [b, fb] = [a, fa];
    [a, fa] = [x, fx];
    const best = Math.abs(fa) < Math.abs(fb) ? a : b;
    const least = (absolute + (relative + 2 * Number.EPSILON) * Math.abs(best)) / Math.abs(b - a);
    if (fx === 0 || least >= 1) return best;
    const xi = (a - b) / (c - b);
    const phi = (fa - fb) / (fc - fb);
    const safe = phi * phi < xi && (1 - phi) ** 2 < 1 - xi;
    share = safe
      ? ((fa / (fb - fa)) * fc) / (fb - fc) + ((((c - a) / (b - a)) * fa) / (fc - fa)) * (fb / (fc - fb))
      : 0.5;
    share = Math.min(1 - least / 2, Math.max(least / 2, share));
  }
  throw new UnsupportedError('NO_CONVERGENCE', `The root between ${a} and ${b} could not be narrowed further.`);
}

/** Two neighbouring points at which f differs in sign, on a walk from `start` towards `limit` in doubling steps. */
export function bracketRoot(
  f: (x: number) => number,
  start: number,
  firstStep: number,
  limit: number,
): [number, number] | undefined {
  const sign = Math.sign(checked(f, start));
  if (sign === 0) return [start, start];
  let from = start;
  for (let step = Math.abs(firstStep); from !== limit && step > 0 && step < Infinity; step *= 2) {
    const to = limit > start ? Math.min(limit, from + step) : Math.max(limit, from - step);
    if (Math.sign(checked(f, to)) !== sign) return [from, to];
    from = to;
  }
  return undefined;
}
