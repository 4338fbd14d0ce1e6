import { describe, expect, test } from 'vitest';
import { evolve, PARTONS } from '../../../entries/evolution.js';
import { convolve, readGrid } from '../../../index.js';
import { integrate } from '../../../src/numerics/quadrature.js';
import { expectClose, expectRefusal, quiet } from '../../support/checks.js';
import { difference, inputOf, lesHouches } from '../../support/evolution.js';
import { reference } from '../../support/reference.js';

const base = { ...lesHouches(), xMin: 1e-5 };
const SCALES = [2, 2.05, 2.7, 5, 14, 20.25, 21, 28, 300, 1e4, 31000, 36000, 1e6, 1e8];
const warningsOf = (settings) => {
  const warnings = [];
  evolve({ ...settings, onWarning: (warning) => warnings.push(warning) });
  return warnings;
};

describe('laws', () => {
  test.each([
    ['NLO', 1e-8],
    ['NNLO', 2e-5],
  ])('%s keeps momentum and valence', (order, tolerance) => {
    // The input vanishes quickly at small x, so that little is lost below the grid.
    const input = { g: '9 x^2 (1-x)^4', u_v: '20 x^2 (1-x)^3', d_v: '9 x^2 (1-x)^4', ubar: 'x^2 (1-x)^6' };
    const pdf = evolve({
      ...base,
      order,
      input,
      matchAt: 1.3,
      xMin: 1e-15,
      muMax: 100,
      grid: { edges: [1e-15, 1e-9, 1e-5, 0.01, 0.3, 0.75, 0.93, 1], degrees: Array(7).fill(17) },
    });
    const sum = (f) =>
      integrate((u) => f(Math.exp(u)), Math.log(1e-15), 0, { breaks: pdf.grid.edges.slice(1, -1).map(Math.log) });
    const sums = (q2) => [
      sum((x) => x * pdf.partons(x, q2).reduce((a, b) => a + b)),
      ...[1, 2].map((pid) => sum((x) => pdf.xfxQ2(pid, x, q2) - pdf.xfxQ2(-pid, x, q2))),
    ];
    expectClose(sums(1e4), sums(2), tolerance);
  });

  test.each([{}, { matchAt: 1.5, muR2OverMuF2: 2, massScheme: 'MSbar' }])(
    'up and then down returns the input, with %j',
    (options) => {
      const settings = {
        ...base,
        ...options,
        alphas: { ...base.alphas, downward: 'inverse' },
        tolerance: 1e-8,
        muMax: 300,
      };
      const up = evolve(settings);
      const down = evolve({ ...settings, mu0: 300, input: up, muMin: base.mu0, grid: up.grid, tolerance: undefined });
      expect(difference(down, { xfxQ2: base.input }, [2])).toBeLessThan(1e-7);
    },
  );

  test('two legs equal one', () => {
    const settings = { ...base, muR2OverMuF2: 0.5, tolerance: 1e-8 };
    const whole = evolve(settings);
    const second = evolve({ ...settings, mu0: 3.3, input: whole, tolerance: 1e-7 });
    expect(difference(second, whole, [11, 21, 1e4, 1e8])).toBeLessThan(1e-7);
  });

  test('two evolutions live side by side, and a look-up does not depend on those before it', () => {
    const [first, second] = [evolve(base), evolve({ ...base, order: 'LO' })];
    const before = [first.xfxQ2(21, 0.1, 1e10), first.xfxQ2(2, 0.1, 1.2), second.xfxQ2(21, 0.1, 50)];
    const again = evolve(base);
    // These fill the cache of look-ups more than once.
    for (let k = 0; k < 20; k++) {
      const other = evolve({ ...base, order: 'LO', tolerance: 1e-10, muMax: 1e12 });
      for (let step = 0; step < 600; step++)
        other.partons(1e-5 ** (((step * 0.618) % 1) ** 3), 2 * 1e22 ** (((step * 0.414) % 1) ** 2));
    }
    again.xfxQ2(21, 0.1, 1e15);
    expect([again.xfxQ2(0, 0.1, 1e10), again.xfxQ2(2, 0.1, 1.2), second.partons(0.1, 50)[6]]).toEqual(before);
    expect(first.xfxQ2(21, 0.1, 50) / before[2]).not.toBeCloseTo(1, 3);
  });

  test.each([
    ['unpolarised', 'NLO', 2],
    ['unpolarised', 'NNLO', 3],
    ['helicity', 'NLO', 2],
    ['time-like', 'NLO', 2],
  ])('moving a threshold changes %s %s densities only at the power %i of the coupling', (type, order, power) => {
    const settings = { ...base, type, order, xMin: 0.01, muMin: 30, muMax: 30, tolerance: 1e-9 };
    const shift = (value) => {
      const [moved, still] = [2, 1].map((b) =>
        evolve({ ...settings, alphas: { value, mu: 2 }, matchAt: { b } }).xfxQ2(5, 0.05, 900),
      );
      return moved - still;
    };
    expect(Math.log2(shift(0.01) / shift(0.005))).toBeCloseTo(power, 0.7);
  });

  test('linear gluons run with their anomalous dimension', () => {
    const pdf = evolve({
      order: 'LO',
      type: 'linear-gluon',
      nf: 4,
      mu0: 2,
      alphas: { value: 0.3, mu: 2 },
      input: { g: 'x (1-x)^4' },
      xMin: 1e-5,
    });
    const third = (q2) => integrate((x) => x * pdf.xfxQ2(21, x, q2), 1e-5, 1, { relative: 1e-8 });
    expectClose([third(1e4) / third(4)], [(pdf.alphasQ2(1e4) / 0.3) ** (22 / (25 / 3) - 1)], 1e-6);
    expect(pdf.xfxQ2(2, 0.1, 1e4)).toBe(0);
  });
});

