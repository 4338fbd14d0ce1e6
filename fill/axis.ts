import type { AxisSettings } from '../src/grid/axis-settings.js';
import { AxisMap, equalSteps, inverseReweighting, NODE_TOLERANCE } from '../src/grid/maps.js';
import { ChebyshevGrid } from '../src/numerics/chebyshev.js';
import { lagrangeWeights } from '../src/numerics/lagrange.js';
import { SplineBasis } from '../src/numerics/spline.js';

/** The nodes of one axis, and the share of each in a fill. Carli, Salam and Siegert (2005), eqs. 2-4. */
export class Axis {
  readonly nodes: Float64Array;
  readonly size: number;
  /** The values that the axis takes: its range, and what rounding adds to it. */
  readonly least: number;
  readonly most: number;
  /** If so, the shares are divided by r(x), and the weights must at last be multiplied by r at their nodes. */
  readonly reweighted: boolean;
  /** After `locate`: the shares of `count` nodes from `first` on. */
  readonly shares: Float64Array;
  readonly count: number;
  first = 0;
  private readonly map: AxisMap;
  /** For the interpolations in which every node takes part. */
  private readonly basis: ChebyshevGrid | SplineBasis | undefined;
  private readonly origin: number;
  private readonly inverseStep: number;
  private readonly lastFirst: number;
  private readonly reach: number;
  /** The terms of one event often share a value. */
  private located = Number.NaN;

  constructor(readonly settings: AxisSettings) {
    const { min, max, nodes, order, interpolation } = settings;
    this.map = new AxisMap(settings);
    const [start, end] = settings.variable === 'x' ? [max, min] : [min, max];
    const [low, high] = [this.map.forward(start), this.map.forward(end)];
    const chebyshev = interpolation === 'chebyshev' && nodes > 1 ? new ChebyshevGrid(low, high, nodes) : undefined;
    const mapped = chebyshev?.nodes ?? equalSteps(low, high, nodes);
    this.basis = interpolation === 'spline' && nodes > 1 ? new SplineBasis(mapped) : chebyshev;
    this.nodes = mapped.map((value, k) => (k === 0 ? start : k === nodes - 1 ? end : this.map.inverse(value)));
    this.size = nodes;
    this.least = min * (1 - NODE_TOLERANCE);
    this.most = max * (1 + NODE_TOLERANCE);
    this.reweighted = settings.variable === 'x' && settings.reweight && nodes > 1;
    this.count = interpolation === 'lagrange' ? Math.min(nodes, order + 1) : nodes;
    this.shares = new Float64Array(this.count).fill(1);
    this.origin = low;
    this.inverseStep = (nodes - 1) / (high - low);
    this.lastFirst = nodes - this.count;
    this.reach = order >> 1;
  }

  /** The place of a value, in equal steps of the mapped variable from the first node. */
  steps(value: number): number {
    return (this.map.forward(value) - this.origin) * this.inverseStep;
  }

  /** The first node of the Lagrange stencil at a place. For an even order it is PineAPPL's, half a step from eq. 4. */
  firstNode(steps: number): number {
    return Math.min(Math.max(0, (steps | 0) - this.reach), this.lastFirst);
  }

  /** Finds the shares for point[k], which must lie inside the axis. */
  locate(point: Float64Array, k: number): void {
    const value = point[k];
    const { shares, count } = this;
    if (value === this.located || count === 1) return;
    this.located = value;
    if (this.basis === undefined) {
      const steps = this.steps(value);
      this.first = this.firstNode(steps);
      lagrangeWeights(count - 1, steps - this.first, shares);
    } else {
      this.basis.weights(this.map.forward(value), shares);
    }
    if (!this.reweighted) return;
    const factor = inverseReweighting(value);
    for (let i = 0; i < count; i++) shares[i] *= factor;
  }
}
