import { mkdirSync, realpathSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import Database from 'better-sqlite3';
import { expect, test } from 'vitest';
import { Catalogue } from '../../entries/catalogue.js';
import { scaleGrid, setMetadata } from '../../entries/toolbox.js';
import { contentHash, convolve, createTable, toyPdf, writeGrid, writeTable } from '../../index.js';
import { scratch } from '../support/checks.js';
import { expectBadInput, gridfold } from '../support/command.js';
import { fastnloTable } from '../support/fastnlo-files.js';
import { smallGrid } from '../support/grids.js';

const path = scratch();
const ODD = `W'; DROP TABLE files; -- 100%`;
const grid = smallGrid([[1, 2]], { energy: 13000, metadata: { process: ODD } });
let folders = 0;

async function setUp() {
  const folder = path(String(folders++));
  mkdirSync(join(folder, 'sub'), { recursive: true });
  await writeGrid(grid, join(folder, 'w.arrow'));
  await writeGrid(grid, join(folder, 'sub', 'w.parquet'));
  writeFileSync(join(folder, 'jets.tab'), fastnloTable());
  await writeTable(
    createTable({
      kind: 'own',
      axes: { x: Float64Array.of(1) },
      arrays: { y: { axes: ['x'], values: Float64Array.of(2) } },
    }),
    join(folder, 't.arrow'),
  );
  const file = join(folder, 'index.sqlite');
  const run = (...args: string[]) => gridfold('catalogue', ...args, '-c', file);
  expect(await run('add', folder)).toMatchObject({ code: 0, error: '' });
  const names = async (...args: string[]) =>
    JSON.parse((await run(...args, '--json')).out).map((entry) => basename(entry.path));
  return { folder, file, run, names };
}

test('finds by hash, process, energy, orders, observable, origin and kind', async () => {
  const { run, names } = await setUp();
  const both = ['w.parquet', 'w.arrow'];
  expect(await names('list')).toEqual(['jets.tab', 'w.parquet', 't.arrow', 'w.arrow']);
  for (const [flags, found] of [
    [['--hash', contentHash(grid).slice(0, 8).toUpperCase()], both],
    [['--process', ODD.toLowerCase()], both],
    [['--process', '%'], both],
    [['--process', '_'], []],
    [['--energy', '7e3'], ['jets.tab']],
    [['--accuracy', 'nlo'], ['jets.tab']],
    [['--alphas', '1', '--alpha', '2'], both],
    [['--alphas', '3', '--alpha', '2'], []],
    [['--observable', 'pt'], ['jets.tab']],
    [['--origin', 'fastnlo', '--energy', '13000'], []],
    [['--kind', 'own'], ['t.arrow']],
    [['small table'], ['jets.tab']],
  ])
    expect(await names('find', ...flags), String(flags)).toEqual(found);
  expect((await run('find', '--energy', '1')).code).toBe(1);
  expect((await run('list')).out).toMatch(/grid +own +7000 +NLO +dsigma_dpT \(pT\) +2 +fastNLO/);
  expectBadInput(await run('find', '--accuracy', 'best'), 'no accuracy');
});

test('a description stands in for a missing process and energy', async () => {
  const { folder, run } = await setUp();
  await writeGrid(
    smallGrid([[1]], { metadata: { description: '+---+\n| top pairs at 5.02 TeV |' } }),
    join(folder, 'top.pineappl'),
  );
  const [{ entry }] = JSON.parse((await run('add', join(folder, 'top.pineappl'), '--json')).out);
  expect(entry).toMatchObject({ process: 'top pairs at 5.02 TeV', energy: 5020, origin: 'PineAPPL' });
});

test('keeps results by grid, PDF and scales, and sees when one has moved', async () => {
  const { folder, run } = await setUp();
  const file = join(folder, 'w.arrow');
  const stored = async () =>
    JSON.parse((await run('results', file, '--json')).out).filter(({ pdfs }) => pdfs[0] === 'toy');
  expect((await run('add', file, '--pdf', 'toy', '--scales', '3')).out).toMatch(/^unchanged/);
  expect((await stored()).map(({ xiR, values }) => [xiR, values])).toEqual(
    [1, 2, 0.5].map((xi) => [xi, [...convolve(grid, toyPdf, { xiR: xi, xiF: xi })]]),
  );
  expect((await run('verify', '--strict')).code).toBe(0);

  await writeGrid(scaleGrid(grid, 1.25), file);
  const { code, out } = await run('verify');
  expect([code, out]).toEqual([
    1,
    expect.stringMatching(/FAILED +content: hash.*FAILED +results with toy: 3 of 3 values off, by up to 0.2/s),
  ]);
  expect((await run('verify', join(folder, 'sub'))).code).toBe(0);
  expect((await run('add', file)).out).toMatch(/^changed .* moved by up to 0.2/);
  expect((await stored())[0].values[0]).toBeCloseTo(1.25 * convolve(grid, toyPdf)[0], 10);
  expect((await run('verify')).code).toBe(0);

  await writeGrid(setMetadata(scaleGrid(grid, 1.25), { process: 'Z' }), file);
  expect((await run('verify')).out).toContain('process is "Z"');
  rmSync(file);
  expect((await run('verify')).out).toMatch(/FAILED +content: .*no such file/);
  expect((await run('rebuild')).out).toMatch(/removed .*w\.arrow/);
  expect((await run('verify')).code).toBe(0);
});

test('a result that moves while its file stays is seen', async () => {
  const { file, run } = await setUp();
  new Database(file).exec("UPDATE results SET bin_values = '[1]' WHERE json_array_length(bin_values) = 1").close();
  expect((await run('verify')).out).toMatch(/ok +content.*\n +FAILED +results with probe/);
});

test('a bad file changes nothing, and removing leaves the files', async () => {
  const { folder, file, run, names } = await setUp();
  expect((await run('remove', contentHash(grid).slice(0, 6))).out).toMatch(/^removed.*\nremoved/);
  writeFileSync(join(folder, 'z.arrow'), 'ARROW1');
  expectBadInput(await run('add', folder), 'z.arrow');
  expectBadInput(await run('remove', join(folder, 'jets.tab'), 'nothing'), 'no entry for nothing');
  expect(await names('list')).toEqual(['jets.tab', 't.arrow']);
  await run('remove', folder);
  expect(
    new Database(file).prepare('SELECT (SELECT count(*) FROM results) + (SELECT count(*) FROM orders)').pluck().get(),
  ).toBe(0);
  expect((await run('verify')).code).toBe(1);
  expect((await run('add', join(folder, 'jets.tab'))).out).toMatch(/^added/);
});

test('it moves with its folder, and comes back the same from the files', async () => {
  const { folder } = await setUp();
  const moved = join(realpathSync(path()), 'moved');
  renameSync(folder, moved);
  const state = async (add: boolean) => {
    const catalogue = await Catalogue.open(join(moved, 'index.sqlite'));
    if (add) await catalogue.add([moved]);
    const all = [catalogue.find(), catalogue.results(moved), (await catalogue.verify()).passed];
    catalogue.close();
    return all;
  };
  const before = await state(false);
  expect(before[2]).toBe(true);
  rmSync(join(moved, 'index.sqlite'));
  expect(await state(true)).toEqual(before);
});

test('a missing, newer, foreign or damaged catalogue is refused', async () => {
  const { folder, file, run } = await setUp();
  new Database(file).exec('PRAGMA user_version = 99').close();
  expectBadInput(await run('list'), 'version 99');
  rmSync(file);
  expectBadInput(await run('list'), 'no catalogue');
  new Database(file).exec('CREATE TABLE mine (a)').close();
  expectBadInput(await run('add', folder), 'no gridfold catalogue');
  writeFileSync(file, 'some text that is no database');
  expectBadInput(await run('add', folder), 'no sound catalogue');
});
