import { describe, expect, test } from 'vitest';
import { evolutionOperators, evolve } from '../../../../entries/evolution.js';
import { createDpd, doublePartonLuminosity, dpdFromTable, dpdToTable } from '../../../../entries/multiparton.js';
import { integrate } from '../../../../entries/numerics.js';
import { expectClose, expectRefusal, quiet } from '../../../support/checks.js';
import { inputOf } from '../../../support/evolution.js';
import { reference, tolerancesIn } from '../../../support/reference.js';

const figures = reference('multiparton/dpd-lo');
const { mu0_GeV: mu0, alpha_s_mu0, mc_GeV, mb_GeV, r } = figures.settings;
const pdf = inputOf(figures.pdfs.terms);
const theory = { mu0, alphas: { value: alpha_s_mu0, mu: mu0 }, masses: { c: mc_GeV, b: mb_GeV, t: 175 } };
const slice = { ...theory, grid: { y: 1 } };
const small = { edges: [1e-3, 0.2, 1], degrees: [8, 8] };
const PAIRS = ['g g', 'u ubar', 'u d', 'c g', 'b bbar'];
const POINTS = [
  [1e-4, 1e-3],
  [0.01, 0.02],
  [0.2, 0.1],
];
const sample = (dpd, pairs = PAIRS, y = undefined) =>
  pairs.flatMap((pair) => POINTS.map(([x1, x2]) => dpd.xxf(pair, x1, x2, y)));

test.each(figures.cases)('$input to $mu1 and $mu2', ({ input, mu1, n1, mu2, n2, values, ...seen }) => {
  const [form, kind] = input.split('-');
  const dpd = createDpd({
    ...slice,
    order: 'LO',
    polarisations: { helicity: 'helicity', linear: 'linear-gluon' }[kind],
    input:
      form === 'product'
        ? { form, pdf, power: r }
        : { form, pdf, scale: mu0, factor: (2 * Math.PI ** 2) / alpha_s_mu0 },
  }).evolve({ mu: [mu1, mu2], flavours: [n1, n2] });
  const [least] = tolerancesIn(figures.tolerance);
  const allowed = seen.seen_on_paper_grid.map((miss, k) =>
    Math.max(least, 3 * miss, 3 * seen.reference_uncertainty[k]),
  );
  for (const [pair, want] of Object.entries(values)) {
    const got = figures.points_x1_x2.map(([x1, x2]) => dpd.xxf(pair, x1, x2));
    expectClose(
      got,
      want,
      1,
      want.map((value, k) => value * allowed[k]),
    );
  }
});

/** A distribution that is y^-2κ exp(-M² y²) at the first node in x. */
function shaped(kappa: number, M: number, y: unknown, profile = `exp(-(${M} y)^2)`) {
  const x = { edges: [0.25, 1], degrees: [4] };
  const dpd = createDpd({
    ...theory,
    order: 'LO',
    grid: { x, y },
    input: { form: 'user', pairs: { 'g g': `x1 x2 y^(-2*${kappa}) ${profile}` } },
  });
  return { dpd, partons: 'g g', x: [0.25, 0.25] } as const;
}

const integrals = reference('multiparton/dpd-y-integrals');

test.each(integrals.rows)(
  'the luminosity of κ = $kappa_sum from $y_min',
  ({ M, y_min, kappa_sum, value, seen_on_fine_grid }) => {
    const y = [
      { from: 1 / 7000, points: 24, map: 'power' },
      { from: 1 / mb_GeV, points: 12, map: 'power' },
      { from: 1 / mc_GeV, points: 24, map: 'gaussian', parameter: 2 * M },
    ];
    const got = doublePartonLuminosity(
      shaped(Math.floor(kappa_sum / 2), M, y),
      shaped(Math.ceil(kappa_sum / 2), M, y),
      y_min,
    );
    expectClose([got.value], [value], Math.max(tolerancesIn(integrals.tolerance)[0], 3 * seen_on_fine_grid));
    const { dpd } = shaped(kappa_sum, Math.SQRT2 * M, y);
    const withoutEnds = dpd.frame.y.integrate([dpd.profile('g g', 0.25, 0.25)], y_min, false);
    expectClose([16 * withoutEnds], [value], 1e-4);
  },
);

test.each(['exponential', 'root-exponential'])('the map %s serves a Yukawa tail', (map) => {
  const beam = shaped(0, 0, [{ from: 0, points: 32, map, parameter: 0.5 }], 'exp(-y/2)');
  expectClose([doublePartonLuminosity(beam, beam, 0.3).value], [2 * Math.PI * 1.3 * Math.exp(-0.3)], 1e-8);
  expectClose([beam.dpd.xxf('g g', 0.25, 0.25, 3)], [Math.exp(-1.5) / 16], 1e-7);
});

