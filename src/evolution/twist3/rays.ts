import { InputError } from '../../errors.js';
import { integrateMany } from '../../numerics/quadrature.js';
import { type Point, pointOf, radiusOf } from './hexagon.js';
import {
  DIAGONAL,
  INTEGRANDS,
  type Integrand,
  KERNEL_NAMES,
  type KernelName,
  LINE_TERMS,
  PAIRS,
  type Pair,
} from './integrands.js';

export const KERNEL_COUNT = KERNEL_NAMES.length;

interface Term extends Integrand {
  /** The kernels that take it, and how much. */
  readonly kernels: Int32Array;
  readonly shares: Float64Array;
}

/** The line of one pair through a point. It turns a shift into the weights of all kernels. */
export class Line {
  p = 0;
  q = 0;
  s = 0;
  v = 0;
  a = 0;
  b = 0;
  /** For each kernel the weights of the function at the shifted point, at the swapped one, and at the unshifted one. */
  readonly weights = [0, 1, 2].map(() => new Float64Array(KERNEL_COUNT));
  /** The kernels that this line adds to. */
  readonly kernels: Int32Array;
  private readonly terms: readonly Term[];
  private readonly argument: [number, number, number] = [0, 0, 0];

  constructor(
    readonly pair: Pair,
    lineTerms: boolean,
  ) {
    const integrands: Readonly<Record<string, Integrand>> = INTEGRANDS;
    this.terms = Object.entries(pair.terms)
      .filter(([name]) => lineTerms || !LINE_TERMS.has(name))
      .map(([name, shares]) => {
        const { swapped, weight, subtracted, local } = integrands[name];
        const kernels = Int32Array.from(Object.keys(shares), (kernel) => KERNEL_NAMES.indexOf(kernel as KernelName));
        return { swapped, weight, subtracted, local, kernels, shares: Float64Array.from(Object.values(shares)) };
      });
    this.kernels = Int32Array.from(new Set(this.terms.flatMap(({ kernels }) => [...kernels])));
  }

  /** Moves to a point, and gives the signs of v on which there is anything to integrate. */
  through(x: Point): number[] {
    const { from } = this.pair;
    [this.p, this.q, this.s] = [x[from[0]], x[from[1]], -x[from[2]]];
    return this.p * this.q < 0 ? [Math.sign(this.q)] : [-1, 1];
  }

  /** The size of v at which the line leaves the hexagon. */
  end(direction: number): number {
    return 1 + Math.min(direction * this.p, -direction * this.q);
  }

  /** The sizes of v at which it passes from one sector to the next. */
  sectorEdges(direction: number): number[] {
    return [direction * this.p, -direction * this.q].filter((size) => size > 0);
  }

  /** The arguments of the function at a shift. The next call reuses them. */
  shifted(v: number, swapped: boolean): Point {
    const { argument } = this;
    const { to } = this.pair;
    argument[to[swapped ? 1 : 0]] = this.p - v;
    argument[to[swapped ? 0 : 1]] = this.q + v;
    argument[to[2]] = -this.s;
    return argument;
  }

  /** Sets `weights` to those of the integrands at a shift. */
  weigh(v: number): void {
    const { weights } = this;
    this.v = v;
    this.a = this.p * v < 0 ? Math.sign(this.p) : 0;
    this.b = this.q * v > 0 ? Math.sign(this.q) : 0;
    for (const each of weights) each.fill(0);
    for (const term of this.terms) {
      if (term.weight !== undefined) add(weights[term.swapped ? 1 : 0], term, term.weight(this));
      if (term.subtracted !== undefined) add(weights[2], term, term.subtracted(this));
    }
  }

  /** Sets `weights` to those of the terms beside the integrals, at the shift 0. */
  weighLocal(): void {
    const { p, q, weights } = this;
    for (const each of weights) each.fill(0);
    for (const term of this.terms) {
      add(
        weights[term.swapped ? 1 : 0],
        term,
        term.local?.(p, q, this.end(-Math.sign(p)), this.end(Math.sign(q))) ?? 0,
      );
    }
  }
}

function add(sums: Float64Array, { kernels, shares }: Term, value: number): void {
  for (let k = 0; k < kernels.length; k++) sums[kernels[k]] += shares[k] * value;
}

export const linesOf = (lineTerms: boolean): Line[] => PAIRS.map((pair) => new Line(pair, lineTerms));

/** Near a line x = 0 two rays cancel like 1/x³. */
const NEAREST = 5e-4;

/** The action of every kernel on a function at one point, by adaptive quadrature and without a grid. */
export function twist3KernelAction(
  f: (x1: number, x2: number, x3: number) => number,
  x1: number,
  x2: number,
  { lineTerms = true }: { readonly lineTerms?: boolean } = {},
): Record<KernelName, number> {
  const x = pointOf(x1, x2);
  const r = radiusOf(...x);
  if (!(r > 0 && r < 1) || x.some((value) => value !== 0 && Math.abs(value) < NEAREST * r)) {
    const message = `The point (${x.join(', ')}) must lie inside the hexagon, off its centre, and on a line x = 0 or at least ${NEAREST} max|x| from it.`;
    throw new InputError('OUT_OF_RANGE', message);
  }
  const here = f(...x);
  const sums = KERNEL_NAMES.map((name) => (DIAGONAL[name] ?? 0) * here);
  for (const line of linesOf(lineTerms)) {
    const combine = (v: number, out: Float64Array): void => {
      const [direct, swapped] = [false, true].map((swap) => f(...line.shifted(v, swap)));
      const { weights } = line;
      for (let k = 0; k < KERNEL_COUNT; k++)
        out[k] = weights[0][k] * direct + weights[1][k] * swapped + weights[2][k] * here;
    };
    const parts = line.through(x).map((direction) => {
      const integrand = (size: number, out: Float64Array): void => {
        line.weigh(direction * size);
        combine(direction * size, out);
      };
      const noise = line.s === 0 ? 0 : 1e-14 * Math.abs(r / line.s) ** 3;
      const absolute =
        ((1e-11 + noise) *
          Math.max(Math.abs(here), Math.abs(f(...line.shifted(direction * line.end(direction) * 0.3, false))))) /
        r;
      const options = { breaks: line.sectorEdges(direction), absolute, name: 'The kernel' };
      return integrateMany(integrand, KERNEL_COUNT, 0, line.end(direction), options);
    });
    const local = new Float64Array(KERNEL_COUNT);
    line.weighLocal();
    combine(0, local);
    for (const part of [...parts, local]) for (let k = 0; k < KERNEL_COUNT; k++) sums[k] += part[k];
  }
  return Object.fromEntries(KERNEL_NAMES.map((name, k) => [name, sums[k]])) as Record<KernelName, number>;
}
