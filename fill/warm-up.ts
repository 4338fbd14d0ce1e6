import type { AxisSettings } from '../src/grid/axis-settings.js';
import type { GridHeader } from '../src/grid/grid.js';
import { AxisMap, sameNode } from '../src/grid/maps.js';
import { type AxisRequest, checkAxis, withDefaults } from './axis-options.js';
import { type FillerSettings, readSettings } from './create-filler.js';
import { Filler, type FillerOptions } from './filler.js';
import { Intake } from './intake.js';

/** A longer run reaches further. A range is widened at each end by this part of it, and by more after few fills. */
const MARGIN = 0.05;
const FEW_FILLS = 20;

/** The range that a bin's fills had, with a margin in the mapped variable. */
function widened(axis: AxisSettings, low: number, high: number, share: number): [number, number] {
  if (sameNode(low, high)) return [low, low];
  if (share === 0) return [low, high];
  const map = new AxisMap(axis);
  const [a, b] = [map.forward(low), map.forward(high)];
  const margin = (b - a) * share;
  // The maps of x are 0 at x = 1, where they end.
  const top = axis.variable === 'x' && axis.map !== 'logit' ? Math.max(0, b + margin) : b + margin;
  const range: [number, number] = [map.inverse(a - margin), map.inverse(top)];
  // Outside the domain of its map, the range is left as it is, for the check of the axis to name.
  return range.every(Number.isFinite) ? range : [low, high];
}

/**
 * A short first run that fits the range of every axis to each bin. Carli, Salam and Siegert (2005), section 3.1.
 * An end that the settings give stays; a value that never varies gets one node.
 */
export class WarmUp extends Intake {
  private readonly low: Float64Array;
  private readonly high: Float64Array;
  private readonly fills: Float64Array;

  constructor(
    header: GridHeader,
    private readonly requests: readonly AxisRequest[],
    private readonly options: FillerOptions,
  ) {
    super(header);
    this.low = new Float64Array(header.bins.length * requests.length).fill(Infinity);
    this.high = new Float64Array(this.low.length);
    this.fills = new Float64Array(header.bins.length);
    // Wrong options show now, and not after the run.
    this.axesOf(0);
  }

  protected accept(bin: number | undefined, _order: number, _channel: number, weight: number): void {
    if (bin === undefined || weight === 0) return;
    const { point, low, high } = this;
    for (let k = this.header.scales.axes; k < point.length; k++) if (point[k] > 1) return;
    this.fills[bin]++;
    for (let k = 0, at = bin * point.length; k < point.length; k++, at++) {
      if (point[k] < low[at]) low[at] = point[k];
      if (point[k] > high[at]) high[at] = point[k];
    }
  }

  /**
   * The fitted axes of each bin. One with fewer than two fills gets the default ranges.
   * If the warm-up was `complete`, no later fill reaches further, and the ranges get no margin.
   */
  axes({ complete = false } = {}): AxisSettings[][] {
    return this.header.bins.map((_, bin) => this.axesOf(bin, complete));
  }

  /** An empty filler on the fitted axes. */
  toFiller(): Filler {
    return new Filler(this.header, this.axes(), this.options);
  }

  private axesOf(bin: number, complete = false): AxisSettings[] {
    return this.requests.map((request, k) => {
      const axis = withDefaults(request);
      const { min: givenMin, max: givenMax } = request.options;
      const at = bin * this.requests.length + k;
      // A default end gives way to a given one, which may lie beyond it.
      const unfitted = [
        givenMax !== undefined && givenMax <= axis.min ? givenMax / 2 : axis.min,
        Math.max(axis.max, axis.variable === 'x' ? 0 : 2 * axis.min),
      ];
      const margin = complete ? 0 : Math.min(1, MARGIN + FEW_FILLS / this.fills[bin]);
      const [low, high] = this.fills[bin] < 2 ? unfitted : widened(axis, this.low[at], this.high[at], margin);
      const min = givenMin ?? Math.min(low, givenMax ?? Infinity);
      return checkAxis({ ...axis, min, max: givenMax ?? Math.max(high, min) }, request.path);
    });
  }
}

export function createWarmUp(settings: FillerSettings): WarmUp {
  const { header, requests, options } = readSettings(settings);
  return new WarmUp(header, requests, options);
}
