import { CA, CF } from '../../qcd/colour.js';

/*
 * The LO kernels of Braun, Manashov and Pirnay (2009), in the momentum form of Rodini, Rossi and Vladimirov (2024),
 * appendix B. Each is an integral along the line on which two fractions p and q become p - v and q + v.
 */

/** A place on such a line. */
export interface Shift {
  readonly p: number;
  readonly q: number;
  /** p + q, exactly 0 where the third fraction is. */
  readonly s: number;
  readonly v: number;
  /** On the ray along which |p - v| grows, the sign of p; elsewhere 0. */
  readonly a: number;
  /** The same for |q + v| and q. */
  readonly b: number;
}

type Weight = (shift: Shift) => number;

export interface Integrand {
  /** The function is taken with its two shifted arguments exchanged. */
  readonly swapped?: boolean;
  readonly weight?: Weight;
  /** The weight of the function at the unshifted point, under the integral. */
  readonly subtracted?: Weight;
  /** The weight of the function at v = 0, beside the integral. The rays a and b end at the given distances. */
  readonly local?: (p: number, q: number, endOfA: number, endOfB: number) => number;
}

/** A weight from its forms on the two rays, and that on the ray a at s = 0, where those two cancel. */
function onRays(onA: Weight, onB: Weight, onLine: Weight): Weight {
  return (x) => (x.s === 0 ? x.a && x.a * onLine(x) : (x.a && x.a * onA(x)) + (x.b && x.b * onB(x)));
}

const soft = (fraction: number, v: number): number => Math.abs(fraction / (v * (Math.abs(fraction) + Math.abs(v))));

/** The plus distribution of two partons, each a quark or a gluon. */
function hat(firstIsGluon: boolean, secondIsGluon: boolean): Integrand {
  const shifted = (fraction: number, v: number, isGluon: boolean): number =>
    -soft(fraction, v) * (isGluon ? 1 / (1 + Math.abs(v / fraction)) : 1);
  const beyond = (fraction: number, end: number, isGluon: boolean): number =>
    fraction === 0 ? Number(isGluon) : Math.log1p(Math.abs(fraction) / end);
  return {
    weight: ({ p, q, v, a, b }) => (a && shifted(p, v, firstIsGluon)) + (b && shifted(q, v, secondIsGluon)),
    subtracted: ({ p, q, v, a, b }) => (a && soft(p, v)) + (b && soft(q, v)),
    local: (p, q, endOfA, endOfB) => beyond(p, endOfA, firstIsGluon) + beyond(q, endOfB, secondIsGluon),
  };
}

const square = (x: number): number => x * x;
const cube = (x: number): number => x * x * x;
/** The sign of p and q where they have the same one. */
const both = ({ p, q }: Shift): number => (p * q > 0 ? Math.sign(p) : 0);

const gluonForm = (constant: (p: number, q: number) => number, onLine: Weight): Weight =>
  onRays(
    ({ p, q, s, v }) => (p * p * (constant(p, q) - v * (p + 3 * q))) / (6 * cube(s) * square(v - p)),
    ({ p, q, s, v }) => (q * q * (constant(p, q) + v * (3 * p + q))) / (6 * cube(s) * square(v + q)),
    onLine,
  );
const gluonTilde = gluonForm(
  (p, q) => 2 * p * q,
  ({ p, v }) => -cube(v) / (6 * square(square(v - p))),
);
const lineWeight: Weight = ({ p, q, v }) => (p === 0 && v < 0 ? -0.5 : q === 0 && v > 0 ? 0.5 : 0);

