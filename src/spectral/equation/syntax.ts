import { CONSTANTS } from '../../numerics/expression/builtins.js';
import { Grammar, type Operator, type Tree } from '../../numerics/expression/grammar.js';
import { expressionError, tokenise } from '../../numerics/expression/tokens.js';
import { gamma } from '../../numerics/gamma.js';
import { nearestName, quote } from '../../wording.js';
import { FUNCTIONS, type RealFunction } from './functions.js';

type Leaf =
  /** Slot 0 is x, and slot n the variable of the n-th nested integral. */
  | { readonly kind: 'variable'; readonly slot: number }
  | { readonly kind: 'call'; readonly name: string; readonly apply: RealFunction; readonly args: readonly Node[] }
  | { readonly kind: 'unknown'; readonly order: number; readonly at: Node }
  | { readonly kind: 'integral'; readonly slot: number; readonly low: Node; readonly high: Node; readonly body: Node };

export type Node = Tree<Leaf>;
export type NodeOf<Kind> = Extract<Node, { kind: Kind }>;

export interface Names {
  /** Absent where the formula may not hold it, or x. */
  readonly unknown?: string;
  readonly variable?: string;
  readonly parameters?: Readonly<Record<string, number>>;
  readonly functions?: Readonly<Record<string, RealFunction>>;
}

export const MOST_SLOTS = 3;
const MOST_ORDER = 16;

export const constant = (value: number): Node => ({ kind: 'constant', value });
export const operation = (left: Node, operator: Operator, right: Node): Node => ({
  kind: 'operation',
  operator,
  left,
  right,
});

const ONE = constant(1);

export function childrenOf(node: Node): readonly Node[] {
  if (node.kind === 'operation') return [node.left, node.right];
  if (node.kind === 'negation') return [node.argument];
  if (node.kind === 'call') return node.args;
  if (node.kind === 'unknown') return [node.at];
  return node.kind === 'integral' ? [node.low, node.high, node.body] : [];
}

export const nodesOf = (node: Node): Node[] => [node, ...childrenOf(node).flatMap(nodesOf)];
const holds = (node: Node, test: (node: Node) => boolean): boolean =>
  test(node) || childrenOf(node).some((child) => holds(child, test));

export const hasUnknown = (node: Node): boolean => holds(node, ({ kind }) => kind === 'unknown');
export const dependsOn = (node: Node, slot: number): boolean =>
  holds(node, (n) => n.kind === 'variable' && n.slot === slot);
/** A plain formula, with neither the unknown nor an integral. */
export const isKnown = (node: Node): boolean => !holds(node, ({ kind }) => kind === 'unknown' || kind === 'integral');
export const isConstant = (node: Node): boolean => isKnown(node) && !holds(node, ({ kind }) => kind === 'variable');

/** A product as its plain factors without a variable, and the rest. A separable kernel is then integrated only once. */
function separated(node: Node, slot: number): [Node, Node] {
  if (isKnown(node) && !dependsOn(node, slot)) return [node, ONE];
  if (node.kind !== 'operation' || (node.operator !== '*' && node.operator !== '/')) return [ONE, node];
  const [left, right] = [separated(node.left, slot), separated(node.right, slot)];
  const joined = (a: Node, b: Node): Node =>
    b === ONE ? a : a === ONE && node.operator === '*' ? b : operation(a, node.operator, b);
  return [joined(left[0], right[0]), joined(left[1], right[1])];
}

class Parser extends Grammar<Leaf> {
  private readonly slots: (string | undefined)[];

  constructor(
    source: string,
    text: string,
    private readonly names: Names,
    private readonly valueOfConstant: (node: Node) => number,
  ) {
    super(source, tokenise(text));
    this.slots = [names.variable];
  }

  protected named(name: string): Node {
    const { unknown, parameters = {}, functions = {} } = this.names;
    const slot = this.slots.lastIndexOf(name);
    const value = Object.hasOwn(parameters, name) ? parameters[name] : name === 'inf' ? Infinity : CONSTANTS.get(name);
    const apply = Object.hasOwn(functions, name) ? functions[name] : FUNCTIONS.get(name);
    const order = unknown !== undefined && name.startsWith(unknown) ? /^\d*$/.exec(name.slice(unknown.length)) : null;
    const isOperator = name === 'int' || (name === 'EK' && unknown !== undefined);
    if (slot < 0 && value === undefined && apply === undefined && order === null && !isOperator) {
      const known = [...this.slots, unknown].filter((other) => other !== undefined);
      const nearest = nearestName(name, [
        ...known,
        ...Object.keys({ ...parameters, ...functions }),
        ...FUNCTIONS.keys(),
        'pi',
        'int',
        'EK',
      ]);
      const hint =
        name === 'x' || name === this.names.variable ? 'it has no value here' : `the nearest is ${quote(nearest)}`;
      this.fail(`unknown name ${quote(name)}; ${name === 'e' ? 'write exp(...) for a power of e' : hint}`);
    }
    this.next++;
    if (slot >= 0) return { kind: 'variable', slot };
    if (value !== undefined) return constant(value);
    if (order !== null) return this.unknown(Number(order[0]));
    if (!this.take('(')) this.fail(`${name} needs its argument in brackets`);
    if (apply === undefined) return name === 'int' ? this.integral() : this.erdelyiKober();
    const args = [this.sum()];
    while (this.take(',')) args.push(this.sum());
    if (apply.length > 0 && args.length !== apply.length) this.fail(`${name} takes ${apply.length} argument(s)`);
    if (!this.take(')')) this.fail('")" is missing');
    return name === 'pow' ? operation(args[0], '^', args[1]) : { kind: 'call', name, apply, args };
  }

