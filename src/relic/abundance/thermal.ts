import { InputError } from '../../errors.js';
import { brief } from '../../wording.js';
import { remembered } from '../memo.js';
import { PICOBARN } from '../units.js';
import { angularAtNodes, type EnergyRule, energyRule } from './energies.js';
import { LAST_X, massOf, type Rate, type Sector, scaledBessel, scaledPairs } from './network.js';
import { InterpolatedRate, type NodeRates, nodeCount, temperatureAxis } from './rates.js';
import type { Reaction } from './reaction.js';

/** One collision, for a function that replaces its cross section. Energies are in GeV. */
export interface Collision {
  readonly incoming: readonly string[];
  readonly outgoing: readonly string[];
  /** Of the incoming particles. */
  readonly masses: readonly number[];
  readonly sqrtS: number;
  /** Of each incoming particle, in their rest frame. */
  readonly momentum: number;
}

/** Gets the tree-level cross section in pb, and returns the one to use. */
export type CrossSectionHook = (collision: Collision, picobarn: number) => number;

/** A reaction as it enters a class. */
export interface Channel {
  readonly reaction: Reaction;
  /** Those of the running masses and of the strong coupling. */
  readonly scales: readonly [number, number];
  /** The share of its final states that stay out of the dark sectors. */
  readonly survival: number;
  /** The resonances whose production and decay are counted as decays. */
  readonly subtracted: Reaction['resonances'];
}

/** The Boltzmann factor is followed to this exponent, which leaves room for a resonance. */
export const LAST_EXPONENT = 50;
export const REACTION_NORM = 1 / (128 * Math.PI ** 5);

/** The energy up to which a reaction is integrated. A resonance can outweigh the Boltzmann factor, and extends it. */
export function topEnergy(reaction: Reaction, hot: number): number {
  const reach = 4 - 1.15 * Math.log(reaction.settings.tolerance);
  let top = reaction.threshold + reach * hot * (hot > reaction.threshold / 10 ? 2 : 1);
  for (const { mass } of reaction.resonances)
    if (mass < reaction.threshold + 2.5 * reach * hot) top = Math.max(top, mass + 3 * hot);
  return top;
}

/** The integrand of a reaction at the nodes, with their weights but without T K₁, from its angular integrals. */
export function integrandAt(
  { reaction, survival, subtracted }: Omit<Channel, 'scales'>,
  rule: EnergyRule,
  angular: Float64Array,
): Float64Array {
  const { energies, weights } = rule;
  const factor = REACTION_NORM * reaction.count * survival;
  for (let j = 0; j < angular.length; j++) {
    angular[j] *= factor * weights[j] * reaction.incomingMomentum(energies[j]) * reaction.phaseSpace(energies[j]);
    for (const { mass, damping } of subtracted) angular[j] *= withoutPeak(energies[j], mass, damping);
  }
  return angular;
}

/** Turns a Breit-Wigner into a function with the same wings and no area. */
export function withoutPeak(energy: number, mass: number, damping: number): number {
  const square = ((energy - mass) * (energy + mass)) ** 2;
  return (square - damping * damping) / (square + damping * damping);
}

function applyHook(
  hook: CrossSectionHook,
  reaction: Reaction,
  { energies }: EnergyRule,
  angular: Float64Array,
): Float64Array {
  const [incoming, outgoing] = [reaction.process.incoming, reaction.process.outgoing].map((side) =>
    side.map(({ name }) => name),
  );
  const masses = reaction.amplitude.masses.slice(0, 2);
  return angular.map((value, j) => {
    const [sqrtS, momentum] = [energies[j], reaction.incomingMomentum(energies[j])];
    const toPicobarn = (PICOBARN * reaction.phaseSpace(sqrtS)) / (32 * Math.PI * sqrtS * sqrtS * momentum);
    if (!(toPicobarn > 0 && toPicobarn < Infinity)) return 0;
    const sigma = hook({ incoming, outgoing, masses, sqrtS, momentum }, value * toPicobarn);
    if (sigma >= 0 && sigma < Infinity) return sigma / toPicobarn;
    throw new InputError(
      'NOT_FINITE',
      `The function crossSection gave ${sigma} for ${reaction.process.name} at √s = ${brief(sqrtS)} GeV.`,
    );
  });
}

/** Channels that share their nodes. */
export interface Group {
  readonly rule: EnergyRule;
  readonly members: number[];
}

