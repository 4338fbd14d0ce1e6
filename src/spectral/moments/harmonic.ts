import { invalidArgument } from '../../errors.js';
import { Rational } from '../../numerics/rational.js';

/** The indices of a harmonic sum, outermost first. */
export type Word = readonly number[];

/** S(a, w; n) = Σ sign(a)^i S(w; i)/i^|a| over i = 1 to n. It keeps what it has summed. */
export class HarmonicSums {
  private readonly sums = new Map<string, Rational[]>();

  at(word: Word, n: number): Rational {
    if (word.length === 0) return Rational.ONE;
    if (
      !Number.isInteger(n) ||
      n < 0 ||
      n > 1e6 ||
      !word.every((index) => Number.isInteger(index) && index !== 0 && Math.abs(index) <= 50)
    )
      throw invalidArgument(
        `A harmonic sum needs whole indices other than 0 and a whole n from 0, not S(${word}, ${n}).`,
      );
    const [[first, ...rest], values] = [word, this.sums.get(word.join()) ?? [Rational.ZERO]];
    this.sums.set(word.join(), values);
    for (let i = values.length; i <= n; i++) {
      const term = this.at(rest, i).over(BigInt(i) ** BigInt(Math.abs(first)));
      values.push(first < 0 && i % 2 === 1 ? values[i - 1].minus(term) : values[i - 1].plus(term));
    }
    return values[n];
  }
}

/** All words of one weight and at most this depth. */
export function wordsOf(weight: number, depth: number, signed: boolean): Word[] {
  if (weight === 0) return [[]];
  if (depth <= 0) return [];
  return Array.from({ length: weight }, (_, k) => k + 1).flatMap((first) =>
    wordsOf(weight - first, depth - 1, signed).flatMap((rest) =>
      (signed ? [first, -first] : [first]).map((index) => [index, ...rest]),
    ),
  );
}
