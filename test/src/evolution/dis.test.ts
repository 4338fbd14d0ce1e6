import { describe, expect, test } from 'vitest';
import {
  coefficientFunctions,
  DisBatch,
  evolve,
  fillDisGrid,
  heavyCoefficients,
  structureFunctions,
} from '../../../entries/evolution.js';
import { convolve, loadPdfSet } from '../../../index.js';
import { integrate } from '../../../src/numerics/quadrature.js';
import { expectClose, expectRefusal, quiet, scratch, withTrips } from '../../support/checks.js';
import { dataPath, hasData } from '../../support/data.js';
import { inputOf, lesHouches } from '../../support/evolution.js';
import { reference } from '../../support/reference.js';

const path = scratch();
const frozen = (terms, alphas: number) => ({ xfxQ2: inputOf(terms), alphasQ2: () => alphas });
const at = (xs: number[], q2: number) => xs.map((x) => ({ x, q2 }));
const theory = { ...lesHouches(), xMin: 1e-5, tolerance: 1e-8 };
const pdf = evolve(theory);

describe('dis-zero-mass', () => {
  const file = reference('evolution/dis-zero-mass');
  const tolerance = Number(/\de-\d+/.exec(file.tolerance));
  const EXCHANGES = { gamma: 'photon', gammaZ: 'interference', Z: 'Z', Wp: 'W+', Wm: 'W-' };
  test.each(file.cases.filter((row) => row.coefficients === 'parameterised'))(
    '$scheme, Q = $Q, xi = $xiR, $xiF',
    (row) => {
      const flavours = row.masses ? { masses: row.masses } : { nf: row.nf };
      const densities = evolve({
        order: 'NNLO',
        mu0: row.mu0,
        alphas: row.alphaS,
        input: inputOf(file.input.terms),
        xMin: file.x[0],
        tolerance: 1e-8,
        ...flavours,
      });
      for (const order of ['LO', 'NLO', 'NNLO'].filter((name) => name in row)) {
        for (const [column, wanted] of Object.entries(row[order])) {
          const [observable, current] = column.split('_');
          const options = {
            observable,
            order,
            exchange: EXCHANGES[current],
            xiR: row.xiR,
            xiF: row.xiF,
            electroweak: { sin2w: file.sin2thetaW },
          };
          const scales = wanted.map((value, k) =>
            Math.max(Math.abs(value), 1e-3 * Math.abs(row[order][`F2_${current}`][k])),
          );
          expectClose(structureFunctions(densities, options, at(file.x, row.Q ** 2)), wanted, tolerance, scales);
        }
      }
    },
  );
});

describe('dis-g1', () => {
  const file = reference('evolution/dis-g1');
  const [exact, fitted] = file.tolerance.match(/\de-\d+/g).map(Number);
  test.each(Object.entries(file.xg1))('%s', (order, wanted) => {
    const got = structureFunctions(
      frozen(file.input.terms, file.alphaS),
      { observable: 'xg1', order, nf: 3 },
      at(file.x, 10),
    );
    expectClose(
      got,
      wanted,
      order === 'NNLO' ? fitted : exact,
      wanted.map(() => Math.max(...wanted.map(Math.abs))),
    );
  });
});

