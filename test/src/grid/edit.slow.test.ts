import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import * as tools from '../../../entries/toolbox.js';
import {
  compareWithDirectSum,
  contentHash,
  convolve,
  convolveAll,
  createGrid,
  drellYan,
  fillProcess,
  type Grid,
  probePdfs,
  readGrid,
  resumeFiller,
  summariseGrid,
  toyPdf,
} from '../../../index.js';
import { expectClose, expectRefusal, quiet, scratch, withTrips, worstError } from '../../support/checks.js';
import { factorBlock, fastnloTable } from '../../support/fastnlo-files.js';
import { block, channel, randomGrid, smallGrid } from '../../support/grids.js';
import { naiveConvolution } from '../../support/naive.js';

const path = scratch();
const [pdf] = probePdfs;
const XI = { xiR: 2, xiF: 0.6, xiA: 1.3 };
const random = Array.from({ length: 30 }, (_, seed) => randomGrid(seed));
const own = (grid: Grid) => grid.convolutions.map((_, k) => probePdfs[k]);
const quickstart = await readGrid('grids/quickstart.parquet');
writeFileSync(
  path('own.tab'),
  fastnloTable({ extra: [{ kind: 2 }], other: [factorBlock], normalisation: [1, 1, 2, 1, 2] }),
);
const table = await readGrid(path('own.tab'));

function expectSameResults(after: Grid, before: Grid, pdfs = own(before)) {
  const { values, sizes } = naiveConvolution(before, pdfs, XI);
  expectClose(naiveConvolution(after, pdfs, XI).values, values, 1e-12, sizes);
}

test.each([
  ['optimiseGrid', tools.optimiseGrid],
  ['splitChannels', tools.splitChannels],
  [
    'changeBasis',
    (grid) =>
      grid.convolutions.length > 2 ? grid : tools.changeBasis(grid, grid.basis === 'pdg' ? 'evolution' : 'pdg'),
  ],
  ['conjugateBeam with its channels', (grid) => tools.conjugateBeam(grid, 0, { keepResults: true })],
])('%s keeps the results of awkward grids, and leaves them as they were', (_, change) => {
  for (const [seed, grid] of random.entries()) {
    expectSameResults(change(grid), grid);
    expect(contentHash(grid)).toBe(contentHash(randomGrid(seed)));
  }
});

test('a basis changed twice is the first again', () => {
  const back = tools.changeBasis(tools.changeBasis(smallGrid([[1]]), 'evolution'), 'pdg');
  expect(back.channels).toEqual([{ entries: [{ pids: [2, 21], factor: expect.closeTo(1, 14) }] }]);
});

test('optimising trims nodes and drops what is empty, but not a logarithm that is known to vanish', () => {
  const blocks = [0, 1].map((order) =>
    block(
      [0, order, 1],
      [
        [50, 100],
        [0.5, 0.3, 0.1],
        [0.2, 0.02],
      ],
      [0, 0, 0, 0, 0, 0, 0, 0, 0, 4, 0, 5],
    ),
  );
  const grid = tools.optimiseGrid(
    smallGrid([[1], [2], [2, 0, 1], [5]], { channels: [channel(1, 1), channel(2, 21)], blocks }),
  );
  expect(grid.blocks[0].nodes.map((axis) => [...axis])).toEqual([[100], [0.3, 0.1], [0.02]]);
  expect([grid.orders.length, grid.channels.length]).toEqual([3, 1]);
  expect(convolveAll(grid, [pdf], { xiR: 2, rebuild: false, ...quiet }).warnings[0].code).toBe('INCOMPLETE_LOGARITHMS');
});

test('folding keeps the results for one PDF, is recorded, and then bars two', async () => {
  const nodes = [[100], [0.3, 0.1], [0.3, 0.1]];
  const grid = smallGrid([[1]], {
    channels: [channel(2, 21), channel(21, 2), channel(21, 21)],
    blocks: [0, 1, 2].map((k) => block([0, 0, k], nodes, [1, 2, 3 + k, 4])),
  });
  for (const folded of await withTrips(tools.optimiseGrid(grid, { fold: true }), path)) {
    expect([folded.channels.length, summariseGrid(folded).weights, folded.folded]).toEqual([2, 7, true]);
    expectSameResults(folded, grid, [pdf, pdf]);
    await expectRefusal(() => convolve(folded, own(grid)), 'FOLDED_GRID');
    await expectRefusal(() => tools.conjugateBeam(folded, 1), 'FOLDED_GRID');
    await expectRefusal(() => tools.integrateOut(folded, 1, pdf), 'FOLDED_GRID');
  }
  for (const awkward of random.filter(({ convolutions: [a, b] }) => a.hadron === b?.hadron)) {
    const channels = [
      ...awkward.channels.slice(0, 2),
      awkward.channels[0].entries.map(({ pids: [a, b, ...rest], factor }) => ({ pids: [b, a, ...rest], factor })),
    ];
    const mirrored = createGrid({ ...awkward, channels });
    expectSameResults(tools.optimiseGrid(mirrored, { fold: true }), mirrored, own(mirrored).with(1, pdf));
  }
  await expectRefusal(
    () => tools.optimiseGrid(tools.conjugateBeam(grid, 1), { fold: true }),
    'UNSUPPORTED',
    'equal beams',
  );
});

