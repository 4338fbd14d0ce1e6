import { UnsupportedError } from '../../src/errors.js';
import { invertMatrix } from '../../src/numerics/linear.js';
import type { Degree } from './degrees.js';

export interface Variable {
  readonly degree: Degree;
  /** The size of its samples. */
  readonly scale: number;
}

/** The coefficient of a monomial, at each of some nodes. */
export interface Coefficient {
  readonly powers: readonly number[];
  readonly values: Float64Array;
}

const MOST_SAMPLES = 20_000;
/** A coefficient this much below the largest at its node is rounding. */
const ROUNDING = 1e-11;

/** Spread over -1 to 1 as Chebyshev's nodes are, and never 0, where a channel would close. */
function samplesOf([low, high]: Degree): number[] {
  const count = high - low + 1;
  return Array.from({ length: count }, (_, j) => Math.cos((Math.PI * (j + 0.3)) / count));
}

/** The coefficients of a polynomial of known degrees, exactly, from its values on a product of samples. */
export function coefficientsOf(
  what: string,
  variables: readonly Variable[],
  evaluate: (at: number[]) => Float64Array,
): Coefficient[] {
  const samples = variables.map(({ degree }) => samplesOf(degree));
  const total = samples.reduce((count, { length }) => count * length, 1);
  if (total > MOST_SAMPLES)
    throw new UnsupportedError(
      'TOO_LARGE',
      `${what} can have ${total} monomials in these couplings. List fewer couplings.`,
    );
  const strides = samples.map((_, v) => samples.slice(v + 1).reduce((count, { length }) => count * length, 1));
  const digit = (cell: number, v: number): number => Math.floor(cell / strides[v]) % samples[v].length;
  let cells = Array.from({ length: total }, (_, cell) =>
    evaluate(variables.map(({ scale }, v) => scale * samples[v][digit(cell, v)])),
  );
  for (const [v, nodes] of samples.entries()) {
    const count = nodes.length;
    if (count === 1 && variables[v].degree[0] === 0) continue;
    const inverse = invertMatrix(
      Float64Array.from(nodes.flatMap((x) => nodes.map((_, k) => x ** (variables[v].degree[0] + k)))),
    );
    const known = cells;
    cells = known.map((values, cell) => {
      const [row, sum] = [digit(cell, v), new Float64Array(values.length)];
      for (let j = 0; j < count; j++) {
        const sample = known[cell + (j - row) * strides[v]];
        for (let node = 0; node < sum.length; node++) sum[node] += inverse[row * count + j] * sample[node];
      }
      return sum;
    });
  }
  const largest = cells[0].map((_, node) => cells.reduce((most, values) => Math.max(most, Math.abs(values[node])), 0));
  return cells.flatMap((scaled, cell) => {
    const powers = variables.map(({ degree }, v) => degree[0] + digit(cell, v));
    const unit = variables.reduce((size, { scale }, v) => size * scale ** powers[v], 1);
    const values = scaled.map((value, node) => (Math.abs(value) > ROUNDING * largest[node] ? value / unit : 0));
    return values.some((value) => value !== 0) ? [{ powers, values }] : [];
  });
}
