import { describe, expect, test } from 'vitest';
import { BbnTable, heliumTable, readBbnTable, scanBbnTable, solveBbn } from '../../../entries/bbn.js';
import { createTable } from '../../../index.js';
import { valuesOf } from '../../support/bbn.js';
import { expectClose, expectRefusal } from '../../support/checks.js';

const table = await readBbnTable('grids/bbn/planck.parquet');
const POINT = { omegaB: 0.0217, deltaNeff: 0.37, lifetime: 881 };

test.each([POINT, {}, { omegaB: 0.02, deltaNeff: 1, lifetime: 875 }, { eta: 6.7e-10, deltaNeff: -0.93 }])(
  'the stored table equals the direct solution at %j',
  (point) => {
    expectClose(Object.values(table.abundances(point)), valuesOf(solveBbn(point)), 1e-5);
  },
);

test('and gives its covariance', () => {
  const [stored, direct] = [table.predict(POINT), solveBbn(POINT, { errors: 'covariance' })].map(
    ({ errors }) => errors,
  );
  expectClose(Object.values(stored.sigma), Object.values(direct.sigma), 5e-3);
  expectClose(stored.correlation.flat(), direct.correlation.flat(), 5e-3, new Array(36).fill(1));
  expect(stored.budget.map(({ name }) => name)).toEqual(direct.budget.map(({ name }) => name));
});

test('a changed rate is folded in, with a warning if the change is large', () => {
  const rateScale = { 'd(p,g)He3': 1.03, d_d__t_p: 1.01 };
  const [direct, unscaled] = [solveBbn({ ...POINT, rateScale }), table.predict(POINT)].map(valuesOf);
  // What is missed is of second order: at most the effect times the change of the rate.
  const effects = direct.map((value, k) => value - unscaled[k]);
  expectClose(valuesOf(table.predict(POINT, { rateScale })), direct, 0.03, effects);
  const warnings = [];
  table.predict(POINT, { rateScale: { 'd(p,g)He3': 2 }, onWarning: ({ code }) => warnings.push(code) });
  expect(warnings).toEqual(['APPROXIMATE']);
});

test.each([
  [{ omegaB: 0.0251 }, 'OUT_OF_RANGE', 'omegaB from 0.02 to 0.025, and not 0.0251'],
  [{ deltaNeff: Number.NaN }, 'OUT_OF_RANGE', 'NaN'],
  [{ omegab: 0.022 }, 'INVALID_ARGUMENT', 'it has omegaB, deltaNeff, lifetime'],
  [{ omegaB: '0.022' }, 'INVALID_ARGUMENT', 'must be a number'],
  [{ omegaB: 0.022, eta: 6e-10 }, 'INVALID_ARGUMENT', 'only one'],
  [{ xiE: 0.1 }, 'SETTINGS_MISMATCH', 'xiE = 0'],
] as const)('the point %j is refused', (point, code, text) => expectRefusal(() => table.abundances(point), code, text));

test('a table of another kind, or one that does not fit its record, is refused', async () => {
  await expectRefusal(
    () => new BbnTable(createTable({ kind: 'other', axes: {}, arrays: {} })),
    'SETTINGS_MISMATCH',
    'kind',
  );
  await expectRefusal(
    () => new BbnTable(createTable({ ...table.table, arrays: {} })),
    'INVALID_TABLE',
    'logAbundances',
  );
});

test('a scan of the table finds the baryon density that deuterium allows', () => {
  const { points } = scanBbnTable(table, { omegaB: { from: 0.02, to: 0.025, points: 51 } }, { compare: ['D/H'] });
  const best = points.reduce((a, b) => (b.verdict.chi2 < a.verdict.chi2 ? b : a));
  expectClose([best.abundances['D/H']], [best.verdict.observations[0].value], 4e-3);
  expect([points[0], best, points[50]].map(({ verdict }) => verdict.excluded)).toEqual([true, false, true]);
});

describe('the helium table', () => {
  const rowsOf = (text) =>
    text
      .trim()
      .split('\n')
      .filter((line) => !line.startsWith('#'))
      .map((line) => line.trim().split(/\s+/).map(Number));
  const options = { rows: [6, 5], at: { lifetime: 880 } } as const;
  const direct = solveBbn({ omegaB: 0.022, deltaNeff: -0.5, lifetime: 880 });

  test('of CAMB names its columns in its last comment', () => {
    const text = heliumTable(table, 'camb', options);
    const titles = text
      .split('\n')
      .findLast((line) => line.startsWith('#'))
      .slice(1)
      .trim()
      .split(/\s+/);
    const row = Object.fromEntries(rowsOf(text)[8].map((value, k) => [titles[k], value]));
    expect(rowsOf(text)).toHaveLength(30);
    expectClose(
      [row.ombh2, row.DeltaN, row['Yp^BBN'], row.Yp, row['D/H']],
      [0.022, -0.5, direct.abundances.Yp, direct.heliumMassFraction, direct.abundances['D/H']],
      1e-5,
    );
  });

  test('of CLASS starts with its sizes, runs fastest in omega_b, and counts from 3.046', () => {
    const [sizes, ...rows] = rowsOf(heliumTable(table, 'class', options));
    expect([sizes, rows.length]).toEqual([[6, 5], 30]);
    expectClose(rows[8], [0.022, -0.502, direct.heliumMassFraction], 1e-5);
  });
});
