import { readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { evolve, structureFunctions } from '../../entries/evolution.js';
import { convolve, readGrid, toyPdf } from '../../index.js';
import { expectClose, scratch } from '../support/checks.js';
import { expectBadInput, gridfold } from '../support/command.js';
import { lesHouches } from '../support/evolution.js';

const path = scratch();
const pdf = evolve(lesHouches());
const json = async (...args: string[]) => JSON.parse((await gridfold(...args, '--json')).out);
const card = (name: string, content: string) => {
  writeFileSync(path(name), content);
  return path(name);
};

test.each([
  ['grids/dis/hera-reduced.yaml', pdf],
  ['grids/dis/charm.yaml', toyPdf],
])('the grid of %s gives what dis prints', async (file, densities) => {
  expect((await gridfold('fill', file, '-o', path('dis.arrow'), '--force')).code).toBe(0);
  const { points } = await json('dis', file, '--xi', '2,0.7');
  expectClose(
    convolve(await readGrid(path('dis.arrow')), densities, { xiR: 2, xiF: 0.7 }),
    points.map(({ value }) => value),
    1e-7,
  );
});

test('a card can give a heavy-quark function as a formula, and Q2 in either case', async () => {
  const text =
    'observable: f2\norder: nlo\nnf: 3\nheavy: { c: 1.5, only: true, coefficients: { F2: { born: z xi/(1 + eta) } } }\npoints: [{ x: 0.01, Q2: 10 }]\n';
  const heavy = { c: 1.5, only: true, coefficients: { F2: { born: (z) => (4 * z * z) / (1 - z) } } };
  const wanted = structureFunctions(toyPdf, { observable: 'F2', order: 'NLO', nf: 3, heavy }, [{ x: 0.01, q2: 10 }]);
  expectClose([(await json('dis', card('own.yaml', text), '--pdf', 'toy')).points[0].value], wanted, 1e-12);
  expectBadInput(await gridfold('dis', path('own.yaml')), 'own.yaml', 'pdf is missing');
  expectBadInput(
    await gridfold('dis', card('bad.yaml', text.replace('0.01', '1.5')), '--pdf', 'toy'),
    'line 5',
    'points[0]',
  );
});

test('a spline is made, evaluated and integrated', async () => {
  const file = path('f2.parquet');
  const { errorEstimate } = await json('spline', 'make', 'grids/dis/f2-spline.yaml', '-o', file);
  const { points } = await json('spline', 'value', file, '--x', '0.003,0.3', '--q2', '20,21');
  expectClose(
    points.map(({ value }) => value),
    structureFunctions(
      pdf,
      { observable: 'F2' },
      points.map(({ x, q2 }) => ({ x, q2 })),
    ),
    errorEstimate,
  );
  const { integral } = await json('spline', 'integral', file, '--x', '0.01,0.1', '--q2', '10,100');
  expectClose(
    [integral / (0.09 * 90)],
    structureFunctions(pdf, { observable: 'F2' }, [{ x: [0.01, 0.1], q2: [10, 100] }]),
    errorEstimate,
  );
  expect((await gridfold('spline', 'info', file)).out).toContain('description: F2 of the Les Houches input');
  expectBadInput(
    await gridfold('spline', 'value', file, '--x', '1e-6', '--q2', '10'),
    'x >= 1e-5 FAILS',
    'q2 <= 30000 holds',
  );
  expect((await json('spline', 'value', file, '--x', '1e-6', '--q2', '10', '--outside', 'zero')).points[0].value).toBe(
    0,
  );
  expectBadInput(await gridfold('spline', 'value', file, '--x', '0.1'), '--q2');
});

test('a formula can take densities and the coupling from a PDF', async () => {
  const text = `kind: spline\nformula: alphas * xg\npdf: ${JSON.stringify(resolve('grids/evolution/les-houches.yaml'))}\nx: 0.01\nq2: { min: 3, max: 100 }\ntolerance: 1e-6\n`;
  await gridfold('fill', card('g.yaml', text), '-o', path('g.arrow'));
  const f = (q2: number) => pdf.alphasQ2(q2) * pdf.xfxQ2(21, 0.01, q2);
  const [value, slope] = await Promise.all(
    [[], ['--derivative', '0,1']].map((more) => json('spline', 'value', path('g.arrow'), '--q2', '19', ...more)),
  );
  expectClose([value.points[0].value], [f(19)], 1e-6);
  expectClose([slope.points[0].value], [(f(19.01) - f(18.99)) / 0.02], 1e-4, [f(19) / 19]);
});

test('a card can ask for QCDNUM’s scheme', async () => {
  const text = readFileSync('grids/evolution/les-houches.yaml', 'utf8').replace(
    'tolerance: 1e-6',
    'method: qcdnum\ngrid: { x: { min: 0.01, nodes: 100 }, interpolation: quadratic }',
  );
  const { points } = await json('evolve', card('qcdnum.yaml', text), '--x', '0.1');
  expectClose([points[0].xf.g], [pdf.xfxQ2(21, 0.1, 1e4)], 2e-3);
});
