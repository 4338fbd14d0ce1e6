import { evaluatorOf } from './compile.js';
import { expressionError } from './tokens.js';

export type Condition = (values: readonly number[]) => boolean;

const COMPARISONS: Readonly<Record<string, (a: number, b: number) => boolean>> = {
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
  '==': (a, b) => a === b,
  '=': (a, b) => a === b,
  '!=': (a, b) => a !== b,
};

/** Comparisons of formulas, which may be chained as in `1 < x <= 2`, joined by `and` and then by `or`. */
export function conditionOf(source: string, variables: readonly string[]): Condition {
  const text = source.replaceAll('\u2265', '>=').replaceAll('\u2264', '<=');
  const alternatives = text.split(/\bor\b|\|\|/i).map((alternative) =>
    alternative.split(/\band\b|&&/i).flatMap((chain) => {
      const parts = chain.split(/([<>=!]=|[<>=])/);
      if (parts.length < 3)
        throw expressionError(source, text.indexOf(chain), 'a comparison is needed here, such as Q2 >= 3.5');
      const sides = parts.filter((_, k) => k % 2 === 0).map((side) => evaluatorOf(side.trim(), variables));
      return sides.slice(1).map((right, k): Condition => {
        const [compare, left] = [COMPARISONS[parts[2 * k + 1]], sides[k]];
        return (values) => compare(left(values), right(values));
      });
    }),
  );
  return alternatives
    .map((tests) => tests.reduce((a, b) => (values) => a(values) && b(values)))
    .reduce((a, b) => (values) => a(values) || b(values));
}

export function compileCondition(source: string, variables: readonly string[]): (...values: number[]) => boolean {
  const holds = conditionOf(source, variables);
  return (...values) => holds(values);
}
