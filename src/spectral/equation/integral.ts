import { GridfoldError, InputError, UnsupportedError } from '../../errors.js';
import { gaussRule } from '../../numerics/graded-rule.js';
import { integrateMany } from '../../numerics/quadrature.js';
import { brief } from '../../wording.js';
import { mapped, unmapped } from '../maps.js';
import { Crossings, featuresOf } from './features.js';
import { along, compileKnown, type Known } from './known.js';
import type { State, Term } from './state.js';
import { dependsOn, isKnown, type NodeOf, nodesOf } from './syntax.js';

/** A stretch of the range, measured from `anchor` so that a point near it keeps its digits. */
interface Stretch {
  readonly anchor: number;
  /** With the sign of the direction. */
  readonly length: number;
  /** A `rough` stretch crowds its points to the anchor on a logarithmic scale; an `endless` one has `length` as a scale. */
  readonly shape: 'smooth' | 'rough' | 'endless';
}

/** A rough stretch comes within e^-DEPTH of its anchor, and what is nearer counts as a power. */
const DEPTH = 69;
const LOG_DEPTH = Math.log(DEPTH + 1);

/**
 * An integral over the unknown. For each x its range is cut at the kinks, peaks and singularities that the formula shows,
 * and an adaptive rule is made on one probe function. That rule then gives the whole row.
 */
export class IntegralTerm implements Term {
  private readonly slot: number;
  private readonly limits: readonly Known[];
  private readonly cuts: readonly Crossings[];
  private readonly poles: readonly Known[];
  /** The arguments of the unknown. */
  private readonly places: readonly Crossings[];
  /** Anchor, offset and weight of each point. */
  private rule: number[] = [];
  private sums: ArrayLike<number> = [];
  private sign = 1;
  private readonly scratch = new Float64Array(2);

  constructor(
    { slot, low, high, body: formula }: NodeOf<'integral'>,
    private readonly body: Term,
    private readonly state: State,
  ) {
    const features = featuresOf(formula, slot);
    const crossings = features.map(({ node }) => new Crossings(node, slot));
    const local = (node: NodeOf<'unknown'>['at']): boolean =>
      isKnown(node) && dependsOn(node, slot) && !dependsOn(node, slot + 1);
    this.slot = slot;
    this.limits = [compileKnown(low), compileKnown(high)];
    this.cuts = crossings.filter(({ slope }, k) => slope !== undefined || features[k].kind === 'kink');
    this.poles = crossings.filter((_, k) => features[k].kind === 'pole').map(({ known }) => known);
    this.places = nodesOf(formula).flatMap((node) =>
      node.kind === 'unknown' && local(node.at) ? [new Crossings(node.at, slot)] : [],
    );
  }

  private moveTo(anchor: number, offset: number): void {
    const { scope } = this.state;
    scope.values[this.slot] = anchor + offset;
    scope.anchors[this.slot] = anchor;
    scope.offsets[this.slot] = Math.abs(offset) < 1e-3 * Math.min(1, Math.abs(anchor)) ? offset : 0;
  }

  /** The integrand and its change along the probe. */
  private sample(anchor: number, offset: number, weight: number, out: Float64Array): void {
    this.moveTo(anchor, offset);
    out[0] = weight * this.body.value();
    this.state.samples++;
    this.state.tangent = 0;
    this.body.push(weight);
    out[1] = this.state.tangent;
  }

  private sizeAt(anchor: number, offset: number): number {
    const out = this.scratch;
    this.sample(anchor, offset, 1, out);
    return Math.abs(out[0]) + Math.abs(out[1]);
  }

  private isRough(anchor: number, length: number): boolean {
    const { scope, space } = this.state;
    for (const pole of this.poles) {
      const f = along(pole, this.slot, scope);
      if (Math.abs(f(anchor)) <= 1e-7 * Math.abs(f(anchor + length / 2))) return true;
    }
    for (const { known } of this.places) {
      const x = along(known, this.slot, scope)(anchor);
      const { map } = space.pieceAt(x).settings;
      if (map.name === 'power' && Math.abs(x - map.origin) <= 1e-14 * Math.abs(x)) return true;
    }
    const [middle, near, nearer, nearest] = [0.4, 1e-3, 1e-6, 1e-9].map((share) => this.sizeAt(anchor, share * length));
    return Math.abs(near - nearer) + Math.abs(nearer - nearest) > 0.3 * Math.max(middle, near, nearer, nearest);
  }

