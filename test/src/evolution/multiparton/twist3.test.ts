import { describe, expect, test } from 'vitest';
import {
  evolveTwist3,
  Twist3,
  Twist3Kernels,
  Twist3Operator,
  twist3KernelAction,
  twist3Kernels,
  twist3Operator,
} from '../../../../entries/multiparton.js';
import { Definitions } from '../../../../src/numerics/expression/definitions.js';
import { expectClose, expectRefusal } from '../../../support/checks.js';
import { reference, tolerancesIn } from '../../../support/reference.js';
import { twist3Of } from '../../../support/twist3.js';

const action = reference('multiparton/twist3-kernel-action');
const scope = new Definitions(['x1', 'x2'], action.definitions);
const formula = scope.compile(action.function, []);
const f = (x1: number, x2: number) => formula(scope.valuesAt(x1, x2));

test.each(action.rows)('the kernels at $x1_x2', ({ x1_x2: [x1, x2], values, as_printed = values }) => {
  for (const [lineTerms, want] of [
    [true, values],
    [false, as_printed],
  ]) {
    expectClose(
      Object.values(twist3KernelAction(f, x1, x2, { lineTerms })),
      want,
      tolerancesIn(action.tolerance)[0],
      Array(9).fill(1),
    );
  }
});

test.each([
  [0.3, 0, 0, 1],
  [0, -0.3, 1, 0],
  [0.3, -0.3, 1, 0],
])('each kernel is continuous across the line through %d, %d', (x1, x2, d1, d2) => {
  const on = Object.values(twist3KernelAction(f, x1, x2));
  const gap = (step: number) =>
    Math.max(
      ...Object.values(twist3KernelAction(f, x1 + step * d1, x2 + step * d2)).map((value, k) =>
        Math.abs(value - on[k]),
      ),
    );
  for (const side of [-1, 1]) expect(gap(side * 2e-4)).toBeLessThan(Math.min(0.1, gap(side * 2e-3) / 4));
});

const discrete = reference('multiparton/twist3-honeycomb');

test("the paper's discretisation", () => {
  const { n, M, alpha, x_min } = discrete.grid;
  const grid = { degree: 1, angles: 6 * n, rings: M, exponent: alpha, xMin: x_min, lineTerms: false };
  for (const steps of [undefined, 100]) {
    const got = evolveTwist3({ ...twist3Of(discrete), grid, steps });
    for (const { x1_x2, values } of discrete.rows) {
      expectClose(
        discrete.columns.map((name) => got.value(name, ...x1_x2)),
        values,
        tolerancesIn(discrete.tolerance)[0],
        discrete.scale,
      );
    }
  }
});

const converged = reference('multiparton/twist3-converged');
const model = twist3Of(converged);

test('the converged solution, on the default grid', () => {
  const got = evolveTwist3(model);
  const [inner, outer] = tolerancesIn(converged.tolerance);
  for (const { j, scale, rows } of converged.rings) {
    for (const { x1_x2, values } of rows)
      expectClose(
        converged.columns.map((name) => got.value(name, ...x1_x2)),
        values,
        j <= 10 ? inner : outer,
        scale,
      );
  }
});

