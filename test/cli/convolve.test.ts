import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { convolve, loadPdfSet, predict, writeGrid } from '../../index.js';
import { scratch } from '../support/checks.js';
import { expectBadInput, gridfold } from '../support/command.js';
import { channel, smallGrid } from '../support/grids.js';
import { writeSet } from '../support/lhapdf-files.js';

const path = scratch();
const [file, folder] = [path('small.arrow'), writeSet(path('Own'))];
const labels = { dimensions: [{ name: '=y', unit: '' }], value: { name: 'a,"b"\u001b[2J', unit: 'pb' } };
const grid = smallGrid([[0], [1], [1, 0, 0, 1]], { labels, channels: [{ name: 'qg', entries: channel(2, 21) }] });
await writeGrid(grid, file);
const set = await loadPdfSet(folder);
const run = (...args: string[]) => gridfold('convolve', file, '--pdf', folder, ...args);

test.each([
  ['', {}],
  ['--member 3 --xi 2,1/2', { member: 3, xiR: 2, xiF: 0.5 }],
  ['--scales 9 --pdf-errors', { scales: 9, pdfErrors: true }],
  ['--cl 90 --integrated', { pdfErrors: { confidenceLevel: 90 }, integrated: true }],
  ['--orders 0-1 --channels qg --bins 0 --by order', { orders: [0, 1], by: 'order' }],
  ['--orders LO --backend typescript', { orders: [0], backend: 'typescript' }],
])('--json %s prints what the library gives', async (flags, options) => {
  const { code, out, error } = await run('--json', ...flags.split(' ').filter(Boolean));
  expect([code, error]).toEqual([0, '']);
  expect(JSON.parse(out)).toEqual(predict(grid, set, options));
});

test('--pdf may be given for each beam', async () => {
  const { bins } = JSON.parse((await run('--pdf', `${folder}/2`, '--json')).out);
  expect(bins).toMatchObject([{ limits: [[0, 2]], value: convolve(grid, [set.member(0), set.member(2)])[0] }]);
});

test('the table has units, and labels the two errors apart', async () => {
  const { out } = await run('--scales', '7', '--pdf-errors');
  expect(out).toMatch(
    /^# PDF: Own\/0; kernels: \w+\n# scale error: the envelope of 7 points\n# PDF error: at 68.27% confidence\n/,
  );
  expect(out).toMatch(/scale \+ \[pb\] +scale - \[pb\] +PDF \+ \[pb\] +PDF - \[pb\]\n/);
  expect(out).toContain(convolve(grid, set.member(0))[0].toPrecision(7));
  expect(out).not.toContain('\u001b');
});

test('CSV has every digit, and its labels stay text', async () => {
  expect((await run('--csv')).out).toBe(
    `bin,'=y low,'=y high,"a,""b"" [2J [pb]"\n0,0,2,${convolve(grid, set.member(0))[0]}\n`,
  );
});

test('an extrapolated result says so on both streams', async () => {
  const { code, out, error } = await run('--xi', '1,200');
  expect([code, out, error]).toEqual([
    0,
    expect.stringContaining('# extrapolated'),
    expect.stringMatching(/^warning: Own is extrapolated/),
  ]);
  expectBadInput(await run('--xi', '1,200', '--pdf-key', 'Extrapolator=error'), 'outside its knots');
});

test('bad input gives exit code 2 and one message', async () => {
  const other = (name: string) => gridfold('convolve', path(name), '--pdf', 'toy');
  writeFileSync(path('cut.arrow'), readFileSync(file).subarray(0, 900));
  writeFileSync(path('foreign.arrow'), '<html>Not found</html>');
  await writeGrid(smallGrid([[2], [3]]), path('no-logs.arrow'));
  expectBadInput(await other('none.arrow'), path('none.arrow'), 'Check the path');
  expectBadInput(await other('cut.arrow'), path('cut.arrow'), 'byte 900', 'copy it again');
  expectBadInput(await other('foreign.arrow'), path('foreign.arrow'), 'Give a gridfold');
  expectBadInput(
    await gridfold('convolve', path('no-logs.arrow'), '--pdf', 'toy', '--scales', '7', '--no-rebuild'),
    path('no-logs.arrow'),
    'logarithm',
  );
  expectBadInput(await gridfold('convolve', file, '--pdf', 'NoSuchSet'), 'NoSuchSet', 'searched', 'LHAPDF_DATA_PATH');
  expectBadInput(await gridfold('convolve', file), '--pdf');
  expectBadInput(await run('--member', '5'), 'Own has no member 5', '0 to 4');
  expectBadInput(await run('--member', '1.5'), 'whole number');
  expectBadInput(await run('--xi', '2'), 'xiR,xiF');
  expectBadInput(await run('--scales', '5'), '1, 3, 7, 9');
  expectBadInput(await run('--json', '--csv'), 'cannot be used with');
  expect((await run('--member', '5', '--debug')).error).toMatch(/\n +at /);
});