test.each([
  [
    'NNLO',
    ['unpolarised', 'unpolarised'],
    [
      [21, 21],
      [2, -1],
      [5, 4],
    ],
  ],
  [
    'NNLO',
    ['helicity', 'unpolarised'],
    [
      [21, 21],
      [2, -1],
    ],
  ],
  [
    'NLO',
    ['transversity', 'linear-gluon'],
    [
      [2, 21],
      [-1, 21],
    ],
  ],
])('a product without its cut stays one: %s, %s', (order, polarisations, pairs) => {
  const grid = { edges: [1e-5, 5e-3, 0.5, 1], degrees: [15, 15, 23] };
  const scales = [10, 80];
  const dpd = createDpd({
    ...slice,
    ...quiet,
    order,
    polarisations,
    input: { form: 'product', pdf, cut: false },
    mu: scales,
  });
  const singles = polarisations.map((type, side) => {
    const [operator] = evolutionOperators({ ...theory, ...quiet, order, type, grid }, [scales[side]]);
    const { x, size } = operator.grid;
    const sources = type === 'linear-gluon' ? [21] : [1, 2, 3, -1, -2, -3, ...(type === 'transversity' ? [] : [21])];
    return (pid: number, node: number) =>
      sources.reduce(
        (sum, from) =>
          operator
            .matrix(pid, from)
            .subarray(node * size, (node + 1) * size)
            .reduce((total, weight, k) => total + weight * pdf(from, x[k]), sum),
        0,
      );
  });
  const { x } = dpd.frame.x[0];
  for (const [a, b] of pairs) {
    for (const [i, j] of [
      [3, 20],
      [27, 27],
      [33, 31],
    ])
      expectClose([dpd.xxf([a, b], x[i], x[j])], [singles[0](a, i) * singles[1](b, j)], 1e-10);
  }
});

describe('a splitting at NNLO', () => {
  const start = createDpd({ ...slice, order: 'NNLO', input: { form: 'splitting', pdf, scale: mu0 } });

  test('does not depend on its path, and is symmetric in the two partons', () => {
    const direct = start.evolve({ mu: [500, 1000] });
    const stairs = [
      [3, mu0],
      [3, 20],
      [500, 20],
      [500, 1000],
    ].reduce((dpd, mu) => dpd.evolve({ mu }), start);
    expect(direct.flavours).toEqual([6, 6]);
    expectClose(sample(stairs, [...PAIRS, 't tbar']), sample(direct, [...PAIRS, 't tbar']), 1e-8);
    expectClose([start.evolve({ mu: [1000, 500] }).xxf('g u', 0.02, 0.1)], [direct.xxf('u g', 0.1, 0.02)], 1e-10);
  });

  test('comes back from 1 TeV', () => {
    const low = start.evolve({ mu: 2.25, flavours: 5 });
    const pairs = ['g g', 'u ubar', 'u g'];
    expectClose(
      sample(low.evolve({ mu: 1000, flavours: 5 }).evolve({ mu: 2.25, flavours: 5 }), pairs),
      sample(low, pairs),
      1e-6,
    );
  });

  test('has an error estimate within a factor 100 of the true error, mostly', () => {
    const ratios = [2e-4, 3e-3, 0.011, 0.07, 0.2].flatMap((x1) =>
      [1e-3, 0.03, 0.25].map((x2) => {
        const z = x1 / (x1 + x2);
        const exact = (alpha_s_mu0 / (4 * Math.PI ** 2)) * z * (1 - z) * (z * z + (1 - z) ** 2) * pdf(21, x1 + x2);
        const { value, error } = start.estimate('u ubar', x1, x2);
        expectClose([value], [exact], 1e-2);
        return error / Math.abs(value - exact);
      }),
    );
    expect(ratios.filter((ratio) => ratio > 0.01 && ratio < 100).length).toBeGreaterThan(0.8 * ratios.length);
  });

  test('is stored whole, adds and scales', async () => {
    const evolved = start.evolve({ mu: [3, 50] });
    const stored = dpdFromTable(dpdToTable(evolved));
    expect(stored.settings).toEqual(evolved.settings);
    expectClose(sample(stored.evolve({ mu: 60 })), sample(evolved.evolve({ mu: 60 })), 1e-10);
    expectClose(
      sample(stored.plus(evolved.times(2)), ['g g', 'u b']),
      sample(evolved, ['g g', 'u b']).map((value) => 3 * value),
      1e-10,
    );
    await expectRefusal(() => start.plus(evolved), 'SETTINGS_MISMATCH', 'mu.0');
    expect(start.xxf('g g', 0.6, 0.5)).toBe(0);
  });
});

