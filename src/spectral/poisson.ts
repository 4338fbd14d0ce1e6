import type { FamilySettings } from '../../schemas/spectral.js';
import { InputError, invalidArgument, SettingError } from '../errors.js';
import { Complex } from '../numerics/complex.js';
import { multiplyMatrices } from '../numerics/product.js';
import { quote } from '../wording.js';
import { gaussQuadrature } from './rules.js';

type Scalar = Complex | number;
export type Samples = ((x: number) => Scalar) | ArrayLike<Scalar>;

export interface Transformed {
  readonly nodes: Float64Array;
  readonly re: Float64Array;
  readonly im: Float64Array;
}

const complex = (value: Scalar): Complex => (typeof value === 'number' ? new Complex(value) : value);

/**
 * The quadrature T(z) = Uᵀ diag(zⁿ) U of the integral transform that multiplies g(x) Pₙ(x) by zⁿ. Here g² is the weight
 * over the density of the nodes. The `plain` form is of low order; the `spectral` one is exact on the first N functions.
 */
export class PoissonTransform {
  readonly nodes: Float64Array;
  private readonly vectors: Float64Array;
  /** The root of each Gauss weight, over g; 1 in the plain form. */
  private readonly scales: Float64Array;

  constructor(family: FamilySettings, points: number, form: 'spectral' | 'plain' = 'spectral') {
    if (form !== 'spectral' && form !== 'plain')
      throw invalidArgument(`The form is spectral or plain, not ${quote(form)}.`);
    const rule = gaussQuadrature(family, points);
    const { weight } = rule.family;
    if (weight === undefined || family.p !== undefined)
      throw new SettingError(['basis'], `is ${family.basis}, which has no Poisson kernel`);
    const spacing = (x: number): number => (weight.start === -1 ? 1 - x * x : weight.start === 0 ? x : 1);
    this.nodes = rule.nodes;
    this.vectors = rule.system.vectors;
    this.scales = this.nodes.map((x, k) =>
      form === 'plain' ? 1 : Math.exp((rule.system.logShares[k] - weight.logAt(x)) / 2) / spacing(x) ** 0.25,
    );
  }

  /** The transform at the nodes, of a function or of its values there. */
  apply(z: Scalar, f: Samples): Transformed {
    const { nodes, scales, vectors } = this;
    const n = nodes.length;
    if (!(complex(z).abs() <= 1 + 1e-12)) throw new InputError('OUT_OF_RANGE', 'A Poisson kernel needs |z| <= 1.');
    const values = (typeof f === 'function' ? Array.from(nodes, (x) => f(x)) : Array.from(f)).map(complex);
    if (values.length !== n || !values.every((value) => Number.isFinite(value.abs())))
      throw invalidArgument(`The transform needs a finite value at each of its ${n} nodes.`);
    const [re, im] = (['re', 'im'] as const).map((part) => {
      const scaled = scales.map((scale, k) => scale * values[k][part]);
      return multiplyMatrices(scaled, vectors, 1, n);
    });
    for (let k = 0, power = new Complex(1); k < n; k++, power = power.times(z)) {
      const mode = power.times(new Complex(re[k], im[k]));
      [re[k], im[k]] = [mode.re, mode.im];
    }
    const back = (modes: Float64Array): Float64Array =>
      multiplyMatrices(vectors, modes, n, 1).map((v, k) => v / scales[k]);
    return { nodes, re: back(re), im: back(im) };
  }
}

export interface TransformOptions {
  /** Default 64. */
  readonly points?: number;
  /** The size of x over which f falls. Default 1. */
  readonly width?: number;
}

function checkedWidth({ width = 1 }: TransformOptions): number {
  if (width > 0 && width < Infinity) return width;
  throw invalidArgument(`The width must be positive, not ${width}.`);
}

/** ∫ e^(iky) f(y) dy / √(2π), at the k of `nodes`. */
export function fourierTransform(f: (x: number) => Scalar, options: TransformOptions = {}): Transformed {
  const width = checkedWidth(options);
  const transform = new PoissonTransform({ basis: 'hermite' }, options.points ?? 64);
  const result = transform.apply(new Complex(0, 1), (x) => complex(f(width * x)).times(width));
  return { ...result, nodes: result.nodes.map((y) => y / width) };
}

/** ∫ f(r) J(order, kr) r dr over r > 0, at the k of `nodes`. It is spectral if f is r^order times a smooth even function. */
export function hankelTransform(f: (r: number) => Scalar, order: number, options: TransformOptions = {}): Transformed {
  const width = checkedWidth(options);
  const transform = new PoissonTransform({ basis: 'laguerre', alpha: order }, options.points ?? 64);
  const { nodes, re, im } = transform.apply(-1, (x) =>
    complex(f(width * Math.sqrt(x))).times(width * width * x ** 0.25),
  );
  const unscaled = (part: Float64Array): Float64Array => part.map((value, k) => value / nodes[k] ** 0.25);
  return { nodes: nodes.map((x) => Math.sqrt(x) / width), re: unscaled(re), im: unscaled(im) };
}
