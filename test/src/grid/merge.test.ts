import { writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { diffFiles } from '../../../entries/checks.js';
import {
  applyKFactors,
  keepBins,
  keepChannels,
  keepOrders,
  mergeGrids,
  optimiseGrid,
  scaleGrid,
  setProperties,
} from '../../../entries/toolbox.js';
import {
  compareWithDirectSum,
  contentHash,
  convolve,
  createGrid,
  drellYan,
  fillProcess,
  type Grid,
  probePdfs,
  readGrid,
  toyPdf,
  writeGrid,
} from '../../../index.js';
import { expectClose, expectRefusal, quiet, scratch } from '../../support/checks.js';
import { expectBadInput, gridfold } from '../../support/command.js';
import { dataPath, hasData } from '../../support/data.js';
import { fastnloTable } from '../../support/fastnlo-files.js';
import { block, channel, randomGrid, smallGrid } from '../../support/grids.js';
import { naiveConvolution } from '../../support/naive.js';

const path = scratch();
const [pdf] = probePdfs;
const orderings = <T>([a, b, c]: T[]) => [
  [a, b, c],
  [a, c, b],
  [b, a, c],
  [b, c, a],
  [c, a, b],
  [c, b, a],
];

function warningsOf(grids: Grid[], options = {}) {
  const messages = [];
  mergeGrids(grids, { ...options, onWarning: ({ message }) => messages.push(message) });
  return messages.join('\n');
}

/** A weight in each bin between the edges. */
const binned = (edges: number[], weight: number, more = {}) =>
  smallGrid([[1]], {
    bins: edges,
    blocks: edges.slice(1).map((_, bin) => block([bin, 0, 0], [[100], [0.3], [0.2]], [weight])),
    ...more,
  });

test('adding grids with differing nodes and channels adds their results, to the same bits in any order', () => {
  const all = Array.from({ length: 150 }, (_, seed) => randomGrid(seed));
  const kinds = all.map(({ basis, convolutions, scales }) => JSON.stringify([basis, convolutions, scales]));
  const triples = [...new Set(kinds)]
    .map((kind) => all.filter((_, k) => kinds[k] === kind))
    .filter((grids) => grids.length >= 3)
    .map((grids) => grids.slice(0, 3));
  expect(triples.length).toBeGreaterThan(5);
  for (const grids of triples) {
    const [merged, ...others] = orderings(grids).map((ordered) => mergeGrids(ordered, { mode: 'add', ...quiet }));
    for (const other of others) expect(contentHash(other)).toBe(contentHash(merged));
    const pdfs = merged.convolutions.map((_, k) => probePdfs[k]);
    const parts = grids.map((grid) => naiveConvolution(grid, pdfs, { xiR: 2, xiF: 3 }));
    const total = (name: string) => [0, 1, 2].map((bin) => parts.reduce((sum, part) => sum + part[name][bin], 0));
    expectClose(naiveConvolution(merged, pdfs, { xiR: 2, xiF: 3 }).values, total('values'), 1e-13, total('sizes'));
  }
});

test('of a, b and c, where two share a bin, no duplicate is left', () => {
  const grids = [binned([0, 1, 2], 1), binned([4, 5], 10), binned([1 + 1e-15, 2, 3], 100)];
  const [unit] = convolve(binned([0, 1], 1), pdf);
  for (const mode of ['add', 'join'] as const) {
    const [merged, ...others] = orderings(grids).map((ordered) => mergeGrids(ordered, { mode, ...quiet }));
    for (const other of others) expect(other).toEqual(merged);
    expectClose(
      merged.bins.map(({ limits }) => limits[0][1]),
      [1, 2, 3, 5],
      1e-14,
    );
    expectClose(
      convolve(merged, pdf),
      [1, 101, 100, 10].map((weight) => weight * unit),
      1e-14,
    );
  }
  expect(warningsOf(grids, { mode: 'join' })).toContain('summed');
  expect(warningsOf(grids, { mode: 'add' })).toBe('');
});

test('an average weighs each order of each bin by its own events, also in stages', async () => {
  const run = (edges: number[], weight: number, events: number, orders = [[1]]) =>
    setProperties(binned(edges, weight, { orders }), { events });
  const runs = [run([0, 1, 2], 1, 100), run([1, 2], 5, 300), run([0, 1, 2], 7, 9, [[2]])];
  const merged = mergeGrids(runs, { mode: 'average' });
  expect(merged.blocks.map(({ weights }) => weights[0])).toEqual([1, 7, 4, 7]);
  expect(merged.events).toEqual([
    [100, 400],
    [9, 9],
  ]);
  expect(mergeGrids([mergeGrids([runs[0], runs[2]]), runs[1]], { mode: 'average' }).blocks).toEqual(merged.blocks);
  const plain = [binned([0, 1], 1), binned([0, 1], 5)];
  await expectRefusal(() => mergeGrids(plain, { mode: 'average' }), 'GRID_MISMATCH', 'how many events');
  expect(
    ['equal', [3, 1]].map((events) => mergeGrids(plain, { mode: 'average', events }).blocks[0].weights[0]),
  ).toEqual([3, 2]);
  await expectRefusal(() => mergeGrids(plain, { mode: 'average', events: [1] }), 'INVALID_ARGUMENT', '2 grids');
  await expectRefusal(() => mergeGrids(plain), 'GRID_MISMATCH', '--add', '--average');
});

test('runs of a process average with their direct sums, errors and seeds', async () => {
  const process = (energy = 7000) =>
    drellYan({ boson: 'w-plus', energy, order: 'NLO', bins: { mass: [60, 100], rapidity: [0, 1] } });
  const fill = (seed: number, events: number, energy?: number) =>
    fillProcess(process(energy), {
      seed,
      events,
      warmUp: 500,
      axes: { x: { nodes: 16 }, scale: { nodes: 4 } },
      ...quiet,
    });
  const [a, b] = [fill(1, 300), fill(2, 900)];
  const merged = mergeGrids([a, b], { mode: 'average', ...quiet });
  expectClose(convolve(merged, pdf, quiet), [(convolve(a, pdf, quiet)[0] + 3 * convolve(b, pdf, quiet)[0]) / 4], 1e-13);
  expectClose(merged.directSum.values, [(a.directSum.values[0] + 3 * b.directSum.values[0]) / 4], 1e-13);
  expectClose(merged.directSum.errors, [Math.hypot(a.directSum.errors[0], 3 * b.directSum.errors[0]) / 4], 1e-13);
  expect(Math.abs(compareWithDirectSum(merged, toyPdf, quiet).bins[0].relativeDifference)).toBeLessThan(0.01);
  expect(merged.provenance.run).toMatchObject({ events: 1200, seeds: [1, 2] });
  expect(warningsOf([merged, b], { mode: 'average' })).toContain('seed 2');
  expect(warningsOf([a, b], { mode: 'add' })).toContain('average them instead');
  await expectRefusal(
    () => mergeGrids([a, fill(3, 50, 8000)], { mode: 'average' }),
    'GRID_MISMATCH',
    'energy',
    '7000',
    '8000',
  );
  const trimmed = mergeGrids([optimiseGrid(a), optimiseGrid(b)], { mode: 'average', ...quiet });
  expectClose(convolve(trimmed, pdf, quiet), convolve(merged, pdf, quiet), 1e-13);
});

test('a table split by bins, orders or channels comes together again', async () => {
  writeFileSync(path('own.tab'), fastnloTable({ normalisation: [1, 1, 1, 2, 2] }));
  const grid = applyKFactors(await readGrid(path('own.tab')), [2, 3], { optional: true });
  const options = { xiR: 0.5, xiF: 2, include: ['K'], normalised: false };
  for (const parts of [
    [keepBins(grid, [1]), keepBins(grid, [0])],
    [keepOrders(grid, [1, 2]), keepOrders(grid, 'LO')],
    [keepChannels(grid, [4, 5, 6]), keepChannels(grid, [0, 1, 2, 3])],
  ]) {
    const merged = mergeGrids(parts, { mode: 'add', ...quiet });
    expectClose(convolve(merged, pdf, options), convolve(grid, pdf, options), 1e-13);
    expect([merged.folded, merged.denominators.length]).toEqual([true, 2]);
  }
  await expectRefusal(
    () => mergeGrids([grid, keepOrders(grid, [0, 1])], { mode: 'add', ...quiet }),
    'GRID_MISMATCH',
    'xiF = 1, 2',
  );
});

test('every mismatch is named', async () => {
  const labels = (unit: string) => ({ dimensions: [{ name: 'pT', unit: 'GeV' }], value: { name: 'sigma', unit } });
  const first = binned([0, 2], 1, { energy: 7000, labels: labels('pb') });
  for (const [other, ...texts] of [
    [
      binned([0, 2], 1, { energy: 8000, labels: labels('fb'), convolutions: [2212, -2212] }),
      'energy',
      'unit',
      'convolutions',
    ],
    [binned([0, 2], 1, { basis: 'evolution', channels: [channel(100, 21)] }), 'basis'],
    [binned([1, 3], 1), 'overlap'],
    [createGrid({ ...first, bins: [{ limits: [[0, 2]], normalisation: 1 }] }), 'normalisation'],
    [createGrid({ ...first, fkTable: true }), 'FK table'],
  ])
    await expectRefusal(() => mergeGrids([first, other], { mode: 'add', ...quiet }), 'GRID_MISMATCH', ...texts);
  await expectRefusal(() => mergeGrids([], { mode: 'add' }), 'INVALID_ARGUMENT', 'nothing');
  expect(warningsOf([first, first], { mode: 'add' })).toContain('counts twice');
  expect(warningsOf([binned([0, 1], 1), binned([1, 2], 1, { orders: [[1], [2]] })])).toContain('as^2 in bin 0');
  expect(warningsOf([smallGrid([[2]]), smallGrid([[2], [2, 0, 1]])], { mode: 'add' })).toContain(
    'scale variations of the merged grid are wrong',
  );
  expect(warningsOf([applyKFactors(binned([0, 1], 1), [2], { optional: true }), binned([1, 2], 1)])).toContain('"K"');
});

test('the command merges files of different formats, the same in any order', async () => {
  const files = ['a.arrow', 'b.parquet', 'c.pineappl.lz4'].map((name) => path(name));
  for (const [k, file] of files.entries()) await writeGrid(scaleGrid(smallGrid([[1]]), 0.1 + k / 7), file);
  const merged = [];
  for (const ordered of orderings(files)) {
    expect(
      (await gridfold('merge', '--average', '--events', 'equal', ...ordered, '-o', path('all.arrow'), '--force')).code,
    ).toBe(0);
    merged.push(await readGrid(path('all.arrow')));
  }
  for (const other of merged) expect(other).toEqual(merged[0]);
  expectClose(convolve(merged[0], pdf), convolve(scaleGrid(smallGrid([[1]]), 0.1 + 1 / 7), pdf), 1e-14);
  expectBadInput(await gridfold('merge', '--add', ...files, '-o', path('all.arrow')), '--force');
  expectBadInput(await gridfold('merge', '--add', files[0], path('none.arrow'), '-o', path('new.arrow')), 'none.arrow');
});

describe.skipIf(!hasData)("fastNLO's own merges", () => {
  const table = (name: string) => dataPath(`grids/fastnlo/${name}.tab.gz`);
  const runs = ['born_0000', 'nlo_0101', 'born_0001', 'nlo_0102', 'born_0002', 'nlo_0100'].map(
    (name) => `incjets_${name}`,
  );
  // The merged table is printed with eight digits.
  test.each([
    ['incjets_merged', '--average', runs, 1e-8],
    ['dijet_chi_joined', '--join', ['dijet_chi_part2', 'dijet_chi_part1'], 0],
  ])('%s', async (name, mode, parts, rtol) => {
    expect(await gridfold('merge', mode, ...parts.map(table), '-o', path(`${name}.arrow`))).toMatchObject({
      code: 0,
      error: '',
    });
    const { files } = await diffFiles(path(`${name}.arrow`), table(name), { rtol });
    expect(files[0].checks.map(({ status }) => status)).toEqual(Array(5).fill('passed'));
  });
});
