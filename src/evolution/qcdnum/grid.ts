import { INTERPOLATIONS_IN_X } from '../../../schemas/qcd-names.js';
import { InputError, SettingError } from '../../errors.js';
import { wholeStrips } from '../../kernels/kernels.js';
import { lastAtOrBelow } from '../../numerics/search.js';
import { choiceSetting, positiveSetting, wholeSetting } from '../../qcd/checks.js';
import { quote, refuseUnknownKeys } from '../../wording.js';
import type { NodeGrid } from '../dglap/x-grid.js';

/** Nodes that are even in the logarithm up to `linearAbove`, and then in the value; `add` gives more. Or a list in any order. */
export type AxisSettings =
  | readonly number[]
  | {
      readonly min: number;
      readonly max?: number;
      readonly nodes: number;
      readonly linearAbove?: number;
      readonly add?: readonly number[];
    };

export interface QcdnumGridSettings {
  /** Below 1, which is implicit. By default linear above 0.2. */
  readonly x: AxisSettings;
  readonly q2: AxisSettings;
  /** Default `linear`. */
  readonly interpolation?: (typeof INTERPOLATIONS_IN_X)[number];
}

/** A node, and whether a value lies exactly on it. */
export interface NodePlace {
  readonly index: number;
  readonly value: number;
  readonly exact: boolean;
}

const MOST_NODES = 1000;
const SAME = 1e-9;
const AXIS_KEYS = new Set(['min', 'max', 'nodes', 'linearAbove', 'add']);

export class NodeAxis {
  readonly nodes: Float64Array;

  constructor(values: Iterable<number>) {
    this.nodes = Float64Array.from(values)
      .sort()
      .filter((value, k, all) => k === 0 || value > all[k - 1] * (1 + SAME));
  }

  /** The node at or below a value. Outside the axis there is none. */
  below(value: number): NodePlace | undefined {
    const { nodes } = this;
    if (!(value >= nodes[0] * (1 - SAME) && value <= nodes[nodes.length - 1] * (1 + SAME))) return undefined;
    const index = lastAtOrBelow(nodes, value * (1 + SAME));
    return { index, value: nodes[index], exact: value <= nodes[index] * (1 + SAME) };
  }

  nearest(value: number): NodePlace | undefined {
    const place = this.below(value);
    if (place === undefined || place.exact) return place;
    const above = this.nodes[place.index + 1];
    return above - value < value - place.value ? { index: place.index + 1, value: above, exact: false } : place;
  }
}

export function axisOf(name: 'x' | 'q2', settings: AxisSettings, more: readonly number[] = []): NodeAxis {
  const path = `grid.${name}`;
  let values = settings as readonly number[];
  if (!Array.isArray(settings)) {
    refuseUnknownKeys(settings, AXIS_KEYS, path);
    const {
      min,
      max = name === 'x' ? 1 : undefined,
      nodes,
      linearAbove = name === 'x' ? 0.2 : Number.MAX_VALUE,
      add = [],
    } = settings as Exclude<AxisSettings, readonly number[]>;
    const [low, high, turn] = [
      positiveSetting(`${path}.min`, min),
      positiveSetting(`${path}.max`, max),
      positiveSetting(`${path}.linearAbove`, linearAbove),
    ];
    if (!(high > low)) throw new SettingError(['grid', name], `needs a min below its max, not ${low} and ${high}`);
    const map = (value: number): number =>
      value < turn ? Math.log(value / low) : Math.log(turn / low) + value / turn - 1;
    const back = (u: number): number => (u < map(turn) ? low * Math.exp(u) : turn * (u - map(turn) + 1));
    const steps = wholeSetting(`${path}.nodes`, nodes, 2, MOST_NODES) - (name === 'x' ? 0 : 1);
    values = [
      low,
      high,
      ...add,
      ...Array.from({ length: steps - 1 }, (_, k) => back(map(low) + ((map(high) - map(low)) * (k + 1)) / steps)),
    ];
  }
  const bad = values.find((value) => !(value > 0 && value <= (name === 'x' ? 1 : Number.MAX_VALUE)));
  if (bad !== undefined)
    throw new SettingError(
      ['grid', name],
      `has the node ${quote(bad)}; it must be positive${name === 'x' ? ' and at most 1' : ''}`,
    );
  const given = new NodeAxis(name === 'x' ? [...values, 1] : values);
  if (given.nodes.length < 2 || given.nodes.length > 2 * MOST_NODES)
    throw new SettingError(['grid', name], `needs 2 to ${2 * MOST_NODES} nodes`);
  // The added values win over nodes that they nearly equal.
  const inside = more.filter((value) => given.below(value) !== undefined);
  return new NodeAxis([
    ...inside,
    ...given.nodes.filter((node) => !inside.some((value) => Math.abs(value / node - 1) < SAME)),
  ]);
}

/** The weights of `count` nodes from `first` on, in the polynomial through them. */
export function polynomialWeights(
  nodes: ArrayLike<number>,
  first: number,
  count: number,
  at: number,
  out: Float64Array,
): void {
  for (let j = 0; j < count; j++) {
    let weight = 1;
    for (let k = 0; k < count; k++)
      if (k !== j) weight *= (at - nodes[first + k]) / (nodes[first + j] - nodes[first + k]);
    out[j] = weight;
  }
}

/** x f is linear in x between two nodes, or quadratic with the next one above. Either way a convolution is triangular. */
export class TriangularGrid implements NodeGrid {
  readonly edges: readonly number[];
  readonly logEdges: Float64Array;
  readonly degrees: readonly number[];
  readonly firsts: readonly number[];
  readonly subgrids: NodeGrid['subgrids'];
  readonly x: Float64Array;
  readonly size: number;
  readonly stride: number;

  constructor(
    readonly axis: NodeAxis,
    readonly interpolation: NonNullable<QcdnumGridSettings['interpolation']>,
  ) {
    const { nodes } = axis;
    const degree =
      INTERPOLATIONS_IN_X.indexOf(choiceSetting('grid.interpolation', interpolation, INTERPOLATIONS_IN_X)) + 1;
    this.edges = [...nodes];
    this.logEdges = nodes.map(Math.log);
    this.size = nodes.length - 1;
    this.x = nodes.subarray(0, this.size);
    this.stride = wholeStrips(this.size + 2);
    this.firsts = this.edges.map((_, s) => s);
    this.degrees = Array.from(this.x, (_, s) => Math.min(degree, this.size - s));
    this.subgrids = this.degrees.map((own, s) => ({
      weights: (u, out) => polynomialWeights(nodes, s, own + 1, Math.exp(u), out),
    }));
  }

  weights(x: number): Float64Array {
    const place = this.axis.below(x);
    if (place === undefined) throw new InputError('OUT_OF_RANGE', `x = ${x} is outside the grid, ${this.x[0]} to 1.`);
    const weights = new Float64Array(this.stride);
    const s = Math.min(place.index, this.size - 1);
    polynomialWeights(this.axis.nodes, s, this.degrees[s] + 1, x, weights.subarray(s));
    weights[this.size] = 0;
    return weights;
  }
}
