import { test } from 'vitest';
import { invertMatrix, solveLinear } from '../../../src/numerics/linear.js';
import { expectClose, expectRefusal } from '../../support/checks.js';

test('a system that needs pivots, and its inverse', () => {
  const matrix = Float64Array.of(0, 2, 1, 1, 1, 0, 3, 0, 1);
  expectClose(solveLinear(matrix, [7, 3, 6]), [1, 2, 3], 1e-15);
  expectClose(invertMatrix(matrix), [-0.2, 0.4, 0.2, 0.2, 0.6, -0.2, 0.6, -1.2, 0.4], 1e-15);
});

test('a singular matrix is named', async () => {
  await expectRefusal(() => solveLinear(Float64Array.of(1, 2, 2, 4), [1, 1], 'J'), 'NO_CONVERGENCE', 'J is singular');
});
