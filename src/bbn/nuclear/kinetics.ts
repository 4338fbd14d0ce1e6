import type { Network } from './network.js';

/**
 * The equations of a network, for given coefficients. Channel 0 is n <-> p, and the reactions follow it.
 * `k[2 c]` and `k[2 c + 1]` are the forward and the reverse flux of channel c for abundances of 1.
 */
export class Kinetics {
  readonly channels: number;
  readonly size: number;
  /** Row-major: 1 where two nuclides meet in a reaction. */
  readonly pattern: Uint8Array;
  /** The nuclei of all sides in a row, and where each side starts. */
  private readonly nuclei: Int32Array;
  private readonly starts: Int32Array;

  constructor({ nuclides, reactions }: Network) {
    const places = new Map(nuclides.map(({ name }, k) => [name, k]));
    const [nuclei, starts] = [
      [places.get('n') ?? 0, places.get('p') ?? 0],
      [0, 1, 2],
    ];
    for (const { equation } of reactions) {
      for (const side of [equation.reactants, equation.products]) {
        for (const { name } of side) nuclei.push(places.get(name) ?? 0);
        starts.push(nuclei.length);
      }
    }
    this.channels = reactions.length + 1;
    this.size = nuclides.length;
    this.nuclei = Int32Array.from(nuclei);
    this.starts = Int32Array.from(starts);
    this.pattern = new Uint8Array(this.size * this.size);
    for (let side = 0; side < 2 * this.channels; side += 2) {
      const met = nuclei.slice(starts[side], starts[side + 2]);
      for (const i of met) for (const j of met) this.pattern[i * this.size + j] = 1;
    }
  }

  /** The flux of one direction: `side` is 2 c for the forward one, and 2 c + 1 for the reverse. */
  flux(k: Float64Array, y: Float64Array, side: number): number {
    const { nuclei, starts } = this;
    let flux = k[side];
    for (let s = starts[side]; s < starts[side + 1]; s++) flux *= y[nuclei[s]];
    return flux;
  }

  derivative(k: Float64Array, y: Float64Array, slope: Float64Array): void {
    const { nuclei, starts, channels, size } = this;
    for (let i = 0; i < size; i++) slope[i] = 0;
    for (let side = 0, first = 0; side < 2 * channels; side += 2) {
      const middle = starts[side + 1];
      const end = starts[side + 2];
      let forward = k[side];
      let reverse = k[side + 1];
      for (let s = first; s < middle; s++) forward *= y[nuclei[s]];
      for (let s = middle; s < end; s++) reverse *= y[nuclei[s]];
      const net = forward - reverse;
      for (let s = first; s < middle; s++) slope[nuclei[s]] -= net;
      for (let s = middle; s < end; s++) slope[nuclei[s]] += net;
      first = end;
    }
  }

  /** Adds to a matrix of zeros. */
  jacobian(k: Float64Array, y: Float64Array, matrix: Float64Array): void {
    const { nuclei, starts, channels, size } = this;
    for (let side = 0; side < 2 * channels; side++) {
      const coefficient = k[side];
      if (coefficient === 0) continue;
      const first = starts[side];
      const end = starts[side + 1];
      const otherFirst = starts[side ^ 1];
      const otherEnd = starts[(side ^ 1) + 1];
      if (end - first !== 2) {
        this.addAnySide(coefficient, y, matrix, side);
        continue;
      }
      const a = nuclei[first];
      const b = nuclei[first + 1];
      const byA = coefficient * y[b];
      const byB = coefficient * y[a];
      matrix[a * size + a] -= byA;
      matrix[a * size + b] -= byB;
      matrix[b * size + a] -= byA;
      matrix[b * size + b] -= byB;
      for (let s = otherFirst; s < otherEnd; s++) {
        const row = nuclei[s] * size;
        matrix[row + a] += byA;
        matrix[row + b] += byB;
      }
    }
  }

  private addAnySide(coefficient: number, y: Float64Array, matrix: Float64Array, side: number): void {
    const { nuclei, starts, size } = this;
    const first = starts[side];
    const end = starts[side + 1];
    for (let varied = first; varied < end; varied++) {
      let slope = coefficient;
      for (let s = first; s < end; s++) if (s !== varied) slope *= y[nuclei[s]];
      const column = nuclei[varied];
      for (let s = first; s < end; s++) matrix[nuclei[s] * size + column] -= slope;
      for (let s = starts[side ^ 1]; s < starts[(side ^ 1) + 1]; s++) matrix[nuclei[s] * size + column] += slope;
    }
  }

  /** The sum of the weights, laid out as [nuclide][result], over the products of a channel less that over its reactants. */
  gain(weights: Float64Array, channel: number, out: Float64Array): void {
    const { nuclei, starts } = this;
    const width = out.length;
    for (let j = 0; j < width; j++) out[j] = 0;
    for (let s = starts[2 * channel]; s < starts[2 * channel + 2]; s++) {
      const sign = s < starts[2 * channel + 1] ? -1 : 1;
      for (let j = 0; j < width; j++) out[j] += sign * weights[nuclei[s] * width + j];
    }
  }
}
