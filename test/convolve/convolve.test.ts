import { describe, expect, test } from 'vitest';
import { convolve, convolveAll, createGrid, loadPdfSet, type Pdf, scalePoints, toyPdf } from '../../index.js';
import { BACKENDS_HERE } from '../support/backends.js';
import { expectClose, expectRefusal, quiet, scratch } from '../support/checks.js';
import { analyticPdfs, pdfsFor } from '../support/formula-pdfs.js';
import { block, channel, randomGrid, smallGrid } from '../support/grids.js';
import { INFO, memberText, PIDS, writeSet } from '../support/lhapdf-files.js';
import { naiveConvolution } from '../support/naive.js';

const path = scratch();
const { pdf } = analyticPdfs();
const seeds = (count: number) => Array.from({ length: count }, (_, seed) => seed);
const times = (factor: number, base: Pdf = pdf): Pdf => ({
  alphasQ2: (q2) => base.alphasQ2(q2) * factor,
  xfxQ2: (pid, x, q2) => base.xfxQ2(pid, x, q2) * (factor + 0.01 * pid * x),
});

function expectDefiningSum({ values, points }, grid, members: Pdf[][], tolerance: number) {
  const wanted = members.flatMap((member) => points.map((point) => naiveConvolution(grid, member, point)));
  expectClose(
    values,
    wanted.flatMap((one) => one.values),
    tolerance,
    wanted.flatMap((one) => one.sizes),
  );
}

describe.each(BACKENDS_HERE)('%s kernels', (backend) => {
  test('give the defining sum on grids of any shape, for one PDF and for a batch', () => {
    const scales = [
      [1, 1],
      [2, 1],
      [0.7, 3, 1.5],
      [1, 3, 1.5],
    ];
    for (const seed of seeds(40).map((k) => k + 40 * BACKENDS_HERE.indexOf(backend))) {
      const grid = randomGrid(seed);
      const same = pdfsFor(grid);
      const members = [
        same,
        same.map((one, k) => times(1 + k, one)),
        ...seeds(seed % 11).map((k) => same.map(() => times(2 + k))),
      ];
      const result = convolveAll(grid, members, { scales, backend, ...quiet });
      expect(result.backend).toBe(backend);
      expectDefiningSum(result, grid, members, 1e-13);
      const alone = convolveAll(grid, members.toReversed(), { ...result.points[2], backend, ...quiet });
      expect([...alone.values.subarray(-3)]).toEqual([...result.values.subarray(6, 9)]);
    }
  });

  test.each([
    ['inside and outside the knots', {}, PIDS],
    ['with a photon and an even number of columns', {}, [...PIDS, 22]],
    ['forced to be positive', { ForcePositive: 2 }, PIDS],
    ['with the linear rule and the nearest knot', { Interpolator: 'linear', Extrapolator: 'nearest' }, PIDS],
  ])('tabulate a set as its own function does: %s', async (name, overrides, pids) => {
    const xf = (member, pid, x, q2) => (1 + member) * x ** -0.2 * (1 - x) * Math.cos(pid + x * Math.log(q2));
    const folder = writeSet(path(`${backend} ${name}`), {
      info: INFO.replace(/Flavors: .*/, `Flavors: [${pids}]`),
      member: (k) => memberText(k, { pids, xf }),
    });
    const tables = (await loadPdfSet(folder, { overrides: { ...overrides, Particle: null } })).members();
    for (const grid of seeds(20).map(randomGrid)) {
      const members = [...tables, ...(grid.blocks.length % 2 ? tables : [])].map((table) =>
        grid.convolutions.map(() => table),
      );
      const result = convolveAll(grid, members, {
        scales: [
          [1, 1],
          [0.2, 0.2, 0.2],
          [12, 12, 12],
        ],
        backend,
        ...quiet,
      });
      expectDefiningSum(result, grid, members, 1e-10);
    }
  });
});

test('a result follows a PDF that changes between calls, and earlier results stay', () => {
  const grid = smallGrid([[1]]);
  let factor = 1;
  const changing = { alphasQ2: () => 0.1 * factor, xfxQ2: (pid, x, q2) => factor * pdf.xfxQ2(pid, x, q2) };
  const first = convolve(grid, changing);
  factor = 2;
  expectClose(convolve(grid, changing), [8 * first[0]], 1e-15);
});

test('a PDF may convolve another grid, but not the one that it is folded with', async () => {
  const [grid, other] = [smallGrid([[1]]), smallGrid([[1]])];
  const [plain] = convolve(grid, pdf);
  const nested = (inner) => ({
    ...pdf,
    xfxQ2: (pid, x, q2) => pdf.xfxQ2(pid, x, q2) * (convolve(inner, pdf)[0] / plain),
  });
  await expectRefusal(() => convolve(grid, nested(grid)), 'INVALID_ARGUMENT', 'the very grid');
  expectClose(convolve(grid, nested(other)), [plain], 1e-15);
});

test('the usual scale points are those of PineAPPL, around the centre', () => {
  const pairs = (...args: Parameters<typeof scalePoints>) =>
    scalePoints(...args)
      .map(({ xiR, xiF }) => `${xiR},${xiF}`)
      .join(' ');
  expect(pairs(9)).toBe('1,1 2,2 0.5,0.5 2,1 1,2 0.5,1 1,0.5 2,0.5 0.5,2');
  expect(scalePoints(7)).toEqual(scalePoints(9).slice(0, 7));
  expect(pairs(3, { xiR: 3 })).toBe('3,1 6,2 1.5,0.5');
});

