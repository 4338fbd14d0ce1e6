import { invalidArgument } from '../../errors.js';
import { liftFractions, type PrimeField, primeFields, Span } from '../../numerics/modular.js';
import { Rational } from '../../numerics/rational.js';
import { refuseUnknownKeys } from '../../wording.js';
import { ClosedForm, type Shape } from './closed-form.js';
import {
  type ExactTerms,
  GUESS_DEFAULTS,
  type GuessOptions,
  guessRecurrence,
  type Recurrence,
  residuesOf,
  type Sequence,
  termsOf,
} from './guess.js';
import { type Word, wordsOf } from './harmonic.js';
import { rootsOf } from './rings.js';

export interface IdentifyOptions extends GuessOptions {
  /** The most that the indices of a sum and the power beside it add up to. Default 8. */
  readonly maxWeight?: number;
  /** The size of the largest ansatz that is tried. Default 1000. The time grows as its cube. */
  readonly maxTerms?: number;
}

export interface Identified {
  readonly recurrence?: Recurrence;
  readonly closedForm?: ClosedForm;
  /** Why one of them is absent. */
  readonly reason?: string;
}

const SPARE_ROWS = 12;

/** A pole lies between the roots of the extreme coefficients (Abramov 1989); one of a shifted sum, between those and 0. */
function shiftsOf({ coefficients, order, step }: Recurrence): Rational[] {
  return [1, 2, 3, 4].flatMap((q) => {
    const [lower, upper] = [
      rootsOf(coefficients.find(({ length }) => length > 0) ?? [], q),
      rootsOf(coefficients[order], q).map((m) => m + q * order * step),
    ];
    return Array.from({ length: q }, (_, residue) => residue).flatMap((residue) => {
      const [ours, theirs] = [lower, upper].map((roots) => roots.filter((m) => (m - residue) % q === 0));
      if (
        Rational.of(BigInt(residue), BigInt(q)).denominator !== BigInt(q) ||
        (q > 1 && ours.length * theirs.length === 0)
      )
        return [];
      const ends = [...ours, ...theirs, ...(q === 1 ? [0] : [])];
      const [low, high] = [Math.min(...ends), Math.max(...ends)];
      return Array.from({ length: (high - low) / q + 1 }, (_, k) => Rational.of(BigInt(-low - k * q), BigInt(q)));
    });
  });
}

/** What an ansatz may hold: negative indices and (-1)^n, poles, and positive powers of n. */
interface Letters {
  readonly signed: boolean;
  readonly shifts: readonly Rational[];
  readonly growing: boolean;
}

/** All shapes up to a weight. A sum of depth d needs a recurrence of order d + 1. */
function ansatzOf(
  weight: number,
  { signed, shifts, growing }: Letters,
  { order, step }: Recurrence,
  most: number,
): Shape[] | undefined {
  const shapes: Shape[] = [];
  for (let inWord = 0; inWord <= weight; inWord++) {
    for (const word of wordsOf(inWord, order - 1, signed)) {
      for (const alternating of signed && step % 2 === 1 ? [false, true] : [false]) {
        for (let power = growing ? inWord - weight : 0; power <= weight - inWord; power++) {
          for (const shift of power > 0 ? shifts : [Rational.ZERO]) shapes.push({ word, alternating, shift, power });
        }
      }
      if (shapes.length > most) return undefined;
    }
  }
  return shapes;
}

/** A sequence from the term `start` on, where nothing is singular any more, and shapes at the same n. */
class Fit {
  constructor(
    private readonly sequence: ExactTerms,
    private readonly recurrence: Recurrence,
    private readonly start: number,
  ) {}

  /** The recurrence gives as many terms as are wanted. */
  private values(count: number, field: PrimeField): Float64Array | undefined {
    const { sequence, recurrence, start } = this;
    const given = residuesOf(sequence.terms.slice(start, start + count), field);
    if (given === undefined) return undefined;
    const [values, { order }] = [new Float64Array(count), recurrence];
    const coefficients = recurrence.coefficients.map((polynomial) => polynomial.map((c) => field.of(c)));
    values.set(given);
    for (let k = given.length; k < count; k++) {
      const n = sequence.first + (start + k - order) * sequence.step;
      const factors = coefficients.map((polynomial) =>
        polynomial.reduceRight((sum, c) => field.reduce(sum * n + c), 0),
      );
      const rest = factors
        .slice(0, order)
        .reduce((sum, factor, j) => field.reduce(sum + factor * values[k - order + j]), 0);
      values[k] = field.reduce(-rest * field.inverse(factors[order]));
    }
    return values.some(Number.isNaN) ? undefined : values;
  }

  /** Factors with which the shapes and the sequence, last, sum to zero: null if there are none, undefined for a bad prime. */
  relation(shapes: readonly Shape[], rows: number, field: PrimeField): Float64Array | null | undefined {
    const values = this.values(rows, field);
    if (values === undefined) return undefined;
    const places = values.map((_, k) => this.sequence.first + (this.start + k) * this.sequence.step);
    const known = new Map<string, Float64Array>();
    const kept = (key: string, make: () => Float64Array): Float64Array =>
      known.get(key) ?? (known.set(key, make()).get(key) as Float64Array);
    const all = new Float64Array(places[rows - 1] + 1).map((_, n) => n);
    const powers = (shift: Rational, power: number): Float64Array =>
      kept(`${shift}^${power}`, () => {
        if (power === 0) return all.map(() => 1);
        const offset = field.quotient(shift.numerator, shift.denominator);
        if (Math.abs(power) === 1) return power < 0 ? all : all.map((n) => field.inverse(n + offset));
        const [base, lower] = [powers(shift, Math.sign(power)), powers(shift, power - Math.sign(power))];
        return lower.map((value, n) => field.reduce(value * base[n]));
      });
    const sums = (word: Word): Float64Array =>
      kept(`S${word}`, () => {
        if (word.length === 0) return powers(Rational.ZERO, 0);
        const [inner, below, sum] = [
          sums(word.slice(1)),
          powers(Rational.ZERO, Math.abs(word[0])),
          new Float64Array(all.length),
        ];
        for (let n = 1; n < sum.length; n++)
          sum[n] = field.reduce(sum[n - 1] + (word[0] < 0 && n % 2 === 1 ? -1 : 1) * inner[n] * below[n]);
        return sum;
      });
    const span = new Span(field);
    for (const { word, alternating, shift, power } of shapes) {
      const [sum, factor] = [sums(word), powers(shift, power)];
      span.add(places.map((n) => field.reduce((alternating && n % 2 === 1 ? -1 : 1) * sum[n] * factor[n])));
    }
    return span.add(values) ?? null;
  }