test('moments run with their anomalous dimensions', () => {
  const time = (0.2 / (4 * Math.PI)) * Math.log(4);
  const h = '(1-x1^2) (1-x2^2) (1-x3^2)';
  const input = {
    T_u: `${h} (1 + x2^2)`,
    T_d: `-${h}/3`,
    'T3F+': `${h} sin(x1 - x3)`,
    E_u: `${h} (1 + x1 - x3)`,
    H_u: `${h} x2`,
  };
  const [before, after] = [1, 2].map((mu) => evolveTwist3({ input, mu0: 1, mu, nf: 4, alphas: () => 0.2 }));
  const rate = (moment: (one) => number) => -Math.log(moment(after) / moment(before)) / time;
  expectClose(
    [
      rate((one) => one.moment('T_u').value - one.moment('T_d').value),
      rate((one) => ['u', 'd', 's', 'c'].reduce((sum, quark) => sum + one.moment(`T_${quark}`).value, 0)),
      rate((one) => one.moment('E_u').value),
      rate((one) => one.moment('E_u', 'x1 - x3').value),
      rate((one) => one.moment('H_u', (_, x2) => x2).value),
    ],
    [77 / 9, 77 / 9 + 8 / 3, 55 / 9, 73 / 9, 104 / 9],
    1e-3,
  );
  // The hexagon of the radius r has the area 3 r².
  const cone = evolveTwist3({ input: { T_u: '1 - r' }, mu0: 1, mu: 1, alphas: 0.2 }).moment('T_u');
  expectClose([cone.value, cone.hole], [1, 3e-4 * 0.99], 1e-4);
});