describe('beams', () => {
  const one = (pids: number[], more = {}) => smallGrid([[0]], { channels: [channel(...pids)], ...more });

  test('an antiproton has the antiquarks of the proton, unless the set is one of antiprotons', () => {
    const grid = one([2, 1], { convolutions: [2212, -2212] });
    expect(convolve(grid, pdf)).toEqual(convolve(one([2, -1]), pdf));
    expect(convolve(grid, [pdf, { ...pdf, particle: -2212 }])).toEqual(convolve(one([2, 1]), pdf));
  });

  test('the evolution basis is the stated sum of partons', () => {
    const sum = (terms) => one([], { channels: [terms.map(([pid, factor]) => ({ pids: [pid, 21], factor }))] });
    const inBasis = (id) => convolve(one([id, 21], { basis: 'evolution' }), pdf);
    expectClose(
      inBasis(103),
      convolve(
        sum([
          [2, 1],
          [-2, 1],
          [1, -1],
          [-1, -1],
        ]),
        pdf,
      ),
      1e-13,
    );
    expectClose(
      inBasis(208),
      convolve(
        sum([
          [2, 1],
          [-2, -1],
          [1, 1],
          [-1, -1],
          [3, -2],
          [-3, 2],
        ]),
        pdf,
      ),
      1e-13,
    );
  });

  test('alphasFrom chooses the coupling', () => {
    const [grid, pair] = [smallGrid([[2]]), [pdf, { ...pdf, alphasQ2: (q2) => 2 * pdf.alphasQ2(q2) }]];
    expectClose(convolve(grid, pair, { alphasFrom: 1 }), [4 * convolve(grid, pair)[0]], 1e-15);
  });

  test('a folded grid takes two PDFs only on request', async () => {
    const [folded, pair] = [one([2, 21], { folded: true }), [pdf, times(2)]];
    await expectRefusal(() => convolve(folded, pair), 'FOLDED_GRID', 'assumeUnfolded');
    expect(convolve(folded, pair, { assumeUnfolded: true })).toEqual(convolve(one([2, 21]), pair));
  });

  test('a PDF of another kind is refused', async () => {
    const mixed = one([2, 21], { convolutions: [2212, { type: 'fragmentation', hadron: 211 }] });
    await expectRefusal(() => convolve(mixed, pdf), 'PDF_MISMATCH', 'one for each');
    await expectRefusal(() => convolve(mixed, [pdf, { ...pdf, type: 'pdf' }]), 'PDF_MISMATCH', 'convolution 1');
    await expectRefusal(() => convolve(one([2, 21]), { ...pdf, particle: 211 }), 'PDF_MISMATCH', '211');
  });
});

test('a result says when, and in which bins, it is extrapolated', async () => {
  const member = (await loadPdfSet(writeSet(path('edge')))).member(0);
  const blocks = [100, 6e5].map((q2, bin) => block([bin, 0, 0], [[q2], [0.1], [0.1]], [1]));
  const grid = smallGrid([[0]], { bins: [0, 1, 2], blocks });
  expect(convolve(grid, member).extrapolated).toBeUndefined();
  expect(convolve(grid, member, { xiF: 2, bins: [0] }).extrapolated).toBeUndefined();
  expect(convolve(grid, member, { xiF: 2, ...quiet }).extrapolated).toBe(true);
  const { warnings } = convolveAll(grid, [member], { scales: 3, ...quiet });
  expect(warnings).toEqual([
    { code: 'EXTRAPOLATED', message: expect.stringMatching(/edge .* bin 1: .*above Q = 1000 GeV/) },
  ]);
});

test.each([
  ['NOT_FINITE', /NaN for parton/, (grid) => convolve(grid, { ...pdf, xfxQ2: () => Number.NaN })],
  ['NOT_FINITE', /alpha_s = undefined/, (grid) => convolve(grid, { ...pdf, alphasQ2: () => undefined })],
  ['INVALID_ARGUMENT', /xiR must be a positive/, (grid) => convolve(grid, pdf, { xiR: 0 })],
  ['INVALID_ARGUMENT', /"xir".*"xiR"/, (grid) => convolve(grid, pdf, { xir: 2 })],
  ['INVALID_ARGUMENT', /1, 3, 7, 9/, (grid) => convolveAll(grid, [pdf], { scales: 5 })],
  ['INVALID_ARGUMENT', /list has 3 PDFs/, (grid) => convolve(grid, [pdf, pdf, pdf])],
  ['INVALID_ARGUMENT', /empty/, (grid) => convolveAll(grid, [])],
  ['INVALID_ARGUMENT', /set.member\(0\)/, async (grid) => convolve(grid, await loadPdfSet('toy'))],
  ['INVALID_ARGUMENT', /await/, (grid) => convolve(Promise.resolve(grid), toyPdf)],
  ['INVALID_GRID', /block 0/, (grid) => convolve({ ...grid, convolutions: [2212], channels: [channel(1)] }, pdf)],
])('a wrong call is refused: %s %s', async (code, text, call) => {
  const grid = createGrid(smallGrid([[1]]));
  await expectRefusal(() => call(grid), code, text);
  expectClose(convolve(grid, pdf), naiveConvolution(grid, [pdf, pdf]).values, 1e-13);
});