  private known(end: string, what: string): Node {
    const node = this.upTo(end);
    return isKnown(node) ? node : this.fail(`${what} may hold neither the unknown nor an integral`);
  }

  private unknown(order: number): Node {
    if (order > MOST_ORDER) this.fail(`the order of a derivative is at most ${MOST_ORDER}`);
    if (this.take('(')) return { kind: 'unknown', order, at: this.known(')', 'the argument of the unknown') };
    if (this.slots.length > 1 || this.slots[0] === undefined)
      this.fail('the unknown needs its argument in brackets here');
    return { kind: 'unknown', order, at: { kind: 'variable', slot: 0 } };
  }

  private newSlot(): number {
    return this.slots.length < MOST_SLOTS ? this.slots.length : this.fail('integrals are nested at most two deep');
  }

  private integral(): Node {
    const { kind, text } = this.peek();
    if (kind !== 'name' || this.slots.includes(text))
      this.fail('write an integral with a new variable, as int(t, 0, x, ...)');
    this.next++;
    if (!this.take(',')) this.fail('"," is missing');
    const [low, high, slot] = [this.known(',', 'a limit'), this.known(',', 'a limit'), this.newSlot()];
    this.slots.push(text);
    const body = this.upTo(')');
    this.slots.pop();
    const [outside, inside] = separated(body, slot);
    return operation(outside, '*', { kind: 'integral', slot, low, high, body: inside });
  }

  /** EK(β, η, δ, x) = β/Γ(δ) ∫ (1 - s^β)^(δ-1) s^(β(η+1)-1) u(x s) ds over (0, 1). Kiryakova (1994). */
  private erdelyiKober(): Node {
    const [beta, eta, delta] = ['beta', 'eta', 'delta'].map((name) => {
      const node = this.upTo(',');
      const [value, least] = [isConstant(node) ? this.valueOfConstant(node) : Number.NaN, name === 'eta' ? -1 : 0];
      return value > least ? value : this.fail(`${name} of EK is out of range: it must be a constant above ${least}`);
    });
    const [at, slot] = [this.known(')', 'the argument of EK'), this.newSlot()];
    const s: Node = { kind: 'variable', slot };
    const rest = operation(operation(constant(1), '-', operation(s, '^', constant(beta))), '^', constant(delta - 1));
    const kernel = operation(rest, '*', operation(s, '^', constant(beta * (eta + 1) - 1)));
    const body = operation(kernel, '*', { kind: 'unknown', order: 0, at: operation(at, '*', s) });
    return operation(constant(beta / gamma(delta)), '*', {
      kind: 'integral',
      slot,
      low: constant(0),
      high: constant(1),
      body,
    });
  }
}

/** A formula, or with `sides` = 2 an equation as its left side minus its right. u'' is read as u2. */
export function parse(source: string, names: Names, valueOfConstant: (node: Node) => number, sides: 1 | 2 = 1): Node {
  const text = source
    .replace(/(?<=\w)['\u2018\u2019\u2032\u2033"\u201d]+/g, (primes) => {
      const order = primes.length + primes.replace(/['\u2018\u2019\u2032]/g, '').length;
      return String(order).padEnd(primes.length);
    })
    .replace(/[\u2013\u00d7\u00b7]/g, (sign) => (sign === '\u2013' ? '-' : '*'));
  const parts = sides === 2 ? text.split('=') : [text];
  if (parts.length !== sides) throw expressionError(source, text.lastIndexOf('=') + 1, 'an equation has one "="');
  const [left, right] = parts.map((part, k) => {
    const placed = k === 0 ? part : part.padStart(text.length);
    return new Parser(source, placed, names, valueOfConstant).whole();
  });
  return right === undefined ? left : operation(left, '-', right);
}
