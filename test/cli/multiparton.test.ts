import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { doublePartonLuminosity, dpdFromCard, evolveTwist3Card } from '../../entries/multiparton.js';
import { expectClose, scratch } from '../support/checks.js';
import { expectBadInput, gridfold } from '../support/command.js';
import { json } from '../support/json-command.js';

const path = scratch();

/** An example card on a small grid. */
function card(name: string, example: string, grid: string, change = (text: string) => text) {
  writeFileSync(path(name), change(`${readFileSync(`grids/multiparton/${example}.yaml`, 'utf8')}grid: ${grid}\n`));
  return path(name);
}

const SMALL =
  '{ x: { edges: [1e-4, 0.1, 1], degrees: [8, 6] }, y: [{ from: 0.01, points: 5, map: power }, { from: 1, points: 6, map: gaussian }] }';

test('a double parton distribution is stored, evolved further, integrated and drawn', async () => {
  const source = card('dpd.yaml', 'w-pairs', SMALL);
  await json('fill', source, '-o', path('dpd.parquet'));
  const dpd = await dpdFromCard(source);
  const { rows } = await json(
    'dpd',
    path('dpd.parquet'),
    '--luminosity',
    'u u,dbar dbar',
    '--rapidities',
    '1,-1',
    '--energy',
    '8000',
  );
  const x = [1, -1].map((Y) => (80.4 / 8000) * Math.exp(Y));
  const want = doublePartonLuminosity({ dpd, partons: [2, 2], x }, { dpd, partons: [-1, -1], x: [x[1], x[0]] });
  expectClose([rows[0].value], [want.value], 1e-10);
  const flags = ['--mu', '10,200', '--partons', 'u dbar', '--at', '0.01,0.2', '--y', '0.5'];
  const [stored, direct] = [
    await json('dpd', path('dpd.parquet'), ...flags, '--plot', path('plane.svg')),
    await json('dpd', source, ...flags),
  ];
  expectClose([stored.rows[0].value], [direct.rows[0].value], 1e-9);
  expect(readFileSync(path('plane.svg'), 'utf8')).toContain('u dbar at μ = 10, 200 GeV');
  const sums = await json('dpd', path('dpd.parquet'), '--sum-rules', '0.1', '--partons', 'g g');
  expectClose([sums.rows[1].value], [dpd.numberSum('g', 'u', 0.1, { yMin: 1 / 80.4 }).value], 1e-9);
  expectBadInput(await gridfold('dpd', path('dpd.parquet'), '--at', '1e-6,0.1'), 'grid.x');
  expectBadInput(await gridfold('twist3', path('dpd.parquet')), 'kind');
});

test('a PDF set serves under both forms', async () => {
  const source = card('set.yaml', 'w-pairs', '{ x: coarse, y: 0.5 }', (text) =>
    text.replace(/pdf:\n( .*\n)+/, 'pdf: toy\n'),
  );
  const { out, code } = await gridfold('dpd', source, '--partons', 'g g', '--at', '0.01,0.01', '--json');
  expect([code, JSON.parse(out).rows[0].value > 0]).toEqual([0, true]);
  expectBadInput(
    await gridfold(
      'dpd',
      card('typo.yaml', 'w-pairs', SMALL, (text) => text.replace('(1-x) dbar', '(1-x) dbr')),
    ),
    'line 14',
    'pdf.ubar',
  );
  expectBadInput(
    await gridfold(
      'dpd',
      card('bad.yaml', 'w-pairs', SMALL, (text) => text.replace('power: 2', 'power: -2')),
    ),
    'line 19',
    'input[0].power',
  );
});

test('twist-3 evolution runs directly, from stored kernels and from a stored operator', async () => {
  const grid = '{ degree: 1, angles: 24, rings: 8 }';
  const source = card('t3.yaml', 'twist3', grid);
  const [want] = await evolveTwist3Card(source);
  const flags = ['--show', 'T_u,G-', '--at', '0.1,-0.3'];
  for (const kind of ['twist3-kernels', 'twist3-operator']) {
    await json(
      'fill',
      card('k.yaml', 'twist3', grid, (text) => text.replace('\nkind: twist3', `\nkind: ${kind}`)),
      '-o',
      path(`${kind}.arrow`),
    );
    const { rows } = await json('twist3', source, '--stored', path(`${kind}.arrow`), ...flags);
    expectClose([rows[0].T_u, rows[0]['G-']], [want.value('T_u', 0.1, -0.3), want.value('G-', 0.1, -0.3)], 1e-7);
    expectBadInput(
      await gridfold('twist3', card('o.yaml', 'twist3', grid.replace('8', '9')), '--stored', path(`${kind}.arrow`)),
      'grid.rings',
    );
  }
  await json(
    'twist3',
    source,
    '--mu',
    '1,100',
    '-o',
    path('t3.parquet'),
    '--plot',
    path('hex.svg'),
    '--slice',
    path('slice.svg'),
  );
  expect((await json('twist3', path('t3.parquet'), '--show', 'T_d', '--moment')).rows[0].value).toBe(
    want.moment('T_d').value,
  );
  expect(readFileSync(path('hex.svg'), 'utf8')).toContain('T_u at μ = 100 GeV');
  expect(readFileSync(path('slice.svg'), 'utf8')).toContain('f(-x, 0, x)');
  expectBadInput(await gridfold('twist3', source, '--at', '0.001,0.001'), 'grid.xMin');
  expectBadInput(
    await gridfold(
      'twist3',
      card('s.yaml', 'twist3', grid, (text) => text.replace('cos(4 x2)', 'sin(4 x2)')),
    ),
    'line 13',
    'symmetry',
  );
});
