import { OUTSIDE_CHOICES } from '../../../schemas/qcd-names.js';
import { invalidArgument, SettingError } from '../../errors.js';
import { isMet, type Limit, outsideLimits, rangeLimits } from '../../limits.js';
import { choiceSetting, positiveSetting, wholeSetting } from '../../qcd/checks.js';
import { SCALE_SLACK } from '../../qcd/flavours.js';
import { brief, quote, refuseUnknownKeys } from '../../wording.js';
import { type CrossedRule, integrateNumerically, integratePatch, type Stretch } from './integral.js';
import { cellAt, cellCount, continuedPowers, contract, filledCells, type SplinePatch, valueIn } from './patch.js';

export interface SplineOptions {
  /** Outside the nodes, or in a cell that the cut left empty. Default `error`. */
  readonly outside?: (typeof OUTSIDE_CHOICES)[number];
  /** The degree, 0 to 3, of the extrapolation on each axis. Default 3. */
  readonly degrees?: { readonly x?: number; readonly q2?: number };
}

/** A range is integrated over, and a number is where the spline is taken. An axis that the spline lacks is left out. */
export interface SplineRegion {
  readonly x?: number | readonly [number, number];
  readonly q2?: number | readonly [number, number];
  /** √s of the limit μ² <= x s. */
  readonly energy?: number;
  /** Default `adaptive`. */
  readonly crossed?: CrossedRule;
}

export interface SplineData {
  /** Ascending in t. A threshold belongs to the patch below it. */
  readonly patches: readonly SplinePatch[];
  /** √s of the cut with which it was filled. */
  readonly energy?: number;
  /** The largest relative error that was found between the nodes, if they were chosen for a tolerance. */
  readonly errorEstimate?: number;
  readonly metadata: Readonly<Record<string, string>>;
}

const OPTION_KEYS = new Set(['outside', 'degrees']);
const DEGREE_KEYS = new Set(['x', 'q2']);
const REGION_KEYS = new Set(['x', 'q2', 'energy', 'crossed']);
const REMEDY = 'Set outside to zero or extrapolate to go on.';
const clamp = (at: number, low: number, high: number): number => Math.min(high, Math.max(low, at));

/** A cubic spline in x, in μ² or in both. It is a value. */
export class Spline {
  readonly kind: 'x' | 'q2' | 'both';
  /** In y and t: the ends of the nodes, which are infinite for an axis that is absent. */
  private readonly bounds: Float64Array;
  private readonly outside: NonNullable<SplineOptions['outside']>;
  private readonly degrees: readonly [number, number];

  constructor(
    readonly data: SplineData,
    options: SplineOptions = {},
  ) {
    refuseUnknownKeys(options, OPTION_KEYS, 'A spline');
    refuseUnknownKeys(options.degrees ?? {}, DEGREE_KEYS, 'degrees');
    this.outside = choiceSetting('outside', options.outside ?? 'error', OUTSIDE_CHOICES);
    this.degrees = [
      wholeSetting('degrees.x', options.degrees?.x ?? 3, 0, 3),
      wholeSetting('degrees.q2', options.degrees?.q2 ?? 3, 0, 3),
    ];
    const [{ y, t }, last] = [data.patches[0], data.patches[data.patches.length - 1].t];
    this.kind = t.length === 1 ? 'x' : y.length === 1 ? 'q2' : 'both';
    const ends = (nodes: Float64Array, high: number): number[] =>
      nodes.length === 1 ? [-Infinity, Infinity] : [nodes[0], high];
    this.bounds = Float64Array.of(...ends(y, y[y.length - 1]), ...ends(t, last[last.length - 1]));
  }

  /** The same spline, with other rules outside its range. */
  with(options: SplineOptions): Spline {
    return new Spline(this.data, options);
  }

  /** Ascending, as `createSpline` takes them. */
  get nodes(): { x?: number[]; q2?: number[] } {
    const { patches } = this.data;
    const x = Array.from(patches[0].y, (y) => Math.exp(-y)).reverse();
    const q2 = [...new Set(patches.flatMap(({ t }) => Array.from(t, Math.exp)))];
    return { x: this.kind === 'q2' ? undefined : x, q2: this.kind === 'x' ? undefined : q2 };
  }

  get thresholds(): number[] {
    return this.data.patches.slice(1).map(({ t }) => Math.exp(t[0]));
  }

  get activeNodes(): number {
    return this.data.patches.reduce((sum, { active }) => active.reduce((a, b) => a + b, sum), 0);
  }

