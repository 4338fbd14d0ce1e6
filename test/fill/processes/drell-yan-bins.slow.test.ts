import { expect, test } from 'vitest';
import { compareWithDirectSum, type DirectSum, drellYan, fillProcess, toyPdf } from '../../../index.js';
import { scratch, withTrips } from '../../support/checks.js';
import { processPdf } from '../../support/formula-pdfs.js';
import { reference } from '../../support/reference.js';
import { columnsOf, columnValue, type Entry, settingsOf } from './drell-yan-cases.js';

const file = reference('processes/drell-yan-bins');
const pdf = processPdf(file);
const path = scratch();
const rule = /max\((\S+) sigma_MC, (\S+)\).*sigma_MC < (\S+)/.exec(file.tolerance.monte_carlo_grid) as string[];
const [sigmas, floor, mostError] = rule.slice(1).map(Number);

/** A column's error from those of its terms, which share their events; adding them linearly bounds it. */
function errorOf({ terms }: DirectSum, masks: { orders: number[]; channels: number[] }, entry: Entry, bin: number) {
  const factors = [1, 1, Math.abs(2 * Math.log(entry.muF_over_M))];
  const chosen = terms.filter(({ order, channel }) => masks.orders.includes(order) && masks.channels.includes(channel));
  return chosen.reduce((sum, { order, errors }) => sum + factors[order] * errors[bin], 0);
}

for (const [kind, events] of [
  ['rapidity_bins', 80_000],
  ['mass_bins', 130_000],
] as const) {
  for (const boson of new Set(file[kind].map((entry: Entry) => entry.boson))) {
    test(`${boson}, ${kind}: each NLO channel, and the grid against its direct sum`, async () => {
      const entries: Entry[] = file[kind].filter((entry: Entry) => entry.boson === boson);
      const keyOf = ({ M, Y }: Entry) => JSON.stringify({ mass: M, rapidity: Y });
      const keys = [...new Set(entries.map(keyOf))];
      const filled = fillProcess(
        drellYan(
          settingsOf(
            file,
            entries[0],
            keys.map((key) => JSON.parse(key)),
          ),
        ),
        { events },
      );
      for (const { relativeDifference, lostFills } of compareWithDirectSum(filled, toyPdf).bins) {
        expect(Math.abs(relativeDifference)).toBeLessThan(1e-4);
        expect(lostFills).toBe(0);
      }
      for (const grid of await withTrips(filled, path)) {
        const sums = grid.directSum as DirectSum;
        for (const entry of entries) {
          const bin = keys.indexOf(keyOf(entry));
          expect(sums.errors[bin] / entry.LO).toBeLessThan(mostError);
          for (const { name, masks, want } of columnsOf(grid, entry)) {
            // A small channel is held to its own error, and none to more than that of the bin.
            const sigma = Math.min(sums.errors[bin], errorOf(sums, masks, entry, bin));
            const miss = Math.abs(columnValue(grid, pdf, entry, masks, bin) - want);
            expect(miss, `${name} in ${keyOf(entry)} at xiF = ${entry.muF_over_M}`).toBeLessThan(
              Math.max(sigmas * sigma, floor * entry.LO),
            );
          }
        }
      }
    });
  }
}
