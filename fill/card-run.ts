import { dirname, resolve } from 'node:path';
import * as z from 'zod';
import { keyword } from '../schemas/common.js';
import {
  CARD_SCHEMAS,
  type DrellYanCard,
  type FillCard,
  MODULE_NAME,
  moduleCardSchema,
  type ProcessName,
  RUN_KEYS,
  TEXT_KEYS,
} from '../schemas/fill-card.js';
import { type Card, readCard } from '../src/formats/card.js';
import { withoutUndefined } from '../src/options.js';
import { loadBeamPdfs } from './beam-pdfs.js';
import type { Process } from './process.js';
import { hadronsOf } from './processes/beams.js';
import { disProcess } from './processes/dis.js';
import { drellYan } from './processes/drell-yan/process.js';
import type { DrellYanSettings } from './processes/drell-yan/settings.js';
import { loadProcess } from './processes/module.js';
import { dijets, inclusiveJets, topPair } from './processes/pairs.js';
import { drellYanPt, higgs } from './processes/singlets.js';
import { Run } from './run.js';
import type { RunOptions } from './run-options.js';

/** A card as plain data, from which another thread or machine makes the same run. Its paths count from `file`. */
export interface RunSource {
  readonly file: string;
  readonly card: FillCard;
}

function drellYanOf({ description, beams, ...settings }: DrellYanCard): Process {
  const process = drellYan({ ...settings, beams: hadronsOf(beams) as [number, number] } as DrellYanSettings);
  const metadata = { ...process.grid.metadata, ...(description !== undefined && { description }) };
  return { ...process, grid: { ...process.grid, metadata } };
}

const BUILT_IN: Record<ProcessName | 'drell-yan', (settings: never) => Process> = {
  'drell-yan': drellYanOf,
  'drell-yan-pt': drellYanPt,
  higgs,
  dis: disProcess,
  'inclusive-jets': inclusiveJets,
  dijets,
  'top-pair': topPair,
};

/** Reads a card, and lays the options over it. A module by itself counts as a card that names it. */
export function readRunCard(file: string, options: RunOptions): Card<RunSource> {
  const read = (): Card<FillCard> => {
    if (MODULE_NAME.test(file)) return { settings: { process: resolve(file) }, blame: (action) => action() };
    const names = [...CARD_SCHEMAS.keys()];
    const error = `it must be one of ${names.join(', ')}, or the path of a JavaScript or TypeScript module`;
    const process = z.union([keyword(names), z.string().refine((name) => MODULE_NAME.test(name), error)], { error });
    const { settings } = readCard(file, z.looseObject({ process }), TEXT_KEYS);
    return readCard(file, CARD_SCHEMAS.get(settings.process) ?? moduleCardSchema, TEXT_KEYS);
  };
  const { settings, blame } = read();
  const { events, precision, shards, warmUp, seed, method, axes, extend } = options;
  // Either of the two that end a run replaces both of the card's, and the card's seed is in the grid to be extended.
  const replaced = {
    ...((events ?? precision) !== undefined && { events, precision }),
    ...(extend !== undefined && { seed }),
  };
  const card = { ...settings, ...replaced, ...withoutUndefined({ shards, warmUp, seed, method, axes }) } as FillCard;
  return { settings: { file: resolve(file), card }, blame };
}

export async function openRun(
  { file, card }: RunSource,
  options: Pick<RunOptions, 'reference' | 'extend' | 'onWarning' | 'onProgress'>,
  blame: Card<unknown>['blame'] = (action) => action(),
): Promise<Run> {
  const own = Object.fromEntries(Object.entries(card).filter(([key]) => key !== 'process' && !RUN_KEYS.includes(key)));
  const process = MODULE_NAME.test(card.process)
    ? await loadProcess(resolve(dirname(file), card.process), card)
    : blame(() => BUILT_IN[card.process as ProcessName](own as never));
  const hadrons = process.grid.convolutions.length;
  const reference =
    options.reference ?? (await loadBeamPdfs(file, card.reference ?? 'toy', hadrons, options.onWarning));
  const { axes, method, events, precision, shards, warmUp, seed } = card;
  return blame(
    () => new Run(process, { axes, method, events, precision, shards, warmUp, seed, ...options, reference }),
  );
}
