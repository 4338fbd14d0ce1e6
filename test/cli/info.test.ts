import { expect, test } from 'vitest';
import { writeGrid } from '../../index.js';
import { infoSchema } from '../../schemas/results.js';
import { scratch } from '../support/checks.js';
import { gridfold } from '../support/command.js';
import { smallGrid } from '../support/grids.js';

const file = scratch()('small.parquet');
await writeGrid(
  smallGrid(
    [
      [0, 2],
      [1, 2, 0, 1],
    ],
    { folded: true, metadata: { note: 'two\nlines' } },
  ),
  file,
);

test('describes a grid', async () => {
  const { out } = await gridfold('info', file);
  for (const text of [
    'pdf of 2212, pdf of 2212',
    '6 in 2 blocks',
    /folded +yes/,
    'as^1 a^2 LF^1',
    '(2,21)',
    'two lines',
  ])
    expect(out).toMatch(text);
});

test('gives the header as JSON, and the bins as CSV', async () => {
  const info = infoSchema.parse(JSON.parse((await gridfold('info', file, '--json')).out));
  expect(info).toMatchObject({ metadata: { note: 'two\nlines' }, summary: { weights: 6, weightsByOrder: [3, 3] } });
  expect((await gridfold('info', file, '--csv')).out).toBe('bin,x1 low,x1 high,normalisation\n0,0,2,2\n');
});
