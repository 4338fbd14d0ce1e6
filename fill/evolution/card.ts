import type { CardInput, EvolutionCard } from '../../schemas/evolution-card.js';
import { SettingError } from '../../src/errors.js';
import type { Evolution } from '../../src/evolution/dglap/evolution.js';
import type { EvolutionInput } from '../../src/evolution/dglap/input.js';
import { type EvolutionMethod, evolve, type MethodSettings } from '../../src/evolution/evolve.js';
import { BUILT_IN_INPUTS } from '../../src/evolution/methods/inputs.js';
import type { Card } from '../../src/formats/card.js';
import { readTable } from '../../src/formats/files.js';
import type { WriteSetOptions } from '../../src/formats/lhapdf/write.js';
import type { Table } from '../../src/grid/table.js';
import { withoutUndefined } from '../../src/options.js';
import type { PdfSet } from '../../src/pdf/pdf-set.js';
import { loadPdfSetBeside } from '../../src/sets/pdf-sets.js';
import type { WarningHandler } from '../../src/warnings.js';
import { quote } from '../../src/wording.js';
import { type MixedSettings, settingsFor } from './compare.js';
import { tableOf, throughTable } from './tables.js';

interface Inputs {
  readonly inputs: readonly EvolutionInput[];
  /** The set, if all its members are taken, so that their errors keep their meaning. */
  readonly whole?: PdfSet;
}

export interface CardOptions {
  readonly onWarning?: WarningHandler;
}

export interface EvolvedCard {
  readonly members: readonly Evolution[];
  /** What the card says of printing them, and of writing them as a set. */
  readonly print: NonNullable<EvolutionCard['print']>;
  readonly write: WriteSetOptions;
}

function variations({ members, set: _, ...formulas }: CardInput): EvolutionInput[] {
  if (members === undefined) return [formulas];
  if (members === 'all' || !members.every((member) => typeof member === 'object')) {
    throw new SettingError(
      ['input', 'members'],
      'must list the parameters that each further member changes, unless a set is named',
    );
  }
  const changed = members.map((member, k) => {
    const unknown = Object.keys(member).find((name) => !Object.hasOwn(formulas.parameters ?? {}, name));
    if (unknown !== undefined)
      throw new SettingError(['input', 'members', k], `changes ${quote(unknown)}, which is no parameter`);
    return { ...formulas, parameters: { ...formulas.parameters, ...member } };
  });
  return [formulas, ...changed];
}

/** The inputs that a card's `input` stands for. The path of a set counts from the card. */
export async function cardInputs(
  file: string,
  input: CardInput,
  blame: Card<unknown>['blame'],
  onWarning?: WarningHandler,
): Promise<Inputs> {
  const { set: name, members, ...formulas } = input;
  if (name === undefined) return { inputs: blame(() => variations(input)) };
  const builtIn = Object.entries(BUILT_IN_INPUTS).find(([key]) => key === String(name).toLowerCase());
  if (builtIn !== undefined && members === undefined && Object.keys(withoutUndefined(formulas)).length === 0)
    return { inputs: [builtIn[1]] };
  const set = await loadPdfSetBeside(file, String(name), { onWarning });
  return blame(() => {
    const [stray] = Object.keys(withoutUndefined(formulas));
    if (stray !== undefined) throw new SettingError(['input', stray], 'cannot stand beside a set');
    if (members === 'all') return { inputs: set.members(), whole: set };
    return { inputs: (members ?? [set.defaultMember]).map((index) => set.member(index as number)) };
  });
}

/** A card with its inputs. `theory` holds what goes to an evolution. */
export interface OpenCard extends Card<EvolutionCard>, Inputs {
  readonly theory: MixedSettings;
}

export async function openCard(file: string, onWarning?: WarningHandler): Promise<OpenCard> {
  const [{ readCard }, { evolutionCardSchema, TEXT_KEYS }] = await Promise.all([
    import('../../src/formats/card.js'),
    import('../../schemas/evolution-card.js'),
  ]);
  const card = readCard(file, evolutionCardSchema, TEXT_KEYS);
  const { kind, description, input, print, write, generate, $schema, ...theory } = card.settings;
  const inputs = input === undefined ? { inputs: [] } : await cardInputs(file, input, card.blame, onWarning);
  return { ...card, ...inputs, theory: withoutUndefined({ ...theory, onWarning }) as MixedSettings };
}

export function requireInputs({ inputs }: Inputs): readonly EvolutionInput[] {
  if (inputs.length > 0) return inputs;
  throw new SettingError(['input'], 'is missing: give formulas, or the name of a PDF set');
}

/**
 * Evolves each input of a card, directly or through the file of stored `operators` that has the card's theory.
 * With a `method` in place of the card's, the settings of the other methods are passed over.
 */
export async function evolveCard(
  file: string,
  options: CardOptions & { readonly operators?: string; readonly method?: EvolutionMethod } = {},
): Promise<EvolvedCard> {
  const { onWarning, operators, method } = options;
  const card = await openCard(file, onWarning);
  const { settings, blame, whole } = card;
  const table = operators === undefined ? undefined : await readTable(operators);
  const members = blame(() => {
    const inputs = requireInputs(card);
    const theory = method === undefined ? card.theory : settingsFor(method, card.theory);
    if (table === undefined) return inputs.map((input) => evolve({ ...theory, input } as MethodSettings));
    return throughTable(table, operators as string, { ...card, theory: theory as MixedSettings });
  });
  const level = whole?.info.ErrorConfLevel;
  const inherited = { errorType: whole?.errorType, confidenceLevel: Number(level) > 0 ? Number(level) : undefined };
  return {
    members,
    print: settings.print ?? {},
    write: { description: settings.description, ...inherited, ...settings.write },
  };
}

/** The table that the method of a card stores. */
export async function fillOperatorCard(file: string, { onWarning }: CardOptions = {}): Promise<Table> {
  const card = await openCard(file, onWarning);
  const table = card.blame(() => tableOf(card));
  const { description } = card.settings;
  return description === undefined
    ? table
    : Object.freeze({ ...table, metadata: Object.freeze({ ...table.metadata, description }) });
}
