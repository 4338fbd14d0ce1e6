import { expect, test } from 'vitest';
import { channelPreset } from '../../../index.js';
import { expectRefusal } from '../../support/checks.js';

const charge = (pid) => (pid === 21 ? 0 : Math.sign(pid) * (pid % 2 === 0 ? 2 : -1));

test.each([3, 5, 6])('the seven jet channels hold every pair of partons once, with %i flavours', (flavours) => {
  const channels = channelPreset('jets', { flavours });
  const pairs = channels.flatMap(({ entries }) => entries.map(({ pids }) => String(pids)));
  expect(channels.map(({ name }) => name)).toEqual(['gg', 'qg', 'gq', 'qr', 'qq', 'qqbar', 'qrbar']);
  expect([pairs.length, new Set(pairs).size]).toEqual([(2 * flavours + 1) ** 2, (2 * flavours + 1) ** 2]);
});

test.each([
  ['w-plus', 3],
  ['w-minus', -3],
  ['gamma-z', 0],
] as const)('%s conserves charge', (name, thirds) => {
  const entries = channelPreset(name)
    .filter((channel) => channel.name.startsWith('qqbar'))
    .flatMap((channel) => channel.entries);
  expect(new Set(entries.map(({ pids: [a, b] }) => charge(a) + charge(b)))).toEqual(new Set([thirds]));
});

test('a quark meets the gluon with the sum of its squared CKM elements', () => {
  const [, qg] = channelPreset('w-plus', {
    ckm: [
      [0.9, 0.3, 0.1],
      [0.2, 0.8, 0],
      [0, 0, 1],
    ],
  });
  expect(qg.entries.find(({ pids }) => pids[0] === 2).factor).toBeCloseTo(0.91, 14);
  expect(qg.entries.find(({ pids }) => pids[0] === -1).factor).toBeCloseTo(0.85, 14);
});

test('the DIS preset weights quarks by their squared charge', () => {
  const { entries } = channelPreset('dis', { flavours: 4 })[0];
  expect(entries).toHaveLength(8);
  for (const { pids, factor } of entries) expect(factor).toBe(charge(pids[0]) ** 2 / 9);
});

test('a misspelt preset gets the nearest name', async () => {
  await expectRefusal(() => channelPreset('wplus'), 'INVALID_ARGUMENT', '"w-plus"');
});
