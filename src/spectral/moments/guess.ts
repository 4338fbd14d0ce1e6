import { invalidArgument } from '../../errors.js';
import { liftFractions, type PrimeField, primeFields, Span } from '../../numerics/modular.js';
import { gcd, lcm, Rational, type RationalLike } from '../../numerics/rational.js';
import { refuseUnknownKeys } from '../../wording.js';
import { ONE_VARIABLE, type Polynomial, polynomialText, sumText, withoutEpsilon } from './rings.js';
import type { Quotient } from './stream.js';

type Terms = readonly (RationalLike | Quotient)[];
/** F(first), F(first + step), ... A plain list starts at n = 0. */
export type Sequence = Terms | { readonly terms: Terms; readonly first?: number; readonly step?: number };

export interface ExactTerms {
  readonly terms: readonly Quotient[];
  readonly first: number;
  readonly step: number;
}

export function termsOf(sequence: Sequence): ExactTerms {
  if (!('terms' in sequence)) return termsOf({ terms: sequence });
  refuseUnknownKeys(sequence, new Set(['terms', 'first', 'step']), 'a sequence');
  const { terms, first = 0, step = 1 } = sequence;
  if (!Number.isInteger(first) || Math.abs(first) > 1e5 || !Number.isInteger(step) || step < 1 || step > 100)
    throw invalidArgument(
      `A sequence needs a whole first n up to 100000 and a step from 1 to 100, not ${first} and ${step}.`,
    );
  const rounded = terms.find((term) => typeof term === 'number' && Math.abs(term) >= 2 ** 53);
  if (rounded !== undefined)
    throw invalidArgument(`The term ${rounded} has lost digits. Give it as text or as a BigInt.`);
  return { terms: terms.map((term) => (typeof term === 'object' ? term : Rational.from(term))), first, step };
}

/** Σ a_k(n) F(n + k·step) = 0 for n ≥ from, with k = 0 to the order. */
export class Recurrence {
  constructor(
    /** Each a_k from its constant up, in integers without a common factor. */
    readonly coefficients: readonly Polynomial[],
    readonly from: number,
    readonly step: number,
  ) {}

  get order(): number {
    return this.coefficients.length - 1;
  }

  get degree(): number {
    return Math.max(...this.coefficients.map(({ length }) => length)) - 1;
  }

  /** Exactly, on all the terms from its start. */
  holdsFor({ terms, first }: ExactTerms): boolean {
    for (let index = (this.from - first) / this.step; index + this.order < terms.length; index++) {
      const n = BigInt(first + index * this.step);
      let [top, bottom] = [0n, 1n];
      for (const [k, coefficient] of this.coefficients.entries()) {
        const { numerator, denominator } = terms[index + k];
        const term = ONE_VARIABLE.at(coefficient, n) * numerator;
        if (denominator % bottom === 0n) [top, bottom] = [top * (denominator / bottom) + term, denominator];
        else [top, bottom] = [top * denominator + term * bottom, bottom * denominator];
      }
      if (top !== 0n) return false;
    }
    return true;
  }

  toString(): string {
    const terms = this.coefficients.flatMap((coefficient, k) =>
      coefficient.length === 0
        ? []
        : [`(${polynomialText(withoutEpsilon(coefficient), 'n')})*F(n${k > 0 ? `+${k * this.step}` : ''})`],
    );
    return `${sumText(terms)} = 0`;
  }
}

export interface GuessOptions {
  /** Default 16. */
  readonly maxOrder?: number;
  /** The most coefficients of a recurrence, (order + 1)(degree + 1). Default 400. The time grows as its cube. */
  readonly maxUnknowns?: number;
}

export const GUESS_DEFAULTS = { maxOrder: 16, maxUnknowns: 400 } as const;
const LEAST_TERMS = 6;

/** The terms modulo a prime, unless it divides a denominator. */
export function residuesOf(terms: readonly Quotient[], field: PrimeField): Float64Array | undefined {
  const residues = Float64Array.from(terms, ({ numerator, denominator }) => field.quotient(numerator, denominator));
  return residues.some(Number.isNaN) ? undefined : residues;
}

