import { invalidArgument } from '../../errors.js';
import type { WarningHandler } from '../../warnings.js';
import { counted, quote } from '../../wording.js';
import { binKeys } from '../bins.js';
import { BlockSum, scaledBlock, sortedBlocks } from '../blocks.js';
import { channelKey } from '../channels.js';
import { createGrid, headerOf } from '../create-grid.js';
import { eventsOf } from '../edit/edited.js';
import type { Bin, Block, Channel, Grid, GridHeader, Order, Provenance } from '../grid.js';
import { describeOrder, orderKey, powersOf } from '../orders.js';
import { Agreement, mismatch } from './compatible.js';
import { checkVariations, refuseOverlaps, warnOfGaps } from './coverage.js';
import { DirectSums } from './direct-sums.js';
import { Records } from './records.js';
import { compareLists, placesIn, Union } from './union.js';

export const MERGE_MODES = ['add', 'average', 'join'] as const;
export type MergeMode = (typeof MERGE_MODES)[number];

const VERBS = { add: 'added', average: 'averaged', join: 'joined the bins of' };
const MOST_NAMED = 10;
const SAME_RUN = 'Average only runs of one card';

/** What the grids have brought to one order of one bin. */
interface Share {
  readonly source: string;
  grids: number;
  /** Not a number if a grid does not know its own. */
  events: number;
}

/** The ids that the bins, orders and channels of one grid have in a merge, and its weight there. */
export interface Placement {
  readonly bins: readonly number[];
  readonly orders: readonly number[];
  readonly channels: readonly number[];
  readonly weightOf: (order: number, bin: number) => number;
}

type Key = Pick<Block, 'bin' | 'order' | 'channel'>;

/** A running merge, which holds the sum so far and nothing of the grids. Its rounding depends on their order. */
export class Merger {
  private readonly agreement = new Agreement();
  private readonly bins = new Union<Bin>();
  private readonly orders = new Union<Order>();
  private readonly channels = new Union<Channel>();
  private readonly sum = new BlockSum();
  private readonly directSums = new DirectSums();
  private readonly records = new Records();
  /** By the ids of the order and of the bin. */
  private readonly shares: Share[][] = [];
  private count = 0;
  private readonly seeds = new Map<number, string>();
  private readonly origins = new Set<string | undefined>();
  private readonly doubts = new Map<string, string>();
  private merged: GridHeader | undefined;
  private run: Provenance['run'];
  /** The place in the result of each id of a bin, an order and a channel. */
  private places: readonly (readonly number[])[] = [];

  /** Without a mode, no two grids may hold the same order of the same bin. */
  constructor(
    private readonly mode: MergeMode | undefined,
    private readonly onWarning: WarningHandler,
  ) {
    if (mode !== undefined && !MERGE_MODES.includes(mode))
      throw invalidArgument(`The mode of a merge is one of ${MERGE_MODES.join(', ')}, not ${quote(mode)}.`);
  }

  /** `count` stands in for the grid's own number of events. */
  add(grid: Grid, source: string, count?: number): void {
    this.addBlocks(this.sum, this.place(grid, source, count), grid.blocks);
  }

  addBlocks(sum: BlockSum, { bins, orders, channels, weightOf }: Placement, blocks: readonly Block[]): void {
    for (const block of blocks)
      sum.add(
        { ...block, bin: bins[block.bin], order: orders[block.order], channel: channels[block.channel] },
        weightOf(block.order, block.bin),
      );
  }

