import { expect, test } from 'vitest';
import { Complex } from '../../../src/numerics/complex.js';

const z = new Complex(-3, 4);

test.each([
  ['a root', z.sqrt(), 1, 2],
  ['a root below the axis', z.conjugate().sqrt(), 1, -2],
  ['a root on the cut', new Complex(-4, -0).sqrt(), 0, 2],
  ['a quotient', new Complex(1, 2).over(z), 0.2, -0.4],
  ['a whole power', z.pow(-2), -7 / 625, 24 / 625],
  ['i to the i', new Complex(0, 1).pow(new Complex(0, 1)), Math.exp(-Math.PI / 2), 0],
  ['a logarithm on the cut', new Complex(-1, -0).log(), 0, Math.PI],
  ['a round trip', z.log().exp().plus(3).minus(new Complex(0, 1)).times(2), 0, 6],
])('%s', (_, got, re, im) => {
  expect(Math.hypot(got.re - re, got.im - im)).toBeLessThan(1e-14);
});
