import { dilog, nielsenS12, trilog } from '../numerics/polylogarithm.js';

/** A function of x. `rest` is 1 - x, to full precision. */
type Factor = (x: number, rest: number) => number;

/** The functions of which the published kernels are made. */
const FACTORS: Readonly<Record<string, Factor>> = {
  '1/(1-x)': (_, rest) => 1 / rest,
  '1/x': (x) => 1 / x,
  '1/(1+x)': (x) => 1 / (1 + x),
  'ln(x)': (x, rest) => (x < 0.5 ? Math.log(x) : Math.log1p(-rest)),
  'ln(1-x)': (x, rest) => (x < 0.5 ? Math.log1p(-x) : Math.log(rest)),
  'ln(1+x)': (x) => Math.log1p(x),
  'Li2(1-x)': (_, rest) => dilog(rest),
  'Li3(1-x)': (_, rest) => trilog(rest),
  'S12(1-x)': (_, rest) => nielsenS12(rest),
  'Li2(-x)': (x) => dilog(-x),
  'Li3(-x)': (x) => trilog(-x),
  'S12(-x)': (x) => nielsenS12(-x),
  // r is (1-x)/(1+x).
  'Li3(r)': (x, rest) => trilog(rest / (1 + x)),
  'Li3(-r)': (x, rest) => trilog(-rest / (1 + x)),
};

export function isFactor(name: string): boolean {
  return Object.hasOwn(FACTORS, name);
}

/** Places at which many kernels are wanted. Each product of functions is worked out once for all of them. */
export class KernelPoints {
  private readonly products = new Map<string, Float64Array>();

  constructor(
    readonly x: Float64Array,
    readonly rest: Float64Array,
  ) {}

  /** The product of the functions whose names stand in `names`, with a space between them. */
  product(names: string): Float64Array {
    let values = this.products.get(names);
    if (values !== undefined) return values;
    const { x, rest } = this;
    values = new Float64Array(x.length);
    const split = names.lastIndexOf(' ');
    if (names === '') values.fill(1);
    else if (split < 0) for (let p = 0, factor = FACTORS[names]; p < x.length; p++) values[p] = factor(x[p], rest[p]);
    else {
      const [first, last] = [this.product(names.slice(0, split)), this.product(names.slice(split + 1))];
      for (let p = 0; p < x.length; p++) values[p] = first[p] * last[p];
    }
    this.products.set(names, values);
    return values;
  }
}

/** The products in `list` as a function of one point, for callers who cannot gather their points. */
export function productsAt(list: readonly string[]): (x: number, rest: number) => Float64Array {
  const parts = list.map((names) => (names === '' ? [] : names.split(' ')));
  const distinct = [...new Set(parts.flat())];
  const factors = distinct.map((name) => FACTORS[name]);
  const indices = parts.map((names) => names.map((name) => distinct.indexOf(name)));
  const [values, products] = [new Float64Array(factors.length), new Float64Array(list.length)];
  return (x, rest) => {
    for (let k = 0; k < factors.length; k++) values[k] = factors[k](x, rest);
    for (let k = 0; k < indices.length; k++) {
      products[k] = 1;
      for (const index of indices[k]) products[k] *= values[index];
    }
    return products;
  };
}