  /** Takes in all of a grid but its weights, for which its outline is enough. */
  place(grid: Grid, source: string, count?: number): Placement {
    const averaging = this.mode === 'average';
    const { run } = grid.provenance;
    const settings = {
      name: 'settings',
      of: (): unknown => run && { process: run.process, ...Object(run.settings) },
      remedy: SAME_RUN,
    };
    this.agreement.check(grid, source, averaging ? [settings] : []);
    const events = count === undefined ? eventsOf(grid) : grid.orders.map(() => grid.bins.map(() => count));
    if (averaging && events === undefined)
      throw mismatch(
        `${source} does not say how many events it holds, so it has no weight in an average. Give the events of each grid (--events), or say that they are equal.`,
      );
    const bins = this.bins.add(grid.bins, binKeys(grid.bins), source);
    const orders = this.orders.add(grid.orders, grid.orders.map(orderKey), source);
    const channels = this.channels.add(grid.channels, grid.channels.map(channelKey), source);
    this.checkNormalisations(grid, bins, source);
    for (const [order, id] of orders.entries()) {
      if (orders.indexOf(id) === order)
        for (const [bin, binId] of bins.entries()) this.share(id, binId, source, events?.[order][bin] ?? Number.NaN);
    }
    const weightOf = (order: number, bin: number): number => (averaging ? (events?.[order][bin] as number) : 1);
    for (const block of grid.blocks) {
      if (weightOf(block.order, block.bin) === 0)
        throw mismatch(
          `${source} has weights in bin ${block.bin}, but no events there. Give the events of each grid (--events).`,
        );
    }
    this.directSums.add(grid, { bins, orders, channels, weightOf });
    this.records.add(grid, bins, source);
    this.noteHeader(grid, source);
    return { bins, orders, channels, weightOf };
  }

  /** After `result`: the bin, order and channel that a block of a grid has there. */
  finalKey({ bins, orders, channels }: Placement, { bin, order, channel }: Key): number[] {
    return [bins[bin], orders[order], channels[channel]].map((id, k) => this.places[k][id]);
  }

  /** After `result`: a sum as the result holds it. */
  finalBlocks(sum: BlockSum): Block[] {
    const [bins, orders, channels] = this.places;
    const blocks = sum.blocks().map((block) => ({
      ...scaledBlock(block, this.finalWeight(block.order, block.bin)),
      bin: bins[block.bin],
      order: orders[block.order],
      channel: channels[block.channel],
    }));
    return sortedBlocks(blocks);
  }

  /** `names` go into the history. */
  result(names: readonly string[] = []): Grid {
    const { merged, agreement, records, onWarning } = this;
    if (merged === undefined) throw invalidArgument('There is nothing to merge. Give at least one grid.');
    refuseOverlaps(this.bins);
    checkVariations(this.orders, onWarning);
    for (const message of this.doubts.values()) onWarning({ code: 'DOUBTFUL_MERGE', message });
    const [binIds, orderIds, channelIds] = this.arrange();
    this.places = [binIds, orderIds, channelIds].map(placesIn);
    const [, orders, channels] = this.places;
    const weightOf = (order: number, bin: number): number => this.finalWeight(order, bin);
    const shares = orderIds.map((order) => binIds.map((bin): Share | undefined => this.shares[order][bin]));
    const isAverage = shares
      .flat()
      .every((share) => share === undefined || (share.events >= 0 && (this.mode === 'average' || share.grids === 1)));
    const whole =
      this.mode === 'average' && [this.bins, this.orders, this.channels].every(({ lists }) => lists.size === 1);
    const run = whole && this.run ? { ...this.run, seeds: [...this.seeds.keys()].sort((a, b) => a - b) } : undefined;
    const isOneRun = run !== undefined && shares.flat().every((share) => share?.events === run.events);
    const grid = createGrid({
      ...merged,
      ...records.result(binIds, whole, onWarning),
      bins: binIds.map((id) => this.bins.items[id]),
      orders: orderIds.map((id) => this.orders.items[id]),
      channels: channelIds.map((id) => this.channels.items[id]),
      blocks: this.finalBlocks(this.sum),
      energy: agreement.value('energy'),
      events: isAverage && !isOneRun ? shares.map((row) => row.map((share) => share?.events ?? 0)) : undefined,
      directSum: this.directSums.result({ bins: binIds, orders, channels, weightOf }),
      metadata: Object.fromEntries(records.metadata),
      provenance: {
        history: [...records.history, this.step(names.toSorted())],
        origin: this.origins.size === 1 ? [...this.origins][0] : undefined,
        run: isOneRun ? run : undefined,
      },
    });
    warnOfGaps(grid, (order, bin) => shares[order][bin] !== undefined, onWarning);
    return grid;
  }

  private finalWeight(order: number, bin: number): number {
    return this.mode === 'average' ? 1 / (this.shares[order][bin]?.events || 1) : 1;
  }

  private checkNormalisations({ bins }: Grid, ids: readonly number[], source: string): void {
    for (const [bin, { limits, normalisation }] of bins.entries()) {
      const known = this.bins.items[ids[bin]].normalisation;
      if (Math.abs(normalisation / known - 1) < 1e-10) continue;
      throw mismatch(
        `${source} cannot be merged: its bin ${bin}, ${quote(limits)}, has the normalisation ${normalisation}, against ${known} in another grid. Make them equal with "gridfold edit".`,
      );
    }
  }

