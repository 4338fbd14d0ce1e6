import { expect, test } from 'vitest';
import { complexSvd, hermitianEigen, svd, symmetricEigen } from '../../../src/numerics/eigen.js';

const filled = (count, seed) => Array.from({ length: count }, (_, k) => Math.sin(seed + 1.7 * k * k));

/** Σ_k weights[k] left_k right_k†, as [re, im] of each cell. */
function rebuilt(weights, left, right, rows, columns) {
  return Array.from({ length: rows * columns }, (_, cell) => {
    const sum = [0, 0];
    weights.forEach((weight, k) => {
      const [i, j] = [k * rows + Math.floor(cell / columns), k * columns + (cell % columns)];
      sum[0] += weight * (left.re[i] * right.re[j] + left.im[i] * right.im[j]);
      sum[1] += weight * (left.im[i] * right.re[j] - left.re[i] * right.im[j]);
    });
    return sum;
  });
}

function expectOrthonormal({ re, im }, count, length) {
  for (let p = 0; p < count; p++) {
    for (let q = 0; q <= p; q++) {
      let [a, b] = [0, 0];
      for (let i = 0; i < length; i++) {
        a += re[p * length + i] * re[q * length + i] + im[p * length + i] * im[q * length + i];
        b += re[p * length + i] * im[q * length + i] - im[p * length + i] * re[q * length + i];
      }
      expect(Math.hypot(a - (p === q ? 1 : 0), b)).toBeLessThan(1e-13);
    }
  }
}

test('the second-difference matrix has its known eigenvalues', () => {
  const n = 12;
  const matrix = Array.from({ length: n * n }, (_, k) => [2, -1][Math.abs(Math.floor(k / n) - (k % n))] ?? 0);
  const { values, vectors } = symmetricEigen(matrix, n);
  for (let k = 0; k < n; k++) expect(values[k]).toBeCloseTo(2 - 2 * Math.cos(((k + 1) * Math.PI) / (n + 1)), 13);
  expect(vectors[1] / vectors[0]).toBeCloseTo(2 * Math.cos(Math.PI / (n + 1)), 12);
});

test('a seesaw matrix keeps its small eigenvalue', () => {
  expect(symmetricEigen([0, 1, 1, 1e14], 2).values[0] / -1e-14).toBeCloseTo(1, 13);
});

test('a Hermitian matrix is rebuilt from its eigensystem', () => {
  const [n, re, im] = [6, filled(36, 1), filled(36, 2)];
  const { values, vectors } = hermitianEigen({ re, im }, n);
  expectOrthonormal(vectors, n, n);
  rebuilt(values, vectors, vectors, n, n).forEach(([a, b], k) => {
    const [i, j] = [Math.floor(k / n), k % n];
    if (j >= i) expect(Math.hypot(a - re[k], b - (i === j ? 0 : im[k]))).toBeLessThan(1e-13);
  });
});

test.each([
  [7, 3, filled(21, 1), filled(21, 5)],
  [3, 7, filled(21, 2), filled(21, 3)],
  [3, 3, [1, 2, 3, 2, 4, 6, 3, 6, 9], Array(9).fill(0)],
  [2, 2, [0, 0, 0, 0], [0, 0, 0, 0]],
])('a %i by %i matrix is rebuilt from its singular system', (rows, columns, re, im) => {
  const { values, left, right } = complexSvd({ re, im }, rows, columns);
  expect([...values]).toEqual([...values].sort((a, b) => b - a));
  expectOrthonormal(left, values.length, rows);
  expectOrthonormal(right, values.length, columns);
  rebuilt(values, left, right, rows, columns).forEach(([a, b], k) => {
    expect(Math.hypot(a - re[k], b - im[k])).toBeLessThan(1e-13);
  });
});

test('real singular values, and matrices that are refused', () => {
  const { values } = svd([3, 0, 4, 5], 2, 2);
  expect(values[0]).toBeCloseTo(Math.sqrt(45), 13);
  expect(values[1]).toBeCloseTo(Math.sqrt(5), 13);
  expect(() => svd([1, 2, 3], 2, 2)).toThrow(/4 finite values/);
  expect(() => symmetricEigen([Number.NaN], 1)).toThrow(/finite/);
});
