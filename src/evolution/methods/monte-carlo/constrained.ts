import { GLUON } from '../../../grid/partons.js';
import { gamma } from '../../../numerics/gamma.js';
import { polynomial } from '../../../numerics/polynomial.js';
import type { Random } from '../../../numerics/random.js';
import { lastAtOrBelow } from '../../../numerics/search.js';
import { Vegas } from '../../../numerics/vegas.js';
import {
  type Branchings,
  Chain,
  type Generator,
  GLUON_KIND,
  MOST_EMISSIONS,
  quarkAt,
  type Target,
} from './branchings.js';

/** One term of the sum over the numbers of transitions. */
export interface Slice {
  readonly kind: number;
  readonly transitions: number;
  readonly target: Target;
  readonly span: number;
  /** The PDG id at the end, if it is one quark. */
  readonly tagged?: number;
  /** What multiplies x D(x) dx/x of the chains: the input at x0 and the hard function. It sets `chain.initial`. */
  factor(chain: Chain): number;
}

const ADAPTATIONS = 8;
/** A density that is fitted to fewer weights starves the rest of the space, and hides that in its error. */
const FEWEST_TO_ADAPT = 500;
/** In y = ln(1-z), below the largest. */
const HARD_RANGE = 2.5;

/** Chains whose last x, last parton and number of transitions are chosen first: eqs. 12-36. They are built backwards. */
export class ConstrainedGenerator implements Generator {
  private readonly vegas: Vegas;
  private readonly point: Float64Array;
  private readonly edges?: Float64Array;
  /** The volume of the ordered times. */
  private readonly volume: number;
  /** For each stretch of bremsstrahlung, from the last: its length in τ, and the emissions up to its beginning. */
  private readonly lengths: Float64Array;
  private readonly ends: Int32Array;
  private readonly logEpsilon: number;
  private readonly hard = new Float64Array(MOST_EMISSIONS);

  constructor(
    private readonly branchings: Branchings,
    private readonly slice: Slice,
    private readonly random: Random,
  ) {
    const { transitions, target, span } = slice;
    this.edges = typeof target === 'number' ? undefined : Float64Array.from(target);
    this.point = new Float64Array(3 * transitions + (this.edges ? 2 : 1));
    this.vegas = new Vegas(this.point.length);
    this.volume = span ** transitions / gamma(transitions + 1);
    this.lengths = new Float64Array(transitions + 1);
    this.ends = new Int32Array(transitions + 1);
    this.logEpsilon = Math.log(branchings.epsilon);
  }

  /** Fits the density of the outer variables to the weights, with so many draws in all. */
  adapt(draws: number): this {
    const chain = new Chain();
    for (let round = 0, seen = 0; round < ADAPTATIONS; round++) {
      for (let k = 0; k < draws / ADAPTATIONS; k++) {
        this.draw(chain);
        this.vegas.record(chain.bin, chain.weight);
        if (chain.weight !== 0) seen++;
      }
      if (seen < FEWEST_TO_ADAPT) continue;
      this.vegas.adapt();
      seen = 0;
    }
    return this;
  }

  draw(chain: Chain): void {
    const { point, edges, slice, lengths } = this;
    let weight = this.volume * this.vegas.sample(this.random, point);
    let next = 0;
    chain.x = slice.target as number;
    chain.bin = 0;
    if (edges !== undefined) {
      const range = Math.log(edges[edges.length - 1] / edges[0]);
      chain.x = edges[0] * Math.exp(range * point[next++]);
      chain.bin = lastAtOrBelow(edges, chain.x, 0, edges.length - 2);
      weight *= range;
    }
    chain.x0 = chain.x;
    chain.count = 0;
    chain.transitions = slice.transitions;
    for (let left = slice.transitions, kind = slice.kind, time = slice.span; weight !== 0; left--, kind = 1 - kind) {
      const stretch = slice.transitions - left;
      lengths[stretch] = left === 0 ? time : time * (1 - point[next++] ** (1 / left));
      time -= lengths[stretch];
      weight *= this.bremsstrahlung(chain, kind, lengths[stretch], point[next++]);
      this.ends[stretch] = chain.count;
      if (left === 0) break;
      // Those still to come need their share of ln(1/x0), so that this transition seldom takes all.
      const [room, share] = [-Math.log(chain.x0), point[next++] ** (1 / left)];
      const z = Math.exp(-room * (1 - share));
      weight *= (room / (left * share ** (left - 1))) * polynomial(this.branchings.changes[1 - kind], z);
      chain.z[chain.count++] = z;
      chain.x0 /= z;
      if (!(chain.x0 < 1)) weight = 0;
    }
    chain.weight = weight !== 0 && chain.x0 < 1 ? weight * slice.factor(chain) : 0;
  }

