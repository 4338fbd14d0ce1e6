import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { convolve, GridfoldError, readGrid } from '../../../index.js';
import { applFile, applgridObjects, madeUpWeight, rootFile, TAU, Y1, Y2 } from '../../support/applgrid-files.js';
import { expectClose, expectRefusal, quiet, scratch } from '../../support/checks.js';
import { thirteenPartons as pdf } from '../../support/fastnlo-files.js';

const path = scratch();
function read(content: Buffer, options = {}) {
  writeFileSync(path('own'), content);
  return readGrid(path('own'), options);
}

const sum = (items: number[], term: (item: number) => number) => items.reduce((total, item) => total + term(item), 0);
const minus = (quarks: number[]) => quarks.map((quark) => -quark);
const [U, D, SIX] = [
  [2, 4],
  [1, 3, 5],
  [1, 2, 3, 4, 5, 6],
];
const ALL = [...SIX, ...minus(SIX)];
const ELEVEN = [-5, -4, -3, -2, -1, 21, 1, 2, 3, 4, 5];
const V = [0.9, 0.3, 0.1, 0.25, 0.95, 0.2, 0.05, 0.15, 0.85];
const mixing = (up: number, down: number) => V[3 * (up / 2 - 1) + (down - 1) / 2] ** 2;
const strength = (quark: number) =>
  quark % 2 ? sum([2, 4, 6], (up) => mixing(up, quark)) : sum(D, (down) => mixing(quark, down));

// The luminosities of each set of channels, from the densities a and b of the two beams.
function jets(a, b) {
  const [same, opposite] = [1, -1].map((sign) => sum(ALL, (q) => a(q) * b(sign * q)));
  const [qa, qb, ra, rb] = [sum(SIX, a), sum(SIX, b), sum(minus(SIX), a), sum(minus(SIX), b)];
  return [
    a(21) * b(21),
    (qa + ra) * b(21),
    a(21) * (qb + rb),
    qa * qb + ra * rb - same,
    same,
    opposite,
    qa * rb + ra * qb - opposite,
  ];
}
function z(a, b) {
  const kinds = [U, minus(U), D, minus(D)];
  return [
    ...[U, D, minus(U), minus(D)].map((quarks) => sum(quarks, (q) => a(q) * b(-q))),
    ...kinds.map((quarks) => a(21) * sum(quarks, b)),
    ...kinds.map((quarks) => sum(quarks, a) * b(21)),
  ];
}
const heavy = (flavours: number) => (a, b) => {
  const [q, r] = [SIX.slice(0, flavours), minus(SIX.slice(0, flavours))];
  return [
    a(21) * b(21),
    sum(q, a) * b(21),
    a(21) * sum(q, b),
    sum(r, a) * b(21),
    a(21) * sum(r, b),
    sum(q, (i) => a(i) * b(-i)),
    sum(r, (i) => a(i) * b(-i)),
  ];
};
const w = (c: number) => (a, b) => {
  const pair = (f, g) => sum([1, 3], (down) => sum(U, (up) => mixing(up, down) * f(-c * down) * g(c * up)));
  const side = (f, sign: number) => sum(sign < 0 ? D : U, (q) => strength(q) * f(sign * c * q));
  return [pair(a, b), pair(b, a), side(a, -1) * b(21), side(a, 1) * b(21), a(21) * side(b, -1), a(21) * side(b, 1)];
};

const MAPS = {
  f: (y) => 1 / (1 + Math.exp(y)),
  f0: (y) => Math.exp(-y),
  f1: (y) => Math.exp(-y * y),
  f3: (y) => 10 ** (-y * y),
  f4: (y) => 10 ** -y,
};
const standard = (order: number, alphas: number) => (alphas / 2 / Math.PI) ** (1 + order);

