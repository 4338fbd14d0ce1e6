/** A sum of products, as data: each key is a product such as `A(P)^2 L4`, and each value a rational or a further sum. */
export interface FormulaData {
  readonly [product: string]: string | FormulaData;
}

export interface Term {
  readonly coefficient: number;
  /** A symbol stands once for each of its powers. */
  readonly factors: readonly string[];
  readonly divisors: readonly string[];
}

/** The terms of a formula, multiplied out. */
export function termsOf(data: FormulaData): Term[] {
  return Object.entries(data).flatMap(([product, rest]) => {
    const [factors, divisors]: string[][] = [[], []];
    for (const item of product === '1' ? [] : product.split(' ')) {
      const [symbol, power = '1'] = item.split('^');
      (Number(power) < 0 ? divisors : factors).push(...Array<string>(Math.abs(Number(power))).fill(symbol));
    }
    if (typeof rest === 'string') {
      const [numerator, denominator = 1] = rest.split('/').map(Number);
      return [{ coefficient: numerator / denominator, factors, divisors }];
    }
    return termsOf(rest).map((term) => ({
      coefficient: term.coefficient,
      factors: [...factors, ...term.factors],
      divisors: [...divisors, ...term.divisors],
    }));
  });
}

/** Several sums of terms in the same symbols, packed for one flat loop. */
export class Formulas {
  /** In the order in which `evaluate` takes their values. */
  readonly symbols: readonly string[];
  private readonly coefficients: Float64Array;
  /** For each term: its sum, its number of factors, and their places. That of a divisor is the complement. */
  private readonly code: Int32Array;
  private readonly size: number;

  constructor(sums: readonly (readonly Term[])[]) {
    const symbols = [...new Set(sums.flat().flatMap(({ factors, divisors }) => [...factors, ...divisors]))];
    const places = new Map(symbols.map((symbol, k) => [symbol, k]));
    const placeOf = (symbol: string): number => places.get(symbol) as number;
    this.symbols = symbols;
    this.size = sums.length;
    this.coefficients = Float64Array.from(sums.flat(), ({ coefficient }) => coefficient);
    this.code = Int32Array.from(
      sums.flatMap((terms, sum) =>
        terms.flatMap(({ factors, divisors }) => [
          sum,
          factors.length + divisors.length,
          ...factors.map(placeOf),
          ...divisors.map((symbol) => ~placeOf(symbol)),
        ]),
      ),
    );
  }

  evaluate(values: ArrayLike<number>): Float64Array {
    const { code, coefficients } = this;
    const sums = new Float64Array(this.size);
    for (let term = 0, at = 0; term < coefficients.length; term++) {
      const sum = code[at++];
      let product = coefficients[term];
      for (let count = code[at++]; count > 0; count--) {
        const place = code[at++];
        product = place < 0 ? product / values[~place] : product * values[place];
      }
      sums[sum] += product;
    }
    return sums;
  }
}
