import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { run } from '../../cli/program.js';
import { convolve, readGrid, toyPdf } from '../../index.js';
import { closureSchema } from '../../schemas/results.js';
import { CARD } from '../support/cards.js';
import { scratch } from '../support/checks.js';
import { expectBadInput, gridfold } from '../support/command.js';

const path = scratch();
const card = path('card.yaml');
writeFileSync(card, CARD);
const fill = (name: string, ...args: string[]) => gridfold('fill', card, '-o', path(name), ...args);

test('stores the grid, and prints it beside its direct sum', async () => {
  const { code, out, error } = await fill('z.parquet', '--json');
  expect([code, error]).toEqual([0, '']);
  const { bins } = closureSchema.parse(JSON.parse(out));
  expect(bins.map(({ value }) => value)).toEqual([...convolve(await readGrid(path('z.parquet')), toyPdf)]);
  for (const { relativeDifference } of bins) expect(Math.abs(relativeDifference)).toBeLessThan(1e-4);
  expect((await fill('z.arrow')).out).toMatch(/a toy, not physical.*\n.*sigma \[pb\] +direct sum \[pb\]/);
});

test('replaces a file only with --force, which also lets a grid be extended in place', async () => {
  await fill('again.arrow', '--seed', '7');
  const before = readFileSync(path('again.arrow'));
  expectBadInput(await fill('again.arrow'), path('again.arrow'), '--force');
  expect(readFileSync(path('again.arrow')).equals(before)).toBe(true);
  await fill('again.arrow', '--force', '--extend', path('again.arrow'), '--events', '5e2');
  expect((await readGrid(path('again.arrow'))).provenance.run).toMatchObject({ events: 1500, seeds: [7, 8] });
});

test('shows a bar on a terminal', async () => {
  let shown = '';
  const terminal = { isTTY: true, write: (text: string) => (shown += text) };
  expect(await run(['fill', card, '-o', path('bar.arrow')], { out: { write() {} }, error: terminal })).toBe(0);
  expect(shown).toContain('% of 4000 events');
});

test('a wrong card or output name leaves no file', async () => {
  writeFileSync(path('wrong.yaml'), CARD.replace('events', 'evnts'));
  expectBadInput(
    await gridfold('fill', path('wrong.yaml'), '-o', path('no.arrow')),
    `${path('wrong.yaml')}, line 12`,
    '"events"',
  );
  expectBadInput(await fill('no.txt'), '.arrow or .parquet');
  expectBadInput(await fill('no/folder.arrow'), 'does not exist');
  expect(['no.arrow', 'no.txt', 'no'].filter((name) => existsSync(path(name)))).toEqual([]);
});