describe('dis-massive', () => {
  const file = reference('evolution/dis-massive');
  const [exact, tabulated] = file.tolerance.match(/\de-\d+/g).map(Number);
  const charm = (observable, order, { x, Q2, mu2 }, heavy = {}) =>
    structureFunctions(
      frozen(file.input.terms, file.alphaS),
      { observable, order, nf: 3, heavy: { c: file.poleMass, only: true, muF2: { a: 0, b: mu2 }, ...heavy }, ...quiet },
      [{ x, q2: Q2 }],
    )[0];

  test.each(file.points)('x = $x, Q2 = $Q2, mu2 = $mu2', (point) => {
    expectClose([charm('F2', 'NLO', point), charm('FL', 'NLO', point)], [point.F2c_as1, point.FLc_as1], exact);
    // These are the errors that the warning states for the approximation.
    expectClose([charm('F2', 'NNLO', point)], [point.F2c_as2], 0.11);
    if (point.Q2 >= 19.99 * file.poleMass ** 2) expectClose([charm('FL', 'NNLO', point)], [point.FLc_as2], 0.55);
  });

  test.each(file.pointwise)('the functions at Q2/m2 = $Q2overM2', (row) => {
    for (const name of ['F2', 'FL']) {
      const values = row.z.map((z) => heavyCoefficients(name, z, row.Q2overM2));
      expectClose(
        values.map(({ born }) => born),
        row[`${name}_C1g`],
        exact,
      );
      // The file's logarithms come from interpolated tables. Its tolerance is relative to the terms that cancel in them: b0 C1g is one.
      const scales = row.z.map((_, k) => 9 * Math.abs(row[`${name}_C1g`][k]) + Math.abs(row[`${name}_C2gBar`][k]));
      expectClose(
        values.map(({ gluonLogarithm }) => gluonLogarithm),
        row[`${name}_C2gBar`],
        tabulated,
        scales,
      );
      expectClose(
        values.map(({ singletLogarithm }) => singletLogarithm),
        row[`${name}_C2psBar`],
        tabulated,
        scales,
      );
    }
  });

  test('the logarithms on the grid are the pointwise ones', () => {
    const [x, Q2, input, m2] = [0.01, 20, inputOf(file.input.terms), file.poleMass ** 2];
    const integrand = (z) => {
      const { gluonLogarithm, singletLogarithm } = heavyCoefficients('F2', z, Q2 / m2);
      return (
        gluonLogarithm * input(21, x / z) +
        singletLogarithm * [-3, -2, -1, 1, 2, 3].reduce((sum, pid) => sum + input(pid, x / z), 0)
      );
    };
    const wanted =
      (4 / 9) *
      (file.alphaS / (4 * Math.PI)) ** 2 *
      integrate(integrand, x, 1 / (1 + (4 * m2) / Q2), { relative: 1e-6 });
    expectClose(
      [charm('F2', 'NNLO', { x, Q2, mu2: Math.E * m2 }) - charm('F2', 'NNLO', { x, Q2, mu2: m2 })],
      [wanted],
      1e-5,
    );
  });

  test('each term can be a function or a table of one’s own', async () => {
    const point = { x: 0.01, Q2: 20, mu2: file.poleMass ** 2 };
    const [input, a, zMax] = [
      inputOf(file.input.terms),
      file.alphaS / (4 * Math.PI),
      1 / (1 + (4 * point.mu2) / point.Q2),
    ];
    const sumOf = (weights) =>
      integrate(
        (z) =>
          z * Object.entries(weights).reduce((sum, [pid, weight]) => sum + weight * input(Number(pid), point.x / z), 0),
        point.x,
        zMax,
      );
    const quarks = (up, down) => ({ 2: up, '-2': up, 1: down, '-1': down, 3: down, '-3': down });
    const wanted =
      (4 / 9) * (a + 2 * a * a) * sumOf({ 21: 1 }) +
      a * a * (3 * sumOf(quarks(4 / 9, 4 / 9)) + 4 * sumOf(quarks(4 / 9, 1 / 9)));
    const F2 = { born: (z) => z, gluon: (z) => 2 * z, singlet: (z) => 3 * z, light: (z) => 4 * z };
    expectClose([charm('F2', 'NNLO', point, { coefficients: { F2 } })], [wanted], 1e-7);
    const [eta, xi] = [Array.from({ length: 60 }, (_, k) => 1e-3 * 1.35 ** k), [4, 7, 9, 11, 15]];
    const gluon = {
      eta,
      xi,
      values: eta.map((e) => xi.map((q) => heavyCoefficients('F2', q / (q + 4 * (1 + e)), q).gluon)),
    };
    expectClose([charm('F2', 'NNLO', point, { coefficients: { F2: { gluon } } })], [charm('F2', 'NNLO', point)], 1e-4);
    await expectRefusal(
      () => charm('F2', 'NNLO', { ...point, Q2: 100 }, { coefficients: { F2: { gluon } } }),
      'OUT_OF_RANGE',
      'Q2/m2 <= 15 FAILS',
    );
  });
});

