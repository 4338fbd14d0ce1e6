import { DPD_TABLE } from '../../../schemas/multiparton-names.js';
import { InputError, invalidArgument } from '../../errors.js';
import { requireSettings, type Table } from '../../grid/table.js';
import { quote, refuseUnknownKeys } from '../../wording.js';
import type { FlavourOperator } from '../dglap/operator.js';
import type { Stop } from '../dglap/theory.js';
import { transportOperators } from '../dglap/transport.js';
import type { XGrid } from '../dglap/x-grid.js';
import type { Frame, OneOrTwo, Pair } from './frame.js';
import { type Partons, placeOf, placesOf } from './partons.js';
import { SliceEvolver, SliceLayout } from './slice.js';

/** A value, and how much it changes without the end points of the subgrids: a rough and mostly generous error. */
export interface Estimate {
  readonly value: number;
  readonly error: number;
}

export interface DpdScales {
  readonly mu: OneOrTwo<number>;
  /** Default: those that are active at each scale. Going down in flavours loses the heavy quark for good. */
  readonly flavours?: OneOrTwo<number>;
}

export type Progress = (done: number, total: number) => void;
/** Where the second parton is summed: at one y, or over all y from `yMin` on. */
export type Distance = { readonly y?: number } | { readonly yMin: number };

export function estimateOf(evaluate: (withEnds: boolean) => number): Estimate {
  const value = evaluate(true);
  return { value, error: Math.abs(evaluate(false) - value) };
}

/** The single-parton operators between two pairs of scales. */
export function evolverOf(frame: Frame, from: Pair<Stop>, to: Pair<Stop>): SliceEvolver {
  const operatorOf = (side: number): FlavourOperator =>
    transportOperators(frame.theories[side], frame.x[side], [to[side]], from[side])[0];
  const first = operatorOf(0);
  const isSame =
    [frame.theories, frame.x].every(([a, b]) => a === b) &&
    [from, to].every(([a, b]) => a.q2 === b.q2 && a.nf === b.nf);
  return new SliceEvolver(frame.x, [first, isSame ? first : operatorOf(1)]);
}

function nodeWeights(grid: XGrid, x: number, name: string, withEnds: boolean): Float64Array {
  if (!(x >= grid.edges[0] * (1 - 1e-12) && x <= 1)) {
    throw new InputError(
      'OUT_OF_RANGE',
      `${name} is ${quote(x)}, but the grid reaches from x = ${grid.edges[0]} to 1. Change grid.x.`,
    );
  }
  if (withEnds) return grid.weights(x);
  const [subgrid, weights] = [grid.subgridAt(x), new Float64Array(grid.stride)];
  grid.subgrids[subgrid].interiorWeights(Math.log(x), weights.subarray(grid.firsts[subgrid]));
  return weights;
}

/** The weights of ∫ d ln x xⁿ. */
function integralWeights(grid: XGrid, power: number, withEnds: boolean): Float64Array {
  const weights = new Float64Array(grid.stride);
  for (const [s, subgrid] of grid.subgrids.entries()) {
    for (const [k, weight] of subgrid.quadratureWeights(withEnds).entries()) weights[grid.firsts[s] + k] += weight;
  }
  return weights.map((weight, node) => (node < grid.size ? weight * grid.x[node] ** power : 0));
}

/** A colour-singlet double parton distribution at one pair of scales, for all flavours, fractions and distances. Immutable. */
export class Dpd {
  readonly layout: SliceLayout;

  constructor(
    readonly frame: Frame,
    readonly stops: Pair<Stop>,
    /** It is 0 at x₁ + x₂ ≥ 1. */
    readonly isCut: boolean,
    /** For each node in y. */
    readonly slices: readonly Float64Array[],
  ) {
    this.layout = new SliceLayout(frame.x, this.flavours);
  }

  get mu(): Pair<number> {
    return [Math.sqrt(this.stops[0].q2), Math.sqrt(this.stops[1].q2)];
  }

  get flavours(): Pair<number> {
    return [this.stops[0].nf, this.stops[1].nf];
  }

  /** All that says what the values mean. */
  get settings(): Table['settings'] {
    return {
      ...(this.frame.settings as unknown as Table['settings']),
      mu: this.mu,
      flavours: this.flavours,
      cut: this.isCut,
    };
  }

  /** Forwards or backwards, with the matching at each threshold on the way. */
  evolve(scales: DpdScales & { readonly onProgress?: Progress }): Dpd {
    refuseUnknownKeys(scales, new Set(['mu', 'flavours', 'onProgress']), 'The evolution of a distribution');
    const stops = this.frame.stops(scales.mu, scales.flavours);
    const evolver = evolverOf(this.frame, this.stops, stops);
    const slices = this.slices.map((slice, node) => {
      const out = new Float64Array(evolver.to.length);
      evolver.add(slice, out);
      scales.onProgress?.(node + 1, this.slices.length);
      return out;
    });
    return new Dpd(this.frame, stops, this.isCut, slices);
  }

