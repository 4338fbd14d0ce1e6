import { expect, test } from 'vitest';
import { Random } from '../../../src/numerics/random.js';

const COUNT = 200_000;
const draw = (random, count = COUNT) => Array.from({ length: count }, () => random.uniform());
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

test('a seed fixes the stream, and every other list of seeds gives another', () => {
  expect(draw(new Random(7, 1), 5)).toEqual(draw(new Random(7, 1), 5));
  const seeds = [[0], [1], [0, 0], [0, 1], [1, 0], [2 ** 32], [2 ** 32 + 1]];
  expect(new Set(seeds.map((list) => new Random(...list).uniform())).size).toBe(seeds.length);
});

test('successive pairs fill the unit square evenly', () => {
  const values = draw(new Random(1));
  const cells = new Array(400).fill(0);
  for (let k = 0; k < COUNT; k += 2) cells[20 * Math.floor(20 * values[k]) + Math.floor(20 * values[k + 1])]++;
  const chi2 = cells.reduce((sum, count) => sum + (count - 250) ** 2 / 250, 0);
  expect(Math.abs(chi2 - 399)).toBeLessThan(4 * Math.sqrt(2 * 399));
});

test('neighbouring seeds are not correlated', () => {
  const [a, b] = [draw(new Random(1)), draw(new Random(2))];
  expect(Math.abs(12 * mean(a.map((value, k) => (value - 0.5) * (b[k] - 0.5))))).toBeLessThan(4 / Math.sqrt(COUNT));
});

test('Gaussian numbers have the moments 0, 1 and 3', () => {
  const random = new Random(3);
  const values = Array.from({ length: COUNT }, () => random.gaussian());
  for (const [power, moment, variance] of [
    [1, 0, 1],
    [2, 1, 2],
    [4, 3, 96],
  ]) {
    expect(Math.abs(mean(values.map((value) => value ** power)) - moment)).toBeLessThan(
      4 * Math.sqrt(variance / COUNT),
    );
  }
});
