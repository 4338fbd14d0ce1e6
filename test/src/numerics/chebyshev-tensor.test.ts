import { expect, test } from 'vitest';
import { ChebyshevTensor, nodesOf, tensorPoints } from '../../../src/numerics/chebyshev-tensor.js';
import { Random } from '../../../src/numerics/random.js';
import { expectRefusal } from '../../support/checks.js';

const functions = ([x, y, z]) => [Math.exp(x * y) / (3 + z), x ** 3 * y - z, 0];
const axesOf = (n) => [
  { low: 0, high: 1, count: n },
  { low: -1, high: 2, count: n + 3 },
  { low: 0.5, high: 1, count: n - 1 },
];
const tensorOf = (axes, negligible = 0) =>
  new ChebyshevTensor(axes, Float64Array.from(tensorPoints(axes.map(nodesOf)).flatMap(functions)), negligible);

function worstMiss(tensor) {
  const random = new Random(1);
  const misses = Array.from({ length: 200 }, () => {
    const point = tensor.axes.map(({ low, high }) => low + (high - low) * random.uniform());
    return Math.max(...tensor.evaluate(point).map((value, k) => Math.abs(value - functions(point)[k])));
  });
  return Math.max(...misses);
}

test('converges exponentially, and its spectra show how far', () => {
  const [coarse, fine] = [tensorOf(axesOf(6)), tensorOf(axesOf(14))];
  expect(worstMiss(coarse)).toBeLessThan(1e-3);
  expect(worstMiss(coarse)).toBeLessThan(Math.max(...coarse.spectra.map((spectrum) => spectrum.at(-1))));
  expect(worstMiss(fine)).toBeLessThan(1e-12);
});

test('drops most coefficients, and stays within what was called negligible', () => {
  const [whole, trimmed] = [tensorOf(axesOf(14)), tensorOf(axesOf(14), 1e-6)];
  expect(trimmed.terms).toBeLessThan(whole.terms / 10);
  expect(worstMiss(trimmed)).toBeLessThan(1e-6);
});

test('serves one axis, and refuses points outside and values of another shape', async () => {
  const line = new ChebyshevTensor([{ low: 1, high: 3, count: 2 }], Float64Array.of(10, 20));
  expect(line.evaluate([2.5])[0]).toBeCloseTo(17.5, 12);
  await expectRefusal(() => line.evaluate([3.01]), 'OUT_OF_RANGE', '3.01');
  await expectRefusal(() => line.evaluate([Number.NaN]), 'OUT_OF_RANGE');
  await expectRefusal(() => new ChebyshevTensor(line.axes, new Float64Array(3)), 'INVALID_ARGUMENT', '3 values');
});
