import { InputError } from '../errors.js';

export const EULER_GAMMA = 0.5772156649015329;
/** Power series serve below this argument, and Chebyshev series in 1/x above it. */
const SERIES_END = 2;
const CHEBYSHEV_TERMS = 24;

/** e^x K(x) as the integral of exp(-x (cosh t - 1)) cosh(order t), for which the trapezoid rule converges exponentially. */
function scaledByIntegral(order: number, x: number): number {
  const step = Math.min(0.15, 0.5 / Math.sqrt(x + order));
  let sum = 0.5;
  for (let k = 1; ; k++) {
    const exponent = -2 * x * Math.sinh((k * step) / 2) ** 2;
    const term = (Math.exp(exponent + order * k * step) + Math.exp(exponent - order * k * step)) / 2;
    sum += term;
    if (!(term > 1e-18 * sum)) return sum * step;
  }
}

/** The Chebyshev series of sqrt(x) e^x K(x) in u = 2 SERIES_END / x - 1. */
function largeArgumentSeries(order: number): Float64Array {
  const series = new Float64Array(CHEBYSHEV_TERMS);
  for (let j = 0; j < CHEBYSHEV_TERMS; j++) {
    const angle = (Math.PI * (j + 0.5)) / CHEBYSHEV_TERMS;
    const x = SERIES_END / Math.cos(angle / 2) ** 2;
    const value = Math.sqrt(x) * scaledByIntegral(order, x);
    for (let k = 0; k < CHEBYSHEV_TERMS; k++) {
      series[k] += ((k === 0 ? 1 : 2) * value * Math.cos(k * angle)) / CHEBYSHEV_TERMS;
    }
  }
  return series;
}

let largeSeries: readonly Float64Array[] | undefined;

function scaledAtLarge(order: 0 | 1, x: number): number {
  largeSeries ??= [largeArgumentSeries(0), largeArgumentSeries(1)];
  const series = largeSeries[order];
  const u = (2 * SERIES_END) / x - 1;
  let next = 0;
  let afterNext = 0;
  for (let k = CHEBYSHEV_TERMS - 1; k > 0; k--) {
    const current = 2 * u * next + (series[k] - afterNext);
    afterNext = next;
    next = current;
  }
  return (u * next + series[0] - afterNext) / Math.sqrt(x);
}

/** Abramowitz and Stegun 9.6.11. */
function plainAtSmall(order: 0 | 1, x: number): number {
  const quarter = (x * x) / 4;
  let bracket = Math.log(x / 2) + EULER_GAMMA - order / 2;
  let term = 1;
  let sum = bracket;
  for (let k = 1; term > 1e-18; k++) {
    term *= quarter / (k * (k + order));
    bracket -= (k + order / 2) / (k * (k + order));
    sum += term * bracket;
  }
  return order === 0 ? -sum : 1 / x + (x / 2) * sum;
}

/** K for x up to SERIES_END, and e^x K above it. */
function wholeOrder(order: number, x: number): number {
  const base = x <= SERIES_END ? plainAtSmall : scaledAtLarge;
  if (order === 0 || order === 1) return base(order, x);
  let below = base(0, x);
  let value = base(1, x);
  for (let n = 1; n < order; n++) {
    const above = below + ((2 * n) / x) * value;
    below = value;
    value = above;
  }
  return value;
}

function requireDomain(order: number, x: number): void {
  if (x > 0 && Number.isFinite(order)) return;
  throw new InputError('OUT_OF_RANGE', `The Bessel function K needs a finite order and x > 0, not K(${order}, ${x}).`);
}

/** e^x K(x), the modified Bessel function of the second kind without its exponential fall. Whole orders are fastest. */
export function besselKScaled(order: number, x: number): number {
  requireDomain(order, x);
  if (!Number.isInteger(order)) return x === Infinity ? 0 : scaledByIntegral(Math.abs(order), x);
  const value = wholeOrder(Math.abs(order), x);
  return x <= SERIES_END ? value * Math.exp(x) : value;
}

/** The modified Bessel function of the second kind, of any real order. */
export function besselK(order: number, x: number): number {
  if (x > 0 && x <= SERIES_END && Number.isInteger(order)) return wholeOrder(Math.abs(order), x);
  return besselKScaled(order, x) * Math.exp(-x);
}

/** e^-|x| I(x), the modified Bessel function of the first kind without its growth. Abramowitz and Stegun 9.6.10, 9.7.1. */
export function besselIScaled(order: 0 | 1, x: number): number {
  if (order !== 0 && order !== 1)
    throw new InputError('OUT_OF_RANGE', `The Bessel function I has the order 0 or 1, not ${order}.`);
  const size = Math.abs(x);
  const isLarge = size > 20;
  let [term, sum] = [1, 1];
  for (let k = 1; Math.abs(term) > 1e-17 * sum && (!isLarge || k < 2 * size); k++) {
    term *= isLarge ? ((2 * k - 1) ** 2 - 4 * order) / (8 * k * size) : (size * size) / (4 * k * (k + order));
    sum += term;
  }
  if (isLarge) return (Math.sign(x) ** order * sum) / Math.sqrt(2 * Math.PI * size);
  return (x / 2) ** order * sum * Math.exp(-size);
}

export function besselI(order: 0 | 1, x: number): number {
  return besselIScaled(order, x) * Math.exp(Math.abs(x));
}
