import { describe, expect, test } from 'vitest';
import { evolve, fillDisGrid } from '../../entries/evolution.js';
import { fillFkTable, fkClosure, fkGradient, storedTheory } from '../../entries/fk.js';
import { mergeGrids, scaleGrid } from '../../entries/toolbox.js';
import { convolve, createGrid, probePdfs, readGrid, toyPdf, writeGrid } from '../../index.js';
import { expectClose, scratch } from '../support/checks.js';
import { closureOf, INPUT, largestDifference, THEORY } from '../support/fk.js';
import { channel, smallGrid } from '../support/grids.js';

const path = scratch();
const points = (count: number) =>
  Array.from({ length: count }, (_, k) => ({ x: 1e-4 * 6000 ** (k / count), q2: 3.5 * 1e4 ** (k / count) }));
const dis = fillDisGrid({ order: 'NLO', observable: 'F2', masses: THEORY.masses }, points(6));
const channels = [[...channel(2, -1), { pids: [21, 5], factor: 0.3 }, { pids: [-3, 4], factor: -2 }]];
const hadronic = smallGrid([[1], [2]], { channels, convolutions: [2212, -2212] });

describe('closure', () => {
  test('of DIS, with scales that are solved and with scales that are interpolated', () => {
    expect(closureOf(dis, fillFkTable(dis, THEORY))).toBeLessThan(1e-5);
    const many = fillDisGrid({ order: 'NLO', observable: 'F2', masses: THEORY.masses }, points(45));
    expect(closureOf(many, fillFkTable(many, { ...THEORY, tolerance: 1e-7 }))).toBeLessThan(3e-7);
  });

  test.each(['evolution', 'pdg'] as const)('of a proton and an antiproton, in the %s basis', (basis) => {
    const table = fillFkTable(hadronic, THEORY, { basis });
    expect(table).toMatchObject({ fkTable: true, basis, orders: [{ alphas: 0 }] });
    expect(closureOf(hadronic, table)).toBeLessThan(1e-5);
  });

  test('at NNLO, through the matching of charm and bottom', () => {
    const theory = { ...THEORY, order: 'NNLO', mu0: 1.3 } as const;
    const { c, cbar, ...light } = INPUT;
    expect(closureOf(hadronic, fillFkTable(hadronic, theory), theory, light)).toBeLessThan(1e-5);
  });

  test('with helicity evolution for a polarised grid', () => {
    const grid = createGrid({ ...dis, convolutions: [{ type: 'polarised-pdf', hadron: 2212 }] });
    expect(closureOf(grid, fillFkTable(grid, THEORY), { ...THEORY, type: 'helicity' })).toBeLessThan(1e-4);
    expect(() => fillFkTable(dis, { ...THEORY, type: 'helicity' })).toThrow(/type = helicity does not fit/);
  });

  test('on nodes of the caller, as the fifth power of their spacing', () => {
    const errors = [40, 80].map((count) => {
      const x = Array.from({ length: count }, (_, k) => Math.exp(-10 * (1 - k / count) ** 2));
      const table = fillFkTable(dis, THEORY, { x });
      expect([...table.blocks[0].nodes[1]]).toEqual([...x, 1]);
      return closureOf(dis, table);
    });
    expect(errors[1]).toBeLessThan(Math.min(1e-4, errors[0] / 10));
    expect(() => fillFkTable(dis, THEORY, { x: [0.1, 0.2, 0.3, 0.4, 0.5, 0.6] })).toThrow(/x starts at 0.1/);
  });

  test.each(['evolution', 'pdg'] as const)(
    'holds under flavour assumptions only if the input obeys them (%s)',
    (basis) => {
      const table = fillFkTable(hadronic, THEORY, { assumptions: 'Nf4Sym', basis });
      expect(table.channels.flatMap(({ entries }) => entries[0].pids)).not.toContain(basis === 'pdg' ? -4 : 215);
      expect(closureOf(hadronic, table, THEORY, { ...INPUT, cbar: 'c' })).toBeLessThan(1e-5);
      expect(closureOf(hadronic, table)).toBeGreaterThan(1e-4);
      const light = fillFkTable(hadronic, THEORY, { assumptions: 'Nf3Sym', basis });
      expect(closureOf(hadronic, light, THEORY, { ...INPUT, c: 0, cbar: 0, sbar: 's' })).toBeLessThan(1e-5);
    },
  );
});

test('a photon is refused unless it is dropped', () => {
  const grid = createGrid({ ...hadronic, channels: [[...channels[0], { pids: [22, 2], factor: 1 }]] });
  expect(() => fillFkTable(grid, THEORY)).toThrow(/photon in the channels 0.*drop/);
  const table = fillFkTable(grid, THEORY, { photon: 'drop' });
  expect(table.fk?.photonDropped).toBe(true);
  expect(closureOf(hadronic, table)).toBeLessThan(1e-5);
});

