import { InputError, UnsupportedError } from '../errors.js';
import { brief } from '../wording.js';
import { gaussLegendre } from './gauss-legendre.js';

export interface QuadratureOptions {
  /** Default 1e-10. An integral that cancels to nearly nothing is good to the rounding error of its integrand. */
  readonly relative?: number;
  readonly absolute?: number;
  /** Places of kinks, peaks and thresholds, in any order. Those outside the range are passed over. */
  readonly breaks?: readonly number[];
  /** The integrand may have an integrable singularity at either limit and at each break. */
  readonly singular?: boolean;
  /** What an error calls the integral. */
  readonly name?: string;
  /** `relative` refers to the integral of the integrand's size, so that a cancellation costs no work. */
  readonly ofSize?: boolean;
  /** Is given each point of the rule that met the tolerance, for use on other integrands of the same shape. */
  readonly onNode?: (x: number, weight: number, toEnd: number) => void;
}

/** `toEnd` is the distance to the next break or limit above x, to full precision even where x rounds to it. */
export type Integrand = (x: number, toEnd: number) => number;
export type VectorIntegrand = (x: number, out: Float64Array, toEnd: number) => void;

// Kronrod's 21-point extension of the 10-point Gauss rule on (-1, 1), from the outside in. Odd entries are Gauss's.
const NODES = [
  0.9956571630258081, 0.9739065285171717, 0.9301574913557082, 0.8650633666889845, 0.7808177265864169,
  0.6794095682990244, 0.5627571346686047, 0.4333953941292472, 0.2943928627014602, 0.14887433898163122, 0,
];
const KRONROD = [
  0.011694638867371874, 0.032558162307964725, 0.054755896574351995, 0.07503967481091996, 0.0931254545836976,
  0.10938715880229764, 0.12349197626206584, 0.13470921731147334, 0.14277593857706009, 0.14773910490133849,
  0.1494455540029169,
];
const GAUSS = ((weights: Float64Array): number[] => NODES.map((_, k) => (k % 2 === 1 ? 2 * weights[k >> 1] : 0)))(
  gaussLegendre(10).weights,
);
const MOST_PANELS = 2000;
const ROUNDING = 50 * Number.EPSILON;
/** The double-exponential map is cut where 1e-101 of the range is left at each end. */
const REACH = 5;

/** A stretch between two breaks, as a function of a parameter t. */
interface Piece {
  readonly from: number;
  readonly to: number;
  /** Writes x, dx/dt and the distance to the end. */
  place(t: number, out: Float64Array): void;
}

interface Panel {
  readonly piece: Piece;
  readonly from: number;
  readonly to: number;
  /** For each component: the integral, its error and the integral of its size. */
  readonly sums: Float64Array;
}

function pieceOf(low: number, high: number, singular: boolean): Piece {
  const width = high - low;
  const place = (t: number, out: Float64Array): void => {
    // The tanh-sinh map of Takahasi and Mori (1974).
    const ratio = singular ? Math.exp(Math.PI * Math.sinh(t)) : 0;
    const share = singular ? ratio / (1 + ratio) : t;
    const rest = singular ? 1 / (1 + ratio) : 1 - t;
    const slope = singular ? Math.PI * Math.cosh(t) * share * rest : 1;
    if (width < Infinity) {
      out[0] = share < 0.5 ? low + width * share : high - width * rest;
      out[1] = width * slope;
      out[2] = width * rest;
    } else if (high === Infinity) out.set([low + share / rest, slope / rest / rest, Infinity]);
    else out.set([high - rest / share, slope / share / share, rest / share]);
  };
  return singular ? { from: -REACH, to: REACH, place } : { from: 0, to: 1, place };
}

function visitNodes(
  { piece, from, to }: Panel,
  point: Float64Array,
  visit: Required<QuadratureOptions>['onNode'],
): void {
  const half = (to - from) / 2;
  for (let node = 0; node < 21; node++) {
    piece.place(from + half * (1 + (node % 2 === 0 ? 1 : -1) * NODES[node >> 1]), point);
    visit(point[0], half * point[1] * KRONROD[node >> 1], point[2]);
  }
}

