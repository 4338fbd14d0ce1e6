import type { Block, Grid } from '../../grid/grid.js';
import { partonsOf } from '../../grid/partons.js';
import { scaleOf } from '../../grid/scale-forms.js';
import { wholeSetting } from '../../qcd/checks.js';
import { Flavours } from '../../qcd/flavours.js';

export interface ActiveFlavours {
  /** `default` stands for five, where the channels hold no quark beyond u and d. */
  readonly from: 'option' | 'header' | 'channels' | 'default';
  of(block: Block): number;
  /** The numbers that the blocks of these bins have, ascending. */
  inBins(bins: readonly number[]): number[];
}

/** Generators list the top quark in their channels without evolving it. */
const MOST_INFERRED = 5;
const FEWEST = 3;

export const checkedFlavours = (option: number): number => wholeSetting('flavours', option, FEWEST, 6);

/** The heaviest quark with weights: in the whole grid, or with one convolution in each bin, since DIS crosses thresholds from bin to bin. */
function fromChannels({ bins, blocks, channels, basis, convolutions }: Grid): Pick<ActiveFlavours, 'from' | 'of'> {
  const heaviest = channels.map(({ entries }) =>
    entries
      .flatMap(({ pids }) => pids.flatMap((id) => partonsOf(id, basis, false).map(([pid]) => Math.abs(pid))))
      .reduce((most, pid) => (pid <= 6 ? Math.max(most, Math.min(pid, MOST_INFERRED)) : most), 0),
  );
  const byBin = bins.map(() => 0);
  for (const { bin, channel } of blocks) byBin[bin] = Math.max(byBin[bin], heaviest[channel]);
  const most = byBin.reduce((a, b) => Math.max(a, b));
  if (most < FEWEST) return { from: 'default', of: () => MOST_INFERRED };
  return { from: 'channels', of: ({ bin }) => (convolutions.length === 1 && byBin[bin] >= FEWEST ? byBin[bin] : most) };
}

function ruleOf(grid: Grid, option?: number): Pick<ActiveFlavours, 'from' | 'of'> {
  const { flavours, flavourThresholds, scales } = grid;
  const stated = option === undefined ? flavours : checkedFlavours(option);
  if (stated !== undefined) return { from: option === undefined ? 'header' : 'option', of: () => stated };
  if (flavourThresholds === undefined) return fromChannels(grid);
  const scheme = new Flavours(FEWEST, flavourThresholds, flavourThresholds);
  const form = scales.factorisation ?? { axis: 0 };
  return {
    from: 'header',
    of: ({ nodes }) =>
      scheme.at(
        scaleOf(
          form,
          nodes.map(([first]) => first),
        ),
      ),
  };
}

/** The flavours of the calculation: from the caller, else from the header, else from the channels. */
export function activeFlavours(grid: Grid, option?: number): ActiveFlavours {
  const rule = ruleOf(grid, option);
  const byBin = grid.bins.map(() => new Set<number>());
  for (const block of grid.blocks) byBin[block.bin].add(rule.of(block));
  return { ...rule, inBins: (bins) => [...new Set(bins.flatMap((bin) => [...byBin[bin]]))].sort() };
}
