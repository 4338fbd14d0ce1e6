/** Σ coefficients[k] at^k. */
export function polynomial(coefficients: ArrayLike<number>, at: number): number {
  let sum = 0;
  for (let k = coefficients.length - 1; k >= 0; k--) sum = coefficients[k] + at * sum;
  return sum;
}
