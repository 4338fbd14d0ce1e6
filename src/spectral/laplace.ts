import { type LaplaceSettings, laplaceSchema } from '../../schemas/spectral.js';
import { InputError, SettingError } from '../errors.js';
import { gaussRule } from '../numerics/graded-rule.js';
import { multiplyMatrices } from '../numerics/product.js';
import { Ridge, type RidgeFit } from '../numerics/ridge.js';
import { checkSettings } from '../validate.js';
import { functionOf } from './equation/problem.js';
import { interpolate, SpectralFunction } from './function.js';
import { chebyshevPiece, type PieceSettings, Space } from './space.js';

/** Values of g(s) = ∫ e^(-st) f(t) dt at positive s, in any order. */
export interface LaplaceData {
  readonly s: ArrayLike<number>;
  readonly g: ArrayLike<number>;
  /** The errors of g; only their ratios count. Default: the same error of every s g(s). */
  readonly sigma?: ArrayLike<number>;
}

export interface LaplaceInverse extends Omit<RidgeFit, 'solution'> {
  readonly method: 'spline' | 'cosine';
  readonly f: SpectralFunction;
  /** The standard deviation that the noise of the data gives to f(t). The bias of the smoothing is not in it. */
  deviation(t: number): number;
}

/** Functions of t whose plain sum of squared coefficients is the penalty. */
interface Model {
  /** s times the transform of each function. */
  transforms(s: number): Float64Array;
  row(t: number): Float64Array;
  readonly pieces: readonly PieceSettings[];
  /** The powers of ten between which λ is sought. */
  readonly decades: readonly [number, number];
}

/** The four cubic B-splines that reach into a cell, at a share of it. */
function bSplines(v: number): number[] {
  const w = 1 - v;
  return [w ** 3 / 6, 2 / 3 - v * v * (1 - v / 2), 2 / 3 - w * w * (1 - w / 2), v ** 3 / 6];
}

/** With x = lg s and y = -lg t, s g(s) is the convolution of f with ln 10 · 10^x exp(-10^x). f is a periodic spline in y. */
function splineModel(s: readonly number[], margin: number, givenKnots?: number): Model {
  const [first, last] = [Math.log10(Math.min(...s)), Math.log10(Math.max(...s))];
  const [start, period] = [first - margin, ((last - first) * s.length) / (s.length - 1) + 2 * margin];
  const knots = givenKnots ?? Math.min(128, Math.max(Math.ceil(s.length / 2), margin > 0 ? Math.ceil(5 * period) : 4));
  const step = period / knots;
  // The penalty on f'' is circulant, so Fourier modes make it diagonal. The constant is all but free.
  const modes = new Float64Array(knots * knots).map((_, index) => {
    const [j, m] = [Math.floor(index / knots), index % knots];
    const wave = Math.ceil(m / 2);
    const half = (Math.PI * Math.max(wave, 0.1)) / knots;
    const symbol = ((16 / 3) * Math.sin(half) ** 4 * (1 + 2 * Math.cos(half) ** 2)) / step ** 3;
    const angle = (2 * Math.PI * wave * j) / knots;
    const norm = m === 0 || 2 * wave === knots ? 1 : 2;
    return (m > 0 && m % 2 === 0 ? Math.sin(angle) : Math.cos(angle)) * Math.sqrt(norm / (knots * symbol));
  });
  const add = (out: Float64Array, y: number, weight: number): void => {
    const cell = Math.floor((y - start) / step);
    for (const [k, value] of bSplines((y - start) / step - cell).entries())
      out[(((cell + k - 1) % knots) + knots) % knots] += weight * value;
  };
  const inModes = (fill: (out: Float64Array) => void): Float64Array => {
    const out = new Float64Array(knots);
    fill(out);
    return multiplyMatrices(out, modes, 1, knots);
  };
  const { nodes, weights } = gaussRule(4 + Math.ceil(12 * step));
  const cuts = Array.from({ length: knots }, (_, k) => start + k * step).filter(
    (y) => y > first + 1e-9 && y < last - 1e-9,
  );
  const edges = [Math.min(...s), ...cuts.map((y) => 10 ** y), Math.max(...s)].map((value) => 1 / value).reverse();
  return {
    transforms: (at) =>
      inModes((out) => {
        const x = Math.log10(at);
        for (let cell = Math.floor((x - 1.7 - start) / step); start + cell * step < x + 14; cell++) {
          for (const [k, node] of nodes.entries()) {
            const y = start + (cell + node) * step;
            add(out, y, step * weights[k] * Math.LN10 * 10 ** (x - y) * Math.exp(-(10 ** (x - y))));
          }
        }
      }),
    row: (t) => inModes((out) => add(out, -Math.log10(t), 1)),
    pieces: edges.slice(1).map((high, k) => ({
      ...chebyshevPiece(edges[k], high, 12),
      map: { name: 'log', origin: 0, scale: edges[k], power: Math.log(high / edges[k]) },
    })),
    decades: [-16, 1],
  };
}