describe('on a small grid', () => {
  const grid = { degree: 1, angles: 24, rings: 8 };
  const settings = { ...model, grid };
  const evolved = evolveTwist3(settings);
  const POINTS = [
    [0.03, 0.05],
    [-0.2, 0.07],
    [0, -0.11],
  ];
  const sample = (one, names = converged.columns) =>
    names.flatMap((name) => POINTS.map(([x1, x2]) => one.value(name, x1, x2)));
  const expectSame = (got, want, tolerance = 1e-9) =>
    expectClose(sample(got), sample(want), tolerance, sample(want).fill(1));

  test('two legs equal one, and a leg can be undone', () => {
    const middle = evolveTwist3({ ...settings, mu: 3 });
    const { alphas, masses } = settings;
    expectSame(evolveTwist3({ input: middle, mu: 100, alphas, masses }), evolved);
    expectSame(evolveTwist3({ input: evolved, mu: 10, alphas, masses }), evolveTwist3({ ...settings, mu: 10 }), 1e-8);
    expect([
      middle.nf,
      middle.value('T_b', 0.1, 0.1),
      evolveTwist3({ ...settings, mu: 1.27 }).value('T_c', 0.1, 0.1),
    ]).toEqual([4, 0, 0]);
    expect(Math.abs(middle.value('T_c', 0.1, 0.1))).toBeGreaterThan(1e-4);
  });

  test.each([
    ['T', ['T_u', 'DT_u', 'T3F+', 'T3F-']],
    ['S', ['S+_u', 'S-_u', 'Fc+', 'Fc-']],
    ['Sc', ['Sc+_u', 'Sc-_u', 'Fc+', 'T3F-', 'E_u', 'H_u']],
  ])('the result has the symmetries, and goes back in through the basis %s', (_, names) => {
    const input = Object.fromEntries(
      names.map((name) => [name, (x1: number, x2: number) => evolved.value(name, x1, x2)]),
    );
    const again = evolveTwist3({ ...settings, input, mu: 1 });
    const all = ['T_u', 'DT_u', 'S-_u', 'Sc-_u', 'DT3F+', 'G-', 'Y+', 'F6-'];
    expectClose(sample(again, all), sample(evolved, all), 1e-10, sample(again, all).fill(1));
  });

  test('the gluon functions obey their relations', () => {
    const [x1, x2, x3] = [0.1, 0.05, -0.15];
    for (const [sign, c] of [
      [1, '+'],
      [-1, '-'],
    ] as const) {
      const at = (name: string, a = x1, b = x2) => evolved.value(name + c, a, b);
      expectClose(
        [at('DT3F'), at('DT3F'), at('T3F'), at('G')],
        [
          sign * (at('T3F', x1, x3) - at('T3F', x2, x1)),
          sign * (at('Y', x1, x3) - at('Y', x2, x1)),
          4 * at('F2') + 2 * at('F4'),
          -sign * at('G', x2, x1),
        ],
        1e-9,
        [1, 1, 1, 1],
      );
    }
    expect(evolved.qiuSterman('u', 0.2)).toBe(evolved.value('T_u', -0.2, 0));
  });

  test('a change inside a radius changes nothing outside it', () => {
    const changed = evolveTwist3({
      ...settings,
      input: { ...model.input, T_u: `${model.input.T_u} + 50 max(0, 0.05 - r)` },
    });
    expectClose(
      [changed.value('T_u', 0.1, 0.1), changed.value('T3F+', -0.15, 0)],
      [evolved.value('T_u', 0.1, 0.1), evolved.value('T3F+', -0.15, 0)],
      1e-9,
    );
    expect(changed.value('T_u', 0.01, 0.01) - evolved.value('T_u', 0.01, 0.01)).toBeGreaterThan(0.1);
  });

  test('kernels, operator and distribution come back from their tables', async () => {
    const { input, ...theory } = settings;
    const table = twist3Kernels(grid).toTable();
    const operator = Twist3Operator.fromTable(twist3Operator(theory).toTable());
    expectSame(evolveTwist3({ ...model, kernels: Twist3Kernels.fromTable(table) }), evolved, 0);
    expectSame(operator.apply(input), evolved, 1e-7);
    expectSame(Twist3.fromTable(evolved.toTable()), evolved, 0);
    operator.require(theory);
    await expectRefusal(
      () => Twist3Kernels.fromTable(table, { ...grid, xMin: 0.02 }),
      'SETTINGS_MISMATCH',
      'grid.xMin',
    );
    await expectRefusal(
      () => evolveTwist3({ ...model, grid: { ...grid, lineTerms: false }, kernels: Twist3Kernels.fromTable(table) }),
      'SETTINGS_MISMATCH',
      'lineTerms',
    );
    await expectRefusal(() => operator.require({ ...theory, alphas: 0.2 }), 'SETTINGS_MISMATCH', 'alphas');
    await expectRefusal(() => operator.apply(evolved), 'SETTINGS_MISMATCH', 'mu');
  });

  test('bad inputs are named', async () => {
    const run = (change: object) => () => evolveTwist3({ ...settings, ...change });
    await expectRefusal(
      run({ input: { T_u: '(1-r) x2' } }),
      'INVALID_ARGUMENT',
      'T_u(x1, x2, x3) = T_u(-x3, -x2, -x1)',
      /at \(0\.0075, 0\.0025, -0\.01\)/,
    );
    await expectRefusal(run({ input: { 'T3F+': '1-r' } }), 'INVALID_ARGUMENT', '= -T3F+(x3, x2, x1)');
    await expectRefusal(run({ input: { 'S+_u': '1-r' } }), 'INVALID_ARGUMENT', 'S-_u');
    await expectRefusal(run({ input: { T_u: '1-r', 'Sc+_u': '1-r' } }), 'INVALID_ARGUMENT', 'another basis');
    await expectRefusal(run({ input: { T_c: '1-r' } }), 'INVALID_ARGUMENT', '3 flavours');
    await expectRefusal(run({ input: { Tu: '1-r' } }), 'INVALID_ARGUMENT', 'nearest is "T_u"');
    await expectRefusal(run({ input: { T_u: '1/x2' } }), 'INVALID_ARGUMENT', 'Infinity at (0.01, 0, -0.01)');
    await expectRefusal(run({ mu0: 10, mu: 2 }), 'INVALID_ARGUMENT', 'only upwards');
    await expectRefusal(run({ mu0: 0.1 }), 'OUT_OF_RANGE', 'alphas');
    await expectRefusal(() => evolved.value('T_u', 0.001, 0.002), 'OUT_OF_RANGE', 'grid.xMin = 0.01');
    const warnings = [];
    evolveTwist3({ ...settings, input: { T_u: 1 }, onWarning: (warning) => warnings.push(warning.message) });
    expect(warnings).toEqual([expect.stringContaining('must vanish')]);
  });
});
