/** `factor` times the Lagrange weights of the nodes 0, 1, 2, 3 at `u`, written to out[at..at + 4). */
export function cubicWeights(u: number, factor: number, out: Float64Array, at: number): void {
  const low = factor * u * (u - 1);
  const high = factor * (u - 2) * (u - 3);
  out[at] = (1 / 6) * (1 - u) * high;
  out[at + 1] = 0.5 * u * high;
  out[at + 2] = 0.5 * low * (3 - u);
  out[at + 3] = (1 / 6) * low * (u - 2);
}

/**
 * The Lagrange weights of the nodes 0, 1, ..., order at `u`.
 * Carli, Salam and Siegert (2005), eq. 3, as a product that has no 0/0 on a node.
 */
export function lagrangeWeights(order: number, u: number, out: Float64Array): void {
  if (order === 3) {
    cubicWeights(u, 1, out, 0);
    return;
  }
  let below = 1;
  for (let i = 0; i <= order; i++) {
    out[i] = below;
    below *= (u - i) / (i + 1);
  }
  let above = 1;
  for (let i = order; i >= 0; i--) {
    out[i] *= above;
    above *= (i - u) / (order - i + 1);
  }
}
