import { nearestName, quote } from '../../wording.js';
import { BINARY, CONSTANTS, UNARY } from './builtins.js';
import { Grammar, type Tree } from './grammar.js';
import { tokenise } from './tokens.js';

type Leaf =
  | { readonly kind: 'variable'; readonly index: number }
  | { readonly kind: 'unary'; readonly apply: (a: number) => number; readonly argument: Syntax }
  | {
      readonly kind: 'binary';
      readonly apply: (a: number, b: number) => number;
      readonly left: Syntax;
      readonly right: Syntax;
    };

export type Syntax = Tree<Leaf>;

/** Real formulas of given variables and the built-in functions. */
class Parser extends Grammar<Leaf> {
  constructor(
    source: string,
    private readonly variables: readonly string[],
  ) {
    super(source, tokenise(source));
  }

  protected named(name: string): Syntax {
    const index = this.variables.indexOf(name);
    const value = CONSTANTS.get(name);
    const unary = UNARY.get(name);
    const binary = BINARY.get(name);
    if (index < 0 && value === undefined && unary === undefined && binary === undefined) {
      const nearest = nearestName(name, [...this.variables, ...CONSTANTS.keys(), ...UNARY.keys(), ...BINARY.keys()]);
      this.fail(`unknown name ${quote(name)}; the nearest is ${quote(nearest)}`);
    }
    this.next++;
    if (index >= 0) return { kind: 'variable', index };
    if (value !== undefined) return { kind: 'constant', value };
    if (!this.take('(')) this.fail(`${name} needs its argument in brackets`);
    if (binary) return { kind: 'binary', apply: binary, left: this.upTo(','), right: this.upTo(')') };
    return { kind: 'unary', apply: unary as (a: number) => number, argument: this.upTo(')') };
  }
}

export function parseExpression(source: string, variables: readonly string[]): Syntax {
  return new Parser(source, variables).whole();
}
