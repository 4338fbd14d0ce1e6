import { describe, expect, test } from 'vitest';
import {
  createSpline,
  evolve,
  StructureSplines,
  splineFromTable,
  splineToTable,
  structureFunctions,
} from '../../../entries/evolution.js';
import { readTable, writeTable } from '../../../index.js';
import { compileExpression } from '../../../src/numerics/expression/compile.js';
import { integrate } from '../../../src/numerics/quadrature.js';
import { expectClose, expectRefusal, scratch } from '../../support/checks.js';
import { lesHouches } from '../../support/evolution.js';
import { reference } from '../../support/reference.js';

const path = scratch();

describe('splint', () => {
  const file = reference('methods/splint');
  const f = compileExpression(file.function, ['x', 'mu2']);
  const [x, q2] = [file.nodes.y.map((y) => Math.exp(-y)), file.nodes.mu2];
  const spline = createSpline(f, { x, q2 });
  test.each(file.points)('at x = $x, mu2 = $mu2', (point) => {
    const got = [
      spline.value(point.x, point.mu2),
      ...[{ x: 1 }, { q2: 1 }].map((orders) => spline.derivative(orders, point.x, point.mu2)),
    ];
    expectClose(got, [point.spline, point.dS_dx, point.dS_dmu2], file.tolerance.spline);
  });
  test.each(file.integrals_2d)('over $x and $mu2, sqrt(s) = $sqrt_s', (row) => {
    expectClose(
      [spline.integral({ x: row.x, q2: row.mu2, energy: row.sqrt_s || undefined })],
      [row.spline],
      file.tolerance.spline,
    );
  });
  test.each(file.integrals_1d)('over $over', (row) => {
    const fixed = row.over === 'x' ? { q2: row.at_mu2 } : { x: Math.exp(-row.at_y) };
    const range = { [row.over === 'x' ? 'x' : 'q2']: row.range };
    const got = [createSpline(f, { x, q2, ...fixed }).integral(range), spline.integral({ ...range, ...fixed })];
    expectClose(got, [row.spline, row.spline], file.tolerance.spline);
  });
});

const bicubic = (x: number, q2: number) =>
  (2 - Math.log(x)) ** 3 * (1 + Math.log(q2) ** 3) + Math.log(x) * Math.log(q2) ** 2;
const axes = { x: { min: 1e-4, max: 1, nodes: 12 }, q2: { min: 2, max: 1e4, nodes: 9 } };
const exact = createSpline(bicubic, axes);

test('a bicubic is exact, with its derivatives, its integrals and its extrapolation', () => {
  const free = exact.with({ outside: 'extrapolate' });
  expectClose([exact.value(0.013, 77), free.value(1e-6, 1e5)], [bicubic(0.013, 77), bicubic(1e-6, 1e5)], 1e-11);
  const slope = (x: number) =>
    (exact.derivative({ x: 1, q2: 2 }, x + 1e-6, 77) - exact.derivative({ x: 1, q2: 2 }, x - 1e-6, 77)) / 2e-6;
  expectClose([exact.derivative({ x: 2, q2: 2 }, 0.013, 77)], [slope(0.013)], 1e-7);
  const box = (low: number, s: number) =>
    integrate((q2) => integrate((x) => bicubic(x, q2), Math.max(low, q2 / s), 0.02), 5, Math.min(3000, 0.02 * s), {
      breaks: [low * s],
    });
  expectClose(
    [
      exact.integral({ x: [1e-3, 0.02], q2: [5, 3000], energy: 200 }),
      free.integral({ x: [1e-5, 0.02], q2: [5, 3000] }),
    ],
    [box(1e-3, 4e4), box(1e-5, 1e99)],
    1e-8,
  );
  expectClose([exact.integral({ x: [0.01, 0.01 + 1e-9], q2: 50 }) / 1e-9], [bicubic(0.01, 50)], 1e-6);
});

test('integrals add up, and the rules on the limit approach the adaptive one', () => {
  const part = (x, q2, crossed?) => exact.integral({ x, q2, energy: 100, crossed });
  const whole = part([1e-3, 0.5], [3, 3000]);
  expectClose(
    [part([1e-3, 0.02], [3, 3000]) + part([0.02, 0.5], [3, 150]) + part([0.02, 0.5], [150, 3000])],
    [whole],
    1e-12,
  );
  const misses = ['whole', 2, 3, 4].map((crossed) => Math.abs(part([1e-3, 0.5], [3, 3000], crossed) / whole - 1));
  for (const k of [1, 2, 3]) expect(misses[k]).toBeLessThan(misses[k - 1] / 10);
  expect(part([1e-3, 2e-3], [100, 200])).toBe(0);
});

test('extrapolation has a degree for each axis', () => {
  const line = createSpline((x) => Math.log(x) ** 3, { x: [0.01, 0.03, 0.1, 0.3, 1] });
  const [u, d] = [Math.log(0.01), Math.log(0.1)];
  const taylor = [u ** 3, 3 * u * u * d, 3 * u * d * d, d ** 3];
  const got = [0, 1, 2, 3].map((x) => line.with({ outside: 'extrapolate', degrees: { x } }).value(1e-3));
  expectClose(
    got,
    [1, 2, 3, 4].map((count) => taylor.slice(0, count).reduce((a, b) => a + b)),
    1e-11,
  );
  expect(line.with({ outside: 'zero' }).value(1e-3)).toBe(0);
  expect(line.with({ outside: 'zero' }).integral({ x: [1e-3, 0.5] })).toBe(line.integral({ x: [0.01, 0.5] }));
});

