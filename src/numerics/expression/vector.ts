import type { Operator } from './grammar.js';
import { parseExpression, type Syntax } from './parser.js';

/** Values at many points. `version` rises whenever they change. */
export interface VectorNode {
  readonly values: Float64Array;
  version: number;
  refresh(): void;
}

/** A variable that the caller sets. */
export class VectorVariable implements VectorNode {
  version = 1;

  constructor(readonly values: Float64Array) {}

  refresh(): void {
    // Nothing stands below it.
  }

  set(value: number): void {
    if (value === this.values[0]) return;
    this.values.fill(value);
    this.version++;
  }
}

const OPERATIONS: Readonly<Record<Operator, (out: Float64Array, a: Float64Array, b: Float64Array) => void>> = {
  '+': (out, a, b) => {
    for (let k = 0; k < out.length; k++) out[k] = a[k] + b[k];
  },
  '-': (out, a, b) => {
    for (let k = 0; k < out.length; k++) out[k] = a[k] - b[k];
  },
  '*': (out, a, b) => {
    for (let k = 0; k < out.length; k++) out[k] = a[k] * b[k];
  },
  '/': (out, a, b) => {
    for (let k = 0; k < out.length; k++) out[k] = a[k] / b[k];
  },
  '^': (out, a, b) => {
    for (let k = 0; k < out.length; k++) out[k] = a[k] ** b[k];
  },
};

function derived(first: VectorNode, second: VectorNode, compute: (typeof OPERATIONS)[Operator]): VectorNode {
  return {
    values: new Float64Array(first.values.length),
    version: 0,
    refresh(): void {
      first.refresh();
      if (second !== first) second.refresh();
      if (this.version === first.version + second.version) return;
      this.version = first.version + second.version;
      compute(this.values, first.values, second.values);
    },
  };
}

function nodeOf(tree: Syntax, variables: readonly VectorNode[]): VectorNode {
  const below = (branch: Syntax): VectorNode => nodeOf(branch, variables);
  const mapped = (branch: Syntax, apply: (value: number) => number): VectorNode => {
    const node = below(branch);
    return derived(node, node, (out, a) => out.set(a.map(apply)));
  };
  switch (tree.kind) {
    case 'constant':
      return new VectorVariable(variables[0].values.map(() => tree.value));
    case 'variable':
      return variables[tree.index];
    case 'operation':
      return derived(below(tree.left), below(tree.right), OPERATIONS[tree.operator]);
    case 'negation':
      return mapped(tree.argument, (value) => -value);
    case 'unary':
      return mapped(tree.argument, tree.apply);
    case 'binary':
      return derived(below(tree.left), below(tree.right), (out, a, b) =>
        out.set(a.map((value, k) => tree.apply(value, b[k]))),
      );
  }
}

/** A formula at many points. `refresh` works out again only the parts whose variables have changed. */
export function compileVector(source: string, variables: ReadonlyMap<string, VectorNode>): VectorNode {
  return nodeOf(parseExpression(source, [...variables.keys()]), [...variables.values()]);
}
