import { basename } from 'node:path';
import type * as z from 'zod';
import {
  colliderCardSchema,
  experimentCardSchema,
  lineOfSightCardSchema,
  propagationCardSchema,
  recoilCardSchema,
} from '../../../schemas/signals.js';
import { readCard } from '../../../src/formats/card.js';
import { readCurve } from '../../../src/formats/signals/columns.js';
import { readShellModel } from '../../../src/formats/signals/nuclei.js';
import type { Grid } from '../../../src/grid/grid.js';
import type { Table } from '../../../src/grid/table.js';
import type { Pdf } from '../../../src/pdf/pdf.js';
import { logSpaced } from '../../../src/relic/signals/curve.js';
import { type Experiment, exclusionCurve } from '../../../src/relic/signals/direct/experiment.js';
import type { Efficiency } from '../../../src/relic/signals/direct/recoil.js';
import { regionInDegrees } from '../../../src/relic/signals/indirect/sky.js';
import { positive } from '../../../src/relic/signals/settings.js';
import { loadPdfSetBeside } from '../../../src/sets/pdf-sets.js';
import type { WarningHandler } from '../../../src/warnings.js';
import { besideCard, blamingCard, pointOfCard } from '../card.js';
import { fillColliderGrid } from './collider.js';
import { fillPropagationTable } from './propagation-table.js';
import { fillRecoilTable } from './recoil-table.js';
import { fillLineOfSightTable } from './sight-table.js';

type RecoilCard = z.output<typeof recoilCardSchema>;

const TEXT_KEYS = new Set(
  'kind name target shellModels file profile model par slha final reference $schema'.split(' '),
);
const BEAMS = { proton: 2212, antiproton: -2212 };

/** What `action` makes of a card's settings. Its complaints name the card, and the line where they can. */
function fromCard<Settings extends { kind?: string; $schema?: string }, Result>(
  card: string,
  schema: z.ZodType<Settings>,
  action: (settings: Omit<Settings, 'kind' | '$schema'>) => Result,
): Result {
  const { settings, blame } = readCard(card, schema, TEXT_KEYS);
  const { kind: _, $schema: __, ...rest } = settings;
  return blamingCard(card, () => blame(() => action(rest)));
}

function spaced(given: RecoilCard['edges'], key: string): number[] {
  if (Array.isArray(given)) return given;
  const { from, to, count, log } = given;
  return log
    ? logSpaced(positive(from, key, 'from'), to, count)
    : Array.from({ length: count }, (_, k) => from + ((to - from) * k) / (count - 1));
}

const efficiencyIn = (card: string, given: RecoilCard['efficiency']): Efficiency | undefined =>
  typeof given === 'object' && 'file' in given ? readCurve(besideCard(card, given.file)) : given;

/** Reads the card of a direct-detection experiment. */
export function readExperiment(card: string): Experiment {
  return fromCard(card, experimentCardSchema, (settings) => {
    const name = settings.name ?? basename(card).replace(/\.\w+$/, '');
    const experiment = { ...settings, name, efficiency: efficiencyIn(card, settings.efficiency) };
    // A trial finds its faults while the line is known.
    exclusionCurve(experiment, [100]);
    return experiment;
  });
}

export function fillRecoilCard(card: string): Table {
  return fromCard(card, recoilCardSchema, (settings) =>
    fillRecoilTable({
      ...settings,
      masses: spaced(settings.masses, 'masses'),
      edges: spaced(settings.edges, 'edges'),
      efficiency: efficiencyIn(card, settings.efficiency),
      shellModels: settings.shellModels?.map((path) => readShellModel(besideCard(card, path))),
    }),
  );
}

export function fillLineOfSightCard(card: string): Table {
  return fromCard(card, lineOfSightCardSchema, ({ regions, sunDistance }) =>
    fillLineOfSightTable({ regions: regions.map((region, k) => regionInDegrees(region, ['regions', k])), sunDistance }),
  );
}

export function fillPropagationCard(card: string): Table {
  return fromCard(card, propagationCardSchema, (settings) =>
    fillPropagationTable({ ...settings, energies: spaced(settings.energies, 'energies') }),
  );
}

/** Fills the grid of a card of the kind `model-collider`, and gives the PDF of its direct sum with it. */
export async function fillColliderCard(
  card: string,
  onWarning?: WarningHandler,
): Promise<{ grid: Grid; reference: Pdf }> {
  const name = fromCard(card, colliderCardSchema, (settings) => settings.reference ?? 'gridfold-hera');
  const reference = (await loadPdfSetBeside(card, name, { onWarning })).member();
  const grid = fromCard(card, colliderCardSchema, (settings) => {
    const {
      model,
      par,
      slha,
      slhaWidths,
      set,
      pin,
      offShell,
      beams = ['proton', 'proton'],
      reference: _,
      ...rest
    } = settings;
    const [first, second] = beams.map((beam) => (typeof beam === 'string' ? BEAMS[beam] : beam));
    const point = pointOfCard(card, { model, par, slha, slhaWidths, set, pin, onWarning });
    return fillColliderGrid(
      point,
      { ...rest, beams: [first, second] },
      { offShell, reference: [reference, reference], onWarning },
    );
  });
  return { grid, reference };
}
