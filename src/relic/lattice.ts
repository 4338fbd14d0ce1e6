import { lagrangeWeights } from '../numerics/lagrange.js';

export const STENCIL = 6;

/** A smooth function known at the whole numbers from `first` to `last`, each computed when it is first needed. */
export class Lattice {
  /** After `locate`: the weights of the stencil's nodes. */
  readonly weights = new Float64Array(STENCIL);
  private readonly values: Float64Array;

  constructor(
    private readonly first: number,
    private readonly last: number,
    private readonly compute: (node: number) => number,
  ) {
    this.values = new Float64Array(last - first + 1).fill(Number.NaN);
  }

  /** The first node of the stencil around `position`. */
  locate(position: number): number {
    const start = Math.max(this.first, Math.min(this.last + 1 - STENCIL, Math.floor(position) + 1 - STENCIL / 2));
    lagrangeWeights(STENCIL - 1, position - start, this.weights);
    return start;
  }

  node(node: number): number {
    const at = node - this.first;
    if (Number.isNaN(this.values[at])) this.values[at] = this.compute(node);
    return this.values[at];
  }

  at(position: number): number {
    const start = this.locate(position);
    let sum = 0;
    for (let k = 0; k < STENCIL; k++) sum += this.weights[k] * this.node(start + k);
    return sum;
  }
}
