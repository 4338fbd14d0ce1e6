import { invalidArgument } from '../src/errors.js';
import type { AxisSettings } from '../src/grid/axis-settings.js';
import { revised } from '../src/grid/create-grid.js';
import type { Grid } from '../src/grid/grid.js';
import { Vegas } from '../src/numerics/vegas.js';
import type { PdfInput } from '../src/pdf/beams.js';
import { toyPdf } from '../src/pdf/toy.js';
import { emitWarning } from '../src/warnings.js';
import { brief } from '../src/wording.js';
import { fittedAxes } from './axis-options.js';
import { resumeFiller } from './create-filler.js';
import { Filler, type FillState } from './filler.js';
import { Guide } from './guide.js';
import type { ChannelFill, Fill, Intake } from './intake.js';
import type { Emit, Process } from './process.js';
import { planRun, type RunOptions, type RunPlan } from './run-options.js';
import { gaussSampler, type Sampler, vegasSampler } from './samplers.js';
import { type Grids, splitGrid } from './split.js';
import { createWarmUp, type WarmUp } from './warm-up.js';

const ITERATIONS = 5;
const PROGRESS_EVERY = 2048;

/** What the warm-up found, and every shard uses. It is plain data. */
export type Tuning = {
  readonly axes: readonly (readonly AxisSettings[])[];
  /** The edges of the VEGAS cells, by region and dimension. */
  readonly cells: readonly (readonly (readonly number[])[])[];
};

/** The steps of a run. A shard depends on the tuning and its index alone, so it may be done anywhere, at any time. */
export class Run {
  readonly plan: RunPlan;
  readonly reference: PdfInput;
  private readonly survey: WarmUp;
  private readonly extended: Filler | undefined;
  private readonly point: Float64Array;
  private done = 0;

  constructor(
    readonly process: Process,
    private readonly options: RunOptions,
  ) {
    this.plan = planRun(process, options);
    const { extend, onWarning, reference = process.grid.convolutions?.map(() => toyPdf) } = options;
    this.reference = reference;
    this.survey = createWarmUp({ ...process.grid, axes: fittedAxes(options.axes), reference, onWarning });
    this.extended = extend && resumeFiller(extend, { reference, onWarning });
    this.point = new Float64Array(process.dimensions);
  }

  /** Adapts VEGAS and fits the axes. */
  warmUp(): Tuning {
    const guide = new Guide(this.survey.header, this.reference);
    const cells = Array.from({ length: this.plan.regions }, (_, region) => this.warmUpRegion(region, guide));
    return { axes: this.options.extend?.filling?.bins.map(({ axes }) => axes) ?? this.survey.axes(), cells };
  }

  emptyFiller({ axes }: Tuning): Filler {
    return new Filler(this.survey.header, axes, { reference: this.reference, onWarning: this.options.onWarning });
  }

  /** The events of each region in the shards before this one. */
  eventsBefore(shard: number): number {
    const { events, shards } = this.plan;
    return Math.floor(events / shards) * shard + Math.min(shard, events % shards);
  }

  eventsIn(shard: number): number {
    return this.eventsBefore(shard + 1) - this.eventsBefore(shard);
  }

  get binCount(): number {
    return this.survey.header.bins.length;
  }

  shard(tuning: Tuning, index: number): FillState {
    const { regions, seed, perAxis, events } = this.plan;
    const [from, to] = [this.eventsBefore(index), this.eventsBefore(index + 1)];
    const filler = this.emptyFiller(tuning);
    this.done = regions * (this.plan.warmUp + from);
    for (let region = 0; region < regions; region++) {
      // The third number is the iteration of a warm-up, from 1.
      const stream = index === 0 ? [seed, region, 0] : [seed, region, 0, index];
      const sampler = perAxis
        ? gaussSampler(perAxis)
        : vegasSampler(new Vegas(this.point.length, tuning.cells[region]), stream, events);
      this.generate(region, from, to, sampler, filler);
      filler.endSample({ trials: to - from, exact: perAxis !== undefined });
    }
    return filler.state();
  }

  /** Whether the sum of the first `shards` ends the run. Reports the progress. */
  isComplete(sum: Filler, shards: number): boolean {
    const { precision, regions, warmUp, events } = this.plan;
    if (shards === 0) return false;
    const done = this.eventsBefore(shards);
    const excess = precision === undefined ? Infinity : sum.worstError() / precision;
    const expected = Math.min(events, Math.ceil(done * Math.max(1, excess) ** 2));
    if (precision !== undefined || this.done !== regions * (warmUp + done))
      this.options.onProgress?.(regions * (warmUp + done), regions * (warmUp + expected));
    return shards === this.plan.shards || excess <= 1;
  }

