import type { Operator } from './grammar.js';
import { parseExpression, type Syntax } from './parser.js';

export type Evaluator = (values: readonly number[]) => number;

function operation(operator: Operator, left: Evaluator, right: Evaluator): Evaluator {
  switch (operator) {
    case '+':
      return (values) => left(values) + right(values);
    case '-':
      return (values) => left(values) - right(values);
    case '*':
      return (values) => left(values) * right(values);
    case '/':
      return (values) => left(values) / right(values);
    case '^':
      return (values) => left(values) ** right(values);
  }
}

function evaluator(tree: Syntax): Evaluator {
  switch (tree.kind) {
    case 'constant':
      return () => tree.value;
    case 'variable':
      return (values) => values[tree.index];
    case 'operation':
      return operation(tree.operator, evaluator(tree.left), evaluator(tree.right));
    case 'negation': {
      const argument = evaluator(tree.argument);
      return (values) => -argument(values);
    }
    case 'unary': {
      const argument = evaluator(tree.argument);
      return (values) => tree.apply(argument(values));
    }
    case 'binary': {
      const [left, right] = [evaluator(tree.left), evaluator(tree.right)];
      return (values) => tree.apply(left(values), right(values));
    }
  }
}

/** A formula as a function of one list of values, which spares a hot loop the copy of its arguments. */
export function evaluatorOf(source: string, variables: readonly string[]): Evaluator {
  return evaluator(parseExpression(source, variables));
}

/** A formula as a function of `variables`, in their order. The text is parsed, never run as code. */
export function compileExpression(source: string, variables: readonly string[] = []): (...values: number[]) => number {
  const evaluate = evaluatorOf(source, variables);
  return (...values) => evaluate(values);
}
