import { expect, test } from 'vitest';
import { type LaplaceSettings, laplaceInverter } from '../../../entries/spectral.js';
import { Random } from '../../../src/numerics/random.js';
import { reference } from '../../support/reference.js';
import { evenly, formula } from '../../support/spectral.js';

const TIMES = evenly(-2, 1, 200).map((power) => 10 ** power);
type Case = ReturnType<typeof reference>;

function expectMedian(problem: Case, s: number[], noise: number, options: LaplaceSettings, stated: number) {
  const [g, f, known] = [formula(problem.g, 's'), formula(problem.f, 't'), formula(problem.subtracted.g, 's')];
  const invert = laplaceInverter({ s, g: s.map(g) }, { ...options, subtract: problem.subtracted });
  const size = noise * Math.max(...s.map((at) => Math.abs(at * (g(at) - known(at)))));
  const errors = Array.from({ length: noise > 0 ? 41 : 1 }, (_, seed) => {
    const random = new Random(seed);
    const inverse = invert(s.map((at) => g(at) + (size * random.gaussian()) / at));
    return Math.max(...TIMES.map((t) => Math.abs(inverse.f.at(t) - f(t))));
  });
  expect
    .soft(errors.sort((a, b) => a - b)[errors.length >> 1], `${s.length} data, noise ${noise}`)
    .toBeLessThan(Math.max(1.5 * stated, 0.005));
}

const { problems } = reference('spectral/015-laplace');

test.each<Case>(problems)('splines invert $id', (problem) => {
  for (const [key, { median }] of Object.entries<Case>(problem.method1_error)) {
    const [count, noise] = (key.match(/[\d.]+/g) ?? []).map(Number);
    const s = Array.from({ length: count }, (_, n) => 10 ** (-5.8 + (11.6 * n) / count));
    expectMedian(problem, s, noise, {}, median);
  }
});

test.each<Case>(problems)('cosines invert $id', (problem) => {
  const s = evenly(Math.log(0.05), Math.log(20), 64).map(Math.exp);
  for (const [key, median] of Object.entries<number>(problem.method2_median_error))
    expectMedian(problem, s, Number(key.split('=')[1]), { method: 'cosine' }, median);
});
