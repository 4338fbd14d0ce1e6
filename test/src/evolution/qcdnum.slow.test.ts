import { describe, expect, test } from 'vitest';
import {
  combineDensities,
  createCoupling,
  DisBatch,
  evolve,
  Qcdnum,
  structureFunctions,
} from '../../../entries/evolution.js';
import { readTable, writeTable } from '../../../index.js';
import { expectClose, expectRefusal, quiet, scratch, worstError } from '../../support/checks.js';
import { difference, lesHouches } from '../../support/evolution.js';
import { reference } from '../../support/reference.js';

const path = scratch();
const file = reference('methods/qcdnum');
const setUp = file.evolution_setup;
const sumOf =
  ({ terms }) =>
  (x: number) =>
    terms.reduce((sum, [A, a, b]) => sum + A * x ** a * (1 - x) ** b, 0);
const byQuark = (values: number[]) => Object.fromEntries(values.map((value, k) => ['cbt'[k], value]));
const [gluon, singlet, valence] = [setUp.inputs.xg, setUp.inputs.xSigma, setUp.inputs.xqv].map(sumOf);
const theory = {
  order: setUp.order,
  alphas: { value: setUp.alphas_ref, mu: Math.sqrt(setUp.alphas_ref_Q2), masses: byQuark(setUp.alphas_masses) },
  masses: byQuark(setUp.pdf_thresholds_Q2.map(Math.sqrt)),
};
const q02 = setUp.Q02;
const gridOf = (nodes: number, more = {}) => ({
  x: { min: 1e-4, nodes },
  q2: { min: 2, max: 1e4, nodes: 30, add: [q02, 100] },
  ...more,
});
const QUARKS = [-5, -4, -3, -2, -1, 1, 2, 3, 4, 5];

describe('qcdnum', () => {
  test.each(file.alphas)('alpha_s from $alphas0', (row) => {
    const coupling = createCoupling({
      alphas: { value: row.alphas0, mu: Math.sqrt(row.Q02), loops: 2 },
      masses: byQuark(file.alphas_setup.masses),
    });
    expectClose(file.alphas_setup.Q2.map(coupling.alphasQ2), row.alphas, file.tolerance.alphas);
    expectClose(
      [3, 4, 5, 6].map((nf) => coupling.lambda(nf)),
      row.Lambda_nf3_to_6,
      file.tolerance.alphas,
    );
  });

  const tolerance = Number(/\de-\d+/.exec(file.tolerance.evolution));
  test.each(file.evolution)('the main engine at Q2 = $Q2, aR = $aR, aM = $aM', (row) => {
    const input = (pid: number, x: number) =>
      pid === 21 ? gluon(x) : Math.abs(pid) === 2 ? (singlet(x) + Math.sign(pid) * valence(x)) / 2 : 0;
    const pdf = evolve({
      ...theory,
      mu0: Math.sqrt(q02),
      input,
      muR2OverMuF2: row.aR,
      xMin: setUp.x[0],
      muMin: 2.1,
      muMax: 100,
      tolerance: 1e-7,
    });
    const sum = (sign) =>
      setUp.x.map((x) => QUARKS.reduce((total, pid) => total + sign(pid) * pdf.xfxQ2(pid, x, row.muM2), 0));
    const of = (observable, sign) =>
      structureFunctions(
        pdf,
        {
          observable,
          exchange: Object.fromEntries(QUARKS.map((pid) => [pid, sign(pid)])),
          muF2: { a: row.aM },
          muR2: { a: row.aR },
        },
        setUp.x.map((x) => ({ x, q2: row.Q2 })),
      );
    const got = {
      xg: setUp.x.map((x) => pdf.xfxQ2(21, x, row.muM2)),
      xSigma: sum(() => 1),
      xqv: sum(Math.sign),
      F2_singlet: of('F2', () => 1),
      FL_singlet: of('FL', () => 1),
      xF3: of('xF3', Math.sign),
    };
    for (const [name, values] of Object.entries(got)) expectClose(values, row[name], tolerance);
    expectClose([pdf.alphasQ2(row.aR * row.muM2)], [row.alphas_muR], file.tolerance.alphas);
  });

  const worst = (nodes: number, interpolation: string) => {
    const grid = {
      x: { min: setUp.x[0], nodes, add: setUp.x },
      q2: { min: 4, max: 1e4, nodes: 80, add: [q02, ...file.evolution.map(({ muM2 }) => muM2)] },
      interpolation,
    };
    return Math.max(
      ...file.evolution.map((row) => {
        const analysis = new Qcdnum({ ...theory, grid, muR2OverMuF2: row.aR });
        const [pair, minus] = [
          analysis.singlet({ q02, singlet, gluon }),
          analysis.nonSinglet('valence', { q02, values: valence }),
        ];
        const of = (name, density) => (x) =>
          analysis.structureFunction(name, density, x, row.Q2, { muF2: { a: row.aM } });
        const value = (density) => (x) => density.value(x, row.muM2);
        const got = {
          xg: value(pair.gluon),
          xSigma: value(pair.singlet),
          xqv: value(minus),
          F2_singlet: of('F2', pair.singlet),
          FL_singlet: of('FL', pair.singlet),
          xF3: of('xF3', minus),
        };
        return Math.max(...Object.entries(got).map(([name, f]) => worstError(setUp.x.map(f), row[name])));
      }),
    );
  };
  test('the linear scheme gains a factor of about 3 for each doubling, and the quadratic one more', () => {
    const [linear, quadratic] = ['linear', 'quadratic'].map((interpolation) =>
      [40, 80, 160].map((nodes) => worst(nodes, interpolation)),
    );
    for (const k of [1, 2]) expect(linear[k - 1] / linear[k]).toBeGreaterThan(2.5);
    expect(linear[0] / linear[2]).toBeLessThan(4.5 ** 2);
    expect(quadratic[2]).toBeLessThan(linear[2] / 5);
  });

  test.each(file.heavy_LO)('heavy quarks at x = $x, Q2 = $Q2', (row) => {
    const frozen = {
      xfxQ2: (pid, x) => (pid === 21 ? sumOf(file.heavy_setup.xg)(x) : 0),
      alphasQ2: () => file.heavy_setup.alphas,
    };
    const heavy = { [row.e2 > 0.2 ? 'c' : 'b']: row.m, only: true };
    const got = ['F2', 'FL'].map(
      (observable) =>
        structureFunctions(frozen, { observable, order: 'NLO', nf: 3, heavy }, [{ x: row.x, q2: row.Q2 }])[0],
    );
    expectClose(got, [row.F2h, row.FLh], file.tolerance.heavy_LO);
  });
});

