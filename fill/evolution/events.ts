import { invalidArgument, SettingError } from '../../src/errors.js';
import { chainSettingsOf, type MonteCarloEvolveSettings } from '../../src/evolution/methods/monte-carlo/evolution.js';
import { EvolutionGenerator } from '../../src/evolution/methods/monte-carlo/generator.js';
import type { RaggedBatch } from '../../src/formats/ragged-arrow.js';
import { compileExpression } from '../../src/numerics/expression/compile.js';
import { wholeSetting } from '../../src/qcd/checks.js';
import type { WriteOptions } from '../../src/store/atomic-write.js';
import { refuseUnknownKeys } from '../../src/wording.js';
import { type CardOptions, openCard, requireInputs } from './card.js';
import { settingsFor } from './compare.js';

export interface EventFileOptions extends WriteOptions {
  readonly events: number;
  readonly unweighted?: boolean;
}

export interface WrittenEvents {
  readonly events: number;
  readonly emissions: number;
  readonly sumOfWeights: number;
}

const KEYS = new Set(['events', 'unweighted', 'overwrite']);

/** Exclusive events as an Arrow file: a row for each, with its emissions in the lists `t`, `z` and `flavour`. */
export async function writeEvolutionEvents(
  generator: EvolutionGenerator,
  path: string,
  options: EventFileOptions,
): Promise<WrittenEvents> {
  refuseUnknownKeys(options, KEYS, 'writeEvolutionEvents');
  if (!/\.arrow$/i.test(path)) throw invalidArgument(`Events are written as Arrow. Give ${path} the extension .arrow.`);
  const { events: count, unweighted = false, overwrite } = options;
  const { writeRaggedArrow } = await import('../../src/formats/ragged-arrow.js');
  const written = { events: 0, emissions: 0, sumOfWeights: 0 };
  function* batches(): Generator<RaggedBatch, void> {
    for (const { offsets, t, z, flavour, ...plain } of generator.events(count, { unweighted })) {
      written.events += plain.x.length;
      written.emissions += z.length;
      written.sumOfWeights += plain.weight.reduce((sum, weight) => sum + weight, 0);
      yield { plain, lists: { t, z, flavour }, offsets };
    }
  }
  const metadata = {
    'gridfold.evolution-events': JSON.stringify({ ...generator.settings, events: count, unweighted }),
  };
  await writeRaggedArrow(path, batches(), metadata, { overwrite });
  return written;
}

const OWN_KEYS = ['generator', 'mu', 'parton', 'x', 'edges'];

/** The generator of a card's `generate` for its first input, with the number and the kind of events that it asks for. */
export async function generatorOfCard(
  file: string,
  { onWarning }: CardOptions = {},
): Promise<{ generator: EvolutionGenerator; events: number; unweighted: boolean; edges: readonly number[] }> {
  const card = await openCard(file, onWarning);
  return card.blame(() => {
    const { generate } = card.settings;
    if (generate === undefined) throw new SettingError(['generate'], 'is missing: give its mu, parton, and x or edges');
    const { events = 1e5, unweighted = false, hard, parton, ...own } = generate;
    const [input] = requireInputs(card);
    const chains = chainSettingsOf(
      settingsFor('constrained-mc', { ...card.theory, input }) as MonteCarloEvolveSettings,
    );
    try {
      const generator = new EvolutionGenerator({
        ...chains,
        ...own,
        input,
        parton: parton === 'gluon' ? 21 : parton,
        hard: hard === undefined ? undefined : compileExpression(String(hard), ['x']),
      });
      const edges = own.edges ?? [own.x as number, own.x as number];
      return { generator, events: wholeSetting('generate.events', events, 100, 1e12), unweighted, edges };
    } catch (error) {
      throw error instanceof SettingError && OWN_KEYS.includes(String(error.path[0]))
        ? error.under(['generate'])
        : error;
    }
  });
}
