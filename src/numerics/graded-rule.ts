import { gaussLegendre, type QuadratureRule } from './gauss-legendre.js';

/** A pole or a branch point of an integrand, in the complex plane of its variable. */
export interface Singularity {
  readonly re: number;
  readonly im: number;
}

const MOST_SPLITS = 80;
/** A narrower panel, against its place, has no distinct nodes. */
const NARROWEST = 64 * Number.EPSILON;
const rules: QuadratureRule[] = [];

/** As `gaussLegendre`, made once for each count. Its arrays must not be changed. */
export function gaussRule(count: number): QuadratureRule {
  rules[count] ??= gaussLegendre(count);
  return rules[count];
}

/** ln ρ of the Bernstein ellipse of the interval that passes through the singularity. Gauss's error falls as ρ^-2n. */
export function clearance(low: number, high: number, re: number, im: number): number {
  const axis = (Math.sqrt((re - low) ** 2 + im * im) + Math.sqrt((re - high) ** 2 + im * im)) / (high - low);
  return axis > 1 ? Math.log(axis + Math.sqrt(axis * axis - 1)) : 0;
}

/**
 * Gauss panels that shrink towards known singularities, for integrands that share their nodes or are evaluated in bulk.
 * `visit` gets each node and its weight, in ascending order. A panel has at least `least` nodes.
 */
export function gradedRule(
  low: number,
  high: number,
  singularities: readonly Singularity[],
  tolerance: number,
  least: number,
  visit: (x: number, weight: number) => void,
): void {
  const needed = (1 - Math.log(tolerance)) / 2;
  const most = Math.max(least, Math.ceil(needed) + 1);
  const panel = (from: number, to: number, depth: number): void => {
    let room = Infinity;
    let nearest = 0;
    for (const { re, im } of singularities) {
      const each = clearance(from, to, re, im);
      if (each >= room) continue;
      room = each;
      nearest = re;
    }
    const count = Math.max(least, Math.ceil(needed / room));
    if (count > most && depth < MOST_SPLITS && to - from > NARROWEST * Math.max(Math.abs(from), Math.abs(to))) {
      const width = to - from;
      const inside = nearest > from + 0.01 * width && nearest < to - 0.01 * width;
      const split = inside ? nearest : nearest < from + width / 2 ? from + width / 4 : to - width / 4;
      panel(from, split, depth + 1);
      panel(split, to, depth + 1);
      return;
    }
    const { nodes, weights } = gaussRule(Math.min(count, most));
    for (let k = 0; k < nodes.length; k++) visit(from + (to - from) * nodes[k], (to - from) * weights[k]);
  };
  if (high > low) panel(low, high, 0);
}
