import { Complex } from './complex.js';
import { polynomial } from './polynomial.js';

export const ZETA2 = Math.PI ** 2 / 6;
export const ZETA3 = 1.2020569031595942;
export const ZETA4 = Math.PI ** 4 / 90;
export const ZETA5 = 1.03692775514337;

const TERMS = 22;

/** B_k / k!, the coefficients of u / (e^u - 1). */
const BERNOULLI = ((): number[] => {
  const series = [1];
  for (let k = 1; k < TERMS; k++) {
    let [sum, factorial] = [0, 1];
    for (let j = 1; j <= k; j++) {
      factorial *= j + 1;
      sum += series[k - j] / factorial;
    }
    series.push(k > 1 && k % 2 === 1 ? 0 : -sum);
  }
  return series;
})();

/** With u = -ln(1 - x), the series in u of ∫ dx/x g, from that of g, which starts at u¹. */
function integrated(series: readonly number[]): number[] {
  const slope = BERNOULLI.map((_, k) =>
    BERNOULLI.slice(0, k + 1).reduce((sum, b, j) => sum + b * (series[k - j + 1] ?? 0), 0),
  );
  return [0, ...slope.map((coefficient, k) => coefficient / (k + 1))];
}

// Each serves -1 <= x <= 1/2, where |u| <= ln 2.
const LI2 = integrated([0, 1]);
const LI3 = integrated(LI2);
const S12 = integrated([0, 0, 0.5]);
const nearZero = (series: readonly number[], x: number): number => polynomial(series, -Math.log1p(-x));

/** Li2(x); above 1, its real part. */
export function dilog(x: number): number {
  if (x < -1) return -nearZero(LI2, 1 / x) - ZETA2 - Math.log(-x) ** 2 / 2;
  if (x <= 0.5) return nearZero(LI2, x);
  if (x === 1) return ZETA2;
  if (x <= 2) return ZETA2 - Math.log(x) * Math.log(Math.abs(1 - x)) - nearZero(LI2, 1 - x);
  return 2 * ZETA2 - Math.log(x) ** 2 / 2 - nearZero(LI2, 1 / x);
}

/** Li2(z); on the cut above 1, the value from above. 't Hooft and Veltman, Nucl. Phys. B153 (1979) 365, appendix A. */
export function complexDilog(z: Complex): Complex {
  const { re, im } = z;
  if (im === 0) return new Complex(dilog(re), re > 1 ? Math.PI * Math.log(re) : 0);
  const [one, zeta] = [new Complex(1), new Complex(ZETA2)];
  if (z.abs() > 1 + 1e-9) {
    const logarithm = z.times(-1).log();
    return complexDilog(one.over(z)).plus(zeta).plus(logarithm.times(logarithm).over(2)).times(-1);
  }
  const rest = one.minus(z);
  if (re > 0.5) return zeta.minus(z.log().times(rest.log())).minus(complexDilog(rest));
  const u = new Complex(-Math.log1p(re * (re - 2) + im * im) / 2, Math.atan2(im, 1 - re));
  return LI2.reduceRight((sum, coefficient) => sum.times(u).plus(coefficient), new Complex(0));
}

/** ζ3 minus the sum of S12(x) and Li3(1 - x), for 0 < x < 1. Kölbig, SIAM J. Math. Anal. 17 (1986) 1232. */
function reflection(x: number): number {
  const logarithm = Math.log1p(-x);
  return -logarithm * (dilog(1 - x) + 0.5 * Math.log(x) * logarithm);
}

/** Li3(x), for x <= 1. */
export function trilog(x: number): number {
  if (x < -1) return nearZero(LI3, 1 / x) - Math.log(-x) * (ZETA2 + Math.log(-x) ** 2 / 6);
  if (x <= 0.5) return nearZero(LI3, x);
  return x === 1 ? ZETA3 : ZETA3 - nearZero(S12, 1 - x) - reflection(1 - x);
}

/** Nielsen's S12(x) = ½ ∫ dt/t ln²(1 - t) from 0 to x, for -1 <= x <= 1. */
export function nielsenS12(x: number): number {
  if (x <= 0.5) return nearZero(S12, x);
  return x === 1 ? ZETA3 : ZETA3 - nearZero(LI3, 1 - x) - reflection(x);
}
