import { describe, expect, test } from 'vitest';
import type { MethodSettings, Problem } from '../../../entries/spectral.js';
import { gaussLegendre } from '../../../src/numerics/gauss-legendre.js';
import { stateProblem } from '../../../src/spectral/equation/problem.js';
import { unmapped } from '../../../src/spectral/maps.js';
import { pieceOf } from '../../../src/spectral/solve/chosen.js';
import { Discretiser } from '../../../src/spectral/solve/discrete.js';
import { Space } from '../../../src/spectral/space.js';
import { reference } from '../../support/reference.js';
import { errorOf, evenly, formula, solveQuietly } from '../../support/spectral.js';

const FILES = [
  '016-integral-equations',
  '017-erdelyi-kober',
  '018-differential-difference',
  '020-lane-emden',
  '021-half-line-model',
  '022-half-line-fredholm',
  'beyond-the-examples',
];
const problems = FILES.flatMap((file) => reference(`spectral/${file}`).problems);
const having = (key: string) => problems.filter((problem) => problem[key] !== undefined);
const stated = ({ equation, domain, conditions }: Problem): Problem => ({ equation, domain, conditions });
const by = (problem: Problem, method: MethodSettings) => solveQuietly({ ...stated(problem), method });
const figures = (table: object) => Object.entries(table).filter(([, value]) => typeof value === 'number');
const numbersIn = (key: string) => (key.match(/[\d.]+/g) ?? []).map(Number);
const expectNear = (value: number, wanted: number, share: number) =>
  expect(Math.abs(value / (CORRECTED.get(wanted) ?? wanted) - 1)).toBeLessThan(share);
/**
 * The Galerkin error of x/(1+x²) at n = 26, p = 54 is 0.00909 by exact Gram matrices in 70 digits.
 * The printed 9.0576e-4 has a stray zero: its neighbours in the table agree to four digits.
 */
const CORRECTED = new Map([
  [0.013, 0.00909],
  [9.0576e-4, 9.576e-4],
]);
const MAPS = { ELC: 'exponential', RLC: 'rational', LLC: 'logarithmic' } as const;

function rowsOf(problem: Problem, method: MethodSettings, degree: number, points: (space: Space) => number[]) {
  const statement = stateProblem({ ...stated(problem), method });
  const space = new Space([pieceOf(statement, method, degree)]);
  const discretiser = new Discretiser(statement, space).linearise(space);
  return points(space)
    .map((x) => discretiser.equationRow(x))
    .map(({ gradient, value }) => [...gradient, -value]);
}

test.each(problems)('the default solver meets $id', (problem) => {
  const u = solveQuietly(stated(problem));
  for (const [x, value] of problem.samples)
    expect(Math.abs(u.at(x) - value) / Math.max(1, Math.abs(value))).toBeLessThan(problem.tolerance);
  if (problem.exact) expect(errorOf(u, problem.exact)).toBeLessThan(Math.min(problem.tolerance, 30 * (u.error ?? 0)));
});

test.each(having('first_zero'))('the first zero of $id', (problem) => {
  const u = solveQuietly({ ...stated(problem), domain: [0, 'inf'], until: 'zero' });
  expect(Math.abs(u.domain[1] - problem.first_zero)).toBeLessThan(problem.first_zero_tolerance);
});

