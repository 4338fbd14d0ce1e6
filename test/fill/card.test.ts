import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { fillCard } from '../../index.js';
import { CARD } from '../support/cards.js';
import { expectRefusal, quiet, scratch } from '../support/checks.js';
import { writeSet } from '../support/lhapdf-files.js';

const path = scratch();

async function fill(content: string | Buffer, options = {}) {
  writeFileSync(path('card.yaml'), content);
  return (await fillCard(path('card.yaml'), { ...quiet, ...options })).grid;
}

const clean = await fill(CARD);

test.each([
  ['JSON', JSON.stringify(parse(CARD), undefined, '\t')],
  ['Windows line ends and a byte-order mark', `\ufeff${CARD.replaceAll('\n', '\r\n')}`],
  ['UTF-16', Buffer.from(`\ufeff${CARD}`, 'utf16le')],
  ['Latin-1', Buffer.from(CARD, 'latin1')],
  ['tabs', CARD.replace(/^ {2}/gm, '\t')],
  [
    'formulas',
    CARD.replace('0.0078125', '1/2^7').replace('13000', '"2 * 6.5e3"').replace('events: 1000', 'events: 1_000'),
  ],
  ['capitals', CARD.replace('drell-yan', 'Drell-Yan').replace('gamma-z', 'gamma-Z')],
])('a card in %s gives the same grid', async (_, content) => {
  expect(await fill(content)).toStrictEqual(clean);
});

test('a heading whose lines are commented out leaves the defaults', async () => {
  expect(await fill(CARD.replace('  alpha', '# alpha'))).toStrictEqual(clean);
});

test('options win over the card, and a reference set is found beside it', async () => {
  writeSet(path('Beside'));
  const { provenance, directSum } = await fill(`${CARD}reference: Beside/2\nseed: 4\n`, { events: 50 });
  expect([provenance.run.events, provenance.run.seeds, directSum.pdf]).toEqual([50, [4], 'Beside/2']);
});

test.each([
  ['energy:', 'enrgy:', 'line 4: the key enrgy is unknown; the nearest known one is "energy"'],
  ['nodes:', 'node:', 'line 11: the key axes.x.node is unknown; the nearest known one is "nodes"'],
  ['13000', '13 TeV', 'line 4: energy is "13 TeV"; it must be a number'],
  ['13000', 'process.exit(3)', 'line 4: energy is "process.exit(3)"'],
  ['13000', '1/0', 'line 4: energy is "1/0"'],
  ['13000', '13', 'line 6: bins.mass'],
  ['gamma-z', 'z', 'line 3: boson is "z"; it must be one of gamma-z, w-plus, w-minus'],
  ['boson: gamma-z\n', '', 'boson is missing'],
  ['[0, 1, 2]', '[0, 2, 1]', 'line 7: bins.rapidity'],
  ['[66, 116]', '[66, 116', 'not valid YAML'],
  ['nodes: 24', 'nodes: 4', 'line 11: axes.x.nodes is 4'],
  ['0.0078125', '128', 'line 9: electroweak.alpha is 128'],
  ['events: 1000', 'events: 10.5', 'line 12: events is 10.5'],
  ['warmUp', 'events', 'line 13'],
  [CARD, '', 'the content is empty'],
])('wrong card %# is refused at its place', async (from, to, text) => {
  await expectRefusal(() => fill(CARD.replace(from, to)), 'INVALID_CARD', path('card.yaml'), text);
});
