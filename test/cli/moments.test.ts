import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { PUBLISHED } from '../../schemas/moments.js';
import { scratch } from '../support/checks.js';
import { expectBadInput, gridfold } from '../support/command.js';
import { json } from '../support/json-command.js';

const path = scratch();
const written = (name: string, text: string) => {
  writeFileSync(path(name), text);
  return path(name);
};
const CARD = 'grids/moments/hypergeometric.yaml';

test('a card runs through the whole chain', async () => {
  const result = await json(
    'moments',
    CARD,
    '--only',
    'I1',
    '--moments',
    '60',
    '--order',
    '-1',
    '--sum',
    '1/4',
    '--steps',
  );
  const { sequences, steps } = PUBLISHED['moments-result'].parse(result);
  expect(sequences.map(({ closedForm }) => closedForm?.text)).toEqual([
    '1/(n+1)',
    '-1/(n+1) + 1/(n+1)^2 + 4*S(1,n)/(n+1)',
  ]);
  expect(sequences[0].sum?.value).toBeCloseTo(-4 * Math.log(0.75), 14);
  expect(steps?.[0]).toMatchObject({ name: 'I1', initial: [0] });
});

test('a run goes on from its state, and a changed or foreign state is refused and kept', async () => {
  const [state, flags] = [path('state.json'), ['--no-guess', '--at', '150', '--moments', '150']];
  await json('moments', CARD, '--no-guess', '--moments', '50', '--state', state);
  expect(await json('moments', CARD, ...flags, '--state', state)).toEqual(await json('moments', CARD, ...flags));
  expectBadInput(await gridfold('moments', 'grids/moments/non-singlet.yaml', '--state', state), 'made with');
  const damaged = readFileSync(state, 'utf8').replace('"numerators":["1"', '"numerators":["2"');
  expectBadInput(await gridfold('moments', CARD, '--state', written('damaged.json', damaged)), 'checksum');
  expect(readFileSync(path('damaged.json'), 'utf8')).toBe(damaged);
});

const INVERSES = Array.from({ length: 14 }, (_, k) => `-1/${k + 3}`);

test.each([
  ['lines.txt', INVERSES.join('\r\n')],
  ['line.txt', INVERSES.join(', ')],
  ['braces.txt', `{${INVERSES.slice(0, 5).join(', ')},\n ${INVERSES.slice(5).join(', ')}}`],
  ['columns.csv', `F,source,n\n${INVERSES.map((term, k) => `${term},ours,${k + 1}`).join('\n')}`],
  ['list.json', JSON.stringify(INVERSES, undefined, 1)],
  ['table.csv', `Moments\nn;F\n${INVERSES.map((term, k) => `${k + 1};"${term.replace('/', ' / ')}"`).join('\n')}\n;\n`],
])('the list %s is identified', async (name, text) => {
  expect((await gridfold('moments', written(name, text))).out).toContain('\n  -1/(n+2)\n');
});

test('even moments, and numbers without a law', async () => {
  expect((await gridfold('moments', 'grids/moments/one-loop.csv')).out).toContain('-3 + 2/(n+1) - 2/n + 4*S(1,n)');
  const { code, out } = await gridfold(
    'moments',
    written('pi.txt', [...'314159265358979323846264338327950288'].join('\n')),
  );
  expect([code, out]).toEqual([0, expect.stringContaining('recurrence: none')]);
});

test('bad input names its place', async () => {
  expectBadInput(await gridfold('moments', written('gap.csv', '1,1\n2,1/2\n4,1/4\n')), 'line 3', 'equal steps');
  expectBadInput(await gridfold('moments', written('first.csv', 'n,F\nNaN,1\n2,1/2\n3,1/3\n')), 'line 2', '"NaN"');
  expectBadInput(await gridfold('moments', written('word.txt', '1\n2\nthree\n')), 'line 3', '"three"');
  expectBadInput(
    await gridfold('moments', written('open.yaml', "equations:\n  - I' = I\ninitial: []\n")),
    'line 3',
    'I(0)',
  );
  expectBadInput(await gridfold('moments', CARD, '--only', 'I4'), 'no series "I4"');
});
