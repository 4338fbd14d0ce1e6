import type { CatalogueEntry, StoredResult } from '../../schemas/catalogue.js';
import type { Check } from '../../schemas/checks.js';
import { InputError } from '../../src/errors.js';
import type { Grid } from '../../src/grid/grid.js';
import { summariseGrid } from '../../src/grid/summary.js';
import { isGrid, type Table } from '../../src/grid/table.js';
import type { Pdf } from '../../src/pdf/pdf.js';
import { contentHash } from '../../src/store/digest.js';
import type { WarningHandler } from '../../src/warnings.js';
import { Comparison, type Tolerances } from '../checks/comparison.js';
import { convolveAll } from '../convolve.js';
import type { ScalePoint } from '../scale-points.js';

/** PineAPPL files have no field for the energy, but their descriptions often say "at 7 TeV". */
function describedEnergy(description = ''): number | null {
  const found = [...description.matchAll(/\bat (\d+(?:\.\d+)?) ?([GT])eV\b/g)];
  return (found.length === 1 && Number(`${found[0][1]}e${found[0][2] === 'T' ? 3 : 0}`)) || null;
}

/** All that the catalogue knows of a file comes from the file. */
export function entryOf(path: string, value: Grid | Table): CatalogueEntry {
  const { metadata, provenance } = value;
  const common = {
    path,
    hash: contentHash(value),
    process:
      metadata.process ||
      provenance.run?.process ||
      metadata.scenario ||
      /\p{L}.*[\p{L}\d)]/u.exec(metadata.description ?? '')?.[0] ||
      null,
    origin: provenance.origin ?? 'gridfold',
    description: metadata.description || null,
  };
  if (!isGrid(value)) {
    const weights = Object.values(value.arrays).reduce((count, { values }) => count + values.length, 0);
    return {
      ...common,
      kind: value.kind,
      energy: null,
      observable: Object.keys(value.arrays).join(', '),
      orders: [],
      accuracy: null,
      bins: null,
      weights,
    };
  }
  const { weights, weightsByOrder } = summariseGrid(value);
  const filled = value.orders.filter(
    ({ contribution }, index) => contribution === undefined && weightsByOrder[index] > 0,
  );
  const orders = [
    ...new Map(
      filled.map(({ alphas, alpha }): [string, [number, number]] => [`${alphas} ${alpha}`, [alphas, alpha]]),
    ).values(),
  ];
  const totals = orders.map(([alphas, alpha]) => alphas + alpha);
  return {
    ...common,
    kind: value.fkTable ? 'fk-table' : 'grid',
    energy: value.energy ?? describedEnergy(metadata.description),
    observable: `${value.labels.value.name} (${value.labels.dimensions.map(({ name }) => name).join(', ')})`,
    orders: orders.sort((a, b) => a[0] + a[1] - b[0] - b[1] || a[1] - b[1]),
    accuracy: value.fkTable || orders.length === 0 ? null : Math.max(...totals) - Math.min(...totals),
    bins: value.bins.length,
    weights,
  };
}

export function resultsOf(
  grid: Grid,
  hash: string,
  pdfs: readonly Pdf[],
  points: readonly ScalePoint[],
  onWarning: WarningHandler,
): StoredResult[] {
  const { values } = convolveAll(grid, [pdfs], { scales: points, onWarning });
  if (!values.every(Number.isFinite))
    throw new InputError('NOT_FINITE', 'A result of the grid is too large for a number. Check its weights.');
  const bins = grid.bins.length;
  return points.map((point, k) => ({
    hash,
    pdfs: pdfs.map(({ name }) => name ?? 'unnamed'),
    ...point,
    values: [...values.subarray(k * bins, (k + 1) * bins)],
  }));
}

/** Results by their PDFs. */
export function byPdfs(results: readonly StoredResult[]): StoredResult[][] {
  const keys = results.map(({ pdfs }) => JSON.stringify(pdfs));
  return [...new Set(keys)].map((key) => results.filter((_, k) => keys[k] === key));
}

export const pointOf = ({ xiR, xiF, xiA }: StoredResult): ScalePoint => ({ xiR, xiF, xiA });

/** New results against the stored ones with the same PDFs and scales. */
export function compareResults(
  name: string,
  fresh: readonly StoredResult[],
  stored: readonly StoredResult[],
  tolerances: Required<Tolerances>,
): Check {
  const keyOf = (result: StoredResult): string =>
    `${[...new Set(result.pdfs)].join(', ')} at xi = ${Object.values(pointOf(result)).join(', ')}`;
  const comparison = new Comparison(tolerances);
  for (const result of fresh) {
    const old = stored.find((other) => keyOf(other) === keyOf(result))?.values;
    if (old === undefined) continue;
    if (old.length !== result.values.length)
      return {
        name,
        status: 'failed',
        message: `there are ${result.values.length} bins, and ${old.length} are stored`,
      };
    for (const [bin, value] of result.values.entries())
      comparison.add(value, old[bin], () => `bin ${bin}, ${keyOf(result)}`);
  }
  return comparison.check(name);
}