/** f = Σ a_k cos(kπt/T) up to t = T, and zero beyond. */
function cosineModel(length: number, terms: number): Model {
  const waves = Float64Array.from({ length: terms + 1 }, (_, k) => (k * Math.PI) / length);
  const count = Math.ceil(terms / 4);
  return {
    transforms: (s) =>
      waves.map((wave, k) => (s * s * (1 - (k % 2 === 0 ? 1 : -1) * Math.exp(-s * length))) / (s * s + wave * wave)),
    row: (t) => waves.map((wave) => Math.cos(wave * t)),
    pieces: Array.from({ length: count }, (_, k) =>
      chebyshevPiece((length * k) / count, k === count - 1 ? length : (length * (k + 1)) / count, 24),
    ),
    decades: [-8, 1],
  };
}

const [LEAST_DATA, MOST_DATA] = [8, 20_000];

function checkData({ s, g, sigma }: LaplaceData): void {
  const fail = (problem: string): never => {
    throw new InputError('INVALID_DATA', `The Laplace data cannot be used: ${problem}.`);
  };
  if (g.length !== s.length || (sigma ?? s).length !== s.length) fail('their lists differ in length');
  if (new Set(Array.from(s)).size < LEAST_DATA || s.length > MOST_DATA)
    fail(`they need ${LEAST_DATA} to ${MOST_DATA} different values of s`);
  for (let k = 0; k < s.length; k++) {
    if (!(s[k] > 0 && s[k] < Infinity)) fail(`s is ${s[k]} in row ${k + 1}, and must be positive`);
    if (!Number.isFinite(g[k])) fail(`g is ${g[k]} in row ${k + 1}`);
    if (sigma !== undefined && !(sigma[k] > 0 && sigma[k] < Infinity))
      fail(`the error is ${sigma[k]} in row ${k + 1}, and must be positive`);
  }
}

/** Whether s g(s) has died out at both ends of the data, so that a periodic spline needs no room to turn in. */
function vanishesAtEnds(s: readonly number[], data: readonly number[]): boolean {
  const sorted = data
    .map((value, k) => [s[k], value])
    .sort(([a], [b]) => a - b)
    .map(([, value]) => value);
  const top = Math.max(...sorted.map(Math.abs));
  return [sorted.slice(0, 3), sorted.slice(-3)].every(([a, b, c]) => Math.abs(a + b + c) <= 0.06 * top);
}

/** Decomposes the problem for the places s, errors and ends of `like`, and then inverts any values g at those places. */
export function laplaceInverter(
  like: LaplaceData,
  options: LaplaceSettings = {},
): (g: ArrayLike<number>) => LaplaceInverse {
  const settings = checkSettings(laplaceSchema, options);
  const { method = 'spline', subtract, lambda, knots, margin, length, terms = 400 } = settings;
  for (const key of method === 'spline' ? (['length', 'terms'] as const) : (['knots', 'margin'] as const)) {
    if (settings[key] !== undefined) throw new SettingError([key], `has no meaning for the ${method} method`);
  }
  checkData(like);
  const knownG = functionOf(subtract?.g ?? 0, { variable: 's' }, ['subtract', 'g']);
  const knownF = functionOf(subtract?.f ?? 0, { variable: 't' }, ['subtract', 'f']);
  const s = Array.from(like.s);
  if (!s.every((at) => Number.isFinite(knownG(at) + knownF(1 / at))))
    throw new SettingError(['subtract'], 'is not finite on the range of the data');
  const scaled = (g: ArrayLike<number>): number[] => s.map((at, k) => at * (g[k] - knownG(at)));
  const model =
    method === 'spline'
      ? splineModel(s, margin ?? (vanishesAtEnds(s, scaled(like.g)) ? 0 : 3), knots)
      : cosineModel(length ?? 1 / Math.min(...s), terms);
  const errors = s.map((at, k) => (like.sigma ? at * like.sigma[k] : 1));
  const typical = errors.toSorted((a, b) => a - b)[s.length >> 1];
  const rows = s.map((at, k) => model.transforms(at).map((value) => (value * typical) / errors[k]));
  const ridge = new Ridge(Float64Array.from(rows.flatMap((row) => [...row])), s.length, rows[0].length);
  const [from, to] = model.decades;
  const lambdas = lambda ? [lambda] : Array.from({ length: 4 * (to - from) + 1 }, (_, k) => 10 ** (from + k / 4));
  const space = new Space(model.pieces);
  return (g) => {
    checkData({ s, g });
    const fit = ridge.fit(
      Float64Array.from(scaled(g), (value, k) => (value * typical) / errors[k]),
      lambdas,
    );
    const { solution, ...figures } = fit;
    const valueAt = (t: number): number => model.row(t).reduce((sum, value, k) => sum + value * solution[k], knownF(t));
    const f = new SpectralFunction(space, interpolate(space, valueAt));
    return { ...figures, method, f, deviation: (t) => ridge.deviation(model.row(t), fit) };
  };
}

/** f(t) from noisy values of its Laplace transform on the real axis, by Tikhonov's method with cross-validation. */
export function invertLaplace(data: LaplaceData, options?: LaplaceSettings): LaplaceInverse {
  return laplaceInverter(data, options)(data.g);
}
