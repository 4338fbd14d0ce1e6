import { collectEntries } from '../../src/grid/channels.js';
import type { Channel } from '../../src/grid/grid.js';
import { sameNode } from '../../src/grid/maps.js';
import { type SparseArray, SparseBuilder } from '../../src/grid/sparse.js';
import type { PlanBlock, PlanRequest } from './types.js';

function keyOf({ entries }: Channel, mirrored: boolean): string {
  const terms = collectEntries(entries).map(({ pids, factor }) => `${mirrored ? pids.toReversed() : pids} ${factor}`);
  return terms.sort().join(';');
}

/** Exchanges the x axes of blocks with two convolutions. */
class Mirror {
  private readonly kept = new SparseBuilder();
  private readonly moved = new SparseBuilder();

  /** With `half`, the weights with x1 >= x2 stay as they are, in a block of their own. */
  reflect(block: PlanBlock, luminosity: number, half: boolean): PlanBlock[] {
    const { nodes, runs, weights } = block;
    const [x1, x2] = nodes.slice(-2);
    const cells = x1.length * x2.length;
    const [stays, moves] = [new Float64Array(cells), new Float64Array(cells)];
    for (let run = 0, weight = 0; run < runs.length; ) {
      const origin = cells * Math.floor(runs[run] / cells);
      for (; run < runs.length && runs[run] < origin + cells; run += 2) {
        const i = Math.floor((runs[run] - origin) / x2.length);
        for (let j = runs[run] - origin - i * x2.length, end = j + runs[run + 1]; j < end; j++) {
          if (half && x1[i] >= x2[j]) stays[i * x2.length + j] = weights[weight++];
          else moves[j * x1.length + i] = weights[weight++];
        }
      }
      if (half) this.kept.append(origin, stays, 0, cells, x2.length);
      this.moved.append(origin, moves, 0, cells, x1.length);
      stays.fill(0);
      moves.fill(0);
    }
    const moved: SparseArray = this.moved.finish();
    const splittings = block.splittings?.toReversed();
    return [
      { ...block, ...this.kept.finish() },
      { ...block, ...moved, luminosity, nodes: [...nodes.slice(0, -2), x2, x1], splittings },
    ].filter((part) => part.weights.length > 0);
  }
}

function axesMeet({ nodes }: PlanBlock): boolean {
  const [x1, x2] = nodes.slice(-2);
  return [0, x1.length >> 1, x1.length - 1].some((i) => x2.some((x) => sameNode(x, x1[i])));
}

/**
 * With one PDF on both sides, a channel and its mirror image have one luminosity, and a channel that is its own image
 * needs half of it. The weights that so meet are added when they are packed.
 */
export function foldedBlocks({ header, blocks, sourceOf, conjugate }: PlanRequest): readonly PlanBlock[] {
  const { convolutions, channels, folded } = header;
  const isSymmetric =
    convolutions.length === 2 &&
    convolutions[0].type === convolutions[1].type &&
    sourceOf[0] === sourceOf[1] &&
    conjugate[0] === conjugate[1];
  if (folded || !isSymmetric) return blocks;
  const filled = [...new Set(blocks.map(({ channel }) => channel))];
  const byKey = new Map(filled.map((channel) => [keyOf(channels[channel], false), channel]));
  const images = new Map(filled.map((channel) => [channel, byKey.get(keyOf(channels[channel], true))]));
  const mirror = new Mirror();
  return blocks.flatMap((block) => {
    const image = images.get(block.channel);
    if (image === undefined || image > block.channel || !axesMeet(block)) return block;
    return mirror.reflect(block, image, image === block.channel);
  });
}