/** The integrals of `size` functions that share their points. Each meets the tolerance. */
export function integrateMany(
  integrand: VectorIntegrand,
  size: number,
  low: number,
  high: number,
  options: QuadratureOptions = {},
): Float64Array {
  if (high < low) return integrateMany(integrand, size, high, low, options).map((value) => -value);
  const { relative = 1e-10, absolute = 0, singular = false, name = 'The integral' } = options;
  if (low === high) return new Float64Array(size);
  const [values, point] = [new Float64Array(size), new Float64Array(3)];

  const panelOf = (piece: Piece, from: number, to: number): Panel => {
    const sums = new Float64Array(3 * size);
    const half = (to - from) / 2;
    for (let node = 0; node < 21; node++) {
      const k = node >> 1;
      piece.place(from + half * (1 + (node % 2 === 0 ? NODES[k] : -NODES[k])), point);
      integrand(point[0], values, point[2]);
      for (let c = 0; c < size; c++) {
        if (!Number.isFinite(values[c])) {
          // A singular end is approached more closely than a double can tell.
          if (singular && edges.includes(point[0])) continue;
          throw new InputError('NOT_FINITE', `${name} has the integrand ${values[c]} at ${brief(point[0], 8)}.`);
        }
        const term = half * point[1] * values[c];
        sums[3 * c] += KRONROD[k] * term;
        sums[3 * c + 1] += (KRONROD[k] - GAUSS[k]) * term;
        sums[3 * c + 2] += KRONROD[k] * Math.abs(term);
      }
    }
    for (let c = 0; c < size; c++) sums[3 * c + 1] = Math.abs(sums[3 * c + 1]);
    return { piece, from, to, sums };
  };

  const inner = (options.breaks ?? []).filter((x) => x > low && x < high);
  if (inner.length === 0 && low === -Infinity && high === Infinity) inner.push(0);
  const edges = [low, ...new Set(inner.sort((a, b) => a - b)), high];
  const panels = edges.slice(1).map((end, k) => {
    const piece = pieceOf(edges[k], end, singular);
    return panelOf(piece, piece.from, piece.to);
  });
  const totals = new Float64Array(3 * size);
  // The map is cut, and points that round to an end are lost: what they held must be negligible.
  const requireSmallEnds = (): void => {
    for (const piece of new Set(panels.map((panel) => panel.piece))) {
      for (const side of [-1, 1]) {
        let t = REACH;
        do {
          piece.place(side * t, point);
          integrand(point[0], values, point[2]);
          t -= 1 / 16;
        } while (t > 0 && !values.every(Number.isFinite));
        const c = values.findIndex(
          (value, k) =>
            Math.abs(value * point[1]) > 1000 * Math.max(absolute, (relative + ROUNDING) * totals[3 * k + 2]),
        );
        if (c < 0) continue;
        throw new UnsupportedError('NO_CONVERGENCE', `${name} does not converge at its end ${brief(point[0])}.`);
      }
    }
  };
  for (;;) {
    totals.fill(0);
    for (const { sums } of panels) for (let k = 0; k < sums.length; k++) totals[k] += sums[k];
    let c = 0;
    const allowed = (): number =>
      Math.max(absolute, relative * Math.abs(totals[3 * c + (options.ofSize ? 2 : 0)]), ROUNDING * totals[3 * c + 2]);
    while (c < size && totals[3 * c + 1] <= allowed()) c++;
    if (c === size) {
      if (singular) requireSmallEnds();
      if (options.onNode) for (const panel of panels) visitNodes(panel, point, options.onNode);
      return values.map((_, k) => totals[3 * k]);
    }
    let worst = 0;
    for (let k = 1; k < panels.length; k++) if (panels[k].sums[3 * c + 1] > panels[worst].sums[3 * c + 1]) worst = k;
    const { piece, from, to } = panels[worst];
    const middle = (from + to) / 2;
    if (panels.length >= MOST_PANELS + edges.length || middle === from || middle === to) {
      piece.place(middle, point);
      const message =
        `${name} does not converge: it stands at ${brief(totals[3 * c])} with an error of ` +
        `${brief(totals[3 * c + 1], 2)}, most of it near ${brief(point[0])}.`;
      throw new UnsupportedError('NO_CONVERGENCE', message);
    }
    panels[worst] = panelOf(piece, from, middle);
    panels.push(panelOf(piece, middle, to));
  }
}

/** Adaptive Gauss-Kronrod quadrature. A limit may be infinite. It throws if the tolerance is not met. */
export function integrate(integrand: Integrand, low: number, high: number, options?: QuadratureOptions): number {
  const one: VectorIntegrand = (x, out, toEnd) => {
    out[0] = integrand(x, toEnd);
  };
  return integrateMany(one, 1, low, high, options)[0];
}