  private share(order: number, bin: number, source: string, events: number): void {
    this.shares[order] ??= [];
    const share = this.shares[order][bin];
    if (share === undefined) {
      this.shares[order][bin] = { source, grids: 1, events };
      return;
    }
    share.grids++;
    share.events += events;
    if (this.mode === 'average' || this.doubts.has('shared') || (this.mode === 'add' && !(share.events > 0))) return;
    const both = `${share.source} and ${source} both hold the order ${describeOrder(this.orders.items[order])} of the bin ${quote(this.bins.items[bin].limits)}`;
    if (this.mode === undefined)
      throw mismatch(`${both}. Say whether they are contributions to add (--add), or runs to average (--average).`);
    this.doubts.set(
      'shared',
      `${both}, and are summed there. If they are runs of one calculation, average them instead.`,
    );
  }

  private noteHeader(grid: Grid, source: string): void {
    const { run, origin } = grid.provenance;
    const first = this.merged === undefined;
    const before = this.merged ?? headerOf(grid);
    const [a, b] = [before.scales, grid.scales];
    const frozen = [...new Set([...(a.frozen ?? []), ...(b.frozen ?? [])])].sort();
    const [ours, theirs] = [before, grid].map(({ labels }) => labels.dimensions.map(({ name }) => name).join(', '));
    if (ours !== theirs)
      this.doubts.set(
        'labels',
        `The grids name their bins differently: ${quote(ours)} and ${quote(theirs)}. Check that they hold one observable.`,
      );
    this.merged = {
      ...before,
      scales: {
        ...a,
        renormalisation: a.renormalisation ?? b.renormalisation,
        frozen: frozen.length > 0 ? frozen : undefined,
      },
      folded: before.folded || grid.folded,
      flavours: grid.flavours === undefined ? undefined : before.flavours,
      flavourThresholds:
        String(grid.flavourThresholds) === String(before.flavourThresholds) ? before.flavourThresholds : undefined,
    };
    this.run = run && (first ? run : this.run && { ...this.run, events: this.run.events + run.events });
    for (const seed of this.mode === 'average' && run?.method === 'vegas' ? run.seeds : []) {
      const other = this.seeds.get(seed);
      const message = `${other} and ${source} were both filled with the seed ${seed}. Their events are the same, so the average is less precise than it claims.`;
      if (other !== undefined) this.doubts.set('seeds', message);
      this.seeds.set(seed, source);
    }
    this.origins.add(origin);
    this.count++;
  }

  private arrange(): number[][] {
    const { bins, orders, channels } = this;
    const by = (rankOf: (id: number) => (number | string)[], count: number): ((a: number, b: number) => number) => {
      const ranks = Array.from({ length: count }, (_, id) => rankOf(id));
      return (a, b) => compareLists(ranks[a], ranks[b]);
    };
    const orderRank = (order: Order): (number | string)[] => [
      order.contribution ?? '',
      order.alphas + order.alpha,
      order.alpha,
      ...powersOf(order),
      order.onlyAtXiF ?? 0,
    ];
    const firstPlace = (id: number): number =>
      [...channels.lists.values()].reduce(
        (least, { ids }) => (ids.includes(id) ? Math.min(least, ids.indexOf(id)) : least),
        Infinity,
      );
    return [
      bins.arrange(by((id) => bins.items[id].limits.flat(), bins.items.length)),
      orders.arrange(by((id) => orderRank(orders.items[id]), orders.items.length)),
      channels.arrange(by((id) => [firstPlace(id), channelKey(channels.items[id])], channels.items.length)),
    ];
  }

  private step(names: readonly string[]): string {
    const listed = names.slice(0, MOST_NAMED).join(', ') + (names.length > MOST_NAMED ? ', ...' : '');
    const disputed = [...this.records.disputedKeys].sort().join(', ');
    const verb = this.mode === undefined ? 'merged' : VERBS[this.mode];
    return `${verb} ${counted(this.count, 'grid')}${listed && ` (${listed})`}${disputed && `; they differ in the keys ${disputed}, whose text is that of one`}`;
  }
}
