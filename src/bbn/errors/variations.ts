import type { StiffSolution } from '../../numerics/stiff/solution.js';
import type { CoefficientSource, Model } from '../model.js';
import { Heat } from '../nuclear/curve.js';

/** In a covariance or a random draw, no rate moves by more than this factor for one standard deviation. */
export const MOST_FACTOR = 2;

/** What all variations share at one value of ln a. */
export interface Stage {
  readonly k: Float64Array;
  readonly t9: number;
}

/** Changes a copy of the central coefficients. */
export type Change = (k: Float64Array, stage: Stage) => void;

/**
 * Solves one model again and again with changed rates. All solves take the same steps, so their differences carry no
 * noise from the choice of steps, and the central rates are worked out once.
 */
export class Variations {
  readonly base: StiffSolution;
  readonly values: Float64Array;
  /** The number of entries of `rateNames`. */
  readonly rates: number;
  private readonly stages = new Map<number, Stage>();
  private readonly heat = new Heat();
  private isRecording = true;

  constructor(
    readonly model: Model,
    private readonly tolerance: number,
  ) {
    this.base = model.solve(this.central, tolerance);
    this.values = model.observer.values(this.base.y);
    this.rates = model.kinetics.channels + 1;
    this.isRecording = false;
  }

  readonly central: CoefficientSource = (logA) => this.stage(logA).k;

  stage(logA: number): Stage {
    const known = this.stages.get(logA);
    if (known !== undefined) return known;
    const { coefficients, kinetics } = this.model;
    const k = new Float64Array(2 * kinetics.channels);
    coefficients.write(logA, k);
    const stage = { k, t9: coefficients.heat.t9 };
    if (this.isRecording) this.stages.set(logA, stage);
    return stage;
  }

  /** The factor of one standard deviation, upwards or downwards, of the rate at this place in `rateNames`. */
  bound(rate: number, { t9 }: Stage, sign: 1 | -1): number {
    const { network, settings } = this.model;
    if (rate < 2) return 1 + sign * settings.weakRateError;
    return network.reactions[rate - 2].bound(this.heat.t9 === t9 ? this.heat : this.heat.set(t9), sign);
  }

  /** The observables with changed rates. A large change needs steps of its own. */
  solve(change: Change, ownSteps = false): Float64Array {
    const { model } = this;
    const source = model.sourceOf((logA, k) => {
      const stage = this.stage(logA);
      k.set(stage.k);
      change(k, stage);
    });
    return model.observer.values(model.solve(source, this.tolerance, ownSteps ? undefined : this.base.steps).y);
  }
}
