import { isMet, type Limit, outsideLimits } from '../../limits.js';
import { lastAtOrBelow } from '../../numerics/search.js';
import type { ScaleRange } from '../../pdf/pdf.js';
import { brief } from '../../wording.js';
import { weightedSum } from '../dglap/operator.js';
import type { Stop } from '../dglap/theory.js';
import { polynomialWeights } from './grid.js';
import { type Scheme, STENCIL } from './scheme.js';

/** The stops that give a scale by interpolation in ln Q², with their weights. None lies across a threshold. */
export function stencil(scheme: Scheme, stops: readonly Stop[], q2: number): [weight: number, stop: number][] {
  const nf = Math.min(stops[stops.length - 1].nf, Math.max(stops[0].nf, scheme.theory.flavours.at(q2)));
  const offset = stops.findIndex((stop) => stop.nf === nf);
  const t = Float64Array.from(
    stops.filter((stop) => stop.nf === nf),
    (stop) => Math.log(stop.q2),
  );
  const count = Math.min(t.length, scheme.grid.interpolation === 'linear' ? 2 : STENCIL);
  const first = Math.max(0, Math.min(t.length - count, lastAtOrBelow(t, Math.log(q2)) + 1 - (count >> 1)));
  const weights = new Float64Array(count);
  polynomialWeights(t, first, count, Math.log(q2), weights);
  return Array.from(weights, (weight, k) => [weight, offset + first + k]);
}

/** Some vectors over the nodes in x, at each stop of a range. Nothing outside the range is kept. */
export class NodeTable {
  private last?: { q2: number; values: Float64Array };

  constructor(
    readonly scheme: Scheme,
    readonly range: ScaleRange,
    readonly stops: readonly Stop[],
    /** For each stop, [vector][node]. */
    readonly values: readonly Float64Array[],
  ) {}

  limits(x: number, q2: number): Limit[] {
    return this.scheme.limits(x, q2, this.range);
  }

  require(x: number, q2: number): void {
    const limits = this.limits(x, q2);
    if (limits.every(isMet)) return;
    throw outsideLimits(
      `The point x = ${brief(x, 6)}, Q2 = ${brief(q2, 6)} is outside the evolution`,
      limits,
      'Widen its grid or its cuts.',
    );
  }

  atStop({ q2, nf }: Stop): Float64Array {
    return this.values[this.stops.findIndex((stop) => stop.nf === nf && stop.q2 === q2)];
  }

  atScale(q2: number): Float64Array {
    if (this.last?.q2 !== q2) {
      const terms = stencil(this.scheme, this.stops, q2).map(([weight, stop]) => [weight, this.values[stop]] as const);
      this.last = { q2, values: weightedSum(terms[0][1].length, terms) };
    }
    return this.last.values;
  }

  /** Each vector at a point, which is not checked. */
  at(x: number, q2: number): Float64Array {
    const { axis, degrees, size, stride } = this.scheme.grid;
    const values = this.atScale(q2);
    const s = lastAtOrBelow(axis.nodes, x, 0, size - 1);
    const weights = new Float64Array(degrees[s] + 1);
    polynomialWeights(axis.nodes, s, weights.length, x, weights);
    this.scheme.counts.lookUps++;
    return Float64Array.from({ length: values.length / stride }, (_, k) =>
      weights.reduce((sum, weight, j) => sum + weight * values[k * stride + s + j], 0),
    );
  }
}
