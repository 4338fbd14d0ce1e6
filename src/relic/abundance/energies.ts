import { ChebyshevGrid } from '../../numerics/chebyshev.js';
import { Complex } from '../../numerics/complex.js';
import { gradedRule, type Singularity } from '../../numerics/graded-rule.js';
import type { Reaction } from './reaction.js';

/** Ascending nodes in √s, which serve all temperatures of a range. */
export interface EnergyRule {
  readonly threshold: number;
  readonly top: number;
  readonly energies: readonly number[];
  /** The energies above the threshold, to full precision. */
  readonly excess: readonly number[];
  readonly logarithms: readonly number[];
  readonly weights: readonly number[];
}

/** A pole is never taken narrower than the rounding of the energy allows. */
export const NARROWEST = 1e-13;

/** The variable is u = √(E - threshold). Its panels double from the scale of the coldest temperature, and shrink towards poles. */
export function energyRule(
  threshold: number,
  top: number,
  cold: number,
  singularities: readonly Singularity[],
  tolerance: number,
): EnergyRule {
  const poles = singularities.map(({ re, im }) => new Complex(re - threshold, Math.max(im, NARROWEST * re)).sqrt());
  const least = Math.ceil(2 - Math.log10(tolerance) - 1e-9);
  const rule = {
    threshold,
    top,
    energies: [] as number[],
    excess: [] as number[],
    logarithms: [] as number[],
    weights: [] as number[],
  };
  const end = Math.sqrt(top - threshold);
  const visit = (u: number, weight: number): void => {
    rule.excess.push(u * u);
    rule.energies.push(threshold + u * u);
    rule.logarithms.push(Math.log1p((u * u) / threshold));
    rule.weights.push(2 * u * weight);
  };
  for (let halvings = Math.max(1, Math.ceil(Math.log2(end / Math.sqrt(cold)))), from = 0; halvings >= 0; halvings--) {
    const to = end / 2 ** halvings;
    gradedRule(from, to, poles, tolerance / 10, least, visit);
    from = to;
  }
  return rule;
}

/** Each holds the nodes of the one before. */
const GRIDS = [5, 9, 17].map((count) => new ChebyshevGrid(0, 1, count));
const basis = new Float64Array(17);
/** Keeps a sample off the threshold itself, where a massless particle has no direction. */
const INSET = 1e-11;

/**
 * An estimate of the relative error of the interpolant, from its last two Chebyshev coefficients.
 * The measure is the smaller of the mean and the low end, which the Boltzmann factor favours and a p or d wave suppresses.
 */
function roughness(values: Float64Array, { nodes }: ChebyshevGrid): number {
  let [last, before, size] = [0, 0, 0];
  for (let j = 0; j < values.length; j++) {
    const term = (j === 0 || j === values.length - 1 ? 0.5 : 1) * values[j];
    last += j % 2 === 0 ? term : -term;
    before += (j % 2 === 0 ? term : -term) * (2 * nodes[j] - 1);
    size += Math.abs(term);
  }
  const quarter = (values.length - 1) / 4;
  size = Math.min(size, 4 * quarter * Math.max(values[0], values[quarter], 1e-6 * size));
  return size === 0 ? 0 : (Math.abs(last) + 0.1 * Math.abs(before)) / size;
}

/**
 * `reaction.angular` at the nodes of a rule. Without its s-channel denominators that is a smooth function of ln E, which
 * few Chebyshev samples give. A pole ends a panel, so that its residue is exact.
 */
export function angularAtNodes(reaction: Reaction, rule: EnergyRule): Float64Array {
  const { threshold, top, energies, logarithms } = rule;
  const { tolerance } = reaction.settings;
  const poles = reaction.resonances.filter(({ mass }) => mass < 2 * top);
  const out = new Float64Array(energies.length);
  const denominators = (energy: number): number => {
    let product = 1;
    for (const { mass, damping } of poles) {
      const offset = (energy - mass) * (energy + mass);
      product *= (offset * offset + damping * damping) / (energy * energy + mass * mass) ** 2;
    }
    return product;
  };
  const sample = (low: number, high: number, places: ArrayLike<number>): Float64Array => {
    const at = new Float64Array(places.length);
    for (let j = 0; j < at.length; j++)
      at[j] = threshold * Math.exp(low + INSET + (high - low - 2 * INSET) * places[j]);
    const values = reaction.angular(at);
    for (let j = 0; j < at.length; j++) values[j] *= denominators(at[j]);
    return values;
  };
  const panel = (low: number, high: number, first: number, end: number): void => {
    // The rough rule for virtual masses has a noise of its own, which more samples would only follow.
    const allowed = threshold * Math.exp(low + INSET) < reaction.offShellEnd ? 3 * tolerance : tolerance;
    let values: Float64Array | undefined;
    for (const grid of GRIDS) {
      const count = grid.nodes.length;
      if (end - first <= (values === undefined ? count : (count - 1) / 2)) {
        if (end > first) out.set(reaction.angular(energies.slice(first, end)), first);
        return;
      }
      const known = values;
      const added = sample(low, high, known === undefined ? grid.nodes : grid.nodes.filter((_, j) => j % 2 === 1));
      values = known === undefined ? added : grid.nodes.map((_, j) => (j % 2 === 0 ? known : added)[j >> 1]);
      if (roughness(values, grid) > allowed) continue;
      for (let node = first; node < end; node++) {
        grid.weights((logarithms[node] - low) / (high - low), basis);
        let sum = 0;
        for (let j = 0; j < count; j++) sum += basis[j] * values[j];
        out[node] = Math.max(0, sum) / denominators(energies[node]);
      }
      return;
    }
    split([low, low + (high - low) / 4, high], first);
  };
  const split = (edges: readonly number[], first: number): void => {
    for (let k = 1, from = first; k < edges.length; k++) {
      let end = from;
      while (end < logarithms.length && logarithms[end] <= edges[k]) end++;
      panel(edges[k - 1], edges[k], from, end);
      from = end;
    }
  };
  const reach = Math.log(top / threshold);
  const edges = [reaction.offShellEnd, ...poles.map(({ mass }) => mass)].map((energy) => Math.log(energy / threshold));
  for (let edge = 1; edge < reach; edge++) edges.push(edge);
  split([0, ...edges.filter((edge) => edge > 0 && edge < reach).sort((a, b) => a - b), reach], 0);
  return out;
}