describe('laws', () => {
  test('the direct answer is the convolution integral', () => {
    const [x, q2, a] = [0.03, 50, pdf.alphasQ2(50) / (4 * Math.PI)];
    const { qg, 'ns+': quark } = coefficientFunctions('FL', 'NLO', 5);
    const integrand = (z) =>
      quark.regular(z) * (pdf.xfxQ2(2, x / z, q2) + pdf.xfxQ2(-2, x / z, q2)) +
      (qg.regular(z) * pdf.xfxQ2(21, x / z, q2)) / 5;
    expectClose(
      structureFunctions(pdf, { observable: 'FL', order: 'NLO', exchange: { 2: 1, '-2': 1 } }, [{ x, q2 }]),
      [a * integrate(integrand, x, 1, { relative: 1e-9 })],
      1e-7,
    );
  });

  test.each([
    ['F2', {}],
    ['xF3', { exchange: 'W+' }],
    ['xg1', {}],
    ['F2', { heavy: { c: 1.5, only: true } }],
  ])('the scales change NNLO %s %j only at the third power of the coupling', (observable, options) => {
    const shift = (value) => {
      const type = observable === 'xg1' ? 'helicity' : 'unpolarised';
      const weak = evolve({
        ...theory,
        type,
        masses: undefined,
        nf: 3,
        alphas: { value, mu: 2 },
        xMin: 0.01,
        muMax: 30,
        tolerance: 1e-10,
      });
      const [moved, still] = [{ xiR: 0.6, xiF: 2 }, {}].map(
        (xi) => structureFunctions(weak, { observable, ...options, ...xi, ...quiet }, at([0.05], 50))[0],
      );
      return moved - still;
    };
    expect(Math.log2(shift(0.02) / shift(0.01))).toBeCloseTo(3, 0.6);
  });

  test('the Adler and the Gross-Llewellyn Smith sums hold for evolved densities', () => {
    const input = { g: '9 x^2 (1-x)^4', u_v: '40 x^2 (1-x)^3', d_v: '30 x^2 (1-x)^4' };
    const valence = evolve({
      ...theory,
      input,
      masses: undefined,
      nf: 4,
      alphas: { value: 0.2, mu: 2 },
      xMin: 1e-12,
      muMax: 2,
      tolerance: 1e-4,
    });
    const xs = Array.from({ length: 400 }, (_, k) => 1 / (1 + Math.exp(27 - 0.09 * k)));
    const sum = (observable, exchange) =>
      structureFunctions(valence, { observable, exchange }, at(xs, 4)).reduce(
        (total, value, k) => total + 0.09 * (1 - xs[k]) * value,
        0,
      );
    const s = 0.2 / Math.PI;
    expectClose(
      [sum('F2', 'W-') - sum('F2', 'W+'), sum('xF3', 'W-') + sum('xF3', 'W+')],
      [2, 6 * (1 - s - 3.25 * s * s)],
      2e-5,
    );
  });

  test('targets, leptons and cross sections are the textbook sums', () => {
    const point = { x: 0.1, q2: 5000, y: 0.5 };
    const value = (options) => structureFunctions(pdf, options, [point])[0];
    const [proton, neutron, deuteron] = ['proton', 'neutron', 'deuteron'].map((target) =>
      value({ observable: 'F2', order: 'LO', target }),
    );
    const f = (pid) => pdf.xfxQ2(pid, 0.1, 5000);
    expectClose([proton - neutron, deuteron], [(f(2) + f(-2) - f(1) - f(-1)) / 3, (proton + neutron) / 2], 1e-12);
    const reduced = (lepton, more = {}) =>
      value({ observable: 'reduced', order: 'LO', exchange: 'charged', lepton, ...more });
    const [up, down, upBar, downBar] = [f(2) + f(4), f(1) + f(3), f(-2) + f(-4), f(-1) + f(-3)];
    expectClose(
      ['electron', 'positron', 'neutrino', 'antineutrino'].map((lepton) => reduced(lepton)),
      [up + downBar / 4, upBar + down / 4, 2 * down + upBar / 2, 2 * downBar + up / 2],
      1e-12,
    );
    expect(reduced('electron', { polarisation: 1 })).toBe(0);
    // The sum over the helicities of lepton and quark, with their chiral couplings.
    const [s2, k] = [0.23127, 5000 / (5000 + 91.1876 ** 2) / (0.23127 * (1 - 0.23127))];
    const chiral = (left: boolean) =>
      [1, 2, 3, 4, 5].reduce((sum, q) => {
        const [e, t3] = q % 2 ? [-1 / 3, -0.5] : [2 / 3, 0.5];
        const [same, other] = [left, !left].map(
          (quarkLeft) => (-e + k * (s2 - (left ? 0.5 : 0)) * ((quarkLeft ? t3 : 0) - e * s2)) ** 2,
        );
        return sum + (f(q) * (same + other / 4) + f(-q) * (other + same / 4)) / 1.25;
      }, 0);
    expectClose(
      [-1, 1].map((polarisation) => reduced('electron', { exchange: 'neutral', polarisation })),
      [chiral(true), chiral(false)],
      1e-12,
    );
    const ratio = value({ observable: 'differential' }) / value({ observable: 'reduced' });
    expectClose([ratio], [(2 * Math.PI * 1.25 * 0.389379338e9) / (137.035999 ** 2 * 0.1 * 5000 ** 2)], 1e-12);
  });

  test('a bin is the integral of its points, within its cuts', () => {
    const options = { observable: 'differential', order: 'LO', energy: 100 };
    const f2 = (x, q2) =>
      [1, 2, 3, 4, 5].reduce((sum, q) => sum + ((q % 2 ? 1 : 4) / 9) * (pdf.xfxQ2(q, x, q2) + pdf.xfxQ2(-q, x, q2)), 0);
    const sigma = (x, q2) =>
      (2 * Math.PI * 0.389379338e9 * (1 + (1 - q2 / x / 1e4) ** 2) * f2(x, q2)) / (137.035999 ** 2 * x * q2 * q2);
    const overX = (q2) =>
      integrate((x) => sigma(x, q2), Math.max(0.002, q2 / 8e3), Math.min(0.03, q2 / 1e3), { relative: 1e-8 });
    const wanted = integrate(overX, 10, 240, { breaks: [16, 20.25, 30], relative: 1e-7 }) / (0.028 * 490);
    expectClose(structureFunctions(pdf, options, [{ x: [0.002, 0.03], q2: [10, 500], y: [0.1, 0.8] }]), [wanted], 1e-6);
  });
});

