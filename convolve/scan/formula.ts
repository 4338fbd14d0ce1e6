import { GridfoldError, SettingError } from '../../src/errors.js';
import { BINARY, CONSTANTS, UNARY } from '../../src/numerics/expression/builtins.js';
import type { Operator } from '../../src/numerics/expression/grammar.js';
import { type OpenSyntax, parseOpenExpression } from '../../src/numerics/expression/open.js';
import { nearestName, quote } from '../../src/wording.js';
import { commonUnit, type Distribution, type Fail, mapped, paired, single } from './distribution.js';
import { BIN_FUNCTIONS } from './functions.js';

const OPERATIONS: Record<Operator, (a: number, b: number) => number> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '^': (a, b) => a ** b,
};

const bracketed = (unit: string): string => (/[/ ]/.test(unit) ? `(${unit})` : unit);

function unitOf(operator: Operator, a: Distribution, b: Distribution, fail: Fail): string | undefined {
  if (operator === '+' || operator === '-') return commonUnit(a, b, fail);
  if (operator === '^') return a.unit && '';
  if (!b.unit) return a.unit ?? b.unit;
  if (operator === '*') return a.unit ? `${a.unit} ${b.unit}` : b.unit;
  return a.unit === b.unit ? '' : `${a.unit || 1}/${bracketed(b.unit)}`;
}

function call(name: string, trees: readonly OpenSyntax[], args: readonly Distribution[], fail: Fail): Distribution {
  const [unary, binary, own] = [UNARY.get(name), BINARY.get(name), BIN_FUNCTIONS.get(name)];
  const counts = unary ? [1] : binary ? [2] : own?.counts;
  if (counts === undefined) {
    const nearest = nearestName(name, [...BIN_FUNCTIONS.keys(), ...UNARY.keys(), ...BINARY.keys()]);
    fail(`there is no function ${quote(name)}; the nearest is ${quote(nearest)}. A product needs its *`);
  }
  if (!counts.includes(args.length)) fail(`${name} takes ${counts.join(' or ')} in its brackets, not ${args.length}`);
  const [a, b] = args;
  if (unary) return mapped(a, name === 'abs' ? a.unit : a.unit && '', (values) => values.map((value) => unary(value)));
  if (binary) return paired(a, b, name === 'min' || name === 'max' ? commonUnit(a, b, fail) : '', binary, fail);
  const index = (place: number): number => {
    const tree = trees[place];
    return tree.kind === 'constant' && Number.isInteger(tree.value)
      ? tree.value
      : fail(`${name} needs the index of a bin as a whole number from 0`);
  };
  return (own as NonNullable<typeof own>).make(args, index, fail);
}

/** A formula over the distributions that are `known` by name. The text is parsed, never run as code. */
export function compileFormula(name: string, text: string, known: ReadonlyMap<string, Distribution>): Distribution {
  const fail: Fail = (problem) => {
    throw new SettingError(['observables', name], `cannot be worked out: ${problem}`);
  };
  const compile = (tree: OpenSyntax): Distribution => {
    switch (tree.kind) {
      case 'constant':
        return single(() => tree.value);
      case 'negation': {
        const argument = compile(tree.argument);
        return mapped(argument, argument.unit, (values) => values.map((value) => -value));
      }
      case 'operation': {
        const [a, b] = [compile(tree.left), compile(tree.right)];
        return paired(a, b, unitOf(tree.operator, a, b, fail), OPERATIONS[tree.operator], fail);
      }
      case 'call':
        return call(tree.name, tree.args, tree.args.map(compile), fail);
      case 'dot':
        return fail('a dot has no meaning here');
      default: {
        const wanted = tree.kind === 'name' ? tree.name : tree.text;
        const constant = CONSTANTS.get(wanted);
        const found = known.get(wanted) ?? (constant === undefined ? undefined : single(() => constant));
        return (
          found ??
          fail(
            `there is no grid or earlier formula ${quote(wanted)}; the nearest is ${quote(nearestName(wanted, known.keys()))}`,
          )
        );
      }
    }
  };
  let tree: OpenSyntax;
  try {
    tree = parseOpenExpression(String(text));
  } catch (error) {
    if (!(error instanceof GridfoldError)) throw error;
    return fail(error.message.replace(/\.$/, ''));
  }
  return compile(tree);
}
