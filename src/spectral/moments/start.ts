import { InputError, SettingError } from '../../errors.js';
import { Rational } from '../../numerics/rational.js';
import {
  cleared,
  combined,
  Eliminator,
  type Form,
  Fraction,
  isConstantKey,
  isRestKey,
  MINUS_ONE,
  single,
} from './forms.js';
import { momentTerms, type Shifted } from './recurrence.js';
import { TWO_VARIABLES } from './rings.js';
import type { System } from './system.js';

/** The lowest power of ε that a value does not know, and the O(...) that says so. */
export function validity(value: Form): [order: number, place: string] {
  const rests = [...value].filter(([key]) => isRestKey(key));
  return rests.reduce<[number, string]>(
    (least, [key, { valuation }]) => (valuation < least[0] ? [valuation, key.replace(/^\S+ /, '')] : least),
    [Infinity, ''],
  );
}

export const lowestOrder = (value: Form): number => Math.min(...[...value.values()].map(({ valuation }) => valuation));

/** One coefficient of a value, which must be known to that order. */
export function coefficientOf(value: Form, constant: string, order: number): Rational {
  const [limit, place] = validity(value);
  if (order < limit) return value.get(constant)?.coefficient(order) ?? Rational.ZERO;
  const more = order - limit + 1;
  throw new InputError(
    'INVALID_DATA',
    `${place} is given to too few orders in eps: at least ${more} more ${more > 1 ? 'are' : 'is'} needed.`,
  );
}

const isMoment = (key: string): boolean => !isConstantKey(key) && !isRestKey(key);
const indexOf = (key: string): number => Number(/\((\d+)\)$/.exec(key)?.[1]);
/** Moments beyond this are not derived from others, since their degree in ε grows with n. */
const FARTHEST = 200;

/**
 * The first moments of all unknowns, exact in ε, from the coupled system itself. A scalar recurrence asks for other
 * initial values than a user has, and this turns the ones into the others.
 */
export class StartValues {
  private readonly eliminator = new Eliminator();
  private readonly equations: readonly Shifted[][];
  /** How many powers of x past a moment may still fix it. */
  private readonly margin: number;
  private power = 0;

  constructor(private readonly system: System) {
    this.equations = [...system.slopes].map(([name, slope]) =>
      momentTerms(cleared(combined(single(`${name}'`), slope, MINUS_ONE))),
    );
    this.margin = Math.min(
      20,
      2 + this.equations.length * Math.max(0, ...this.equations.flat().map(({ offset }) => -offset)),
    );
    for (const { name, n, value } of system.initial)
      this.impose(combined(single(`${name}(${n})`), value, MINUS_ONE), `${name}(${n}) is given twice`);
    this.extendTo(1 + Math.max(0, ...system.initial.map(({ n }) => n).filter((n) => n <= 30)));
  }

  private impose(relation: Form, conflict: string): void {
    const reduced = this.eliminator.reduce(relation);
    const moments = [...reduced.keys()].filter(isMoment);
    if (moments.length > 0)
      this.eliminator.add(
        reduced,
        moments.reduce((a, b) => (indexOf(b) >= indexOf(a) ? b : a)),
      );
    else if (lowestOrder(reduced) < validity(reduced)[0])
      throw new SettingError(['initial'], `values admit no power series: ${conflict}`);
  }

  private extendTo(last: number): void {
    const names = [...this.system.slopes.keys()];
    for (; this.power <= last; this.power++) {
      for (const [k, terms] of this.equations.entries()) {
        let relation: Form = new Map();
        for (const { name, offset, coefficient } of terms) {
          const n = this.power + offset;
          if (n < 0 || (isConstantKey(name) && n > 0)) continue;
          const moment = isConstantKey(name)
            ? single(name)
            : (this.system.sources.get(name)?.at(n) ?? single(`${name}(${n})`));
          relation = combined(
            relation,
            moment,
            Fraction.of(TWO_VARIABLES.trimmed([TWO_VARIABLES.at(coefficient, BigInt(this.power))])),
          );
        }
        this.impose(
          relation,
          `the equation of ${names[k]} fails in its first terms, so that a value is wrong or the solution has a pole or a logarithm at x = 0`,
        );
      }
    }
  }

  /** A moment, as far as the equations so far fix it. */
  private known(name: string, n: number): Form | undefined {
    const value = this.eliminator.reduce(single(`${name}(${n})`));
    return [...value.keys()].some(isMoment) ? undefined : value;
  }

  /** Undefined if the given values leave it open. */
  moment(name: string, n: number): Form | undefined {
    for (let last = n - 1; n <= FARTHEST && last <= n + this.margin && this.known(name, n) === undefined; last++)
      this.extendTo(last);
    return this.known(name, n);
  }
}
