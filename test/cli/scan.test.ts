import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { tableFromIPC } from '@uwdata/flechette';
import { expect, test } from 'vitest';
import { scan, scanCard } from '../../entries/scan.js';
import { loadPdfSet, readGrid } from '../../index.js';
import { scanResultSchema } from '../../schemas/scan.js';
import { scratch } from '../support/checks.js';
import { expectBadInput, gridfold } from '../support/command.js';
import { json } from '../support/json-command.js';

const path = scratch();
const [GRID, CARD] = ['grids/quickstart.parquet', 'grids/scan/study.yaml'];
const Z = [`z=${GRID}`, '--pdf', 'gridfold-hera'];
const [z, set] = [await readGrid(GRID), await loadPdfSet('gridfold-hera')];

function card(text: string) {
  writeFileSync(path('card.yaml'), text.replace('GRID', JSON.stringify(resolve(GRID))));
  return path('card.yaml');
}

test('flags and a card give what the library gives', async () => {
  const options = { observables: { n: 'normalised(z)' }, pdfErrors: { confidenceLevel: 90 }, byOrder: true };
  const wanted = scan({ z }, set, {
    ...options,
    xiR: 2,
    scales: [
      [2, 1],
      [0.5, 1],
    ],
    bins: [0, 1],
  });
  const flags = ['--observable', 'n=normalised(z)', '--cl', '90%', '--by-order', '--xi', '2,1', '--bins', '0-1'];
  expect(await json('scan', ...Z, ...flags, '--scales', '2,1;0.5,1')).toEqual(wanted);
  const text = `\ufeffgrids:\r\n  z: { file: GRID, bins: [0, 1] }\r\npdfs: gridfold-hera\r\nobservables:\r\n  n: normalised(z)
pdfErrors: { confidenceLevel: 90 }\nbyOrder: yes\nxiR: 2\nscales: [[2, 1], [0.5, 1]]\n`;
  expect(await json('scan', card(text))).toEqual(wanted);
  expect((await json('scan', card(text), '--scales', '9')).scalePoints).toHaveLength(9);
  expect(scanResultSchema.parse(await json('scan', CARD))).toEqual(await scanCard(CARD));
});

test('the table for people has units, and says how it was made', async () => {
  const { out } = await gridfold('scan', CARD);
  const { value } = scan(z, set).observables[0].bins[0].results[0];
  for (const text of ['envelope of 7 points', '90% confidence', 'sigma [pb]', value.toPrecision(7), 'K NLO'])
    expect(out).toContain(text);
});

test('CSV and Arrow hold the same numbers, and no file is replaced unasked', async () => {
  const args = ['scan', ...Z, '--table', 'covariance'];
  const [head, ...rows] = (await gridfold(...args, '--csv')).out.trim().split('\n');
  expect((await gridfold(...args, '-o', path('c.arrow'))).code).toBe(0);
  const table = tableFromIPC(readFileSync(path('c.arrow')));
  const wanted = scan(z, set, { covariance: true }).covariance[0].total.flat();
  expect([...table.getChild('total')]).toEqual(wanted);
  expect(rows.map((row) => Number(row.split(',')[head.split(',').indexOf('total')]))).toEqual(wanted);
  expect(JSON.parse(table.schema.metadata.get('gridfold.scan')).observables[0].quantity.unit).toBe('pb');
  expectBadInput(await gridfold(...args, '-o', path('c.arrow')), '--force');
});

test('a name that a spreadsheet would run stays text', async () => {
  const { out } = await gridfold('scan', card('grids: { "=1+1": GRID }\npdfs: gridfold-hera'), '--csv');
  expect(out.split('\n')[1]).toMatch(/^"?'=1\+1/);
});

test.each([
  ['grids: { z: GRID }\npdfs: gridfold-hera\nscale: 7', ['line 3', '"scales"']],
  ['grids: { z: GRID }\npdfs: gridfold-hera\nobservables:\n  r: z / w', ['line 4', '"w"']],
  ['grids: { z: GRID }', ['pdfs is missing']],
  ['grids: { z: absent.parquet }\npdfs: gridfold-hera', ['absent.parquet']],
])('a bad card is refused with its place: %j', async (text, parts) => {
  expectBadInput(await gridfold('scan', card(text)), ...parts);
});

test.each([
  [['scan', GRID], '--pdf'],
  [['scan', GRID, CARD], 'not both'],
  [['scan', ...Z.slice(1), GRID, GRID], 'Two grids are called quickstart'],
  [['scan', ...Z, '--scales', '5'], '1, 3, 7, 9, 17 or 27'],
  [['scan', ...Z, '--fixed-pdf', '2=toy'], 'no convolution 2'],
  [['scan', ...Z, '-o', path('a.svg')], 'gridfold plot'],
  [['plot', ...Z, '-o', path('a.png')], '.html'],
  [['plot', ...Z, '--figure', 'pulls', '-o', path('a.svg')], 'two PDFs'],
  [['plot', ...Z, '--only', 'y', '-o', path('a.svg')], 'no observable "y"'],
])('%j is refused', async (args, text) => {
  expectBadInput(await gridfold(...args), text);
  expect(existsSync(path('a.svg'))).toBe(false);
});

test.each([
  ['spectrum', 'sigma [pb]'],
  ['orders', 'K factor'],
  ['channels', 'share [%]'],
  ['plane', 'ξF'],
  ['correlation', 'bins of z'],
  ['pdfs', 'x ubar(x)'],
])('plot draws the figure %s', async (figure, text) => {
  const file = path(`${figure}.svg`);
  const flags = ['--figure', figure, '--partons', 'g,ubar', '--plane', '5', '-o', file];
  expect(await gridfold('plot', ...Z, ...flags)).toEqual({ code: 0, out: '', error: '' });
  const svg = readFileSync(file, 'utf8');
  expect(svg).toMatch(/^<svg .*<\/svg>\n$/s);
  expect(svg).toContain(`>${text}</text>`);
  expect(svg).not.toContain('NaN');
});
