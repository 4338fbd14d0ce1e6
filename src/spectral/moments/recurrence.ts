import { isConstantKey, nameOfKey } from './forms.js';
import {
  type Bivariate,
  ONE_VARIABLE,
  type Polynomial,
  polynomialText,
  rootsOf,
  sumText,
  TWO_VARIABLES,
  withoutEpsilon,
} from './rings.js';
import type { Relation } from './uncouple.js';

/** coefficient(n, ε) times the moment n + offset of a series. */
export interface Shifted {
  readonly name: string;
  readonly offset: number;
  readonly coefficient: Bivariate;
}

/** The coefficient of x^(n - top) in a relation. There x^a D^k gives m (m - 1) ... (m - k + 1) I(m), with m = n - top - a + k. */
export function momentTerms(terms: Relation['terms'], top = 0): Shifted[] {
  const found = new Map<string, Shifted>();
  for (const [key, polynomial] of terms) {
    const name = nameOfKey(key);
    for (const [a, inEpsilon] of polynomial.entries()) {
      const offset = key.length - name.length - a - top;
      let coefficient = TWO_VARIABLES.trimmed([inEpsilon]);
      for (let j = 0; j < key.length - name.length; j++)
        coefficient = TWO_VARIABLES.multiply(coefficient, withoutEpsilon([BigInt(offset - j), 1n]));
      coefficient = TWO_VARIABLES.add(coefficient, found.get(`${name} ${offset}`)?.coefficient ?? []);
      found.set(`${name} ${offset}`, { name, offset, coefficient });
    }
  }
  return [...found.values()].filter(({ coefficient }) => coefficient.length > 0);
}

const lowestPower = ({ coefficient }: Shifted): number =>
  Math.min(...coefficient.map((inner) => ONE_VARIABLE.valuation(inner)));

/** The moments of one series at one power of ε, `lag` below that which is sought. */
export interface Group {
  readonly name: string;
  readonly lag: number;
  /** Ascending in the offset. */
  readonly terms: readonly { readonly offset: number; readonly coefficient: Polynomial }[];
}

/** lead(n) I(n) + Σ groups = 0, at each power of ε. */
export class MomentRecurrence {
  readonly lead: Polynomial;
  readonly groups: readonly Group[];
  /** The n at which the lead vanishes, so that an initial value is needed. */
  readonly initial: readonly number[];
  /** The n of the lowest power of x. The equations below n = 0 say that the series has no negative power. */
  readonly first: number;
  private readonly terms: readonly Shifted[];

  constructor(readonly relation: Relation) {
    const own = momentTerms(relation.terms).filter(({ name }) => name === relation.name);
    const power = Math.min(...own.map(lowestPower));
    this.first = Math.max(...own.filter((term) => lowestPower(term) === power).map(({ offset }) => offset));
    this.terms = momentTerms(relation.terms, this.first).sort((a, b) => a.offset - b.offset);
    const groups = new Map<string, Group>();
    let lead: Polynomial = [];
    for (const { name, offset, coefficient: both } of this.terms) {
      for (let e = 0; both.some((inner) => e < inner.length); e++) {
        const coefficient = ONE_VARIABLE.trimmed(both.map((inner) => inner[e] ?? 0n));
        if (name === relation.name && offset === 0 && e === power) lead = coefficient;
        else if (coefficient.length > 0)
          groups.set(`${name} ${e}`, {
            name,
            lag: e - power,
            terms: [...(groups.get(`${name} ${e}`)?.terms ?? []), { offset, coefficient }],
          });
      }
    }
    [this.lead, this.groups, this.initial] = [lead, [...groups.values()], rootsOf(lead).filter((n) => n >= 0)];
  }

  get equationText(): string {
    const terms = [...this.relation.terms].map(
      ([key, polynomial]) => `(${polynomialText(polynomial, 'x')})${key === '#' ? '' : `*${key.replace('#', '')}`}`,
    );
    return `${sumText(terms)} = 0`;
  }

  /** A constant enters at one n, which delta(...) marks. */
  get recurrenceText(): string {
    const terms = this.terms.toReversed().map(({ name, offset, coefficient }) => {
      const series = isConstantKey(name) ? `${name.slice(1)}*delta`.replace(/^\*/, '') : name;
      return `(${polynomialText(coefficient, 'n')})*${series}(n${offset > 0 ? '+' : ''}${offset || ''})`;
    });
    return `${sumText(terms)} = 0`;
  }
}