export const INTEGRANDS = {
  quarkGluon: hat(false, true),
  quarkQuark: hat(false, false),
  gluonGluon: hat(true, true),
  plus: {
    weight: onRays(
      ({ p, q, s, v }) => (p * (q + s)) / (2 * (p - v) * s * s),
      ({ q, s, v }) => (q * q * (q + s + v)) / (2 * square((q + v) * s)),
      ({ p, v }) => (v * (v - 2 * p)) / (2 * cube(p - v)),
    ),
  },
  minus: {
    swapped: true,
    weight: onRays(
      ({ p, q, s, v }) => (p * (2 * q * (p - v) - p * (q + v))) / (2 * square((p - v) * s)),
      ({ q, s, v }) => (q * q) / (2 * (q + v) * s * s),
      ({ p, v }) => (v * v) / (2 * cube(p - v)),
    ),
  },
  quarkPlus: {
    weight: onRays(
      ({ p, s, v }) => p / (s * (p - v)),
      ({ q, s, v }) => q / (s * (q + v)),
      ({ p, v }) => -v / square(v - p),
    ),
  },
  exchange: { swapped: true, weight: ({ p, v, a }) => a && (a * p) / square(p - v), local: (p) => Number(p === 0) },
  annihilation: { weight: (x) => both(x) && (both(x) * x.p * x.q) / cube(x.s) },
  gluonPlus: {
    weight: gluonForm(
      (p, q) => 3 * p * p + 8 * p * q + 3 * q * q,
      ({ p, v }) => (-v * (v * v - 6 * v * p + 6 * p * p)) / (6 * square(square(v - p))),
    ),
  },
  gluonTilde: { weight: gluonTilde },
  gluonMinus: { swapped: true, weight: gluonTilde },
  vPlus: {
    weight: onRays(
      ({ p, q, s, v }) => (-p * q * (3 * p + q - 2 * v)) / (cube(s) * square(v - p)),
      ({ p, q, s, v }) => (p * q * (p + 3 * q + 2 * v)) / (cube(s) * square(v + q)),
      ({ p, v }) => (p * p) / square(square(v - p)),
    ),
  },
  vMinus: {
    swapped: true,
    weight: onRays(
      ({ p, q, s, v }) => (p * (p * p - p * q + 2 * v * q)) / (cube(s) * square(v - p)),
      ({ p, q, s, v }) => (q * (q * (p - q) + 2 * v * p)) / (cube(s) * square(v + q)),
      ({ p, v }) => (v * v) / square(square(v - p)),
    ),
  },
  wPlus: { weight: ({ a, b }) => (b - a) / 2 },
  wMinus: {
    swapped: true,
    weight: onRays(
      ({ p, s, v }) => 0.5 + (p * p) / (s * (v - p)),
      ({ q, s, v }) => -0.5 + (q * q) / (s * (v + q)),
      ({ p, v }) => square(v / (v - p)),
    ),
  },
  deltaW: {
    weight: (x) => (x.q === 0 ? -x.a : x.b - (both(x) && (both(x) * x.p * x.p * (3 * x.q + x.p)) / cube(x.s))),
  },
  // With θ(0) = 0 the printed V and W differ on the lines p = 0 and q = 0 from their limits. These terms are the difference.
  vLine: { local: (p, q) => (p === 0 ? -1 / q : q === 0 ? 1 / p : 0) },
  wLine: { weight: lineWeight },
  wLineSwapped: { swapped: true, weight: (x) => -lineWeight(x) },
} satisfies Record<string, Integrand>;

export const LINE_TERMS: ReadonlySet<string> = new Set(['vLine', 'wLine', 'wLineSwapped']);

/**
 * `nonSinglet` and `chiralOdd` are whole. `annihilation` is H^d, which the even singlet takes 4 nf times. The kernels
 * qg lack their factor nf, and gg their term -β0. The sign is the charge parity.
 */
export const KERNEL_NAMES = [
  'nonSinglet',
  'chiralOdd',
  'annihilation',
  'qg+',
  'qg-',
  'gq+',
  'gq-',
  'gg+',
  'gg-',
] as const;
export type KernelName = (typeof KERNEL_NAMES)[number];
export type Shares = Readonly<Partial<Record<KernelName, number>>>;

/** The multiples of the identity. */
export const DIAGONAL: Shares = { nonSinglet: -3 * CF, chiralOdd: -3 * CF };

/** A pair of partons, and how much of each integrand the kernels take along its line. */
export interface Pair {
  /** The places of p, q and the third fraction in the point. */
  readonly from: readonly [number, number, number];
  /** Their places among the arguments of the function. */
  readonly to: readonly [number, number, number];
  readonly terms: Readonly<Partial<Record<keyof typeof INTEGRANDS, Shares>>>;
}

const N = CA;
const quarks = (nonSinglet: number, chiralOdd = nonSinglet): Shares => ({ nonSinglet, chiralOdd });
const gluons = (even: number, odd = even): Shares => ({ 'gg+': even, 'gg-': odd });
const GLUON_PAIR = {
  gluonGluon: gluons(N),
  gluonPlus: gluons(-4 * N),
  gluonTilde: gluons(-2 * N),
  gluonMinus: gluons(6 * N, -6 * N),
};

/** H_gq is N (1 - P₂₃)(W⁺ + W⁻ - 2ΔW) for even charge parity, and -(N² - 4)/N (1 + P₂₃)(W⁺ + W⁻) for odd. */
function quarkToGluon(sign: number): Pair['terms'] {
  const shares = { 'gq+': sign * N, 'gq-': -(N * N - 4) / N };
  return { wPlus: shares, wMinus: shares, wLine: shares, wLineSwapped: shares, deltaW: { 'gq+': -2 * sign * N } };
}

export const PAIRS: readonly Pair[] = [
  {
    from: [0, 1, 2],
    to: [0, 1, 2],
    terms: { quarkGluon: quarks(N), plus: quarks(-2 * N), minus: quarks(-2 / N), ...GLUON_PAIR },
  },
  {
    from: [2, 1, 0],
    to: [2, 1, 0],
    terms: {
      quarkGluon: quarks(N),
      plus: quarks(0, -2 * N),
      minus: quarks(0, -2 / N),
      exchange: quarks(1 / N, 0),
      gluonGluon: gluons(N),
    },
  },
  {
    from: [0, 2, 1],
    to: [0, 2, 1],
    terms: {
      quarkQuark: quarks(-1 / N),
      quarkPlus: quarks(1 / N, 0),
      annihilation: { annihilation: 1 },
      vPlus: { 'qg+': 1, 'qg-': 1 },
      vLine: { 'qg+': 1, 'qg-': 1 },
      vMinus: { 'qg+': -1, 'qg-': 1 },
      ...GLUON_PAIR,
      ...quarkToGluon(1),
    },
  },
  { from: [0, 1, 2], to: [0, 2, 1], terms: quarkToGluon(-1) },
];
