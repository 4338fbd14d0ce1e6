import { deepStrictEqual } from 'node:assert';
import { describe, expect, test } from 'vitest';
import { convolve, type Grid, loadPdfSet, type Pdf, readGrid, summariseGrid } from '../../index.js';
import { expectClose, quiet, scratch, withTrips, xiOf } from '../support/checks.js';
import { dataPath, hasData } from '../support/data.js';
import { analyticPdfs } from '../support/formula-pdfs.js';
import { reference } from '../support/reference.js';

const path = scratch();
const real = reference('grids/real-pdf');
const published = reference('grids/published');
const ACCURACIES = { LO: 'LO', 'LO+NLO': 'NLO' };

const loaded = new Map<string, Grid[]>();

/** The grid as read, and after Parquet. Arrow and Parquet must both give it back to the bit. */
async function copiesOf(file: string) {
  if (!loaded.has(file)) {
    const [grid, arrow, parquet] = await withTrips(await readGrid(dataPath(file)), path);
    for (const copy of [arrow, parquet]) deepStrictEqual(copy, grid);
    loaded.set(file, [grid, parquet]);
  }
  return loaded.get(file);
}

async function expectCases(entry, pdf: Pdf, tolerance: number) {
  for (const grid of await copiesOf(entry.file)) {
    for (const { xi, orders, muR, muF, values } of entry.cases)
      expectClose(
        convolve(grid, pdf, { ...xiOf(xi), orders: ACCURACIES[orders], muR, muF, ...quiet }),
        values,
        tolerance,
      );
    if (entry.normalised_central)
      expectClose(convolve(grid, pdf, { normalised: true, ...quiet }), entry.normalised_central, tolerance);
  }
}

describe.skipIf(!hasData)('fastNLO and APPLgrid files, also after Arrow and Parquet', () => {
  for (const analytic of ['fastnlo', 'applgrid'].map((name) => reference(`grids/${name}-analytic`))) {
    for (const entry of analytic.grids) {
      test(`analytic PDF: ${entry.file}`, async () => {
        await expectCases(entry, analyticPdfs(analytic.pdf).pdf, analytic.rel_tolerance);
        const [grid] = await copiesOf(entry.file);
        // The count takes in the numbers of fastNLO's reference blocks.
        const references = grid.columns
          .filter(({ name }) => name.includes('reference: '))
          .flatMap(({ values }) => values);
        expect(summariseGrid(grid).weights + references.filter(Boolean).length).toBe(entry.nonzero_weights);
        if (entry.bin_sizes) expect(grid.bins.map((bin) => bin.normalisation)).toEqual(entry.bin_sizes);
        else
          expectClose([grid.bins[0].limits[0][0], ...grid.bins.map((bin) => bin.limits[0][1])], entry.bin_edges, 1e-14);
      });
    }
  }

  for (const entry of [...real.fastnlo, ...real.applgrid]) {
    test(`${real.pdf_set}: ${entry.file}`, async () => {
      await expectCases(entry, (await loadPdfSet(real.pdf_set)).member(real.member), real.rel_tolerance);
    });
  }

  for (const entry of published.checked.filter(({ file }) => !file.includes('/pineappl'))) {
    test(`published: ${entry.file}`, async () => {
      const pdf = (await loadPdfSet(entry.pdf_set)).member(0);
      const cases = entry.cases.flatMap(({ xi, LO, NLO }) =>
        Object.entries({ LO, 'LO+NLO': NLO }).flatMap(([orders, values]) =>
          values ? [{ ...entry, xi, orders, values }] : [],
        ),
      );
      await expectCases({ file: entry.file, cases }, pdf, entry.rel_tolerance);
      const [grid] = await copiesOf(entry.file);
      const factors = { threshold: entry.K_threshold_2loop, 'non-perturbative': entry.K_nonperturbative };
      for (const [name, wanted] of Object.entries(factors).filter(([, values]) => values)) {
        const [plain, corrected] = [[], [name]].map((include) => convolve(grid, pdf, { include }));
        // The factors are printed with five decimals.
        expectClose(
          corrected.map((value, bin) => value / plain[bin]),
          wanted,
          5e-6,
          wanted.map(() => 1),
        );
      }
    });
  }
});
