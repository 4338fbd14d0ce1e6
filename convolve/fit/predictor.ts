import { InputError } from '../../src/errors.js';
import { partonIndex } from '../../src/evolution/dglap/basis.js';
import type { Grid } from '../../src/grid/grid.js';
import { partonsOf } from '../../src/grid/partons.js';
import { wholeStrips } from '../../src/kernels/kernels.js';
import { Workspace } from '../../src/kernels/workspace.js';
import { multiplyMatrices } from '../../src/numerics/product.js';
import type { Match } from './matching.js';

/** The x at which the tables of a fit need the input. The densities are [parton][node], for the 13 partons. */
export class InputNodes {
  readonly x: Float64Array;
  private readonly places: Map<number, number>;

  constructor(tables: readonly Grid[]) {
    const axes = new Set(
      tables.flatMap(({ blocks, scales }) => blocks.flatMap(({ nodes }) => nodes.slice(scales.axes))),
    );
    this.x = Float64Array.from(new Set([...axes].flatMap((nodes) => [...nodes]))).sort();
    this.places = new Map(Array.from(this.x, (x, k) => [x, k]));
  }

  placeOf(x: number): number {
    return this.places.get(x) as number;
  }
}

/** Each channel as (factor, a parton's place among the 13 for each convolution). */
function channelTerms({ channels, convolutions, basis }: Grid, name: string): [number, number[]][][] {
  if (convolutions.length > 2 || convolutions.some(({ hadron, type }) => Math.abs(hadron) !== 2212 || type !== 'pdf')) {
    throw new InputError(
      'PDF_MISMATCH',
      `The table of ${name} needs other densities than those of one or two protons, which are all that a fit has.`,
    );
  }
  return channels.map(({ entries }) =>
    entries.flatMap(({ pids, factor }) =>
      pids.reduce<[number, number[]][]>(
        (terms, id, c) =>
          terms.flatMap(([before, places]) =>
            partonsOf(id, basis, convolutions[c].hadron < 0).map(([pid, weight]): [number, number[]] => [
              before * weight,
              [...places, partonIndex(pid)],
            ]),
          ),
        [[factor, []]],
      ),
    ),
  );
}

/** An FK table as a dense matrix: linear in the input for one hadron, and for two a symmetric form for each point. */
export class TableProduct {
  readonly points: number;
  private readonly quadratic: boolean;
  /** The entries of the input that are used. */
  private readonly used: Int32Array;
  private readonly workspace: Workspace;
  private readonly matrix: number;
  private readonly stride: number;
  private readonly scratch: number;

  /** Partons beyond the `nf` of the input are zero. */
  constructor(table: Grid, name: string, { bins, factors }: Match, nodes: InputNodes, nf: number) {
    const terms = channelTerms(table, name).map((list) =>
      list.filter(([, places]) => places.every((place) => place >= 0 && Math.abs(place - 6) <= nf)),
    );
    const count = nodes.x.length;
    const ownNodes = [
      ...new Set(
        [...new Set(table.blocks.flatMap((block) => block.nodes.slice(table.scales.axes)))].flatMap((axis) =>
          Array.from(axis, (x) => nodes.placeOf(x)),
        ),
      ),
    ];
    this.used = Int32Array.from(
      Array.from({ length: 2 * nf + 1 }, (_, k) => ownNodes.map((node) => (6 - nf + k) * count + node)).flat(),
    );
    const rowOf = new Int32Array(13 * count);
    for (const [row, entry] of this.used.entries()) rowOf[entry] = row;
    [this.points, this.quadratic] = [bins.length, table.convolutions.length === 2];
    const size = this.used.length;
    this.stride = wholeStrips(this.points * (this.quadratic ? size : 1));
    this.workspace = new Workspace((size + 2) * (this.stride + 8));
    [this.matrix, this.scratch] = [size * this.stride, this.stride + size].map((length) =>
      this.workspace.allocate(length),
    );
    const { reals } = this.workspace;
    const pointsOf = new Map<number, number[]>();
    for (const [point, bin] of bins.entries()) pointsOf.set(bin, [...(pointsOf.get(bin) ?? []), point]);
    for (const { bin, channel, nodes: axes, runs, weights } of table.blocks) {
      const [first, second = Float64Array.of(1)] = axes.slice(table.scales.axes);
      const [firstPlaces, secondPlaces] = [first, second].map((axis) => Int32Array.from(axis, (x) => nodes.placeOf(x)));
      for (const point of pointsOf.get(bin) ?? []) {
        for (const [factor, [a, b]] of terms[channel]) {
          const scale = (factor * factors[point]) / table.bins[bin].normalisation;
          for (let run = 0, k = 0; run < runs.length; run += 2) {
            for (let at = runs[run]; at < runs[run] + runs[run + 1]; at++, k++) {
              const [i, j] = [Math.floor(at / second.length) % first.length, at % second.length];
              const [weight, row] = [(scale * weights[k]) / (first[i] * second[j]), rowOf[a * count + firstPlaces[i]]];
              if (b === undefined) reals[this.matrix + row * this.stride + point] += weight;
              else {
                const other = rowOf[b * count + secondPlaces[j]];
                reals[this.matrix + row * this.stride + point * size + other] += weight;
                reals[this.matrix + other * this.stride + point * size + row] += weight;
              }
            }
          }
        }
      }
    }
  }

  /** A view of the input times the matrix, which the next call overwrites. */
  private product(densities: Float64Array): Float64Array {
    const {
      used,
      stride,
      scratch,
      matrix,
      workspace: { reals, kernels },
    } = this;
    for (let k = 0; k < used.length; k++) reals[scratch + stride + k] = densities[used[k]];
    kernels.multiply(scratch, stride, scratch + stride, used.length, matrix, stride, 1, used.length, stride, -1, 1, 0);
    return reals.subarray(scratch, scratch + this.points * (this.quadratic ? used.length : 1));
  }

  /** The predictions, and their change along each of some `changes` of the input. */
  predict(densities: Float64Array, changes: readonly Float64Array[] = []): Float64Array[] {
    if (!this.quadratic) return [densities, ...changes].map((input) => this.product(input).slice());
    const gradients = this.product(densities);
    const along = (input: Float64Array, factor: number): Float64Array =>
      multiplyMatrices(
        gradients,
        Float64Array.from(this.used, (entry) => factor * input[entry]),
        this.points,
        1,
      );
    return [along(densities, 0.5), ...changes.map((change) => along(change, 1))];
  }
}
