import type { ReactionData } from '../../../schemas/bbn-rates.js';
import { ON_BERYLLIUM } from './data/beryllium.js';
import { ON_BORON } from './data/boron.js';
import { ON_CNO } from './data/cno.js';
import { DECAYS } from './data/decays.js';
import { DEUTERIUM_BURNING } from './data/deuterium.js';
import { type BuiltInReaction, publishedReverse } from './data/forms.js';
import { UP_TO_HELIUM } from './data/helium.js';
import { ON_LITHIUM } from './data/lithium.js';
import { SERPICO_FITS } from './data/serpico.js';
import { parseEquation } from './equation.js';

/** In the order of their numbers, 2 to 100. Number 1 is n <-> p. */
export const BUILT_IN: readonly BuiltInReaction[] = [
  ...DECAYS,
  ...DEUTERIUM_BURNING,
  ...SERPICO_FITS,
  ...UP_TO_HELIUM,
  ...ON_LITHIUM,
  ...ON_BERYLLIUM,
  ...ON_BORON,
  ...ON_CNO,
].sort((a, b) => a.number - b.number);

/** The twelve reactions that suffice for helium and deuterium. */
const KEY_NUMBERS = new Set([12, 16, 17, 20, 21, 24, 26, 27, 28, 29, 30, 31]);

function asInAlterbbn({ reaction, source, rate, inAlterbbn = rate, error, balance }: BuiltInReaction): ReactionData {
  const { reactants, products } = parseEquation(reaction);
  const reverse = balance && publishedReverse(balance, reactants.length - products.length);
  return { reaction, source, rate: inAlterbbn, error, reverse };
}

const smooth = ({ reaction, source, rate, error }: BuiltInReaction): ReactionData => ({
  reaction,
  source,
  rate,
  error,
});

/** `alterbbn` has that program's step functions for three rates, and its rounded reverse rates. */
export const BUILT_IN_NETWORKS: Readonly<Record<string, readonly ReactionData[]>> = {
  standard: BUILT_IN.map(smooth),
  key: BUILT_IN.filter(({ number }) => KEY_NUMBERS.has(number)).map(smooth),
  alterbbn: BUILT_IN.map(asInAlterbbn),
};