describe('the published methods give the published errors', () => {
  test.each(having('paper_sigma').filter(({ printed_exact }) => !printed_exact))(
    'Legendre-Galerkin, $id',
    (problem) => {
      for (const [degree, sigma] of figures(problem.paper_sigma)) {
        const [u, exact] = [
          by(problem, { basis: 'legendre', test: 'galerkin', degree: Number(degree) }),
          formula(problem.exact),
        ];
        expectNear(Math.hypot(...evenly(0, 1, 200).map((x) => u.at(x) - exact(x))) / Math.sqrt(200), sigma, 0.05);
      }
    },
  );

  test.each(having('paper_collocation'))('the collocation matrices of $id', (problem) => {
    const { points, rhs, tolerance, ...matrices } = problem.paper_collocation;
    for (const basis of ['touchard', 'laguerre'] as const) {
      const rows = rowsOf(problem, { basis }, points.length - 1, () => points).flat();
      const printed = matrices[`${basis}_matrix`].flatMap((row: number[], k: number) => [...row, rhs[k]]);
      expect(Math.max(...rows.map((value, k) => Math.abs(value - printed[k])))).toBeLessThan(tolerance);
    }
  });

  test.each(having('paper_error').filter(({ paper_error }) => paper_error.n))(
    'Touchard and Laguerre collocation, $id',
    (problem) => {
      for (const basis of ['touchard', 'laguerre'] as const) {
        const u = by(problem, { basis, degree: problem.paper_error.n, points: 'uniform' });
        const exact = formula(problem.exact);
        const norm = Math.hypot(...evenly(0, 1, 200).map((x) => u.at(x) - exact(x))) / Math.sqrt(200);
        expect(norm).toBeLessThan(problem.paper_error[basis] + problem.tolerance);
      }
    },
  );

  test.each(problems.filter(({ equation, exact }) => /^x(\^\d)?$/.test(exact) && /u\d/.test(equation)))(
    'the Laguerre tau method is exact on $id',
    (problem) => {
      expect(errorOf(by(problem, { basis: 'laguerre', alpha: 2, test: 'tau', degree: 5 }), problem.exact)).toBeLessThan(
        problem.tolerance,
      );
    },
  );

  test.each(having('paper_max_error').filter(({ domain }) => domain[1] !== 'inf'))(
    'Laguerre collocation, in order of magnitude, $id',
    (problem) => {
      for (const [key, table] of Object.entries<object>(problem.paper_max_error)) {
        const [alpha, scale] = numbersIn(key);
        for (const [degree, error] of figures(table).filter(([, error]) => error > 1e-12))
          expect(
            errorOf(by(problem, { basis: 'laguerre', alpha, scale, degree: Number(degree) }), problem.exact),
          ).toBeLessThan(100 * error);
      }
    },
  );

  test.each(having('galerkin_in_paper_basis_max_error'))('inverse-gamma Galerkin, $id', (problem) => {
    for (const [key, error] of figures(problem.galerkin_in_paper_basis_max_error)) {
      const [degree, p] = numbersIn(key);
      const [u, exact] = [by(problem, { basis: 'inverse-gamma', p, degree }), formula(problem.exact)];
      expectNear(Math.max(...evenly(0.005, 20, 4000).map((x) => Math.abs(u.at(x) - exact(x)))), error, 0.2);
      expect(u.error).toBeGreaterThan(error / 2);
    }
  });

  test.each(having('paper_ELC_s2_N5'))('the matrix and the coefficients of $id', (problem) => {
    const { first_row_of_W_and_F: row, coefficients } = problem.paper_ELC_s2_N5;
    const method = { map: 'exponential', scale: 2, degree: 5, quadrature: 'gauss' } as const;
    const first = (space: Space) => [unmapped(space.settings[0].map, 2 * gaussLegendre(6).nodes[0] - 1)];
    expect(rowsOf(problem, method, 5, first)[0]).toEqual(row.map((value: number) => expect.closeTo(value, 3)));
    for (const [k, value] of by(problem, method).coefficients.entries()) expectNear(value, coefficients[k], 0.02);
  });

  test.each([...having('paper_discrete_L2_s8'), ...having('paper_discrete_L2_RLC')])(
    'mapped Legendre, $id',
    (problem) => {
      for (const [key, table] of Object.entries<object>(
        problem.paper_discrete_L2_s8 ?? problem.paper_discrete_L2_RLC,
      )) {
        const [map, scale] = [MAPS[key as keyof typeof MAPS] ?? 'rational', numbersIn(key)[0] ?? 8];
        for (const [degree, error] of figures(table).filter(([, error]) => error > 1e-9)) {
          const [u, exact] = [
            by(problem, { map, scale, degree: Number(degree), quadrature: 'gauss' }),
            formula(problem.exact),
          ];
          const { nodes, weights } = gaussLegendre(Number(degree) + 1);
          const places = nodes.map((node) => unmapped(u.space.settings[0].map, 2 * node - 1));
          expectNear(
            Math.hypot(...places.map((x, k) => (u.at(x) - exact(x)) * Math.sqrt(2 * weights[k]))),
            error,
            0.02,
          );
        }
      }
    },
  );

  test.each(having('paper_max_error').filter(({ domain }) => domain[1] === 'inf'))(
    'the largest errors of $id, within a factor',
    (problem) => {
      for (const [key, table] of Object.entries<object>(problem.paper_max_error)) {
        // The points of this table are not stated, and only its exponential map is known to be reproducible.
        if (!key.startsWith('ELC')) continue;
        const [map, scale] = [MAPS[key.slice(0, 3) as keyof typeof MAPS], numbersIn(key)[0]];
        for (const [degree, error] of figures(table).filter(([, error]) => error > 1e-9))
          expect(
            errorOf(by(problem, { map, scale, degree: Number(degree), quadrature: 'gauss' }), problem.exact),
          ).toBeLessThan(2.5 * error);
      }
    },
  );
});
