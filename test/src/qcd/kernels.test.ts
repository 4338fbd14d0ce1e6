import { describe, expect, test } from 'vitest';
import {
  betaCoefficients,
  coefficientFunctions,
  matchingFunctions,
  mellinMoment,
  splittingFunctions,
} from '../../../entries/evolution.js';
import { ORDERS } from '../../../schemas/qcd-names.js';
import { integrate } from '../../../src/numerics/quadrature.js';
import { expectClose, expectRefusal } from '../../support/checks.js';
import { reference } from '../../support/reference.js';
import { hasPeerFaults, withPeerFaults } from '../../support/transversity.js';

function expectRow(file, row, kernel) {
  const [closed, other, ofMoments] = file.tolerance.match(/\de-\d+/g).map(Number);
  const tolerance = /^A2|^g1_2|_(parameterised|approximate)$/.test(row.name) ? other : closed;
  // Where the file says that its two programs differ by more, HOPPET's value is the wrong one: see the test below.
  const peersDiffer = 1.5 * (row.differenceToOtherPeer ?? 0);
  expectClose(
    file.x.map((x) => kernel.regular(x)),
    row.regular,
    Math.max(tolerance, peersDiffer),
  );
  const length = Math.max(kernel.plus.length, row.plus.length);
  const local = ({ plus, delta }) => [...Array.from({ length }, (_, k) => plus[k] ?? 0), delta];
  expectClose(local(kernel), local(row), tolerance);
  const largest = Math.max(...row.moments.map(Math.abs));
  for (const [k, wanted] of row.moments.entries()) {
    if (wanted !== null) expectClose([mellinMoment(kernel, file.N[k])], [wanted], ofMoments, [largest]);
  }
}

describe.each(
  Object.entries({
    unpolarised: 'unpolarised',
    polarised: 'helicity',
    timelike: 'time-like',
    transversity: 'transversity',
  }),
)('kernels-splitting-%s', (name, type) => {
  const file = reference(`evolution/kernels-splitting-${name}`);
  // gridfold has no exact NNLO kernels.
  test.each(file.kernels.filter((row) => !row.name.endsWith('_exact')))('$name, nf = $nf', (row) => {
    const [power, part] = row.name.split('_');
    const order = ORDERS[Number(power[1])];
    const ours = splittingFunctions(order, row.nf, type);
    const functions = type === 'transversity' && hasPeerFaults(row.peer) ? withPeerFaults(order, row.nf, ours) : ours;
    expectRow(file, row, functions[part === 'ns' ? 'ns+' : part]);
  });
});

describe('kernels-matching', () => {
  const file = reference('evolution/kernels-matching');
  test.each(file.kernels)('$name', (row) => {
    const [, loops, part, power] = /^A(\d)_(\w\w).*?(_L2?)?$/.exec(row.name);
    const variant = row.name.endsWith('parameterised') ? 'parameterised' : 'exact';
    const powers = matchingFunctions(Number(loops), { variant });
    expectRow(file, row, powers[[undefined, '_L', '_L2'].indexOf(power)][part.toLowerCase()]);
  });
});

test('the NLO qg kernel equals its textbook form, worked out to 30 digits', () => {
  // Ellis, Stirling and Webber, QCD and Collider Physics. HOPPET 2.3.0 gives -0.8477351562 at x = 0.9.
  const { qg } = splittingFunctions('NLO', 3);
  expectClose([qg.regular(0.7), qg.regular(0.9)], [67.2534820862356, -0.847735173539344], 1e-12);
});

describe('kernels-dis-coefficients', () => {
  const file = reference('evolution/kernels-dis-coefficients');
  // gridfold has no exact two-loop functions.
  test.each(file.kernels.filter(({ name }) => !name.endsWith('_exact') && name !== 'g1_2_ns'))(
    '$name, nf = $nf',
    (row) => {
      const [name, power, part] = row.name.split('_');
      const functions = coefficientFunctions(
        { c2: 'F2', cL: 'FL', c3: 'xF3', g1: 'xg1' }[name],
        ORDERS[Number(power)],
        row.nf,
      );
      expectRow(file, row, functions[{ q: 'ns+', g: 'qg' }[part] ?? part]);
    },
  );
});

