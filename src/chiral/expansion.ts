import { type ChiralQuantity, LEC_NAMES } from '../../schemas/chiral-names.js';
import { PUBLISHED_PARTS } from './coefficients/published.js';
import { Formulas, type Term, termsOf } from './formula.js';
import type { MesonInputs } from './inputs.js';
import { type Lecs, requireLecs } from './lecs/lecs.js';
import { LoopSymbols } from './loop-symbols.js';

/** A product of at most two constants in one part of one quantity. */
interface Monomial {
  readonly quantity: number;
  readonly part: number;
  /** Places in `LEC_NAMES`, or -1. */
  readonly first: number;
  readonly second: number;
  /** The power of Fπ that divides it. */
  readonly power: number;
}

/** For each quantity, its parts and their sums at each order. */
export type Parts<Quantity extends string, Part extends string> = Readonly<
  Record<Quantity, Readonly<Record<Part | 'p4' | 'p6' | 'total', number>>>
>;

/** Some of the published formulas, sorted by the constants that they hold. */
export class Layout<Quantity extends ChiralQuantity, Part extends string> {
  readonly monomials: readonly Monomial[];
  /** The coefficient of each monomial, without Fπ. */
  readonly formulas: Formulas;
  readonly loops: LoopSymbols;

  constructor(
    readonly quantities: readonly Quantity[],
    readonly parts: readonly Part[],
  ) {
    const groups = new Map<string, { monomial: Monomial; terms: Term[] }>();
    for (const [quantity, quantityName] of quantities.entries()) {
      for (const [part, partName] of parts.entries()) {
        // A shift of a decay constant is in GeV, and not relative.
        const power = Number(partName[0]) - 2 - Number(partName.endsWith('V') && quantityName[0] === 'f');
        for (const term of termsOf(PUBLISHED_PARTS[quantityName][partName])) {
          const places = term.factors.map((name) => LEC_NAMES.indexOf(name));
          const [first = -1, second = -1] = places.filter((place) => place >= 0).sort((a, b) => a - b);
          const key = `${quantity} ${part} ${first} ${second}`;
          const group = groups.get(key) ?? { monomial: { quantity, part, first, second, power }, terms: [] };
          group.terms.push({ ...term, factors: term.factors.filter((_, k) => places[k] < 0) });
          groups.set(key, group);
        }
      }
    }
    this.monomials = [...groups.values()].map(({ monomial }) => monomial);
    this.formulas = new Formulas([...groups.values()].map(({ terms }) => terms));
    this.loops = new LoopSymbols(this.formulas.symbols);
  }
}

/** Results at fixed masses, as polynomials in the low-energy constants. The loops are done: folding is arithmetic. */
export class LecExpansion<Quantity extends ChiralQuantity, Part extends string> {
  private readonly factors: Float64Array;

  constructor(
    readonly inputs: MesonInputs,
    private readonly layout: Layout<Quantity, Part>,
    numerators: Float64Array,
  ) {
    const powers = [0, 1, 2, 3, 4].map((power) => inputs.fpi ** power);
    this.factors = numerators.map((value, k) => value / powers[layout.monomials[k].power]);
  }

  get quantities(): readonly Quantity[] {
    return this.layout.quantities;
  }

  /** The parts for a set of constants, which must be at the scale of the inputs. */
  fold(lecs: Lecs): Parts<Quantity, Part> {
    requireLecs(lecs, 'The masses', this.inputs.mu);
    const { quantities, parts, monomials } = this.layout;
    const { values } = lecs;
    const sums = new Float64Array(quantities.length * parts.length);
    for (let k = 0; k < monomials.length; k++) {
      const { quantity, part, first, second } = monomials[k];
      sums[quantity * parts.length + part] +=
        this.factors[k] * (first < 0 ? 1 : values[first]) * (second < 0 ? 1 : values[second]);
    }
    const result: Record<string, Record<string, number>> = {};
    for (let q = 0; q < quantities.length; q++) {
      const row: Record<string, number> = {};
      let [p4, p6] = [0, 0];
      for (let part = 0; part < parts.length; part++) {
        const value = sums[q * parts.length + part];
        row[parts[part]] = value;
        if (parts[part][0] === '4') p4 += value;
        else p6 += value;
      }
      row.p4 = p4;
      row.p6 = p6;
      row.total = p4 + p6;
      result[quantities[q]] = row;
    }
    return result as Parts<Quantity, Part>;
  }

  /** For each quantity, the derivatives of its total in the constants, in the order of `LEC_NAMES`. */
  gradient(lecs: Lecs): Readonly<Record<Quantity, Float64Array>> {
    requireLecs(lecs, 'The masses', this.inputs.mu);
    const { quantities, monomials } = this.layout;
    const all = new Float64Array(quantities.length * LEC_NAMES.length);
    for (let k = 0; k < monomials.length; k++) {
      const { quantity, first, second } = monomials[k];
      const row = quantity * LEC_NAMES.length;
      if (first >= 0) all[row + first] += this.factors[k] * (second < 0 ? 1 : lecs.values[second]);
      if (second >= 0) all[row + second] += this.factors[k] * lecs.values[first];
    }
    const rows = quantities.map((name, q) => [name, all.subarray(q * LEC_NAMES.length, (q + 1) * LEC_NAMES.length)]);
    return Object.fromEntries(rows);
  }

  /** For each quantity and part, what multiplies `1`, a constant such as `L4`, or a product such as `L4*L5`. */
  coefficients(): Record<Quantity, Record<Part, Record<string, number>>> {
    const { quantities, parts, monomials } = this.layout;
    const tableOf = (quantity: number, part: number): Record<string, number> =>
      Object.fromEntries(
        monomials
          .map((monomial, k) => ({ ...monomial, value: this.factors[k] }))
          .filter((monomial) => monomial.quantity === quantity && monomial.part === part)
          .sort((a, b) => a.second - b.second || a.first - b.first)
          .map(({ first, second, value }) => [
            [first, second].flatMap((k) => LEC_NAMES[k] ?? []).join('*') || '1',
            value,
          ]),
      );
    const rows = quantities.map((name, q) => [name, Object.fromEntries(parts.map((part, p) => [part, tableOf(q, p)]))]);
    return Object.fromEntries(rows);
  }
}
