import { existsSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { evolve, fillDisGrid } from '../../entries/evolution.js';
import { deleteLogarithms } from '../../entries/toolbox.js';
import { convolve, createGrid, readGrid, toyPdf, writeGrid } from '../../index.js';
import { fkClosureSchema } from '../../schemas/fk.js';
import { expectClose, scratch } from '../support/checks.js';
import { expectBadInput, gridfold } from '../support/command.js';
import { INPUT, THEORY } from '../support/fk.js';
import { json } from '../support/json-command.js';

const path = scratch();
const points = [1e-3, 0.1].map((x) => ({ x, q2: 100 }));
const dis = fillDisGrid({ order: 'NLO', observable: 'F2', masses: THEORY.masses }, points);
await writeGrid(dis, path('dis.arrow'));
await writeGrid(deleteLogarithms(dis), path('bare.arrow'));

function card(more: object = {}) {
  writeFileSync(path('card.json'), JSON.stringify({ kind: 'fk', grid: 'dis.arrow', theory: THEORY, ...more }, null, 1));
  return path('card.json');
}

test('a card gives a table that closes, exports, lends its theory and has a gradient', async () => {
  const file = path('fk.pineappl.lz4');
  const closure = fkClosureSchema.parse(await json('fill', card({ xiF: 2, closure: { input: INPUT } }), '-o', file));
  const evolved = convolve(dis, evolve({ ...THEORY, input: INPUT }), { xiF: 2 });
  expectClose(
    closure.bins.map(({ value }) => value),
    evolved,
    1e-5,
  );
  await json('fill', card({ grid: 'bare.arrow', xiF: 2, theory: 'fk.pineappl.lz4' }), '-o', path('again.arrow'));
  const [table, again] = [await readGrid(file), await readGrid(path('again.arrow'))];
  expectClose(convolve(again, toyPdf), convolve(table, toyPdf), 1e-5);
  expectBadInput(await gridfold('convolve', file, '--pdf', 'gridfold-hera', '--scales', '7'), 'FK table');

  // With one hadron the result is linear in the input.
  const { pids, x, q2, bins } = JSON.parse(
    (await gridfold('gradient', file, '--pdf', 'toy', '--bins', '1', '--json')).out,
  );
  const terms = pids.flatMap((pid, p) => x.map((at, i) => bins[0].gradients[0][p][i] * toyPdf.xfxQ2(pid, at, q2)));
  expectClose([terms.reduce((a, b) => a + b)], [convolve(table, toyPdf)[1]], 1e-10);
});

test('a table that does not close is not written', async () => {
  const x = [1e-4, 1e-3, 0.01, 0.1, 0.3, 0.6, 0.9];
  const { code, error } = await gridfold('fill', card({ x }), '-o', path('coarse.arrow'));
  expect([code, error, existsSync(path('coarse.arrow'))]).toEqual([1, expect.stringContaining('not written'), false]);
});

test.each([
  [{ theory: { ...THEORY, mu0: undefined } }, 'theory.mu0 is missing'],
  [{ theory: 'dis.arrow' }, 'holds no theory'],
  [{ assumption: 'Nf4Sym' }, '"assumptions"'],
])('the card %j is refused', async (more, text) => {
  expectBadInput(await gridfold('fill', card(more), '-o', path('no.arrow')), text);
});

test("another program's table warns once of a PDF with another coupling", async () => {
  await json('fill', card(), '-o', path('own.arrow'));
  const own = await readGrid(path('own.arrow'));
  for (const [alphas, warnings] of [
    [0.118, 0],
    [0.125, 1],
  ]) {
    const metadata = { theory: JSON.stringify({ Qref: 91.2, alphas }) };
    await writeGrid(createGrid({ ...own, fk: undefined, metadata }), path(`${alphas}.arrow`));
    const { code, error } = await gridfold(
      'convolve',
      path(`${alphas}.arrow`),
      '--pdf',
      'gridfold-hera',
      '--pdf-errors',
    );
    expect([code, error.split('alpha_s of the PDF is ignored').length - 1]).toEqual([0, warnings]);
  }
});

test('convolve says what it rebuilt, and edit stores it', async () => {
  const vary = (file: string, ...more: string[]) => [
    'convolve',
    path(file),
    '--pdf',
    'gridfold-hera',
    '--xi',
    '1,3',
    ...more,
  ];
  expect((await gridfold(...vary('bare.arrow'))).out).toMatch(/rebuilt scale logarithms as\^1 LF\^1, with nf = 5/);
  expectBadInput(await gridfold(...vary('bare.arrow', '--no-rebuild')), 'switched off');
  expect((await gridfold('edit', path('bare.arrow'), '--store-logarithms', '-o', path('full.pineappl.lz4'))).code).toBe(
    0,
  );
  const [stored, original] = [
    await json(...vary('full.pineappl.lz4', '--no-rebuild')),
    await json(...vary('dis.arrow')),
  ];
  const values = ({ bins }) => bins.map(({ value }) => value);
  expectClose(values(stored), values(original), 1e-4);
});
