import { aboutSetting } from '../validate.js';
import { parseEquation } from './nuclear/equation.js';
import { findReaction, type Network } from './nuclear/network.js';

/** The rates that can be varied: the two directions of n <-> p, and then each reaction with its reverse. */
export function rateNames({ reactions }: Network): string[] {
  return ['n -> p', 'p -> n', ...reactions.map(({ equation }) => equation.name)];
}

/** Finds the place in `names` of a rate that a user names in any spelling. */
export function rateFinder(names: readonly string[]): (text: string) => number {
  const places = new Map(names.map((name, k) => [parseEquation(name).key, k]));
  return (text) => aboutSetting(['rateScale', text], () => findReaction(text, places, (place) => names[place]));
}

/** Multiplies the coefficients of the rate at this place in `rateNames`. */
export function scaleRate(k: Float64Array, rate: number, factor: number): void {
  if (rate < 2) k[rate] *= factor;
  else {
    k[2 * rate - 2] *= factor;
    k[2 * rate - 1] *= factor;
  }
}

/** The factor of each coefficient. */
export function scalesOf(network: Network, rateScale: Readonly<Record<string, number>>): Float64Array {
  const scales = new Float64Array(2 * network.reactions.length + 2).fill(1);
  const entries = Object.entries(rateScale);
  const find = rateFinder(entries.length > 0 ? rateNames(network) : []);
  for (const [text, factor] of entries) scaleRate(scales, find(text), factor);
  return scales;
}