  private stretches(low: number, high: number): Stretch[] {
    const { scope, space } = this.state;
    const inner = this.cuts.flatMap((cut) => cut.find(scope, low, high));
    for (const place of this.places) {
      for (const edge of space.edges) if (Number.isFinite(edge)) inner.push(...place.find(scope, low, high, edge));
    }
    if (inner.length === 0 && high === Infinity && low === -Infinity) inner.push(0);
    const edges = [low];
    const apart = (a: number, b: number): boolean => !(Math.abs(a - b) <= 4e-15 * Math.min(Math.abs(a), Math.abs(b)));
    for (const t of inner.sort((a, b) => a - b)) if (apart(t, edges[edges.length - 1]) && apart(t, high)) edges.push(t);
    edges.push(high);
    return edges.slice(1).flatMap((to, k): Stretch[] => {
      const from = edges[k];
      const shaped = (anchor: number, length: number): Stretch => ({
        anchor,
        length,
        shape: this.isRough(anchor, length) ? 'rough' : 'smooth',
      });
      if (to - from === Infinity) {
        const [anchor, length] = to === Infinity ? [from, 1] : [to, -1];
        return [shaped(anchor, length), { anchor: anchor + length, length: 4 * length, shape: 'endless' }];
      }
      const both = [shaped(from, to - from), shaped(to, from - to)];
      if (both[0].shape === 'smooth') return [both[1]];
      return both[1].shape === 'smooth' ? [both[0]] : both.map((one) => ({ ...one, length: one.length / 2 }));
    });
  }

  /** The point that stands for what a rough stretch leaves out. */
  private closeEnd({ anchor, length }: Stretch): void {
    const offset = length * Math.exp(-DEPTH);
    const power = Math.log2(this.sizeAt(anchor, 2 * offset) / this.sizeAt(anchor, offset));
    if (power < -0.999) {
      const message = `An integral diverges at ${brief(anchor)}, where its integrand grows as the power ${brief(power, 2)}.`;
      throw new UnsupportedError('NO_CONVERGENCE', message);
    }
    if (power < 0) this.rule.push(anchor, offset, Math.abs(offset) / (1 + power));
  }

  /** The Gauss rule in the variable of the space. A kernel that grows has no integral with each basis function alone. */
  private addGaussRule(from: number, to: number, points: number): void {
    const { map } = this.state.space.pieceAt(to - from === Infinity && from === -Infinity ? from : to).settings;
    const endless = to - from === Infinity;
    if (endless && map.name === 'linear')
      throw new UnsupportedError('UNSUPPORTED', 'An endless integral of this kernel needs a mapped basis.');
    const shifted = { ...map, origin: from === -Infinity ? to : from };
    const { nodes, weights } = gaussRule(points);
    for (let k = 0; k < points; k++) {
      const t = endless ? unmapped(shifted, 2 * nodes[k] - 1) : from + (to - from) * nodes[k];
      this.rule.push(t, 0, weights[k] * (endless ? Math.abs(2 / mapped(shifted, t, 1)) : to - from));
    }
  }

