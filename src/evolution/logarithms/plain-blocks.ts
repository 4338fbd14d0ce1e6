import { channelKey, collectEntries } from '../../grid/channels.js';
import type { Block, Channel, ChannelEntry, GridHeader } from '../../grid/grid.js';
import { GLUON, inEvolutionBasis, partonsOf } from '../../grid/partons.js';
import { cellCount, shapeOf, toDense, toSparse } from '../../grid/sparse.js';
import { Memo } from '../../memo.js';
import type { XGrid } from '../dglap/x-grid.js';
import type { SplitExpansion } from './rebuild.js';
import { LINKS, type Link, type Splitting, SplittingRows } from './splitting-weights.js';

/** The partons whose densities a link takes, to give that of `pid`. */
function linked(pid: number, link: Link, nf: number): number[] {
  const quarks = Array.from({ length: nf }, (_, k) => [k + 1, -k - 1]).flat();
  const from: Partial<Record<Link, number[]>> =
    pid === GLUON
      ? { fromQuarks: quarks, gluon: [GLUON] }
      : { same: [pid], anti: [-pid], sea: quarks, fromGluon: [GLUON] };
  return (pid === GLUON || Math.abs(pid) <= nf ? from[link] : undefined) ?? [];
}

/** The weights with one x axis moved to the nodes of the grid. `matrix` is that of a link. */
function contracted(block: Block, axis: number, matrix: Float64Array, grid: XGrid, factor: number): Block {
  const shape = shapeOf(block.nodes);
  const [outer, inner] = [cellCount(shape.slice(0, axis)), cellCount(shape.slice(axis + 1))];
  const { size, stride } = grid;
  const x = block.nodes[axis];
  const dense = toDense(block, shape);
  const out = new Float64Array(outer * size * inner);
  for (let row = 0, cell = 0; row < outer; row++) {
    for (let node = 0; node < x.length; node++) {
      for (let column = 0; column < inner; column++) {
        const weight = (factor * dense[cell++]) / x[node];
        if (weight === 0) continue;
        for (let i = 0, at = row * size * inner + column; i < size; i++, at += inner)
          out[at] += weight * matrix[node * stride + i] * grid.x[i];
      }
    }
  }
  const nodes = block.nodes.with(axis, grid.x);
  return { ...block, nodes, ...toSparse(out, nodes[nodes.length - 1].length) };
}

/** The channels of a grid, and those that splitting functions lead to. */
class Channels {
  readonly items: Channel[];
  private readonly places = new Map<string, number>();
  private readonly steps = new Memo<{ channel: number; factor: number } | undefined>();

  constructor(private readonly header: Pick<GridHeader, 'channels' | 'basis'>) {
    this.items = [...header.channels];
    for (const [index, channel] of [...this.items.entries()].reverse()) this.places.set(channelKey(channel), index);
  }

  /** The channel that a link on one convolution leads to, as a multiple of a known or a new one. */
  after(channel: number, convolution: number, link: Link, nf: number): { channel: number; factor: number } | undefined {
    return this.steps.get(`${channel} ${convolution} ${link} ${nf}`, () => {
      const { basis } = this.header;
      const entries = collectEntries(
        this.items[channel].entries.flatMap(({ pids, factor }) =>
          partonsOf(pids[convolution], basis, false).flatMap(([pid, coefficient]) =>
            linked(pid, link, nf)
              .flatMap((from) => (basis === 'pdg' ? [[from, 1]] : inEvolutionBasis(from)))
              .map(
                ([id, share]): ChannelEntry => ({
                  pids: pids.with(convolution, id),
                  factor: factor * coefficient * share,
                }),
              ),
          ),
        ),
      );
      if (entries.length === 0) return undefined;
      const factor = this.places.has(channelKey({ entries })) ? 1 : entries[0].factor;
      const scaled = { entries: entries.map((entry) => ({ ...entry, factor: entry.factor / factor })) };
      if (!this.places.has(channelKey(scaled))) this.places.set(channelKey(scaled), this.items.push(scaled) - 1);
      return { channel: this.places.get(channelKey(scaled)) as number, factor };
    });
  }
}

/** The same results from blocks whose weights multiply the densities themselves. New channels follow the grid's. */
export function plainBlocks(
  header: Pick<GridHeader, 'channels' | 'basis' | 'scales'>,
  { blocks, splittingGrid: grid }: SplitExpansion,
): { channels: Channel[]; blocks: Block[] } {
  const channels = new Channels(header);
  const rows = new Memo<SplittingRows>(64);
  const split = (block: Block, convolution: number, splitting: Splitting): Block[] => {
    const axis = header.scales.axes + convolution;
    const x = block.nodes[axis];
    const weights = rows.get(x.join(), () => new SplittingRows(grid as XGrid, x)).weights(splitting);
    return LINKS.flatMap((link) => {
      const matrix = weights[link];
      const next = matrix && channels.after(block.channel, convolution, link, splitting.nf);
      return next ? [{ ...contracted(block, axis, matrix, grid as XGrid, next.factor), channel: next.channel }] : [];
    });
  };
  const plain = blocks.flatMap(({ splittings = [], partOf: _, ...block }) =>
    splittings.reduce<Block[]>(
      (own, splitting, k) => (splitting ? own.flatMap((part) => split(part, k, splitting)) : own),
      [block],
    ),
  );
  return { channels: channels.items, blocks: plain.filter(({ weights }) => weights.length > 0) };
}
