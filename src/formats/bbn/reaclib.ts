import type { ReactionData, ReverseRate } from '../../../schemas/bbn-rates.js';
import { FormatError, invalidArgument } from '../../errors.js';
import { readBytes } from '../../store/read-file.js';
import { emitWarning, type WarningHandler } from '../../warnings.js';
import { counted, quote, refuseUnknownKeys } from '../../wording.js';
import { decodeText } from '../text/decode.js';

export interface ReaclibOptions {
  /** Reactions with a heavier nuclide are left out. Default 20. */
  readonly massCut?: number;
  /** Its rates replace those that the network has. By default they only add to them. */
  readonly replace?: boolean;
  readonly onWarning?: WarningHandler;
}

/** All sets of one reaction in one direction. */
interface Entry {
  readonly reactants: readonly string[];
  readonly products: readonly string[];
  readonly release: number;
  readonly labels: Set<string>;
  readonly isWeak: boolean;
  readonly sets: number[][];
}

/** The number of reactants in each chapter. */
const REACTANTS = [0, 1, 1, 1, 2, 2, 2, 2, 3, 3, 4, 1];
const MOST_MASS = 60;
const NUMBER = /[+-]?\d?\.\d+[ed][+-]?\d\d/gi;
const NUCLIDE = /al[-*]6|[a-z]{1,2}\d{1,3}|[npdt]/g;
const LIGHT: Readonly<Record<string, number>> = { n: 1, p: 1, d: 2, t: 3 };

/** The two isomers of Al26 are left out with the heavy nuclei. */
const massOf = (name: string): number =>
  LIGHT[name] ?? (/[-*]/.test(name) ? Infinity : Number(name.replace(/\D+/, '')));
const sideOf = (names: readonly string[]): string => names.toSorted().join(' + ');
const numbersOf = (line: string): number[] => (line.match(NUMBER) ?? []).map((word) => Number(word.replace(/d/i, 'e')));

/** Both layouts: the chapter once before its sets, or before every set. */
function entriesOf(path: string, massCut: number): { entries: Map<string, Entry>; captures: number } {
  const lines = decodeText(path, readBytes(path)).split('\n');
  const content = lines.flatMap((line, k) => (/^\s*(#|$)/.test(line) ? [] : [k]));
  const entries = new Map<string, Entry>();
  let [chapter, captures] = [0, 0];
  const fail = (at: number, problem: string): never => {
    const place = at < content.length ? `line ${content[at] + 1}` : 'at its end';
    throw new FormatError('CORRUPT_FILE', `${path}, ${place}: ${problem}. Give a file in the format REACLIB 1 or 2.`);
  };
  if (content.length === 0) fail(0, 'it holds no rate');
  for (let at = 0; at < content.length; at++) {
    const line = lines[content[at]].toLowerCase();
    if (/^\s*\d{1,2}\s*$/.test(line)) {
      chapter = Number(line);
      continue;
    }
    if (!REACTANTS[chapter]) fail(at, `a chapter from 1 to 11 must come before ${quote(line.trim())}`);
    const names: string[] = line.slice(0, 38).match(NUCLIDE) ?? [];
    const [release] = numbersOf(line.slice(49));
    if (names.length <= REACTANTS[chapter] || release === undefined)
      fail(at, `${quote(line.trim())} does not have a reaction and its Q value in their columns`);
    const set = [4, 3].flatMap((count) => {
      const numbers = numbersOf(lines[content[++at]] ?? '');
      return numbers.length === count
        ? numbers
        : fail(at, `${count} coefficients are needed, and there are ${numbers.length}`);
    });
    const [reactants, products] = [names.slice(0, REACTANTS[chapter]), names.slice(REACTANTS[chapter])];
    const [label, key] = [line.slice(43, 47).trim(), `${sideOf(reactants)} -> ${sideOf(products)}`];
    if (names.some((name) => massOf(name) > massCut) || key === 'n -> p') continue;
    if (label === 'ec' || label === 'bec') captures++;
    else {
      const entry = entries.get(key) ?? {
        reactants,
        products,
        release,
        labels: new Set(),
        isWeak: line[47] === 'w',
        sets: [],
      };
      entry.sets.push(set);
      entry.labels.add(label);
      entries.set(key, entry);
    }
  }
  return { entries, captures };
}

function logRate({ sets }: Entry, t9: number): number {
  const exponents = sets.map((a) =>
    a.reduce((sum, term, k) => sum + term * (k === 0 ? 1 : k === 6 ? Math.log(t9) : t9 ** ((2 * k - 5) / 3)), 0),
  );
  const largest = Math.max(...exponents);
  return largest + Math.log(exponents.reduce((sum, exponent) => sum + Math.exp(exponent - largest), 0));
}

/** The library's reverse sets are its forward ones times a factor of detailed balance, which two temperatures fix. */
function reverseOf(forward: Entry, backward: Entry): ReverseRate {
  const power = 1.5 * (forward.reactants.length - forward.products.length);
  const [atOne, atTwo] = [1, 2].map((t9) => logRate(backward, t9) - logRate(forward, t9) - power * Math.log(t9));
  const q9 = 2 * (atTwo - atOne);
  return { factor: Math.exp(atOne + q9), q9 };
}

/** The reactions of a file of the JINA REACLIB database: Cyburt et al., ApJS 189 (2010) 240. */
export function readReaclib(path: string, options: ReaclibOptions = {}): ReactionData[] {
  refuseUnknownKeys(options, new Set(['massCut', 'replace', 'onWarning']), 'readReaclib');
  const { massCut = 20, replace = false, onWarning = emitWarning } = options;
  if (!(massCut >= 2 && massCut <= MOST_MASS)) {
    throw invalidArgument(`The massCut of a REACLIB file lies from 2 to ${MOST_MASS}, not at ${massCut}.`);
  }
  const { entries, captures } = entriesOf(path, massCut);
  const reactions: ReactionData[] = [];
  let lone = 0;
  for (const [reaction, entry] of entries) {
    const opposite = `${sideOf(entry.products)} -> ${sideOf(entry.reactants)}`;
    const backward = entry.isWeak ? undefined : entries.get(opposite);
    if (backward && (backward.release - entry.release || opposite.localeCompare(reaction)) > 0) continue;
    if (backward === undefined && !entry.isWeak) lone++;
    const source = `JINA REACLIB, ${[...entry.labels].join(', ')}`;
    const reverse = backward && reverseOf(entry, backward);
    reactions.push({
      reaction,
      source,
      rate: { reaclib: entry.sets },
      reverse,
      supplement: !replace,
      mayBeOneWay: true,
    });
  }
  const warn = (message: string): void => onWarning({ code: 'IGNORED_CONTENT', message: `${path}: ${message}.` });
  if (reactions.length === 0) warn(`it adds no reaction among nuclides up to mass ${massCut}`);
  if (captures > 0)
    warn(`left out ${counted(captures, 'electron capture')}, whose rates depend on the electron density`);
  if (lone > 0)
    warn(
      `it lacks the reverse of ${counted(lone, 'reaction')}; with a nuclide that is not built in, those run one way`,
    );
  return reactions;
}
