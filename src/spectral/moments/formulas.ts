import { Grammar, type Tree } from '../../numerics/expression/grammar.js';
import { expressionError, tokenise } from '../../numerics/expression/tokens.js';
import { Rational } from '../../numerics/rational.js';
import { nearestName, quote } from '../../wording.js';
import { combined, type Form, Fraction, isConstantKey, isRestKey, MINUS_ONE, NUMBER, scaled, single } from './forms.js';
import { HarmonicSums } from './harmonic.js';

type Leaf =
  | { readonly kind: 'exact'; readonly value: Rational }
  | { readonly kind: 'name'; readonly name: string }
  | { readonly kind: 'call'; readonly name: 'S' | 'O'; readonly args: readonly Tree<Leaf>[] };

/** Numbers keep all their digits. `S(indices, n)` is a harmonic sum, and `O(eps^k)` ends a series. */
class Parser extends Grammar<Leaf> {
  constructor(
    source: string,
    private readonly names: readonly string[],
  ) {
    super(source, tokenise(source));
  }

  protected named(name: string): Tree<Leaf> {
    const known = this.names.includes(name);
    if (!known && name !== 'S' && name !== 'O') {
      const hint = 'Formulas here are rational, and a constant such as zeta3 must be listed under "constants"';
      this.fail(`unknown name ${quote(name)}; the nearest is ${quote(nearestName(name, this.names))}. ${hint}`);
    }
    this.next++;
    if (known) return { kind: 'name', name };
    if (!this.take('(')) this.fail(`${name} needs its arguments in brackets`);
    const args = [this.sum()];
    while (this.take(',')) args.push(this.sum());
    return this.take(')') ? { kind: 'call', name: name === 'S' ? 'S' : 'O', args } : this.fail('")" is missing');
  }

  protected override atom(): Tree<Leaf> {
    const { kind, text } = this.peek();
    if (kind !== 'number') return super.atom();
    const value = Rational.parse(text) ?? this.fail('this number is too large');
    this.next++;
    return { kind: 'exact', value };
  }
}

export const numberForm = (value: Rational): Form => single(NUMBER, Fraction.from(value));
export const X = single(NUMBER, Fraction.of([[], [1n]]));
export const EPSILON = single(NUMBER, Fraction.of([[0n, 1n]]));

const MOST_DEGREE = 200;
let rests = 0;

/** A formula that is rational in x and ε, and linear in the series that it names. */
export class ExactFormula {
  private readonly tree: Tree<Leaf>;
  private readonly source: string;
  private readonly sums = new HarmonicSums();

  constructor(source: string | number, names: readonly string[]) {
    this.source = String(source)
      .replace(/[\u03b5\u03f5]|\bepsilon\b/g, 'eps')
      .replaceAll('\u2013', '-')
      .replace(/[\u00d7\u00b7]/g, '*');
    this.tree = new Parser(this.source, names).whole();
  }

  private fail(problem: string): never {
    throw expressionError(this.source, 0, problem);
  }

  private plain(form: Form, what: string): Fraction {
    if (form.size === 0) return Fraction.from(Rational.ZERO);
    return (form.size === 1 && form.get(NUMBER)) || this.fail(`${what} may hold no series, constant or O(...)`);
  }

  private whole(form: Form, what: string): number {
    const value = this.plain(form, what).constant;
    return value?.denominator === 1n && Math.abs(value.toNumber()) <= 1e6
      ? value.toNumber()
      : this.fail(`${what} must be a whole number`);
  }

  private product(a: Form, b: Form): Form {
    let sum: Form = new Map();
    for (const [left, factor] of a) {
      for (const [right, coefficient] of b) {
        const keys = [left, right].filter((key) => key !== NUMBER);
        const rest = keys.filter(isRestKey);
        if (keys.length === 2 && rest.length === 0 && !keys.every(isConstantKey))
          this.fail('the system must be linear, and only rational functions may multiply a series');
        const constants =
          NUMBER +
          keys
            .flatMap((key) => key.slice(1).split('*'))
            .sort()
            .join('*');
        const key = rest.length > 0 ? rest[0].replace(/\d+/, String(rests++)) : keys.length === 1 ? keys[0] : constants;
        sum = combined(sum, single(key, factor.times(coefficient)));
      }
    }
    return sum;
  }

  private inverse(form: Form): Form {
    const divisor = this.plain(form, 'a divisor');
    return divisor.isZero ? this.fail('it divides by zero') : single(NUMBER, divisor.inverse());
  }

  private power(base: Form, exponent: number): Form {
    if (exponent < 0) return this.power(this.inverse(base), -exponent);
    const value = base.size === 1 ? base.get(NUMBER)?.constant : undefined;
    if (value !== undefined) return numberForm(value.pow(exponent));
    if (exponent > MOST_DEGREE && base.size > 0) this.fail(`a power is at most ${MOST_DEGREE}`);
    let result = single(NUMBER);
    for (let k = 0; k < Math.min(exponent, MOST_DEGREE); k++) result = this.product(result, base);
    return result;
  }

  /** `place` names the formula in a complaint about its O(...). */
  value(values: ReadonlyMap<string, Form>, place = '', node = this.tree): Form {
    const inner = (child: Tree<Leaf>): Form => this.value(values, place, child);
    if (node.kind === 'exact' || node.kind === 'constant') return numberForm(Rational.from(node.value));
    if (node.kind === 'name') return values.get(node.name) as Form;
    if (node.kind === 'negation') return scaled(inner(node.argument), MINUS_ONE);
    if (node.kind === 'call') {
      const args = node.args.map(inner);
      if (node.name === 'O') return single(`?${rests++} ${place}`, this.plain(args[0], 'O(...)'));
      const numbers = args.map((arg) => this.whole(arg, 'each argument of S'));
      if (numbers.length < 2) this.fail('write a harmonic sum with its indices and n, as S(1, -2, n)');
      return numberForm(this.sums.at(numbers.slice(0, -1), numbers[numbers.length - 1]));
    }
    const [left, right] = [inner(node.left), inner(node.right)];
    if (node.operator === '+' || node.operator === '-')
      return combined(left, right, node.operator === '+' ? Fraction.ONE : MINUS_ONE);
    if (node.operator === '^') return this.power(left, this.whole(right, 'an exponent'));
    return this.product(left, node.operator === '*' ? right : this.inverse(right));
  }
}

/** The exact values of a formula of n, such as `S(1, n)/(n+1) + (-1)^n`. */
export function exactSequence(formula: string): (n: number) => Rational {
  const parsed = new ExactFormula(formula, ['n']);
  return (n) => {
    const form = parsed.value(new Map([['n', numberForm(Rational.from(n))]]));
    if ([...form.keys()].some(isRestKey)) throw expressionError(formula, 0, 'a sequence has no O(...)');
    return form.get(NUMBER)?.constant ?? Rational.ZERO;
  };
}
