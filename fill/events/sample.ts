import { realpathSync, statSync } from 'node:fs';
import type { EventCard } from '../../schemas/event-cards.js';
import { FileError, InputError, invalidArgument, SettingError, UnsupportedError } from '../../src/errors.js';
import type { EventHeader } from '../../src/formats/events/event.js';
import { readEvents } from '../../src/formats/events/read.js';
import type { Pdf } from '../../src/pdf/pdf.js';
import type { WarningHandler } from '../../src/warnings.js';
import { quote } from '../../src/wording.js';
import { loadBeamPdfs } from '../beam-pdfs.js';
import { hadronsOf } from '../processes/beams.js';

/** The files of a card, and what was found of them before their events are read. */
export interface Sample {
  readonly files: readonly string[];
  readonly header: EventHeader;
  /** The beams that are hadrons: their places, from 0, and their PDG ids. */
  readonly sides: readonly number[];
  readonly hadrons: readonly number[];
  /** For each hadron. Without them, the densities and the coupling that each event states are divided out. */
  readonly generating: readonly Pdf[] | undefined;
}

export function requireLeadingOrder(file: string, reason: string | undefined, { approximate }: EventCard): void {
  if (reason === undefined || approximate) return;
  const remedy =
    'For an exact grid, pipe in the weights from inside the generator. To treat the events as leading order all the same, set approximate: true';
  throw new UnsupportedError('UNSUPPORTED', `${file} cannot give an exact grid: ${reason}. ${remedy}.`);
}

async function headerOf(file: string): Promise<EventHeader> {
  const status = statSync(file, { throwIfNoEntry: false });
  if (file === '-' || status?.isFIFO() || status?.isCharacterDevice())
    throw new FileError('FILE_ACCESS', `${file} is a pipe, but events are read twice. Save them in a file first.`);
  const opened = await readEvents(file);
  await opened.close();
  return opened.header;
}

function requireAlike(files: readonly string[], headers: readonly EventHeader[], card: EventCard): void {
  const paths = files.map((file) => realpathSync(file));
  const twice = files.find((_, k) => paths.indexOf(paths[k]) !== k);
  if (twice !== undefined) throw invalidArgument(`${twice} is given twice, so its events would count twice.`);
  const facts = headers.map(({ beams, energies, sets }) =>
    JSON.stringify({
      beams,
      energies: energies?.map((energy) => Number(energy.toPrecision(5))),
      sets: card.generatedWith ? undefined : sets,
    }),
  );
  const other = facts.findIndex((text) => text !== facts[0]);
  if (other >= 0)
    throw new InputError(
      'SETTINGS_MISMATCH',
      `${files[other]} has ${facts[other]}, but ${files[0]} has ${facts[0]}. Fill them apart.`,
    );
  if (files.length > 1 && card.combine === undefined)
    throw new SettingError(
      ['combine'],
      'is missing; for several files it must be average, for runs of one process, or add, for different processes',
    );
}

async function generatingPdfs(
  base: string,
  file: string,
  header: EventHeader,
  sides: readonly number[],
  card: EventCard,
  onWarning: WarningHandler,
): Promise<Pdf[] | undefined> {
  const ids = sides.map((side) => header.sets[side]);
  const named = card.generatedWith ?? (ids.includes(undefined) ? undefined : (ids as number[]));
  const divideBy = card.divideBy ?? (named === undefined && header.format === 'LHE' ? 'file' : 'set');
  if (divideBy === 'file') {
    const message = `The densities of ${file} are taken as x f. Some writers of HepMC store f there, and then the grid is wrong.`;
    if (header.format !== 'LHE') onWarning({ code: 'APPROXIMATE', message });
    return undefined;
  }
  if (named === undefined)
    throw new FileError(
      'SET_NOT_FOUND',
      `${file} does not name the PDF set that it was generated with. Give it as generatedWith.`,
    );
  try {
    return await loadBeamPdfs(base, named, sides.length, onWarning);
  } catch (cause) {
    if (!(cause instanceof FileError) || card.generatedWith !== undefined) throw cause;
    const message = `${file}: the generating set ${[...new Set(ids)].join(' or ')} was not found. ${cause.message} Or name a substitute as generatedWith.`;
    throw new FileError('SET_NOT_FOUND', message, { cause });
  }
}

/** The paths of PDF sets count from the file `base`. */
export async function openSample(
  base: string,
  files: readonly string[],
  card: EventCard,
  onWarning: WarningHandler,
): Promise<Sample> {
  if (files.length === 0)
    throw invalidArgument('No event file is given. Name some as files in the card, or with --input.');
  const headers: EventHeader[] = [];
  for (const file of files) {
    headers.push(await headerOf(file));
    requireLeadingOrder(file, headers[headers.length - 1].beyondLeadingOrder, card);
  }
  requireAlike(files, headers, card);
  const [header] = headers;
  const beams = card.beams?.map((beam) => (typeof beam === 'number' ? beam : hadronsOf([beam])[0])) ?? header.beams;
  if (beams === undefined) throw new SettingError(['beams'], `is missing, and ${files[0]} does not state them`);
  const sides = [0, 1].filter((side) => Math.abs(beams[side]) > 100);
  if (sides.length === 0)
    throw new UnsupportedError(
      'UNSUPPORTED',
      `${files[0]} has the beams ${quote(beams)}, of which neither is a hadron, so there is no PDF to vary.`,
    );
  const generating = await generatingPdfs(base, files[0], header, sides, card, onWarning);
  return { files, header, sides, hadrons: sides.map((side) => beams[side]), generating };
}