  /** The grids from the sum of the first `shards` but those `leftOut`. The sum is used up. */
  finish(sum: Filler, shards: number, leftOut: readonly number[] = []): Grids {
    const { process, plan, extended } = this;
    const { onWarning = emitWarning } = this.options;
    const events = leftOut.reduce((rest, shard) => rest - this.eventsIn(shard), this.eventsBefore(shards));
    const all = plan.record.events - plan.events + events;
    if (plan.precision !== undefined && sum.worstError() > plan.precision) {
      const message = `After the most of ${events} events the worst bin has the error ${brief(sum.worstError(), 2)}, not ${plan.precision}. Allow more events.`;
      onWarning({ code: 'APPROXIMATE', message });
    }
    if (all !== plan.events) sum.scale(plan.events / all);
    extended?.scale(1 - events / all);
    extended?.addState(sum.state());
    const grid = (extended ?? sum).toGrid();
    const how = plan.perAxis === undefined ? `VEGAS events (seed ${plan.seed})` : 'Gauss points';
    const step = `filled by ${process.name} with ${plan.regions} x ${events} ${how}${shards > 1 ? ` in ${shards} shards` : ''}`;
    const provenance = { history: grid.provenance.history, run: { ...plan.record, events: all } };
    return splitGrid(revised(grid, step, { provenance }), process.observables, onWarning);
  }

  private warmUpRegion(region: number, guide: Guide): number[][] {
    const { seed, perAxis, warmUp: events } = this.plan;
    if (perAxis !== undefined) {
      this.generate(region, 0, events, gaussSampler(perAxis), this.survey);
      return [];
    }
    const vegas = new Vegas(this.point.length);
    const both = {
      fill: (fill: Fill): void => {
        this.survey.fill(fill);
        guide.fill(fill);
      },
      fillChannels: (fill: ChannelFill): void => {
        this.survey.fillChannels(fill);
        guide.fillChannels(fill);
      },
    };
    for (let iteration = 1; iteration <= ITERATIONS; iteration++) {
      const [from, to] = [iteration - 1, iteration].map((k) => Math.floor((events * k) / ITERATIONS));
      const sampler = vegasSampler(vegas, [seed, region, iteration], 1);
      this.generate(region, from, to, sampler, both, () => guide.endEvent(vegas));
      vegas.adapt();
    }
    return vegas.edges.map((edges) => [...edges]);
  }

  private generate(
    region: number,
    from: number,
    to: number,
    sampler: Sampler,
    intake: Pick<Intake, 'fill' | 'fillChannels'>,
    afterEvent?: () => void,
  ): void {
    const { regions, warmUp, events, precision } = this.plan;
    const total = regions * (warmUp + events);
    const onProgress = precision === undefined ? this.options.onProgress : undefined;
    let share = 0;
    let event = 0;
    let weights = new Float64Array(0);
    const emit: Emit = (fill) => {
      const { observable, bin, order, x, scale2 } = fill;
      if ('weights' in fill) {
        if (weights.length !== fill.weights.length) weights = new Float64Array(fill.weights.length);
        for (let k = 0; k < weights.length; k++) weights[k] = fill.weights[k] * share;
        intake.fillChannels({ observable, bin, order, x, scale2, weights, event });
      } else
        intake.fill({ observable, bin, order, channel: fill.channel, x, scale2, weight: fill.weight * share, event });
    };
    for (event = from; event < to; event++) {
      share = sampler(event, this.point);
      this.process.generate(this.point, emit, region);
      afterEvent?.();
      if (++this.done % PROGRESS_EVERY === 0 || this.done === total) onProgress?.(this.done, total);
    }
  }
}

/**
 * Runs a process into a grid for each of its observables: a warm-up that adapts VEGAS and fits the axes, then the main
 * run with both frozen. The same seed gives the same grids. The reference PDF, by default the toy, guides the sampling
 * and gives the direct sum; the weights hold nothing of it.
 */
export function fillObservables(process: Process, options: RunOptions = {}): Grids {
  const run = new Run(process, options);
  const tuning = run.warmUp();
  const sum = run.emptyFiller(tuning);
  let shards = 0;
  while (!run.isComplete(sum, shards)) sum.addState(run.shard(tuning, shards++));
  return run.finish(sum, shards);
}

/** The same for a process with one observable. */
export function fillProcess(process: Process, options: RunOptions = {}): Grid {
  if ((process?.observables?.length ?? 1) > 1)
    throw invalidArgument(`${process.name} has several observables. Fill it with fillObservables.`);
  return Object.values(fillObservables(process, options))[0];
}