const moment = (functions, parts: string[], n: number) =>
  parts.reduce((sum, part) => sum + (functions[part] ? mellinMoment(functions[part], n) : 0), 0);

describe('kernel-moments', () => {
  const { rows, nf, tolerance } = reference('methods/kernel-moments');
  test.each(rows)('$kind, N = $N', ({ kind, N, ...values }) => {
    for (const [key, wanted] of Object.entries(values)) {
      const [part, order] = key.split(' ');
      const parts = { ns: ['ns+'], qq: ['ns+', 'ps'] }[part] ?? [part];
      const got = moment(splittingFunctions(order, nf, kind), parts, N) / (order === 'LO' ? 2 : 4);
      expect(Math.abs(got - wanted), key).toBeLessThanOrEqual(tolerance.absolute);
    }
  });
});

describe.each([3, 4, 5, 6])('sum rules with %i flavours', (nf) => {
  // The fits hold them only as well as they are fitted, against kernels of 1e3 at NNLO and 1e4 at aN3LO.
  const bounds = { LO: 1e-9, NLO: 1e-8, NNLO: 0.03, aN3LO: 0.5 };
  test.each(ORDERS)('quark number and momentum at %s', (order) => {
    const functions = splittingFunctions(order, nf);
    for (const [parts, n] of [
      [['ns-'], 1],
      [['nss'], 1],
      [['ns+', 'ps', 'gq'], 2],
      [['qg', 'gg'], 2],
    ]) {
      expect(Math.abs(moment(functions, parts, n)), `${parts}`).toBeLessThan(bounds[order]);
    }
  });

  test.each(ORDERS.slice(0, 3))('time-like at %s', (order) => {
    const functions = splittingFunctions(order, nf, 'time-like');
    // The hadrons of each of the 2 nf quarks, and those of the gluon, carry all its momentum.
    const momentum = (fromQuarks, fromGluon) =>
      2 * nf * moment(functions, fromQuarks, 2) + moment(functions, fromGluon, 2);
    for (const sum of [
      moment(functions, ['ns-'], 1),
      momentum(['ns+', 'ps'], ['qg']) / (2 * nf),
      momentum(['gq'], ['gg']),
    ]) {
      expect(Math.abs(sum)).toBeLessThan(order === 'NNLO' ? 0.1 : 1e-8);
    }
  });

  test.each([0, 1, 2])('helicity at power %i', (n) => {
    const at = (power: number, part: string) => moment(splittingFunctions(ORDERS[power], nf, 'helicity'), [part], 1);
    const misses = [
      at(n, 'gg') - betaCoefficients(nf, 3)[n],
      at(n, 'qg'),
      at(n, 'ns+'),
      n > 0 ? at(n, 'ps') + 2 * nf * at(n - 1, 'gq') : 0,
    ];
    for (const miss of misses) expect(Math.abs(miss)).toBeLessThan(bounds[ORDERS[n]]);
  });

  test('the sums of Adler, of Gross and Llewellyn Smith, of Bjorken, and of Ellis and Jaffe', () => {
    const first = (name, order, part) => mellinMoment(coefficientFunctions(name, order, nf)[part], 1);
    const exact = [
      first('F2', 'NLO', 'ns-'),
      first('xF3', 'NLO', 'ns-') + 4,
      first('xg1', 'NLO', 'ns+') + 4,
      first('xg1', 'NLO', 'qg'),
      first('xg1', 'NNLO', 'qg'),
    ];
    for (const miss of exact) expect(Math.abs(miss)).toBeLessThan(1e-7);
    const second = -220 / 3 + (16 * nf) / 3;
    const fitted = [
      first('F2', 'NNLO', 'ns-'),
      first('xF3', 'NNLO', 'ns-') - second,
      first('xg1', 'NNLO', 'ns+') - second,
    ];
    for (const miss of fitted) expect(Math.abs(miss)).toBeLessThan(2e-4 * Math.abs(-220 / 3));
    expectClose([first('xg1', 'NNLO', 'ps')], [13.2664 * nf], 1e-5);
  });

  test('the tensor charge runs as the tensor current does', () => {
    const first = (functions) => moment(functions, ['ns-'], 1);
    const nlo = splittingFunctions('NLO', nf, 'transversity');
    expectClose(
      [first(splittingFunctions('LO', nf, 'transversity')), first(nlo)],
      [-4 / 3, -(362 / 9 - (52 * nf) / 27)],
      1e-9,
    );
    expect(Math.abs(first(withPeerFaults('NLO', nf, nlo)) / first(nlo) - 1)).toBeGreaterThan(0.5);
  });

  test('linear gluons have the moments of the spin-2 gluon operator', () => {
    const { gg, ...others } = splittingFunctions('LO', nf, 'linear-gluon');
    expectClose(
      [2, 3].map((n) => mellinMoment(gg, n)),
      [3 / 2, 11 / 6].map((harmonic) => betaCoefficients(nf, 1)[0] - 12 * harmonic),
      1e-10,
    );
    expect(others).toEqual({});
  });

  test('linear gluons at NLO are the published formula, whose soft limit is the unpolarised one', () => {
    const [linear, plain] = ['linear-gluon', 'unpolarised'].map((type) => splittingFunctions('NLO', nf, type).gg);
    expect([linear.plus, linear.delta]).toEqual([plain.plus, plain.delta]);
    for (const x of [0.02, 0.4, 0.9]) {
      const [L, soft, hard, tf] = [Math.log(x), (2 * x) / (1 - x), (1 - x ** 3) / x, nf / 2];
      const s2 = integrate((z) => Math.log((1 - z) / z) / z, x / (1 + x), 1 / (1 + x));
      const gluonic =
        (67 / 18 + (L * L) / 2 - 2 * L * Math.log(1 - x) - Math.PI ** 2 / 6) * soft + hard / 6 - (2 * x * s2) / (1 + x);
      const want = 4 * (9 * gluonic + 3 * tf * (hard / 3 - (10 / 9) * soft) - (8 / 9) * tf * hard);
      expectClose([linear.regular(x) + linear.plus[0] / (1 - x)], [want], 1e-10);
    }
  });
});

