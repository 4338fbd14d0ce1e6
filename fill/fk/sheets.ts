import { basisMatrices, laneCount, MOST_LANES, partonIndex } from '../../src/evolution/dglap/basis.js';
import type { Block, Channel, GridHeader } from '../../src/grid/grid.js';
import { NodeSet } from '../../src/grid/node-set.js';
import { partonsOf } from '../../src/grid/partons.js';
import { cellCount, shapeOf, unravel } from '../../src/grid/sparse.js';
import { Memo } from '../../src/memo.js';

/** The weights of one bin at one scale for each convolution, summed over orders and channels. */
export interface Sheet {
  readonly scales: readonly number[];
  /** By first lane × MOST_LANES + last lane, as [first x][last x]. With one convolution the first lane is 0, with one x. */
  readonly matrices: Map<number, Float64Array>;
}

/** What the scale nodes of a block stand for: the scale of each convolution, and the factor of its order there. */
export type ScaleReading = (block: Block, nodes: readonly number[]) => { scales: number[]; factor: number };

type Mixture = readonly (readonly [lanes: number, coefficient: number])[];

const ROUNDING = 1e-13;

/** Calls `visit` with the nodes of each point of the scale axes at which a block has weights, and with its stretch of the runs. */
export function forEachScaleNode(
  { nodes, runs }: Block,
  axes: number,
  visit: (at: number[], firstRun: number, endRun: number, firstWeight: number) => void,
): void {
  const shape = shapeOf(nodes);
  const cells = cellCount(shape.splice(axes));
  const index = new Int32Array(axes);
  for (let run = 0, weight = 0; run < runs.length; ) {
    const [node, firstRun, firstWeight] = [Math.floor(runs[run] / cells), run, weight];
    for (const end = (node + 1) * cells; run < runs.length && runs[run] < end; run += 2) weight += runs[run + 1];
    unravel(node, shape, index);
    visit(
      shape.map((_, axis) => nodes[axis][index[axis]]),
      firstRun,
      run,
      firstWeight,
    );
  }
}

/** Sorts the weights of bins into sheets, in the basis of the evolution. */
export class SheetBuilder {
  private readonly mixtures = new Memo<Mixture>();
  private readonly bases = new Memo<Float64Array>();

  /** `flavoursAt` gives the active flavours at a scale. */
  constructor(
    private readonly header: Pick<GridHeader, 'channels' | 'basis' | 'convolutions' | 'scales'>,
    private readonly read: ScaleReading,
    private readonly flavoursAt: (q2: number) => number,
  ) {}

  /** The sheets of the blocks of one bin, and for each convolution their x. */
  build(blocks: readonly Block[]): { x: number[][]; sheets: Sheet[] } {
    const { axes } = this.header.scales;
    const sets = this.header.convolutions.map(
      (_, k) => new NodeSet([...new Set(blocks.map(({ nodes }) => nodes[axes + k]))].flatMap((axis) => [...axis])),
    );
    const size = cellCount(sets.map(({ values }) => values.length));
    const width = sets[sets.length - 1].values.length;
    const byScales = new Map<string, { scales: number[]; channels: Map<number, Float64Array> }>();
    for (const block of blocks) {
      const { runs, weights } = block;
      const places = sets.map((set, k) => Array.from(block.nodes[axes + k], (node) => set.idOf(node)));
      const [rows, columns] = places.length === 1 ? [[0], places[0]] : places;
      forEachScaleNode(block, axes, (at, firstRun, endRun, firstWeight) => {
        const { scales, factor } = this.read(block, at);
        const sheet = byScales.get(String(scales)) ?? { scales, channels: new Map<number, Float64Array>() };
        byScales.set(String(scales), sheet);
        const matrix = sheet.channels.get(block.channel) ?? new Float64Array(size);
        sheet.channels.set(block.channel, matrix);
        for (let run = firstRun, weight = firstWeight; run < endRun; run += 2) {
          const row = rows[Math.floor(runs[run] / columns.length) % rows.length] * width;
          for (let i = runs[run] % columns.length, end = i + runs[run + 1]; i < end; i++)
            matrix[row + columns[i]] += factor * weights[weight++];
        }
      });
    }
    const sheets = [...byScales.values()].map(({ scales, channels }): Sheet => {
      const matrices = new Map<number, Float64Array>();
      const flavours = scales.map(this.flavoursAt);
      for (const [channel, weights] of channels) {
        const mixture = this.mixtures.get(`${channel} ${flavours}`, () =>
          this.inLanes(this.header.channels[channel], flavours),
        );
        for (const [lanes, coefficient] of mixture) {
          const matrix = matrices.get(lanes) ?? new Float64Array(size);
          matrices.set(lanes, matrix);
          for (let k = 0; k < size; k++) matrix[k] += coefficient * weights[k];
        }
      }
      return { scales, matrices };
    });
    return { x: sets.map(({ values }) => values), sheets };
  }

  /** A parton that is not active, or does not evolve, has no part in any lane. */
  private lanesOf(id: number, nf: number): Mixture {
    const partons = this.bases.get(nf, () => basisMatrices(nf).partons);
    const count = laneCount(nf);
    return partonsOf(id, this.header.basis, false).flatMap(([pid, coefficient]) => {
      const row = partonIndex(pid) * count;
      return row < 0
        ? []
        : Array.from({ length: count }, (_, lane) => [lane, coefficient * partons[row + lane]] as const);
    });
  }

  private inLanes({ entries }: Channel, flavours: readonly number[]): Mixture {
    const sums = new Float64Array(MOST_LANES ** 2);
    const sizes = new Float64Array(MOST_LANES ** 2);
    for (const { pids, factor } of entries) {
      const sides = pids.map((id, k) => this.lanesOf(id, flavours[k]));
      const [first, last] = sides.length === 1 ? [[[0, 1]], sides[0]] : sides;
      for (const [row, a] of first) {
        for (const [column, b] of last) {
          sums[row * MOST_LANES + column] += factor * a * b;
          sizes[row * MOST_LANES + column] += Math.abs(factor * a * b);
        }
      }
    }
    return [...sums.entries()].filter(([lanes, sum]) => Math.abs(sum) > ROUNDING * sizes[lanes]);
  }
}
