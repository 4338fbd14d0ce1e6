import { describe, expect, test } from 'vitest';
import {
  antiderivative,
  approximate,
  functionFromTable,
  functionToTable,
  type Problem,
  solve,
} from '../../../entries/spectral.js';
import { integrate } from '../../../src/numerics/quadrature.js';
import { errorOf, solveQuietly } from '../../support/spectral.js';

type Case = [
  equation: string,
  domain: Problem['domain'],
  conditions: string[],
  result: string,
  rest?: Partial<Problem>,
];
const HALF = [0, 'inf'];
const START = ['u(0) = 1', "u'(0) = 0"];
const ENDS = ['u(0) = 0', 'u(1) = 0'];

test.each<Case>([
  ['u(x) = 1 - 1000*int(t, 0, x, exp(-1000*(x-t))*u(t))', [0, 1], [], '(1 + exp(-2000*x))/2'],
  ['u(x) = 1 - 1e5*int(t, 0, x, exp(-1e5*(x-t))*u(t))', [0, 1], [], '(1 + exp(-2e5*x))/2'],
  ['u(x) = 1 + int(t, 0, x, step(0.5-(x-t))*u(t))', [0, 1], [], 'exp(x) - step(x-0.5)*(x-0.5)*exp(x-0.5)'],
  ['u(x) = 1 - int(t, 0, x, u(t)/sqrt(x-t))/sqrt(pi)', [0, 4], [], 'exp(x)*erfc(sqrt(x))'],
  ['int(t, 0, x, u(t)/sqrt(x-t)) = 1', [0, 1], [], '1/(pi*sqrt(x))'],
  ['int(t, 0, x, u(t)/(x-t)^(1/3)) = x', [0, 1], [], 'x^(1/3)/(gamma(2/3)*gamma(4/3))'],
  ['int(t, x, 1, t*u(t)/sqrt(t^2-x^2)) = sqrt(1-x^2)', [0, 1], [], '1'],
  ['EK(2, -0.5, 0.05, x) = x^2', [0, 2], [], 'x^2*gamma(1.55)/gamma(1.5)'],
  ['int(t, 0, x, besselj(0, x-t)*u(t)) = sin(x)', [0, 10], [], 'besselj(0, x)'],
  ['int(t, -1, 1, log(abs(x-t))*u(t)) = (1+x)*log(1+x) + (1-x)*log(1-x) - 2', [-1, 1], [], '1'],
  ['int(t, 0, x, u1(t)/sqrt(x-t))/sqrt(pi) = -u(x)', [0, 1], ['u(0) = 1'], 'exp(x)*erfc(sqrt(x))'],
  ['u(x) = sin(x) + int(t, 0, x, u(x-t)*u(t)) - (sin(x) - x*cos(x))/2', [0, 2], [], 'sin(x)'],
  ['u(x) = 1 + int(t, 0, x, int(s, 0, t, u(s)))', [0, 1], [], 'cosh(x)'],
  ["u'' + u = 0", [0, 200], START, 'cos(x)'],
  ["u' = 40 u", [0, 1], ['u(0) = 1'], 'exp(40*x)'],
  ["1e-6 u'' + u' = 0", [0, 1], ['u(0) = 1', 'u(1) = 0'], 'exp(-1e6*x)'],
  ["u' = exp(-1e6*(x-0.337)^2)", [0, 1], ['u(0) = 0'], 'sqrt(pi)/2000*(1 + erf(1000*(x-0.337)))'],
  ["u' = u^2", [0, 0.99], ['u(0) = 1'], '1/(1-x)'],
  ["u'' + 2/x*u' + u^5 = 0", [0, 100], START, '(1 + x^2/3)^-0.5'],
  ["u'(x) = -u(x-1)", [0, 3], [], '1 - x + step(x-1)*(x-1)^2/2 - step(x-2)*(x-2)^3/6', { history: 1 }],
  [
    "y'(r) = k*f(r)",
    [0, 1],
    ['y(0) = 0'],
    '3*sin(x)',
    { unknown: 'y', variable: 'r', parameters: { k: 3 }, functions: { f: Math.cos } },
  ],
  [
    'u2(x) + u(x/2) + int(t, 0, x, u(t)) + int(t, 0, 1, x*u1(t)) + EK(1, 0, 1, x) = 2 + x + 7*x^2/12 + x^3/3',
    [0, 1],
    ['u(0) = 0', 'int(t, 0, 1, u(t)) = 1/3'],
    'x^2',
  ],
  ['u(x) = exp(-x) - int(t, 0, x, exp(t-x)*u(t))', HALF, [], 'exp(-2*x)'],
  ["u' + 2*u = int(t, 0, inf, u(t))/(1+x)^2 - 2/(1+x)^3 + 1/(1+x)^2", HALF, ['u(0) = 1'], '1/(1+x)^2'],
  ["u'' = 1e-4*u", HALF, ['u(0) = 1', 'u(inf) = 0'], 'exp(-x/100)'],
  ["u' = -u^2", HALF, ['u(0) = 1'], '1/(1+x)'],
  ["u' = -2*x*u", ['-inf', 'inf'], ['u(0) = 1'], 'exp(-x^2)'],
  [
    "u'' - u = (4*x^2 - 3)*exp(-x^2)",
    ['-inf', 'inf'],
    ['u(-inf) = 0', 'u(inf) = 0'],
    'exp(-x^2)',
    { method: { basis: 'hermite' } },
  ],
  ["u' + u = 0", HALF, ['u(0) = 1'], 'exp(-x)', { method: { basis: 'laguerre', test: 'tau' } }],
  ["x*u' = 1", [1, 1000], ['u(1) = 0'], 'ln(x)', { method: { basis: 'jacobi', alpha: 1, beta: 0.5, map: 'log' } }],
])('%s', (equation, domain, conditions, exact, rest) => {
  const u = solveQuietly({ equation, domain, conditions, ...rest });
  const error = errorOf(u, exact);
  expect(error).toBeLessThan(1e-10);
  expect(error).toBeLessThan(30 * (u.error ?? 0));
});

