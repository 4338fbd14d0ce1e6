import { resolve } from 'node:path';
import { fillEvents } from '../../fill/events/fill-events.js';
import { fillWeights } from '../../fill/events/fill-weights.js';
import { EVENT_TEXT_KEYS, eventCardSchema, weightCardSchema } from '../../schemas/event-cards.js';
import { invalidArgument } from '../../src/errors.js';
import { type Card, readCard } from '../../src/formats/card.js';
import type { FillFlags } from '../groups/group.js';
import { progressBar } from '../output/progress.js';
import type { Terminal } from '../output/terminal.js';
import { checkOutput } from '../output-file.js';
import { checkOutputs, storeGrids } from './results.js';

export interface InputFlags extends FillFlags {
  readonly input?: readonly string[];
}

/** The handler of a rejection that adds the line of the card to a complaint about a setting. */
function blamed({ blame }: Card<unknown>): (error: unknown) => never {
  return (error) =>
    blame(() => {
      throw error;
    });
}

export async function fillEventCard(file: string, flags: InputFlags, terminal: Terminal): Promise<void> {
  const card = readCard(file, eventCardSchema, EVENT_TEXT_KEYS);
  const files = flags.input?.map((path) => (path === '-' ? path : resolve(path))) ?? card.settings.files;
  const progress = await progressBar(terminal, 'passes over a file');
  const filled = await fillEvents(
    { ...card.settings, files },
    {
      card: file,
      onWarning: terminal.warn,
      onProgress: progress.update,
      onStart: (names) => checkOutputs(flags, names),
    },
  )
    .catch(blamed(card))
    .finally(progress.stop);
  await storeGrids(filled, flags, terminal);
}

export async function fillWeightCard(file: string, flags: InputFlags, terminal: Terminal): Promise<void> {
  const card = readCard(file, weightCardSchema, EVENT_TEXT_KEYS);
  checkOutput(flags.output, flags.force);
  if (flags.input === undefined && process.stdin.isTTY)
    throw invalidArgument(`${file} takes weights. Pipe them in, or name their file with --input.`);
  const sources = (flags.input ?? ['-']).map((path) => (path === '-' ? process.stdin : path));
  const filled = await fillWeights(card.settings, sources, { card: file, onWarning: terminal.warn }).catch(
    blamed(card),
  );
  await storeGrids(filled, flags, terminal);
}