test('the sums over the second parton do not depend on its scale, and evolve in the first like a PDF', () => {
  const x = { edges: [1e-9, 1e-5, 5e-3, 0.5, 1], degrees: [15, 15, 19, 23] };
  const start = createDpd({ ...theory, order: 'NLO', grid: { x, y: 1 }, input: { form: 'product', pdf, power: 3 } });
  const sums = (dpd, pid: number, x1: number) => [dpd.momentumSum(pid, x1).value, dpd.numberSum(pid, 'u', x1).value];
  const [first, second] = [
    [30, mu0],
    [mu0, 30],
  ].map((mu) => start.evolve({ mu }));
  expectClose(sums(second, 21, 0.05), sums(start, 21, 0.05), 1e-4);
  for (const which of [0, 1]) {
    const input = (pid: number, x1: number) => (Math.abs(pid) > 3 && pid !== 21 ? 0 : sums(start, pid, x1)[which]);
    const single = evolve({ ...theory, ...quiet, order: 'NLO', grid: x, input });
    expectClose([sums(first, 2, 0.05)[which]], [single.xfxQ2(2, 0.05, 900)], 1e-6);
  }
  const moment = integrate(
    (x2) => ((0.95 - x2) / (0.95 * (1 - x2))) ** 3 * ((pdf(2, x2) - pdf(-2, x2)) / x2),
    0,
    0.95,
    { singular: true },
  );
  expectClose([sums(start, 21, 0.05)[1]], [pdf(21, 0.05) * moment], 1e-5);
});

test('an input scale that depends on y brings each y from its own scale and flavours', () => {
  const y = [
    { from: 0.05, points: 4, map: 'power' },
    { from: 1 / mb_GeV, to: 0.6, points: 4, map: 'power' },
  ];
  const settings = { ...theory, order: 'NLO', mu: 40, input: { form: 'splitting', pdf, scale: 'b0 / y', width: 5 } };
  const whole = createDpd({ ...settings, grid: { x: small, y } });
  for (const [distance, nf] of [
    [0.05, 5],
    [0.6, 4],
  ]) {
    const mu = 1.1229189671337703 / distance;
    const single = evolve({ ...theory, order: 'NLO', input: pdf, tolerance: 1e-8 });
    const start = createDpd({ ...settings, mu, grid: { x: small, y: distance } });
    const x = start.frame.x[0].x[3];
    const exact =
      (single.alphasQ2(mu * mu) / (32 * (Math.PI * distance) ** 2)) *
      single.xfxQ2(21, 2 * x, mu * mu) *
      Math.exp(-(distance ** 2) / 20);
    expect(start.flavours).toEqual([nf, nf]);
    expectClose(
      [start.xxf('c cbar', x, x), whole.xxf('b g', 0.01, 0.1, distance)],
      [exact, start.evolve({ mu: 40 }).xxf('b g', 0.01, 0.1)],
      1e-6,
    );
  }
});

test('the polarised splittings keep within the unpolarised one, as probabilities must', () => {
  const at = (polarisations, pair: string) => {
    const dpd = createDpd({
      ...theory,
      ...quiet,
      order: 'LO',
      polarisations,
      grid: { x: small, y: 1 },
      input: { form: 'splitting', pdf, scale: mu0 },
    });
    return dpd.xxf(pair, dpd.frame.x[0].x[5], dpd.frame.x[0].x[7]);
  };
  const [plain, linear] = ['unpolarised', 'linear-gluon'];
  // Two massless quarks have opposite helicities, and the amplitudes for the gluons' linear polarisations are real.
  expectClose([at('helicity', 'u ubar')], [-at(plain, 'u ubar')], 1e-12);
  expect(Math.abs(at('transversity', 'u ubar'))).toBeLessThan(at(plain, 'u ubar'));
  const [all, first, second, both] = [plain, [linear, plain], [plain, linear], linear].map((pair) => at(pair, 'g g'));
  expectClose([all - first - second + both], [2 * both], 1e-10);
});

test('bad settings are named', async () => {
  const base = { ...theory, order: 'LO', grid: { x: small, y: 1 }, input: { form: 'product', pdf } };
  const make = (change: object) => () => createDpd({ ...base, ...quiet, ...change });
  await expectRefusal(() => createDpd(base).xxf('g g', 1e-4, 0.1), 'OUT_OF_RANGE', 'x1', 'grid.x');
  await expectRefusal(() => createDpd(base).xxf('g g', 0.1, 0.1, 2), 'OUT_OF_RANGE', 'grid.y');
  await expectRefusal(() => createDpd(base).xxf('g gluon', 0.1, 0.1), 'INVALID_ARGUMENT', 'gluon');
  await expectRefusal(make({ order: 'NNLO', polarisations: 'linear-gluon' }), 'UNSUPPORTED', 'linear-gluon', 'NNLO');
  await expectRefusal(make({ grid: { x: small } }), 'INVALID_ARGUMENT', 'input.width');
  await expectRefusal(
    make({ polarisations: ['helicity', 'unpolarised'], input: { form: 'splitting', pdf } }),
    'INVALID_ARGUMENT',
    'does not split',
  );
  await expectRefusal(
    make({ input: { form: 'user', pairs: { 'c g': 'x1' } } }),
    'INVALID_ARGUMENT',
    'partons 4 and 21',
    '3 flavours',
  );
  await expectRefusal(
    make({ input: [{ form: 'user', pairs: { 'g g': 'log(x1 - 0.1)' } }] }),
    'INVALID_ARGUMENT',
    'input[0]',
    'NaN',
  );
  await expectRefusal(make({ input: { form: 'splitting', pdf, power: 2 } }), 'INVALID_ARGUMENT', 'power');
});
