import { invalidArgument } from '../src/errors.js';
import { frozenCopy } from '../src/grid/freeze.js';
import type { Block, Grid } from '../src/grid/grid.js';
import { ordersUpTo } from '../src/grid/orders.js';
import { isIndex } from '../src/grid/soundness.js';
import { nearestName, quote } from '../src/wording.js';
import type { ConvolveAllOptions } from './options.js';

/** An order, a channel or a pair of them, as indices into the grid. */
export interface Part {
  readonly order?: number;
  readonly channel?: number;
}

/** What a caller's masks leave of a grid, and how the result is laid out: [part][bin]. */
export interface Selection {
  readonly bins: readonly number[];
  readonly orders: readonly number[];
  readonly parts: readonly Part[];
  readonly blocks: readonly Block[];
  readonly outputOf: (block: Block) => number;
  /** For each selected bin: its normalisation, over the correction factors that were asked for. */
  readonly divisors: Float64Array;
}

function indicesOf(mask: readonly unknown[] | undefined, count: number, noun: string): number[] {
  if (mask === undefined) return Array.from({ length: count }, (_, index) => index);
  if (!Array.isArray(mask))
    throw invalidArgument(`${noun}s must be an array of indices or of flags, not ${quote(mask)}.`);
  const flags = typeof mask[0] === 'boolean';
  if (flags && !(mask.length === count && mask.every((flag) => typeof flag === 'boolean'))) {
    throw invalidArgument(`The mask of ${noun}s has ${mask.length} entries, and needs a flag for each of ${count}.`);
  }
  const indices: number[] = flags ? mask.flatMap((flag, index) => (flag ? [index] : [])) : [...mask];
  if (indices.length === 0) throw invalidArgument(`The mask selects no ${noun}. Leave it out to select all.`);
  const seen = new Set<number>();
  for (const index of indices) {
    if (!isIndex(index, count))
      throw invalidArgument(`The grid has no ${noun} ${quote(index)}. Choose from 0 to ${count - 1}.`);
    if (seen.has(index)) throw invalidArgument(`The mask names ${noun} ${index} twice.`);
    seen.add(index);
  }
  return indices;
}

function unknownName(noun: string, name: string, known: readonly (string | undefined)[]): Error {
  const nearest = nearestName(
    String(name),
    known.filter((other) => other !== undefined),
  );
  const remedy = nearest === undefined ? 'it has none with a name' : `the nearest is ${quote(nearest)}`;
  return invalidArgument(`The grid has no ${noun} called ${quote(name)}; ${remedy}.`);
}

function selectChannels({ channels }: Grid, mask: ConvolveAllOptions['channels']): number[] {
  const names = channels.map(({ name }) => name);
  const resolve = (item: unknown): unknown[] => {
    if (typeof item !== 'string') return [item];
    if (!names.includes(item)) throw unknownName('channel', item, names);
    return names.flatMap((name, index) => (name === item ? [index] : []));
  };
  return indicesOf(Array.isArray(mask) ? mask.flatMap(resolve) : mask, channels.length, 'channel');
}

function selectOrders({ orders }: Grid, mask: ConvolveAllOptions['orders'], include: readonly string[]): number[] {
  if (Array.isArray(mask) || (mask !== undefined && typeof mask !== 'string'))
    return indicesOf(mask, orders.length, 'order');
  const candidates = [...orders.keys()].filter((index) => [undefined, ...include].includes(orders[index].contribution));
  return mask === undefined
    ? candidates
    : ordersUpTo(
        candidates.map((index) => orders[index]),
        mask,
      ).map((k) => candidates[k]);
}

function placesOf(indices: readonly number[], count: number): Int32Array {
  const places = new Int32Array(count).fill(-1);
  for (const [place, index] of indices.entries()) places[index] = place;
  return places;
}

export function select(grid: Grid, options: ConvolveAllOptions): Selection {
  const { by, include = [] } = options;
  if (![undefined, 'order', 'channel', 'order-channel'].includes(by)) {
    throw invalidArgument(`by must be "order", "channel" or "order-channel", not ${quote(by)}.`);
  }
  if (!Array.isArray(include)) throw invalidArgument(`include must be an array of names, not ${quote(include)}.`);
  const factors = grid.columns.filter(({ role }) => role === 'factor');
  const optional = [...factors.map(({ name }) => name), ...grid.orders.map(({ contribution }) => contribution)];
  for (const name of include) if (!optional.includes(name)) throw unknownName('optional term', name, optional);
  const included = factors.filter(({ name }) => include.includes(name));

  const bins = indicesOf(options.bins, grid.bins.length, 'bin');
  const orders = selectOrders(grid, options.orders, include);
  const channels = selectChannels(grid, options.channels);
  const binPlace = placesOf(bins, grid.bins.length);
  const orderPlace = placesOf(orders, grid.orders.length);
  const channelPlace = placesOf(channels, grid.channels.length);
  const [byOrder, byChannel] = ['order', 'channel'].map((word) => by?.includes(word) ?? false);
  const channelParts: Part[] = byChannel ? channels.map((channel) => ({ channel })) : [{}];
  const partOf = ({ order, channel }: Block): number =>
    (byOrder ? orderPlace[order] * channelParts.length : 0) + (byChannel ? channelPlace[channel] : 0);
  return {
    bins: Object.freeze(bins),
    orders,
    parts: frozenCopy(
      byOrder ? orders.flatMap((order) => channelParts.map((part) => ({ order, ...part }))) : channelParts,
    ),
    blocks: grid.blocks.filter(
      ({ bin, order, channel }) => binPlace[bin] >= 0 && orderPlace[order] >= 0 && channelPlace[channel] >= 0,
    ),
    outputOf: (block) => partOf(block) * bins.length + binPlace[block.bin],
    divisors: Float64Array.from(bins, (bin) =>
      included.reduce((divisor, { values }) => divisor / values[bin], grid.bins[bin].normalisation),
    ),
  };
}
