import { UnsupportedError } from '../../src/errors.js';
import type { OpenSyntax } from '../../src/numerics/expression/open.js';
import type { Process } from '../../src/relic/amplitudes/process.js';
import { remembered } from '../../src/relic/memo.js';
import { childrenOf } from '../../src/relic/model/formulas.js';
import { LOOP_VERTICES } from '../../src/relic/model/functions/higgs.js';
import type { ModelPoint } from '../../src/relic/model/point.js';

/** The lowest and the highest power of a variable. */
export type Degree = readonly [number, number];

export const CONSTANT: Degree = [0, 0];
const LINEAR = new Set(['creal', 'cimag', 'conj']);

export const isConstant = ([low, high]: Degree): boolean => low === 0 && high === 0;
const product = (a: Degree, b: Degree): Degree => [a[0] + b[0], a[1] + b[1]];

export function hull(degrees: readonly Degree[]): Degree {
  return degrees.length === 0
    ? CONSTANT
    : [Math.min(...degrees.map(([low]) => low)), Math.max(...degrees.map(([, high]) => high))];
}

/** Reads from the formulas of a model which powers of one coupling a quantity can have. */
export class Degrees {
  private readonly known = new Map<number, Degree>();

  constructor(
    private readonly point: ModelPoint,
    private readonly coupling: string,
  ) {}

  /** Whether the slot changes with the coupling, by a way that no pin blocks. */
  follows(slot: number): boolean {
    const { slots } = this.point.model;
    const { name, kind, reads } = slots.list[slot];
    if (kind !== 'internal' && Object.hasOwn(this.point.pin, name)) return false;
    if (!slots.sourcesOf(slot).has(slots.find(this.coupling, ''))) return false;
    return kind === 'parameter' || [...reads].some((read) => this.follows(read));
  }

  ofSlot(slot: number): Degree {
    return remembered(this.known, slot, () => {
      const { syntax, kind } = this.point.model.slots.list[slot];
      if (!this.follows(slot)) return CONSTANT;
      if (kind === 'parameter') return [1, 1];
      const degree = syntax && this.ofTree(syntax);
      if (degree !== undefined) return degree;
      const { place, name } = this.point.model.slots.list[slot];
      const remedy = `Take ${this.coupling} off the couplings, pin what it enters, or scan the model without a table`;
      throw new UnsupportedError('UNSUPPORTED', `${place}: ${name} is no polynomial in ${this.coupling}. ${remedy}.`);
    });
  }

  /** Of |M|². */
  ofProcess({ diagrams }: Process): Degree {
    const amplitude = hull(
      diagrams.map(({ vertices }) =>
        vertices.map(({ terms }) => hull(terms.map(({ slot }) => this.ofSlot(slot)))).reduce(product),
      ),
    );
    return product(amplitude, amplitude);
  }

  private ofTree(tree: OpenSyntax): Degree | undefined {
    if (tree.kind === 'name') {
      const slot = this.point.model.slots.named.get(tree.name);
      return slot === undefined ? CONSTANT : this.ofSlot(slot);
    }
    if (tree.kind === 'call' && LOOP_VERTICES.has(tree.name)) return undefined;
    const children = childrenOf(tree);
    const parts = children.map((child) => this.ofTree(child));
    if (!parts.every((part) => part !== undefined)) return undefined;
    if (parts.every(isConstant)) return CONSTANT;
    const [a, b] = parts;
    const operator = tree.kind === 'operation' ? tree.operator : tree.kind === 'call' ? tree.name : 'conj';
    if (LINEAR.has(operator)) return a;
    if (operator === '+' || operator === '-') return hull(parts);
    if (operator === '*') return product(a, b);
    if (operator === '/') return b[0] === b[1] ? product(a, [-b[0], -b[0]]) : undefined;
    if (operator !== '^' && operator !== 'pow') return undefined;
    const [sign, exponent] = children[1].kind === 'negation' ? [-1, children[1].argument] : [1, children[1]];
    if (exponent.kind !== 'constant' || !Number.isInteger(exponent.value) || (sign < 0 && a[0] !== a[1]))
      return undefined;
    return [sign * exponent.value * a[0], sign * exponent.value * a[1]];
  }
}
