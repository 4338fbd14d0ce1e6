import { InputError, invalidArgument } from '../errors.js';
import { LuSolver } from '../numerics/linear.js';
import { integrate } from '../numerics/quadrature.js';
import { findRoot } from '../numerics/root.js';
import { brief } from '../wording.js';
import type { Space } from './space.js';

function checkOrder(order: number): void {
  if (!Number.isInteger(order) || order < 0 || order > 30)
    throw invalidArgument(`The order of a derivative is a whole number from 0 to 30, not ${order}.`);
}

/** A series in a space, or a derivative of one. */
export class SpectralFunction {
  constructor(
    readonly space: Space,
    readonly coefficients: Float64Array,
    /** The estimated largest error, over the largest value. Absent where nothing is known of it. */
    readonly error?: number,
    readonly order = 0,
  ) {}

  get domain(): [number, number] {
    const { edges } = this.space;
    return [edges[0], edges[edges.length - 1]];
  }

  private checkInside(x: number): void {
    const [low, high] = this.domain;
    if (x >= low - 1e-14 * Math.abs(low) && x <= high + 1e-14 * Math.abs(high)) return;
    throw new InputError('OUT_OF_RANGE', `${x} lies outside the domain, ${brief(low, 10)} to ${brief(high, 10)}.`);
  }

  /** The value at x, or that of a derivative. */
  at(x: number, order = 0): number {
    checkOrder(order);
    this.checkInside(x);
    const value = this.space.value(this.coefficients, x, this.order + order);
    if (Number.isFinite(value)) return value;
    throw new InputError(
      'NOT_FINITE',
      `The ${this.order + order > 0 ? 'derivative' : 'solution'} is singular at ${x}.`,
    );
  }

  derivative(order = 1): SpectralFunction {
    checkOrder(order);
    return new SpectralFunction(this.space, this.coefficients, undefined, this.order + order);
  }

  /** Default: over the whole domain. */
  integral(from = this.domain[0], to = this.domain[1]): number {
    for (const limit of [from, to]) this.checkInside(limit);
    const { space, coefficients, order } = this;
    if (order > 0) {
      const lower = new SpectralFunction(space, coefficients, undefined, order - 1);
      return lower.at(to) - lower.at(from);
    }
    if (to < from) return -this.integral(to, from);
    const inside = space.samples(1).filter((x) => x > from && x < to);
    const floor = Math.max(1e-14, 10 * (this.error ?? 0)) * this.largest();
    // Towards infinity the series ends in its own error, which must not be summed over an endless range.
    const [low, high] = [from, to].map((limit, side) => {
      if (Number.isFinite(limit)) return limit;
      const outwards = side === 0 ? inside.toReversed() : inside;
      const last = outwards.findLastIndex((x) => Math.abs(this.at(x)) > floor);
      return outwards[last + 2] ?? limit;
    });
    const ends = [low, high].map((limit) => (Number.isFinite(limit) ? 0 : this.at(limit)));
    if (ends.some((value) => Math.abs(value) > floor))
      throw new InputError('NOT_FINITE', 'The integral diverges: the function does not vanish at infinity.');
    const far = inside.reduce((most, x) => Math.max(most, Math.abs(x)), 1) * 10;
    const integrand = (x: number): number => space.value(coefficients, x);
    const singular = space.settings.some(({ map }) => map.name === 'power');
    const [a, b] = [Number.isFinite(low) ? low : -far, Number.isFinite(high) ? high : far];
    const breaks = [...space.edges, ...inside.filter((_, k) => k % 8 === 4)];
    let sum = integrate(integrand, a, b, { relative: 1e-13, ofSize: true, singular, breaks });
    for (const [side, edge] of [a, b].entries()) {
      if (Number.isFinite([low, high][side])) continue;
      sum += this.beyond(edge, ends[side], floor);
    }
    return sum;
  }

  /** The integral from far out to infinity, exact for a/x² + b/x³. */
  private beyond(edge: number, limit: number, floor: number): number {
    const [near, next] = [1, 2].map((k) => this.at(k * edge) - limit);
    if (Math.abs(near) > floor && Math.abs(next) > 0.4 * Math.abs(near))
      throw new InputError('NOT_FINITE', 'The integral diverges: the function falls too slowly towards infinity.');
    return Math.abs(edge) * 4 * next;
  }

  /** The largest size at points that resolve the function. */
  largest(): number {
    return this.space.samples(2).reduce((most, x) => Math.max(most, Math.abs(this.at(x))), 0);
  }

  /** The places where the sign changes, ascending, and the ends at which the function is zero within its error. */
  zeros(): number[] {
    const value = (x: number): number => this.space.value(this.coefficients, x, this.order);
    const floor = Math.max(1e-13, 10 * (this.error ?? 0)) * this.largest();
    const [low, high] = this.domain.map((end) => (Number.isFinite(end + value(end)) ? [end] : []));
    const clear = [...low, ...this.space.samples(6), ...high].filter((x) => Math.abs(value(x)) > floor);
    const inner = clear
      .slice(1)
      .flatMap((x, k) => (value(x) > 0 === value(clear[k]) > 0 ? [] : [findRoot(value, clear[k], x)]));
    const isZero = (x: number): boolean => Math.abs(value(x)) <= floor;
    return [...low.filter(isZero), ...inner, ...high.filter(isZero)];
  }
}

/** The coefficients of the function of a space that meets f at its points. */
export function interpolate(space: Space, f: (x: number) => number): Float64Array {
  const coefficients = new Float64Array(space.size);
  for (const piece of space.pieces) {
    const [points, solver] = [piece.points(piece.size), new LuSolver(piece.size)];
    const matrix = new Float64Array(piece.size ** 2);
    for (const [k, x] of points.entries()) matrix.set(piece.row(x, 0), k * piece.size);
    if (!solver.factor(matrix)) continue;
    const values = Float64Array.from(points, (x) => f(x));
    solver.solve(values);
    coefficients.set(values, piece.start);
  }
  return coefficients;
}

/** The largest distance of two functions on the samples of the first, over its largest value there. */
export function distance(a: SpectralFunction, b: SpectralFunction): number {
  let [apart, size] = [0, 0];
  for (const x of a.space.samples(1.5)) {
    const value = a.space.value(a.coefficients, x);
    apart = Math.max(apart, Math.abs(value - b.space.value(b.coefficients, x)));
    size = Math.max(size, Math.abs(value));
  }
  return apart === 0 ? 0 : apart / Math.max(size, apart);
}
