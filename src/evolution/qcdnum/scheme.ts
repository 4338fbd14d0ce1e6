import { GridfoldError, InputError, SettingError } from '../../errors.js';
import { type Limit, rangeLimits } from '../../limits.js';
import { Memo } from '../../memo.js';
import type { ScaleRange } from '../../pdf/pdf.js';
import { shiftedPowers } from '../../qcd/beta.js';
import { positiveSetting } from '../../qcd/checks.js';
import { brief, refuseUnknownKeys } from '../../wording.js';
import type { Stop, Theory } from '../dglap/theory.js';
import { axisOf, type NodeAxis, type QcdnumGridSettings, TriangularGrid } from './grid.js';

/** What lies outside is not evolved, and cannot be asked for. */
export interface Cuts {
  readonly xMin?: number;
  readonly q2Min?: number;
  readonly q2Max?: number;
  /** √s of the limit Q² <= x s. */
  readonly energy?: number;
}

export interface SchemeSettings {
  readonly grid: QcdnumGridSettings;
  readonly cuts?: Cuts;
  /** In GeV²: μR² = muR2OverMuF2 μF² + this. */
  readonly muR2Offset?: number;
}

const GRID_KEYS = new Set(['x', 'q2', 'interpolation']);
const CUT_KEYS = new Set(['xMin', 'q2Min', 'q2Max', 'energy']);
/** The nodes in Q² that a look-up takes at most. */
export const STENCIL = 4;

/** Equal nodes give one object, with which the weights are kept. */
const grids = new Memo<TriangularGrid>(4);

/** A theory on QCDNUM's grids. The thresholds are always nodes. */
export class Scheme {
  readonly grid: TriangularGrid;
  readonly q2: NodeAxis;
  readonly cuts: Cuts;
  /** The lowest node that is above the Landau pole. */
  readonly lowest: number;
  readonly counts = { evolutions: 0, steps: 0, lookUps: 0, structureFunctions: 0 };
  private readonly offset: number;

  /** A `private` grid shares no weights with others. */
  constructor(
    readonly theory: Theory,
    { grid, cuts = {}, muR2Offset = 0 }: SchemeSettings,
    moreScales: readonly number[] = [],
    isPrivate = false,
  ) {
    refuseUnknownKeys(grid, GRID_KEYS, 'grid');
    refuseUnknownKeys(cuts, CUT_KEYS, 'cuts');
    for (const [key, value] of Object.entries(cuts)) if (value !== undefined) positiveSetting(`cuts.${key}`, value);
    if (!Number.isFinite(muR2Offset))
      throw new SettingError(['muR2Offset'], `must be a finite number, not ${muR2Offset}`);
    const [x, { interpolation = 'linear' }] = [axisOf('x', grid.x), grid];
    const make = (): TriangularGrid => new TriangularGrid(x, interpolation);
    this.grid = isPrivate ? make() : grids.get(`${interpolation} ${x.nodes}`, make);
    this.q2 = axisOf('q2', grid.q2, [...theory.flavours.thresholds, ...moreScales]);
    [this.cuts, this.offset] = [{ ...cuts }, muR2Offset];
    const lowest = this.q2.nodes.find((q2) => this.hasCoupling(q2));
    if (lowest === undefined)
      throw new InputError(
        'OUT_OF_RANGE',
        `All scales up to ${brief(Math.sqrt(this.q2.nodes.at(-1) ?? 0))} GeV are at or below the Landau pole.`,
      );
    this.lowest = lowest;
  }

  private hasCoupling(q2: number): boolean {
    try {
      return this.a({ q2, nf: this.theory.flavours.at(q2) }) > 0;
    } catch (error) {
      if (error instanceof GridfoldError) return false;
      throw error;
    }
  }

  /** αs/4π at the μR that belongs to a μF. */
  a({ q2, nf }: Stop): number {
    return this.theory.a({ q2: q2 + this.offset / this.theory.ratio, nf });
  }

  /** The factors of P0, P1, ... */
  factors(q2: number, nf: number): number[] {
    const { loops, ratio } = this.theory;
    const a = this.a({ q2, nf });
    const rows = shiftedPowers(nf, Math.log(ratio + this.offset / q2)).slice(0, loops);
    return rows.map((row) => row.slice(0, loops).reduce((sum, value, k) => sum + value * a ** (k + 1), 0));
  }

  /** The lowest node in x that is evolved at a scale. Look-ups inside the cuts need a few nodes beyond them. */
  firstNode(q2: number, origin: number): number {
    const { xMin = 0, energy = Infinity } = this.cuts;
    const earlier = this.q2.nodes[Math.max(0, (this.q2.below(q2)?.index ?? 0) - STENCIL)];
    const least = Math.max(xMin, earlier > origin ? earlier / energy ** 2 : 0);
    return least <= this.grid.x[0] ? 0 : (this.grid.axis.below(least)?.index ?? this.grid.size);
  }

  /** The scales that the grid, the cuts and the coupling allow of a range. */
  allowed({ q2Min = 0, q2Max = Infinity }: Partial<ScaleRange>): ScaleRange {
    const {
      cuts,
      q2: { nodes },
    } = this;
    return {
      q2Min: Math.max(q2Min, cuts.q2Min ?? 0, this.lowest),
      q2Max: Math.min(q2Max, cuts.q2Max ?? Infinity, nodes[nodes.length - 1]),
    };
  }

  /** The nodes that cover a range, by their flavours. A threshold stands on both its sides. */
  stops({ q2Min, q2Max }: ScaleRange): Stop[] {
    const { flavours } = this.theory;
    const [low, high] = [this.q2.below(q2Min), this.q2.below(q2Max)];
    if (low === undefined || high === undefined || q2Min > q2Max) {
      throw new InputError(
        'OUT_OF_RANGE',
        `The grid and the cuts leave no scale between Q2 = ${brief(q2Min, 6)} and ${brief(q2Max, 6)}.`,
      );
    }
    const nodes = [...this.q2.nodes.subarray(low.index, high.index + (high.exact ? 1 : 2))];
    return nodes.flatMap((q2, k) => {
      const [nf, next] = [flavours.at(q2), flavours.at(nodes[k + 1] ?? q2)];
      return next > nf
        ? [
            { q2, nf },
            { q2, nf: next },
          ]
        : [{ q2, nf }];
    });
  }

  /** All that a point must meet. */
  limits(x: number, q2: number, range: ScaleRange): Limit[] {
    const { xMin = 0, energy } = this.cuts;
    const scales = rangeLimits('Q2', q2, range.q2Min, range.q2Max);
    const isCoupling = range.q2Min === this.lowest && this.lowest > this.q2.nodes[0];
    return [
      ...rangeLimits('x', x, Math.max(xMin, this.grid.x[0]), 1),
      ...(isCoupling ? [{ ...scales[0], meaning: 'the first node above the Landau pole' }, scales[1]] : scales),
      ...(energy === undefined
        ? []
        : [{ name: 'Q2', value: q2, side: '<=', bound: x * energy ** 2, meaning: 'x s' } as const]),
    ];
  }
}
