import { dirname, isAbsolute, join } from 'node:path';
import { type BbnCardData, bbnCardSchema, type RateEntry } from '../../../schemas/bbn-card.js';
import type { PrimatTables, ReactionData } from '../../../schemas/bbn-rates.js';
import { SettingError } from '../../errors.js';
import { withoutUndefined } from '../../options.js';
import { emitWarning, type WarningHandler } from '../../warnings.js';
import { readCard } from '../card.js';
import { readPrimat } from './primat.js';
import { readRateTable } from './rate-table.js';
import { readReaclib } from './reaclib.js';

type Taken<Keys extends keyof BbnCardData> = Pick<BbnCardData, Keys>;
type Others =
  | 'kind'
  | 'description'
  | 'errors'
  | 'draws'
  | 'seed'
  | 'observations'
  | 'compare'
  | 'confidence'
  | 'scan'
  | 'parameters'
  | 'accuracy';

/** A card with the files that it names read, in the parts that the library's functions take. */
export interface BbnCard {
  readonly settings: Omit<BbnCardData, Others | 'rates' | 'primat'> & { rates?: ReactionData[]; primat?: PrimatTables };
  readonly errors: Taken<'errors' | 'draws' | 'seed'>;
  readonly comparison: Taken<'observations' | 'compare' | 'confidence'>;
  readonly scan: BbnCardData['scan'];
  readonly table: Taken<'parameters' | 'accuracy'>;
  readonly description: string | undefined;
  /** Adds the card's name and line to a complaint about one of its settings. Any other error comes back as it is. */
  blamed(error: unknown): unknown;
}

const TEXT_KEYS = new Set([
  'kind',
  'description',
  'name',
  'network',
  'primat',
  'reaction',
  'file',
  'source',
  'reaclib',
  'rate',
  'density',
  'heating',
]);

/** The keys that go with each kind of entry under `rates`. */
const RATE_KEYS = {
  file: ['reaction', 'source', 'errorFactor', 'reverse'],
  rate: ['reaction', 'source', 'errorFactor', 'reverse'],
  reaclib: ['massCut', 'replace'],
};

/** The reactions of one entry under `rates`. `pathOf` gives the path of a file that it names. */
export function readRates(
  entry: RateEntry,
  k: number,
  pathOf: (path: string) => string,
  onWarning: WarningHandler,
): ReactionData[] {
  const kind = (['file', 'rate', 'reaclib'] as const).find((key) => key in entry);
  if (kind === undefined) throw new SettingError(['rates', k], 'needs a file, a rate or a reaclib');
  const stray = Object.keys(entry).find((key) => key !== kind && !RATE_KEYS[kind].includes(key));
  if (stray !== undefined) throw new SettingError(['rates', k, stray], `does not go with ${kind}`);
  const { reaction, file, rate = 0, reaclib, massCut, replace, errorFactor, reverse } = entry;
  if (reaclib !== undefined) return readReaclib(pathOf(reaclib), { massCut, replace, onWarning });
  const source = entry.source?.toString();
  const own = withoutUndefined({ reverse, error: errorFactor === undefined ? undefined : { factor: errorFactor } });
  if (file !== undefined) return [{ ...readRateTable(pathOf(file), { reaction, source, onWarning }), ...own }];
  if (reaction === undefined) throw new SettingError(['rates', k], 'needs the reaction that its rate belongs to');
  return [{ reaction, rate, source: source ?? 'the card', ...own }];
}

/** Reads a YAML or JSON card. The paths in it count from its own folder. */
export async function readBbnCard(file: string, onWarning: WarningHandler = emitWarning): Promise<BbnCard> {
  const card = readCard(file, bbnCardSchema, TEXT_KEYS);
  const {
    kind: _,
    description,
    errors,
    draws,
    seed,
    observations,
    compare,
    confidence,
    scan,
    parameters,
    accuracy,
    rates: entries,
    primat,
    ...plain
  } = card.settings;
  const pathOf = (path: string): string => (isAbsolute(path) ? path : join(dirname(file), path));
  const groups = card.blame(() => entries?.map((entry, k) => readRates(entry, k, pathOf, onWarning)));
  // A REACLIB file is one entry of the card and many reactions.
  const entryOf = groups?.flatMap((group, k) => group.map(() => k)) ?? [];
  return {
    settings: withoutUndefined({
      ...plain,
      rates: groups?.flat(),
      primat: primat === undefined ? undefined : await readPrimat(pathOf(primat)),
    }),
    errors: withoutUndefined({ errors, draws, seed }),
    comparison: withoutUndefined({ observations, compare, confidence }),
    scan,
    table: withoutUndefined({ parameters, accuracy }),
    description,
    blamed(error) {
      if (!(error instanceof SettingError) || !(error.path[0] in card.settings)) return error;
      const [key, place] = error.path;
      const inCard =
        key === 'rates' && typeof place === 'number'
          ? new SettingError([key, entryOf[place]], error.message.replace(/^\S+ |\.$/g, ''))
          : error;
      try {
        return card.blame(() => {
          throw inCard;
        });
      } catch (withLine) {
        return withLine;
      }
    },
  };
}
