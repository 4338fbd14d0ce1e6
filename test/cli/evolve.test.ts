import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { evolve, evolveCard, writePdfSet } from '../../entries/evolution.js';
import { loadPdfSet } from '../../index.js';
import { expectClose, expectRefusal, scratch } from '../support/checks.js';
import { expectBadInput, gridfold } from '../support/command.js';
import { dataPath, hasData } from '../support/data.js';
import { difference, lesHouches } from '../support/evolution.js';

const path = scratch();
const CARD = 'grids/evolution/les-houches.yaml';
const text = readFileSync(CARD, 'utf8');
const card = (name: string, content: string) => {
  writeFileSync(path(name), content);
  return path(name);
};

test('prints the densities of a card', async () => {
  const pdf = evolve(lesHouches());
  const { points, errorEstimate } = JSON.parse(
    (await gridfold('evolve', CARD, '--json', '--x', '0.1,1/2', '--mu', '10')).out,
  );
  expectClose(
    points.flatMap(({ xf }) => [xf.g, xf.sbar]),
    [0.1, 0.5].flatMap((x) => [pdf.xfxQ2(21, x, 100), pdf.xfxQ2(-3, x, 100)]),
    1e-10,
  );
  expect(errorEstimate).toBeLessThan(1e-6);
  expect((await gridfold('evolve', CARD, '--combinations')).out).toMatch(/ 0\.1 +5\.49929e-1 +2\.70352e-1/);
  expect((await gridfold('evolve', CARD, '--csv')).out.split('\n')[0]).toContain('x tbar');
});

test('fills operators, applies them, and refuses those of another theory', async () => {
  const small = card('small.yaml', text.replace('xMin: 1e-7', 'xMin: 1e-3\nmuMax: 100'));
  expect((await gridfold('fill', small, '-o', path('operators.parquet'))).code).toBe(0);
  const gluons = async (...flags) =>
    JSON.parse((await gridfold('evolve', small, '--json', ...flags)).out).points.map(({ xf }) => xf.g);
  expectClose(await gluons('--operators', path('operators.parquet')), await gluons(), 1e-8);
  const other = card('other.yaml', readFileSync(small, 'utf8').replace('0.35', '0.34'));
  expectBadInput(await gridfold('evolve', other, '--operators', path('operators.parquet')), 'alphas.value = 0.35');
});

test('a written set equals the evolution to the error that it states', async () => {
  const members =
    '  sbar: s\n  members: [{ strange: 0.25 }, { strange: 0.15 }]\nwrite: { errorType: hessian }\nmuMax: 300\nmuR2OverMuF2: 2\n';
  const file = card('set.yaml', text.replace('  sbar: s\n', members).replace('xMin: 1e-7', 'xMin: 1e-4'));
  const { interpolationError } = JSON.parse((await gridfold('evolve', file, '-o', path('Set'), '--json')).out);
  const [set, evolved] = [await loadPdfSet(path('Set')), await evolveCard(file)];
  expect(set.info).toMatchObject({
    NumMembers: 3,
    ErrorType: 'hessian',
    OrderQCD: 2,
    MBottom: 4.5,
    InterpolationError: interpolationError,
  });
  expect(interpolationError).toBeLessThan(1e-3);
  const scales = [2.001, 2.3, 7, 20.2, 20.3, 23, 1e3, 30600, 30700, 9e4];
  for (const k of [0, 2])
    expect(difference(set.member(k), evolved.members[k], scales, 1e-4)).toBeLessThan(interpolationError);
  const between = [...scales, 3.99, 4.01, 40.4, 40.6];
  expectClose(between.map(set.member(1).alphasQ2), between.map(evolved.members[1].alphasQ2), 1e-5);
  expect(readFileSync(path('Set', 'Set_0001.dat'), 'utf8').match(/^---$/gm)).toHaveLength(4);
  expectBadInput(await gridfold('evolve', file, '-o', path('Set')), '--force');
});

test('a set replaces only a set, and a failed write leaves the old one', async () => {
  const pdf = evolve({ ...lesHouches(), order: 'LO', xMin: 0.01, muMax: 3 });
  mkdirSync(path('mine'));
  writeFileSync(path('mine', 'thesis.tex'), '');
  await expectRefusal(() => writePdfSet(pdf, path('mine')), 'FILE_EXISTS', 'thesis.tex');
  await writePdfSet([pdf, pdf], path('Twice'), { description: 'a: "b"\n---' });
  const broken = { ...pdf, xfxQ2: () => Number.NaN };
  await expectRefusal(() => writePdfSet([pdf, broken], path('Twice')), 'NOT_FINITE');
  expect((await loadPdfSet(path('Twice'))).info.SetDesc).toBe('a: "b"\n---');
  await writePdfSet(pdf, path('Twice'));
  expect(readdirSync(path('Twice'))).toEqual(['Twice.info', 'Twice_0000.dat']);
  expect(readdirSync(path()).filter((name) => name.startsWith('.'))).toEqual([]);
  await expectRefusal(
    () => writePdfSet({ xfxQ2: pdf.xfxQ2, alphasQ2: pdf.alphasQ2 }, path('Bare')),
    'INVALID_ARGUMENT',
    'xMin',
  );
});

test.each([
  ['b: 4.5', 'b: 1', 'line 10', 'out of order'],
  ['u_v: 5.1072 x^0.8', 'u_v: 5.1072 y^0.8', 'line 16', '"y"'],
  ['u_v:', 'u_val:', 'input.u_val', 'u_v'],
  ['order: NNLO', 'order: N4LO', 'aN3LO'],
  ['tolerance: 1e-6', 'tolerance: 1e-14', '1e-14'],
])('a card with %s changed to %s is refused', async (from, to, ...texts) => {
  expectBadInput(await gridfold('evolve', card('bad.yaml', text.replace(from, to))), 'bad.yaml', ...texts);
});

test.skipIf(!hasData)('a member of a public set evolves as its authors evolved it', async () => {
  const file = card(
    'ct.yaml',
    `order: NLO\nmu0: 2\nmasses: { c: 1.3, b: 4.75 }\ninput: ${JSON.stringify(`${dataPath('pdfs/CT10nlo')}/7`)}\n`,
  );
  const [pdf] = (await evolveCard(file)).members;
  const published = (await loadPdfSet(dataPath('pdfs/CT10nlo'))).member(7);
  const values = (source) => [1e-4, 0.01, 0.3].flatMap((x) => [21, 2, -1, 5].map((pid) => source.xfxQ2(pid, x, 1e4)));
  expectClose(values(pdf), values(published), 3e-3);
  expect(pdf.errorMeasure).toBe('largest');
});