export function groupChannels(
  channels: readonly Channel[],
  hot: number,
  cold: number,
  singular = (reaction: Reaction, top: number) => reaction.singularities(top),
): Group[] {
  const lowest = Math.min(...channels.map(({ reaction }) => reaction.threshold));
  const groups = new Map<string, Group>();
  for (const [k, { reaction }] of channels.entries()) {
    const { threshold, settings } = reaction;
    const top = topEnergy(reaction, hot);
    const singularities = singular(reaction, top);
    const key = singularities.reduce((text, { re, im }) => `${text} ${re} ${im}`, `${threshold} ${top}`);
    const coldest = Math.max(cold, (threshold - lowest) / LAST_EXPONENT);
    remembered(groups, key, () => ({
      rule: energyRule(threshold, top, coldest, singularities, settings.tolerance),
      members: [] as number[],
    })).members.push(k);
  }
  return [...groups.values()];
}

/** Writes T K₁(E/T) exp(lowest/T) at the nodes, from `at` on, as far as it is not negligible. Returns their number. */
export function thermalKernel(
  { threshold, energies, excess }: Pick<EnergyRule, 'threshold' | 'energies' | 'excess'>,
  lowest: number,
  temperature: number,
  out: Float64Array,
  at: number,
): number {
  const inverse = 1 / temperature;
  const offset = threshold - lowest;
  let j = 0;
  for (; j < energies.length; j++) {
    const exponent = (offset + excess[j]) * inverse;
    if (exponent > LAST_EXPONENT) break;
    out[at + j] = temperature * scaledBessel(1, energies[j] * inverse) * Math.exp(-exponent);
  }
  return j;
}

/** The thermal average of a class. Gondolo and Gelmini, Nucl. Phys. B360 (1991) 145; Edsjö and Gondolo, hep-ph/9704361. */
export function thermalRate(
  channels: readonly Channel[],
  incoming: readonly Sector[],
  hot: number,
  coldest: number,
  hook?: CrossSectionHook,
): Rate {
  const lowest = Math.min(...channels.map(({ reaction }) => reaction.threshold));
  const mass = Math.max(...incoming.map(massOf));
  const cold = Math.min(hot / 2, Math.max(coldest, mass / LAST_X));
  const axis = temperatureAxis(mass, hot, cold, nodeCount(mass, hot, cold, channels[0].reaction.settings.tolerance));
  const groups = groupChannels(channels, hot, cold).map(({ rule, members }) => {
    const integrands = members.map((k) => {
      const angular = angularAtNodes(channels[k].reaction, rule);
      return integrandAt(channels[k], rule, hook ? applyHook(hook, channels[k].reaction, rule, angular) : angular);
    });
    const sum = new Float64Array(rule.energies.length);
    for (const integrand of integrands) for (let j = 0; j < sum.length; j++) sum[j] += integrand[j];
    return { rule, members, integrands, sum };
  });
  const kernel = new Float64Array(Math.max(...groups.map(({ sum }) => sum.length)));
  const nodes: NodeRates = {
    total(node) {
      const temperature = axis.temperature(node);
      let total = 0;
      for (const { rule, sum } of groups) {
        const count = thermalKernel(rule, lowest, temperature, kernel, 0);
        for (let j = 0; j < count; j++) total += kernel[j] * sum[j];
      }
      return total / scaledPairs(incoming, temperature);
    },
    weighted(weights) {
      const sums = new Float64Array(channels.length);
      for (const { rule, members, integrands } of groups) {
        const folded = new Float64Array(rule.energies.length);
        for (const [node, weight] of weights.entries()) {
          const temperature = axis.temperature(node);
          const count = weight === 0 ? 0 : thermalKernel(rule, lowest, temperature, kernel, 0);
          const factor = weight / scaledPairs(incoming, temperature);
          for (let j = 0; j < count; j++) folded[j] += factor * kernel[j];
        }
        for (const [k, integrand] of integrands.entries())
          sums[members[k]] = integrand.reduce((sum, value, j) => sum + value * folded[j], 0);
      }
      return sums;
    },
  };
  const gap = lowest - incoming.reduce((sum, sector) => sum + massOf(sector), 0);
  return new InterpolatedRate(
    gap,
    channels.map(({ reaction }) => reaction.process.name),
    axis,
    nodes,
  );
}
