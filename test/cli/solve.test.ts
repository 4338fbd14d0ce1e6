import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { PUBLISHED } from '../../schemas/spectral.js';
import { scratch } from '../support/checks.js';
import { expectBadInput, gridfold } from '../support/command.js';
import { json } from '../support/json-command.js';

const path = scratch();
const written = (name: string, text: string) => {
  writeFileSync(path(name), text);
  return path(name);
};

test.each(readdirSync('grids/spectral'))('%s is solved', async (name) => {
  const result = PUBLISHED['solve-result'].parse(await json('solve', `grids/spectral/${name}`));
  expect(result.deviation ?? result.error ?? result.fit?.noise).toBeLessThan(result.fit ? 0.03 : 1e-8);
});

test('a solution is printed, plotted, stored and read again', async () => {
  const [stored, svg] = [path('u.parquet'), path('u.svg')];
  const { out } = await gridfold('solve', 'grids/spectral/polytrope.yaml', '--set', 'n=1', '-o', stored, '--plot', svg);
  expect(out).toContain('# first zero: 3.14159265359');
  expect(readFileSync(svg, 'utf8')).toContain('polytrope');
  const { points, integral } = await json('solve', stored, '--at', '1', '--derivatives', '1', '--integral');
  expect(points).toEqual([
    { x: 1, value: expect.closeTo(Math.sin(1), 12), derivatives: [expect.closeTo(Math.cos(1) - Math.sin(1), 11)] },
  ]);
  expect(integral).toBeCloseTo(1.851937051982466, 11);
  expectBadInput(await gridfold('solve', 'grids/spectral/love.yaml', '-o', stored), '--force');
});

test('Laplace data that do not vanish at the ends need no subtraction, in any order of rows and columns', async () => {
  const s = Array.from({ length: 40 }, (_, k) => 10 ** (2 - k / 10));
  const rows = s.map((at) => `${0.5 / (at * (at + 0.5))};${at}`.replaceAll('.', ','));
  const file = written('rise.csv', ['A rise', 'g(s);s', ...rows].join('\r\n'));
  const { points } = await json('solve', file, '--at', '0.1,1,10');
  for (const { x, value } of points) expect(value).toBeCloseTo(1 - Math.exp(-x / 2), 2);
});

test('bad input names its place', async () => {
  const card = written('few.yaml', "domain: [0, .inf]\nequation: u'' = u\nconditions:\n  - u(0) = 1\n");
  expectBadInput(await gridfold('solve', card), 'line 3', 'too few');
  expectBadInput(await gridfold('solve', written('bad.csv', 's,g\n1,2\n2,x\n3,1\n')), 'line 3', '"x"');
  expectBadInput(await gridfold('solve', 'grids/spectral/love.yaml', '--set', 'D=2'), 'no D');
  expectBadInput(await gridfold('solve', 'grids/spectral/love.yaml', '--lambda', '2'), 'Laplace data');
  expectBadInput(await gridfold('solve', 'grids/spectral/love.yaml', '--at', '2'), 'outside the domain');
});
