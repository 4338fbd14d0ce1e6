import { invalidArgument } from '../../errors.js';
import { brief, counted } from '../../wording.js';
import { type BinsInput, toBins } from '../bins.js';
import { coalesced, sortedBlocks } from '../blocks.js';
import { checkedGrid } from '../create-grid.js';
import type { Bin, BinFilling, Denominator, Grid, Label } from '../grid.js';
import { sameNode } from '../maps.js';
import { indicesOf, type Mask } from '../masks.js';
import { checkFactors, edited, named, rebinned, remaining } from './edited.js';

type Groups = readonly (readonly number[])[];

/** A denominator lasts while each new bin lies wholly inside it, with one factor, or wholly outside. */
function regroupedDenominator({ of, bins, factors }: Denominator, groups: Groups): Denominator[] {
  const factorOf = new Map(bins.map((bin, k) => [bin, factors[k]]));
  const summed = [...groups.keys()].filter((bin) => groups[bin].some((old) => factorOf.has(old)));
  const own = summed.map((bin) => factorOf.get(groups[bin][0]) ?? Number.NaN);
  const whole =
    summed.flatMap((bin) => groups[bin]).length === bins.length &&
    summed.every((bin, k) => groups[bin].every((old) => sameNode(own[k], factorOf.get(old) ?? Number.NaN)));
  const served = [...groups.keys()].filter((bin) => groups[bin].every((old) => of.includes(old)));
  return whole && served.length > 0 ? [{ of: served, bins: summed, factors: own }] : [];
}

export function addFillings(parts: readonly BinFilling[]): BinFilling {
  const total = (key: Exclude<keyof BinFilling, 'axes'>): number => parts.reduce((sum, part) => sum + part[key], 0);
  return {
    axes: [],
    fills: total('fills'),
    weight: total('weight'),
    lostFills: total('lostFills'),
    lostWeight: total('lostWeight'),
  };
}

/** The parts of a grid that depend on its bins, when each new bin is the sum of a group of old ones. */
export function regrouped(grid: Grid, groups: Groups, bins: readonly Bin[]): Partial<Grid> {
  const { filling, events } = grid;
  const target = new Map(groups.flatMap((group, bin) => group.map((old): [number, number] => [old, bin])));
  const moved = grid.blocks.flatMap((block) =>
    target.has(block.bin) ? [{ ...block, bin: target.get(block.bin) as number }] : [],
  );
  const isEven = (values: readonly number[]): boolean =>
    groups.every((group) => group.every((old) => values[old] === values[group[0]]));
  const firsts = (values: readonly number[]): number[] => groups.map(([old]) => values[old]);
  return {
    bins,
    blocks: target.size > groups.length ? coalesced(moved) : sortedBlocks(moved),
    columns: grid.columns
      .filter(({ values }) => isEven(values))
      .map((column) => ({ ...column, values: firsts(column.values) })),
    events: events?.every(isEven) ? events.map(firsts) : undefined,
    denominators: grid.denominators?.flatMap((denominator) => regroupedDenominator(denominator, groups)),
    directSum: rebinned(
      grid.directSum,
      groups.map((group, bin) =>
        group.map((old) => [old, grid.bins[old].normalisation / bins[bin].normalisation] as const),
      ),
    ),
    filling: filling && { ...filling, bins: groups.map((group) => addFillings(group.map((old) => filling.bins[old]))) },
  };
}

function withBins(grid: Grid, step: string, kept: readonly number[]): Grid {
  return edited(
    grid,
    step,
    regrouped(
      grid,
      kept.map((bin) => [bin]),
      kept.map((bin) => grid.bins[bin]),
    ),
  );
}

/** Just these bins, in this order. */
export function keepBins(given: Grid, bins: Mask): Grid {
  const grid = checkedGrid(given);
  const kept = indicesOf(bins ?? [], grid.bins.length, 'bin');
  return withBins(grid, `kept ${named('bin', kept)}`, kept);
}

export function deleteBins(given: Grid, bins: Mask): Grid {
  const grid = checkedGrid(given);
  const deleted = indicesOf(bins ?? [], grid.bins.length, 'bin');
  return withBins(grid, `deleted ${named('bin', deleted)}`, remaining(deleted, grid.bins.length, 'bin'));
}

export const widthsOf = ({ limits }: Bin): number[] => limits.map(([low, high]) => high - low);

/** Gives the bins new limits and normalisations. The weights stay, so a new normalisation changes the result. */
export function relabelBins(given: Grid, input: BinsInput, dimensions?: readonly Label[]): Grid {
  const grid = checkedGrid(given);
  const bins = toBins(input ?? []);
  if (bins.length !== grid.bins.length)
    throw invalidArgument(
      `The grid has ${counted(grid.bins.length, 'bin')}, but ${bins.length} are given. Give as many.`,
    );
  const kept = bins[0].limits?.length === grid.labels.dimensions.length ? grid.labels.dimensions : undefined;
  const labels = {
    ...grid.labels,
    dimensions: dimensions ?? kept ?? (bins[0].limits ?? []).map((_, d) => ({ name: `x${d + 1}`, unit: '' })),
  };
  const renormalised = bins.some((bin, k) => bin.normalisation !== grid.bins[k].normalisation);
  const step = `relabelled the bins${renormalised ? ', with new normalisations' : ''}`;
  return edited(grid, step, {
    ...regrouped(
      grid,
      bins.map((_, bin) => [bin]),
      bins,
    ),
    labels,
  });
}

/** Sets what the bins are divided by: one number for all, one for each, or the product of their widths. */
export function setNormalisations(given: Grid, normalisations: number | ArrayLike<number> | 'width'): Grid {
  const grid = checkedGrid(given);
  const volume = (bin: Bin): number => widthsOf(bin).reduce((product, width) => product * (width || 1), 1);
  const listed =
    normalisations === 'width'
      ? grid.bins.map(volume)
      : typeof normalisations === 'number'
        ? grid.bins.map(() => normalisations)
        : normalisations;
  const values = checkFactors(listed, grid.bins.length, 'bin');
  const bins = grid.bins.map(({ limits }, bin) => ({ limits, normalisation: values[bin] }));
  return edited(
    grid,
    `set the normalisations to ${values.map((value) => brief(value, 10)).join(', ')}`,
    regrouped(
      grid,
      bins.map((_, bin) => [bin]),
      bins,
    ),
  );
}
