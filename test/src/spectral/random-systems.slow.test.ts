import { expect, test } from 'vitest';
import { MomentSystem, Rational } from '../../../entries/spectral.js';
import { Random } from '../../../src/numerics/random.js';
import { momentTexts, range } from '../../support/spectral.js';

/** (1 - x) I' = (A + εB + xC) I, one power of x after the other: [n][unknown][order]. */
function directMoments(matrices: number[][][], count: number, orders: number) {
  const [A, B, C] = matrices;
  const moments = [A.map((_, i) => range(orders).map((k) => Rational.from(k === 0 ? i + 1 : 0)))];
  const at = (n: number, j: number, k: number) => moments[n]?.[j][k] ?? Rational.ZERO;
  for (let n = 0; n + 1 < count; n++) {
    const next = (i: number, k: number) =>
      A.reduce(
        (sum, _, j) =>
          sum
            .plus(at(n, j, k).times(A[i][j]))
            .plus(at(n, j, k - 1).times(B[i][j]))
            .plus(at(n - 1, j, k).times(C[i][j])),
        at(n, i, k).times(n),
      );
    moments.push(A.map((_, i) => range(orders).map((k) => next(i, k).over(n + 1))));
  }
  return moments;
}

test.each(range(24))('random system %d has the moments of its plain power series', (seed) => {
  const [random, size] = [new Random(seed), 2 + (seed % 3)];
  const entry = () => (random.uniform() < 0.6 ? 0 : Math.round(2 * random.gaussian()));
  const matrices = range(3).map(() => range(size).map(() => range(size).map(entry)));
  const [A, B, C] = matrices;
  const system = new MomentSystem({
    equations: range(size).map(
      (i) =>
        `J${i}' = (${range(size)
          .map((j) => `(${A[i][j]} + ${B[i][j]}*eps + ${C[i][j]}*x)*J${j}`)
          .join(' + ')})/(1-x)`,
    ),
    initial: range(size).map((i) => `J${i}(0) = ${i + 1}`),
  });
  const direct = directMoments(matrices, 25, 3);
  for (const i of range(size))
    for (const k of range(3))
      expect(momentTexts(system, `J${i}`, k, 25)).toEqual(direct.map((row) => String(row[i][k])));
});