test('pruning keeps its stated error, at all scale points', async () => {
  let before = summariseGrid(quickstart).weights;
  for (const tolerance of [1e-6, 1e-3]) {
    const { grid, error } = tools.pruneGrid(quickstart, tolerance, { pdfs: [toyPdf] });
    const [values, exact] = [grid, quickstart].map((side) => convolveAll(side, [toyPdf], { scales: 7 }).values);
    expect(worstError(values, exact)).toBe(error);
    expect(error).toBeLessThanOrEqual(tolerance);
    expect(summariseGrid(grid).weights).toBeLessThan(before);
    expect(grid.provenance.history.at(-1)).toMatch(/pruned.*measured: .*toy at 7 scale points/);
    before = summariseGrid(grid).weights;
  }
  await expectRefusal(() => tools.pruneGrid(quickstart, 0), 'INVALID_ARGUMENT', 'between 0 and 1');
});

test('the antiproton as beam 1 or as beam 2 gives mirrored results', () => {
  const fill = (beams?: [number, number]) =>
    fillProcess(
      drellYan({
        boson: 'w-plus',
        energy: 1960,
        order: 'LO',
        beams,
        bins: { mass: [70, 90], rapidity: [-2, -1, 0, 1, 2] },
      }),
      { method: 'gauss', events: 100, ...quiet },
    );
  const grid = fill();
  const [first, second] = [0, 1].map((beam) => convolve(tools.conjugateBeam(grid, beam), pdf));
  expectClose(first, second.toReversed(), 1e-10);
  expect(Math.abs(first[0] / second[0] - 1)).toBeGreaterThan(0.01);
  expectClose(second, convolve(fill([2212, -2212]), pdf), 1e-10);
});

test('integrating out a convolution keeps the result, and fixes its scale', async () => {
  for (const grid of random.filter(({ convolutions }) => convolutions.length > 1)) {
    for (const k of grid.convolutions.keys()) {
      const xi = { xiR: 2, [k === 2 ? 'xiF' : 'xiA']: 0.7 };
      // One coupling serves all probes.
      const { values, sizes } = naiveConvolution(grid, own(grid), xi);
      expectClose(
        naiveConvolution(tools.integrateOut(grid, k, probePdfs[k], quiet), own(grid).toSpliced(k, 1), xi).values,
        values,
        1e-12,
        sizes,
      );
    }
  }
  const [, , stored] = await withTrips(tools.integrateOut(quickstart, 1, toyPdf), path);
  expectClose(convolve(stored, pdf, { xiR: 2 }), convolve(quickstart, [pdf, toyPdf], { xiR: 2 }), 1e-12);
  await expectRefusal(() => convolve(stored, pdf, { xiF: 2 }), 'SCALE_VARIATION', 'integrated out');
  await expectRefusal(() => tools.integrateOut(stored, 0, pdf), 'INVALID_ARGUMENT', 'one convolution');
});

test('scaling and K factors', async () => {
  const options = { xiR: 3, xiF: 2 };
  const [total, lo, nlo] = [undefined, [0], [1, 2]].map((orders) => convolve(table, pdf, { ...options, orders }));
  const expectValues = (grid: Grid, value: (bin: number) => number, more = {}) =>
    expectClose(convolve(grid, pdf, { ...options, ...more }), [0, 1].map(value), 1e-13);
  expectValues(tools.scaleGrid(table, -2), (bin) => -2 * total[bin]);
  expectValues(tools.scaleByBin(table, [2, 3]), (bin) => (2 + bin) * total[bin]);
  // The logarithm that follows from the leading order belongs to the next one.
  expectValues(tools.scaleByOrder(table, [2, 5, 5, 1, 1]), (bin) => 2 * lo[bin] + 5 * nlo[bin]);
  expectValues(tools.deleteOrders(table, 'LO'), (bin) => nlo[bin]);
  const bare = tools.keepOrders(tools.scaleByOrder(table, [1, 1, 1, 1, 1]), [0, 1]);
  expectClose(convolve(bare, pdf, { xiR: 2 }), convolve(table, pdf, { xiR: 2 }), 1e-13);
  expectValues(tools.applyKFactors(table, [2, 3], { orders: 'LO' }), (bin) => (2 + bin) * lo[bin] + nlo[bin]);
  const optional = tools.applyKFactors(table, [2, 3], { optional: true });
  expectValues(optional, (bin) => total[bin]);
  expectValues(optional, (bin) => (2 + bin) * total[bin], { include: ['K'] });
  expectValues(tools.includeTerms(optional, ['K']), (bin) => (2 + bin) * total[bin]);
  await expectRefusal(
    () => tools.applyKFactors(tools.includeTerms(optional, ['K']), [2, 3]),
    'INVALID_ARGUMENT',
    'already',
  );
  await expectRefusal(() => tools.scaleByBin(table, [1]), 'INVALID_ARGUMENT', '2 bins');
  await expectRefusal(() => tools.scaleByBin(table, [1, Number.NaN]), 'INVALID_ARGUMENT', 'bin 1');
  const include = ['threshold', 'non-perturbative'];
  const included = tools.includeTerms(table, include);
  expectClose(convolve(included, pdf, { xiR: 2, xiF: 2 }), convolve(table, pdf, { xiR: 2, xiF: 2, include }), 1e-13);
});

