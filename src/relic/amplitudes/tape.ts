/** `factor` times the value of a node. Numbers and signs stay in the factor, where they cost nothing. */
export interface Real {
  readonly factor: number;
  readonly node: number;
}

/** What a node computes from its operands a and b and its number r. */
export const Op = {
  /** 1 */
  One: 0,
  /** The input a that varies from point to point. */
  Varying: 1,
  /** The input a that all points share. */
  Uniform: 2,
  /** a b */
  Product: 3,
  /** a + r b */
  Sum: 4,
  /** √(r a) */
  Root: 5,
  /** 1 / a */
  Inverse: 6,
} as const;

export const constant = (factor: number): Real => ({ factor, node: 0 });
export const ZERO = constant(0);
export const ONE = constant(1);
export const scaled = (x: Real, by: number): Real => (x.factor === 0 ? x : { factor: x.factor * by, node: x.node });

const CANCELLED = 1e-14;
const NODE_LIMIT = 2 ** 20;
const NUMBER_LIMIT = 2 ** 10;

/** Records real arithmetic as a graph in which zeros vanish and equal subexpressions are one node. */
export class Tape {
  readonly ops: number[] = [Op.One];
  readonly left: number[] = [0];
  readonly right: number[] = [0];
  readonly numbers: number[] = [0];
  private readonly known = new Map<number | string, number>();
  private readonly numberIds = new Map<number, number>();

  input(op: typeof Op.Varying | typeof Op.Uniform, index: number): Real {
    return { factor: 1, node: this.node(op, index, 0, 0) };
  }

  times(a: Real, b: Real): Real {
    const factor = a.factor * b.factor;
    if (factor === 0) return ZERO;
    if (a.node === 0 || b.node === 0) return { factor, node: a.node + b.node };
    return { factor, node: this.node(Op.Product, Math.min(a.node, b.node), Math.max(a.node, b.node), 0) };
  }

  /** a + by b */
  plus(a: Real, b: Real, by = 1): Real {
    const second = b.factor * by;
    if (second === 0) return a;
    if (a.factor === 0) return { factor: second, node: b.node };
    if (a.node === b.node) {
      const factor = a.factor + second;
      return Math.abs(factor) < CANCELLED * Math.abs(second) ? ZERO : { factor, node: a.node };
    }
    if (a.node < b.node) return { factor: a.factor, node: this.node(Op.Sum, a.node, b.node, second / a.factor) };
    return { factor: second, node: this.node(Op.Sum, b.node, a.node, a.factor / second) };
  }

  root(a: Real): Real {
    return a.node === 0 ? constant(Math.sqrt(a.factor)) : { factor: 1, node: this.node(Op.Root, a.node, 0, a.factor) };
  }

  inverse(a: Real): Real {
    return { factor: 1 / a.factor, node: a.node === 0 ? 0 : this.node(Op.Inverse, a.node, 0, 0) };
  }

  private node(op: number, a: number, b: number, number: number): number {
    let id = this.numberIds.get(number);
    if (id === undefined) {
      id = this.numberIds.size;
      this.numberIds.set(number, id);
    }
    const fits = id < NUMBER_LIMIT && this.ops.length < NODE_LIMIT;
    const key = fits ? ((id * NODE_LIMIT + b) * NODE_LIMIT + a) * 8 + op : `${op} ${a} ${b} ${id}`;
    let node = this.known.get(key);
    if (node === undefined) {
      node = this.ops.push(op) - 1;
      this.left.push(a);
      this.right.push(b);
      this.numbers.push(number);
      this.known.set(key, node);
    }
    return node;
  }
}
