import { expect, test } from 'vitest';
import {
  BE14,
  randomLecs,
  volumeExpansion,
  volumeShifts,
  volumeSunsets,
  volumeTadpoles,
} from '../../../entries/chiral.js';
import { expectClose, expectRefusal } from '../../support/checks.js';
import { referenceLecs } from '../../support/chiral.js';
import { reference, tolerancesIn } from '../../support/reference.js';

const integrals = reference('chiral/finite_volume_integrals');
const [ofTadpoles, ofSunsets] = tolerancesIn(integrals.tolerance);

test.each(integrals.tadpoles)('tadpoles of $msq in $L', (point) => {
  for (const method of ['theta', 'bessel'] as const) {
    const got = volumeTadpoles(point.msq, point.L, method);
    expectClose(
      Object.values(got),
      Object.keys(got).map((name) => point[`${name}bV`]),
      ofTadpoles,
    );
  }
});

test.each([0.6, 2, 9, 60, 300])('theta and Bessel tadpoles agree at m L = %d', (size) => {
  expectClose(Object.values(volumeTadpoles(1, size)), Object.values(volumeTadpoles(1, size, 'bessel')), 1e-11);
});

test.each(integrals.sunsets)('sunsets of $m1sq, $m2sq, $m3sq in $L', (point) => {
  const args = [[point.m1sq, point.m2sq, point.m3sq], point.psq, point.L, point.mu2] as const;
  const got = volumeSunsets(...args);
  const keyOf = (name: string) => `hh${name.replace(/d?H/, '')}${name[0] === 'd' ? 'd' : ''}V`;
  expectClose(
    Object.values(got),
    Object.keys(got).map((name) => point[keyOf(name)]),
    ofSunsets,
  );
});

test.each([
  [-0.5, 12],
  [0, 30],
  [0.3, 9],
  [1.05, 25],
  [0.1, 200],
])('H1 sums to H at p2 = %d, L = %d', (p2, L) => {
  const [a, b, c] = [0.02, 0.1, 0.35];
  const all = (
    [
      [a, b, c],
      [b, c, a],
      [c, a, b],
    ] as const
  ).map((masses) => volumeSunsets(masses, p2, L, 0.6, { tolerance: 1e-7 }));
  expectClose([all[0].H1 + all[1].H1 + all[2].H1, all[0].dH1 + all[1].dH1 + all[2].dH1], [all[0].H, all[0].dH], 1e-7);
});

test('the slopes are the derivatives, and the tolerance is relative however small the value', () => {
  const at = (p2: number, L: number, tolerance: number) => volumeSunsets([0.1, 0.02, 0.3], p2, L, 0.6, { tolerance });
  const [low, middle, high] = [0.1999, 0.2, 0.2001].map((p2) => at(p2, 18, 1e-8));
  for (const name of ['H', 'H1', 'H21', 'H22', 'H27'])
    expectClose([(high[name] - low[name]) / 2e-4], [middle[`d${name}`]], 1e-5);
  expectClose(Object.values(at(0.2, 150, 1e-3)), Object.values(at(0.2, 150, 1e-9)), 1e-3);
});

const shifts = reference('chiral/finite_volume_masses_decay');

test.each(shifts.cases)('the 18 parts at $inputs', ({ inputs: { lecs, L, ...inputs }, results }) => {
  const [tight, loose] = tolerancesIn(shifts.tolerance);
  const got = volumeShifts(inputs, referenceLecs(lecs, inputs.mu), L);
  for (const [quantity, parts] of Object.entries(results)) {
    for (const part of ['4V', '6LV', '6RV'])
      expectClose([got[quantity][part]], [parts[part]], part === '6RV' ? loose : tight);
  }
});

test('the shifts vanish as the box grows', () => {
  const sizes = [4, 8, 16].map((x) =>
    Math.max(...Object.values(volumeShifts({}, BE14, x / 0.135)).map(({ total }) => Math.abs(total))),
  );
  expect(sizes[1] / sizes[0]).toBeLessThan(Math.exp(-4));
  expect(sizes[2] / sizes[1]).toBeLessThan(Math.exp(-8));
  expect(sizes[2]).toBeGreaterThan(0);
});

test('equal masses give equal shifts, whose total does not depend on mu', () => {
  const [inputs, set] = [{ mpi: 0.3, mk: 0.3, meta: 0.3 }, randomLecs()];
  const { mpi, mk, meta, fpi, fk, feta } = volumeShifts(inputs, set, 11);
  for (const [a, b] of [
    [mk, mpi],
    [meta, mpi],
    [fk, fpi],
    [feta, fpi],
  ])
    expectClose(Object.values(a), Object.values(b), 1e-6);
  const there = volumeShifts({ ...inputs, mu: 1.5 }, set.runTo(1.5), 11);
  expectClose([there.mpi.total, there.feta.total], [mpi.total, feta.total], 1e-9);
  expect(Math.abs(there.mpi['6RV'] / mpi['6RV'] - 1)).toBeGreaterThan(0.1);
});

test('a box that is too small warns, and bad ones are refused', async () => {
  const warnings = [];
  volumeExpansion({ mpi: 0.4 }, 3, { onWarning: (warning) => warnings.push(warning) });
  expect(warnings).toEqual([{ code: 'APPROXIMATE', message: expect.stringContaining('1 fm is') }]);
  await expectRefusal(() => volumeShifts({}, BE14, -1), 'OUT_OF_RANGE', 'L is -1');
  await expectRefusal(() => volumeShifts({}, BE14, 0.1), 'OUT_OF_RANGE', 'm L');
  await expectRefusal(() => volumeSunsets([0.02, 0.02, 0.02], 0.5, 20, 1), 'OUT_OF_RANGE', 'poles');
  await expectRefusal(() => volumeSunsets([1, 1, 1], 1, 0.5, 1, { method: 'bessel' }), 'NO_CONVERGENCE', 'theta');
  await expectRefusal(() => volumeShifts({}, BE14, 20, { tolerance: 0 }), 'OUT_OF_RANGE', 'tolerance');
});