  /** The sum with a distribution of the same theory, grids and scales. */
  plus(other: Dpd): Dpd {
    const { mu0: _, inputFlavours: __, ...shared } = this.settings;
    requireSettings({ kind: DPD_TABLE, settings: other.settings }, DPD_TABLE, shared, 'The second distribution');
    const slices = this.slices.map((slice, node) => slice.map((value, k) => value + other.slices[node][k]));
    return new Dpd(this.frame, this.stops, this.isCut, slices);
  }

  times(factor: number): Dpd {
    if (!Number.isFinite(factor)) throw invalidArgument(`The factor must be a finite number, not ${quote(factor)}.`);
    return new Dpd(
      this.frame,
      this.stops,
      this.isCut,
      this.slices.map((slice) => slice.map((value) => factor * value)),
    );
  }

  /** x₁ x₂ F in GeV², with y in 1/GeV. On a grid of a single y, that may be left out. */
  xxf(partons: Partons, x1: number, x2: number, y?: number): number {
    return this.frame.y.interpolate(this.profile(partons, x1, x2), y);
  }

  /** `xxf` with the error of its interpolation. */
  estimate(partons: Partons, x1: number, x2: number, y?: number): Estimate {
    return estimateOf((withEnds) => this.frame.y.interpolate(this.profile(partons, x1, x2, withEnds), y, withEnds));
  }

  /** x₁ x₂ F at each node in y. */
  profile(partons: Partons, x1: number, x2: number, withEnds = true): Float64Array {
    const [a, b] = placesOf(partons);
    const [first, second] = [x1, x2].map((x, side) => nodeWeights(this.frame.x[side], x, `x${side + 1}`, withEnds));
    if (this.isCut && x1 + x2 >= 1) return new Float64Array(this.slices.length);
    return this.contract(this.layout.lanesOf(0, a), this.layout.lanesOf(1, b), first, second);
  }

  /** x₁ Σ ∫ dx₂ x₂ F over all second partons: the left side of the momentum sum rule, from the smallest x₂ on. */
  momentumSum(parton: number | string, x1: number, distance: Distance = {}): Estimate {
    return this.sumOver(parton, x1, Array<number>(13).fill(1), 1, distance);
  }

  /** x₁ ∫ dx₂ (F with a quark - F with its antiquark): the left side of a number sum rule. */
  numberSum(parton: number | string, quark: number | string, x1: number, distance: Distance = {}): Estimate {
    const place = placeOf(quark);
    if (place <= 6) throw invalidArgument(`A number sum rule counts a quark, and not ${quote(quark)}.`);
    return this.sumOver(
      parton,
      x1,
      Array.from({ length: 13 }, (_, k) => Number(k === place) - Number(k === 12 - place)),
      0,
      distance,
    );
  }

  private sumOver(
    parton: number | string,
    x1: number,
    shares: readonly number[],
    power: number,
    distance: Distance,
  ): Estimate {
    refuseUnknownKeys(distance, new Set(['yMin' in distance ? 'yMin' : 'y']), 'A sum rule');
    const { frame, layout } = this;
    const lanes = shares.reduce(
      (sum, share, k) => sum.map((value, lane) => value + share * layout.lanesOf(1, k)[lane]),
      new Float64Array(layout.lanes[1]),
    );
    return estimateOf((withEnds) => {
      const weights = [
        nodeWeights(frame.x[0], x1, 'x1', withEnds),
        integralWeights(frame.x[1], power, withEnds),
      ] as const;
      const profile = this.contract(layout.lanesOf(0, placeOf(parton)), lanes, ...weights);
      return 'yMin' in distance
        ? frame.y.integrate([profile], distance.yMin, withEnds)
        : frame.y.interpolate(profile, distance.y, withEnds);
    });
  }

  /** At each node in y, the sum over lanes and nodes with these weights. */
  private contract(
    lanes1: Float64Array,
    lanes2: Float64Array,
    first: Float64Array,
    second: Float64Array,
  ): Float64Array {
    const { layout } = this;
    const [{ size }, { stride }] = layout.x;
    const [from, to] = [second.findIndex(Boolean), second.findLastIndex(Boolean)];
    return Float64Array.from(this.slices, (slice) => {
      let sum = 0;
      for (let b = 0; b < lanes2.length; b++) {
        for (let a = 0; a < lanes1.length; a++) {
          const share = lanes1[a] * lanes2[b];
          for (let i = 0; share !== 0 && from >= 0 && i < size; i++) {
            if (first[i] === 0) continue;
            const start = (b * lanes1.length + a) * layout.plane + i * stride;
            let row = 0;
            for (let j = from; j <= to; j++) row += second[j] * slice[start + j];
            sum += share * first[i] * row;
          }
        }
      }
      return sum;
    });
  }
}
