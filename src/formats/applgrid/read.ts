import { basename } from 'node:path';
import { corruptFile, invalidArgument, UnsupportedError } from '../../errors.js';
import { channelKey } from '../../grid/channels.js';
import { createGrid } from '../../grid/create-grid.js';
import { looksFolded } from '../../grid/folding.js';
import type { BinColumn, Block, Channel, Grid, Order } from '../../grid/grid.js';
import { toOrder } from '../../grid/orders.js';
import { GLUON } from '../../grid/partons.js';
import { Registry } from '../../grid/registry.js';
import { soundOrCorrupt } from '../../store/sound.js';
import type { WarningHandler } from '../../warnings.js';
import { counted, quote } from '../../wording.js';
import { channelSet } from './channels.js';
import type { Objects } from './objects.js';
import { readSubgrid } from './subgrid.js';

const PROTON = 2212;
const [STANDARD, AMC_AT_NLO, SHERPA] = [0, 1, 2];
/** APPLgrid's logarithm of ξR is always that of five flavours. */
const FLAVOURS = 5;
const MOST_ORDERS = 8;

interface State {
  readonly type: number;
  readonly runs: number;
  readonly normalised: boolean;
  readonly symmetrised: boolean;
  readonly appliesCorrections: boolean;
  readonly energy: number;
  readonly orders: readonly Order[];
  /** The weights multiply powers of this times αs. */
  readonly coupling: number;
}

function readState(objects: Objects): State {
  // Old files end before the later entries.
  const [runs, , symmetrised, power, count, energy = 0, normalised = 1, corrected = 0, , kind = 0] =
    objects.numbers('State');
  const [alphas, length, type] = [power, count, kind].map(Math.round);
  if (!(length >= 1 && length <= MOST_ORDERS)) throw corruptFile(objects.file, `it claims ${count} orders`);
  if (![STANDARD, AMC_AT_NLO, SHERPA].includes(type) || (type === AMC_AT_NLO && length !== 4))
    throw new UnsupportedError(
      'UNSUPPORTED',
      `${objects.file} is a calculation of type ${type} with ${length} orders, which cannot be read.`,
    );
  const orders =
    type === AMC_AT_NLO
      ? [[alphas + 1], [alphas + 1, 0, 1], [alphas + 1, 0, 0, 1], [alphas]]
      : Array.from({ length }, (_, k) => [alphas + k]);
  return {
    type,
    runs,
    energy,
    normalised: normalised !== 0,
    symmetrised: symmetrised !== 0,
    appliesCorrections: corrected !== 0,
    orders: orders.map(toOrder),
    coupling: type === AMC_AT_NLO ? 4 * Math.PI : 1 / (2 * Math.PI),
  };
}

/** The edges of the published bins, and the published bin of each stored one. */
function readBins(objects: Objects): { edges: number[]; targets: (number | undefined)[] } {
  const edges = [...objects.histogram(objects.has('reference_internal') ? 'reference_internal' : 'reference').edges];
  const stored = edges.length - 1;
  const given = objects.has('CombineBins') ? Array.from(objects.numbers('CombineBins'), Math.trunc) : [];
  const counts = given.length > 0 ? given : edges.slice(1).map(() => 1);
  if (!counts.every((count) => count >= 1) || counts.reduce((sum, count) => sum + count, 0) > stored)
    throw corruptFile(objects.file, `it combines its ${stored} bins in groups of ${quote(counts)}`);
  const targets = counts.flatMap((count, bin) => Array.from({ length: count }, () => bin));
  return {
    edges: edges.filter((_, k) => k <= targets.length && targets[k] !== targets[k - 1]),
    targets: edges.slice(1).map((_, k) => targets[k]),
  };
}

function readCorrections(
  objects: Objects,
  { appliesCorrections }: State,
  bins: number,
  onWarning: WarningHandler,
): BinColumn[] {
  if (!objects.has('Corrections')) return [];
  const labels = objects.has('CorrectionLabels') ? objects.texts('CorrectionLabels') : [];
  const lists = objects.lists('Corrections');
  const columns = (lists ?? []).flatMap((values, k): BinColumn[] => {
    const name = labels[k] && labels.indexOf(labels[k]) === k ? labels[k] : `correction ${k}`;
    return values.length === bins ? [{ name, role: appliesCorrections ? 'data' : 'factor', values: [...values] }] : [];
  });
  if (columns.length === lists?.length) return columns;
  const problem = `${objects.file} has corrections that are not one number for each published bin`;
  if (appliesCorrections)
    throw new UnsupportedError('UNSUPPORTED', `${problem}, and applies them. That cannot be read.`);
  onWarning({ code: 'IGNORED_CONTENT', message: `${problem}. They are off by default, and are left out.` });
  return columns;
}