describe('grids', () => {
  const cells = [
    { x: 1e-4, q2: 9 },
    { x: 0.01, q2: 90 },
    { x: 0.65, q2: 2e4 },
    { x: [0.01, 0.2], q2: [100, 900] },
  ];
  const { masses } = theory;
  const three = evolve({ ...theory, masses: undefined, nf: 3, alphas: { value: 0.25, mu: 2 } });
  test.each([
    [{ observable: 'reduced', exchange: 'neutral', lepton: 'positron', masses }, pdf],
    [
      {
        observable: 'differential',
        exchange: 'charged',
        target: 'deuteron',
        masses,
        muF2: { a: 2, b: 1 },
        muR2: { a: 0.5 },
      },
      pdf,
    ],
    [{ observable: 'reduced', nf: 3, heavy: { c: 1.5, b: 4.5, muF2: { b: 9 } } }, three],
  ])('%j equals the direct calculation, also at varied scales', async (given, densities) => {
    const settings = { ...given, order: 'NNLO', energy: 318, ...quiet };
    const some = given.heavy ? cells.slice(0, 3) : cells;
    const grid = { edges: [1e-4, 0.003, 0.1, 0.5, 0.85, 0.97, 1], degrees: Array(6).fill(14) };
    const grids = await withTrips(fillDisGrid(settings, some), path);
    for (const xi of [{}, { xiR: 2, xiF: 0.5 }, { xiR: 0.5, xiF: 1.5 }]) {
      const direct = structureFunctions(densities, { ...settings, ...xi, grid }, some);
      for (const stored of grids) expectClose(convolve(stored, densities, xi), direct, 1e-6);
    }
  });

  test.skipIf(!hasData)(
    'for a public set it does on the set’s knots, and else to the set’s own smoothness',
    async () => {
      const member = (await loadPdfSet(dataPath('pdfs/CT18NNLO'))).member(0);
      const [x, q2] = [0.3, 30];
      const settings = { observable: 'FL', order: 'NLO', exchange: { 2: 1, '-2': -1 }, masses: { c: 1.3, b: 4.75 } };
      const integrand = (z) => (16 / 3) * z * (member.xfxQ2(2, x / z, q2) - member.xfxQ2(-2, x / z, q2));
      const wanted = [(member.alphasQ2(q2) / (4 * Math.PI)) * integrate(integrand, x, 1, { relative: 1e-9 })];
      expectClose(structureFunctions(member, settings, [{ x, q2 }]), wanted, 1e-8);
      const second = { ...settings, observable: 'F2', order: 'NNLO' };
      const direct = structureFunctions(member, { ...second, xiF: 2 }, [{ x, q2 }]);
      expectClose(convolve(fillDisGrid({ ...second, knots: member }, [{ x, q2 }]), member, { xiF: 2 }), direct, 1e-10);
      expectClose(convolve(fillDisGrid(second, [{ x, q2 }]), member, { xiF: 2 }), direct, 3e-4);
    },
  );
});

