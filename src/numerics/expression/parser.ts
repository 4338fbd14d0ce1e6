import { nearestName, quote } from '../../wording.js';
import { BINARY, CONSTANTS, UNARY } from './builtins.js';
import { expressionError, type Token, tokenise } from './tokens.js';

export type Operator = '+' | '-' | '*' | '/' | '^';

export type Syntax =
  | { readonly kind: 'constant'; readonly value: number }
  | { readonly kind: 'variable'; readonly index: number }
  | { readonly kind: 'operation'; readonly operator: Operator; readonly left: Syntax; readonly right: Syntax }
  | { readonly kind: 'unary'; readonly apply: (a: number) => number; readonly argument: Syntax }
  | {
      readonly kind: 'binary';
      readonly apply: (a: number, b: number) => number;
      readonly left: Syntax;
      readonly right: Syntax;
    };

/** Bounds the depth of the tree, and with it the recursion of the parser and of the evaluator. */
const MOST_TOKENS = 2000;

/**
 * A precedence parser for formulas as papers print them: `-x^2` is negative, `x^-0.1` needs no brackets, and
 * `2 x (1-x)` is a product. It is our own because the parsers of JavaScript syntax get the first of these wrong.
 */
class Parser {
  private readonly tokens: Token[];
  private next = 0;

  constructor(
    private readonly source: string,
    private readonly variables: readonly string[],
  ) {
    this.tokens = tokenise(source);
    if (this.tokens.length > MOST_TOKENS) this.fail(`an expression has at most ${MOST_TOKENS} parts`);
  }

  whole(): Syntax {
    const tree = this.sum();
    if (this.peek().kind === 'end') return tree;
    const hint = this.peek().text === ',' ? '; write decimals with a point' : '';
    return this.fail(`unexpected ${quote(this.peek().text)}${hint}`);
  }

  private sum(): Syntax {
    let left = this.product();
    for (let operator = this.take('+', '-'); operator; operator = this.take('+', '-')) {
      left = { kind: 'operation', operator, left, right: this.product() };
    }
    return left;
  }

  private product(): Syntax {
    let left = this.signed();
    for (let divided = false; ; ) {
      let operator = this.take('*', '/');
      if (operator === undefined) {
        if (this.peek().kind !== 'name' && this.peek().text !== '(') return left;
        if (divided) this.fail('a/b c can be read in two ways; write a/(b c) or a/b*c');
        operator = '*';
      }
      divided = operator === '/';
      left = { kind: 'operation', operator, left, right: this.signed() };
    }
  }

  private signed(): Syntax {
    const sign = this.take('+', '-');
    if (sign === '+') return this.signed();
    if (sign === '-') return { kind: 'unary', apply: (a) => -a, argument: this.signed() };
    const left = this.atom();
    return this.take('^') ? { kind: 'operation', operator: '^', left, right: this.signed() } : left;
  }

  private atom(): Syntax {
    const token = this.peek();
    if (token.kind === 'name') return this.named(token.text);
    if (token.kind === 'number') {
      this.next++;
      return { kind: 'constant', value: Number(token.text.replace(/d/i, 'e')) };
    }
    if (!this.take('(')) this.fail('a number, a name or "(" is missing');
    return this.upTo(')');
  }

  private named(name: string): Syntax {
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

  private upTo(symbol: string): Syntax {
    const tree = this.sum();
    return this.take(symbol) ? tree : this.fail(`${quote(symbol)} is missing`);
  }

  private peek(): Token {
    return this.tokens[this.next];
  }

  private take<S extends string>(...symbols: S[]): S | undefined {
    const found = symbols.find((symbol) => this.peek().kind === 'symbol' && this.peek().text === symbol);
    if (found !== undefined) this.next++;
    return found;
  }

  private fail(problem: string): never {
    throw expressionError(this.source, this.peek().position, problem);
  }
}

export function parseExpression(source: string, variables: readonly string[]): Syntax {
  return new Parser(source, variables).whole();
}
