import { GRID_SIZES, Y_MAPS } from '../../../schemas/multiparton-names.js';
import { InputError, SettingError } from '../../errors.js';
import { ChebyshevGrid } from '../../numerics/chebyshev.js';
import { choiceSetting, positiveSetting, wholeSetting } from '../../qcd/checks.js';
import type { Flavours } from '../../qcd/flavours.js';
import { brief, quote, refuseUnknownKeys } from '../../wording.js';

/** It reaches from `from`, in 1/GeV, to the start of the next one. The last ends at `to`, by default at infinity. */
export interface YSubgridSettings {
  readonly from: number;
  readonly to?: number;
  readonly points: number;
  readonly map: (typeof Y_MAPS)[number];
  /** α of the map `power` (default 0.2), or m of the others, in GeV (default 0.42). */
  readonly parameter?: number;
}

/** The paper's grid of one size, subgrids of one's own, or a single y. */
export type YGridSettings = (typeof GRID_SIZES)[number] | readonly YSubgridSettings[] | number;

/** With L = -ln|u|: L at y, y at L, and dy/dL. Diehl, Nagar, Plößl and Tackmann, Eur. Phys. J. C83 (2023) 536, table 1. */
type YMap = readonly [logarithm: (y: number) => number, y: (L: number) => number, slope: (L: number) => number];

const MAPS: Readonly<Record<YSubgridSettings['map'], (parameter: number) => YMap>> = {
  power: (a) => [(y) => a * Math.log(y), (L) => Math.exp(L / a), (L) => Math.exp(L / a) / a],
  gaussian: (m) => [
    (y) => (m * y * (m * y + 1)) / 4,
    (L) => (8 * L) / m / (Math.sqrt(16 * L + 1) + 1),
    (L) => 4 / m / Math.sqrt(16 * L + 1),
  ],
  exponential: (m) => [(y) => (m * y) / 4, (L) => (4 * L) / m, () => 4 / m],
  'root-exponential': (m) => [
    (y) => Math.sqrt(1 + (m * y) / 2) - 1,
    (L) => (2 * L * (L + 2)) / m,
    (L) => (4 * (L + 1)) / m,
  ],
};

const POINTS = { coarse: [12, 6, 12], medium: [16, 8, 16], fine: [24, 12, 24] };
const KEYS = new Set(['from', 'to', 'points', 'map', 'parameter']);

/** Eqs. 45 to 47 of the paper. Its edges are the inverse thresholds of b and c, or where those would be. */
export function usualYGrid(size: (typeof GRID_SIZES)[number], { thresholds }: Flavours): YSubgridSettings[] {
  const [first, second, third] = POINTS[choiceSetting('grid.y', size, GRID_SIZES)];
  const charm = thresholds[0] ?? 2;
  const bottom = thresholds[1] ?? 10 * charm;
  return [
    { from: 1 / 7000, points: first, map: 'power' },
    { from: 1 / Math.sqrt(bottom), points: second, map: 'power' },
    { from: 1 / Math.sqrt(charm), points: third, map: 'gaussian' },
  ];
}

/** Chebyshev nodes in u(y). */
class Subgrid {
  readonly chebyshev: ChebyshevGrid;
  readonly y: Float64Array;

  constructor(
    private readonly map: YMap,
    readonly from: number,
    readonly to: number,
    points: number,
  ) {
    this.chebyshev = new ChebyshevGrid(this.u(from), this.u(to), points);
    this.y = this.chebyshev.nodes.map((u, j) => (j === 0 ? from : j === points - 1 ? to : map[1](-Math.log(-u))));
  }

  u(y: number): number {
    return -Math.exp(-this.map[0](y));
  }

  /** The same map and number of points, from a larger y on. */
  above(y: number): Subgrid {
    return new Subgrid(this.map, y, this.to, this.y.length);
  }

  /** The weights of 2π ∫ dy y. A node at infinity adds nothing. */
  areaWeights(withEnds: boolean): Float64Array {
    return this.chebyshev.quadratureWeights(withEnds).map((weight, j) => {
      const u = this.chebyshev.nodes[j];
      return this.y[j] === Infinity ? 0 : (2 * Math.PI * this.y[j] * weight * this.map[2](-Math.log(-u))) / -u;
    });
  }
}

/** The distances between the two partons. Neighbouring subgrids share no node, since the flavours may change there. */
export class YGrid {
  readonly settings: readonly YSubgridSettings[] | number;
  /** The nodes of all subgrids, without the one at infinity, where a distribution is 0. */
  readonly y: Float64Array;
  /** For each node, the upper end of its subgrid. */
  readonly ends: Float64Array;
  private readonly subgrids: readonly Subgrid[] = [];

