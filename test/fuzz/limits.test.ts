import { writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { test } from 'vitest';
import { scratch } from '../support/checks.js';
import { expectBadInput, gridfold } from '../support/command.js';

const path = scratch();
const aliases = Array.from({ length: 12 }, (_, k) => `a${k}: &a${k} [${Array(9).fill(k === 0 ? 1 : `*a${k - 1}`)}]\n`);

test.each([
  ['deep brackets', `a: ${'['.repeat(400)}${']'.repeat(400)}`, 'nested too deeply'],
  ['aliases that multiply', aliases.join(''), 'alias count'],
  ['an alias inside itself', 'a: &a [*a]\n', 'inside the value'],
  ['a key twice', 'order: LO\nmu0: 1\norder: NLO\n', 'line 3'],
  [
    '300 MiB in 300 kB of gzip',
    Buffer.concat(Array(300).fill(gzipSync(Buffer.alloc(2 ** 20, 32)))),
    'more than 256 MiB',
  ],
])('a card with %s is refused', async (_, content, text) => {
  writeFileSync(path('card.yaml'), content);
  expectBadInput(await gridfold('evolve', path('card.yaml')), 'card.yaml', text);
});
