import { compileExpression } from './compile.js';
import { expressionError } from './tokens.js';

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
export function compileCondition(source: string, variables: readonly string[]): (...values: number[]) => boolean {
  const text = source.replaceAll('\u2265', '>=').replaceAll('\u2264', '<=');
  const alternatives = text.split(/\bor\b|\|\|/i).map((alternative) =>
    alternative.split(/\band\b|&&/i).flatMap((chain) => {
      const parts = chain.split(/([<>=!]=|[<>=])/);
      if (parts.length < 3)
        throw expressionError(source, text.indexOf(chain), 'a comparison is needed here, such as Q2 >= 3.5');
      const sides = parts.filter((_, k) => k % 2 === 0).map((side) => compileExpression(side.trim(), variables));
      return sides
        .slice(1)
        .map((right, k) => (values: number[]) => COMPARISONS[parts[2 * k + 1]](sides[k](...values), right(...values)));
    }),
  );
  return (...values) => alternatives.some((tests) => tests.every((test) => test(values)));
}
