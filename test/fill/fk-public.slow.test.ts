import { describe, expect, test } from 'vitest';
import {
  betaCoefficients,
  combineKernels,
  createCoupling,
  evolve,
  splittingFunctions,
} from '../../entries/evolution.js';
import { fillFkTable, fkClosure, storedTheory } from '../../entries/fk.js';
import { convolve, loadPdfSet, type Pdf, readGrid } from '../../index.js';
import { quiet } from '../support/checks.js';
import { dataPath, hasData, publicGrid } from '../support/data.js';
import { INPUT, largestDifference, THEORY } from '../support/fk.js';

/** The root of a monotonic function of a scale. */
function scaleWhere(falling: (mu: number) => number, value: number) {
  let [low, high] = [1, 1e4];
  for (let k = 0; k < 60; k++)
    [low, high] = falling(Math.sqrt(low * high)) > value ? [Math.sqrt(low * high), high] : [low, Math.sqrt(low * high)];
  return low;
}

/**
 * An input under the expanded solutions at NLO: the coupling to first order in b1, and the ratio of the splitting
 * functions to the beta function to first order in the coupling. The latter is exact evolution with a third kernel
 * b1 (P1 - b1 P0), and it depends on the scales only through the coupling.
 */
function expandedEvolution({ mu0, alphas, masses }, input): Pdf {
  const run = (a: number, from: number, to: number, nf: number) => {
    const [b0, b1] = betaCoefficients(nf);
    const growth = 1 + 2 * b0 * a * Math.log(to / from);
    return (a / growth) * (1 - ((b1 / b0) * a * Math.log(growth)) / growth);
  };
  const above = (mu: number) => 4 * Math.PI * run(alphas.value / (4 * Math.PI), alphas.mu, mu, 5);
  const atStart = 4 * Math.PI * run(above(masses.b) / (4 * Math.PI), masses.b, mu0, 4);
  const five = createCoupling({ alphas: { ...alphas, loops: 2 }, nf: 5 });
  const equivalent = (mu: number) => scaleWhere((own) => five.alphasQ2(own * own), above(mu));
  const settings = { alphas: { ...alphas, loops: 2 }, masses: { c: 1, b: equivalent(masses.b) } };
  const exact = createCoupling(settings);
  const kernels = (order, nf, published) => {
    if (order !== 'NNLO') return published;
    const [[b0, b1], p0, p1] = [betaCoefficients(nf), splittingFunctions('LO', nf), splittingFunctions('NLO', nf)];
    const terms = (part: string) =>
      [
        [b1 / b0, p1[part]],
        [-((b1 / b0) ** 2), p0[part]],
      ].filter(([, kernel]) => kernel);
    return Object.fromEntries(Object.keys(p1).map((part) => [part, combineKernels(terms(part) as never)]));
  };
  const start = scaleWhere((mu) => exact.alphasQ2(mu * mu), atStart);
  const evolved = evolve({ ...settings, order: 'NNLO', mu0: start, matching: { loops: 1 }, kernels, input, ...quiet });
  return {
    alphasQ2: (q2) => above(Math.sqrt(q2)),
    xfxQ2: (pid, x, q2) => evolved.xfxQ2(pid, x, equivalent(Math.sqrt(q2)) ** 2),
  };
}

describe.skipIf(!hasData)('FK tables of public grids', () => {
  test.each([
    'pineappl/HERA_CC_318GEV_EM.pineappl.lz4',
    'pineappl/LHCB_WP_7TEV_opt.pineappl.lz4',
    'pineappl/CMS_2JET_7TEV.pineappl.lz4',
    'fastnlo/h1_incjets_nnlo_flex.tab.gz',
    'fastnlo/incjets_merged.tab.gz',
    'applgrid/atlas_wplus.appl',
  ])('%s closes to 1e-5, also at other scales', async (file) => {
    const grid = await readGrid(dataPath(`grids/${file}`));
    for (const xi of [{}, { xiR: 2, xiF: 0.7 }])
      expect(fkClosure(grid, fillFkTable(grid, THEORY, { photon: 'drop', ...xi })).largestDifference).toBeLessThan(
        1e-5,
      );
  });

  test('the LHCb table closes to 1e-4 with a tabulated set as the input', async () => {
    const grid = await readGrid(publicGrid('LHCB_WP_7TEV_opt'));
    const input = (await loadPdfSet('NNPDF40_nnlo_as_01180')).member(0);
    expect(
      fkClosure(grid, fillFkTable(grid, THEORY, { photon: 'drop' }), { input, ...quiet }).largestDifference,
    ).toBeLessThan(1e-4);
  });

  test('the published HERA table differs from ours by its expanded solutions', async () => {
    const [grid, published] = await Promise.all(
      ['HERA_CC_318GEV_EM', 'FK_HERA_CC_318GEV_EM'].map((name) => readGrid(publicGrid(name))),
    );
    const warnings: string[] = [];
    const theory = storedTheory(published, ({ message }) => warnings.push(message));
    expect(theory).toMatchObject({
      order: 'NLO',
      mu0: 1.65,
      masses: { c: 1.51, b: 4.92 },
      alphas: { value: 0.118, mu: 91.2 },
    });
    expect(warnings).toEqual([expect.stringContaining('TRN')]);
    const input = evolve({ ...theory, input: INPUT });
    const [ours, theirs] = [fillFkTable(grid, theory), published].map((table) => convolve(table, input));
    const expanded = convolve(grid, expandedEvolution(theory as never, INPUT));
    expect(largestDifference(ours, theirs)).toBeCloseTo(8.7e-3, 3);
    expect(largestDifference(expanded, theirs)).toBeLessThan(1e-3);
  });
});
