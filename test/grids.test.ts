import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { checkFiles, diffGrids } from '../entries/checks.js';
import { compareWithDirectSum, fillCard, readGrid } from '../index.js';
import { expectClose, quiet } from './support/checks.js';

const named = (ending: string) =>
  readdirSync('grids')
    .filter((file) => file.endsWith(ending))
    .map((file) => `grids/${file.slice(0, -ending.length)}`);

test('the stored grids give their expected results', async () => {
  const { files } = await checkFiles(['grids']);
  expect(files.length).toBeGreaterThan(0);
  expect(files.filter(({ passed }) => !passed)).toEqual([]);
});

test.each(named('.parquet'))('%s is what its card gives', async (name) => {
  const { files } = diffGrids(await readGrid(`${name}.parquet`), (await fillCard(`${name}.yaml`)).grid);
  expect(files[0].checks.filter(({ status }) => status !== 'passed')).toEqual([]);
});

test.each(named('.yaml'))('the card %s gives a grid that equals its direct sum to 1e-4', async (name) => {
  const { grids, reference } = await fillCard(`${name}.yaml`, { events: 5000, warmUp: 20_000 });
  const bins = Object.values(grids).flatMap((grid) => compareWithDirectSum(grid, reference, quiet).bins);
  expectClose(
    bins.map(({ value }) => value),
    bins.map(({ directSum }) => directSum),
    1e-4,
  );
});
