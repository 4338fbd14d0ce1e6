import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { momentsCardSchema } from '../../schemas/moments.js';
import { corruptFile } from '../../src/errors.js';
import { type Card, readCard } from '../../src/formats/card.js';
import { decodeText } from '../../src/formats/text/decode.js';
import { MomentSystem } from '../../src/spectral/moments/moments.js';
import { writeAtomically } from '../../src/store/atomic-write.js';
import { readBytes } from '../../src/store/read-file.js';

const TEXT_KEYS = new Set([
  'kind',
  'description',
  'equations',
  'initial',
  'parameters',
  'constants',
  'sources',
  'combinations',
]);

const checksumOf = (state: unknown): string => createHash('sha256').update(JSON.stringify(state)).digest('hex');

function readState(path: string): unknown {
  const text = decodeText(path, readBytes(path));
  try {
    const { checksum, ...state } = JSON.parse(text);
    if (checksum === checksumOf(state)) return state;
  } catch {
    // Reported below.
  }
  throw corruptFile(path, 'this is no saved state of moments, or its checksum fails');
}

/** Replaces the file, atomically. */
export function writeMomentState(system: MomentSystem, path: string): Promise<void> {
  const state = system.save();
  return writeAtomically(path, (sink) => sink(Buffer.from(JSON.stringify({ ...state, checksum: checksumOf(state) }))), {
    overwrite: true,
  });
}

export interface MomentsCard extends Pick<Card<unknown>, 'blame'> {
  readonly system: MomentSystem;
  readonly description?: string;
  /** The last n and the last power of ε that the card asks for. */
  readonly moments?: number;
  readonly order?: number;
}

/** The system of a card. If the file `state` exists, the work goes on from it. */
export function readMomentSystem(file: string, { state }: { readonly state?: string } = {}): MomentsCard {
  const { settings, blame } = readCard(file, momentsCardSchema, TEXT_KEYS);
  const { kind: _, description, moments, order, ...rest } = settings;
  const saved = state !== undefined && existsSync(state) ? readState(state) : undefined;
  return { system: blame(() => new MomentSystem(rest, saved)), description, moments, order, blame };
}
