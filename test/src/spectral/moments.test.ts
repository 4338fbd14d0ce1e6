import { describe, expect, test } from 'vitest';
import {
  exactSequence,
  guessRecurrence,
  identifySequence,
  MomentSystem,
  Rational,
  type SystemSettings,
  sumSeries,
} from '../../../entries/spectral.js';
import { Random } from '../../../src/numerics/random.js';
import { reference } from '../../support/reference.js';
import { momentTexts, range, residueOf } from '../../support/spectral.js';

const { p, system: stated, sequences_to_identify: puzzles } = reference('spectral/014-moments');
const SETTINGS = { equations: stated.equations, parameters: stated.parameters, initial: stated.initial };

describe('the reference system', () => {
  const system = new MomentSystem(SETTINGS);

  test.each<ReturnType<typeof reference>>(stated.rows)('has its moment $n', ({ n, ...series }) => {
    for (const [name, expected] of Object.entries<ReturnType<typeof reference>>(series)) {
      const moments = range((expected.value ?? expected).length, -2).map((order) => system.moment({ name, order }, n));
      if (expected.value === undefined) expect(moments.map(String)).toEqual(expected);
      else expect(moments.map((moment) => residueOf(moment, p))).toEqual(expected.mod_p);
    }
  });

  test.each<[string, ReturnType<typeof reference>]>(Object.entries(stated.minimal_recurrences))(
    'has the least recurrence of %s',
    (key, { order, degree }) => {
      const [name, power] = key.split(' eps^');
      const { recurrence, closedForm } = identifySequence(system.sequence({ name, order: Number(power) }, 100));
      expect([recurrence?.order, recurrence?.degree]).toEqual([order, degree]);
      expect(closedForm?.at(300)).toEqual(system.moment({ name, order: Number(power) }, 300));
    },
  );

  test('is summed where it converges', () => {
    const moments = system.sequence({ name: 'I1', order: -2 }, 200);
    for (const x of [-0.5, 0.97]) {
      const { value, error } = sumSeries(moments, x);
      const actual = Math.abs(value + Math.log1p(-x) / x) + 1e-16;
      expect(error / actual).toSatisfy((ratio: number) => ratio > 1 && ratio < 10);
    }
    for (const x of [1, 1.1]) expect(() => sumSeries(moments, x)).toThrow('does not converge');
  });

  test('goes on from a saved state, also to higher orders', () => {
    const early = new MomentSystem(SETTINGS);
    early.compute(40, -1);
    const state = JSON.parse(JSON.stringify(early.save()));
    expect(new MomentSystem(SETTINGS, state).moment({ name: 'I3', order: 1 }, 90)).toEqual(
      system.moment({ name: 'I3', order: 1 }, 90),
    );
    expect(() => new MomentSystem({ ...SETTINGS, parameters: { ...SETTINGS.parameters, a: '7' } }, state)).toThrow(
      'parameters.a',
    );
  });
});

test('a block that no single unknown uncouples gets several scalar equations', () => {
  const system = new MomentSystem({
    equations: ["A' = B + C + D", "B' = A", "C' = A", "D' = A"],
    initial: 'A(0) = 1, B(0) = 1, C(0) = D(0) = 0',
  });
  expect([momentTexts(system, 'A', 0, 4), momentTexts(system, 'C', 0, 4)]).toEqual([
    ['1', '1', '3/2', '1/2'],
    ['0', '1', '1/2', '1/2'],
  ]);
});

test('constants are streams of their own, and sources are formulas or lists', () => {
  const system = new MomentSystem({
    constants: ['zeta2'],
    sources: { r: 'S(1, n)/eps + zeta2*(-1)^n', q: range(12).map((n) => `${n} + O(eps)`) },
    equations: ["I' = r + q"],
    initial: ['I(0) = zeta2^2 + 100000000000000000001/3'],
  });
  expect(system.compute(4)).toEqual([
    { name: 'I', order: -1 },
    { name: 'I', order: 0 },
    { name: 'I', order: 0, constant: 'zeta2' },
    { name: 'I', order: 0, constant: 'zeta2*zeta2' },
  ]);
  expect(momentTexts(system, 'I', -1, 4)).toEqual(['0', '0', '1/2', '1/2']);
  expect(momentTexts(system, 'I', 0, 4)).toEqual(['100000000000000000001/3', '0', '1/2', '2/3']);
  expect(momentTexts(system, 'I', 0, 4, 'zeta2')).toEqual(['0', '1', '-1/2', '1/3']);
  expect(() => system.compute(4, 1)).toThrow('q(0) is given to too few orders');
  expect(() => system.compute(20)).toThrow('too few moments');
});