describe('named densities', () => {
  const analysis = new Qcdnum({ ...theory, grid: gridOf(40) });
  const pair = analysis.singlet({ q02, singlet, gluon });
  const xs = [1e-3, 0.05, 0.5];
  const valuesOf = (density, q2: number) => xs.map((x) => density.value(x, q2));
  const onNodes = (density, q2: number) => analysis.x.nodes.subarray(0, -1).map((x) => density.value(x, q2));

  test('the analytic and the numerical LO weights agree', () => {
    expect(analysis.checkWeights()).toBeLessThan(1e-10);
  });

  test('a chain equals one call, and up then down returns the input', () => {
    const chained = analysis.singlet({
      q02: 100,
      singlet: onNodes(pair.singlet, 100),
      gluon: onNodes(pair.gluon, 100),
    });
    for (const q2 of [2, q02, 1e4]) expectClose(valuesOf(chained.gluon, q2), valuesOf(pair.gluon, q2), 1e-10);
  });

  test('the proton is continuous at the thresholds, and equals that of all flavours', () => {
    const shares = [0.3, 0.5, 0.15, 0.05];
    const plus = [
      ...shares.map((share) => analysis.plus(pair, { q02, values: (x) => (share - 0.25) * singlet(x) })),
      analysis.plus(pair, 'b'),
    ];
    const charge = (k: number) => (k % 2 ? 4 / 9 : 1 / 9);
    const proton = combineDensities([
      [{ 4: 5 / 18, 5: 11 / 45 }, pair.singlet],
      ...plus.map((density, k) => [k < 4 ? charge(k) : { 5: charge(k) }, density]),
    ]);
    expectClose(valuesOf(proton, 25 * (1 + 1e-8)), valuesOf(proton, 25), 1e-7);
    expectClose(
      valuesOf(plus[2], 4 * (1 + 1e-8)).map((value, k) => value - plus[2].value(xs[k], 4)),
      valuesOf(pair.singlet, 4).map((value) => value / 12),
      1e-6,
    );
    const input = (pid: number, x: number) =>
      pid === 21 ? gluon(x) : ((shares[Math.abs(pid) - 1] ?? 0) * singlet(x)) / 2;
    const all = evolve({ ...theory, method: 'qcdnum', grid: gridOf(40), mu0: Math.sqrt(q02), input });
    expectClose(
      valuesOf(proton, 500),
      structureFunctions(
        all,
        { observable: 'F2', order: 'LO', ...quiet },
        xs.map((x) => ({ x, q2: 500 })),
      ),
      1e-11,
    );
  });

  test('at LO with aM = 1/4, F2 is the density at a quarter of Q2', () => {
    const lowest = new Qcdnum({ order: 'LO', grid: gridOf(40) });
    const density = lowest.nonSinglet('difference', { q02, values: valence });
    expectClose(
      [lowest.structureFunction('F2', density, 0.1, 8, { muF2: { a: 0.25 } })],
      [density.value(0.1, 2)],
      1e-14,
    );
  });

  test('cuts change no value inside, and name what fails outside', async () => {
    const cut = new Qcdnum({ ...theory, grid: gridOf(40), cuts: { xMin: 1e-3, energy: 100, q2Max: 5000 } }).singlet({
      q02,
      singlet,
      gluon,
    });
    for (const [x, q2] of [
      [1e-3, 10],
      [0.011, 109],
      [0.5, 5000],
      [0.002, 2.5],
    ])
      expect(cut.gluon.value(x, q2)).toBe(pair.gluon.value(x, q2));
    expect(cut.gluon.fails(5e-4, 6).map(({ name, meaning }) => meaning ?? name)).toEqual(['x', 'x s']);
    expect(cut.gluon.value(0.01, 200, { outside: 'zero' })).toBe(0);
    await expectRefusal(
      () => cut.gluon.value(0.01, 200),
      'OUT_OF_RANGE',
      'x >= 0.001 holds',
      'Q2 <= 5000 holds',
      'Q2 <= x s = 100 FAILS',
    );
  });

  test('the scales below the Landau pole are cut', async () => {
    const low = new Qcdnum({ grid: { x: { min: 0.01, nodes: 10 }, q2: { min: 0.01, max: 10, nodes: 10 } } });
    await expectRefusal(
      () => low.nonSinglet('valence', { q02: 10, values: valence }).value(0.1, 0.05),
      'OUT_OF_RANGE',
      'Landau pole',
    );
  });

  test('the grid answers queries', () => {
    expect([
      analysis.q2.below(100).exact,
      analysis.q2.below(101).value,
      analysis.q2.nearest(99.9).value,
      analysis.x.below(1e-5),
    ]).toEqual([true, 100, 100, undefined]);
    const { nodes } = analysis.x;
    expectClose(
      [nodes[2] / nodes[1], nodes[40] - nodes[39], nodes.length],
      [nodes[1] / nodes[0], nodes[39] - nodes[38], 41],
      1e-10,
    );
    expect([analysis.flavours(30), analysis.log[0].density, analysis.counts.evolutions > 0]).toEqual([
      5,
      'singlet and gluon',
      true,
    ]);
  });

  test('the mistakes that QCDNUM lets pass are refused', async () => {
    await expectRefusal(
      () => analysis.structureFunction('xF3', pair.singlet, 0.1, 10),
      'INVALID_ARGUMENT',
      'non-singlet',
    );
    await expectRefusal(
      () => analysis.structureFunction('F2', pair.gluon, 0.1, 10),
      'INVALID_ARGUMENT',
      'quark density',
    );
    await expectRefusal(() => analysis.heavy('F2', 'c', pair, 0.1, 10), 'INVALID_ARGUMENT', 'nf must be 3');
    await expectRefusal(() => analysis.singlet({ q02, singlet }), 'INVALID_ARGUMENT', 'gluon');
    await expectRefusal(() => analysis.singlet({ q02: 8.1, singlet, gluon }), 'INVALID_ARGUMENT', 'must be a node');
    await expectRefusal(
      () => analysis.nonSinglet('valence', { q02, values: valence, q2Max: 100 }).value(0.1, 200),
      'OUT_OF_RANGE',
      'Q2 <= 100 FAILS',
    );
    await expectRefusal(
      () => new Qcdnum({ order: 'LO', grid: gridOf(40) }).structureFunction('F2', pair.singlet, 0.1, 10),
      'SETTINGS_MISMATCH',
    );
  });
});