test('bins are deleted, merged and relabelled, with their direct sum', async () => {
  const [a, b, c, d] = convolve(quickstart, toyPdf);
  const differential = tools.setNormalisations(quickstart, 'width');
  for (const [grid, values] of [
    [tools.deleteBins(quickstart, [1, 2]), [a, d]],
    [tools.keepBins(quickstart, [3, 0]), [d, a]],
    [tools.mergeBins(quickstart, [2, 1]), [a, b + c, d]],
    [tools.mergeBins(differential, [1, 2, 3]), [a / 40, (b + c + d) / 120]],
    [tools.mergeBins(tools.setNormalisations(quickstart, 50), [0, 1]), [(a + b) / 50, c / 50, d / 50]],
    [tools.relabelBins(quickstart, [0, 1, 3, 4, 8]), [a, b / 2, c, d / 4]],
    [tools.scaleByBin(quickstart, [1, 2, 3, 4]), [a, 2 * b, 3 * c, 4 * d]],
  ]) {
    expectClose(convolve(grid, toyPdf), values, 1e-13);
    expectClose(
      compareWithDirectSum(grid, toyPdf).bins.map(({ directSum }) => directSum),
      values,
      1e-4,
    );
    await expectRefusal(() => resumeFiller(grid), 'INVALID_GRID', 'cannot go on');
  }
  expect(tools.mergeBins(quickstart, [2, 1]).bins[1].limits).toEqual([
    [66, 116],
    [0.8, 2.4],
  ]);
  const unclear = tools.relabelBins(quickstart, [0, 1, 2, 3, 4]);
  const warnings = [];
  const normalisations = [undefined, 1].map(
    (normalisation) =>
      tools.mergeBins(unclear, [0, 1], { normalisation, onWarning: ({ code }) => warnings.push(code) }).bins[0]
        .normalisation,
  );
  expect([normalisations, warnings]).toEqual([[2, 1], ['DOUBTFUL_MERGE']]);
  await expectRefusal(() => tools.mergeBins(quickstart, [0, 2]), 'INVALID_ARGUMENT', 'adjoin');
  await expectRefusal(() => tools.deleteBins(quickstart, [0, 1, 2, 3]), 'INVALID_ARGUMENT', 'every bin');
  await expectRefusal(() => tools.deleteBins(quickstart, [4]), 'INVALID_ARGUMENT', 'no bin 4');
});

test('a denominator follows its bins, or is refused once it has lost one', async () => {
  const normalised = (grid: Grid) => convolve(grid, pdf, { normalised: true });
  expectClose(normalised(tools.keepBins(table, [1, 0])), normalised(table).toReversed(), 1e-14);
  const warnings = [];
  expectClose(
    normalised(tools.mergeBins(table, [0, 1], { onWarning: ({ message }) => warnings.push(message) })),
    [1 / 40],
    1e-14,
  );
  expect(warnings).toEqual([expect.stringContaining('non-perturbative')]);
  await expectRefusal(() => normalised(tools.deleteBins(table, [0])), 'UNSUPPORTED', 'has lost');
});

test('orders and channels are deleted and rewritten', () => {
  const grid = smallGrid([[1], [2]]);
  expect(convolve(tools.keepOrders(grid, 'LO'), pdf)).toEqual(convolve(grid, pdf, { orders: [0] }));
  const joined = tools.rewriteOrder(grid, 1, [1]);
  expect([joined.orders.length, [...joined.blocks[0].weights]]).toEqual([1, [3, 4, -1]]);
  expectClose(
    convolve(tools.rewriteChannel(grid, 0, [{ pids: [1, 0], factor: 3 }]), pdf),
    convolve(smallGrid([[1], [2]], { channels: [channel(1, 21)] }), pdf).map((value) => 3 * value),
    1e-14,
  );
  const fewer = tools.deleteChannels(quickstart, ['qg up', 2]);
  expectClose(convolve(fewer, pdf), convolve(quickstart, pdf, { channels: [0, 3, 4, 5] }), 1e-14);
  expect(fewer.directSum).toBeUndefined();
});