test.each<[Partial<SystemSettings>, string]>([
  [{ equations: ["I' = I/(1-x)"] }, 'too few: the recurrences also need I(0)'],
  [{ equations: ["I' = 7*I/x + 1"], initial: ['I(0) = 0'] }, 'also need I(7)'],
  [{ equations: ["I' = I/x + 1"], initial: ['I(1) = 0'] }, 'logarithm'],
  [{ equations: ["I' = I"], initial: ['I(0) = 1', 'I(2) = 1'] }, 'a value is wrong'],
  [{ equations: ["I' = I/eps"], initial: ['I(0) = 1'] }, 'poles in eps deepen'],
  [{ equations: ["I' = I"], initial: ['I(0) = 1/eps + O(1)'] }, 'I(0) is given to too few orders'],
  [{ equations: ["I' = I"], initial: ['I(0) = 1'], combinations: { G: 'I/x/(1-x)' } }, 'G is no power series'],
  [{ equations: ["I' = I*I"] }, 'linear'],
  [{ equations: ["I' = exp(x)"] }, 'rational'],
  [{ equations: ["I' = 1/(x-x)"] }, 'divides by zero'],
])('%j is refused', (settings, message) => {
  expect(() => new MomentSystem(settings as SystemSettings).compute(10)).toThrow(message);
});

describe('from the numbers alone', () => {
  test.each<ReturnType<typeof reference>>(puzzles)(
    '$formula is found',
    ({ terms, first_n, recurrence: least, n250_mod_p }) => {
      const { recurrence, closedForm } = identifySequence({ terms, first: first_n });
      expect([recurrence?.order, recurrence?.degree]).toEqual([least.order, least.degree]);
      expect(residueOf(closedForm?.at(250) as Rational, p)).toBe(n250_mod_p);
    },
  );

  test.each<[string, number, number]>([
    ['S(2, n)/(2*n+1) - n^2*(-1)^n', 0, 1],
    ['S(1, n+5) + 1/(n-2)', 3, 1],
    ['S(-2, n)/n + S(1, 1, n)', 2, 2],
    ['S(-1, n+1) + 12345678901234567890123/7', 1, 2],
    ['(1 + (-1)^n)*S(1, n)', 0, 1],
    ['0', 0, 1],
  ])('%s is found from n = %d in steps of %d, and its text is read back', (formula, first, step) => {
    const exact = exactSequence(formula);
    const { closedForm } = identifySequence({ terms: range(120).map((k) => exact(first + k * step)), first, step });
    expect(exactSequence(String(closedForm))(first + 150 * step)).toEqual(exact(first + 150 * step));
  });

  test('a sequence may start with zeros', () => {
    const exact = exactSequence('S(1, n)/(n+1)');
    const { recurrence, closedForm } = identifySequence(range(70).map((n) => (n < 30 ? 0 : exact(n))));
    expect([recurrence?.from, closedForm?.from, String(closedForm)]).toEqual([30, 30, 'S(1,n)/(n+1)']);
  });

  test('random numbers have no recurrence, wherever zeros stand among them', () => {
    const random = new Random(5);
    for (const isZero of [() => false, (n: number) => n < 60, (n: number) => n % 2 === 0, (n: number) => n % 5 > 0])
      expect(
        guessRecurrence(range(100).map((n) => (isZero(n) ? 0 : 1 + Math.floor(1000 * random.uniform())))),
      ).toBeUndefined();
  });

  test('one wrong term at the end spoils a guess', () => {
    expect(guessRecurrence([...range(40).map(exactSequence('S(1, n)')), 4])).toBeUndefined();
  });

  test('a binomial sum has a recurrence and no form in harmonic sums', () => {
    const harmonic = exactSequence('S(1, n)');
    let [central, sum] = [Rational.ONE, Rational.ZERO];
    const terms = range(80, 1).map((n) => {
      central = central.times(2 * n - 1).over(2 * n);
      sum = sum.plus(harmonic(n - 1).over(central.times(n * n)));
      return central.times(sum);
    });
    expect(identifySequence({ terms, first: 1 }, { maxTerms: 400 })).toEqual({
      recurrence: expect.objectContaining({ order: 3 }),
      reason: expect.stringContaining('no form in harmonic sums'),
    });
  });

  test('the proof rejects a form of another sequence', () => {
    const [one, other] = ['S(1, -2, n)', 'S(1, -2, n) + S(2, n)'].map((formula) =>
      identifySequence(range(90).map(exactSequence(formula))),
    );
    expect([one, other].map(({ closedForm }) => one.recurrence && closedForm?.solves(one.recurrence))).toEqual([
      true,
      false,
    ]);
  });
});