test('stored weights are used, heavy ones too, and a mismatch is named', async () => {
  const settings = {
    nf: 3,
    grid: { x: { min: 1e-3, nodes: 30 }, q2: [5, 7, 10], interpolation: 'quadratic' },
    ...quiet,
  };
  const results = (analysis) => {
    const pair = analysis.singlet({ q02: 10, singlet, gluon });
    return [
      pair.gluon.value(0.01, 5),
      analysis.structureFunction('FL', pair.singlet, 0.01, 7),
      analysis.heavy('F2', 'c', pair, 1e-3, 10),
    ];
  };
  const first = new Qcdnum(settings);
  await writeTable(first.weightTable(['c']), path('weights.parquet'));
  const weights = await readTable(path('weights.parquet'));
  expect(results(new Qcdnum({ ...settings, weights }))).toEqual(results(first));
  const doubled = (name: string) => ({
    ...weights,
    arrays: {
      ...weights.arrays,
      [name]: { ...weights.arrays[name], values: weights.arrays[name].values.map((value) => 2 * value) },
    },
  });
  expect(results(new Qcdnum({ ...settings, weights: doubled('F2 c born') }))[2]).toBeGreaterThan(
    1.3 * results(first)[2],
  );
  expect(results(new Qcdnum({ ...settings, weights: doubled('LO gg nf=3') }))[0]).not.toBeCloseTo(results(first)[0], 1);
  const frozen = {
    xfxQ2: (pid, x) => (pid === 21 ? gluon(x) : pid === 1 ? singlet(x) : 0),
    alphasQ2: first.coupling.alphasQ2,
  };
  expectClose(
    [results(first)[2]],
    structureFunctions(frozen, { observable: 'F2', order: 'NNLO', nf: 3, heavy: { c: 1.5, only: true }, ...quiet }, [
      { x: 1e-3, q2: 10 },
    ]),
    1e-2,
  );

  await expectRefusal(
    () => new Qcdnum({ ...settings, weights, heavyMasses: { c: 1.4 } }),
    'SETTINGS_MISMATCH',
    'heavyMasses.c = 1.5',
  );
  const other = { ...settings, weights, grid: { ...settings.grid, x: { min: 1e-3, nodes: 20 } } };
  await expectRefusal(() => new Qcdnum(other), 'SETTINGS_MISMATCH', 'nodes in x = 30');
  await expectRefusal(
    () => new Qcdnum({ ...settings, weights, grid: { ...settings.grid, q2: [5, 8, 10] } }),
    'SETTINGS_MISMATCH',
    'q2.1 = 7',
  );
  expect(['skip', 'overwrite'].map((onMismatch) => new Qcdnum({ ...other, onMismatch }).x.nodes.length)).toEqual([
    21, 31,
  ]);
});

