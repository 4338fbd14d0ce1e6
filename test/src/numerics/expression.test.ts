import { expect, test } from 'vitest';
import { compileExpression } from '../../../src/numerics/expression/compile.js';
import { expectRefusal } from '../../support/checks.js';

test.each([
  ['1 + 2*3 - 4/8', 6.5],
  ['-x^2', -9],
  ['2^3^2', 512],
  ['x**-1', 1 / 3],
  ['2 x (1 - x)', -12],
  ['8/4/2', 1],
  ['1.5D2 + .5e-1', 150.05],
  ['\u22122', -2],
  ['max(x, y) * cos(pi)', -5],
  ['ln(exp(y))', 5],
])('%s is %d at x = 3, y = 5', (text, value) => {
  expect(compileExpression(text, ['x', 'y'])(3, 5)).toBeCloseTo(value, 12);
});

test.each([
  ['', 'is missing'],
  ['(1 + x', '")" is missing'],
  ['sqr(x)', 'the nearest is "sqrt"'],
  ['1/2 x', 'two ways'],
  ['0,5', 'decimals with a point'],
  ['1 000', 'unexpected "000"'],
  ['sin x', 'in brackets'],
  ['constructor', 'unknown name'],
  ['x; 1', 'character 2'],
  ['('.repeat(5000), 'at most 2000 parts'],
])('refusal %#: the cause is named', async (text, cause) => {
  await expectRefusal(() => compileExpression(text, ['x']), 'INVALID_EXPRESSION', cause);
});
