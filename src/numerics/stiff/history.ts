export const HIGHEST_ORDER = 5;
const FIRST_CAPACITY = 128;

function grown<T extends Float64Array | Uint8Array>(old: T, larger: T): T {
  larger.set(old);
  return larger;
}

/** out[j] is the weight of the point `last - j` in the slope, at the last, of the polynomial through `degree + 1` points. */
export function slopeWeights(distances: Float64Array, last: number, degree: number, out: Float64Array): void {
  out[0] = 0;
  for (let j = 1; j <= degree; j++) {
    const own = distances[last - j];
    let weight = 1 / (own - distances[last]);
    for (let m = 1; m <= degree; m++) {
      if (m !== j) weight *= (distances[last] - distances[last - m]) / (own - distances[last - m]);
    }
    out[j] = weight;
    out[0] -= weight;
  }
}

/** All accepted points of a solve, and the polynomials through neighbouring ones. */
export class History {
  count = 0;
  distances = new Float64Array(FIRST_CAPACITY);
  orders = new Uint8Array(FIRST_CAPACITY);
  /** [point][component] */
  values: Float64Array;
  /** Set by `weigh`: the weight of the point `last - j`. */
  readonly weights = new Float64Array(HIGHEST_ORDER + 2);

  constructor(readonly size: number) {
    this.values = new Float64Array(FIRST_CAPACITY * size);
  }

  push(distance: number, order: number, y: Float64Array): void {
    const { count, size } = this;
    if (count === this.distances.length) {
      this.distances = grown(this.distances, new Float64Array(4 * count));
      this.orders = grown(this.orders, new Uint8Array(4 * count));
      this.values = grown(this.values, new Float64Array(4 * count * size));
    }
    this.distances[count] = distance;
    this.orders[count] = order;
    const { values } = this;
    for (let i = 0; i < size; i++) values[count * size + i] = y[i];
    this.count++;
  }

  /** Lagrange's weights at `at` of the points `last - degree` to `last`. */
  weigh(last: number, degree: number, at: number): void {
    const { distances, weights } = this;
    weights[0] = 1;
    for (let m = 1; m <= degree; m++) {
      const added = distances[last - m];
      let own = 1;
      for (let j = 0; j < m; j++) {
        const inverse = 1 / (distances[last - j] - added);
        weights[j] *= (at - added) * inverse;
        own *= (distances[last - j] - at) * inverse;
      }
      weights[m] = own;
    }
  }

  /** out = the sum of weight x (point - last point), which keeps the digits that the points share. */
  weightedChange(last: number, degree: number, out: Float64Array): void {
    const { values, weights, size } = this;
    const base = last * size;
    for (let i = 0; i < size; i++) {
      const newest = values[base + i];
      let sum = 0;
      for (let j = 1, at = base + i - size; j <= degree; j++, at -= size) sum += weights[j] * (values[at] - newest);
      out[i] = sum;
    }
  }

  /** The polynomial through the points `last - degree` to `last`, at `at`. */
  interpolate(last: number, degree: number, at: number, out: Float64Array): void {
    this.weigh(last, degree, at);
    this.weightedChange(last, degree, out);
    const { values, size } = this;
    for (let i = 0; i < size; i++) out[i] += values[last * size + i];
  }
}