  /** The times are uniform within each stretch, and the flavours between gluons are uniform too: section 4.3. */
  unfold(chain: Chain): void {
    const { random, slice, lengths, ends } = this;
    const { z, tau, pid, count } = chain;
    const { nf } = this.branchings.theory.start;
    for (let stretch = 0, kind = slice.kind, end = slice.span; stretch < ends.length; stretch++, kind = 1 - kind) {
      const isFirst = stretch === slice.transitions;
      const chosen = isFirst ? chain.initial : stretch === 0 ? slice.tagged : undefined;
      const flavour = kind === GLUON_KIND ? GLUON : (chosen ?? quarkAt(Math.floor(2 * nf * random.uniform()), nf));
      const [from, to] = [stretch === 0 ? 0 : ends[stretch - 1] + 1, ends[stretch]];
      // Sums of exponential gaps are sorted uniform numbers.
      let sum = 0;
      for (let k = from; k <= to; k++) {
        sum -= Math.log(random.uniform());
        tau[k] = sum;
        pid[k] = flavour;
      }
      for (let k = from; k <= to; k++) tau[k] = end - (lengths[stretch] * tau[k]) / sum;
      end -= lengths[stretch];
    }
    for (const list of [z, tau, pid]) list.subarray(0, count).reverse();
  }

  /** Adds the emissions of one stretch, whose product Z is chosen by `u`, and returns their weight. */
  private bremsstrahlung(chain: Chain, kind: number, length: number, u: number): number {
    const { branchings, random, logEpsilon } = this;
    const { epsilon } = branchings;
    const b = branchings.soft[kind] * length;
    // ln(1/Z) has the density v^(b-1). Near Z = 1 that is the paper's uniform R = (1-Z)^b, and it is flatter at small Z.
    const room = Math.max(-Math.log(chain.x0), epsilon);
    const v = room * Math.exp(Math.log(u) / b);
    const weight = Math.exp(b * Math.log(room) + branchings.virtual[kind] * length);
    if (v <= epsilon) return weight;
    const lost = -Math.expm1(-v);
    const range = Math.log(lost) - logEpsilon;
    if (range <= 0) return weight;
    const [from, to] = [chain.count, chain.count + 1 + random.poisson(b * range)];
    const { z } = chain;
    // The largest of the r_i is 1, and has any place among the others. z holds y - ln ε, then 1 - z, and at last z.
    const { hard } = this;
    const largest = from + Math.floor((to - from) * random.uniform());
    let lowest = range;
    let count = 0;
    for (let k = from; k < to; k++) {
      z[k] = k === largest ? range : range * random.uniform();
      if (z[k] < lowest) lowest = z[k];
      if (z[k] > range - HARD_RANGE) hard[count++] = epsilon * Math.exp(z[k]);
    }
    // Most chains are shifted below ε. The hard emissions alone give too small a shift, and show that at less cost.
    const least = Math.exp(-lowest);
    let shift = shiftFor(hard, 0, count, v, least, 1);
    if (shift === 0) return 0;
    for (let k = from; k < to; k++) z[k] = epsilon * Math.exp(z[k]);
    shift = shiftFor(z, from, to, v, least, shift);
    if (shift === 0) return 0;
    const c = branchings.shapes[kind];
    let [shape, slope, product] = [1, 0, 1];
    for (let k = from; k < to; k++) {
      const rest = shift * z[k];
      const kept = 1 - rest;
      z[k] = kept;
      shape *= c[0] + kept * (c[1] + kept * (c[2] + kept * (c[3] + kept * c[4])));
      slope = slope * kept + rest * product;
      product *= kept;
    }
    chain.count = to;
    chain.x0 /= product;
    // Eq. 23 times Z^(ω-2), and times dR over the density of v.
    const jacobian = Math.exp((b - 1) * Math.log(lost / v));
    return (weight * jacobian * shape * lost * (kind === GLUON_KIND ? 1 : product)) / slope;
  }
}

/** The exp(-Y) that makes Π (1 - exp(-Y) u) equal to exp(-v), by Newton's falling steps; 0 if it is below `least`. */
function shiftFor(u: Float64Array, from: number, to: number, v: number, least: number, start: number): number {
  let shift = start;
  for (let step = 0; step < 60; step++) {
    let product = 1;
    let slope = 0;
    for (let k = from; k < to; k++) {
      const kept = 1 - shift * u[k];
      slope = slope * kept + u[k] * product;
      product *= kept;
    }
    const miss = Math.log(product) + v;
    shift += (miss * product) / slope;
    if (shift < least) return 0;
    // The step that has just been taken squares this. x0 follows from the product itself, so the constraint is exact.
    if (Math.abs(miss) < 1e-4 * Math.min(1, v)) break;
  }
  return shift;
}
