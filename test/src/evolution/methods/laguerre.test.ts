import { expect, test } from 'vitest';
import { combineKernels, evolve, splittingFunctions } from '../../../../entries/evolution.js';
import {
  BUILT_IN_INPUTS,
  LaguerreEvolution,
  LaguerreOperator,
  laguerreCoefficients,
  sampledLaguerreCoefficients,
} from '../../../../entries/methods.js';
import { loadPdfSet, readTable, writeTable } from '../../../../index.js';
import { expectClose, expectRefusal, quiet, scratch, worstError } from '../../../support/checks.js';
import { expectWithinSigmas, inputWith, singletOf, sumOf, valenceOf } from '../../../support/methods.js';
import { reference } from '../../../support/reference.js';

const path = scratch();
const file = reference('methods/laguerre-evolution');
const { nf, Lambda_GeV: lambda, Q02, Q2, inputs } = file.setup;
const theory = { method: 'laguerre', order: 'NLO', nf, lambda, mu0: Math.sqrt(Q02) } as const;
const base = { ...theory, input: BUILT_IN_INPUTS['cteq4-type'], ...quiet };
const rowOf = (kind: string, solution: string) =>
  file.rows.find((row) => row.kind === kind && row.solution.includes(solution));

function columns(type: string, more: object) {
  const { x_ns, xSigma, xg } = inputs[type];
  const input = inputWith({ valence: sumOf(x_ns), plus: sumOf(x_ns), singlet: sumOf(xSigma), gluon: sumOf(xg) });
  const pdf = evolve({ ...theory, type, input, ...quiet, ...more });
  const all = file.x.map((x) => pdf.partons(x, Q2));
  return {
    alphas: [Q02, Q2].map(pdf.alphasQ2),
    x_ns_minus: all.map(valenceOf),
    x_ns_plus: all.map((p) => p[8] + p[4] - p[7] - p[5]),
    ...(xg && { xSigma: all.map(singletOf), xg: all.map((partons) => partons[6]) }),
  };
}

const coefficients = reference('methods/laguerre-coefficients');
test.each([
  {},
  { solver: 'recursion' },
  { quadrature: { map: 'tangent', points: 3000 } },
  { quadrature: { map: 'linear', points: 3000, max: 40 } },
  { quadrature: { map: 'rational', points: 3000 } },
])('the coefficients of kernels and operator with %o', (more) => {
  const { rows, t, tolerance } = coefficients;
  const degree = Math.max(4, ...rows.map(({ n }) => n));
  const at = (order: string) => new LaguerreOperator({ ...theory, order, nf: coefficients.nf, degree, ...more });
  const [nlo, operator] = [at('NLO'), at('LO').atTime(t).singlet];
  for (const { n, P0, R, R_ns_minus, E0 } of rows) {
    const got = [nlo.leading.singlet, nlo.correction.singlet, operator].flatMap((list) => [
      ...list.subarray(4 * n, 4 * n + 4),
    ]);
    const want = [P0, R, E0, R_ns_minus].flat(2);
    // A single Gauss rule converges as a power at the logarithms of x = 1.
    expectClose(
      [...got, nlo.correction.minus[n]],
      want,
      'quadrature' in more ? 2e-3 : tolerance.absolute,
      want.map(() => 1),
    );
  }
});

test.each(file.rows)('$kind, $solution', (row) => {
  const got = columns(row.kind, { order: row.solution === 'LO' ? 'LO' : 'NLO', degree: 240 });
  if (row.solution.includes('exact')) expect(worstError(got.x_ns_minus, row.x_ns_minus)).toBeGreaterThan(5e-4);
  else for (const [name, values] of Object.entries(got)) expectClose(values, row[name], file.tolerance.reference_error);
});

test.each([
  [30, 4e-2, 6e-3],
  [60, 3e-3, 3e-4],
  [120, 2e-6, 2e-6],
])('degree %i converges', (degree, valence, gluon) => {
  const [got, want] = [columns('unpolarised', { degree }), rowOf('unpolarised', 'first order')];
  const inner = (values: number[]) => values.filter((_, k) => file.x[k] >= 1e-3 && file.x[k] <= 0.5);
  expectClose(inner(got.x_ns_minus), inner(want.x_ns_minus), valence);
  expectClose(inner(got.xg), inner(want.xg), gluon);
  const operator = columns('unpolarised', { degree, form: 'operator' });
  expectClose(inner(operator.xg), inner(want.xg), 0.05 / degree);
  expect(worstError(operator.x_ns_minus, want.x_ns_minus)).toBeGreaterThan(0.1);
});

test.each(['unpolarised', 'helicity'])('the %s recursion gives the exponential', (type) => {
  const [closed, stable] = ['recursion', 'exponential'].map((solver) => columns(type, { degree: 20, solver }));
  for (const name of Object.keys(closed)) expectClose(closed[name], stable[name], 1e-6);
});

