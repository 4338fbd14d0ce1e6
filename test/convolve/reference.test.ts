import { deepStrictEqual } from 'node:assert';
import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { convolve, convolveAll, loadPdfSet, readGrid, summariseGrid } from '../../index.js';
import { powersOf } from '../../src/grid/orders.js';
import { expectClose, expectRefusal, quiet, scratch, withTrips, xiOf } from '../support/checks.js';
import { dataPath, hasData, publicGrid } from '../support/data.js';
import { analyticPdfs, pdfsFor } from '../support/formula-pdfs.js';
import { reference } from '../support/reference.js';

const path = scratch();
const analytic = reference('grids/pineappl-analytic');
const real = reference('grids/real-pdf');
const published = reference('grids/published');

test('the analytic PDF is the one of the reference file', () => {
  const { pdf } = analyticPdfs(analytic.pdf);
  for (const { pid, x, Q2, xf, alpha_s } of analytic.pdf.spot_checks)
    expectClose([pdf.xfxQ2(pid, x, Q2), pdf.alphasQ2(Q2)], [xf, alpha_s], 1e-14);
});

describe.skipIf(!hasData)('PineAPPL files, also after Arrow and Parquet', () => {
  for (const entry of analytic.grids) {
    test(`analytic PDF: ${entry.file}`, async () => {
      for (const grid of await withTrips(await readGrid(dataPath(entry.file)), path)) {
        expect(grid.bins.map((bin) => bin.normalisation)).toEqual(entry.normalizations);
        expect([grid.bins[0].limits, grid.bins[entry.bins - 1].limits]).toEqual([
          entry.first_bin_limits,
          entry.last_bin_limits,
        ]);
        expect([grid.channels.length, grid.orders.map(powersOf), grid.labels.value.unit]).toEqual([
          entry.channels,
          entry.orders,
          entry.unit,
        ]);
        expect(summariseGrid(grid).weights).toBe(entry.nonzero_weights);

        const pdfs = pdfsFor(grid, analyticPdfs(analytic.pdf));
        for (const { xi, values } of entry.scales) {
          for (const backend of ['simd', 'typescript'] as const) {
            expectClose(convolve(grid, pdfs, { ...xiOf(xi), backend, ...quiet }), values, analytic.rel_tolerance);
          }
        }
        const total = convolve(grid, pdfs);
        const part = (values: Float64Array, k: number) => values.subarray(k * entry.bins, (k + 1) * entry.bins);
        const [byOrder, byChannel] = (['order', 'channel'] as const).map(
          (by) => convolveAll(grid, [pdfs], { by }).values,
        );
        for (const { order, values } of entry.central_by_order ?? []) {
          const index = grid.orders.findIndex((other) => String(powersOf(other)) === String(order));
          expectClose(part(byOrder, index), values, analytic.rel_tolerance, total);
          expectClose(convolve(grid, pdfs, { orders: [index] }), values, analytic.rel_tolerance, total);
        }
        for (const [index, values] of (entry.central_by_channel ?? []).entries()) {
          expectClose(part(byChannel, index), values, analytic.rel_tolerance, total);
          expectClose(convolve(grid, pdfs, { channels: [index] }), values, analytic.rel_tolerance, total);
        }
      }
    });
  }

  for (const entry of real.pineappl) {
    test(`${real.pdf_set}: ${entry.file}`, async () => {
      const pdf = (await loadPdfSet(real.pdf_set)).member(real.member);
      for (const grid of await withTrips(await readGrid(dataPath(entry.file)), path)) {
        for (const { xi, values, extrapolated } of entry.scales) {
          const result = convolve(grid, pdf, { ...xiOf(xi), ...quiet });
          expectClose(result, values, real.rel_tolerance);
          expect(Boolean(result.extrapolated)).toBe(Boolean(extrapolated));
        }
      }
    });
  }

  for (const entry of published.checked.filter(({ file }: { file: string }) => file.includes('/pineappl'))) {
    test(`published: ${entry.file}`, async () => {
      const pdf = (await loadPdfSet(entry.pdf_set)).member(0);
      for (const grid of await withTrips(await readGrid(dataPath(entry.file)), path)) {
        for (const { xi, all_orders } of entry.cases)
          expectClose(convolve(grid, pdf, { ...xiOf(xi), ...quiet }), all_orders, entry.rel_tolerance);
      }
    });
  }

  test('every public file survives both containers to the bit', async () => {
    const files = ['pineappl', 'pineappl-v1'].flatMap((folder) =>
      readdirSync(dataPath(`grids/${folder}`)).map((file) => dataPath(`grids/${folder}/${file}`)),
    );
    expect(files.length).toBeGreaterThan(0);
    for (const file of files) {
      const [grid, ...copies] = await withTrips(await readGrid(file), path);
      for (const copy of copies) deepStrictEqual(copy, grid);
    }
  });

  test('a scan of a whole set gives what single calls give', async () => {
    const grid = await readGrid(publicGrid('LHCB_WP_7TEV_opt'));
    const members = (await loadPdfSet('CT10nlo')).members();
    const { values, points } = convolveAll(grid, members, { scales: 7 });
    expectClose(
      values,
      members.flatMap((member) => points.flatMap((point) => [...convolve(grid, member, point)])),
      1e-14,
    );
  });

  test('public grids refuse what they cannot give', async () => {
    const [proton, lead] = await Promise.all(
      ['CT10nlo', 'EPPS21nlo_CT18Anlo_Pb208'].map(async (name) => (await loadPdfSet(name)).member(0)),
    );
    for (const name of ['CMS_2JET_7TEV', 'HERA_NC_CHARM_nnlo', 'FK_NMC_SIGMARED', 'FK_HERA_CC_318GEV_EM']) {
      const grid = await readGrid(publicGrid(name));
      for (const xi of [{ xiR: 2 }, { xiF: 0.5 }])
        await expectRefusal(() => convolve(grid, proton, { ...xi, rebuild: grid.fkTable }), 'SCALE_VARIATION');
    }
    const folded = await readGrid(publicGrid('LHCB_WP_7TEV_opt'));
    await expectRefusal(() => convolve(folded, [proton, lead]), 'FOLDED_GRID');
  });
});
