import { readdirSync, readFileSync } from 'node:fs';
import { test } from 'vitest';
import { compareWithDirectSum, fillCard, loadPdfSet, predict, readGrid } from '../index.js';
import { expectClose, quiet } from './support/checks.js';

const named = (ending: string) =>
  readdirSync('grids')
    .filter((file) => file.endsWith(ending))
    .map((file) => `grids/${file.slice(0, -ending.length)}`);
const valuesOf = ({ bins }) => bins.flatMap(({ scaleValues }) => scaleValues);

test.each(named('.parquet'))('%s gives its expected results, as stored and when filled again', async (name) => {
  const expected = valuesOf(JSON.parse(readFileSync(`${name}.expected.json`, 'utf8')));
  for (const grid of [await readGrid(`${name}.parquet`), (await fillCard(`${name}.yaml`)).grid])
    expectClose(valuesOf(predict(grid, await loadPdfSet('toy'), { scales: 7, ...quiet })), expected, 1e-10);
});

test.each(named('.yaml'))('the card %s gives a grid that equals its direct sum to 1e-4', async (name) => {
  const { grid, reference } = await fillCard(`${name}.yaml`, { events: 5000 });
  const { bins } = compareWithDirectSum(grid, reference, quiet);
  expectClose(
    bins.map(({ value }) => value),
    bins.map(({ directSum }) => directSum),
    1e-4,
  );
});
