import { InputError } from '../../errors.js';
import { Rational } from '../../numerics/rational.js';
import { combined, type Form, Fraction, MINUS_ONE, single } from './forms.js';
import type { Recurrence } from './guess.js';
import { HarmonicSums, type Word } from './harmonic.js';
import { sumText, withoutEpsilon } from './rings.js';

/** (-1)^n, if alternating, times S(word; n)/(n + shift)^power. A negative power comes with the shift 0. */
export interface Shape {
  readonly word: Word;
  readonly alternating: boolean;
  readonly shift: Rational;
  readonly power: number;
}

export interface HarmonicTerm extends Shape {
  readonly coefficient: Rational;
}

const keyOf = (alternating: boolean, word: Word): string => JSON.stringify([alternating, word]);

/** 1/(n + shift)^power as a function of n. */
function powerOf({ numerator, denominator }: Rational, power: number): Fraction {
  const line = Fraction.of(withoutEpsilon([numerator, denominator]), [[denominator]]);
  return Array.from({ length: Math.abs(power) }, () => (power > 0 ? line.inverse() : line)).reduce(
    (a, b) => a.times(b),
    Fraction.ONE,
  );
}

/** (±1)^(n+1) S(word; n + 1) in sums at n, by S(a, w; n + 1) = S(a, w; n) + sign(a)^(n+1) S(w; n + 1)/(n + 1)^|a|. */
function atNext(alternating: boolean, word: Word): Form {
  const own = single(keyOf(alternating, word), alternating ? MINUS_ONE : Fraction.ONE);
  return word.length === 0
    ? own
    : combined(own, atNext(alternating !== word[0] < 0, word.slice(1)), powerOf(Rational.ONE, Math.abs(word[0])));
}

function shifted(form: Form): Form {
  let sum: Form = new Map();
  for (const [key, coefficient] of form)
    sum = combined(sum, atNext(...(JSON.parse(key) as [boolean, Word])), coefficient.shifted());
  return sum;
}

function termText({ coefficient, word, alternating, shift, power }: HarmonicTerm): string {
  const raised = (base: string): string => (Math.abs(power) === 1 ? base : `${base}^${Math.abs(power)}`);
  const base = shift.isZero ? 'n' : `(n${shift.numerator > 0n ? '+' : ''}${shift})`;
  const factors = [
    String(coefficient),
    alternating && '(-1)^n',
    power < 0 && raised('n'),
    word.length > 0 && `S(${word},n)`,
  ];
  return (
    factors
      .filter(Boolean)
      .join('*')
      .replace(/^(-?)1\*/, '$1') + (power > 0 ? `/${raised(base)}` : '')
  );
}

/** A sum of harmonic sums with rational coefficients in n, which equals a sequence for n ≥ from. */
export class ClosedForm {
  private readonly sums = new HarmonicSums();

  constructor(
    readonly terms: readonly HarmonicTerm[],
    readonly from: number,
  ) {}

  isDefinedAt(n: number): boolean {
    return this.terms.every(
      ({ word, shift, power }) => (n >= 0 || word.length === 0) && (power <= 0 || !shift.equals(-n)),
    );
  }

  at(n: number): Rational {
    if (!Number.isInteger(n) || n < this.from)
      throw new InputError('OUT_OF_RANGE', `The closed form holds for whole n from ${this.from}, not for ${n}.`);
    return this.terms.reduce((sum, { coefficient, word, alternating, shift, power }) => {
      const term = coefficient.times(shift.plus(n).pow(-power)).times(this.sums.at(word, n));
      return alternating && n % 2 !== 0 ? sum.minus(term) : sum.plus(term);
    }, Rational.ZERO);
  }

  /** Inserts it, and sees the rational function beside every sum vanish identically. This is a proof for all n. */
  solves({ coefficients, step, from }: Recurrence): boolean {
    let form: Form = new Map();
    for (const { coefficient, word, alternating, shift, power } of this.terms)
      form = combined(form, single(keyOf(alternating, word), Fraction.from(coefficient)), powerOf(shift, power));
    let total: Form = new Map();
    for (const [k, coefficient] of coefficients.entries()) {
      for (let j = 0; k > 0 && j < step; j++) form = shifted(form);
      total = combined(total, form, Fraction.of(withoutEpsilon(coefficient)));
    }
    if (step % 2 === 1) return total.size === 0;
    // On every other n, (-1)^n is a constant.
    let merged: Form = new Map();
    for (const [key, coefficient] of total) {
      const [alternating, word] = JSON.parse(key) as [boolean, Word];
      merged = combined(
        merged,
        single(keyOf(false, word), alternating && from % 2 !== 0 ? coefficient.negated() : coefficient),
      );
    }
    return merged.size === 0;
  }

  /** As `exactSequence` and the sources of a system read it. */
  toString(): string {
    return sumText(this.terms.map(termText));
  }
}
