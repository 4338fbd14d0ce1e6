import { readFileSync, writeFileSync } from 'node:fs';
import { tableFromIPC } from '@uwdata/flechette';
import { expect, test } from 'vitest';
import { expectClose, scratch } from '../support/checks.js';
import { expectBadInput, gridfold } from '../support/command.js';
import { json } from '../support/json-command.js';

const path = scratch();
const shipped = (name: string) => `grids/evolution/${name}.yaml`;
const edited = (name: string, from: string, to: string) => {
  const text = readFileSync(shipped(name), 'utf8');
  expect(text).toContain(from);
  writeFileSync(path('card.yaml'), text.replace(from, to));
  return path('card.yaml');
};
const gluons = async (...args: string[]) => (await json('evolve', ...args, '--x', '0.1')).points.map(({ xf }) => xf.g);

test.each([
  ['candia', 'kappa: 7', 'kappa: 3', 'kappa'],
  ['laguerre', 'degree: 120', 'degree: 30', 'degree'],
  ['monte-carlo', 'transitions: 4', 'transitions: 3', 'transitions'],
])('the card %s runs directly and through its table', async (name, from, to, key) => {
  const table = path(`${name}.arrow`);
  expect((await gridfold('fill', shipped(name), '-o', table)).code).toBe(0);
  const stored = await gluons(shipped(name), '--operators', table);
  expectClose(stored, await gluons(shipped(name)), name === 'monte-carlo' ? 1e-4 : 1e-12);
  expectClose(stored, await gluons(shipped(name), '--method', 'chebyshev'), name === 'candia' ? 1e-6 : 0.05);
  expectBadInput(await gridfold('evolve', edited(name, from, to), '--operators', table), key);
  expectBadInput(await gridfold('evolve', shipped('les-houches'), '--operators', table), 'method');
  if (name === 'candia')
    expectBadInput(
      await gridfold('evolve', edited(name, 'input: les-houches', 'input: cteq4-type'), '--operators', table),
      'input',
    );
});

test('compares and plots all methods that apply', async () => {
  const card = edited('monte-carlo', 'events: 10000', 'events: 2000');
  const { runs, skipped } = await json('evolve', card, '--compare', '--x', '0.1', '--plot', path('methods.svg'));
  expect([runs.map(({ method }) => method), skipped]).toEqual([
    ['chebyshev', 'qcdnum', 'candia', 'laguerre', 'constrained-mc'],
    [],
  ]);
  for (const [k, bound] of [0, 0.05, 1e-6, 1e-6, 0.15].entries()) {
    expect(Math.abs(runs[k].differences[0].g)).toBeLessThanOrEqual(bound);
    expect(runs[k].seconds).toBeGreaterThan(0);
  }
  expect(readFileSync(path('methods.svg'), 'utf8')).toContain('constrained-mc');
  expectBadInput(await gridfold('evolve', card, '--plot', path('methods.svg')), 'exists');
  const { out } = await gridfold('evolve', shipped('candia'), '--compare', '--x', '0.1');
  expect(out).toMatch(/without laguerre: order is NNLO[\s\S]*\ncandia .* 0\.1 /);
});

test('generates events, and tabulates their slices', async () => {
  const card = edited('monte-carlo', 'transitions: 4', 'transitions: 1');
  const total = (await json('evolve', card, '--generate')).rows.filter(({ transitions }) => transitions === 'all');
  const written = await json('evolve', card, '--generate', '-o', path('events.arrow'));
  expectClose([written.sumOfWeights], [total.reduce((sum, { value }) => sum + value, 0)], 0.08);
  const rows = tableFromIPC(readFileSync(path('events.arrow'))).toArray();
  expect(rows).toHaveLength(written.events);
  expectClose(
    rows.map(({ x0, z }) => z.reduce((a, b) => a * b, x0)),
    rows.map(({ x }) => x),
    1e-13,
  );
});

test('refuses by name and line', async () => {
  expectBadInput(await gridfold('evolve', shipped('les-houches'), '--method', 'laguerre'), 'line 7', 'order is NNLO');
  expectBadInput(await gridfold('evolve', edited('candia', 'kappa: 7', 'degree: 7')), 'degree');
  expectBadInput(await gridfold('evolve', shipped('candia'), '--generate'), 'generate');
  expectBadInput(
    await gridfold('evolve', edited('monte-carlo', 'parton: gluon', 'parton: 6'), '--generate'),
    'generate.parton',
  );
  expectBadInput(await gridfold('evolve', shipped('monte-carlo'), '-o', path('Set')), 'Monte Carlo');
});
