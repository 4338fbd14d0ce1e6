import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readGrid } from '../../index.js';
import { scratch } from '../support/checks.js';
import { expectBadInput, gridfold } from '../support/command.js';
import { doubles, sparseRows, u32, version0 } from '../support/pineappl-files.js';

const path = scratch();
const content = version0([[u32(4), sparseRows([1, 1, 2], 0, [[0, [1, 2]]]), [[100], [0.5], [0.4, 0.2]].map(doubles)]]);
writeFileSync(path('own.pineappl'), content);
const convert = (from: string, to: string, ...flags: string[]) => gridfold('convert', path(from), path(to), ...flags);

test('a grid stays the same through both containers', async () => {
  expect((await convert('own.pineappl', 'a.parquet')).out).toBe(
    `${path('a.parquet')}: 1 bin, 1 order, 1 channel, 2 weights\nchecked against the source: 7 values without a difference (rtol 1e-10; with probe/0)\n`,
  );
  await convert('a.parquet', 'a.arrow');
  expect(await readGrid(path('a.arrow'))).toStrictEqual(await readGrid(path('own.pineappl')));
});

test('a failure leaves the folder as it was', async () => {
  await convert('own.pineappl', 'kept.arrow');
  writeFileSync(path('cut.pineappl'), content.subarray(0, 100));
  const state = () => [readdirSync(path()), readFileSync(path('kept.arrow'))];
  const before = state();
  expectBadInput(await convert('own.pineappl', 'kept.arrow'), '--force');
  for (const to of ['kept.arrow', 'new.arrow'])
    expectBadInput(await convert('cut.pineappl', to, '--force'), path('cut.pineappl'), 'subgrid of order 0');
  expect(state()).toEqual(before);
});
