/** Polynomial interpolation on the Chebyshev extrema of an interval, in the barycentric form. */
export class ChebyshevGrid {
  /** Ascending, with both ends. */
  readonly nodes: Float64Array;

  constructor(low: number, high: number, count: number) {
    this.nodes = Float64Array.from({ length: count }, (_, j) => {
      if (j === count - 1) return high;
      return low + (high - low) * Math.sin((Math.PI * j) / (2 * (count - 1))) ** 2;
    });
  }

  /** The factor of 1/(at - node) in the barycentric formula. */
  sign(node: number): number {
    return (node % 2 === 0 ? 1 : -1) * (node === 0 || node === this.nodes.length - 1 ? 0.5 : 1);
  }

  /** The weight of every node in the interpolant's coefficient of the Chebyshev polynomial of this degree. */
  coefficientWeights(degree: number): Float64Array {
    const last = this.nodes.length - 1;
    const norm = (degree === 0 || degree === last ? 1 : 2) / last;
    return this.nodes.map((_, j) => norm * Math.abs(this.sign(j)) * Math.cos((Math.PI * degree * (last - j)) / last));
  }

  /** The Clenshaw-Curtis weights of the nodes. Without the ends they are those of Fejér's second rule. */
  quadratureWeights(withEnds = true): Float64Array {
    const last = this.nodes.length - 1;
    const width = this.nodes[last] - this.nodes[0];
    return this.nodes.map((_, j) => {
      const angle = (Math.PI * j) / last;
      let sum = 0;
      if (withEnds) {
        for (let k = 0; k <= last; k += 2) sum += ((k === 0 || k === last ? 1 : 2) * Math.cos(k * angle)) / (1 - k * k);
        return (width * Math.abs(this.sign(j)) * sum) / last;
      }
      for (let k = 1; k < last; k += 2) sum += Math.sin(k * angle) / k;
      return j === 0 || j === last ? 0 : (2 * width * Math.sin(angle) * sum) / last;
    });
  }

  /** As `weights`, for the interpolant that leaves out both ends. Their difference is an estimate of the error. */
  interiorWeights(at: number, out: Float64Array): void {
    const { nodes } = this;
    const last = nodes.length - 1;
    const hit = nodes.indexOf(at);
    const terms = nodes.map((node, j) => {
      if (j === 0 || j === last) return 0;
      return hit > 0 && hit < last
        ? Number(j === hit)
        : (this.sign(j) * Math.sin((Math.PI * j) / last) ** 2) / (at - node);
    });
    const total = terms.reduce((sum, term) => sum + term, 0);
    for (let j = 0; j <= last; j++) out[j] = terms[j] / total;
  }

  /** The weight of every node in the interpolant at `at`. */
  weights(at: number, out: Float64Array): void {
    const { nodes } = this;
    const last = nodes.length - 1;
    let total = 0;
    for (let j = 0, sign = 1; j <= last; j++, sign = -sign) {
      const term = (j === 0 || j === last ? 0.5 * sign : sign) / (at - nodes[j]);
      if (!Number.isFinite(term)) {
        out.fill(0, 0, last + 1);
        out[j] = 1;
        return;
      }
      out[j] = term;
      total += term;
    }
    for (let j = 0; j <= last; j++) out[j] /= total;
  }
}