test('at LO it gives the main engine, for a set and downwards too, within its estimate', async () => {
  const input = (await loadPdfSet('gridfold-hera')).member(0);
  for (const more of [
    { input, mu0: 4, nf: 4 },
    { input: base.input, mu0: 2, nf: 3, muR2OverMuF2: 2 },
  ]) {
    const settings = { order: 'LO', alphas: { value: 0.25, mu: 2 }, ...quiet, ...more };
    const [series, main] = [evolve({ ...settings, method: 'laguerre' }), evolve(settings)];
    for (const q2 of [3, 100]) {
      const gluons = (pdf) => [1e-3, 0.02, 0.3].map((x) => pdf.xfxQ2(21, x, q2));
      expectClose(gluons(series), gluons(main), Math.min(1e-3, series.errorUpTo(0.3, [q2]) + main.errorEstimate));
    }
  }
});

test.each(['mean-value', 'hit-or-miss'])('Monte Carlo by %s', (mode) => {
  const run = (monteCarlo?: object) => evolve({ ...base, degree: 30, form: 'operator', monteCarlo });
  const [few, many] = [1000, 16000].map((points) => run({ mode, points }));
  for (const x of [0.01, 0.3]) {
    expectWithinSigmas(many.partons(x, Q2), many.statisticalErrors(x, Q2), run().partons(x, Q2));
    expectClose([few.statisticalErrors(x, Q2)[6] / many.statisticalErrors(x, Q2)[6]], [4], 0.3);
  }
  expect(run({ mode, points: 1000 }).partons(0.3, Q2)).toEqual(few.partons(0.3, Q2));
  expect(run({ mode, points: 1000, seed: 2 }).partons(0.3, Q2)).not.toEqual(few.partons(0.3, Q2));
  const kernel = combineKernels([[0.5, splittingFunctions('LO', 4).gg]]);
  const { values, errors } = sampledLaguerreCoefficients(kernel, 10, { mode });
  expectWithinSigmas(values, errors, laguerreCoefficients(kernel, 10));
});

test('a look-up where the series has not converged is told once', () => {
  const warnings: string[] = [];
  const pdf = evolve({ ...base, onWarning: ({ message }) => warnings.push(message) });
  pdf.partons(0.3, Q2);
  expect(warnings).toEqual([]);
  for (const x of [0.95, 0.97]) pdf.partons(x, Q2);
  expect(warnings).toEqual([expect.stringContaining('x = 0.95')]);
});

test('a stored operator serves any input and scale', async () => {
  await writeTable(new LaguerreOperator({ ...theory, degree: 40 }).toTable([10]), path('operator.parquet'));
  const stored = LaguerreOperator.fromTable(await readTable(path('operator.parquet')));
  for (const input of Object.values(BUILT_IN_INPUTS))
    for (const q2 of [100, 300])
      expect(new LaguerreEvolution(stored, input, quiet).partons(0.1, q2)).toEqual(
        evolve({ ...theory, degree: 40, input, ...quiet }).partons(0.1, q2),
      );
});

test('the built-in inputs are those of the reference', () => {
  for (const [type, name] of [
    ['unpolarised', 'cteq4-type'],
    ['helicity', 'gehrmann-stirling-a'],
  ]) {
    const pdf = evolve({ ...base, type, input: BUILT_IN_INPUTS[name], form: 'operator' });
    const partons = pdf.partons(0.2, Q02);
    const { x_ns, xSigma, xg } = inputs[type];
    expectClose(
      [partons[8] - partons[4], singletOf(partons), partons[6]],
      [x_ns, xSigma, xg].map((terms) => sumOf(terms)(0.2)),
      1e-6,
    );
  }
});

test.each([
  [{ order: 'NNLO' }, 'order is NNLO'],
  [{ nf: undefined, masses: { c: 1.5 } }, 'masses'],
  [{ type: 'time-like' }, 'type'],
  [{ solver: 'recursion', degree: 60 }, 'degree = 60'],
  [{ degree: 1000 }, 'degree'],
  [{ alphas: { value: 0.2, mu: 3 } }, 'lambda'],
  [{ form: 'expanded', monteCarlo: {} }, 'monteCarlo'],
  [{ tolerance: 1e-3 }, 'tolerance'],
])('refuses %o', (more, text) => expectRefusal(() => evolve({ ...base, ...more }), 'INVALID_ARGUMENT', text));

test('the recursion refuses a degree whose terms cancel', () =>
  expectRefusal(
    () => evolve({ ...base, nf: 3, solver: 'recursion', degree: 40 }).partons(0.1, 1e4),
    'INVALID_ARGUMENT',
    'degree = 40',
  ));
