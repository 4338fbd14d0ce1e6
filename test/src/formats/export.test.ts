import { readFileSync, writeFileSync } from 'node:fs';
import { tableFromIPC } from '@uwdata/flechette';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { convertGrid, diffGrids } from '../../../entries/checks.js';
import { convolve, createGrid, probePdfs, readGrid, summariseGrid, writeGrid } from '../../../index.js';
import { Lz4Writer } from '../../../src/formats/lz4/encode.js';
import { decodeLz4 } from '../../../src/formats/lz4/frame.js';
import { expectClose, expectRefusal, quiet, scratch } from '../../support/checks.js';
import { gridfold } from '../../support/command.js';
import { factorBlock, fastnloTable } from '../../support/fastnlo-files.js';
import { block, randomGrid, smallGrid } from '../../support/grids.js';
import { naiveConvolution } from '../../support/naive.js';

const path = scratch();
const [pdf] = probePdfs;

test('LZ4 frames unpack to what was packed, and repeats shrink', () => {
  const pack = (bytes: Uint8Array) => {
    const chunks = [];
    const writer = new Lz4Writer((chunk) => chunks.push(Buffer.from(chunk)));
    for (let at = 0; at < bytes.length; at += 50_000) writer.write(bytes.subarray(at, at + 50_000));
    writer.end();
    return Buffer.concat(chunks);
  };
  const pieces = fc.array(
    fc.tuple(fc.uint8Array({ minLength: 1, maxLength: 600, size: 'max' }), fc.constantFrom(1, 1, 2, 19, 270, 274)),
    { maxLength: 6 },
  );
  fc.assert(
    fc.property(pieces, (parts) => {
      const bytes = Buffer.concat(parts.flatMap(([piece, count]) => Array(count).fill(piece)));
      expect(decodeLz4('own', pack(bytes)).equals(bytes)).toBe(true);
    }),
  );
  expect(pack(new Uint8Array(200_000)).length).toBeLessThan(1000);
});

test.each(['pineappl', 'pineappl.lz4'])('awkward grids keep their results as .%s', async (ending) => {
  for (let seed = 0; seed < 25; seed++) {
    const grid = randomGrid(seed);
    await writeGrid(grid, path(`g.${ending}`), quiet);
    const copy = await readGrid(path(`g.${ending}`));
    const pdfs = grid.convolutions.map((_, k) => probePdfs[k]);
    const xi = { xiR: 2, xiF: 0.6, xiA: 1.3 };
    const { values, sizes } = naiveConvolution(grid, pdfs, xi);
    expectClose(naiveConvolution(copy, pdfs, xi).values, values, 1e-13, sizes);
    expect(new Set(copy.blocks.map(({ bin, order, channel }) => `${bin} ${order} ${channel}`)).size).toBe(
      copy.blocks.length,
    );
  }
});

test('labels, energy, folding and history survive PineAPPL', async () => {
  const labels = { dimensions: [{ name: 'pT', unit: 'GeV' }], value: { name: 'sigma', unit: 'fb' } };
  const grid = smallGrid([[1]], {
    labels,
    energy: 1960,
    folded: true,
    convolutions: [2212, -2212],
    metadata: { arxiv: 'é' },
    provenance: { history: ['made'] },
  });
  await writeGrid(grid, path('g.pineappl'));
  const copy = await readGrid(path('g.pineappl'));
  expect(copy).toMatchObject({ labels, energy: 1960, folded: true, metadata: { arxiv: 'é', x1_unit: 'GeV' } });
  expect(copy.provenance.history[0]).toBe('made');
  expect(diffGrids(grid, copy).passed).toBe(true);
});

