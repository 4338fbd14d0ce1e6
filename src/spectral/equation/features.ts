import { findRoot } from '../../numerics/root.js';
import { along, compileKnown, constantValue, derivativeOf, type Known, type Scope } from './known.js';
import { childrenOf, dependsOn, isConstant, isKnown, type Node, operation } from './syntax.js';

/** A formula at whose zeros something happens: a `kink` or jump, a `pole` or branch point, or perhaps a `peak`. */
export interface Feature {
  readonly node: Node;
  readonly kind: 'kink' | 'pole' | 'peak';
}

const isWholePower = (node: Node): boolean =>
  isConstant(node) && constantValue(node) >= 0 && Number.isInteger(constantValue(node));

function ownFeature(node: Node): Feature | undefined {
  if (node.kind === 'call') {
    const [first, second] = node.args;
    if (['abs', 'step', 'sign'].includes(node.name)) return { node: first, kind: 'kink' };
    if (['min', 'max'].includes(node.name)) return { node: operation(first, '-', second), kind: 'kink' };
    if (['sqrt', 'ln', 'log', 'log10'].includes(node.name)) return { node: first, kind: 'pole' };
    return node.name.startsWith('bessel') ? { node: second, kind: 'peak' } : undefined;
  }
  if (node.kind !== 'operation' || node.operator === '*') return undefined;
  if (node.operator === '/') return { node: node.right, kind: 'pole' };
  if (node.operator === '^') return isWholePower(node.right) ? undefined : { node: node.left, kind: 'pole' };
  return { node, kind: 'peak' };
}

/** The features of a formula that move with one variable. Those of inner integrals are left to them. */
export function featuresOf(node: Node, slot: number): Feature[] {
  if (node.kind === 'integral' || !dependsOn(node, slot)) return [];
  const own = ownFeature(node);
  const inner = childrenOf(node).flatMap((child) => featuresOf(child, slot));
  return own !== undefined && isKnown(own.node) && dependsOn(own.node, slot) ? [own, ...inner] : inner;
}

const SAMPLES = 64;

/** The place at a share of a range that may be endless. */
export function placeAt(share: number, low: number, high: number): number {
  if (high - low < Infinity) return share === 1 ? high : low + share * (high - low);
  if (low > -Infinity) return low + (4 * share) / (1 - share);
  return high < Infinity ? high - (4 * (1 - share)) / share : 4 * Math.tan(Math.PI * (share - 0.5));
}

/** Finds where a plain formula takes a value, as one variable runs through a range. */
export class Crossings {
  readonly known: Known;
  /** Present if the formula is linear in the variable. */
  readonly slope?: Known;

  constructor(
    node: Node,
    private readonly slot: number,
  ) {
    const slope = derivativeOf(node, slot);
    this.known = compileKnown(node, false);
    const hasKink = featuresOf(node, slot).some(({ kind }) => kind === 'kink');
    if (!dependsOn(slope, slot) && !hasKink) this.slope = compileKnown(slope, false);
  }

  /** Those strictly within the range. */
  find(scope: Scope, low: number, high: number, level = 0): number[] {
    const f = along(this.known, this.slot, scope);
    if (this.slope !== undefined) {
      const root = (level - f(0)) / this.slope(scope);
      return root > low && root < high ? [root] : [];
    }
    const roots: number[] = [];
    for (let k = 0, from = low, before = Number.NaN; k <= SAMPLES; k++) {
      const to = placeAt(k / SAMPLES, low, high);
      const value = Number.isFinite(to) ? f(to) - level : Number.NaN;
      if (value * before < 0) roots.push(findRoot((t) => f(t) - level || 0, from, to));
      else if (value === 0 && k > 0 && k < SAMPLES && before !== 0) roots.push(to);
      [from, before] = [to, value];
    }
    return roots;
  }
}
