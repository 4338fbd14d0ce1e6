import { quote } from '../../wording.js';
import { expressionError, type Token } from './tokens.js';

export type Operator = '+' | '-' | '*' | '/' | '^';

/** Arithmetic over the leaves of some kind of expression. */
export type Tree<Leaf> =
  | Leaf
  | { readonly kind: 'constant'; readonly value: number }
  | { readonly kind: 'negation'; readonly argument: Tree<Leaf> }
  | { readonly kind: 'operation'; readonly operator: Operator; readonly left: Tree<Leaf>; readonly right: Tree<Leaf> };

/** Bounds the depth of the tree, and with it the recursion of the parser and of the evaluator. */
const MOST_TOKENS = 2000;

/**
 * A precedence parser for formulas as papers print them: `-x^2` is negative, `x^-0.1` needs no brackets, and
 * `2 x (1-x)` is a product. It is our own because the parsers of JavaScript syntax get the first of these wrong.
 */
export abstract class Grammar<Leaf> {
  protected next = 0;

  constructor(
    private readonly source: string,
    private readonly tokens: readonly Token[],
  ) {
    if (tokens.length > MOST_TOKENS) this.fail(`an expression has at most ${MOST_TOKENS} parts`);
  }

  /** Reads what starts with the name that is the next token. */
  protected abstract named(name: string): Tree<Leaf>;

  whole(): Tree<Leaf> {
    const tree = this.sum();
    if (this.peek().kind === 'end') return tree;
    const hint = this.peek().text === ',' ? '; write decimals with a point' : '';
    return this.fail(`unexpected ${quote(this.peek().text)}${hint}`);
  }

  protected sum(): Tree<Leaf> {
    let left = this.product();
    for (let operator = this.take('+', '-'); operator; operator = this.take('+', '-')) {
      left = { kind: 'operation', operator, left, right: this.product() };
    }
    return left;
  }

  private product(): Tree<Leaf> {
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

  private signed(): Tree<Leaf> {
    const sign = this.take('+', '-');
    if (sign === '+') return this.signed();
    if (sign === '-') return { kind: 'negation', argument: this.signed() };
    const left = this.atom();
    return this.take('^') ? { kind: 'operation', operator: '^', left, right: this.signed() } : left;
  }

  protected atom(): Tree<Leaf> {
    const token = this.peek();
    if (token.kind === 'name') return this.named(token.text);
    if (token.kind === 'number') {
      this.next++;
      return { kind: 'constant', value: Number(token.text.replace(/d/i, 'e')) };
    }
    if (!this.take('(')) this.fail('a number, a name or "(" is missing');
    return this.upTo(')');
  }

  protected upTo(symbol: string): Tree<Leaf> {
    const tree = this.sum();
    return this.take(symbol) ? tree : this.fail(`${quote(symbol)} is missing`);
  }

  protected peek(): Token {
    return this.tokens[this.next];
  }

  protected take<S extends string>(...symbols: S[]): S | undefined {
    const found = symbols.find((symbol) => this.peek().kind === 'symbol' && this.peek().text === symbol);
    if (found !== undefined) this.next++;
    return found;
  }

  protected fail(problem: string): never {
    throw expressionError(this.source, this.peek().position, problem);
  }
}
