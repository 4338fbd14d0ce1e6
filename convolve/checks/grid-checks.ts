import type { Check } from '../../schemas/checks.js';
import { binKeys, overlappingPairs } from '../../src/grid/bins.js';
import { named } from '../../src/grid/edit/edited.js';
import type { Grid } from '../../src/grid/grid.js';
import { countsAt, isCentral } from '../../src/grid/orders.js';
import { lostWeightWarning } from '../../src/grid/summary.js';
import type { GridSource } from '../../src/store/grid-pieces.js';
import { counted, quote } from '../../src/wording.js';
import { convolveSource } from '../convolve-file.js';
import { Comparison, findings } from './comparison.js';
import type { NamedPdfs } from './pdfs.js';

/** Bins may overlap by design, as inclusive jet multiplicities do, and measured points may repeat: those are warnings. */
export function checkBins(grid: Grid): Check {
  const { bins, blocks } = grid;
  const keys = binKeys(bins).map((key) => key.split(' ')[0]);
  const faults = bins.flatMap(({ normalisation }, bin) =>
    normalisation > 0 ? [] : [`bin ${bin} has the normalisation ${normalisation}`],
  );
  const doubts: string[] = [];
  for (const [a, b] of overlappingPairs(bins)) {
    const same = keys[a] === keys[b];
    const isRange = bins[a].limits.every(([low, high]) => low < high);
    (same && isRange ? faults : doubts).push(
      `bins ${Math.min(a, b)} and ${Math.max(a, b)} ${same ? `are both ${quote(bins[a].limits)}` : 'overlap'}`,
    );
  }
  const filled = new Set(blocks.map(({ bin }) => bin));
  const empty = [...bins.keys()].filter((bin) => !filled.has(bin));
  if (empty.length > 0) (filled.size === 0 ? faults : doubts).push(`there are no weights in ${named('bin', empty)}`);
  const lost = lostWeightWarning(grid);
  if (lost !== undefined) doubts.push(lost.message);
  return findings(
    'bins',
    [...faults, ...doubts],
    `${counted(bins.length, 'bin')}, none empty or overlapping`,
    faults.length > 0 ? 'failed' : 'warning',
  );
}

/** Nothing for a grid without a direct sum. A bin in which terms cancel is measured against the largest of them. */
export async function checkDirectSum(source: GridSource, pdfs: NamedPdfs, rtol: number): Promise<Check[]> {
  const grid = source.outline;
  const { directSum, orders, scales } = grid;
  const name = 'direct sum';
  if (directSum === undefined) return [];
  const members = await pdfs.find(directSum.pdf.split(', '));
  if (members === undefined)
    return [
      {
        name,
        status: 'skipped',
        message: `its PDF, ${directSum.pdf}, is not at hand; give it with --pdf, or put it on LHAPDF_DATA_PATH`,
      },
    ];
  if (members.length !== 1 && members.length !== grid.convolutions.length)
    return [{ name, status: 'skipped', message: `it does not say which of ${directSum.pdf} served which convolution` }];
  const { values } = await convolveSource(
    source,
    [members.length === 1 ? grid.convolutions.map(() => members[0]) : members],
    {
      onWarning: () => {},
    },
  );
  const terms = directSum.terms.filter(
    ({ order }) => (isCentral(orders[order]) || scales.absoluteLogarithms) && countsAt(orders[order], 1),
  );
  const comparison = new Comparison({ rtol, atol: 0 });
  for (const [bin, value] of values.entries())
    comparison.add(
      value,
      directSum.values[bin],
      () => `bin ${bin}`,
      terms.reduce((most, term) => Math.max(most, Math.abs(term.values[bin])), 0),
    );
  return [comparison.check(name, `with ${directSum.pdf}`)];
}
