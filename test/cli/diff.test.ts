import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { diffGrids } from '../../entries/checks.js';
import * as tools from '../../entries/toolbox.js';
import { createGrid, createTable, type Grid, readGrid, writeGrid, writeTable } from '../../index.js';
import { scratch } from '../support/checks.js';
import { expectBadInput, gridfold } from '../support/command.js';
import { fastnloTable } from '../support/fastnlo-files.js';
import { block, channel, smallGrid } from '../support/grids.js';

const path = scratch();
const blocks = [0, 1].flatMap((bin) =>
  [0, 1, 2].flatMap((order) =>
    [0, 1].map((k) => block([bin, order, k], [[100], [0.3, 0.01], [0.2]], [1 + bin + order, 2 + k])),
  ),
);
const grid = smallGrid([[1], [2], [2, 0, 1], [7]], {
  bins: [0, 1, 3],
  channels: [channel(6, 22), channel(22, -6), channel(1, 1)],
  blocks,
});
const failed = (other: Grid, options = {}, first = grid) =>
  diffGrids(first, other, options).files[0].checks.flatMap(({ name, status }) => (status === 'failed' ? name : []));
const RESULTS = ['results by bin', 'results by order', 'results by channel'];

test('the places of orders and channels, the empty ones and the history make no difference', () => {
  expect(failed(tools.optimiseGrid(tools.keepChannels(grid, [1, 0])))).toEqual([]);
});

test('a channel that only one grid has counts if it is above the tolerance', () => {
  const more = createGrid({ ...grid, blocks: [...blocks, block([0, 0, 2], [[100], [0.3], [0.2]], [1e-7])] });
  expect([failed(more)[0], failed(more, { rtol: 1e-4 })]).toEqual(['structure', []]);
});

test('each kind of difference shows where it lies', () => {
  expect(failed(tools.setMetadata(grid, { a: 'b' }))).toEqual(['metadata']);
  expect(failed(tools.setMetadata(grid, { a: 'b' }), { ignore: ['metadata'] })).toEqual([]);
  // Top quarks and photons, which the toy PDF lacks.
  expect(failed(tools.scaleByBin(grid, [1, 1 + 1e-8]))).toEqual(RESULTS);
  expect(failed(tools.scaleByOrder(grid, [1, 1, 1.1, 1]))).toEqual(RESULTS.slice(0, 2));
  expect(failed(tools.deleteBins(grid, [0]))).toEqual(['structure']);
  expect(failed(tools.keepBins(grid, [1, 0]))).toEqual(['structure']);
  expect(failed(tools.relabelBins(grid, [5, 6, 8]))).toEqual(['structure', 'results by bin']);
  expect(failed(tools.relabelBins(grid, [5, 6, 8]), { ignore: ['bins'] })).toEqual([]);
  expect(failed(tools.conjugateBeam(grid, 1))).toEqual(['structure', ...RESULTS]);
  expect(failed(tools.changeBasis(grid, 'evolution'))).toEqual(['structure']);
  expect(failed(tools.changeBasis(grid, 'evolution'), { ignore: ['channels'] })).toEqual([]);
  expect(failed(createGrid({ ...grid, convolutions: [2212], channels: [channel(1)], blocks: [] }))).toEqual([
    'structure',
  ]);
  const { details } = diffGrids(grid, tools.scaleByBin(grid, [1, 1.5])).files[0].checks[4];
  expect(details.map((detail) => detail.split(':')[0]).sort()).toEqual(['bin 1, (22,-6)', 'bin 1, (6,22)']);
});

test('the second scale of a flexible table, and an optional term, are seen', async () => {
  writeFileSync(path('own.tab'), fastnloTable({ dependence: [4, 5], extra: [{ kind: 2 }] }));
  const table = await readGrid(path('own.tab'));
  const shifted = createGrid({
    ...table,
    blocks: table.blocks.map((one) => ({
      ...one,
      nodes: one.nodes.with(
        1,
        one.nodes[1].map((node) => 2 * node),
      ),
    })),
  });
  expect(failed(shifted, {}, table)).toEqual(['results by bin']);
  expect(
    failed(
      tools.scaleByOrder(
        table,
        table.orders.map(({ contribution }) => (contribution ? 2 : 1)),
      ),
      {},
      table,
    ),
  ).toEqual(['results by order']);
});

test('the command compares across formats, with tolerances and exit codes', async () => {
  await writeGrid(grid, path('a.parquet'));
  await writeGrid(grid, path('a.pineappl.lz4'));
  await writeGrid(tools.scaleGrid(grid, 1.001), path('b.arrow'));
  const diff = (name: string, ...flags: string[]) => gridfold('diff', path('a.parquet'), path(name), ...flags);
  expect((await diff('a.pineappl.lz4')).code).toBe(0);
  const codes = [];
  for (const flags of [
    [],
    ['--rtol', '9e-4'],
    ['--rtol', '1.1e-3'],
    ['--atol', '1e-9'],
    ['--atol', '1'],
    ['--pdf', 'toy'],
  ])
    codes.push((await diff('b.arrow', ...flags)).code);
  expect(codes).toEqual([1, 1, 0, 1, 0, 0]);
  expect((await diff('b.arrow')).out).toMatch(/FAILED +results by bin: .* off, by up to 0.001/);
  expect((await diff('b.arrow', '--junit')).out).toContain('failures="3"');
  writeFileSync(path('empty.arrow'), '');
  expectBadInput(await diff('empty.arrow'), 'empty');
  expectBadInput(await diff('b.arrow', '--ignore', 'results'), 'can ignore');
});

test('tables are compared value by value', async () => {
  const write = (name: string, n: number, last: number) =>
    writeTable(
      createTable({
        kind: 'own',
        settings: { n },
        axes: { x: Float64Array.of(1, 2) },
        arrays: { y: { axes: ['x'], values: Float64Array.of(1e9, last) } },
      }),
      path(name),
    );
  await Promise.all([write('t.arrow', 1, 1), write('t.parquet', 1, 1), write('u.arrow', 2, 1.001)]);
  expect((await gridfold('info', path('t.arrow'))).out).toMatch(
    /kind +own\nsetting +n = 1\naxis +x: 2 nodes.*\narray +y \(x\): 2 values/,
  );
  expect((await gridfold('diff', path('t.arrow'), path('t.parquet'))).code).toBe(0);
  expect((await gridfold('diff', path('t.arrow'), path('u.arrow'))).out).toMatch(
    /the setting n is 1 against 2.*array y, position 1: 1 against 1.001/s,
  );
  expect((await gridfold('diff', path('t.arrow'), path('a.parquet'))).code).toBe(1);
});
