import { InputError } from '../../errors.js';
import { clearance, gaussRule, gradedRule, type Singularity } from '../../numerics/graded-rule.js';
import type { Amplitude } from './amplitude.js';

/** A pole without a width lies within the range of angles. */
export class Divergence extends InputError {}

const MOST_PLAIN = 14;
const ROUNDING = 1e-14;

/** The poles of the t and the u channel in sin²(θ/2), or in cos²(θ/2) if `mirrored`. */
function singularities(amplitude: Amplitude, mirrored: boolean, from: number, to: number): Singularity[] {
  const reach = 4 * amplitude.p * amplitude.k;
  const margin = (ROUNDING * Math.max(...amplitude.masses) ** 2) / reach;
  return amplitude.poles
    .filter(({ channel }) => channel > 0)
    .map(({ field, channel, mass, damping }) => {
      const fromOwnEnd = ((channel === 1 ? amplitude.tMost : amplitude.uMost) - mass * mass) / reach;
      const re = (channel === 1) === mirrored ? 1 - fromOwnEnd : fromOwnEnd;
      if (damping > 0 || re < from - margin || re > to + margin) return { re, im: damping / reach };
      const remedy = `Cut the angle, or give ${field.name} a thermal mass in freeze-in`;
      throw new Divergence(
        'OUT_OF_RANGE',
        `The cross section of ${amplitude.process.name} diverges by the exchange of ${field.name}. ${remedy}.`,
      );
    });
}

/**
 * Queues `weight` ∫ |M|² d cos θ at the amplitude's present energy. The cuts are the least sin²(θ/2) and cos²(θ/2).
 * The nodes crowd towards the poles of the crossed channels.
 */
export function addAngles(
  amplitude: Amplitude,
  tolerance: number,
  weight: number,
  target: number,
  forwardCut = 0,
  backwardCut = 0,
): void {
  const span = 1 - forwardCut - backwardCut;
  if (!(span > 0)) return;
  const reach = 4 * amplitude.p * amplitude.k;
  const least = amplitude.process.leastAngles;
  let room = Infinity;
  for (const { channel, mass, damping } of amplitude.poles) {
    if (channel === 0 || reach === 0) continue;
    const cut = channel === 1 ? forwardCut : backwardCut;
    const position = ((channel === 1 ? amplitude.tMost : amplitude.uMost) - mass * mass) / reach;
    room = Math.min(room, clearance(cut, cut + span, position, damping / reach));
  }
  // The leading terms can cancel between the diagrams, as in a d wave, so the poles count on top of the numerator.
  const count = Math.max(least, Math.ceil(-Math.log(tolerance) / (2 * room)) + least - 1);
  if (count <= MOST_PLAIN) {
    const { nodes, weights } = gaussRule(count);
    const [first, second] = amplitude.process.incoming;
    const symmetric = first === second && forwardCut === backwardCut;
    for (let j = 0; j < (symmetric ? count / 2 : count); j++) {
      const copies = symmetric && 2 * j + 1 < count ? 2 : 1;
      amplitude.add(
        forwardCut + span * nodes[j],
        backwardCut + span * nodes[count - 1 - j],
        2 * copies * span * weights[j] * weight,
        target,
      );
    }
    return;
  }
  // Each half is measured from its own end, where a pole can lie closer than the rounding of 1.
  for (const mirrored of [false, true]) {
    const from = mirrored ? backwardCut : forwardCut;
    const to = from + span / 2;
    gradedRule(from, to, singularities(amplitude, mirrored, from, to), tolerance / 10, least + 1, (z, each) =>
      amplitude.add(mirrored ? 1 - z : z, mirrored ? z : 1 - z, 2 * each * weight, target),
    );
  }
}