  constructor(given: readonly YSubgridSettings[] | number) {
    if (typeof given === 'number') {
      this.settings = positiveSetting('grid.y', given);
      this.y = this.ends = Float64Array.of(given);
      return;
    }
    if (!Array.isArray(given) || given.length === 0 || given.length > 20) {
      throw new SettingError(['grid', 'y'], `must be a size, a number, or from 1 to 20 subgrids, not ${quote(given)}`);
    }
    const settings = given.map((subgrid: YSubgridSettings, k) => {
      refuseUnknownKeys(subgrid, KEYS, 'A subgrid in y');
      const { from, to = given[k + 1]?.from } = subgrid;
      const map = choiceSetting('grid.y.map', subgrid.map, Y_MAPS);
      const fits =
        (map === 'power' ? from > 0 : from >= 0) && (to ?? Infinity) > from && to === (given[k + 1]?.from ?? to);
      if (!fits)
        throw new SettingError(
          ['grid', 'y', k],
          'must start above 0, and end at a larger y, where the next one starts',
        );
      const parameter = positiveSetting('grid.y.parameter', subgrid.parameter ?? (map === 'power' ? 0.2 : 0.42));
      return {
        from,
        ...(to < Infinity && { to }),
        points: wholeSetting('grid.y.points', subgrid.points, 4, 64),
        map,
        parameter,
      };
    });
    this.settings = settings;
    this.subgrids = settings.map(
      ({ from, to = Infinity, points, map, parameter }) => new Subgrid(MAPS[map](parameter), from, to, points),
    );
    const nodes = this.subgrids
      .flatMap(({ y, to }) => Array.from(y, (node) => [node, to]))
      .filter(([node]) => node < Infinity);
    this.y = Float64Array.from(nodes, ([node]) => node);
    this.ends = Float64Array.from(nodes, ([, end]) => end);
  }

  get isSingle(): boolean {
    return this.subgrids.length === 0;
  }

  /** The interpolant of values on the nodes. On an edge it is that of the subgrid above. */
  interpolate(values: Float64Array, y: number | undefined, withEnds = true): number {
    if (this.isSingle && (y === undefined || Math.abs(y / this.y[0] - 1) < 1e-9)) return values[0];
    return this.onSubgrid(this.subgridAt(y, 'y'), values, y as number, withEnds);
  }

  /**
   * 2π ∫ dy y from `yMin` on, of the product of functions that are given on the nodes. In the subgrid of `yMin` each is
   * first interpolated to a new subgrid that starts there. Without the ends the rule is Fejér's second.
   */
  integrate(factors: readonly Float64Array[], yMin: number, withEnds = true): number {
    const first = this.subgridAt(yMin, 'yMin');
    let sum = 0;
    for (let s = first; s < this.subgrids.length; s++) {
      const isCut = s === first && yMin > this.subgrids[s].from;
      const subgrid = isCut ? this.subgrids[s].above(yMin) : this.subgrids[s];
      for (const [j, weight] of subgrid.areaWeights(withEnds).entries()) {
        if (weight === 0) continue;
        const at = (values: Float64Array): number =>
          isCut ? this.onSubgrid(s, values, subgrid.y[j], true) : values[this.firstOf(s) + j];
        sum += factors.reduce((product, values) => product * at(values), weight);
      }
    }
    return sum;
  }

  private firstOf(subgrid: number): number {
    return this.subgrids.slice(0, subgrid).reduce((sum, { y }) => sum + y.length, 0);
  }

  private onSubgrid(s: number, values: Float64Array, y: number, withEnds: boolean): number {
    const subgrid = this.subgrids[s];
    const weights = new Float64Array(subgrid.y.length);
    subgrid.chebyshev[withEnds ? 'weights' : 'interiorWeights'](subgrid.u(y), weights);
    const first = this.firstOf(s);
    return weights.reduce((sum, weight, j) => (subgrid.y[j] === Infinity ? sum : sum + weight * values[first + j]), 0);
  }

  private subgridAt(y: number | undefined, name: string): number {
    const [low, high] = [this.y[0], this.ends[this.ends.length - 1]];
    if (!this.isSingle && y !== undefined && y >= low * (1 - 1e-12) && y <= high && y < Infinity) {
      return Math.max(
        0,
        this.subgrids.findLastIndex(({ from }) => from <= y),
      );
    }
    const range = this.isSingle ? `is the single y = ${brief(low)}` : `reaches from ${brief(low)} to ${brief(high)}`;
    throw new InputError('OUT_OF_RANGE', `${name} is ${quote(y)}, but grid.y ${range} (in 1/GeV).`);
  }
}
