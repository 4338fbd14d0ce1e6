import { betaCoefficients } from '../../qcd/beta.js';

/** What acts on the densities of one convolution: P0, P1, or P0 twice. */
export type SplittingName = 'P0' | 'P1' | 'P0P0';

/** A term by which the weights of one order enter a higher one. */
export interface Monomial {
  /** The further powers of αs. */
  readonly steps: number;
  readonly coefficient: number;
  readonly logXiR: number;
  readonly logXiF: number;
  readonly logXiA: number;
  /** For each convolution. */
  readonly splittings: readonly (SplittingName | undefined)[];
  /** The convolution whose central ln(μR²/μ²) multiplies the term, if any. */
  readonly ratioOf?: number;
}

export const MOST_STEPS = 2;

function product(first: readonly Monomial[], second: readonly Monomial[]): Monomial[] {
  return first.flatMap((a) =>
    second
      .filter((b) => a.steps + b.steps <= MOST_STEPS)
      .map((b) => ({
        steps: a.steps + b.steps,
        coefficient: a.coefficient * b.coefficient,
        logXiR: a.logXiR + b.logXiR,
        logXiF: a.logXiF + b.logXiF,
        logXiA: a.logXiA + b.logXiA,
        splittings: a.splittings.map((name, k) => name ?? b.splittings[k]),
        ratioOf: a.ratioOf ?? b.ratioOf,
      })),
  );
}

/**
 * αs^power times a density for each convolution, all at the central scales, as a series in the same things at the
 * varied scales. Its first order is eqs. 10 and 20 of Carli, Salam and Siegert (2005).
 * `logarithms` names the logarithm that belongs to each convolution.
 */
export function scaleSeries(power: number, nf: number, logarithms: readonly ('logXiF' | 'logXiA')[]): Monomial[] {
  const [b0, b1] = betaCoefficients(nf);
  const term = (steps: number, coefficient: number, rest: Partial<Monomial> = {}): Monomial => ({
    steps,
    coefficient: coefficient / (4 * Math.PI) ** steps,
    logXiR: 0,
    logXiF: 0,
    logXiA: 0,
    splittings: logarithms.map(() => undefined),
    ...rest,
  });
  const coupling = [
    term(0, 1),
    term(1, power * b0, { logXiR: 1 }),
    term(2, power * b1, { logXiR: 1 }),
    term(2, (power * (power + 1) * b0 * b0) / 2, { logXiR: 2 }),
  ];
  const densities = logarithms.map((logarithm, k) => {
    const through = (name: SplittingName, logPower: number): Partial<Monomial> => ({
      [logarithm]: logPower,
      splittings: logarithms.map((_, other) => (other === k ? name : undefined)),
    });
    return [
      term(0, 1),
      term(1, -1, through('P0', 1)),
      term(2, -1, through('P1', 1)),
      term(2, 1 / 2, through('P0P0', 2)),
      term(2, b0 / 2, through('P0', 2)),
      // The evolution runs with the coupling at its own scale, and the series is in that at μR.
      term(2, -b0, { ...through('P0', 1), logXiR: 1 }),
      term(2, -b0, { ...through('P0', 1), ratioOf: k }),
    ];
  });
  const sums = new Map<string, Monomial>();
  for (const { coefficient, ...shape } of densities.reduce(product, coupling)) {
    const key = JSON.stringify(shape);
    sums.set(key, { ...shape, coefficient: coefficient + (sums.get(key)?.coefficient ?? 0) });
  }
  return [...sums.values()].filter(({ steps, coefficient }) => steps > 0 && coefficient !== 0);
}
