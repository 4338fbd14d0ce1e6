import { LEC_NAMES, P4_CONSTANTS } from '../../../schemas/chiral-names.js';
import { InputError, invalidArgument } from '../../errors.js';
import { nearestName, quote } from '../../wording.js';
import { DEFAULT_SCALE, requireOneScale } from '../inputs.js';
import { requirePositive } from '../loops/arguments.js';
import { runConstants } from './running.js';

/** Constants by name, as in `{ L4: 3e-4, C12: -2.8e-6 }`, with the `name` and the scale `mu` of their set. */
export interface LecData {
  readonly name?: string;
  readonly mu?: number;
  readonly [constant: string]: number | string | undefined;
}

const PLACES = new Map(LEC_NAMES.map((name, k) => [name, k]));

function placeOf(name: string): number {
  const place = PLACES.get(name);
  if (place !== undefined) return place;
  const nearest = nearestName(String(name), [...LEC_NAMES, 'mu', 'name']);
  throw invalidArgument(
    `There is no constant ${quote(name)}; the nearest is ${nearest}. They are L1 to L10, H1, H2 and C1 to C94.`,
  );
}

/** The renormalised low-energy constants of three-flavour ChPT at one scale, all without dimension. Immutable. */
export class Lecs {
  private constructor(
    readonly name: string,
    /** In GeV. */
    readonly mu: number,
    /** In the order of `LEC_NAMES`: L1 to L10, H1, H2, and C1 to C94. */
    readonly values: readonly number[],
  ) {
    requirePositive({ mu });
    if (typeof name !== 'string')
      throw invalidArgument(`The name of a set of constants must be text, not ${quote(name)}.`);
    const bad = values.findIndex((value) => !Number.isFinite(value));
    if (bad >= 0)
      throw new InputError('NOT_FINITE', `${LEC_NAMES[bad]} is ${quote(values[bad])}; it must be a number.`);
    Object.freeze(this);
  }

  /** A constant that is not given is 0, and the scale 0.77 GeV. */
  static of(data: LecData = {}): Lecs {
    return new Lecs('nameless', DEFAULT_SCALE, Array<number>(LEC_NAMES.length).fill(0)).with(data);
  }

  /** From all 106 values, or from the first 12, with the C_i at 0. */
  static fromValues(values: ArrayLike<number>, mu = DEFAULT_SCALE, name = 'nameless'): Lecs {
    if (values.length !== LEC_NAMES.length && values.length !== P4_CONSTANTS.length) {
      throw invalidArgument(`A set has ${P4_CONSTANTS.length} or ${LEC_NAMES.length} constants, not ${values.length}.`);
    }
    return new Lecs(name, mu, Object.freeze(LEC_NAMES.map((_, k) => (k < values.length ? values[k] : 0))));
  }

  get(name: string): number {
    return this.values[placeOf(name)];
  }

  /** With some values replaced. A new `mu` only relabels the set: `runTo` changes the values with it. */
  with({ name = this.name, mu = this.mu, ...constants }: LecData): Lecs {
    const values = [...this.values];
    for (const [key, value] of Object.entries(constants)) values[placeOf(key)] = value as number;
    return Lecs.fromValues(values, mu, name);
  }

  plus(other: Lecs): Lecs {
    return this.combined(other, 1, '+');
  }

  minus(other: Lecs): Lecs {
    return this.combined(other, -1, '-');
  }

  times(factor: number): Lecs {
    const values = this.values.map((value) => factor * value);
    return Lecs.fromValues(values, this.mu, `${factor} * (${this.name})`);
  }

  /** The same physics at another scale. The C_i run with the L_i, so they do not stay 0. */
  runTo(mu: number): Lecs {
    requirePositive({ mu });
    return Lecs.fromValues(runConstants(this.values, Math.log(mu / this.mu)), mu, this.name);
  }

  /** What `Lecs.of` takes, without the constants that are 0. */
  toJSON(): LecData {
    const constants = LEC_NAMES.flatMap((name, k) => (this.values[k] === 0 ? [] : [[name, this.values[k]]]));
    return { name: this.name, mu: this.mu, ...Object.fromEntries(constants) };
  }

  private combined(other: Lecs, sign: number, symbol: string): Lecs {
    requireLecs(other, `The constants ${quote(this.name)}`, this.mu);
    const values = this.values.map((value, k) => value + sign * other.values[k]);
    return Lecs.fromValues(values, this.mu, `${this.name} ${symbol} ${other.name}`);
  }
}

/** Refuses what is no set of constants, or one at another scale than `owner`. */
export function requireLecs(lecs: Lecs, owner: string, mu: number): void {
  if (!(lecs instanceof Lecs))
    throw invalidArgument(`A set of constants is needed, not ${quote(lecs)}. Make one with Lecs.of.`);
  if (lecs.mu !== mu) requireOneScale(owner, mu, `the constants ${quote(lecs.name)}`, lecs.mu);
}
