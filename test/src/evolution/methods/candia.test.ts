import { expect, test } from 'vitest';
import { evolve } from '../../../../entries/evolution.js';
import { candiaFromTable, candiaToTable } from '../../../../entries/methods.js';
import { readTable, writeTable } from '../../../../index.js';
import { expectClose, expectRefusal, scratch, worstError } from '../../../support/checks.js';
import { difference, lesHouches } from '../../../support/evolution.js';
import { inputWith, singletOf, sumOf, valenceOf } from '../../../support/methods.js';
import { reference } from '../../../support/reference.js';

const path = scratch();
const tables = reference('methods/candia-tables');
const truncation = reference('methods/candia-truncation');
const base = { ...lesHouches(), method: 'candia', xMin: 1e-5, muMax: 200 } as const;

test.each(['LO', 'NLO', 'NNLO'].flatMap((order) => ['exact', 'truncated'].map((way) => [order, way])))(
  'gives the numbers of PEGASUS at %s, %s',
  (order, nonSinglet) => {
    const { muF_GeV: mu, kappa } = tables.setup;
    // PEGASUS takes Vogt's fit of the two-loop matching.
    const matching = { variant: 'parameterised' };
    const pdf = evolve({ ...base, xMin: 1e-7, order, nonSinglet, kappa: kappa[order], matching, muMax: mu });
    for (const row of [...tables.table7, ...tables.table8]) {
      const partons = pdf.partons(row.x, mu * mu);
      for (const [name, value] of Object.entries({ xqm: valenceOf(partons), xg: partons[6] })) {
        const tolerance =
          name === 'xg' && row.x === 0.9 ? tables.tolerance.pegasus_x_0p9_gluon : tables.tolerance.pegasus;
        if (row[`${order}_${name}`]) expectClose([value], [row[`${order}_${name}`].pegasus], tolerance);
      }
    }
  },
);

function columns(order: string, more: object) {
  const { nf, Q02, Q2, alphas_Q0: value, inputs } = truncation.setup;
  const input = inputWith({ valence: sumOf(inputs.xqm), singlet: sumOf(inputs.xSigma), gluon: sumOf(inputs.xg) });
  const mu0 = Math.sqrt(Q02);
  const pdf = evolve({
    method: 'candia',
    order,
    nf,
    mu0,
    alphas: { value, mu: mu0 },
    input,
    xMin: Math.min(...truncation.x),
    muMax: Math.sqrt(Q2),
    ...more,
  });
  const all = truncation.x.map((x) => pdf.partons(x, Q2));
  return { xqm: all.map(valenceOf), xSigma: all.map(singletOf), xg: all.map((partons) => partons[6]) };
}

test.each(truncation.rows)('the $order series with kappa = $kappa', (row) => {
  const got = columns(row.order, row.kappa === 'exact' ? { kappa: 14 } : { kappa: row.kappa, nonSinglet: 'truncated' });
  const tolerance = row.order === 'NNLO' ? Number.parseFloat(truncation.tolerance.NNLO) : truncation.tolerance.LO_NLO;
  for (const [name, values] of Object.entries(got)) expectClose(values, row[name], tolerance);
  const exact = truncation.rows.find(({ order, kappa }) => order === row.order && kappa === 'exact');
  if (row.kappa <= 2 && row.order !== 'LO') expect(worstError(got.xg, exact.xg)).toBeGreaterThan(2e-3);
});

test('the exact non-singlet series does not depend on kappa', () => {
  expectClose(columns('NNLO', { kappa: 2 }).xqm, columns('NNLO', { kappa: 14, nonSinglet: 'truncated' }).xqm, 1e-7);
});

test.each([
  { muR2OverMuF2: 2, muMax: 1000 },
  { mu0: 10, muMin: 2, matchAt: 1.2, alphas: { value: 0.118, mu: 91 }, inputFlavours: 5 },
  { type: 'helicity', order: 'NLO' },
  { order: 'NLO', alphas: { value: 0.3, mu: 2, loops: 3 }, nonSinglet: 'truncated' },
])('agrees with the main engine for %o', (more) => {
  const settings = { ...base, ...more };
  const { nonSinglet, ...main } = settings;
  const scales = [settings.muMin ?? 1.5, 4, 30, settings.muMax].map((mu) => mu * mu);
  expect(difference(evolve({ ...settings, kappa: 12 }), evolve({ ...main, method: 'chebyshev' }), scales)).toBeLessThan(
    3e-6,
  );
});

test('the dependence on muR falls from order to order', () => {
  const [lo, nlo, nnlo] = ['LO', 'NLO', 'NNLO'].map((order) => {
    const [low, high] = [0.5, 2].map((muR2OverMuF2) => columns(order, { muR2OverMuF2 }).xqm.slice(-3));
    return worstError(low, high);
  });
  expect(nlo).toBeLessThan(lo / 2);
  expect(nnlo).toBeLessThan(nlo / 2);
});

test('a short series states its error', async () => {
  const warnings: string[] = [];
  const short = evolve({ ...base, terms: 6, onWarning: ({ message }) => warnings.push(message) });
  expect(warnings).toEqual([expect.stringContaining('terms = 6')]);
  const error = difference(short, evolve(base), [20, 4e4]);
  expect(error).toBeGreaterThan(1e-4);
  expect(short.errorEstimate / error).toBeGreaterThan(0.5);
  await expectRefusal(() => evolve({ ...base, terms: 6, tolerance: 1e-5 }), 'INVALID_ARGUMENT', 'terms = 6');
});

test('the stored coefficients serve any scale', async () => {
  const pdf = evolve(base);
  await writeTable(candiaToTable(pdf), path('series.arrow'));
  const table = await readTable(path('series.arrow'));
  const stored = candiaFromTable(table);
  for (const q2 of [2, 7, 500, 3.9e4]) expect(stored.partons(0.02, q2)).toEqual(pdf.partons(0.02, q2));
  expect(stored.errorEstimate).toBe(pdf.errorEstimate);
  await expectRefusal(() => stored.partons(0.1, 1e6), 'OUT_OF_RANGE', 'muMax');
  await expectRefusal(() => candiaFromTable({ ...table, arrays: {} }), 'INVALID_TABLE', 'startQ2');
});

test.each([
  [{ order: 'aN3LO' }, 'order is aN3LO'],
  [{ kappa: 1 }, 'kappa'],
  [{ alphas: { value: 0.3, mu: 2, loops: 4 } }, 'alphas.loops'],
  [{ alphas: { value: 0.3, mu: 2, masses: { c: 1.5 } } }, 'alphas.masses'],
  [{ degree: 30 }, 'degree'],
])('refuses %o', (more, text) => expectRefusal(() => evolve({ ...base, ...more }), 'INVALID_ARGUMENT', text));
