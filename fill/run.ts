import { createGrid } from '../src/grid/create-grid.js';
import type { Grid, GridHeader } from '../src/grid/grid.js';
import type { PdfInput } from '../src/pdf/beams.js';
import { toyPdf } from '../src/pdf/toy.js';
import type { AxesOptions } from './axis-options.js';
import { resumeFiller } from './create-filler.js';
import { type Fill, Intake } from './intake.js';
import { Integrand } from './integrand.js';
import type { Process } from './process.js';
import { planRun, type RunOptions, type RunPlan } from './run-options.js';
import { gaussSampler, type Sampler, vegasSampler } from './samplers.js';
import { Vegas } from './vegas.js';
import { createWarmUp, type WarmUp } from './warm-up.js';

const ITERATIONS = 5;
const PROGRESS_EVERY = 2048;

/** On a fitted range these hold Drell-Yan bins to about 1e-5, in a fraction of the nodes of the general defaults. */
const RUN_AXES = { x: { nodes: 30, order: 5 }, scale: { nodes: 8, order: 3 } };

function runAxes(axes: AxesOptions = {}): AxesOptions {
  const over = <T extends object>(defaults: T, given: T | readonly T[] | undefined): T | T[] =>
    Array.isArray(given) ? given.map((one) => ({ ...defaults, ...one })) : { ...defaults, ...given };
  return { ...axes, x: over<object>(RUN_AXES.x, axes.x), scale: over<object>(RUN_AXES.scale, axes.scale) };
}

/** Sums the terms of an event with the reference PDF, which is what VEGAS adapts to. */
class Guide extends Intake {
  total = 0;
  private readonly integrand: Integrand;

  constructor(header: GridHeader, pdf: PdfInput) {
    super(header);
    this.integrand = new Integrand(header, pdf);
  }

  protected accept(bin: number | undefined, order: number, channel: number, weight: number): void {
    if (bin !== undefined && this.integrand.counts[order])
      this.total += weight * this.integrand.at(order, channel, this.point);
  }
}

/** Feeds the events of a process to intakes, and reports progress. */
class Generator {
  private readonly point: Float64Array;
  private readonly total: number;
  private done = 0;

  constructor(
    private readonly process: Process,
    readonly plan: RunPlan,
    private readonly onProgress: RunOptions['onProgress'],
  ) {
    this.point = new Float64Array(process.dimensions);
    this.total = plan.regions * (plan.warmUp + plan.events);
  }

  run(region: number, events: number, sampler: Sampler, intakes: readonly Intake[], afterEvent?: () => void): void {
    let share = 0;
    const emit = ({ observable, bin, order, channel, x, scale2, weight }: Fill): void => {
      const fill = { observable, bin, order, channel, x, scale2, weight: weight * share, event: this.done };
      for (const intake of intakes) intake.fill(fill);
    };
    for (let index = 0; index < events; index++) {
      share = sampler(index, this.point);
      this.process.generate(this.point, emit, region);
      afterEvent?.();
      if (++this.done % PROGRESS_EVERY === 0 || this.done === this.total) this.onProgress?.(this.done, this.total);
    }
  }
}

/** Warms up one region, and returns the sampler of its main run. */
function prepareRegion(
  generator: Generator,
  region: number,
  dimensions: number,
  warmUp: WarmUp,
  guide: Guide,
): Sampler {
  const { seed, perAxis, warmUp: events, record } = generator.plan;
  if (perAxis !== undefined) {
    const sampler = gaussSampler(perAxis);
    generator.run(region, events, sampler, [warmUp]);
    return sampler;
  }
  const vegas = new Vegas(dimensions);
  for (let iteration = 1; iteration <= ITERATIONS; iteration++) {
    const count = Math.floor((events * iteration) / ITERATIONS) - Math.floor((events * (iteration - 1)) / ITERATIONS);
    generator.run(region, count, vegasSampler(vegas, [seed, region, iteration], 1), [warmUp, guide], () => {
      vegas.record(guide.total);
      guide.total = 0;
    });
    vegas.adapt();
  }
  return vegasSampler(vegas, [seed, region, 0], record.events);
}

/**
 * Runs a process into a grid: a warm-up that adapts VEGAS and fits the axes, then the main run with both frozen.
 * The same seed gives the same grid. The reference PDF, by default the toy, guides the sampling and gives the
 * direct sum; the weights hold nothing of it.
 */
export function fillProcess(process: Process, options: RunOptions = {}): Grid {
  const plan = planRun(process, options);
  const { extend, onWarning, reference = process.grid.convolutions?.map(() => toyPdf) } = options;
  const warmUp = createWarmUp({ ...process.grid, axes: runAxes(options.axes), reference, onWarning });
  const resumed = extend && resumeFiller(extend, { reference, onWarning });
  const guide = new Guide(warmUp.header, reference);
  const generator = new Generator(process, plan, options.onProgress);
  const samplers = Array.from({ length: plan.regions }, (_, region) =>
    prepareRegion(generator, region, process.dimensions, warmUp, guide),
  );

  const filler = resumed ?? warmUp.toFiller();
  resumed?.scale(1 - plan.events / plan.record.events);
  for (const [region, sampler] of samplers.entries()) {
    generator.run(region, plan.events, sampler, [filler]);
    filler.endSample({ trials: plan.events, exact: plan.perAxis !== undefined });
  }
  const grid = filler.toGrid();
  const how = plan.perAxis === undefined ? `VEGAS events (seed ${plan.seed})` : 'Gauss points';
  const step = `filled by ${process.name} with ${plan.regions} x ${plan.events} ${how}`;
  return createGrid({ ...grid, provenance: { history: [...grid.provenance.history, step], run: plan.record } });
}
