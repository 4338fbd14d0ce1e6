import { createFiller, type Filler, type Pdf, toyPdf } from 'gridfold';
import { FILL } from '../peers.js';
import { printTable, ratioHeadings, ratioRow } from '../report.js';
import { type Timing, time } from '../timing.js';

const EVENTS = 20_000;

/** Every coordinate changes with every fill, over 3 bins, 4 orders and 2 channels. */
const [u1, u2, u3, u4] = [2, 3, 5, 7].map((prime) =>
  Float64Array.from({ length: EVENTS }, (_, m) => ((m + 1) * Math.sqrt(prime)) % 1),
);
const [x1, x2] = [u1, u2].map((column) => column.map((u) => 0.8 * Math.exp(-6 * u)));
const scale2 = u3.map((u) => 400 * Math.exp(3 * u));
const observable = u4.map((u) => 4 * u);
const order = Int32Array.from(u1, (_, m) => m % 4);
const channel = Int32Array.from(u1, (_, m) => (m >> 2) % 2);
const weight = x1.map((x, m) => x * x2[m]);
const COLUMNS = { observable, x1, x2, scale2, weight };

/** On the default axes: cubic, with 40 nodes in the scale and 50 in x. */
function filler(hadrons: number, reference?: Pdf): Filler {
  return createFiller({
    bins: [0, 1, 2.5, 4],
    orders: [
      [0, 2],
      [1, 2],
      [1, 2, 1],
      [1, 2, 0, 1],
    ],
    channels: [
      [2, -2],
      [21, 2],
    ].map((pids) => [{ pids: pids.slice(0, hadrons), factor: 1 }]),
    convolutions: [2212, 2212].slice(0, hadrons),
    reference,
  });
}

function singly(hadrons: number, reference?: Pdf): Timing {
  const target = filler(hadrons, reference);
  return perFill(() => (hadrons === 2 ? fillPairs : fillSingles)(target, COLUMNS));
}

function fillPairs(target: Filler, { observable, x1, x2, scale2, weight }: typeof COLUMNS): void {
  for (let m = 0; m < weight.length; m++) {
    target.fill({
      observable: observable[m],
      order: m & 3,
      channel: (m >> 2) & 1,
      x: [x1[m], x2[m]],
      scale2: scale2[m],
      weight: weight[m],
    });
  }
}

function fillSingles(target: Filler, { observable, x1, scale2, weight }: typeof COLUMNS): void {
  for (let m = 0; m < weight.length; m++) {
    target.fill({
      observable: observable[m],
      order: m & 3,
      channel: (m >> 2) & 1,
      x: [x1[m]],
      scale2: scale2[m],
      weight: weight[m],
    });
  }
}

function perFill(job: () => void): Timing {
  const { seconds, slowdown } = time(job);
  return { seconds: seconds / EVENTS, slowdown };
}

export function run(): void {
  const batched = filler(2);
  printTable('One cubic fill', ratioHeadings('PineAPPL'), [
    ratioRow('two hadrons', singly(2), FILL.twoHadrons, FILL.twoHadronsTarget),
    ratioRow(
      'two hadrons, in a batch',
      perFill(() => batched.fillBatch({ observable, order, channel, x: [x1, x2], scale2, weight })),
      FILL.twoHadrons,
      FILL.twoHadronsTarget,
    ),
    ratioRow('two hadrons, with a direct sum', singly(2, toyPdf), FILL.twoHadrons),
    ratioRow('one hadron', singly(1), FILL.oneHadron),
  ]);
}
