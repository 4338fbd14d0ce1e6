import { invalidArgument } from '../src/errors.js';
import type { AxisSettings } from '../src/grid/axis-settings.js';
import { createGrid } from '../src/grid/create-grid.js';
import type { Block, Grid, GridHeader } from '../src/grid/grid.js';
import { SparseBuilder } from '../src/grid/sparse.js';
import { lostWeightWarning } from '../src/grid/summary.js';
import type { PdfInput } from '../src/pdf/beams.js';
import { emitWarning, type WarningHandler } from '../src/warnings.js';
import { quote, refuseUnknownKeys } from '../src/wording.js';
import { Axis } from './axis.js';
import { BinWeights } from './bin-weights.js';
import { CubicQueue } from './cubic-queue.js';
import { DirectSummer } from './direct-sum.js';
import { Intake } from './intake.js';
import type { SampleOptions } from './tally.js';

export interface FillerOptions {
  /** The PDF of the direct sum, which shows the interpolation error and the statistical one. */
  readonly reference?: PdfInput;
  readonly onWarning?: WarningHandler;
}

interface Counters {
  fills: number;
  weight: number;
  lostFills: number;
  lostWeight: number;
}

const COUNTERS = ['fills', 'weight', 'lostFills', 'lostWeight'] as const;

/** All that a filler holds after `endSample`, to the bit, as plain arrays. */
export type FillState = Readonly<
  Record<'places' | 'planes' | 'scales' | 'counters' | 'sums' | 'variances', Float64Array>
>;

/** Turns fills into a grid. Make one with `createFiller`, from a warm-up, or with `resumeFiller`. */
export class Filler extends Intake {
  private readonly bins: readonly BinWeights[];
  private readonly counters: readonly Counters[];
  private readonly direct: DirectSummer | undefined;
  private readonly onWarning: WarningHandler;
  private readonly integrands: Float64Array;
  private events = 0;
  private fillsOutsideBins = 0;
  private openEvent: number | undefined;

  /** `axes` holds the checked axes of each bin. */
  constructor(
    header: GridHeader,
    axes: readonly (readonly AxisSettings[])[],
    { reference, onWarning = emitWarning }: FillerOptions,
  ) {
    super(header);
    const queue = new CubicQueue();
    const shared = new Map<string, Axis>();
    const axisOf = (settings: AxisSettings, k: number): Axis => {
      const key = `${k}${JSON.stringify(settings)}`;
      if (!shared.has(key)) shared.set(key, new Axis(settings));
      return shared.get(key) as Axis;
    };
    this.bins = axes.map(
      (list) =>
        new BinWeights(list.map(axisOf), header.scales.axes, header.orders.length * header.channels.length, queue),
    );
    this.counters = axes.map(() => ({ fills: 0, weight: 0, lostFills: 0, lostWeight: 0 }));
    this.direct = reference === undefined ? undefined : new DirectSummer(header, reference);
    this.onWarning = onWarning;
    this.integrands = new Float64Array(header.channels.length);
  }

  protected accept(
    bin: number | undefined,
    order: number,
    channel: number,
    weight: number,
    event: number | undefined,
  ): void {
    const { direct, point } = this;
    // The PDF may throw, so it is asked before anything is changed.
    const value =
      direct === undefined || bin === undefined || weight === 0
        ? 0
        : weight * direct.integrand.at(order, channel, point);
    this.enter(event);
    if (bin === undefined) this.fillsOutsideBins++;
    if (bin === undefined || weight === 0) return;
    const inside = this.bins[bin].add(order * this.header.channels.length + channel, point, weight);
    this.count(bin, weight, inside);
    direct?.add(bin, order, channel, value, !inside);
  }

  protected override acceptChannels(
    bin: number | undefined,
    order: number,
    weights: Float64Array,
    event: number | undefined,
  ): void {
    const { direct, point, integrands } = this;
    if (bin !== undefined) direct?.integrand.atChannels(order, point, integrands);
    this.enter(event);
    if (bin === undefined) {
      this.fillsOutsideBins += weights.length;
      return;
    }
    const inside = this.bins[bin].addTerms(order * weights.length, point, weights);
    for (let channel = 0; channel < weights.length; channel++) {
      if (weights[channel] === 0) continue;
      this.count(bin, weights[channel], inside);
      direct?.add(bin, order, channel, weights[channel] * integrands[channel], !inside);
    }
  }

  private enter(event: number | undefined): void {
    if (event !== undefined && event === this.openEvent) return;
    this.direct?.tally.endEvent();
    this.openEvent = event;
    this.events++;
  }

  private count(bin: number, weight: number, inside: boolean): void {
    const counters = this.counters[bin];
    counters.fills++;
    counters.weight += Math.abs(weight);
    if (inside) return;
    counters.lostFills++;
    counters.lostWeight += Math.abs(weight);
  }

