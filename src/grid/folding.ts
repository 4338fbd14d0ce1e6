import type { Block, GridHeader } from './grid.js';
import { sameNode } from './maps.js';

type Header = Pick<GridHeader, 'channels' | 'convolutions'>;

/** Whether every weight has its first x on one side of its second, and some lie off the diagonal. */
function onOneSide(blocks: readonly Block[]): boolean {
  let [below, above] = [false, false];
  for (const { nodes, runs } of blocks) {
    const [x1, x2] = nodes.slice(-2);
    // Bins at forward rapidity have x1 > x2 by nature, but folding needs the two axes alike.
    if (x1.length !== x2.length || !x1.every((x, i) => sameNode(x, x2[i]))) return false;
    for (let run = 0; run < runs.length; run += 2) {
      const row = Math.floor(runs[run] / x2.length) % x1.length;
      const column = runs[run] % x2.length;
      below ||= column < row;
      above ||= column + runs[run + 1] - 1 > row;
      if (below && above) return false;
    }
  }
  return below || above;
}

/**
 * Whether a grid from a file that does not say so shows the signs of folding. With two equal beams, a process has
 * the mirror image of each parton pair. Folding leaves a channel without its mirror image, or, in a channel that is
 * its own mirror image, half of each matrix.
 */
export function looksFolded({ channels, convolutions }: Header, blocks: readonly Block[]): boolean {
  const [first, second] = convolutions;
  if (convolutions.length < 2 || first.type !== second.type || first.hadron !== second.hadron) return false;
  const filled = [...new Set(blocks.map((block) => block.channel))];
  const pairs = (channel: number, mirrored: boolean): string[] =>
    channels[channel].entries.map(({ pids: [a, b, ...rest] }) => String(mirrored ? [b, a, rest] : [a, b, rest]));
  const present = new Set(filled.flatMap((channel) => pairs(channel, false)));
  const unmatched = (channel: number): boolean => {
    const own = pairs(channel, false);
    const mirrored = pairs(channel, true).filter((pair, k) => pair !== own[k]);
    // Generators now and then leave a single pair out, so a few without their image are no sign.
    return mirrored.length > 0 && 2 * mirrored.filter((pair) => !present.has(pair)).length >= mirrored.length;
  };
  if (filled.some(unmatched)) return true;
  if (convolutions.length > 2) return false;
  const terms = (channel: number, mirrored: boolean): string =>
    String(
      pairs(channel, mirrored)
        .map((pair, k) => `${pair} ${channels[channel].entries[k].factor}`)
        .sort(),
    );
  const symmetric = filled.filter((channel) => terms(channel, false) === terms(channel, true));
  return symmetric.length > 0 && onOneSide(blocks.filter((block) => symmetric.includes(block.channel)));
}
