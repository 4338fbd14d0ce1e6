import { describe, expect, test } from 'vitest';
import {
  Chi2,
  compare,
  dataSetOf,
  fit,
  fittedPdfSet,
  joinReplicas,
  prepareFit,
  problemOfCard,
  readMeasurement,
} from '../../../entries/fit.js';
import { readGrid } from '../../../index.js';
import { solveLinear } from '../../../src/numerics/linear.js';
import { integrate } from '../../../src/numerics/quadrature.js';
import { Random } from '../../../src/numerics/random.js';
import { expectClose, expectRefusal, quiet } from '../../support/checks.js';

const problem = await problemOfCard('grids/fit/pseudo-data.yaml');
const [data] = problem.sets;
const truth = Float64Array.of(0.15, 0.85, 3.2, 0.13, -0.17);
const exact = problem.predict(truth);
const count = exact.length;
const freeValues = ({ parameters }, key = 'value') =>
  parameters.filter(({ role }) => role === 'free').map((parameter) => parameter[key]);

describe('chi2', () => {
  const covariance = (reference) =>
    Float64Array.from({ length: count ** 2 }, (_, k) => {
      const [i, j] = [Math.floor(k / count), k % count];
      return (i === j ? data.statistical[i] + data.uncorrelated[i] : 0) + 0.015 ** 2 * reference[i] * reference[j];
    });

  test.each([
    ['experimental', data.values],
    ['t0', exact],
  ])('the nuisance form of %s equals the covariance form', (form, reference) => {
    const residuals = exact.map((value, i) => value - data.values[i]);
    const wanted = solveLinear(covariance(reference), residuals).reduce(
      (sum, value, i) => sum + value * residuals[i],
      0,
    );
    const zero = new Float64Array(count);
    const asMatrix = { ...data, statistical: zero, uncorrelated: zero, sources: [], covariance: covariance(reference) };
    expectClose(
      [new Chi2([data], { form, t0: exact }), new Chi2([asMatrix])].map((chi2) => chi2.evaluate(exact).total),
      [wanted, wanted],
      1e-11,
    );
  });

  test.each(['hera', 'experimental'])('the gradient of the %s form is its slope', (form) => {
    const chi2 = new Chi2([data], { form });
    const slopes = truth.map((_, k) => {
      const [up, down] = [1e-5, -1e-5].map(
        (step) => chi2.evaluate(problem.predict(truth.map((value, j) => value + (j === k ? step : 0)))).total,
      );
      return (up - down) / 2e-5;
    });
    expectClose(chi2.evaluate(exact).derivatives(problem.jacobian(truth)).gradient, slopes, 1e-5);
  });
});

describe('closure', () => {
  const chi2 = new Chi2([data], { form: 'experimental' });
  test('exact pseudo-data give their input back', () => {
    expectClose(freeValues(fit(problem, { chi2: 'experimental', data: exact })), truth, 1e-3);
  });

  test('one standard deviation covers the input in about 68% of 200 trials', () => {
    const covered = Array.from({ length: 200 }, (_, trial) => {
      const result = fit(problem, {
        chi2: 'experimental',
        start: truth,
        data: chi2.draw(new Random(trial), exact),
        ...quiet,
      });
      return freeValues(result).map((value, k) => Math.abs(value - truth[k]) < freeValues(result, 'error')[k]);
    });
    // Three standard deviations of the binomial share are 0.1.
    for (const k of truth.keys())
      expect(Math.abs(covered.filter((row) => row[k]).length / 200 - 0.683)).toBeLessThan(0.1);
  });

  test('replicas give the Hessian errors, and runs that share them join to the same', () => {
    const run = (errors) => fit(problem, { chi2: 't0', errors });
    const replicas = (firstReplica: number, replicas: number) => run({ method: 'replicas', replicas, firstReplica });
    const [whole, first, second] = [replicas(1, 150), replicas(1, 1), replicas(2, 149)];
    expectClose(freeValues(whole, 'error'), freeValues(run({}), 'error'), 0.2);
    expect(joinReplicas([second, first]).set).toEqual(whole.set);
    expect(() => joinReplicas([first, whole])).toThrow('Replica 1 of seed 1 stands in two runs');
  });
});

test.each([{}, { method: 'hessian', linear: false }])(
  'members obey the sum rules, and with %j raise chi2 by 1',
  (errors) => {
    const result = fit(problem, { chi2: 'experimental', errors });
    const entries = [{ data, dis: { observable: 'reduced', exchange: 'neutral', lepton: 'positron', energy: 318 } }];
    const chi2Of = (member: number) =>
      compare(entries, fittedPdfSet(result.set, member), { chi2: 'experimental' }).chi2;
    expectClose([chi2Of(0)], [result.chi2], 1e-5);
    expectClose([chi2Of(result.set.changes.length) - result.chi2], [1], 0.05);
    const member = fittedPdfSet(result.set).member(1);
    const sum = (f) =>
      integrate((u) => f(Math.exp(u), (pid) => member.xfxQ2(pid, Math.exp(u), 1.96)), Math.log(1e-8), 0, {
        relative: 1e-7,
      });
    expectClose(
      [
        sum((_, f) => f(2) - f(-2)),
        sum((x, f) => x * [21, 1, 2, 3, -1, -2, -3].reduce((total, pid) => total + f(pid), 0)),
      ],
      [2, 1],
      2e-5,
    );
  },
);

