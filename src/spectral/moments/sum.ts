import { invalidArgument, UnsupportedError } from '../../errors.js';
import { quotientToNumber, Rational } from '../../numerics/rational.js';
import { type Sequence, termsOf } from './guess.js';

const LEAST_TERMS = 8;

/** Σ F(n) xⁿ. The error takes the terms that are left out to fall as the power of n that the last half shows. */
export function sumSeries(sequence: Sequence, x: number): { value: number; error: number } {
  const { terms, first, step } = termsOf(sequence);
  if (terms.length < LEAST_TERMS || !Number.isFinite(x))
    throw invalidArgument(`A sum needs a finite x and at least ${LEAST_TERMS} moments.`);
  const [start, ratio] = [first, step].map((power) => Rational.from(x).pow(power));
  let { numerator, denominator } = start;
  const values = terms.map((term) => {
    const value = quotientToNumber(term.numerator * numerator, term.denominator * denominator);
    [numerator, denominator] = [numerator * ratio.numerator, denominator * ratio.denominator];
    return value;
  });
  const sizeBefore = (end: number): number => Math.max(...values.slice(end - 4, end).map(Math.abs));
  const [last, fall] = [
    sizeBefore(values.length),
    Math.log2(sizeBefore(values.length >> 1) / sizeBefore(values.length)),
  ];
  if (last !== 0 && !(fall > 1.2)) {
    const message = `The series does not converge at x = ${x}: its ${values.length} terms fall too slowly, or grow. Take a smaller x, or more moments.`;
    throw new UnsupportedError('NO_CONVERGENCE', message);
  }
  const rounding = Number.EPSILON * values.reduce((sum, value) => sum + Math.abs(value), 0);
  return {
    value: values.reduceRight((sum, value) => sum + value),
    error: rounding + (last && (2 * last * values.length) / (Math.min(fall, 1e3) - 1)),
  };
}
