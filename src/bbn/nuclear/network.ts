import type { ReactionData } from '../../../schemas/bbn-rates.js';
import { invalidArgument, SettingError } from '../../errors.js';
import { aboutSetting } from '../../validate.js';
import { nearestName, quote } from '../../wording.js';
import { memoised } from '../memo.js';
import type { Resolved } from '../settings.js';
import { BUILT_IN_NETWORKS } from './built-in.js';
import { type Equation, parseEquation } from './equation.js';
import { heavierFirst, type Nuclide } from './nuclides.js';
import { Reaction } from './reaction.js';

export interface Network {
  /** From heavy to light, so that p and n come last. The matrix of a step then fills in least. */
  readonly nuclides: readonly Nuclide[];
  /** Without n <-> p. */
  readonly reactions: readonly Reaction[];
}

type Choice = Pick<Resolved, 'network' | 'massCut' | 'rates' | 'primat' | 'preset'>;

const equationOf = memoised((data: ReactionData) => parseEquation(data.reaction));
const reactionOf = memoised((data: ReactionData) => new Reaction(data));
const nucleiOf = ({ reactants, products }: Equation): Nuclide[] => [...reactants, ...products];
const REQUIRED = ['n', 'p', 'H2', 'He4'];

function namedNetwork(name: string, { primat }: Choice): readonly ReactionData[] {
  const theirs = Object.entries(primat?.networks ?? {}).map(([key, list]) => [`primat-${key}`, list] as const);
  const known = new Map([...Object.entries(BUILT_IN_NETWORKS), ...theirs]);
  const network = known.get(name.trim().toLowerCase());
  if (network !== undefined) return network;
  const hint = name.startsWith('primat') && primat === undefined ? "; PRIMAT's networks need the setting primat" : '';
  throw new SettingError(
    ['network'],
    `is ${quote(name)}; it must be a list of reactions or one of ${[...known.keys()].join(', ')}${hint}`,
  );
}

/** The reactions by their keys, after the user's rates have replaced or joined them. */
function extended(base: readonly ReactionData[], rates: readonly ReactionData[]): Map<string, ReactionData> {
  const all = new Map(base.map((data) => [equationOf(data).key, data]));
  for (const [k, data] of rates.entries()) {
    if (typeof data?.reaction !== 'string' || data.rate === undefined || typeof data.source !== 'string') {
      throw new SettingError(['rates', k], 'needs a reaction, a rate and a source');
    }
    const { key, name } = aboutSetting(['rates', k], () => equationOf(data));
    if (name === 'n -> p' || name === 'p -> n') {
      throw new SettingError(
        ['rates', k],
        'is n <-> p, which follows from lifetime and weakRates. Use rateScale to change it',
      );
    }
    if (!data.supplement || !all.has(key)) all.set(key, data);
  }
  return all;
}

/** The entry of a reaction that a user names in any spelling, and in either direction. */
export function findReaction<T>(text: string, entries: ReadonlyMap<string, T>, nameOf: (entry: T) => string): T {
  const { key, name } = parseEquation(text);
  const entry = entries.get(key);
  if (entry !== undefined) return entry;
  const nearest = nearestName(name, [...entries.values()].map(nameOf));
  throw invalidArgument(`There is no rate for ${name}; the nearest reaction is ${quote(nearest)}.`);
}

function chosenData(choice: Choice): ReactionData[] {
  const { network, rates, primat, preset } = choice;
  if (typeof network === 'string') return [...extended(namedNetwork(network, choice), rates).values()];
  const builtIn = BUILT_IN_NETWORKS[preset === 'alterbbn' ? 'alterbbn' : 'standard'];
  const library = extended([...builtIn, ...(primat?.networks.large ?? [])], rates);
  const listed = network.map((text, k) =>
    aboutSetting(['network', k], () => findReaction(text, library, (data) => equationOf(data).name)),
  );
  const unlisted = rates.findIndex(
    (data) => !data.supplement && !listed.includes(library.get(equationOf(data).key) as ReactionData),
  );
  if (unlisted >= 0)
    throw new SettingError(['rates', unlisted], 'is not in the list of the network. Add it there, or remove it');
  return [...new Set(listed)];
}

/** The largest network. The cost of a step grows as the cube of this number. */
const MOST_NUCLIDES = 400;

export function networkOf(choice: Choice): Network {
  const { massCut = Infinity } = choice;
  const own = new Map(choice.rates.map((data, k) => [data, k]));
  const reactions = chosenData(choice)
    .filter((data) => nucleiOf(equationOf(data)).every(({ A }) => A <= massCut))
    .map((data) =>
      own.has(data) ? aboutSetting(['rates', own.get(data) ?? 0], () => reactionOf(data)) : reactionOf(data),
    );
  const nuclides = new Map<string, Nuclide>();
  for (const { equation } of reactions) for (const nuclide of nucleiOf(equation)) nuclides.set(nuclide.name, nuclide);
  const missing = REQUIRED.filter((name) => !nuclides.has(name));
  if (missing.length > 0) throw new SettingError(['network'], `has no reaction with ${missing.join(' or ')}`);
  if (nuclides.size > MOST_NUCLIDES) {
    throw new SettingError(
      ['rates'],
      `bring the network to ${nuclides.size} nuclides, and the most is ${MOST_NUCLIDES}. Give a massCut`,
    );
  }
  return { nuclides: [...nuclides.values()].sort(heavierFirst), reactions };
}
