import { expect, test } from 'vitest';
import { betaFunction, gamma, logGamma } from '../../../src/numerics/gamma.js';
import { dilog, nielsenS12, trilog } from '../../../src/numerics/polylogarithm.js';
import { integrate } from '../../../src/numerics/quadrature.js';
import { expectClose } from '../../support/checks.js';

const options = { relative: 1e-14, singular: true, breaks: [1] };

test('the gamma function', () => {
  const root = Math.sqrt(Math.PI);
  expectClose([gamma(0.5), gamma(-1.5), gamma(7), gamma(12.5)], [root, (4 * root) / 3, 720, 136843365.46556586], 1e-14);
  expectClose([logGamma(101), logGamma(-1.5)], [Math.log(gamma(101)), Math.log(gamma(-1.5))], 1e-14);
  expectClose([betaFunction(0.5, 0.5), betaFunction(200, 1)], [Math.PI, 1 / 200], 1e-12);
  expect(Math.abs(gamma(-2))).toBe(Infinity);
});

test.each([-7, -1, -0.6, 1e-9, 0.3, 0.5, 0.51, 0.9, 1, 1.5, 9])('polylogarithms at %f equal their integrals', (x) => {
  const over = (f) => integrate((t) => f(t) / t, 0, x, options);
  const logarithm = (t) => (t < 0.5 ? Math.log1p(-t) : Math.log(Math.abs(1 - t)));
  expectClose([dilog(x)], [-over(logarithm)], 1e-13);
  if (x <= 1) expectClose([trilog(x)], [over(dilog)], 1e-13);
  if (Math.abs(x) <= 1) expectClose([nielsenS12(x)], [over((t) => logarithm(t) ** 2 / 2)], 1e-12);
});