test('two nodes give a line, and three a parabola', () => {
  const square = (q2: number) => Math.log(q2) ** 2;
  expectClose(
    [
      createSpline(square, { q2: [1, Math.E ** 2] }).value(Math.E),
      createSpline(square, { q2: [30, 1, 7, 7] }).value(3),
    ],
    [2, square(3)],
    1e-13,
  );
});

test('nodes are taken from an evolution grid as SPLINT takes them', () => {
  const { nodes } = evolve({
    ...lesHouches(),
    order: 'LO',
    masses: undefined,
    nf: 3,
    method: 'qcdnum',
    grid: { q2: { min: 2, max: 1e4, nodes: 50 } },
  });
  const sampled = createSpline(bicubic, { x: { grid: nodes.x, step: 5 }, q2: { grid: nodes.q2, step: 5 } }).nodes;
  expect([sampled.x.length, sampled.q2.length]).toEqual([22, 12]);
  expectClose(
    createSpline(Math.log, { q2: { grid: [2, 4, 8, 16], near: [17, 9, 1, 3, 8, 0] } }).nodes.q2,
    [2, 8],
    1e-14,
  );
});

test('a cut leaves cells empty, and guards the integrals', async () => {
  const asked = [];
  const cut = createSpline((x, q2) => asked.push(Math.sqrt(q2 / x)) && bicubic(x, q2), { ...axes, energy: 300 });
  expect([cut.activeNodes, cut.activeNodes < 12 * 9]).toEqual([asked.length, true]);
  expectClose([cut.largestEnergy, cut.value(0.01, 899)], [Math.max(...asked), bicubic(0.01, 899)], 1e-10);
  const region = { x: [0.005, 0.5], q2: [10, 1e4] };
  expectClose([cut.integral({ ...region, energy: 250 })], [exact.integral({ ...region, energy: 250 })], 1e-10);
  await expectRefusal(() => cut.value(1e-4, 1e4), 'OUT_OF_RANGE', 'x >= 1e-4 holds', 'q2 <= x s = 9 FAILS for 10000');
  await expectRefusal(
    () => cut.integral({ ...region, energy: 318 }),
    'OUT_OF_RANGE',
    'q2 <= 10000 holds',
    'the filling cut = 300 FAILS for 318',
  );
  await expectRefusal(() => cut.integral(region), 'OUT_OF_RANGE', 'filling cut');
  expect(cut.with({ outside: 'zero' }).value(1e-4, 1e4)).toBe(0);
  expectClose([cut.with({ outside: 'extrapolate' }).value(0.003, 9000)], [bicubic(0.003, 9000)], 1e-9);
});

test.each(['arrow', 'parquet'])('a spline stored as %s gives the same bits', async (extension) => {
  const spline = createSpline((x, q2) => x ** -0.2 * (q2 > 20 ? 2 : 1), {
    ...axes,
    thresholds: [20],
    energy: 300,
    metadata: { pid: '21' },
  });
  await writeTable(splineToTable(spline), path(`spline.${extension}`));
  const read = splineFromTable(await readTable(path(`spline.${extension}`)));
  expect(read.data).toEqual(spline.data);
  expect([read.value(0.01, 20), read.value(0.01, 20.001)]).toEqual([
    spline.value(0.01, 20),
    spline.value(0.01, 20.001),
  ]);
  expectClose([read.value(0.01, 20.001) / read.value(0.01, 20)], [2], 1e-12);
});

test('a tolerance chooses the nodes of a structure function, across its thresholds', () => {
  const pdf = evolve(lesHouches());
  const spline = new StructureSplines({ observable: 'F2' }, { ...axes, tolerance: 1e-4 }).fill(pdf);
  const points = Array.from({ length: 300 }, (_, k) => ({
    x: 0.6 * 2e-4 ** ((k * 0.618) % 1),
    q2: 2.001 * 4990 ** (((k * 0.414) % 1) ** 2),
  }));
  expectClose(
    points.map(({ x, q2 }) => spline.value(x, q2)),
    structureFunctions(pdf, { observable: 'F2' }, points),
    1e-4,
  );
});

test('bad settings are named', async () => {
  await expectRefusal(() => createSpline((x) => 1 / (1 - x), { x: [0.1, 1] }), 'NOT_FINITE', 'x = 1');
  await expectRefusal(() => createSpline(Math.log, { x: [0.1, 2] }), 'INVALID_ARGUMENT', 'node 2');
  await expectRefusal(
    () => createSpline((q2) => Number(q2 > 7), { q2: [1, 100], tolerance: 1e-4 }),
    'NO_CONVERGENCE',
    'thresholds',
  );
  await expectRefusal(() => exact.value(0.1), 'INVALID_ARGUMENT', 'x and q2');
  await expectRefusal(() => exact.integral({ x: [0.5, 0.1], q2: 10 }), 'INVALID_ARGUMENT', 'rise');
});