test('a kernel with a narrow peak off the diagonal gives a solution of its equation', () => {
  const u = solveQuietly({ equation: 'u(x) = 1 + 20*int(t, 0, x, exp(-1e4*(x-t-0.3)^2)*u(t))', domain: [0, 0.7] });
  for (const x of [0.29, 0.45, 0.61]) {
    const folded = integrate((t) => Math.exp(-1e4 * (x - t - 0.3) ** 2) * u.at(t), 0, x, {
      breaks: [x - 0.3],
      relative: 1e-12,
    });
    expect(u.at(x)).toBeCloseTo(1 + 20 * folded, 10);
  }
});

test.each<Case>([
  ['int(t, 0, 1, exp(x*t)*u(t)) = (exp(x+1) - 1)/(x+1)', [0, 1], [], 'exp(x)'],
  ["u'(x) = exp(1)*u(x-1)", [0, 1], ['u(0) = 1'], 'exp(x)'],
])('the ill-posed %s is solved with a warning and an error that covers it', (equation, domain, conditions, exact) => {
  const warnings: string[] = [];
  const u = solve({ equation, domain, conditions }, { onWarning: ({ message }) => warnings.push(message) });
  expect(warnings).toEqual([expect.stringMatching(/ill-posed|history/)]);
  expect(errorOf(u, exact)).toBeLessThan(Math.min(1e-5, u.error ?? 0));
});

test.each([
  [0, Math.sqrt(6)],
  [1, Math.PI],
])('the polytrope of index %d ends at %d', (n, zero) => {
  const u = solveQuietly({
    equation: "u'' + 2/x*u' + u^n = 0",
    domain: HALF,
    conditions: START,
    parameters: { n },
    until: 'zero',
  });
  expect(u.domain[1]).toBeCloseTo(zero, 12);
});