  private adapt(low: number, high: number): void {
    const stretches = this.stretches(low, high).filter((stretch) => {
      const { anchor, length, shape } = stretch;
      if (shape === 'rough') this.closeEnd(stretch);
      if (shape !== 'endless') return true;
      const far = 1e12 * Math.max(1, Math.abs(anchor));
      if (
        !(far * this.sizeAt(anchor, far * length) > 1e-9 * Math.max(1, Math.abs(anchor)) * this.sizeAt(anchor, length))
      )
        return true;
      const end = length * Infinity;
      this.addGaussRule(Math.min(anchor, end), Math.max(anchor, end), 2 * this.state.space.pieceAt(end).size + 8);
      return false;
    });
    const point = new Float64Array(3);
    const place = (at: number, share: number): Stretch => {
      const stretch = stretches[Math.min(Math.floor(at), stretches.length - 1)];
      const { length, shape } = stretch;
      const depth = shape === 'rough' ? Math.exp(LOG_DEPTH * share) : 0;
      const part = shape === 'rough' ? Math.exp(1 - depth) : shape === 'smooth' ? share : (1 - share) / share;
      point[0] = length * part;
      point[1] =
        Math.abs(length) *
        (shape === 'rough' ? part * depth * LOG_DEPTH : shape === 'smooth' ? 1 : 1 / (share * share));
      return stretch;
    };
    // Where the unknown is near zero, its rounding errors are still those of its whole size. The lift allows for them.
    const lift = 0.1 * this.state.size;
    const integrand = (at: number, out: Float64Array, share: number): void => {
      const { anchor, shape } = place(at, share);
      this.sample(anchor, point[0], point[1], out);
      // Far out, a product such as exp(t) exp(-2t) is infinity times zero.
      if (shape === 'endless' && Math.abs(point[0]) > 200 && Number.isNaN(out[0] + out[1])) out.fill(0);
      out[0] += lift * out[1];
    };
    const onNode = (at: number, weight: number, share: number): void => {
      const { anchor, shape } = place(at, share);
      if (shape !== 'endless' || this.sizeAt(anchor, point[0]) > 0) this.rule.push(anchor, point[0], weight * point[1]);
    };
    const { rule } = this;
    const given = rule.length;
    // Far from 0, doubles tell only so many points of a short range apart.
    const grain = stretches.reduce((most, { anchor, length }) => Math.max(most, Math.abs(anchor / length)), 0);
    const relative = Math.min(1e-9, Math.max(2e-12, Number.EPSILON * grain));
    try {
      const breaks = stretches.map((_, k) => k);
      const sums = integrateMany(integrand, 2, 0, stretches.length, {
        relative,
        absolute: 1e-280,
        ofSize: true,
        breaks,
        onNode,
      });
      sums[0] -= lift * sums[1];
      this.sums = this.sumsOver(given, sums);
    } catch (error) {
      if (!(error instanceof GridfoldError && error.message.startsWith('The integral'))) throw error;
      const [t, x] = [this.slot, 0].map((slot) => brief(this.state.scope.values[slot]));
      if (error.code === 'NOT_FINITE')
        throw new InputError('NOT_FINITE', `An integrand is not finite at ${t}, for the point ${x}.`);
      const cause = 'its kernel is singular there, or oscillates too fast or without end';
      throw new UnsupportedError(
        'NO_CONVERGENCE',
        `An integral for the point ${x} does not converge near ${t}: ${cause}.`,
      );
    }
  }

  /** Adds the rule's first entries to the sums. */
  private sumsOver(entries: number, sums: Float64Array): Float64Array {
    const { rule, scratch: out } = this;
    for (let k = 0; k < entries; k += 3) {
      this.sample(rule[k], rule[k + 1], rule[k + 2], out);
      sums[0] += out[0];
      sums[1] += out[1];
    }
    return sums;
  }

  value(): number {
    const { state } = this;
    const { gradient, tangent } = state;
    const [from, to] = this.limits.map((limit) => limit(state.scope));
    if (Number.isNaN(to - from))
      throw new InputError('NOT_FINITE', `A limit of an integral is no number at ${brief(state.scope.values[0])}.`);
    const [low, high] = [Math.min(from, to), Math.max(from, to)];
    [this.rule, this.sums, this.sign, state.gradient] = [[], [0, 0], Math.sign(to - from), undefined];
    state.scope.offsets[this.slot] = 0;
    if (state.fixedRule) {
      this.addGaussRule(low, high, state.space.size);
      this.sums = this.sumsOver(this.rule.length, new Float64Array(2));
    } else if (low < high) this.adapt(low, high);
    [state.gradient, state.tangent] = [gradient, tangent];
    return this.sign * this.sums[0];
  }

  push(weight: number): void {
    const { rule, body, state } = this;
    if (state.gradient === undefined) {
      state.tangent += weight * this.sign * this.sums[1];
      return;
    }
    for (let k = 0; k < rule.length; k += 3) {
      this.moveTo(rule[k], rule[k + 1]);
      body.value();
      body.push(weight * this.sign * rule[k + 2]);
    }
  }
}