test.each([
  [{ observable: 'F2' }, [{ x: 1e-6, q2: 10 }], 'OUT_OF_RANGE', 'x >= 1e-5 FAILS for 1e-6', 'x <= 1 holds'],
  [{ observable: 'F2' }, [{ x: 2, q2: 10 }], 'INVALID_ARGUMENT', 'points[0]'],
  [{ observable: 'F2', order: 'aN3LO' }, at([0.1], 10), 'UNSUPPORTED', 'aN3LO'],
  [{ observable: 'xg1' }, at([0.1], 10), 'PDF_MISMATCH', 'polarised-pdf'],
  [{ observable: 'xF3', exchange: { 2: 1 } }, at([0.1], 10), 'INVALID_ARGUMENT', 'singlet'],
  [{ observable: 'F2', heavy: { c: 1.5 } }, at([0.1], 10), 'INVALID_ARGUMENT', 'set nf to 3'],
  [{ observable: 'F2', nf: 3, heavy: { c: 1.5 } }, at([0.1], 10), 'PDF_MISMATCH', 'count twice'],
  [{ observable: 'F2', nf: 3, heavy: { c: 1.5 } }, at([0.1], 1.2), 'OUT_OF_RANGE', 'Q2 >= 1.5 FAILS'],
  [{ observable: 'reduced' }, at([0.1], 10), 'INVALID_ARGUMENT', 'energy is missing'],
  [{ observable: 'reduced', energy: 5 }, at([0.1], 10), 'INVALID_ARGUMENT', 'y = 4'],
  [{ observable: 'reduced', exchange: 'W+', lepton: 'electron' }, at([0.1], 10), 'INVALID_ARGUMENT', 'W-'],
])('%j at %j is refused', async (options, points, code, ...texts) => {
  await expectRefusal(() => structureFunctions(pdf, { ...options, ...quiet }, points), code, ...texts);
});

test('a point outside can give zero, with a warning that names it', () => {
  const warnings = [];
  const values = structureFunctions(
    pdf,
    { observable: 'F2', outside: 'zero', onWarning: ({ message }) => warnings.push(message) },
    at([0.1, 1e-6], 10),
  );
  expectClose(values.subarray(0, 1), structureFunctions(pdf, { observable: 'F2' }, at([0.1], 10)), 1e-7);
  expect([values[1], warnings]).toEqual([0, [expect.stringMatching(/FAILS.*Point 1 gives 0/)]]);
});

test('a batch refuses a PDF of another order than that which it took its own from', async () => {
  const batch = new DisBatch({ observable: 'F2' }, at([0.1], 10), pdf);
  await expectRefusal(() => batch.evaluate(evolve({ ...theory, order: 'LO' })), 'PDF_MISMATCH', 'order');
});