/** The convolution as APPLgrid defines it. */
function defined({
  luminosities = jets,
  map = 'f0',
  orders = 2,
  reweight = 0,
  dis = 0,
  coupling = standard,
  xiR = 1,
  xiF = 1,
}) {
  const columns = dis ? 1 : 3;
  const r = (x: number) => (reweight ? (Math.sqrt(x) / (1 - 0.99 * x)) ** 3 : 1);
  return [0, 1, 2].map((bin) =>
    sum([...Array(orders * 4 * columns).keys()], (k) => {
      const [order, cell] = [Math.floor(k / 4 / columns), k % (4 * columns)];
      const q2 = 0.0625 * Math.exp(Math.exp(TAU[Math.floor(cell / 2 / columns)]));
      const [a, b] = [Y1[Math.floor(cell / columns) % 2], Y2[cell % columns]]
        .map(MAPS[map])
        .map((x) => (pid) => (r(x) * pdf.xfxQ2(pid, x, xiF * xiF * q2)) / x);
      const terms = luminosities(a, b).map(
        (luminosity, channel) => luminosity * madeUpWeight(order, bin, channel, cell),
      );
      return (coupling(order, pdf.alphasQ2(xiR * xiR * q2)) * sum(terms, Number)) / (bin + 1);
    }),
  );
}

const ckm = { CKM: { numbers: V } };
const table = (...words: number[]) => ({ numbers: words.map((word) => word + (word < 0 ? -0.5 : 0.5)) });

test.each([
  ...Object.keys(MAPS).map((map) => [`the map ${map}`, { map }]),
  ['reweighting', { reweight: 1 }],
  ['Sherpa', { type: 2 }],
  [
    'basic',
    {
      set: 'basic',
      channels: 121,
      orders: 1,
      luminosities: (a, b) => ELEVEN.flatMap((i) => ELEVEN.map((j) => a(i) * b(j))),
    },
  ],
  ['three orders', { orders: 3 }],
  ['mcfm-z', { set: 'mcfm-z', channels: 12, luminosities: z }],
  ...['CC', 'BB', 'TT'].map((pair, k) => [`mcfm-${pair}`, { set: `mcfm-${pair}`, luminosities: heavy(3 + k) }]),
  ['mcfm-wp', { set: 'mcfm-wp', channels: 6, more: ckm, luminosities: w(1) }],
  ['mcfm-wm', { set: 'mcfm-wm', channels: 6, more: ckm, luminosities: w(-1) }],
  ['nlojetpp', { set: 'nlojetpp', luminosities: (a, b) => jets(a, (pid) => b(pid === 21 ? pid : -pid)) }],
  [
    'DIS',
    {
      set: 'dis',
      channels: 3,
      dis: 1,
      luminosities: (a) => [a(21), sum(ALL, a), sum(ALL, (q) => a(q) * (q % 2 ? 1 / 9 : 4 / 9))],
    },
  ],
  [
    'a table with photons',
    {
      set: 'own.config',
      channels: 2,
      more: { Combinations: table(2, 0, 2, 1, -1, 7, 0, 1, 1, 21, 22, 0) },
      luminosities: (a, b) => [a(1) * b(-1) + a(22) * b(21), a(21) * b(22)],
    },
  ],
  [
    'a table with a W',
    {
      set: 'own.config',
      channels: 2,
      more: { ...ckm, Combinations: table(2, 0, 1, 3, -2, 1, 1, 0, -4, -1) },
      luminosities: (a, b) => [mixing(2, 3) * a(3) * b(-2), strength(4) * a(21) * b(-4)],
    },
  ],
])('both containers give the defined sum: %s', async (_, options) => {
  const objects = applgridObjects(options);
  const grid = await read(applFile(objects));
  expectClose(convolve(grid, pdf), defined(options), 1e-12);
  for (const large of [false, true]) expect(await read(rootFile(objects, { large }))).toEqual(grid);
});

test('xiR and xiF follow from the leading order', async () => {
  const grid = await read(applFile(applgridObjects()));
  const coupling = (order: number, alphas: number) =>
    standard(order, alphas) + (order === 0 ? (23 / 6) * Math.log(4) * standard(1, alphas) : 0);
  expectClose(convolve(grid, pdf, { xiR: 2 }), defined({ coupling, xiR: 2 }), 1e-12);
  expect(convolve(grid, pdf, { xiF: 2 }).rebuilt).toMatchObject({ orders: ['as^2 LF^1'], flavours: [5] });
  const nnlo = await read(applFile(applgridObjects({ orders: 3 })));
  await expectRefusal(() => convolve(nnlo, pdf, { xiR: 2, rebuild: false }), 'SCALE_VARIATION', 'as^3');
});