  /** The largest √(μ²/x) of an active node: the cut that a spline needs from which this one is filled. */
  get largestEnergy(): number | undefined {
    const corners = this.data.patches.flatMap(({ y, t, active }) =>
      Array.from(y, (at, i) => at + (t[active[i] - 1] ?? -Infinity)),
    );
    return this.data.energy && Math.exp(Math.max(...corners) / 2);
  }

  /** A spline in one variable takes that one alone. */
  value(first: number, second?: number): number {
    const { bounds, kind } = this;
    const y = kind === 'q2' ? 0 : -Math.log(first);
    const t = kind === 'x' ? 0 : Math.log(kind === 'q2' ? first : (second as number));
    if (y >= bounds[0] && y <= bounds[1] && t >= bounds[2] && t <= bounds[3]) {
      const patch = this.patchAt(t);
      const i = cellAt(patch.y, y);
      const j = cellAt(patch.t, t);
      if (j < filledCells(patch, i)) return valueIn(patch, i, j, y, t);
    }
    return this.derivative({}, first, second);
  }

  /** Of the orders `x` and `q2`, each up to 3, with respect to x and μ² themselves. */
  derivative(orders: { readonly x?: number; readonly q2?: number }, first: number, second?: number): number {
    refuseUnknownKeys(orders, DEGREE_KEYS, 'derivative');
    const [inX, inQ2] = [wholeSetting('x', orders.x ?? 0, 0, 3), wholeSetting('q2', orders.q2 ?? 0, 0, 3)];
    const [x, q2] = this.kind === 'both' ? [first, second as number] : this.kind === 'x' ? [first, 1] : [1, first];
    if (!(x > 0 && q2 > 0 && x + q2 < Infinity))
      throw invalidArgument(
        `A spline in ${this.kind === 'both' ? 'x and q2' : this.kind} needs positive arguments, not ${quote([first, second])}.`,
      );
    const [y, t] = [-Math.log(x), Math.log(q2)];
    const { patch, i, j } = this.nearestCell(y, t);
    const edge = (nodes: Float64Array, cell: number, at: number): number =>
      nodes.length === 1 ? at : clamp(at, nodes[cell], nodes[cell + 1]);
    const [edgeY, edgeT] = [edge(patch.y, i, y), edge(patch.t, j, t)];
    if (this.outside !== 'extrapolate' && Math.abs(y - edgeY) + Math.abs(t - edgeT) > 4 * SCALE_SLACK) {
      if (this.outside === 'zero') return 0;
      const cut: Limit[] =
        this.data.energy === undefined
          ? []
          : [{ name: 'q2', value: q2, side: '<=', bound: x * this.data.energy ** 2, meaning: 'x s' }];
      throw outsideLimits('The point is outside the spline', [...this.limits(x, x, q2, q2), ...cut], REMEDY);
    }
    // vⁿ dⁿ/dvⁿ is D (D - 1) ... (D - n + 1), where D is the derivative in ln v.
    const factors = (order: number, sign: number, v: number, at: number, end: number, degree: number): number[] =>
      [[1], [0, 1], [0, -1, 1], [0, 2, -3, 1]][order].reduce(
        (sum, weight, k) =>
          continuedPowers(at, end, degree, k).map((value, n) => sum[n] + (weight * sign ** k * value) / v ** order),
        [0, 0, 0, 0],
      );
    const ofY = factors(
      inX,
      -1,
      x,
      y - patch.y[i],
      edgeY - patch.y[i],
      Math.abs(y - edgeY) > SCALE_SLACK ? this.degrees[0] : 3,
    );
    const ofT = factors(
      inQ2,
      1,
      q2,
      t - patch.t[j],
      edgeT - patch.t[j],
      Math.abs(t - edgeT) > SCALE_SLACK ? this.degrees[1] : 3,
    );
    return contract(patch, i, j, ofY, ofT);
  }