describe('the error estimate', () => {
  const steep = {
    g: '4.3 x^-0.015 (1-x)^9.1',
    u_v: '4 x^0.71 (1-x)^4.8 (1 + 13 x^2)',
    d_v: '3 x^0.8 (1-x)^4.1',
    ubar: '0.1 x^-0.17 (1-x)^8 (1 + 12 x)',
    dbar: '0.1 x^-0.17 (1-x)^4.9',
  };
  const cases = {
    'Les Houches': {},
    'a steep input': { input: steep, order: 'NLO', muR2OverMuF2: 2 },
    'a bump': { input: { ...steep, g: '2 x^-0.1 (1-x)^5 (1 + exp(-((x - 0.2)/0.04)^2))' }, order: 'LO' },
    helicity: { input: inputOf(reference('evolution/lh-polarised').input.terms), type: 'helicity', order: 'NLO' },
  };
  test.each(Object.entries(cases))('is at most 3 times too small for %s', (_, options) => {
    const exact = evolve({ ...base, ...options, tolerance: 3e-10 });
    const explicit = { grid: { edges: [1e-5, 0.01, 0.5, 1], degrees: [12, 12, 12] } };
    for (const accuracy of [{ tolerance: 1e-4 }, { tolerance: 1e-6 }, { tolerance: 1e-8 }, explicit]) {
      const pdf = evolve({ ...base, ...options, ...accuracy });
      const error = difference(pdf, exact, SCALES);
      expect(pdf.errorEstimate).toBeLessThanOrEqual(accuracy.tolerance ?? Infinity);
      expect(error).toBeLessThan(3 * pdf.errorEstimate);
      expect(error).toBeGreaterThan(pdf.errorEstimate / 100);
    }
  });
});

