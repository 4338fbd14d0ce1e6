import { invalidArgument } from '../../errors.js';
import { emitWarning, type WarningHandler } from '../../warnings.js';
import { brief, counted, quote, refuseUnknownKeys } from '../../wording.js';
import { checkedGrid } from '../create-grid.js';
import type { Bin, Grid } from '../grid.js';
import { sameNode } from '../maps.js';
import { indicesOf, type Mask } from '../masks.js';
import { regrouped, widthsOf } from './bins.js';
import { edited, named } from './edited.js';

export interface MergeBinsOptions {
  /** Of the new bin. Default: the sum of the old ones, or their common value if they are not divided by that width. */
  readonly normalisation?: number;
  readonly onWarning?: WarningHandler;
}

/** Whether the normalisation is a product of the bin's widths without that of this dimension, and whether with it. */
function readings(bin: Bin, dimension: number): { without: boolean; within: boolean } {
  const widths = widthsOf(bin);
  const products = [1];
  for (const width of widths.toSpliced(dimension, 1)) products.push(...products.map((product) => product * width));
  const fits = (factor: number): boolean =>
    products.some((product) => Math.abs((factor * product) / bin.normalisation - 1) < 1e-9);
  return { without: fits(1), within: fits(widths[dimension]) };
}

/** Normalisations add, unless the bins show that they are not divided by their width in this dimension. */
function mergedNormalisation(
  all: readonly Bin[],
  parts: readonly Bin[],
  dimension: number,
  onWarning: WarningHandler,
): number {
  const sum = parts.reduce((total, bin) => total + bin.normalisation, 0);
  const common = parts[0].normalisation;
  const found = all.map((bin) => readings(bin, dimension));
  if (!found.every(({ without }) => without) || !parts.every((bin) => sameNode(bin.normalisation, common))) return sum;
  if (!found.every(({ within }) => within)) return common;
  const message = `The bins do not show whether they are divided by their width. The merged one is, so its value is their mean. For their sum, set its normalisation to ${brief(common, 10)}.`;
  onWarning({ code: 'DOUBTFUL_MERGE', message });
  return sum;
}

function union(
  all: readonly Bin[],
  merged: readonly number[],
  { normalisation, onWarning = emitWarning }: MergeBinsOptions,
): Bin {
  const parts = merged.map((bin) => all[bin]);
  const [first] = parts;
  const differing = [...first.limits.keys()].filter((d) =>
    parts.some(({ limits }) => !limits[d].every((end, k) => sameNode(end, first.limits[d][k]))),
  );
  const [dimension] = differing;
  const ranges = parts.map(({ limits }) => limits[dimension ?? 0]).sort(([a], [b]) => a - b);
  if (differing.length !== 1 || !ranges.every(([low], k) => k === 0 || sameNode(low, ranges[k - 1][1]))) {
    const limits = quote(parts.map((bin) => bin.limits));
    throw invalidArgument(
      `The ${named('bin', merged)} cannot be merged: their limits are ${limits}. They must adjoin in one dimension, and be equal in the others.`,
    );
  }
  return {
    limits: first.limits.with(dimension, [ranges[0][0], ranges[ranges.length - 1][1]]),
    normalisation: normalisation ?? mergedNormalisation(all, parts, dimension, onWarning),
  };
}

/** Makes one bin of adjoining ones, in the place of the first. */
export function mergeBins(given: Grid, bins: Mask, options: MergeBinsOptions = {}): Grid {
  refuseUnknownKeys(options, new Set(['normalisation', 'onWarning']), 'mergeBins');
  const grid = checkedGrid(given);
  const merged = indicesOf(bins ?? [], grid.bins.length, 'bin').sort((a, b) => a - b);
  if (merged.length < 2) throw invalidArgument('Two or more bins are needed to merge them.');
  const name = named('bin', merged);
  const bin = union(grid.bins, merged, options);
  const groups = [...grid.bins.keys()].flatMap((old) =>
    old === merged[0] ? [merged] : merged.includes(old) ? [] : [[old]],
  );
  const changes = regrouped(
    grid,
    groups,
    groups.map((group) => (group === merged ? bin : grid.bins[group[0]])),
  );
  const lost = grid.columns.filter((column) => !changes.columns?.some((kept) => kept.name === column.name));
  if (lost.length > 0) {
    const message = `The merged bins differ in ${counted(lost.length, 'column')}, left out of the result: ${quote(lost.map((column) => column.name))}. Include a factor before merging bins.`;
    (options.onWarning ?? emitWarning)({ code: 'IGNORED_CONTENT', message });
  }
  return edited(grid, `merged ${name} into one with the normalisation ${brief(bin.normalisation, 10)}`, changes);
}
