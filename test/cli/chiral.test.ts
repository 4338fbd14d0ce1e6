import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import * as chiral from '../../entries/chiral.js';
import { PUBLISHED } from '../../schemas/chiral.js';
import { Random } from '../../src/numerics/random.js';
import { expectClose, expectRefusal, scratch } from '../support/checks.js';
import { expectBadInput, gridfold } from '../support/command.js';
import { json } from '../support/json-command.js';

const { BE14, chiralParts, readVolumeTable, volumeShifts } = chiral;
const path = scratch();

test('the command prints what the library gives', async () => {
  const result = await json(
    'chiral',
    '--mpi',
    '0.3',
    '--mk',
    '0.53',
    '--consistent',
    '--box',
    '2.7fm',
    '--coefficients',
  );
  const [{ inputs, L, parts, shifts, coefficients }] = PUBLISHED['chiral-result'].parse(result).points;
  expect(inputs).toEqual(chiral.consistentInputs({}, BE14, { mpi: 0.3, mk: 0.53 }));
  expect(L).toBeCloseTo(13.683, 3);
  expect([parts, shifts]).toEqual([chiralParts(inputs, BE14), volumeShifts(inputs, BE14, L)]);
  expect(coefficients.fk['6RV']).toEqual({ 1: shifts.fk['6RV'] });
  expect((await gridfold('chiral', '--mpi-l', '5')).out).toMatch(/mpi\^2 +GeV\^2 +-1\.24185e-4[\s\S]*shift of/);
  expect((await gridfold('chiral', '--mpi-l', '5', '--csv')).out.trim().split('\n').length).toBe(1 + 40 + 18);
});

test('a set is run, written and used at its own scale', async () => {
  await gridfold(
    'lecs',
    'random',
    '--seed',
    '3',
    '--times',
    '0.01',
    '--plus',
    'BE14',
    '--run-to',
    '1',
    '-o',
    path('set.dat'),
  );
  const want = chiral.randomLecs({ seed: 3 }).times(0.01).plus(BE14).runTo(1);
  expect((await json('chiral', '--lecs', path('set.dat'))).points[0].parts).toEqual(chiralParts({ mu: 1 }, want));
  expect((await json('chiral', '--mu', '1', '--run')).lecs).toEqual(BE14.runTo(1).toJSON());
  expect(await json('lecs', 'resonances', '--model', 'MS=1.4')).toEqual(chiral.resonanceLecs({ MS: 1.4 }).toJSON());
  expectBadInput(await gridfold('lecs', '-o', path('set.dat')), '--force');
});

test('scans are printed and plotted', async () => {
  const masses = await json('chiral', '--scan', 'mpi=0.1:0.3:3', '--hold-strange', '--plot', path('mass.svg'));
  expectClose(
    masses.points.map(({ inputs: { mpi, mk } }) => 2 * mk * mk - mpi * mpi),
    Array(3).fill(2 * 0.495 ** 2 - 0.135 ** 2),
    1e-12,
  );
  expect(readFileSync(path('mass.svg'), 'utf8')).toContain('pion mass [GeV]');
  const { out } = await gridfold('chiral', '--scan', 'L=3fm:6fm:4', '--table', '--csv', '--plot', path('box.svg'));
  expect(out.trim().split('\n').length).toBe(5);
  expect(readFileSync(path('box.svg'), 'utf8')).toContain('Finite-volume shifts');
});

test.each([
  [['--mu', '1'], '--run'],
  [['--table'], 'serve a box'],
  [['--plot', 'a.svg'], '--scan'],
  [['--scan', 'mpi=0.1:0.2', '--mpi', '0.2'], 'both fixed and scanned'],
  [['--mpi-l', '9', '--table'], 'covers mpi L from 1.95 to 7'],
  [['--mpi-l', '3', '--table', 'grids/bbn/planck.parquet'], 'kind'],
  [['--set', 'L11=1'], 'L11'],
  [['--lecs', 'BE15'], 'BE15'],
])('chiral %s is refused', async (args, text) => expectBadInput(await gridfold('chiral', ...args), text));

test('the built-in table equals the direct result, at any scale and decay constant', async () => {
  const table = await readVolumeTable();
  const random = new Random(11);
  const between = (low: number, high: number) => low + (high - low) * random.uniform();
  for (let trial = 0; trial < 12; trial++) {
    const inputs = {
      mpi: between(0.125, 0.46),
      mk: between(0.46, 0.6),
      meta: between(0.52, 0.66),
      fpi: between(0.08, 0.12),
      mu: between(0.5, 1.2),
    };
    const [L, set] = [between(2, 7) / inputs.mpi, BE14.runTo(inputs.mu)];
    const [direct, stored] = [undefined, table].map((source) => volumeShifts(inputs, set, L, { table: source }));
    const want = Object.values(direct).map((parts) => parts['6RV']);
    expectClose(
      Object.values(stored).map((parts) => parts['6RV']),
      want,
      1e-4,
    );
    expectClose(Object.values(table.twoLoop(inputs, L)), want, 1e-4);
  }
  await expectRefusal(() => table.twoLoop({ mpi: 0.05 }, 60), 'OUT_OF_RANGE', 'mk/mpi');
});

test('a card fills a table for one ensemble', async () => {
  writeFileSync(path('card.yaml'), 'kind: chiral\nmpi: [0.29, 0.31]\nmk: 0.55\nmeta: 0.63\nL: [13, 14]\n');
  expect((await json('fill', path('card.yaml'), '-o', path('one.arrow'))).checked).toBeLessThan(1e-4);
  const point = ['chiral', '--mpi', '0.3', '--mk', '0.55', '--meta', '0.63', '--box', '13.3'];
  const [direct, stored] = [await json(...point), await json(...point, '--table', path('one.arrow'))].map(
    ({ points }) => Object.values(points[0].shifts).map((parts) => parts['6RV']),
  );
  expectClose(stored, direct, 1e-4);
  writeFileSync(path('bad.yaml'), 'kind: chiral\nmpi: [0.3, 0.2]\n');
  expectBadInput(await gridfold('fill', path('bad.yaml'), '-o', path('bad.arrow')), 'line 2', 'lower end first');
});
