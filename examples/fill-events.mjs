// Fills a grid from columns of events, stores it, and goes on filling: node examples/fill-events.mjs
import { compareWithDirectSum, createWarmUp, readGrid, resumeFiller, toyPdf, writeGrid } from 'gridfold';

/** Stands in for a generator. @param {number} first @param {number} length @returns {import('gridfold').FillBatch} */
function events(first, length) {
  const [a, b] = [2, 3].map((prime) => Float64Array.from({ length }, (_, k) => ((first + k) * Math.sqrt(prime)) % 1));
  const [x1, x2] = [a, b].map((column) => column.map((u) => 0.5 * Math.exp(-4 * u)));
  return {
    observable: x1.map((x, k) => Math.abs(Math.log(x / x2[k])) / 2),
    order: 0,
    channel: Int32Array.from(a, (_, k) => k % 7),
    x: [x1, x2],
    scale2: x1.map((x, k) => 1e6 * x * x2[k]),
    weight: x1.map((x, k) => (x * x2[k]) / 40_000),
  };
}

const warmUp = createWarmUp({
  bins: [0, 0.5, 1, 2],
  orders: [{ alphas: 2 }],
  channels: 'jets',
  convolutions: [2212, 2212],
  axes: { x: { nodes: 30, order: 5 }, scale: { nodes: 12 } },
  reference: toyPdf,
});
warmUp.fillBatch(events(0, 5000));
const filler = warmUp.toFiller();
filler.fillBatch(events(5000, 20_000));
await writeGrid(filler.toGrid(), 'events.arrow');

const resumed = resumeFiller(await readGrid('events.arrow'), { reference: toyPdf });
resumed.fillBatch(events(25_000, 20_000));
const { bins } = compareWithDirectSum(resumed.toGrid(), toyPdf);
console.table(bins, ['value', 'directSum', 'statisticalError', 'relativeDifference']);
