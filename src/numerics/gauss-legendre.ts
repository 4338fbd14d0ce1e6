export interface QuadratureRule {
  readonly nodes: Float64Array;
  readonly weights: Float64Array;
}

/** The Gauss-Legendre rule of `count` points on (0, 1), nodes ascending. */
export function gaussLegendre(count: number): QuadratureRule {
  const nodes = new Float64Array(count);
  const weights = new Float64Array(count);
  for (let i = 0; 2 * i < count; i++) {
    let z = Math.cos((Math.PI * (i + 0.75)) / (count + 0.5));
    let slope = 1;
    // Newton's method doubles the digits of this start at each step.
    for (let step = 0; step < 8; step++) {
      let value = 1;
      let before = 0;
      for (let k = 1; k <= count; k++) [value, before] = [((2 * k - 1) * z * value - (k - 1) * before) / k, value];
      slope = (count * (z * value - before)) / (z * z - 1);
      z -= value / slope;
    }
    nodes[i] = (1 - z) / 2;
    nodes[count - 1 - i] = (1 + z) / 2;
    weights[i] = weights[count - 1 - i] = 1 / ((1 - z * z) * slope * slope);
  }
  return { nodes, weights };
}