describe('with a hadronic grid', async () => {
  const grid = await readGrid('grids/quickstart.parquet');
  const limits = grid.bins.map((bin) => bin.limits);
  const values = Float64Array.of(217, 208, 193, 170);
  const table = {
    name: 'Z',
    variables: grid.labels.dimensions,
    limits,
    quantity: { name: '', unit: 'pb' },
    values,
    errors: [{ label: 'stat', values: values.map(() => 4) }],
    rows: [0, 1, 2, 3],
    rowCount: 4,
  };
  const z = { data: dataSetOf(table), grid, dividedByWidth: false };
  const theory = { order: 'NLO', mu0: 1.4, alphas: { value: 0.118, mu: 91.1876 }, masses: { c: 1.43, b: 4.5 } };
  const input = {
    g: 'A x^0.1 (1-x)^7',
    u_v: '4 x^0.8 (1-x)^3',
    d_v: '2 x^0.8 (1-x)^4',
    ubar: 'S x^-0.17 (1-x)^7',
    dbar: 'ubar',
  };
  const settings = { theory, input, parameters: { A: 3, S: 0.2 } };

  test('predictions and their derivatives are those of evolving and convolving, also in alpha_s', async () => {
    const own = await prepareFit({ ...settings, freeAlphas: true }, [z]);
    const direct = ([A, S, alphas]) => {
      const set = fittedPdfSet({
        name: 'z',
        theory,
        formulas: input,
        parameters: { A, S, alphas },
        changes: [],
        linear: false,
      });
      return compare([z], set, quiet).sets[0].points.map(({ prediction }) => prediction);
    };
    const point = [3, 0.2, 0.112];
    expectClose(own.predict(point), direct(point), 1e-6);
    const slopes = point.map((_, k) => {
      const [up, down] = [1e-4, -1e-4].map((step) => direct(point.map((value, j) => value + (j === k ? step : 0))));
      return (up[1] - down[1]) / 2e-4;
    });
    expectClose(own.jacobian(point).subarray(3, 6), slopes, 1e-4);
  });

  test('a bound, a flat direction and a fit that is cut short are told', async () => {
    const warned = async (changes, options = {}) => {
      const messages = [];
      const result = fit(await prepareFit({ ...settings, ...changes }, [z]), {
        ...options,
        onWarning: ({ message }) => messages.push(message),
      });
      return { ...result, said: messages.join('\n') };
    };
    expect(await warned({ parameters: { A: { value: 3, fixed: true }, S: { value: 0.3, min: 0.28 } } })).toMatchObject({
      said: /bound of S/,
      parameters: [{ value: 3 }, { value: 0.28, atBound: true }],
    });
    expect(
      (await warned({ input: { ...input, g: 'A * B x^0.1 (1-x)^7' }, parameters: { A: 3, B: 1, S: 0.2 } })).said,
    ).toMatch(/do not fix A, B/);
    const short = await warned({}, { mostSteps: 1 });
    expect([short.converged, short.steps, short.covariance, short.said]).toEqual([
      false,
      1,
      undefined,
      expect.stringMatching(/did not converge in 1/),
    ]);
  });

  test.each([
    [{ sumRules: { u_v: 'B' } }, 'INVALID_ARGUMENT', '"B", which no formula uses'],
    [{ parameters: { A: 3 } }, 'INVALID_ARGUMENT', 'input.ubar', '"S"'],
    [{ parameters: { A: { value: 3, max: 2 }, S: 1 } }, 'INVALID_ARGUMENT', 'parameters.A'],
    [{ input: { ...input, c_p: 'S x' } }, 'INVALID_ARGUMENT', 'beyond the 3 flavours'],
    [{ input: { ...input, u_v: 'N x^-0.1 (1-x)^3' }, sumRules: { u_v: 'N' } }, 'NOT_FINITE', 'u_v does not converge'],
    [{ input: { ...input, u_v: 'N^2 x^0.8 (1-x)^3' }, sumRules: { u_v: 'N' } }, 'NOT_FINITE', 'linearly'],
  ])('%j is refused', async (changes, code, ...texts) => {
    await expectRefusal(async () => fit(await prepareFit({ ...settings, ...changes }, [z])), code, ...texts);
  });

  test.each([
    [
      {
        limits: [
          limits[0],
          [
            [66, 116],
            [0.8, 1.5],
          ],
          ...limits.slice(2),
        ],
      },
      {},
      'GRID_MISMATCH',
      'Point 2',
      '0.8 to 1.5',
      '0.8 to 1.6',
    ],
    [{ quantity: { name: '', unit: 'FB' } }, {}, 'INVALID_DATA', 'FB', 'factor 0.001'],
    [{ quantity: { name: '', unit: 'PB/GEV' } }, {}, 'INVALID_DATA', 'dividedByWidth'],
    [{}, { dividedByWidth: undefined }, 'INVALID_ARGUMENT', 'dividedByWidth is missing'],
  ])('data with %j %j are refused', async (changes, options, code, ...texts) => {
    await expectRefusal(
      () => prepareFit(settings, [{ ...z, data: dataSetOf({ ...table, ...changes }), ...options }]),
      code,
      ...texts,
    );
  });
});

test('sources are shared by name, and cuts are conditions', () => {
  const table = readMeasurement('grids/fit/pseudo-data.csv');
  const part = (cut: string, name?: string) =>
    dataSetOf(table, { errors: { sys: 'uncorrelated', luminosity: { kind: 'multiplicative', name } }, cuts: [cut] });
  const total = (sets) => new Chi2(sets).evaluate(exact).total;
  expectClose([total([part('Q2 < 60'), part('60 <= Q2 < 1e4 and x > 0 or row == 999')])], [total([data])], 1e-12);
  expect(total([part('Q2 < 60'), part('Q2 >= 60', 'other')])).not.toBeCloseTo(total([data]), 2);
});