  /** ∫ dx, ∫ dμ² or both, in closed form but for the cells that the kinematic limit crosses. */
  integral(region: SplineRegion): number {
    refuseUnknownKeys(region, REGION_KEYS, 'integral');
    const { energy, crossed = 'adaptive' } = region;
    if (!['adaptive', 'whole', 2, 3, 4].includes(crossed))
      throw new SettingError(['crossed'], `must be adaptive, whole, 2, 3 or 4, not ${quote(crossed)}`);
    const [[x0, x1], [q0, q1]] = [this.rangeOf('x', region.x), this.rangeOf('q2', region.q2)];
    if (!Array.isArray(region.x) && !Array.isArray(region.q2))
      throw invalidArgument('An integral needs a range of x or of q2.');
    if (energy !== undefined && this.kind !== 'both')
      throw new SettingError(['energy'], 'serves only a spline in both x and q2');
    if ((x0 === x1 && Array.isArray(region.x)) || (q0 === q1 && Array.isArray(region.q2))) return 0;
    const filled = this.data.energy ?? Infinity;
    const cut: Limit[] =
      filled === Infinity
        ? []
        : [{ name: 'energy', value: energy ?? Infinity, side: '<=', bound: filled, meaning: 'the filling cut' }];
    const limits = [...this.limits(x0, x1, q0, q1), ...cut];
    if (this.outside === 'error' && !limits.every(isMet))
      throw outsideLimits('The integral reaches outside the spline', limits, REMEDY);
    const logS = 2 * Math.log(energy === undefined ? Infinity : positiveSetting('energy', energy));
    const [overY, overT]: Stretch[] = [
      [-Math.log(x1), -Math.log(x0)],
      [Math.log(q0), Math.log(q1)],
    ];
    if (this.outside === 'extrapolate' && !limits.every(isMet)) {
      const at = (y: number, t: number): number => this.value(Math.exp(this.kind === 'q2' ? t : -y), Math.exp(t));
      return integrateNumerically(this.data.patches, at, overY, overT, logS);
    }
    const within = ([low, high]: Stretch, least: number, most: number): Stretch | undefined => {
      if (low === high) return low >= least - SCALE_SLACK && low <= most + SCALE_SLACK ? [low, high] : undefined;
      return Math.min(high, most) > Math.max(low, least) ? [Math.max(low, least), Math.min(high, most)] : undefined;
    };
    const inY = within(overY, this.bounds[0], this.bounds[1]);
    return (q0 === q1 ? [this.patchAt(overT[0])] : this.data.patches).reduce((sum, patch) => {
      const inT = patch.t.length === 1 ? overT : within(overT, patch.t[0], patch.t[patch.t.length - 1]);
      return sum + (inY && inT ? integratePatch(patch, inY, inT, Math.min(logS, 2 * Math.log(filled)), crossed) : 0);
    }, 0);
  }

  private rangeOf(axis: 'x' | 'q2', given: SplineRegion['x']): readonly [number, number] {
    if (this.kind !== 'both' && this.kind !== axis) {
      if (given === undefined) return [1, 1];
      throw new SettingError([axis], `is given, but this spline is in ${this.kind} alone`);
    }
    const [low, high] = Array.isArray(given) && given.length === 2 ? given : [given, given];
    if (typeof low === 'number' && typeof high === 'number' && low > 0 && high >= low && high < Infinity)
      return [low, high];
    throw new SettingError([axis], `must be a positive number, or two that rise, not ${quote(given)}`);
  }

  private limits(x0: number, x1: number, q0: number, q1: number): Limit[] {
    const [yLow, yHigh, tLow, tHigh] = this.bounds;
    const both = (name: string, low: number, high: number, least: number, most: number): Limit[] =>
      this.kind === 'both' || this.kind === name
        ? [...rangeLimits(name, low, least, Infinity), ...rangeLimits(name, high, -Infinity, most)]
        : [];
    return [
      ...both('x', x0, x1, Math.exp(-yHigh), Math.exp(-yLow)),
      ...both('q2', q0, q1, Math.exp(tLow), Math.exp(tHigh)),
    ];
  }

  private patchAt(t: number): SplinePatch {
    const { patches } = this.data;
    let index = 0;
    while (index + 1 < patches.length && t > patches[index + 1].t[0] + SCALE_SLACK) index++;
    return patches[index];
  }

  /** The filled cell of a point. One above the cut is reached from below it in t, or failing that in y. */
  private nearestCell(y: number, t: number): { patch: SplinePatch; i: number; j: number } {
    const { patches } = this.data;
    for (let i = cellAt(patches[0].y, y); i >= 0; i--) {
      const patch = patches
        .slice(0, patches.indexOf(this.patchAt(t)) + 1)
        .findLast((candidate) => filledCells(candidate, i) > 0);
      if (patch !== undefined)
        return { patch, i, j: Math.min(cellAt(patch.t, t), filledCells(patch, i) - 1, cellCount(patch.t) - 1) };
    }
    throw invalidArgument(`The spline has no cell below its cut at ${brief(this.data.energy ?? 0)} GeV.`);
  }
}
