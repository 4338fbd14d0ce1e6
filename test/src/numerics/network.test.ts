import fc from 'fast-check';
import { expect, test } from 'vitest';
import { solveLinear } from '../../../src/numerics/linear.js';
import { Random } from '../../../src/numerics/random.js';
import { SparseLuSolver } from '../../../src/numerics/sparse-lu.js';
import { solveStiff } from '../../../src/numerics/stiff/solve.js';
import { expectClose } from '../../support/checks.js';

test('the sparse elimination equals the dense one', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 14 }), fc.nat(), (size, seed) => {
      const random = new Random(seed);
      const matrix = Float64Array.from({ length: size * size }, (_, k) =>
        k % (size + 1) === 0 ? size : random.uniform() < 0.25 ? random.uniform() - 0.5 : 0,
      );
      const right = Float64Array.from({ length: 2 * size }, () => random.uniform());
      const [solver, solution] = [new SparseLuSolver(size, matrix), right.slice()];
      expect(solver.factor(matrix)).toBe(true);
      solver.solve(solution, 2);
      expectClose(
        solution,
        solveLinear(matrix, right),
        1e-14,
        right.map(() => 1),
      );
    }),
  );
  expect(new SparseLuSolver(2, [1, 1, 1, 1]).factor(Float64Array.of(1, 1, 1, 1))).toBe(false);
});

test.each([undefined, new Uint8Array(36).fill(1)])(
  'a component whose stiffness vanishes is not frozen by an old Jacobian',
  (pattern) => {
    // The first is made at a steady rate, and destroyed at one that falls from 1e17 to nothing. The others just decay.
    const destruction = (t) => Math.exp(40 - 40 * t);
    const system = {
      derivative: (t, y, slope) =>
        slope.set(y.map((value, i) => (i === 0 ? 1 - destruction(t) * value : -value * value))),
      jacobian: (t, y, matrix) => {
        for (let i = 0; i < 6; i++) matrix[7 * i] = i === 0 ? -destruction(t) : -2 * y[i];
      },
      pattern,
    };
    const solve = (relative) =>
      solveStiff(system, [0, 1, 1, 1, 1, 1], 0, 1.5, { relative, absolute: 1e-3 * relative }).y;
    for (const relative of [1e-2, 1e-3, 1e-4]) expectClose(solve(relative), solve(1e-9), 30 * relative);
  },
);
