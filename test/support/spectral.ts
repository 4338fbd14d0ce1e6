import { expect } from 'vitest';
import {
  type MomentSystem,
  type Problem,
  type Rational,
  type SpectralFunction,
  solve,
} from '../../entries/spectral.js';
import { functionOf } from '../../src/spectral/equation/problem.js';

export const formula = (source: string, variable = 'x', parameters = {}) =>
  functionOf(source, { variable, parameters }, []);

export const solveQuietly = (problem: Problem) => solve(problem, { onWarning: ({ message }) => expect.fail(message) });

export const evenly = (low: number, high: number, count: number) =>
  Array.from({ length: count }, (_, k) => low + ((high - low) * k) / (count - 1));

/** The largest error on 201 points, over the larger of 1 and the solution. A half-line is followed to 20. */
export function errorOf(u: SpectralFunction, exact: string, low = Math.max(-20, u.domain[0])) {
  const known = formula(exact);
  const points = evenly(low, u.domain[1] < Infinity ? u.domain[1] : 20, 201).filter((x) => Number.isFinite(known(x)));
  const largest = (f: (x: number) => number) => Math.max(...points.map((x) => Math.abs(f(x))));
  return largest((x) => u.at(x) - known(x)) / Math.max(1, largest(known));
}

/** The numerator times the inverse of the denominator, modulo a prime of any size. */
export function residueOf({ numerator, denominator }: Rational, prime: number) {
  const p = BigInt(prime);
  let [result, base] = [((numerator % p) + p) % p, denominator % p];
  for (let power = p - 2n; power > 0n; power >>= 1n, base = (base * base) % p)
    if (power & 1n) result = (result * base) % p;
  return Number(result);
}

export const range = (count: number, from = 0) => Array.from({ length: count }, (_, k) => from + k);

export const momentTexts = (system: MomentSystem, name: string, order: number, count: number, constant?: string) =>
  range(count).map((n) => String(system.moment({ name, order, constant }, n)));