describe('inputs', () => {
  test('formulas in any order and form equal the function', () => {
    const input = {
      parameters: { share: '1/5' },
      s_p: '2 share (ubar + dbar)',
      ubar: '(1-x) * dbar',
      dbar: '0.1939875 x^-0.1 (1-x)^6',
      u_v: '5.1072 x^0.8 (1-x)^3',
      d: 'dbar + 3.06432 x^0.8 (1-x)^4',
      g: '1.7 x^-0.1 (1-x)^5',
    };
    expect(difference(evolve({ ...base, input }), evolve(base), [2, 1e4])).toBeLessThan(1e-10);
  });

  test('the result serves a convolution', async () => {
    const [grid, pdf] = [await readGrid('grids/quickstart.parquet'), evolve(lesHouches())];
    const plain = { xfxQ2: (pid, x, q2) => pdf.partons(x, q2)[PARTONS.indexOf(pid)] ?? 0, alphasQ2: pdf.alphasQ2 };
    expectClose(convolve(grid, pdf), convolve(grid, plain), 1e-14);
    await expectRefusal(
      () => convolve(grid, evolve({ ...lesHouches(), order: 'LO', type: 'helicity' })),
      'PDF_MISMATCH',
    );
  });

  test('what is dropped or approximate is told', () => {
    expect(warningsOf(base)).toEqual([]);
    expect(warningsOf({ ...base, input: { g: '(1-x)^5', c_p: '0.1 (1-x)^7' } })).toMatchObject([
      { code: 'IGNORED_CONTENT', message: /-4, 4/ },
    ]);
    expect(warningsOf({ ...base, type: 'helicity' })).toMatchObject([
      { code: 'APPROXIMATE', message: /one loop, not at two/ },
    ]);
    expect(warningsOf({ ...base, order: 'LO', input: { g: '(1-x)^5 (1 + 1e-3 sin(1e4 x))' } })).toMatchObject([
      { code: 'INTERPOLATION_ERROR' },
    ]);
  });
});

test.each([
  ['a scale below the Landau pole', { muMin: 0.2 }, 'OUT_OF_RANGE', '0.2 GeV', 'Landau pole'],
  ['masses out of order', { masses: { c: 5, b: 4.5 } }, 'INVALID_ARGUMENT', 'b = 4.5'],
  ['an input that is not finite', { input: (_, x) => (x > 0.5 ? Number.NaN : 1) }, 'NOT_FINITE', 'NaN', 'x = 0.5'],
  ['a formula that is not finite', { input: { g: 'sqrt(0.5 - x)' } }, 'INVALID_ARGUMENT', 'input.g is NaN'],
  ['a tolerance below rounding', { tolerance: 1e-15 }, 'INVALID_ARGUMENT', '1e-15'],
  [
    'a tolerance beyond a step',
    { input: (pid, x) => Number(pid === 21 && x < 0.3) + 1 - x, tolerance: 1e-7 },
    'NO_CONVERGENCE',
    '1e-7',
    'smooth',
  ],
  [
    'a tolerance beyond a given grid',
    { grid: { edges: [1e-5, 1], degrees: [20] }, tolerance: 1e-6 },
    'NO_CONVERGENCE',
    'finer grid',
  ],
  ['exact NNLO kernels', { nnloKernels: 'exact' }, 'UNSUPPORTED', 'exact NNLO'],
  ['three-loop matching', { order: 'aN3LO', matching: { loops: 3 } }, 'UNSUPPORTED', '3 loops'],
  ['a misspelt key', { tolerence: 1e-3 }, 'INVALID_ARGUMENT', '"tolerance"'],
  ['formulas in a circle', { input: { s: 'sbar', sbar: 's' } }, 'INVALID_ARGUMENT', 'circle'],
  ['three forms of a quark', { input: { u: 'x', ubar: 'x', u_v: 'x' } }, 'INVALID_ARGUMENT', 'two of these'],
])('%s is refused', async (_, options, code, ...texts) => {
  await expectRefusal(() => evolve({ ...base, ...options, ...quiet }), code, ...texts);
});

test('a point outside the range is refused', async () => {
  const pdf = evolve({ ...base, muMax: 50 });
  for (const x of [1e-6, 1.1, Number.NaN]) await expectRefusal(() => pdf.xfxQ2(21, x, 10), 'OUT_OF_RANGE', `x = ${x}`);
  await expectRefusal(() => pdf.xfxQ2(21, 0.1, 1e4), 'OUT_OF_RANGE', '100 GeV', 'muMax = 50');
  await expectRefusal(() => pdf.xfxQ2(21, 0.1, 0.01), 'OUT_OF_RANGE', '0.1 GeV', 'Landau pole');
  await expectRefusal(() => pdf.xfxQ2(21, 0.1, Number.NaN), 'OUT_OF_RANGE', 'NaN');
  expect([pdf.xfxQ2(21, 1, 10), pdf.xfxQ2(22, 0.1, 10), pdf.xfxQ2(5, 0.1, 10)]).toEqual([0, 0, 0]);
});
