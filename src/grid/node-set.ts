import { sameNode } from './maps.js';

/** The distinct values among many nodes, descending. Values that differ by rounding are one. */
export class NodeSet {
  readonly values: number[] = [];
  private readonly ids = new Map<number, number>();

  constructor(nodes: Iterable<number>) {
    for (const node of Float64Array.from(new Set(nodes)).sort().reverse()) {
      if (this.values.length === 0 || !sameNode(this.values[this.values.length - 1], node)) this.values.push(node);
      this.ids.set(node, this.values.length - 1);
    }
  }

  idOf(node: number): number {
    return this.ids.get(node) as number;
  }
}
