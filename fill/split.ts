import { format, parse } from 'node:path';
import { createGrid } from '../src/grid/create-grid.js';
import { regrouped } from '../src/grid/edit/bins.js';
import type { Bin, Grid } from '../src/grid/grid.js';
import type { WarningHandler } from '../src/warnings.js';
import { indexRanges } from '../src/wording.js';
import type { ObservableLayout } from './process.js';

/** The grids of one run, by observable. */
export type Grids = Readonly<Record<string, Grid>>;

/** The name of the grid of a process that names no observables. */
const ONLY = 'grid';

export function observableNames(layouts: readonly ObservableLayout[] | undefined): string[] {
  return layouts?.map(({ name }) => name) ?? [ONLY];
}

/** The file of each observable: `output` for a single one, and else with the name before the extension. */
export function outputPaths(output: string, names: readonly string[]): string[] {
  const { dir, name: stem, ext } = parse(output);
  return names.length === 1 ? [output] : names.map((name) => format({ dir, name: `${stem}.${name}`, ext }));
}

/** The bins of all observables, numbered through, for the one filler that serves them. */
export function joinedBins(layouts: readonly ObservableLayout[]): Bin[] {
  return layouts.flatMap(({ bins }) => bins).map(({ normalisation }, k) => ({ limits: [[k, k + 1]], normalisation }));
}

/** Cuts a grid on `joinedBins` into one for each observable, and warns of bins that no event reached. */
export function splitGrid(
  grid: Grid,
  layouts: readonly ObservableLayout[] | undefined,
  onWarning: WarningHandler,
): Grids {
  if (layouts === undefined) return { [ONLY]: grid };
  let first = 0;
  const grids = layouts.map(({ name, bins, labels }): [string, Grid] => {
    const groups = bins.map((_, bin) => [first + bin]);
    first += bins.length;
    const filling = grid.filling && { ...grid.filling, bins: grid.filling.bins.slice(first - bins.length, first) };
    const empty = [...bins.keys()].filter((bin) => filling?.bins[bin].fills === 0);
    const message = `No event reached bin ${indexRanges(empty)} of ${name}, so it is 0. Check the cuts, or take more events.`;
    if (empty.length > 0) onWarning({ code: 'APPROXIMATE', message });
    const metadata = { ...grid.metadata, observable: name };
    return [name, createGrid({ ...grid, ...regrouped(grid, groups, bins), labels, filling, metadata })];
  });
  return Object.fromEntries(grids);
}