test('a grid of aMC@NLO has its own logarithms and coupling', async () => {
  const grid = await read(applFile(applgridObjects({ type: 1, orders: 4 })));
  const coupling = (order: number, alphas: number) =>
    [1, Math.log(4), Math.log(9), 1][order] * (4 * Math.PI * alphas) ** (order === 3 ? 1 : 2);
  expectClose(convolve(grid, pdf, { xiR: 2, xiF: 3 }), defined({ orders: 4, coupling, xiR: 2, xiF: 3 }), 1e-12);
});

test('runs, corrections, combined bins and beams', async () => {
  const plain = defined({});
  const values = async (options, flags = {}, readOptions = {}) =>
    convolve(await read(rootFile(applgridObjects(options)), readOptions), pdf, flags);
  expectClose(
    await values({ runs: 50, normalised: 0 }),
    plain.map((value) => value / 50),
    1e-12,
  );
  expectClose(await values({ runs: 50 }), plain, 1e-12);
  const more = { Corrections: { lists: [[2, 3, 4]] }, CorrectionLabels: { texts: ['K'] } };
  const corrected = plain.map((value, bin) => value * (2 + bin));
  expectClose(await values({ more }), plain, 1e-12);
  expectClose(await values({ more }, { include: ['K'] }), corrected, 1e-12);
  expectClose(await values({ more, corrected: 1 }), corrected, 1e-12);
  const combined = {
    reference: { edges: [0, 1, 6] },
    reference_internal: { edges: [0, 1, 3, 6] },
    CombineBins: { numbers: [1.5, 2.5] },
  };
  expectClose(await values({ more: combined }), [plain[0], (2 * plain[1] + 3 * plain[2]) / 5], 1e-12);
  expectClose(await values({}, {}, { beams: [2212, -2212] }), await values({ set: 'nlojetpp' }), 1e-12);
  await expectRefusal(() => values({ symmetrised: 1 }, {}, { beams: [2212, -2212] }), 'FOLDED_GRID');
  await expectRefusal(() => values({}, {}, { beams: [2212] }), 'INVALID_ARGUMENT', '2 hadrons');
});

test('what cannot be read is refused by name', async () => {
  for (const [options, text] of [
    [{ set: 'vrapz' }, 'vrapz'],
    [{ map: 'f9' }, 'f9'],
    [{ type: 5 }, 'type 5'],
    [{ more: { 'weight[alpha-0][000]/QTransform': { texts: ['h1'] } } }, 'h1'],
    [{ corrected: 1, more: { Corrections: { lists: [[2]] } } }, 'corrections'],
  ])
    await expectRefusal(() => read(applFile(applgridObjects(options))), 'UNSUPPORTED', text);
  await expectRefusal(() => read(rootFile(applgridObjects(), { method: 'XZ' })), 'UNSUPPORTED', 'XZ');
  await expectRefusal(() => read(rootFile({ histogram: { edges: [0, 1] } })), 'UNKNOWN_FORMAT', 'holds no APPLgrid');
  await expectRefusal(() => read(applFile(applgridObjects({ channels: 6 }))), 'CORRUPT_FILE', '6 channels');
});

test('a cut file is refused, and no damaged byte gives a foreign error', async () => {
  const objects = applgridObjects({
    orders: 1,
    set: 'own.config',
    channels: 1,
    more: { Combinations: table(1, 0, 1, 1, -1, 0) },
  });
  for (const content of [applFile(objects, false), rootFile(objects)]) {
    for (let at = 0; at < content.length; at += 11) {
      await expect(read(content.subarray(0, at), quiet)).rejects.toBeInstanceOf(GridfoldError);
      const damaged = Buffer.from(content);
      damaged[at] ^= 0x41;
      await read(damaged, quiet).catch((error) => expect(error, `byte ${at}`).toBeInstanceOf(GridfoldError));
    }
  }
});
