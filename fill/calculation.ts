import type { Analysis } from '../schemas/fill-card.js';
import type { Json, Scales } from '../src/grid/grid.js';
import { type Evaluator, evaluatorOf } from '../src/numerics/expression/compile.js';
import { aboutSetting } from '../src/validate.js';
import type { GridSettings } from './create-filler.js';
import { Observables, type Vocabulary } from './observables.js';
import type { Emit, Process } from './process.js';
import { joinedBins } from './split.js';

/** Takes the terms of one event of a calculation. */
export interface Terms {
  /** Gives the variables of the terms that follow, in their order. False if no bin takes them. */
  at(values: readonly number[]): boolean;
  /** The squared scales there, if a bin does. */
  readonly muR2: number;
  readonly muF2: number;
  /** A weight in pb, as for a fill. A term at an x of 1 or more is dropped. With one hadron, leave `x2` out. */
  add(order: number, channel: number, weight: number, x1: number, x2?: number): void;
  /** The same for all channels, whose weights are `factor` times `weights`. It is faster than one by one. */
  addChannels(order: number, factor: number, weights: ArrayLike<number>, x1: number, x2?: number): void;
}

/** A process that leaves its observables, cuts and scales to formulas in its variables. */
export interface Calculation extends Pick<Vocabulary, 'variables' | 'per'> {
  readonly name: string;
  readonly grid: Omit<GridSettings, 'bins' | 'labels' | 'scales'>;
  /** Of the unit cube. */
  readonly dimensions: number;
  /** The formula of both scales, in GeV, unless the card gives another. */
  readonly scale: string;
  readonly settings?: Json;
  generate(point: Float64Array, terms: Terms): void;
}

/** A grid's scales when μR and μF each have an axis. */
export const TWO_SCALES: Partial<Scales> = {
  axes: 2,
  renormalisation: { axis: 0 },
  factorisation: { axis: 1 },
  names: ['muR', 'muF'],
};

class Binner implements Terms {
  muR2 = 1;
  muF2 = 1;
  emit: Emit = () => {};
  private found = 0;
  private readonly fill: { bin: number; order: number; channel: number; weight: number } & Record<
    'x' | 'scale2',
    Float64Array
  >;
  private readonly channels: { bin: number; order: number } & Record<'x' | 'scale2' | 'weights', Float64Array>;

  constructor(
    private readonly observables: Observables,
    private readonly scales: readonly { readonly text: string; readonly value: Evaluator }[],
    hadrons: number,
  ) {
    const [x, scale2] = [new Float64Array(hadrons), new Float64Array(scales.length)];
    this.fill = { bin: 0, order: 0, channel: 0, x, scale2, weight: 0.5 };
    this.channels = { bin: 0, order: 0, x, scale2, weights: new Float64Array(0) };
  }

  at(values: readonly number[]): boolean {
    this.found = this.observables.locate(values);
    if (this.found === 0) return false;
    const { scale2 } = this.fill;
    for (let k = 0; k < scale2.length; k++) {
      const mu = this.scales[k].value(values);
      if (!(mu > 0 && mu < Infinity))
        throw this.observables.failure(this.scales[k].text, mu, values, 'a scale must be positive');
      scale2[k] = mu * mu;
    }
    this.muR2 = scale2[0];
    this.muF2 = scale2[scale2.length - 1];
    return true;
  }

  add(order: number, channel: number, weight: number, x1: number, x2 = 0): void {
    if (x1 >= 1 || x2 >= 1) return;
    const { fill, observables } = this;
    fill.order = order;
    fill.channel = channel;
    fill.x[0] = x1;
    if (fill.x.length > 1) fill.x[1] = x2;
    for (let k = 0; k < this.found; k++) {
      fill.bin = observables.bins[k];
      fill.weight = weight * observables.counts[k];
      this.emit(fill);
    }
  }

  addChannels(order: number, factor: number, weights: ArrayLike<number>, x1: number, x2 = 0): void {
    if (x1 >= 1 || x2 >= 1) return;
    const { channels: fill, observables } = this;
    if (fill.weights.length !== weights.length) fill.weights = new Float64Array(weights.length);
    fill.order = order;
    fill.x[0] = x1;
    if (fill.x.length > 1) fill.x[1] = x2;
    for (let k = 0; k < this.found; k++) {
      fill.bin = observables.bins[k];
      for (let c = 0; c < weights.length; c++) fill.weights[c] = factor * weights[c] * observables.counts[k];
      this.emit(fill);
    }
  }
}

/** The process that bins a calculation. All its observables share their events. */
export function withObservables(calculation: Calculation, analysis: Analysis): Process {
  const { name, grid, dimensions, variables } = calculation;
  const { scale = calculation.scale, description, cuts } = analysis;
  const observables = new Observables(analysis, calculation);
  const texts = typeof scale === 'object' ? [scale.renormalisation, scale.factorisation] : [scale];
  const scales = [...new Set(texts.map(String))].map((text) => ({
    text,
    value: aboutSetting(['scale'], () => evaluatorOf(text, Object.keys(variables))),
  }));
  const binner = new Binner(observables, scales, grid.convolutions.length);
  const bins = joinedBins(observables.layouts);
  const settings = { ...Object(calculation.settings), scale, cuts, observables: analysis.observables };
  return {
    name,
    dimensions,
    grid: {
      ...grid,
      bins,
      scales: scales.length > 1 ? TWO_SCALES : undefined,
      metadata: { ...grid.metadata, ...(description !== undefined && { description }), scale: texts.join(', ') },
    },
    observables: observables.layouts,
    defaults: { events: 100_000 * bins.length, warmUp: Math.max(50_000, 5000 * bins.length) },
    settings: JSON.parse(JSON.stringify(settings)),
    generate(point, emit) {
      binner.emit = emit;
      calculation.generate(point, binner);
    },
  };
}
