import { describe, expect, test } from 'vitest';
import { writePdfSet } from '../../../entries/evolution.js';
import { Chi2, dataSetOf, profileSet, reweightSet } from '../../../entries/fit.js';
import { loadPdfSet, PdfSet } from '../../../index.js';
import { expectClose, expectRefusal, quiet, scratch } from '../../support/checks.js';
import { dataPath, hasData } from '../../support/data.js';
import { reference } from '../../support/reference.js';

const path = scratch();
const file = reference('pdfs/profiling');
const tolerance = Number(/\de-\d+/.exec(file.tolerance));
const sizes = file.note.match(/(?<=[uc]=)\d\.\d+/g).map(Number);
const at =
  ({ pid, x, q2 }) =>
  (pdf) =>
    pdf.xfxQ2(pid, x, q2);
const predictionsOf = (set) =>
  Float64Array.from(set.members().flatMap((member) => file.observables.map((observable) => at(observable)(member))));

function chi2With([uncorrelated, correlated]: number[]) {
  const values = Float64Array.from(file.observables, ({ data }) => data);
  const errors = [
    ['constant', uncorrelated],
    ['additive', correlated],
  ].map(([kind, size]) => ({ label: kind, kind, values: values.map((value) => size * value) }));
  const table = {
    name: 'pseudo',
    variables: [],
    limits: Array.from(values, () => []),
    quantity: { name: '', unit: '' },
    values,
    errors,
    rows: [...values.keys()],
    rowCount: values.length,
  };
  return new Chi2([dataSetOf(table)], { form: 'experimental' });
}

describe.skipIf(!hasData)('profiling', () => {
  test('a Hessian set', async () => {
    const wanted = file.profiling;
    const set = await loadPdfSet(dataPath(`pdfs/${wanted.set}`));
    const result = profileSet(set, chi2With(sizes.slice(0, 2)), predictionsOf(set), wanted.tolerance_T);
    expectClose(
      [result.chi2Before, result.chi2After, ...result.shifts],
      [wanted.chi2Before, wanted.chi2After, ...wanted.shifts],
      tolerance,
    );
    const { central, symmetric } = result.set.uncertainty(result.set.members().map(at(file.target)));
    expectClose([central, symmetric], wanted.targetAfter, tolerance);
    await writePdfSet(result.set.member(0), path('Centre'));
    expectClose([at(file.target)((await loadPdfSet(path('Centre'))).member(0))], [central], 1e-8);
    await expectRefusal(() => reweightSet(set, chi2With(sizes), predictionsOf(set)), 'UNSUPPORTED', 'Profile it');
  });

  test.each(['nnpdf', 'giele-keller'])('replicas, by the weights of %s', async (method) => {
    const { set: name, chi2, [method]: wanted } = file.reweighting;
    const whole = await loadPdfSet(dataPath(`pdfs/${name}.tar.gz`), quiet);
    const set = new PdfSet({
      name,
      size: chi2.length + 1,
      errorType: 'replicas',
      load: (member) => whole.member(member),
    });
    const result = reweightSet(set, chi2With(sizes.slice(2)), predictionsOf(set), { method, replicas: 400 });
    const { mean, error } = result.estimate(set.members().map(at(file.target)));
    expectClose(
      [...result.chi2, ...result.weights, result.effectiveReplicas, mean, error],
      [...chi2, ...wanted.weights, wanted.nEff, ...wanted.target],
      tolerance,
    );
    const { central, symmetric } = result.set.uncertainty(result.set.members().map(at(file.target)));
    expectClose([central, at(file.target)(result.set.member(0)), symmetric], [mean, mean, error], 0.03, [
      error,
      error,
      error,
    ]);
    const warnings = [];
    reweightSet(set, chi2With([1e-3, 1e-3]), predictionsOf(set), {
      method,
      onWarning: ({ code }) => warnings.push(code),
    });
    expect(warnings).toEqual(['DOUBTFUL_FIT']);
  });
});