test.each([1, 2].flatMap((loops) => ['pole', 'MSbar'].map((massScheme) => [loops, massScheme])))(
  'the matching at %i loops with %s masses keeps number and momentum',
  (loops, massScheme) => {
    for (const functions of matchingFunctions(loops, { massScheme })) {
      for (const [parts, n] of [
        [['qq'], 1],
        [['qq', 'hq', 'gq'], 2],
        [['hg', 'gg'], 2],
      ]) {
        expect(Math.abs(moment(functions, parts, n))).toBeLessThan(1e-8);
      }
    }
  },
);

test.each(['unpolarised', 'helicity'])('the one-loop %s logarithm is what a flavour adds to the splitting', (type) => {
  const [, { hg, gg }] = matchingFunctions(1, { type });
  const added = (part: string) =>
    moment(splittingFunctions('LO', 5, type), [part], 3) - moment(splittingFunctions('LO', 4, type), [part], 3);
  expectClose([mellinMoment(hg, 3), mellinMoment(gg, 3)], [added('qg'), added('gg')], 1e-9);
});

test('what is absent is refused by name', async () => {
  await expectRefusal(() => splittingFunctions('NNLO', 4, 'transversity'), 'UNSUPPORTED', 'transversity', 'NNLO');
  await expectRefusal(() => splittingFunctions('aN3LO', 4, 'helicity'), 'UNSUPPORTED', 'highest order is NNLO');
  await expectRefusal(() => matchingFunctions(3), 'UNSUPPORTED', '3 loops');
  await expectRefusal(() => matchingFunctions(2, { type: 'helicity' }), 'UNSUPPORTED', 'helicity');
});

test('a moment that diverges says so', async () => {
  await expectRefusal(() => mellinMoment(splittingFunctions('LO', 4).gg, 1), 'NO_CONVERGENCE', 'Moment 1');
});
