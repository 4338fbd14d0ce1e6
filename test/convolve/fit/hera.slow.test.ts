import { writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import {
  Chi2,
  compare,
  dataSetOf,
  fit,
  fitCard,
  fittedPdfSet,
  prepareFit,
  readMeasurement,
} from '../../../entries/fit.js';
import { loadPdfSet, readGrid } from '../../../index.js';
import { expectClose, scratch } from '../../support/checks.js';
import { gridfold } from '../../support/command.js';
import { dataPath, hasData, publicGrid } from '../../support/data.js';
import { heraEntries, heraFile, heraSettings, LISTED_CUT } from '../../support/hera.js';

const path = scratch();
const tables = path('tables');
const near = (got: number, wanted: number, tolerance: number) =>
  expect(Math.abs(got - wanted)).toBeLessThanOrEqual(tolerance);

describe.skipIf(!hasData)('hera-fit', () => {
  const [ofListed, ofPublished] = heraFile.tolerance.chi2FromListedPredictions.match(/\de-\d+|\d\.\d+/g).map(Number);
  test.each(heraFile.cases.filter(({ predictions }) => predictions))(
    '$name: each part of chi2 from the listed predictions',
    (row) => {
      const all = heraEntries(LISTED_CUT).flatMap(({ data }) => data.limits);
      const predictions = Float64Array.from(row.predictions.filter((_, i) => all[i][0][0] >= row.q2min));
      const sets = heraEntries(row.q2min).map(({ data }) => data);
      const of = (form) => new Chi2(sets, { form, t0: predictions }).evaluate(predictions);
      const { total, bySet, correlated, logPenalty, shifts } = of('hera');
      const { chi2, published } = row;
      const got = [
        total,
        ...bySet,
        correlated,
        logPenalty,
        of('experimental').total,
        of('t0').total,
        ...shifts.subarray(0, chi2.firstShifts.length),
      ];
      const wanted = [
        chi2.hera,
        ...chi2.perFile,
        chi2.correlated,
        chi2.logPenalty,
        chi2.covarianceExperimental,
        chi2.covarianceT0,
        ...chi2.firstShifts,
      ];
      expectClose(
        got,
        wanted,
        ofListed,
        wanted.map(() => 1),
      );
      expect(predictions.length).toBe(chi2.points);
      if (published)
        expectClose(
          [total, ...bySet, ...shifts],
          [published.total, ...published.perFile, ...published.shifts],
          ofPublished,
          Array(999).fill(1),
        );
    },
  );

  test.each(heraFile.cases.filter(({ kind, predictions }) => kind !== 'orientation' && predictions))(
    '$name: the predictions at its parameters',
    async (row) => {
      const problem = await prepareFit({ ...heraSettings(row), tables }, heraEntries(LISTED_CUT));
      const point = problem.free.map(({ name }) => row.parameters[name]);
      expectClose(problem.predict(point), row.predictions, row.tolerance.predictions);
      expectClose(
        problem.values(point).subarray(0, 3),
        problem.parameters.slice(0, 3).map(({ name }) => row.parameters[name]),
        1e-6,
      );
      if (row.q2min === LISTED_CUT)
        near(new Chi2(problem.sets).evaluate(problem.predict(point)).total, row.chi2.hera, row.tolerance.chi2);
    },
  );

  const FAR = {
    Buv: 0.5,
    Cuv: 3,
    Euv: 5,
    Bdv: 0.5,
    Cdv: 3,
    Adbar: 0.2,
    Bdbar: -0.1,
    Cubar: 5,
    Dubar: 2,
    Cdbar: 6,
    Bg: 0.1,
    Cg: 6,
    Agp: 0.5,
    Bgp: 0,
  };
  test.each(heraFile.cases.filter(({ kind }) => kind === 'fit'))(
    '$name: the fit, with a fixed alpha_s from two distant starts',
    async (row) => {
      const freeAlphas = row.free.includes('alphasMZ');
      const problem = await prepareFit(
        { ...heraSettings({ ...row, ...(freeAlphas && { alphasMZ: 0.118 }) }), freeAlphas, tables },
        heraEntries(row.q2min),
      );
      // At NNLO the far start finds a deeper minimum than the file's, in which the two terms of the gluon cancel.
      const far = freeAlphas ? [] : [problem.free.map(({ name, value }) => FAR[name] ?? value)];
      for (const start of [problem.start, ...far]) {
        const result = fit(problem, { start, onWarning: ({ message }) => expect.fail(message) });
        near(result.chi2, row.chi2.hera, row.tolerance.chi2);
        for (const name of row.free) {
          const { value, error } = result.parameters.find((parameter) => parameter.name === name.replace('MZ', ''));
          near(value, row.parameters[name], row.errors[name]);
          expectClose([error], [row.errors[name]], 0.1);
        }
      }
    },
  );

  test('the built-in set is the fit of its card', async () => {
    const result = await fitCard('grids/fit/hera.yaml', { folder: dataPath(heraFile.settings.data), tables });
    const [fresh, builtIn] = [fittedPdfSet(result.set), await loadPdfSet('gridfold-hera')];
    const summary = (set) =>
      [21, 2, -1].flatMap((pid) =>
        [1e-3, 0.2].map((x) => set.uncertainty(set.members().map((member) => member.xfxQ2(pid, x, 100)))),
      );
    expectClose(
      summary(builtIn).map(({ central }) => central),
      summary(fresh).map(({ central }) => central),
      1e-4,
    );
    expectClose(
      summary(builtIn).map(({ symmetric }) => symmetric),
      summary(fresh).map(({ symmetric }) => symmetric),
      1e-2,
    );
    // Evolving and then convolving gives the chi2 of the tables, and an eigenvector raises it by 1.
    const entries = heraEntries(LISTED_CUT);
    near(compare(entries, builtIn).chi2, result.chi2, 0.01);
    near(compare(entries, await loadPdfSet('gridfold-hera/3')).chi2, result.chi2 + 1, 0.1);
  });

  const LHCB = { sys: 'uncorrelated', 'sys,beam': 'multiplicative', 'sys,lumi': 'multiplicative' };
  test('HERA and LHCb are fitted together', async () => {
    const data = dataSetOf(readMeasurement(dataPath('measurements/hepdata/HEPData-ins1373300-v1-Table_4.yaml'), 0), {
      errors: LHCB,
    });
    const lhcb = {
      data,
      grid: await readGrid(publicGrid('LHCB_WP_7TEV_opt')),
      dividedByWidth: false,
      orders: 'NLO QCD',
    };
    const [row] = heraFile.cases;
    const result = fit(await prepareFit({ ...heraSettings(row), tables }, [...heraEntries(row.q2min), lhcb]));
    const before = compare([lhcb], await loadPdfSet('gridfold-hera'));
    const after = compare([lhcb], fittedPdfSet(result.set));
    expect([result.converged, result.points]).toEqual([true, row.chi2.points + 8]);
    expect(after.chi2).toBeLessThan(before.chi2);
    expect(result.chi2).toBeGreaterThan(row.chi2.hera + after.chi2 - 0.01);
    expect(result.chi2).toBeLessThan(row.chi2.hera + before.chi2);
    const predictions = ({ sets }) => sets.at(-1).points.map(({ prediction }) => prediction);
    expectClose(predictions(result), predictions(after), 1e-5);
  });

  test('the ATLAS and LHCb tables agree with their grids, and a profiled set is written', async () => {
    const atlas = {
      file: 'measurements/hepdata/HEPData-ins928289-v1-Table_5.yaml',
      grid: 'grids/applgrid/atlas_wplus.appl',
      dividedByWidth: true,
      errors: { sys: 'uncorrelated', '*': 'multiplicative' },
    };
    const lhcb = {
      file: 'measurements/hepdata/HEPData-ins1373300-v1-Table_4.yaml',
      column: 0,
      grid: publicGrid('LHCB_WP_7TEV_opt'),
      dividedByWidth: false,
      errors: LHCB,
    };
    writeFileSync(path('w.json'), JSON.stringify({ data: [atlas, lhcb], chi2: 't0' }));
    const run = async (command: string, set: string, ...flags) =>
      JSON.parse(
        (await gridfold(command, path('w.json'), '--folder', dataPath(''), '--pdf', set, '--json', ...flags)).out,
      );
    const ct10 = dataPath('pdfs/CT10nlo');
    const [[plain], [withPdf], [withBoth]] = await Promise.all(
      [[], ['--pdf-covariance'], ['--pdf-covariance', '--scale-covariance']].map(
        async (flags) => (await run('compare', ct10, ...flags)).comparisons,
      ),
    );
    for (const { points } of plain.sets)
      expectClose(
        points.map(({ prediction }) => prediction),
        points.map(({ value }) => value),
        0.15,
      );
    expect(withPdf.chi2).toBeLessThan(plain.chi2);
    expect(withBoth.chi2).toBeLessThan(withPdf.chi2);
    const profile = await run('profile', ct10, '-o', path('Profiled'));
    expectClose([profile.chi2Before, profile.chi2After], [plain.chi2, withPdf.chi2], 1e-9);
    const [profiled] = (await run('compare', path('Profiled'))).comparisons;
    expectClose([profiled.chi2], [profile.chi2After - profile.shifts.reduce((sum, b) => sum + b * b, 0)], 0.05);
  });
});