  /** Ends an event, so that the next fill starts another even if it has the same number. */
  endEvent(): void {
    this.openEvent = undefined;
  }

  /** Ends a set of events that is statistically independent of those to come. This bears on the error alone. */
  endSample(options: SampleOptions = {}): void {
    refuseUnknownKeys(options, new Set(['trials', 'exact']), 'endSample');
    this.direct?.tally.endSample(options);
    this.openEvent = undefined;
  }

  /** Multiplies all that has been filled, such as by 1 over the number of events. */
  scale(factor: number): void {
    if (!Number.isFinite(factor)) throw invalidArgument(`The factor must be a finite number, not ${quote(factor)}.`);
    for (const bin of this.bins) bin.scale(factor);
    for (const counters of this.counters) {
      counters.weight *= Math.abs(factor);
      counters.lostWeight *= Math.abs(factor);
    }
    this.direct?.tally.scale(factor);
  }

  /** Adds the content of a grid that was filled on the same axes. */
  load({ blocks, filling, directSum }: Grid): void {
    for (const block of blocks)
      this.bins[block.bin].load(block.order * this.header.channels.length + block.channel, block);
    for (const [bin, before] of filling?.bins.entries() ?? []) {
      for (const key of COUNTERS) this.counters[bin][key] += before[key];
    }
    this.events += filling?.events ?? 0;
    this.fillsOutsideBins += filling?.fillsOutsideBins ?? 0;
    if (directSum !== undefined) this.direct?.load(directSum);
  }

  /** The content without its axes, for `addState` of a filler with the same settings. */
  state(): FillState {
    const found = this.bins.flatMap((weights, bin) =>
      Array.from(weights.planes(), ([term, index, plane]) => ({ place: [bin, term, index], plane })),
    );
    const planes = new Float64Array(found.reduce((cells, { plane }) => cells + plane.length, 0));
    let at = 0;
    for (const { plane } of found) {
      planes.set(plane, at);
      at += plane.length;
    }
    const counted = this.counters.flatMap((counters) => COUNTERS.map((key) => counters[key]));
    return {
      places: Float64Array.from(found.flatMap(({ place }) => place)),
      planes,
      // A table holds only finite numbers, so -1 stands for a bin without a fill.
      scales: Float64Array.from(this.bins.flatMap(({ constant }) => Array.from(constant, (s) => (s >= 0 ? s : -1)))),
      counters: Float64Array.from([this.events, this.fillsOutsideBins, ...counted]),
      sums: Float64Array.from(this.direct?.tally.sums ?? []),
      variances: Float64Array.from(this.direct?.tally.variances ?? []),
    };
  }

  addState({ places, planes, scales, counters, sums, variances }: FillState): void {
    for (let k = 0, at = 0; k < places.length; k += 3)
      at = this.bins[places[k]].addPlane(places[k + 1], places[k + 2], planes, at);
    const { axes } = this.header.scales;
    for (const [k, scale] of scales.entries())
      if (scale >= 0) this.bins[Math.floor(k / axes)].noteScale(k % axes, scale);
    this.events += counters[0];
    this.fillsOutsideBins += counters[1];
    for (const [bin, own] of this.counters.entries())
      for (const [k, key] of COUNTERS.entries()) own[key] += counters[2 + COUNTERS.length * bin + k];
    this.direct?.tally.addSamples(sums, variances);
  }

  /** The largest relative error of the direct sum in a bin that is not empty. */
  worstError(): number {
    const tally = this.direct?.tally;
    const errors = this.bins.map((_, bin) => (tally ? tally.error(bin) / Math.abs(tally.value(bin)) : Number.NaN));
    const known = errors.filter((error) => !Number.isNaN(error));
    return known.reduce((most, error) => Math.max(most, error), known.length > 0 ? 0 : Infinity);
  }

  /** The grid so far; filling may go on. Warns if weight fell outside the axes. */
  toGrid(): Grid {
    const channels = this.header.channels.length;
    const builder = new SparseBuilder();
    const blocks = this.bins.flatMap((weights, bin) =>
      Array.from(
        weights.blocks(builder),
        ([term, array]): Block => ({ bin, order: Math.floor(term / channels), channel: term % channels, ...array }),
      ),
    );
    const bins = this.counters.map((counters, bin) => ({
      axes: this.bins[bin].axes.map((axis) => axis.settings),
      ...counters,
    }));
    const filling = { bins, events: this.events, fillsOutsideBins: this.fillsOutsideBins };
    const grid = createGrid({ ...this.header, blocks, filling, directSum: this.direct?.result() });
    const warning = lostWeightWarning(grid);
    if (warning !== undefined) this.onWarning(warning);
    return grid;
  }
}
