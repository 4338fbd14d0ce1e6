import { expect, test } from 'vitest';
import { couplingFromLambda, oneLoopBeta, runCoupling } from '../../../src/qcd/coupling.js';
import { expectClose, expectRefusal } from '../../support/checks.js';

const [b0, b1] = [23 / (12 * Math.PI), 58 / (24 * Math.PI ** 2)];
const FOUR_LOOPS = [b0, b1, 0.09, 0.19];

test('two-loop running keeps the integral of its equation', () => {
  const invariant = (alphas, q2) =>
    1 / (b0 * alphas) + (b1 / b0 ** 2) * Math.log(alphas / (b0 + b1 * alphas)) - Math.log(q2);
  for (const q2 of [2, 100, 1e8]) {
    expect(invariant(runCoupling([b0, b1], 0.118, 8315, q2), q2)).toBeCloseTo(invariant(0.118, 8315), 10);
  }
});

test('running does not depend on the path', () => {
  const viaLow = runCoupling(FOUR_LOOPS, runCoupling(FOUR_LOOPS, 0.118, 8315, 3), 3, 1e6);
  expectClose([viaLow], [runCoupling(FOUR_LOOPS, 0.118, 8315, 1e6)], 1e-11);
});

test('each term of the expansion in Lambda brings it nearer to the solution', () => {
  const exact = runCoupling(FOUR_LOOPS, couplingFromLambda(FOUR_LOOPS, 0.2, 1e200), 1e200, 1e20);
  const errors = [1, 2, 3, 4].map((loops) =>
    Math.abs(couplingFromLambda(FOUR_LOOPS.slice(0, loops), 0.2, 1e20) / exact - 1),
  );
  for (const k of [1, 2, 3]) expect(errors[k]).toBeLessThan(errors[k - 1] / 10);
});

test('the Landau pole is refused', async () => {
  for (const beta of [oneLoopBeta(5), FOUR_LOOPS]) {
    await expectRefusal(() => runCoupling(beta, 0.118, 8315, 1e-3), 'OUT_OF_RANGE', 'Landau pole');
    await expectRefusal(() => couplingFromLambda(beta, 0.2, 0.01), 'OUT_OF_RANGE', 'Q = 0.1 GeV');
  }
});
