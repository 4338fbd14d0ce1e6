import { Complex } from '../../numerics/complex.js';
import { gaussRule, gradedRule, type Singularity } from '../../numerics/graded-rule.js';
import { findRoot } from '../../numerics/root.js';
import { Lattice } from '../lattice.js';
import { remembered } from '../memo.js';
import type { Field } from '../model/fields.js';
import { pairMomentum } from './amplitude.js';

/** An outgoing particle. With a width it is a W or Z whose mass is spread. */
export interface Spread {
  readonly mass: number;
  readonly width: number;
}

type Visit = (third: number, fourth: number, weight: number) => void;

const FINE = 1e-5;
const STEP = 0.2;
const LAST_NODE = 800;
/** This many thresholds up, the phase space only grows with the momentum. */
const FAR = 1e3;
const MOST_PAIRS = 32;

export const isWeakBoson = ({ pdg, spin2, sector }: Field): boolean =>
  spin2 === 2 && sector === 0 && (pdg === 23 || Math.abs(pdg) === 24);

/** The masses q of a boson up to `top`, with the weight dq² (q² Γ/M) / (π [(q² - M²)² + M² Γ²]). */
function overMass(
  { mass, width }: Spread,
  top: number,
  other: readonly Singularity[],
  visit: (q: number, weight: number) => void,
): void {
  // With q = top (1 - y²), the phase space is smooth where it ends.
  const poles = [{ re: mass, im: width / 2 }, ...other].map(({ re, im }) => new Complex(1 - re / top, im / top).sqrt());
  gradedRule(0, 1, poles, FINE, 8, (y, weight) => {
    const q = top * (1 - y * y);
    const density = (q * q * width) / (Math.PI * mass * ((q * q - mass * mass) ** 2 + (mass * width) ** 2));
    visit(q, 4 * q * top * y * weight * density);
  });
}

/** The same from `bottom` to `top` with few nodes, in a variable that resolves both the peak and the wings. */
function overFewMasses(
  { mass, width }: Spread,
  bottom: number,
  top: number,
  count: number,
  visit: (q: number, weight: number) => void,
): void {
  if (!(top > bottom)) return;
  const from = Math.asinh((bottom * bottom - mass * mass) / (mass * width));
  const span = Math.asinh((top * top - mass * mass) / (mass * width)) - from;
  const { nodes, weights } = gaussRule(count);
  for (let j = 0; j < count; j++) {
    const growth = Math.exp(from + span * nodes[j]);
    const square = Math.max(1e-12 * top * top, mass * mass + (mass * width * (growth - 1 / growth)) / 2);
    visit(Math.sqrt(square), (2 * span * weights[j] * square) / (Math.PI * mass * mass * (growth + 1 / growth)));
  }
}

/** Two outgoing particles of which one or both are off shell. It stands for all decays of the virtual bosons. */
export class VirtualPair {
  /** The least energy: the mass of a partner that stays on shell. */
  readonly floor: number;
  readonly threshold: number;
  readonly width: number;
  private readonly table = new Lattice(-LAST_NODE, LAST_NODE, (node) => this.tabulate(node));

  constructor(
    readonly third: Spread,
    readonly fourth: Spread,
  ) {
    this.floor = third.width === 0 ? third.mass : fourth.width === 0 ? fourth.mass : 0;
    this.threshold = third.mass + fourth.mass;
    this.width = third.width + fourth.width;
  }

  /** The |M|² of a scalar's decay to the pair, which carries the growth of longitudinal bosons at small mass. */
  shape(energy: number, third: number, fourth: number): number {
    const s = energy * energy;
    const [a, b] = [(third * third) / s, (fourth * fourth) / s];
    const longitudinal = (1 - a - b) ** 2;
    if (this.fourth.width === 0) return ((longitudinal - 4 * a * b + 12 * a) * this.third.mass ** 2) / third ** 2;
    if (this.third.width === 0) return ((longitudinal - 4 * a * b + 12 * b) * this.fourth.mass ** 2) / fourth ** 2;
    return (longitudinal + 8 * a * b) * ((this.third.mass * this.fourth.mass) / (third * fourth)) ** 2;
  }

  /** Visits pairs of masses, with weights that integrate to the spread of both. */
  fineRule(energy: number, visit: Visit): void {
    const { third, fourth } = this;
    if (fourth.width === 0) overMass(third, energy - fourth.mass, [], (q, weight) => visit(q, fourth.mass, weight));
    else if (third.width === 0) overMass(fourth, energy - third.mass, [], (q, weight) => visit(third.mass, q, weight));
    else {
      overMass(third, energy, [{ re: energy - fourth.mass, im: fourth.width / 2 }], (q, outer) =>
        overMass(fourth, energy - q, [], (other, inner) => visit(q, other, outer * inner)),
      );
    }
  }

  /** A rough rule, good for the ratio of two integrals of like shape. Of two equal bosons, the heavier comes first. */
  coarseRule(energy: number, count: number, visit: Visit): void {
    const { third, fourth } = this;
    if (fourth.width === 0)
      overFewMasses(third, 0, energy - fourth.mass, 4 * count, (q, weight) => visit(q, fourth.mass, weight));
    else if (third.width === 0)
      overFewMasses(fourth, 0, energy - third.mass, 4 * count, (q, weight) => visit(third.mass, q, weight));
    else {
      const ordered = (heavy: Spread, light: Spread, each: Visit): void =>
        overFewMasses(light, 0, energy / 2, count, (q, outer) =>
          overFewMasses(heavy, q, energy - q, count, (other, inner) => each(other, q, outer * inner)),
        );
      ordered(third, fourth, visit);
      if (third.mass !== fourth.mass) ordered(fourth, third, (heavy, light, weight) => visit(light, heavy, weight));
    }
  }

  /** The mean over the masses of the pair's momentum times `shape`. */
  phaseSpace(energy: number): number {
    const far = FAR * this.threshold;
    if (energy > far) return (this.phaseSpace(far) * energy) / far;
    const position = energy > this.floor ? this.position(energy - this.floor) : -Infinity;
    return position > -LAST_NODE / 4 ? Math.exp(this.table.at(position)) : 0;
  }

  /** Fine near the threshold and logarithmic at both ends. */
  private position(excess: number): number {
    const { floor, threshold, width } = this;
    return (Math.asinh((2 * (floor + excess - threshold)) / width) + 2 * Math.log(excess / (threshold - floor))) / STEP;
  }

  private tabulate(node: number): number {
    const energy = this.floor + Math.exp(findRoot((logarithm) => this.position(Math.exp(logarithm)) - node, -100, 100));
    let sum = 0;
    this.fineRule(energy, (third, fourth, weight) => {
      sum += weight * pairMomentum(energy, third, fourth) * this.shape(energy, third, fourth);
    });
    return Math.log(sum || Number.MIN_VALUE);
  }
}

const pairs = new Map<string, VirtualPair>();

/** W and Z rarely change in a scan, so their tables are kept. */
export function virtualPair(third: Spread, fourth: Spread): VirtualPair {
  if (pairs.size > MOST_PAIRS) pairs.clear();
  return remembered(
    pairs,
    `${third.mass} ${third.width} ${fourth.mass} ${fourth.width}`,
    () => new VirtualPair(third, fourth),
  );
}
