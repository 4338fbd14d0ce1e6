import { expect, test } from 'vitest';
import { convolve, drellYan, fillProcess, toyPdf } from '../../../index.js';
import { expectClose, expectRefusal, scratch, withTrips } from '../../support/checks.js';
import { processPdf } from '../../support/formula-pdfs.js';
import { reference } from '../../support/reference.js';
import { columnsOf, columnValue, settingsOf } from './drell-yan-cases.js';

const file = reference('processes/drell-yan-points');
const pdf = processPdf(file);
const path = scratch();
const RULE = { method: 'gauss', events: 120 ** 2, axes: { x: { nodes: 60, order: 5 } } } as const;

test('the built-in toy is the input that the reference file spells out', () => {
  for (const x of [1e-6, 0.003, 0.4, 0.97]) {
    const pids = [21, 1, 2, 3, 4, 5, -1, -2, -3, -4];
    expectClose(
      pids.map((pid) => toyPdf.xfxQ2(pid, x, 50)),
      pids.map((pid) => pdf.xfxQ2(pid, x, 50)),
      1e-13,
    );
  }
  expectClose([4, 1e4].map(toyPdf.alphasQ2), [4, 1e4].map(pdf.alphasQ2), 1e-14);
});

for (const entry of file.points) {
  test(`${entry.boson} at ${entry.sqrt_s_GeV} GeV, M = ${entry.M}, Y = ${entry.Y}, xi = ${entry.muR_over_M}, ${entry.muF_over_M}`, async () => {
    const filled = fillProcess(drellYan(settingsOf(file, entry, { mass: entry.M, rapidity: entry.Y })), RULE);
    expect(filled.labels.value).toEqual({ name: 'd2sigma/dM/dY', unit: 'pb/GeV' });
    for (const grid of await withTrips(filled, path)) {
      const columns = columnsOf(grid, entry);
      expect(columns).toHaveLength(5);
      const got = columns.map(({ masks }) => columnValue(grid, pdf, entry, masks));
      expectClose(
        got,
        columns.map(({ want }) => want),
        file.tolerance.deterministic_implementation,
      );
    }
  });
}

test('the stored logarithm gives the grid that is filled at the other scale', () => {
  const fill = (scaleFactor: number) =>
    fillProcess(drellYan({ boson: 'w-minus', energy: 7000, bins: { mass: 80, rapidity: -1.5 }, scaleFactor }), RULE);
  expectClose(convolve(fill(1), toyPdf, { xiR: 3, xiF: 3 }), convolve(fill(3), toyPdf), 1e-12);
});

test('exchanging the beams mirrors the rapidity', () => {
  const value = (beams: [number, number], rapidity: number) =>
    convolve(
      fillProcess(drellYan({ boson: 'w-plus', energy: 1960, beams, bins: { mass: 80, rapidity } }), RULE),
      toyPdf,
    )[0];
  expectClose([value([2212, -2212], 1.2)], [value([-2212, 2212], -1.2)], 1e-12);
  expect(value([2212, -2212], 1.2) / value([2212, -2212], -1.2)).toBeGreaterThan(1.3);
});

test('a differential bin is the integral over its widths, and a bin beyond the kinematic limit is empty', () => {
  const bins = { mass: [80, 100], rapidity: [0, 0.5, 6, 7] };
  const fill = (differentialIn: ('mass' | 'rapidity')[]) =>
    fillProcess(drellYan({ boson: 'gamma-z', energy: 13000, order: 'LO', bins, differentialIn }), {
      method: 'gauss',
      events: 900,
    });
  const [integrated, differential] = [fill([]), fill(['mass', 'rapidity'])];
  expect([integrated.labels.value.unit, differential.labels.value.unit]).toEqual(['pb', 'pb/GeV']);
  const [a, b, c] = convolve(integrated, toyPdf);
  expectClose(convolve(differential, toyPdf), [a / 10, b / 110, 0], 1e-14);
  expect([a > 0, c]).toEqual([true, 0]);
});

test.each([
  [{ boson: 'higgs' }, 'boson is "higgs"'],
  [{ energy: -1 }, 'energy is -1'],
  [{ beams: [2212, 11] }, 'two hadrons'],
  [{ bins: { mass: [116, 66] } }, 'bins.mass is [116,66]'],
  [{ bins: { mass: [2e4, 3e4] } }, 'below the energy'],
  [{ bins: [{ mass: 91 }, { mass: [80, 100] }] }, 'all ranges or all single values'],
  [{ electroweak: { sin2w: 2 } }, 'electroweak.sin2w'],
  [{ enrgy: 1 }, 'the nearest is "energy"'],
])('refuses %j', async (change, text) => {
  await expectRefusal(
    () => drellYan({ boson: 'gamma-z', energy: 13000, bins: { mass: 91 }, ...change } as never),
    'INVALID_ARGUMENT',
    text,
  );
});