test('as a method of evolve it approaches the main engine at NNLO, and knows its error', () => {
  const settings = { ...lesHouches(), xMin: 1e-3, muMax: 100, muR2OverMuF2: 2 };
  const exact = evolve(settings);
  for (const interpolation of ['linear', 'quadratic']) {
    const pdf = evolve({ ...settings, method: 'qcdnum', grid: { interpolation } });
    const error = difference(pdf, exact, [2, 100, 1e4], 1e-3);
    expect(error).toBeLessThan(3 * pdf.errorEstimate);
    expect(error).toBeGreaterThan(pdf.errorEstimate / 10);
    expectClose(
      [0.001, 0.1].map((x) => pdf.xfxQ2(5, x, 1e4)),
      [0.001, 0.1].map((x) => exact.xfxQ2(5, x, 1e4)),
      interpolation === 'linear' ? 2e-2 : 2e-3,
    );
  }
});

test('an offset of muR2 acts as a ratio does where the two agree', () => {
  const gluonWith = (more) =>
    new Qcdnum({ grid: { x: { min: 0.01, nodes: 20 }, q2: [100, 100.1] }, ...more }).singlet({
      q02: 100,
      singlet,
      gluon,
    }).gluon;
  const slope = (density) => density.value(0.01, 100.1) - density.value(0.01, 100);
  expectClose([slope(gluonWith({ muR2Offset: 200.1 }))], [slope(gluonWith({ muR2OverMuF2: 3 }))], 1e-6);
});

test('a batch and single calls agree', () => {
  const pdf = evolve(lesHouches());
  const points = [
    { x: 1e-3, q2: 10 },
    { x: 0.2, q2: 10 },
    { x: 0.2, q2: 300 },
  ];
  const single = points.map((point) => structureFunctions(pdf, { observable: 'F2' }, [point])[0]);
  expectClose(new DisBatch({ observable: 'F2' }, points, pdf).evaluate(pdf), single, 1e-7);
});