/** With one hadron, the channel tables hold a gluon in place of the lepton. */
function forHadrons(file: string, channel: Channel, hadrons: number): Channel {
  if (channel.entries.every(({ pids }) => pids.length === hadrons)) return channel;
  if (hadrons === 1 && channel.entries.every(({ pids }) => pids[1] === GLUON))
    return { ...channel, entries: channel.entries.map(({ pids, factor }) => ({ pids: pids.slice(0, 1), factor })) };
  throw new UnsupportedError(
    'UNSUPPORTED',
    `${file} has weights for ${counted(hadrons, 'hadron')} and channels for another number, which cannot be read.`,
  );
}

function readWeights(
  objects: Objects,
  state: State,
  setNames: readonly string[],
  factors: readonly number[],
  targets: readonly (number | undefined)[],
): { channels: Channel[]; blocks: Block[]; hadrons: number; symmetrised: boolean } {
  const channels = new Registry<Channel>();
  const blocks: Block[] = [];
  let { symmetrised } = state;
  let hadrons = 0;
  for (const [order, { alphas }] of state.orders.entries()) {
    const place = setNames.length === 1 ? 0 : order;
    const set = channelSet(objects, setNames[place] ?? '', place);
    const common = state.coupling ** alphas / (state.normalised || state.runs === 0 ? 1 : state.runs);
    let indices: number[] | undefined;
    for (const [stored, bin] of targets.entries()) {
      if (bin === undefined) continue;
      const subgrid = readSubgrid(
        objects,
        `weight[alpha-${order}][${String(stored).padStart(3, '0')}]`,
        set.length,
        common * factors[bin],
      );
      hadrons ||= subgrid.hadrons;
      symmetrised ||= subgrid.symmetrised;
      indices ??= set
        .map((given) => forHadrons(objects.file, given, hadrons))
        .map((channel) => channels.indexOf(channelKey(channel), () => channel));
      // The nodes of a bin that was never filled may be anything.
      for (const [k, array] of subgrid.arrays.entries())
        if (array.weights.length > 0) blocks.push({ bin, order, channel: indices[k], ...array });
    }
  }
  return { channels: channels.items, blocks, hadrons, symmetrised };
}

/** An APPLgrid. The file does not name its beams, so they are protons unless the caller knows better. */
export function readApplgrid(objects: Objects, given: readonly number[] | undefined, onWarning: WarningHandler): Grid {
  const { file } = objects;
  const [, setNames = '', version = '', description, pdf] = objects.texts('Tags');
  const state = readState(objects);
  const { edges, targets } = readBins(objects);
  const columns = readCorrections(objects, state, edges.length - 1, onWarning);
  const applied = state.appliesCorrections ? [...columns] : [];
  const factors = edges.slice(1).map((_, bin) => applied.reduce((product, { values }) => product * values[bin], 1));
  const { channels, blocks, hadrons, symmetrised } = readWeights(objects, state, setNames.split(':'), factors, targets);
  const reference = [...objects.histogram('reference').values];
  if (reference.length === edges.length - 1 && reference.every(Number.isFinite))
    columns.push({ name: 'reference', role: 'data', values: reference });

  if (given !== undefined && given.length !== hadrons)
    throw invalidArgument(`${file} has ${counted(hadrons, 'hadron')}, but the beams are ${quote(given)}.`);
  const convolutions = Array.from(
    { length: hadrons },
    (_, k) => ({ type: 'pdf', hadron: given?.[k] ?? PROTON }) as const,
  );
  const folded =
    symmetrised || looksFolded({ channels, convolutions: convolutions.map(() => convolutions[0]) }, blocks);
  if (folded && hadrons === 2 && convolutions[0].hadron !== convolutions[1].hadron) {
    const message = `${file} looks folded, so it holds only for two equal beams. Leave the beams out: a proton-antiproton grid usually has the conjugation in its channels.`;
    throw new UnsupportedError('FOLDED_GRID', message);
  }
  const notes = [
    given ? `with the beams ${given.join(', ')}` : 'with proton beams assumed',
    ...applied.map(({ name }) => `with ${name} applied`),
  ];
  return soundOrCorrupt(file, () =>
    createGrid({
      bins: edges,
      orders: state.orders,
      channels,
      convolutions,
      blocks,
      columns,
      folded,
      energy: state.energy > 0 ? state.energy : undefined,
      flavours: state.type === STANDARD ? FLAVOURS : undefined,
      events: state.runs > 1 ? state.orders.map(() => factors.map(() => state.runs)) : undefined,
      metadata: { channels: setNames, ...(description && { description: description.trim() }), ...(pdf && { pdf }) },
      provenance: {
        history: [`read from ${basename(file)} (APPLgrid ${version}), ${notes.join(', ')}`],
        origin: 'APPLgrid',
      },
    }),
  );
}
