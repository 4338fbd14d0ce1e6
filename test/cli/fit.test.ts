import { copyFileSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { fittedPdfSet, readFitResult } from '../../entries/fit.js';
import { loadPdfSet } from '../../index.js';
import { expectClose, scratch } from '../support/checks.js';
import { expectBadInput, gridfold } from '../support/command.js';

const path = scratch();
const text = readFileSync('grids/fit/pseudo-data.yaml', 'utf8');
copyFileSync('grids/fit/pseudo-data.csv', path('pseudo-data.csv'));
const card = (content: string) => {
  writeFileSync(path('card.yaml'), content);
  return path('card.yaml');
};
const tables = ['--tables', path('tables')];

test('a fit writes its set, its result and its report, and reuses its tables', async () => {
  const file = card(text.replace('    errors:', '    name: <script>x</script>\n    errors:'));
  const { code, out, error } = await gridfold('fit', file, '-o', path('out'), ...tables);
  expect([code, out, error]).toEqual([
    0,
    expect.stringMatching(/converged in.*\n[^$]*Cg +7\.0+ +fixed/),
    expect.stringMatching(/^step 1: chi2/),
  ]);
  const [written, fitted] = [
    await loadPdfSet(path('out', 'pseudo')),
    fittedPdfSet(readFitResult(path('out', 'result.json')).set),
  ];
  const gluon = (set) =>
    Object.values(set.uncertainty(set.members().map((member) => member.xfxQ2(21, 0.01, 100)))).slice(0, 2);
  expectClose(gluon(written), gluon(fitted), 1e-3);
  const report = readFileSync(path('out', 'report.html'), 'utf8');
  expect([report.match(/<svg/g).length, report.includes('<script')]).toEqual([4, false]);
  expectBadInput(await gridfold('fit', file, '-o', path('out')), '--force');

  const stored = path('tables', readdirSync(path('tables'))[0]);
  const made = statSync(stored).mtimeMs;
  const again = await gridfold(
    'fit',
    file,
    '-o',
    path('again'),
    ...tables,
    '--no-set',
    '--json',
    '--start',
    path('out', 'result.json'),
  );
  expect([JSON.parse(again.out).steps, statSync(stored).mtimeMs, readdirSync(path('again'))]).toEqual([
    0,
    made,
    ['result.json'],
  ]);
  await gridfold('fit', card(text.replace('0.118', '0.117')), '-o', path('other'), ...tables, '--no-set');
  expect(readdirSync(path('tables'))).toHaveLength(2);
});

test('a fit that does not converge says so, and keeps its last point', async () => {
  const { code, out } = await gridfold(
    'fit',
    card(`${text}mostSteps: 1\n`),
    '-o',
    path('short'),
    ...tables,
    '--no-set',
  );
  expect([code, out.includes('NOT CONVERGED'), readFitResult(path('short', 'result.json')).converged]).toEqual([
    1,
    true,
    false,
  ]);
});

test('replicas of two runs are joined, and reweighted', async () => {
  for (const first of ['1', '3'])
    await gridfold(
      'fit',
      card(text),
      '-o',
      path(first),
      ...tables,
      '--no-set',
      '--replicas',
      '2',
      '--first-replica',
      first,
    );
  await gridfold('fit', card(text), '-o', path('joined'), '--join', path('1', 'result.json'), path('3', 'result.json'));
  const { out, error } = await gridfold(
    'reweight',
    card(text),
    '--pdf',
    path('joined', 'pseudo'),
    '-o',
    path('Reweighted'),
    '--json',
  );
  expect([JSON.parse(out).weights.length, (await loadPdfSet(path('Reweighted'))).size, error]).toEqual([
    4,
    5,
    expect.stringMatching(/of the 4 replicas/),
  ]);
});

test('compare prints the parts, the pulls and the shifts, and draws them', async () => {
  const run = (...flags) => gridfold('compare', card(text), '--pdf', 'gridfold-hera', ...flags);
  const [{ chi2, points, sets }] = JSON.parse((await run('--json', '--plot', path('data.svg'))).out).comparisons;
  // The pseudo-data were drawn around this set.
  expect(Math.abs(chi2 - points)).toBeLessThan(3 * Math.sqrt(2 * points));
  expectClose([sets[0].points.reduce((sum, { pull }) => sum + pull * pull, 0)], [sets[0].chi2], 1e-12);
  expect((await run('--points', '--csv')).out.split('\n')).toHaveLength(points + 2);
  expect((await run('--shifts')).out).toContain('luminosity');
  expect(readFileSync(path('data.svg'), 'utf8')).toContain('pull');
});

test.each([
  ['cuts: Q2 >= 3.5', 'cuts: Q3 >= 3.5', 'line 10', '"Q3"'],
  ['sys: uncorrelated, ', '', 'line 8', 'kind of "sys"'],
  ['b: 4.5', 'b: 1.2', 'line 15', 'theory.masses'],
  ['  Bs: -0.2\n', '', 'input.ubar', '"Bs"'],
])('a card with %s changed to %s is refused', async (from, to, ...texts) => {
  expectBadInput(await gridfold('fit', card(text.replace(from, to)), '-o', path('bad')), 'card.yaml', ...texts);
});
