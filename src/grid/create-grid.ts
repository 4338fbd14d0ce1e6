import { InputError, invalidArgument } from '../errors.js';
import { quote, refuseUnknownKeys } from '../wording.js';
import { type BinsInput, toBins } from './bins.js';
import { type ChannelInput, toChannel } from './channels.js';
import { frozenCopy } from './freeze.js';
import { type Block, type Convolution, type Grid, type GridHeader, isFragmentation, type Scales } from './grid.js';
import { type OrderInput, toOrder } from './orders.js';
import { blockProblem, headerProblem } from './soundness.js';

/** A convolution, or the PDG id of a hadron with an unpolarised PDF. */
export type ConvolutionInput = Convolution | number;

/** A header with its defaults left out: the PDG basis, and one scale axis that gives every scale. */
export interface GridHeaderInput
  extends Partial<Omit<GridHeader, 'bins' | 'orders' | 'channels' | 'convolutions' | 'scales'>> {
  readonly bins: BinsInput;
  readonly orders: readonly OrderInput[];
  readonly channels: readonly ChannelInput[];
  readonly convolutions: readonly ConvolutionInput[];
  readonly scales?: Partial<Scales>;
}

const REQUIRED = ['bins', 'orders', 'channels', 'convolutions'] as const;
const OPTIONAL = [
  'basis',
  'scales',
  'labels',
  'folded',
  'fkTable',
  'fk',
  'columns',
  'metadata',
  'provenance',
  'energy',
  'flavours',
  'flavourThresholds',
  'events',
  'denominators',
  'directSum',
  'filling',
];
export const HEADER_KEYS: ReadonlySet<string> = new Set([...REQUIRED, ...OPTIONAL]);
const SCALE_KEYS = new Set([
  'axes',
  'renormalisation',
  'factorisation',
  'fragmentation',
  'absoluteLogarithms',
  'names',
  'frozen',
]);

const checked = new WeakSet<Grid>();

function unsound(problem: string): InputError {
  return new InputError('INVALID_GRID', `The grid is not sound: ${problem}.`);
}

/** A checked and frozen header, with its defaults filled in. */
export function createHeader(input: GridHeaderInput): GridHeader {
  refuseUnknownKeys(input, HEADER_KEYS, 'A grid');
  refuseUnknownKeys(input.scales ?? {}, SCALE_KEYS, 'The scales of a grid');
  for (const key of REQUIRED) {
    if (typeof input[key] !== 'object' || !input[key]?.length)
      throw unsound(`${key} is ${quote(input[key])}, not a list with entries`);
  }
  const bins = toBins(input.bins);
  const convolutions = input.convolutions.map(
    (item): Convolution => (typeof item === 'number' ? { type: 'pdf', hadron: item } : item),
  );
  const header: GridHeader = frozenCopy({
    bins,
    orders: input.orders.map(toOrder),
    channels: input.channels.map(toChannel),
    basis: input.basis ?? 'pdg',
    convolutions,
    scales: {
      axes: 1,
      renormalisation: { axis: 0 },
      factorisation: convolutions.every(isFragmentation) ? null : { axis: 0 },
      fragmentation: convolutions.some(isFragmentation) ? { axis: 0 } : null,
      ...input.scales,
    },
    labels: input.labels ?? {
      dimensions: (bins[0].limits ?? []).map((_, d) => ({ name: `x${d + 1}`, unit: '' })),
      value: { name: 'value', unit: '' },
    },
    folded: input.folded ?? false,
    fkTable: input.fkTable ?? false,
    fk: input.fk,
    columns: input.columns ?? [],
    metadata: input.metadata ?? {},
    provenance: input.provenance ?? { history: [] },
    energy: input.energy,
    flavours: input.flavours,
    flavourThresholds: input.flavourThresholds,
    events: input.events,
    denominators: input.denominators,
    directSum: input.directSum,
    filling: input.filling,
  });
  const problem = headerProblem(header);
  if (problem !== undefined) throw unsound(problem);
  return header;
}

/** A checked and frozen grid. It takes over the typed arrays of the blocks without a copy; empty blocks are dropped. */
export function createGrid(
  input: GridHeaderInput & { readonly kind?: 'grid'; readonly blocks: readonly Block[] },
): Grid {
  const { kind: _, blocks: given, ...rest } = input;
  const header = createHeader(rest);
  if (!Array.isArray(given)) throw unsound(`blocks is ${quote(given)}, not a list`);
  const blocks: Block[] = [];
  for (const [index, block] of (given as readonly Block[]).entries()) {
    const { bin, order, channel, nodes, runs, weights } = block;
    const problem = blockProblem(block, header);
    if (problem !== undefined)
      throw unsound(`in block ${index} (bin ${bin}, order ${order}, channel ${channel}), ${problem}`);
    if (weights.length > 0)
      blocks.push(Object.freeze({ bin, order, channel, nodes: Object.freeze([...nodes]), runs, weights }));
  }
  const grid: Grid = Object.freeze({ kind: 'grid', ...header, blocks: Object.freeze(blocks) });
  checked.add(grid);
  return grid;
}

/** The grid itself if `createGrid` made it, else a checked copy: a caller may have spread a grid and changed a field. */
export function checkedGrid(grid: Grid): Grid {
  if (checked.has(grid)) return grid;
  if (grid?.kind !== 'grid') {
    const hint = grid instanceof Promise ? ' It is a promise: await it.' : '';
    throw invalidArgument(`A grid is needed, not ${quote(grid)}.${hint}`);
  }
  return createGrid(grid);
}

/** A grid with some fields changed, and a line in its history that says how. */
export function revised(grid: Grid, step: string, changes: Partial<Grid>): Grid {
  const provenance = changes.provenance ?? grid.provenance;
  return createGrid({ ...grid, ...changes, provenance: { ...provenance, history: [...provenance.history, step] } });
}

export function headerOf(grid: Grid): GridHeader {
  const { kind: _, blocks: __, ...header } = grid;
  return header;
}
