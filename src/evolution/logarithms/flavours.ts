import type { Grid } from '../../grid/grid.js';
import { partonsOf } from '../../grid/partons.js';
import { wholeSetting } from '../../qcd/checks.js';

export interface ActiveFlavours {
  /** For each bin of the grid. */
  readonly byBin: readonly number[];
  /** `default` stands for five, where the channels hold no quark beyond u and d. */
  readonly from: 'option' | 'header' | 'channels' | 'default';
}

/** Generators list the top quark in their channels without evolving it. */
const MOST_INFERRED = 5;
const FEWEST = 3;

/**
 * The flavours of the calculation. Taken from the channels, they are the heaviest quark with weights: in the whole grid,
 * or with one convolution in each bin, since a grid of DIS crosses thresholds from bin to bin.
 */
export function activeFlavours({ flavours, bins, blocks, channels, basis, convolutions }: Grid, option?: number): ActiveFlavours {
  const stated = option === undefined ? flavours : wholeSetting('flavours', option, FEWEST, 6);
  if (stated !== undefined) return { byBin: bins.map(() => stated), from: option === undefined ? 'header' : 'option' };
  const heaviest = channels.map(({ entries }) =>
    entries
      .flatMap(({ pids }) => pids.flatMap((id) => partonsOf(id, basis, false).map(([pid]) => Math.abs(pid))))
      .reduce((most, pid) => (pid <= 6 ? Math.max(most, Math.min(pid, MOST_INFERRED)) : most), 0),
  );
  const byBin = bins.map(() => 0);
  for (const { bin, channel } of blocks) byBin[bin] = Math.max(byBin[bin], heaviest[channel]);
  const most = byBin.reduce((a, b) => Math.max(a, b));
  if (most < FEWEST) return { byBin: bins.map(() => MOST_INFERRED), from: 'default' };
  return { byBin: byBin.map((own) => (convolutions.length === 1 && own >= FEWEST ? own : most)), from: 'channels' };
}