test('a fastNLO table goes to PineAPPL with its logarithm of xiR, and with a warning for each loss', async () => {
  writeFileSync(path('fixed.tab'), fastnloTable({ extra: [{ kind: 2 }], other: [factorBlock] }));
  const { code, error } = await gridfold('convert', path('fixed.tab'), path('fixed.pineappl.lz4'));
  expect([code, error]).toEqual([0, expect.stringMatching(/Do not vary xiF.*\n.*threshold, non-perturbative/)]);
  const [table, copy] = [await readGrid(path('fixed.tab')), await readGrid(path('fixed.pineappl.lz4'))];
  expectClose(convolve(copy, pdf, { xiR: 3 }), convolve(table, pdf, { xiR: 3 }), 1e-13);
  expectClose(convolve(copy, pdf, { xiF: 3 }), convolve(table, pdf, { xiF: 3 }), 1e-13);

  writeFileSync(path('nlo.tab'), fastnloTable({ levels: [2] }));
  expect((await gridfold('convert', path('nlo.tab'), path('nlo.pineappl'))).code).toBe(0);

  writeFileSync(path('flexible.tab'), fastnloTable({ dependence: [4, 7] }));
  await gridfold(
    'edit',
    path('flexible.tab'),
    '--mu-r',
    'quadraticSum',
    '--mu-f',
    'scale2',
    '-o',
    path('flexible.pineappl'),
  );
  const xi = { xiR: 2, xiF: 0.5, ...quiet };
  const wanted = convolve(await readGrid(path('flexible.tab')), pdf, { muR: 'quadraticSum', muF: 'scale2', ...xi });
  expectClose(convolve(await readGrid(path('flexible.pineappl')), pdf, xi), wanted, 1e-13);
});

test('the long form has a row for each weight, from which the result follows', async () => {
  const grid = smallGrid([[1], [2, 0, 1]]);
  await writeGrid(grid, path('g.arrow'));
  for (const args of [[path('long.csv')], [path('long.arrow'), '--long']])
    expect((await gridfold('convert', path('g.arrow'), ...args)).code).toBe(0);
  const table = tableFromIPC(readFileSync(path('long.arrow')));
  const rows = table.toArray();
  expect(rows).toHaveLength(summariseGrid(grid).weights);
  expect(JSON.parse(table.schema.metadata.get('gridfold.long')).channels).toEqual(grid.channels);
  const terms = rows.map(
    ({ weight, alphas, log_xir, mu2_1: q2, x1, x2 }) =>
      (weight *
        pdf.alphasQ2(4 * q2) ** alphas *
        Math.log(4) ** log_xir *
        pdf.xfxQ2(2, x1, q2) *
        pdf.xfxQ2(21, x2, q2)) /
      x1 /
      x2,
  );
  expectClose([terms.reduce((a, b) => a + b) / 2], convolve(grid, pdf, { xiR: 2 }), 1e-14);
  expect(readFileSync(path('long.csv'), 'utf8')).toBe(
    [Object.keys(rows[0]), ...rows.map(Object.values)].map((row) => `${row}\n`).join(''),
  );
  for (const file of ['long.csv', 'long.arrow'])
    await expectRefusal(() => readGrid(path(file)), 'UNKNOWN_FORMAT', 'long form');
  await expectRefusal(() => writeGrid(grid, path('long.parquet'), { long: true }), 'INVALID_ARGUMENT', 'Arrow or CSV');
});

test('a conversion that changes a result fails, and leaves the old file', async () => {
  // PineAPPL has one subgrid for these blocks, and in their sum the small weight is rounded away.
  const blocks = [1e9, 1e-3, -1e9].map((weight) => block([0, 0, 0], [[100], [0.3], [0.2]], [weight]));
  await writeGrid(createGrid({ ...smallGrid([[1]]), blocks }), path('cancelling.arrow'));
  writeFileSync(path('old.pineappl'), 'old');
  const { code, error } = await gridfold('convert', path('cancelling.arrow'), path('old.pineappl'), '--force');
  expect([code, error]).toEqual([1, expect.stringMatching(/^error: .*is not written.*bin 0/)]);
  expect(readFileSync(path('old.pineappl'), 'utf8')).toBe('old');
  const { check } = await convertGrid(path('cancelling.arrow'), path('old.pineappl'), { rtol: 0.01 });
  expect(check.largestDifference).toBeGreaterThan(1e-10);
});

test.each([
  ['no weights', smallGrid([[1]], { blocks: [] })],
  ['only an optional term', smallGrid([{ alphas: 1, contribution: 'threshold' }])],
  ['no table for the usual factors', smallGrid([[1], { alphas: 2, onlyAtXiF: 8 }])],
])('a grid with %s can be converted', async (_, grid) => {
  await writeGrid(grid, path('odd.arrow'));
  for (const name of ['odd.parquet', 'odd.csv'])
    expect((await convertGrid(path('odd.arrow'), path(name))).check.status).toBe('passed');
});
