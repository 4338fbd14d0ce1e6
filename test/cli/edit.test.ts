import { existsSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import * as tools from '../../entries/toolbox.js';
import { contentHash, readGrid, toyPdf, writeGrid } from '../../index.js';
import { quiet, scratch } from '../support/checks.js';
import { expectBadInput, gridfold } from '../support/command.js';
import { block, channel, smallGrid } from '../support/grids.js';

const path = scratch();
const blocks = [0, 1, 2].flatMap((bin) =>
  [0, 1].map((k) => block([bin, k, k], [[100], [0.3, 0.01], [0.2]], [1 + bin, 1e-9])),
);
const grid = smallGrid([[1], [2]], {
  bins: [0, 1, 3, 4],
  channels: [channel(2, 21), channel(21, 2)],
  blocks,
  metadata: { old: 'text' },
});
await writeGrid(grid, path('g.arrow'));

async function run(command: string, ...flags: string[]) {
  const result = await gridfold(command, path('g.arrow'), '-o', path('out.arrow'), '--force', ...flags);
  expect(result).toMatchObject({ code: 0, error: '' });
  return readGrid(path('out.arrow'));
}

const pairs = [
  { pids: [2, -1], factor: -1 },
  { pids: [4, 21], factor: 0.5 },
];
const points = [0, 1, 2].map((bin) => ({
  limits: [
    [bin, bin],
    [5, 6],
  ],
  normalisation: grid.bins[bin].normalisation,
}));

test.each([
  [['--scale', '1/4'], () => tools.scaleGrid(grid, 0.25)],
  [['--scale', '-1'], () => tools.scaleGrid(grid, -1)],
  [['--scale-by-bin', '1,2,3'], () => tools.scaleByBin(grid, [1, 2, 3])],
  [['--scale-by-order', '1,0'], () => tools.scaleByOrder(grid, [1, 0])],
  [
    ['--k-factors', '1,2,3', '--k-orders', 'LO', '--k-name', 'EW'],
    () => tools.applyKFactors(grid, [1, 2, 3], { name: 'EW', orders: 'LO' }),
  ],
  [
    ['--optional-k-factors', '1,2,3', '--include', 'K'],
    () => tools.includeTerms(tools.applyKFactors(grid, [1, 2, 3], { optional: true }), ['K']),
  ],
  [['--delete-bins', '0', '--merge-bins', '0-1'], () => tools.mergeBins(tools.deleteBins(grid, [0]), [0, 1])],
  [['--merge-bins', '0-1', '--delete-bins', '0'], () => tools.deleteBins(tools.mergeBins(grid, [0, 1]), [0])],
  [['--keep-bins', '2,0', '--normalisations', '7'], () => tools.setNormalisations(tools.keepBins(grid, [2, 0]), 7)],
  [['--relabel-bins', '0,5:6; 1,5:6; 2,5:6'], () => tools.relabelBins(grid, points)],
  [['--delete-orders', '1', '--keep-channels', '0'], () => tools.keepChannels(tools.deleteOrders(grid, [1]), [0])],
  [['--keep-orders', 'LO', '--delete-channels', '1'], () => tools.deleteChannels(tools.keepOrders(grid, 'LO'), [1])],
  [['--rewrite-order', '1=2,0,1'], () => tools.rewriteOrder(grid, 1, [2, 0, 1])],
  [
    ['--rewrite-channel', '0=-(2,-1) + 1/2 (4, 0)', '--split-channels'],
    () => tools.splitChannels(tools.rewriteChannel(grid, 0, pairs)),
  ],
  [['--basis', 'Evolution'], () => tools.changeBasis(grid, 'evolution')],
  [['--conjugate', '1'], () => tools.conjugateBeam(grid, 1)],
  [['--conjugate-with-channels', '0'], () => tools.conjugateBeam(grid, 0, { keepResults: true })],
  [['--integrate', '0=toy'], () => tools.integrateOut(grid, 0, toyPdf)],
])('edit %j is the function, and the file keeps what was done', async (flags, make) => {
  const [made, stored] = [make(), await run('edit', ...flags)];
  expect(stored).toEqual(made);
  expect(stored.provenance.history.length).toBeGreaterThan(0);
});

test('metadata and labels change no result', async () => {
  const stored = await run(
    'edit',
    '--set',
    'note=a=b',
    '--unset',
    'old',
    '--label',
    'x1=pT [GeV]',
    '--label',
    'y=rate',
    '--energy',
    '1.3e4',
    '--events',
    '1e6',
  );
  expect(stored).toMatchObject({
    energy: 13000,
    labels: { dimensions: [{ name: 'pT', unit: 'GeV' }], value: { name: 'rate', unit: '' } },
  });
  expect([stored.metadata, stored.events[1][2], contentHash(stored)]).toEqual([
    { note: 'a=b' },
    1e6,
    contentHash(grid),
  ]);
  expect((await gridfold('info', path('out.arrow'))).out).toMatch(/energy +13000 GeV[\s\S]*history +set the key note/);
  expect((await gridfold('info', path('out.arrow'), '--nodes', '--csv')).out.split('\n')[1]).toBe(
    '0,0,0,2,1,10,10,2,0.01,0.3,1,0.2,0.2',
  );
});

test.each([
  '1.5\n2\n2.5\n',
  '\ufeffK factor\r\n1.5\r\n2.0\r\n2.5\r\n\r\n',
  'bin,K\n1,1.5\n2,2.0\n3,2.5',
  'bin;K\n0;1,5\n1;2\n2;2,5',
  '*****\nSetName: own\n2016, by a program\n*****\n1.5 0.01\n2.0 0.01\n2.5 0.01\n',
])('K factors come from the file %j', async (text) => {
  writeFileSync(path('NNLO.dat'), text);
  expect(await run('edit', '--k-factors', path('NNLO.dat'))).toEqual(
    tools.applyKFactors(grid, [1.5, 2, 2.5], { name: 'NNLO' }),
  );
});

test('optimise folds and prunes on request', async () => {
  expect(await run('optimise')).toEqual(tools.optimiseGrid(grid));
  const small = await run('optimise', '--fold', '--prune', '1e-4', '--pdf', 'toy');
  expect(small).toEqual(
    tools.pruneGrid(tools.optimiseGrid(grid, { fold: true }), 1e-4, { pdfs: [toyPdf], ...quiet }).grid,
  );
  expect([small.channels.length, small.blocks[0].weights.length]).toEqual([1, 1]);
});

test('a bad edit names its cause and writes nothing', async () => {
  writeFileSync(path('commas.txt'), '1,05\n2,1\n3,2\n');
  writeFileSync(path('indices.csv'), 'bin,K\n0,\n1,\n2,\n');
  writeFileSync(path('two.txt'), '1.5 0.1\n2 0.1\n3 0.1\n');
  for (const [flags, text] of [
    [[], 'No change'],
    [['--scale', 'abc'], 'not a number'],
    [['--delete-bins', '7'], 'no bin 7'],
    [['--conjugate', '2'], 'no convolution 2'],
    [['--rewrite-channel', '0=(1,2) (3,4)'], 'Write a channel'],
    [['--rewrite-channel', '0=(1)'], '2 parton ids'],
    [['--relabel-bins', '0,2,1,3'], 'low <= high'],
    [['--normalisations', '0'], 'not zero'],
    [['--unset', 'olt'], '"old"'],
    [['--label', 'x2=a'], 'no label x2'],
    [['--mu-r', 'max'], 'flexible'],
    [['--scale', '1e308', '--scale', '1e308'], 'Infinity'],
    [['--k-factors', path('none.txt')], 'no such file'],
    [['--k-factors', path('commas.txt')], 'decimal'],
    [['--k-factors', path('indices.csv')], 'only counts the bins'],
    [['--k-factors', path('two.txt')], 'two columns'],
    [['--scale', '2', '--k-name', 'a'], 'serve only'],
  ])
    expectBadInput(await gridfold('edit', path('g.arrow'), '-o', path('bad.arrow'), ...flags), text);
  expect(existsSync(path('bad.arrow'))).toBe(false);
});
