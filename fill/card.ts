import type { FillCard } from '../schemas/fill-card.js';
import type { Grid } from '../src/grid/grid.js';
import { withoutUndefined } from '../src/options.js';
import type { Pdf } from '../src/pdf/pdf.js';
import { loadPdfSetBeside } from '../src/sets/pdf-sets.js';
import type { WarningHandler } from '../src/warnings.js';
import type { Process } from './process.js';
import { drellYan } from './processes/drell-yan/process.js';
import type { DrellYanSettings } from './processes/drell-yan/settings.js';
import { fillProcess } from './run.js';
import type { RunOptions } from './run-options.js';

const BEAMS = { proton: 2212, antiproton: -2212 };

function processOf(card: FillCard): Process {
  const { boson, order, energy, bins, differentialIn, scaleFactor, electroweak, description } = card;
  const beams = card.beams?.map((beam) => (typeof beam === 'string' ? BEAMS[beam] : beam)) as DrellYanSettings['beams'];
  const process = drellYan({
    boson,
    order,
    energy,
    beams,
    bins: bins as DrellYanSettings['bins'],
    differentialIn,
    scaleFactor,
    electroweak,
  });
  return description === undefined
    ? process
    : { ...process, grid: { ...process.grid, metadata: { ...process.grid.metadata, description } } };
}

async function referenceOf(card: FillCard, file: string, onWarning?: WarningHandler): Promise<Pdf[]> {
  const names = [card.reference ?? 'toy'].flat().map(String);
  const members = new Map<string, Pdf>();
  for (const name of new Set(names)) {
    members.set(name, (await loadPdfSetBeside(file, name, { onWarning })).member());
  }
  return [names[0], names[names.length - 1]].map((name) => members.get(name) as Pdf);
}

/** Runs the card in a YAML or JSON file, and returns the grid and the PDFs of its direct sum. `options` win over the card. */
export async function fillCard(
  file: string,
  options: RunOptions = {},
): Promise<{ grid: Grid; reference: NonNullable<RunOptions['reference']> }> {
  const [{ readCard }, { fillCardSchema, TEXT_KEYS }] = await Promise.all([
    import('../src/formats/card.js'),
    import('../schemas/fill-card.js'),
  ]);
  const { settings, blame } = readCard(file, fillCardSchema, TEXT_KEYS);
  const process = blame(() => processOf(settings));
  const reference = options.reference ?? (await referenceOf(settings, file, options.onWarning));
  const { axes, method, events, warmUp } = settings;
  // The card's seed is the one that the grid to be extended has used.
  const seed = options.extend === undefined ? settings.seed : undefined;
  const given = withoutUndefined(options);
  return {
    grid: blame(() => fillProcess(process, { axes, method, events, warmUp, seed, ...given, reference })),
    reference,
  };
}