  /** The form, if it solves the recurrence and has the sequence's initial values. */
  private proved(shapes: readonly Shape[], factors: readonly Rational[]): ClosedForm | undefined {
    const { sequence, recurrence, start } = this;
    const terms = shapes.map((shape, k) => ({ ...shape, coefficient: factors[k].negated() }));
    const form = new ClosedForm(terms, -Infinity);
    const placeOf = (index: number): number => sequence.first + index * sequence.step;
    const matches = (index: number): boolean => {
      const { numerator, denominator } = sequence.terms[index];
      return form.isDefinedAt(placeOf(index)) && form.at(placeOf(index)).equals(Rational.of(numerator, denominator));
    };
    let from = start + recurrence.order;
    while (from > 0 && matches(from - 1)) from--;
    return from <= start && form.solves(recurrence) ? new ClosedForm(terms, placeOf(from)) : undefined;
  }

  solve(ansatz: readonly Shape[]): ClosedForm | undefined {
    const primes = primeFields();
    let first: Float64Array | null | undefined;
    while (first === undefined) first = this.relation(ansatz, ansatz.length + SPARE_ROWS, primes.next().value);
    if (first === null) return undefined;
    const shapes = ansatz.filter((_, k) => first[k] !== 0);
    let form: ClosedForm | undefined;
    liftFractions(
      (field) => this.relation(shapes, 2 * shapes.length + SPARE_ROWS, field) ?? undefined,
      (factors) => {
        form = this.proved(shapes, factors);
        return form !== undefined;
      },
    );
    return form;
  }
}

function solveInSums(sequence: ExactTerms, recurrence: Recurrence, maxWeight: number, maxTerms: number): Identified {
  const { coefficients, order, step } = recurrence;
  if (order === 0 && recurrence.degree === 0) return { recurrence, closedForm: new ClosedForm([], recurrence.from) };
  const shifts = shiftsOf(recurrence);
  const singular = [...shifts.map((shift) => -shift.toNumber()), ...rootsOf(coefficients[order])];
  const start = Math.ceil((Math.max(recurrence.from, ...singular.map((n) => n + 1)) - sequence.first) / step);
  if (start + order > sequence.terms.length)
    return { recurrence, reason: 'the recurrence is singular beyond the given terms, so more of them are needed' };
  const fit = new Fit(sequence, recurrence, start);
  const ladder = (signed: boolean, poles: readonly Rational[], growing: boolean): Shape[][] => {
    const found: Shape[][] = [];
    for (let weight = 1; weight <= maxWeight; weight++) {
      const ansatz = ansatzOf(weight, { signed, shifts: poles, growing }, recurrence, maxTerms);
      if (ansatz === undefined) break;
      found.push(ansatz);
    }
    return found;
  };
  const [positive, signed] = [ladder(false, shifts, true), ladder(true, shifts, true)];
  // Most anomalous dimensions have poles only at n = 0 and -1, and so can be followed to a higher weight.
  const usual = shifts.filter((shift) => shift.isZero || shift.equals(1));
  const trials = [...positive, ...signed, ...ladder(true, usual, false).slice(signed.length)];
  for (const ansatz of trials.sort((a, b) => a.length - b.length)) {
    const closedForm = fit.solve(ansatz);
    if (closedForm !== undefined) return { recurrence, closedForm };
  }
  return {
    recurrence,
    reason: `there is no form in harmonic sums up to weight ${signed.length}, nor up to weight ${positive.length} with positive indices`,
  };
}

/** Guesses the recurrence of a sequence, and solves it in harmonic sums. A closed form is proved to solve that recurrence. */
export function identifySequence(sequence: Sequence, options: IdentifyOptions = {}): Identified {
  refuseUnknownKeys(options, new Set([...Object.keys(GUESS_DEFAULTS), 'maxWeight', 'maxTerms']), 'identifySequence');
  const { maxWeight = 8, maxTerms = 1000, ...limits } = options;
  if (!(maxWeight >= 1 && maxWeight <= 20 && maxTerms >= 1 && maxTerms <= 10_000))
    throw invalidArgument('maxWeight is from 1 to 20, and maxTerms from 1 to 10000.');
  const exact = termsOf(sequence);
  const recurrence = guessRecurrence(exact, limits);
  if (recurrence !== undefined) return solveInSums(exact, recurrence, maxWeight, maxTerms);
  const { maxOrder = GUESS_DEFAULTS.maxOrder, maxUnknowns = GUESS_DEFAULTS.maxUnknowns } = limits;
  const bound =
    exact.terms.length > maxUnknowns
      ? `with up to ${maxUnknowns} coefficients`
      : `that ${exact.terms.length} terms could show; more terms may show one`;
  return { reason: `there is no recurrence up to order ${maxOrder} ${bound}` };
}