/** The first relation among the columns n^d F(n + k), which come by rising degree. It must also hold on the rows after `rows`. */
function firstRelation(
  values: Float64Array,
  places: readonly number[],
  order: number,
  rows: number,
  field: PrimeField,
): Float64Array | undefined {
  const [span, columns] = [new Span(field), [] as Float64Array[]];
  for (let c = 0; c <= rows; c++) {
    columns.push(
      c <= order
        ? values.slice(c, values.length - order + c)
        : columns[c - order - 1].map((value, row) => field.reduce(value * places[row])),
    );
    const relation = span.add(columns[c].subarray(0, rows));
    if (relation === undefined) continue;
    const sum = new Float64Array(columns[0].length);
    for (const [k, factor] of relation.entries()) field.subtract(sum, factor, columns[k], rows, sum.length);
    return sum.every((value) => value === 0) ? relation : undefined;
  }
  return undefined;
}

function recurrenceOf(factors: readonly Rational[], order: number, from: number, step: number): Recurrence {
  const below = factors.reduce((all, { denominator }) => lcm(all, denominator), 1n);
  const integers = factors.map(({ numerator, denominator }) => numerator * (below / denominator));
  const parts = Array.from({ length: order + 1 }, (_, k) =>
    ONE_VARIABLE.trimmed(integers.filter((_, c) => c % (order + 1) === k)),
  );
  while (parts[parts.length - 1].length === 0) parts.pop();
  const common = integers.reduce(gcd) * ((parts.at(-1)?.at(-1) ?? 1n) < 0n ? -1n : 1n);
  return new Recurrence(
    parts.map((part) => part.map((value) => value / common)),
    from,
    step,
  );
}

/**
 * The recurrence of least order, then least degree, that the terms can show, or undefined. It is found modulo primes
 * without the last terms, lifted to integers, and checked exactly on all terms. Zeros at the start are passed over.
 */
export function guessRecurrence(sequence: Sequence, options: GuessOptions = {}): Recurrence | undefined {
  refuseUnknownKeys(options, new Set(Object.keys(GUESS_DEFAULTS)), 'guessRecurrence');
  const { maxOrder = GUESS_DEFAULTS.maxOrder, maxUnknowns = GUESS_DEFAULTS.maxUnknowns } = options;
  if (!(maxOrder >= 1 && maxUnknowns >= 2 && maxUnknowns <= 10_000))
    throw invalidArgument('maxOrder is at least 1, and maxUnknowns from 2 to 10000.');
  const all = termsOf(sequence);
  if (all.terms.length < LEAST_TERMS)
    throw invalidArgument(`A guess needs at least ${LEAST_TERMS} terms, and there are ${all.terms.length}.`);
  const zeros = all.terms.findIndex(({ numerator }) => numerator !== 0n);
  if (zeros < 0) return new Recurrence([[1n]], all.first, all.step);
  const [terms, from] = [all.terms.slice(zeros), all.first + zeros * all.step];
  const spare = Math.max(4, Math.min(10, Math.floor(terms.length / 8)));
  const places = terms.map((_, k) => from + k * all.step);
  const used = terms.slice(0, maxUnknowns + maxOrder + 3 * spare);
  const images = new Map<number, Float64Array | undefined>();
  const imageIn = (field: PrimeField): Float64Array | undefined =>
    images.get(field.p) ?? images.set(field.p, residuesOf(used, field)).get(field.p);
  const primes = primeFields();
  let probe = primes.next().value;
  while (imageIn(probe) === undefined) probe = primes.next().value;
  for (let order = 1; order <= maxOrder; order++) {
    const rows = Math.min(maxUnknowns, used.length - order - spare);
    if (rows < order) break;
    const size = firstRelation(imageIn(probe) as Float64Array, places, order, rows, probe)?.length;
    if (size === undefined) continue;
    const image = (field: PrimeField): Float64Array | undefined => {
      const values = imageIn(field);
      const relation = values && firstRelation(values, places, order, Math.min(rows, 2 * size + spare), field);
      return relation?.length === size ? relation : undefined;
    };
    const factors = liftFractions(image, (candidate) => recurrenceOf(candidate, order, from, all.step).holdsFor(all));
    if (factors !== undefined) return recurrenceOf(factors, order, from, all.step);
  }
  return undefined;
}
