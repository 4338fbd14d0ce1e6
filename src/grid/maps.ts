import type { AxisSettings } from './axis-settings.js';

/** A change of variable in which the nodes of an axis are laid out. Carli, Salam and Siegert (2005), eq. 1. */
export class AxisMap {
  private readonly name: AxisSettings['map'];
  /** a for x, Λ² for a scale. */
  private readonly parameter: number;
  /** The maps of x fall as x grows. */
  private readonly sign: number;

  constructor(settings: AxisSettings) {
    this.name = settings.map;
    this.parameter = settings.variable === 'x' ? settings.a : settings.lambda ** 2;
    this.sign = settings.variable === 'x' ? -1 : 1;
  }

  forward(value: number): number {
    // The two default maps are tested first and the rest kept apart, so that V8 inlines this into a fill.
    if (this.name === 'log-linear') return this.parameter * (1 - value) - Math.log(value);
    return this.name === 'log-log' ? Math.log(Math.log(value / this.parameter)) : this.otherForward(value);
  }

  private otherForward(value: number): number {
    if (this.name === 'log') return this.sign * Math.log(value);
    // Rounding may put x a little above 1.
    return this.name === 'logit' ? Math.log(1 / value - 1) : Math.sqrt(Math.max(0, -Math.log(value)));
  }

  inverse(mapped: number): number {
    switch (this.name) {
      case 'log-linear':
        return invertLogLinear(mapped, this.parameter);
      case 'log-log':
        return this.parameter * Math.exp(Math.exp(mapped));
      case 'log':
        return Math.exp(this.sign * mapped);
      case 'sqrt-log':
        return Math.exp(-mapped * mapped);
      case 'logit':
        return 1 / (1 + Math.exp(mapped));
    }
  }
}

/** Solves l + a(1 - e^-l) = y for l = ln(1/x). The left side is concave, so Newton's steps rise to the root. */
function invertLogLinear(y: number, a: number): number {
  let l = Math.max(y / (1 + a), y - a);
  for (let step = 0; step < 200; step++) {
    const next = l + (y - l + a * Math.expm1(-l)) / (1 + a * Math.exp(-l));
    if (!(next > l)) break;
    l = next;
  }
  return Math.exp(-l);
}

/** 1/r(x), with r = (√x/(1 - 0.99x))³. A PDF times r varies slowly at both ends, and so interpolates well. */
export function inverseReweighting(x: number): number {
  const root = (1 - 0.99 * x) / Math.sqrt(x);
  return root * root * root;
}

/** r(x) at the nodes of an axis that is reweighted, and 1 on any other. */
export function reweightingAt(nodes: Float64Array, reweighted: boolean): Float64Array {
  return nodes.map((x) => (reweighted ? 1 / inverseReweighting(x) : 1));
}

/** `count` equal steps from `low` to `high`; one node lies at `low`. */
export function equalSteps(low: number, high: number, count: number): Float64Array {
  const step = count > 1 ? (high - low) / (count - 1) : 0;
  return Float64Array.from({ length: count }, (_, i) => low + i * step);
}

/** Nodes that differ by less than this, relatively, are one node: programs compute them with different rounding. */
export const NODE_TOLERANCE = 1e-12;

export function sameNode(a: number, b: number): boolean {
  return Math.abs(a - b) <= NODE_TOLERANCE * Math.abs(a);
}
