import { expect, test } from 'vitest';
import { evolve, mellinMoment, splittingFunctions } from '../../../../entries/evolution.js';
import { ChebyshevSolver, evolveTruncatedMoment, TruncatedMoments } from '../../../../entries/methods.js';
import { integrate } from '../../../../entries/numerics.js';
import { Rational } from '../../../../src/numerics/rational.js';
import { expectClose, expectRefusal } from '../../../support/checks.js';
import { lesHouches } from '../../../support/evolution.js';
import { sumOf } from '../../../support/methods.js';
import { reference } from '../../../support/reference.js';

const file = reference('methods/truncated-moments');
const { setup, tolerance } = file;
const running = ({ Q02, nf, Lambda_GeV }) => ({ mu0: Math.sqrt(Q02), nf, lambda: Lambda_GeV });
const printed = (input: number) => ({ ...running(setup), input: sumOf(setup[`input${input}`]) });

test('the tables of moments', () => {
  for (const { input, x0, Q2, n, ...row } of file.moments) {
    const moment = new TruncatedMoments({ ...printed(input), x0, couplings: 4 }).at(Q2)[n - 1];
    expectClose([moment], [row.M4 ?? row.exact], tolerance.computed);
    if (row.printed_M4) expectClose([moment], [row.printed_M4], tolerance.printed_M4);
    if (row.printed_analytic && !(input === 2 && n === 1))
      expectClose([moment], [row.printed_analytic], tolerance.printed_analytic);
  }
});

test('the tables of errors, where doubles would lose the digits', () => {
  const solvers = [1, 2].map((input) => new ChebyshevSolver({ ...printed(input), nodes: 60 }));
  for (const { input, x0, Q2, M, ...row } of file.error_tables_4_5) {
    const system = new TruncatedMoments({ ...printed(input), x0, couplings: M });
    expectClose(system.at(Q2).slice(0, 2), [row.moment1, row.moment2], tolerance.computed);
    const errors = solvers[input - 1].errorsOf(system, Q2).slice(0, 2);
    expectClose(errors, [row.R1, row.R2], 1e-4, [1, 1]);
    expect(errors[0]).toBeGreaterThan(1);
    expect(Math.abs(errors[0] - row.printed_R1)).toBeLessThan(1.5);
  }
});

test.each(file.rows)('systems, Chebyshev and the closed equation at x0 = $x0, Q2 = $Q2', (row) => {
  const { x0, Q2, n, exact } = row;
  const settings = { ...running(row), input: sumOf(row) };
  for (const { N0, M, ...system } of row.systems) {
    for (const solver of ['closed', 'runge-kutta']) {
      const moments = new TruncatedMoments({ ...settings, x0, lowest: N0, couplings: M, solver }).at(Q2);
      expectClose(
        system.n.map((k) => moments[k - N0]),
        system.moments,
        tolerance.computed,
      );
    }
  }
  for (const [nodes, reached] of [
    [20, 3.5e-3],
    [40, 4.5e-6],
    [60, 2.5e-7],
  ]) {
    const solver = new ChebyshevSolver({ ...settings, nodes });
    expectClose(
      n.map((k) => solver.moment(k, Q2, x0)),
      exact,
      reached,
    );
  }
  expectClose(closedEquation(row, { order: 'LO', ...running(row) }), exact, tolerance.computed);
});

function closedEquation(row, theory) {
  const input = (pid: number, x: number) => (pid === 2 ? x * sumOf(row)(x) : 0);
  return row.n.map((n: number) => {
    const { moment } = evolveTruncatedMoment({
      ...theory,
      n,
      input,
      xMin: row.x0,
      muMax: Math.sqrt(row.Q2),
      tolerance: 1e-7,
    });
    return moment(2, row.x0, row.Q2) - moment(-2, row.x0, row.Q2);
  });
}

test.each(file.nlo)('the closed equation at NLO, x0 = $x0, Q2 = $Q2', (row) => {
  const mu0 = Math.sqrt(row.Q02);
  expectClose(
    closedEquation(row, { order: 'NLO', nf: row.nf, mu0, alphas: { value: row.alphas_Q0, mu: mu0 } }),
    row.exact,
    tolerance.computed,
  );
});

test('the closed equation at NNLO, across thresholds', () => {
  const settings = { ...lesHouches(), xMin: 0.01, muMax: 100 };
  const [pdf, { moment }] = [evolve(settings), evolveTruncatedMoment({ ...settings, n: 2.5 })];
  for (const pid of [21, 2, 5])
    expectClose(
      [moment(pid, 0.02, 1e4)],
      [integrate((x) => Math.sqrt(x) * pdf.xfxQ2(pid, x, 1e4), 0.02, 1, { relative: 1e-8 })],
      3e-6,
    );
});

test('a fixed coupling and x0 = 0 give the moments of the kernel', () => {
  const moments = new TruncatedMoments({ mu0: 1, alphas: 0.2, x0: 0, moments: [1, 1, 1] }).at(Math.E);
  const rate = (n: number) => (0.2 / (4 * Math.PI)) * mellinMoment(splittingFunctions('LO', 4)['ns+'], n);
  expectClose(
    moments,
    [1, 2, 3].map((n) => Math.exp(rate(n))),
    1e-11,
  );
});

test('initial moments alone serve as far as their digits go', async () => {
  // Those of q = 1 - x.
  const x0 = Rational.from(0.1);
  const part = (n: number) => Rational.ONE.minus(x0.pow(n)).over(n);
  const exact = Array.from({ length: 51 }, (_, k) => part(k + 1).minus(part(k + 2)));
  const settings = { ...running(setup), x0: 0.1 };
  const want = new TruncatedMoments({ ...settings, input: '1 - x', couplings: 50 }).at(10);
  for (const solver of ['closed', 'runge-kutta'])
    expectClose(new TruncatedMoments({ ...settings, moments: exact.map(String), solver }).at(10), want, 1e-8);
  const rounded = exact.map((value) => value.toNumber());
  await expectRefusal(
    () => new TruncatedMoments({ ...settings, moments: rounded }).at(10),
    'INVALID_ARGUMENT',
    'couplings = 50',
  );
  const warnings: unknown[] = [];
  new TruncatedMoments({
    ...settings,
    moments: rounded,
    couplings: 36,
    onWarning: (warning) => warnings.push(warning),
  }).at(10);
  expect(warnings).toHaveLength(1);
  const stiff = { ...settings, x0: 0.6, input: '1 - x', couplings: 40 };
  await expectRefusal(
    () => new TruncatedMoments({ ...stiff, solver: 'runge-kutta' }).at(10),
    'INVALID_ARGUMENT',
    'stiff',
  );
  await expectRefusal(() => new TruncatedMoments(stiff).at(0.5), 'INVALID_ARGUMENT', 'couplings = 40');
  await expectRefusal(() => new TruncatedMoments({ ...settings, x0: 1, input: 'x' }), 'INVALID_ARGUMENT', 'x0');
  await expectRefusal(
    () => new TruncatedMoments({ ...settings, input: 'x', order: 'NLO' }),
    'INVALID_ARGUMENT',
    'order',
  );
});