test('what has no table is refused by name', () => {
  expect(() => fillFkTable(fillFkTable(dis, THEORY), THEORY)).toThrow(/FK table already/);
  expect(() => fillFkTable(dis, THEORY, { assumptions: 'Nf5Ind' })).toThrow(/needs 5 flavours/);
  expect(() => fillFkTable(dis, { ...THEORY, xMin: 0.01 })).toThrow(/xMin starts at 0.01/);
  expect(() => fillFkTable(smallGrid([[0]], { channels: [channel(11, 2)] }), THEORY)).toThrow(/particle 11/);
});

test.each(['arrow', 'pineappl.lz4'])('the theory and the results survive a file: %s', async (extension) => {
  const table = fillFkTable(dis, THEORY, { orders: 'LO' });
  const file = path(`table.${extension}`);
  await writeGrid(table, file);
  const read = await readGrid(file);
  expect(read).toMatchObject({ fkTable: true, fk: table.fk });
  expect(read.fk).toMatchObject({ theory: { order: 'NLO', mu0: 1.65, inputFlavours: 4 }, orders: [0] });
  expect(largestDifference(convolve(read, toyPdf), convolve(table, toyPdf))).toBeLessThan(1e-13);
  expect(fillFkTable(dis, storedTheory(read), { orders: 'LO' }).blocks).toEqual(table.blocks);
  expect(() => convolve(read, toyPdf, { xiF: 2 })).toThrow(/FK table/);
});

test('tables of two theories are not merged', () => {
  const tables = [THEORY, { ...THEORY, mu0: 2 }].map((theory) => fillFkTable(dis, theory));
  expect(() => mergeGrids(tables, { mode: 'add' })).toThrow(/theory of the FK table/);
});

test.each([
  ['stored', dis],
  ['rebuilt', hadronic],
])('scale factors enter with their %s logarithms', (_, grid) => {
  const xi = { xiR: 0.7, xiF: 2 };
  const table = fillFkTable(grid, THEORY, xi);
  expect(closureOf(grid, table, THEORY, INPUT, xi)).toBeLessThan(1e-5);
  expect(closureOf(grid, table)).toBeGreaterThan(1e-2);
  expect(fkClosure(grid, table)).toMatchObject({ passed: true, tolerance: 1e-4 });
});

test('the closure check fails for a table of other weights, and for an input against the assumptions', () => {
  const table = fillFkTable(hadronic, THEORY, { assumptions: 'Nf3Sym' });
  expect(fkClosure(hadronic, table).largestDifference).toBeLessThan(1e-5);
  expect(fkClosure(hadronic, table, { input: INPUT }).passed).toBe(false);
  expect(fkClosure(scaleGrid(hadronic, 1.001), table).largestDifference).toBeCloseTo(1e-3, 4);
});

test('a PDF that was evolved with another coupling is refused', () => {
  const table = fillFkTable(dis, THEORY);
  const other = evolve({ ...THEORY, alphas: { value: 0.12, mu: 91.2 }, input: INPUT });
  expect(() => convolve(table, other)).toThrow(/change of alpha_s is refused.*0\.118.*0\.12/);
  expectClose(
    convolve(table, other, { ignoreCoupling: true }),
    convolve(table, evolve({ ...THEORY, input: INPUT })),
    1e-6,
  );
});

test.each([
  ['one hadron', dis, 1],
  ['one PDF on a proton and an antiproton', hadronic, 1],
  ['two PDFs', hadronic, 2],
])('the gradient is the response to a change of the input: %s', (_, grid, count) => {
  const table = fillFkTable(grid, THEORY);
  const change = (pid: number, x: number) => Math.sin(pid + 3 * x) * (1 - x) ** 3;
  const input = (varied: number, step: number) => {
    const pdfs = probePdfs.slice(0, count).map((pdf, k) => ({
      alphasQ2: pdf.alphasQ2,
      xfxQ2: (pid: number, x: number, q2: number) => pdf.xfxQ2(pid, x, q2) + (k === varied ? step * change(pid, x) : 0),
    }));
    return count === 1 ? pdfs[0] : pdfs;
  };
  const { pids, x, gradients, q2 } = fkGradient(table, input(0, 0));
  expect([gradients.length, q2]).toEqual([count, 1.65 ** 2]);
  const direction = pids.flatMap((pid) => Array.from(x, (at) => change(pid, at)));
  for (const [k, gradient] of gradients.entries()) {
    // The result is at most quadratic, so the central difference is exact.
    const [up, down] = [0.5, -0.5].map((step) => convolve(table, input(k, step)));
    const slopes = grid.bins.map((_, bin) =>
      direction.reduce((sum, step, i) => sum + step * gradient[bin * direction.length + i], 0),
    );
    expectClose(
      slopes,
      up.map((value, bin) => value - down[bin]),
      1e-10,
    );
  }
  expect(() => fkGradient(grid, probePdfs[0])).toThrow(/needs an FK table/);
});
