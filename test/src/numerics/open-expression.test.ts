import { expect, test } from 'vitest';
import { parseOpenExpression } from '../../../src/numerics/expression/open.js';

const name = (text) => ({ kind: 'name', name: text });

test('a dot binds more tightly than a power and a sign', () => {
  const dot = { kind: 'dot', left: name('p1'), right: name('m2') };
  const power = { kind: 'operation', operator: '^', left: dot, right: { kind: 'constant', value: 2 } };
  expect(parseOpenExpression('-p1.m2^ 2.')).toEqual({ kind: 'negation', argument: power });
});

test('calls take text and any number of arguments', () => {
  const args = [{ kind: 'text', text: 'a, (b' }, { kind: 'call', name: 'g', args: [] }, name('x')];
  expect(parseOpenExpression('f("a, (b", g(), x)')).toEqual({ kind: 'call', name: 'f', args });
  expect(() => parseOpenExpression('f(1, 2')).toThrow('")" is missing');
});