test.each<Case>([
  ['u(x) = 1 + int(t, 0, 1, u(t))', [0, 1], [], 'singular'],
  ['u(x) = x + 3*int(t, 0, 1, x*t*u(t))', [0, 1], [], 'singular'],
  ["u'' + pi^2*u = 0", [0, 1], ENDS, 'singular'],
  ["u'' + pi^2*u = 1", [0, 1], ENDS, 'singular', { method: { degree: 8 } }],
  ['int(t, 0, 1, x*t*u(t)) = x^2', [0, 1], [], 'no smooth function fits'],
  ['u(x) = 1 + EK(1, 0, 1, x)', [0, 1], [], 'singular'],
  ["u'' + 2/x*u' + u = 0", [0, 1], ['u(0) = 1', "u'(0) = 1"], 'no such derivative there as condition 2'],
  ["u'' = 1", [0, 1], ['u(0) = 0'], 'too few: 1 condition for an equation of order 2'],
  ["u' = 1", [0, 1], ENDS, 'too many'],
  ["u' = 1", [0, 1], ['u(2) = 0'], 'outside the domain'],
  ['u(x) = EK(1, 0, -1, x)', [0, 1], [], 'delta of EK is out of range'],
  [
    "u'' = u + 1/(1+x^2)",
    HALF,
    ['u(0) = 0', 'u(inf) = 0'],
    'need p > 21',
    { method: { basis: 'inverse-gamma', p: 20, degree: 10 } },
  ],
  ['u(x) = 1 + int(t, 0, x, u(t)/(x-t))', [0, 1], [], 'diverges'],
  ['u(x) = sin(1/x)', [0, 1], [], 'does not converge'],
  ["u' = u^2", [0, 2], ['u(0) = 1'], 'does not converge beyond 0.99'],
  ["u'' + 4*exp(u) = 0", [0, 1], ENDS, "Newton's method does not converge"],
  ["u'' + 2/x*u' + u^1.5 = 0", [0, 5], START, 'until: zero'],
  ["u'' + 2/x*u' + u^5 = 0", [0, 50], START, 'no zero up to 50', { until: 'zero' }],
  ["u' = u", HALF, ['u(0) = 1'], 'does not converge'],
  ['u(x) = exp(x)', [0, 1], [], 'above the tolerance', { method: { degree: 3 }, tolerance: 1e-8 }],
  ['u(x) = sqrt(x - 2)', [0, 1], [], 'not finite'],
  ['u(x) = sinn(x)', [0, 1], [], 'the nearest is "sin"'],
  ['u(x) + 1', [0, 1], [], 'one "="'],
  ['u(x) = 1', [1, 0], [], 'lower limit must come first'],
])('%s is refused', (equation, domain, conditions, message, rest) => {
  expect(() => solveQuietly({ equation, domain, conditions, ...rest })).toThrow(message);
});

describe('a solution is a value', () => {
  test('with derivatives, integrals and zeros', () => {
    const u = approximate(Math.sin, [0, 10]);
    expect([
      u.derivative().at(1),
      u.at(1, 2),
      u.integral(),
      u.derivative().integral(1, 2),
      antiderivative(u).at(2),
    ]).toEqual(
      [Math.cos(1), -Math.sin(1), 1 - Math.cos(10), Math.sin(2) - Math.sin(1), 1 - Math.cos(2)].map((value) =>
        expect.closeTo(value, 11),
      ),
    );
    expect(u.zeros()).toEqual([0, 1, 2, 3].map((k) => expect.closeTo(k * Math.PI, 12)));
    expect(() => u.at(11)).toThrow('outside the domain');
  });

  test.each([
    ['exp(-x)*cos(x)', 0.5],
    ['1/(1+x^2)', Math.PI / 2],
    ['1/(1+x)^3', 0.5],
  ])('on the half-line, where %s integrates to %d', (f, integral) => {
    const u = functionFromTable(functionToTable(approximate(f, HALF)));
    expect(u.integral()).toBeCloseTo(integral, 9);
    expect(errorOf(u, f)).toBeLessThan(1e-12);
  });

  test.each(['1/(1+x)', '1 + exp(-x)'])('whose integral may diverge, as that of %s', (f) => {
    expect(() => approximate(f, HALF).integral()).toThrow('diverges');
  });
});
