import { describe, expect, test } from 'vitest';
import { fillFkTable } from '../../../entries/fk.js';
import { scalePlane, scan, scanTable } from '../../../entries/scan.js';
import { deleteLogarithms, keepBins, keepChannels, relabelBins, scaleGrid } from '../../../entries/toolbox.js';
import {
  convolve,
  convolveAll,
  createGrid,
  loadPdfSet,
  type Pdf,
  PdfSet,
  readGrid,
  scalePoints,
} from '../../../index.js';
import { scanResultSchema } from '../../../schemas/scan.js';
import { FileError } from '../../../src/errors.js';
import { expectClose, expectRefusal, quiet } from '../../support/checks.js';
import { THEORY } from '../../support/fk.js';
import { analyticPdfs, pdfsFor } from '../../support/formula-pdfs.js';
import { block, channel, smallGrid } from '../../support/grids.js';

const z = await readGrid('grids/quickstart.parquet');
const [up, down] = [
  [0, 1, 2],
  [3, 4, 5],
].map((channels) => keepChannels(z, channels));
const hera = await loadPdfSet('gridfold-hera');
const centre = hera.member(0);
const { pdf } = analyticPdfs();

const column = (result, name: string, read = (own) => own.value, place = 0) =>
  result.observables.find((own) => own.name === name).bins.map(({ results }) => read(results[place]));
const first = (result, name: string, place = 0) => column(result, name, (own) => own, place)[0];
const sum = (values: number[]) => values.reduce((a, b) => a + b);

/** A set whose members are the analytic PDF times these factors. */
const scaledSet = (name: string, factors: number[], errorType = 'symmhessian') =>
  new PdfSet({
    name,
    errorType,
    size: factors.length,
    load: (k) => ({ alphasQ2: pdf.alphasQ2, xfxQ2: (pid, x, q2) => factors[k] * pdf.xfxQ2(pid, x, q2) }),
  });

describe('scales', () => {
  test.each([
    [3, 1 / 2],
    [7, 1 / 3],
    [9, 1 / 4],
  ] as const)('%i points, as an envelope and as a covariance with the weight %d', (scales, weight) => {
    const value = convolve(z, centre);
    const shifts = scalePoints(scales).map((point) => convolve(z, centre, point).map((own, k) => own - value[k]));
    const envelope = first(scan(z, hera, { scales }), 'grid');
    const own = shifts.map(([shift]) => shift);
    expectClose(
      [envelope.value, envelope.scaleError.plus, envelope.scaleError.minus],
      [value[0], Math.max(...own), -Math.min(...own)],
      1e-12,
    );
    const result = scan(z, hera, { scales, scaleError: 'covariance', covariance: true });
    const row = [0, 1, 2, 3].map((k) => weight * sum(shifts.map((shift) => shift[0] * shift[k])));
    expectClose(result.covariance[0].scale[0], row, 1e-12);
    expectClose([first(result, 'grid').scaleError.minus], [Math.sqrt(row[0])], 1e-12);
  });

  test.each([17, 27] as const)('%i points vary the scale of fragmentation too', (scales) => {
    const grid = smallGrid([[1], [2]], { convolutions: [2212, { type: 'fragmentation', hadron: 211 }] });
    const pdfs = pdfsFor(grid);
    const result = scan({ h: { grid, fixedPdfs: [null, pdfs[1]] } }, pdfs[0], { scales, scaleError: 'covariance' });
    expect(new Set(result.scalePoints.map((point) => JSON.stringify(point))).size).toBe(scales);
    const { value, scaleValues, scaleError } = first(result, 'h');
    const wanted = result.scalePoints.map((point) => convolve(grid, pdfs, point)[0]);
    expectClose(scaleValues, wanted, 1e-12);
    const variance = (3 / (scales - 1)) * sum(wanted.map((own) => (own - value) ** 2));
    expectClose([scaleError.plus], [Math.sqrt(variance)], 1e-12);
  });

  test('27 points without fragmentation are the 9', () => {
    const [nine, all] = ([9, 27] as const).map((scales) => scan(z, hera, { scales, scaleError: 'covariance' }));
    expectClose([first(all, 'grid').scaleError.plus], [first(nine, 'grid').scaleError.plus], 1e-12);
  });

  test('a list and a plane lie around the centre, and rebuilt logarithms are stated', () => {
    const bare = deleteLogarithms(z);
    const result = scan(bare, hera, { xiF: 2, scales: [[3, 0.7]], plane: { xiR: [0.5, 1], xiF: { points: 5 } } });
    expect(result.plane).toEqual({ xiR: [0.5, 1], xiF: [0.25, 0.5, 1, 2, 4] });
    expect(result.observables[0].rebuilt).toMatchObject({ orders: ['as^1 a^2 LF^1'] });
    const { value, scaleValues, plane } = first(result, 'grid');
    const at = (xiR: number, xiF: number) => convolve(bare, centre, { xiR, xiF })[0];
    expectClose([value, scaleValues[0], plane[4][0]], [at(1, 2), at(3, 1.4), at(0.5, 8)], 1e-12);
  });

  test('scalePlane is laid out as [xiF][xiR][bin]', () => {
    const { xiR, xiF, values } = scalePlane(z, centre);
    expect([xiR.length, xiF[0], xiF[20], xiF[40]]).toEqual([41, 0.25, 1, 4]);
    const start = 4 * (41 * 33 + 6);
    expectClose(values.subarray(start, start + 4), convolve(z, centre, { xiR: xiR[6], xiF: xiF[33] }), 1e-13);
  });

  test('grids vary together, unless they are of different groups', () => {
    const options = { observables: { r: 'a / b' }, scaleError: 'covariance', covariance: true } as const;
    const together = scan({ a: z, b: z }, hera, options);
    expect(first(together, 'r').scaleError).toEqual({ plus: 0, minus: 0 });
    const apart = scan({ a: z, b: { grid: z, scaleGroup: 'other' } }, hera, options);
    expect(apart.covariance[0].scale[0][4]).toBe(0);
    const { value, scaleError } = first(apart, 'a');
    expectClose([first(apart, 'r').scaleError.plus], [(Math.SQRT2 * scaleError.plus) / value], 0.03);
  });
});

describe('PDFs', () => {
  test('the errors of a grid and of a ratio, and their covariance, follow from the members', () => {
    const [a, b] = [up, down].map((grid) => hera.members().map((member) => convolve(grid, member)[0]));
    const level = { confidenceLevel: 90 };
    const result = scan({ up, down }, hera, { observables: { r: 'up / down' }, pdfErrors: level, covariance: true });
    const ratios = a.map((value, k) => value / b[k]);
    const [errorA, errorB, errorR] = [a, b, ratios].map((values) => hera.uncertainty(values, level));
    expectClose(
      [first(result, 'up').pdfError.plus, first(result, 'r').pdfError.minus],
      [errorA.plus, errorR.minus],
      1e-10,
    );
    const [{ pdf: matrix, scale, total }] = result.covariance;
    const wanted = hera.correlation(a, b) * errorA.pdf.symmetric * errorB.pdf.symmetric;
    expectClose([matrix[0][4], total[0][4]], [wanted, wanted + scale[0][4]], 1e-10);
    const { scaleError, pdfError, totalError } = first(result, 'r');
    expectClose([totalError.plus], [Math.hypot(scaleError.plus, pdfError.plus)], 1e-14);
    expect(scanResultSchema.parse(result)).toEqual(result);
  });

  test('a pull takes the sides that face each other, and its channels add up', () => {
    const sets = [scaledSet('low', [1, 1.03, 0.99], 'hessian'), scaledSet('high', [1.1, 1.15, 1.08], 'hessian')];
    const { ratio, pull, channels } = first(scan(z, sets, { byChannel: true }), 'grid', 1);
    expectClose([ratio, pull], [1.21, 0.21 / Math.hypot(1.03 ** 2 - 1, 1.21 - 1.08 ** 2)], 1e-12);
    expectClose([sum(channels.map((own) => own.pull)), sum(channels.map((own) => own.share))], [pull, 1], 1e-12);
    expectClose([channels[4].value], [convolve(z, sets[1].member(0), { channels: [4] })[0]], 1e-12);
  });

  test('a set of which only member 0 is installed is compared without errors, unless they are asked for', async () => {
    const load = (k: number) => {
      if (k > 0) throw new FileError('MEMBER_NOT_FOUND', 'Install the whole set.');
      return pdf;
    };
    const sets = [hera, new PdfSet({ name: 'part', size: 5, errorType: 'replicas', load })];
    const result = scan(z, sets, quiet);
    expect(result.warnings).toEqual([{ code: 'IGNORED_CONTENT', message: expect.stringContaining('of part are') }]);
    expect(column(result, 'grid', (own) => 'pdfError' in own, 1)).not.toContain(true);
    await expectRefusal(() => scan(z, sets, { pdfErrors: true }), 'MEMBER_NOT_FOUND');
  });

  test('a fixed set adds its error in quadrature, and cancels in a ratio', () => {
    const grid = scaleGrid(smallGrid([[1]]), -1);
    const use = { grid, fixedPdfs: [scaledSet('lead', [1, 1.04])] };
    const options = { pdfErrors: true, observables: { r: 'a / b' } };
    const result = scan({ a: use, b: { ...use, grid: scaleGrid(grid, 2) } }, scaledSet('p', [1, 1.03]), options);
    const { value, pdfError } = first(result, 'a');
    expectClose([pdfError.plus], [0.05 * value], 1e-12);
    expect(first(result, 'r').pdfError.plus).toBeLessThan(1e-15);
  });
});

describe('alpha_s', () => {
  const fit = (value: number): Pdf => ({ name: `as ${value}`, xfxQ2: pdf.xfxQ2, alphasQ2: () => value });
  const grid = scaleGrid(smallGrid([[2]]), -1);
  const alphas = { series: [0.122, 0.114, 0.116, 0.12].map(fit), delta: 0.0015 };

  test.each([
    ['alone', []],
    ['beside a fixed set', [pdf]],
  ])('a result of second order moves with the square of the coupling, %s', (_, fixedPdfs) => {
    const { value, alphasError } = first(scan({ a: { grid, fixedPdfs } }, fit(0.118), { alphas, scales: 1 }), 'a');
    const wanted = [(0.1195 / 0.118) ** 2 - 1, 1 - (0.1165 / 0.118) ** 2];
    expectClose([alphasError.plus / value, alphasError.minus / value], wanted, 1e-10);
  });

  test('a series that is too short warns, and one that cannot vary the coupling is refused', () => {
    const { warnings } = scan(grid, fit(0.118), { alphas: { series: [fit(0.119)] }, ...quiet });
    expect(warnings).toMatchObject([{ code: 'APPROXIMATE' }]);
    expect(() => scan(grid, fit(0.118), { alphas: { series: [fit(0.118)] } })).toThrow(/different couplings/);
    expect(() => scan({ a: { grid, fixedPdfs: [pdf], alphasFrom: 0 } }, pdf, { alphas })).toThrow(/fixed PDF/);
  });

  test('an FK table has no scale error by default, and refuses scales and couplings', async () => {
    const table = fillFkTable(grid, THEORY);
    expect(scan(table, pdf).scalePoints).toBeUndefined();
    for (const options of [{ scales: 3 }, { plane: true }] as const)
      await expectRefusal(() => scan(table, pdf, options), 'SCALE_VARIATION', 'FK table');
    await expectRefusal(() => scan(table, pdf, { alphas }), 'SETTINGS_MISMATCH', 'FK table');
  });
});

test('each accuracy has its own band and K factor, also in a formula', () => {
  const result = scan({ up, down }, hera, { byOrder: true, observables: { r: 'up / down' } });
  const [a, b] = [up, down].map((grid) => convolveAll(grid, [centre], { orders: 'LO', scales: 7, bins: [0] }).values);
  const { value, orders } = first(result, 'r');
  const ratios = a.map((own, k) => own / b[k]);
  expect(result.observables[2].orders).toEqual(['LO', 'NLO']);
  expectClose(
    [orders[0].value, orders[0].scaleError.plus, orders[1].value, orders[1].kFactor],
    [ratios[0], Math.max(...ratios) - ratios[0], value, value / ratios[0]],
    1e-10,
  );
});

describe('formulas', () => {
  /** Bins of the widths 2, 1, 1 and 2, with the values 1, 2, 4 and 3 for a flat PDF. */
  const a = createGrid({
    bins: [-3, -1, 0, 1, 3],
    orders: [[0]],
    channels: [channel(2)],
    convolutions: [2212],
    labels: { dimensions: [{ name: 'm', unit: 'GeV' }], value: { name: 'sigma', unit: 'pb/GeV' } },
    blocks: [2, 2, 4, 6].map((weight, bin) => block([bin, 0, 0], [[100], [0.5]], [weight])),
  });
  const flat: Pdf = { xfxQ2: (_, x) => x, alphasQ2: () => 0.1 };
  const grids = {
    a,
    b: scaleGrid(a, 3),
    short: keepBins(a, [0, 1]),
    moved: relabelBins(a, [0, 2, 3, 4, 6]),
    fb: createGrid({ ...a, labels: { ...a.labels, value: { name: 'sigma', unit: 'fb/GeV' } } }),
  };
  const run = (formula: string) => scan(grids, flat, { scales: 1, observables: { twice: '2 * a', f: formula } });

  test.each([
    ['twice - a', [1, 2, 4, 3], 'pb/GeV'],
    ['b / a', [3, 3, 3, 3], ''],
    ['asymmetry(b, a)', [0.5, 0.5, 0.5, 0.5], ''],
    ['asymmetry(a)', [1 / 3, 1 / 2], ''],
    ['sum(a)', [10], 'pb/GeV'],
    ['integral(a)', [14], 'pb'],
    ['integrated(a)', [2, 2, 4, 6], 'pb'],
    ['cumulative(a)', [2, 4, 8, 14], 'pb'],
    ['14 * normalised(a)', [1, 2, 4, 3], '1/GeV'],
    ['normalized(bins(a, 1, 2))', [1 / 3, 2 / 3], ''],
    ['mirror(a) / bin(a, 1)', [1.5, 2, 1, 0.5], ''],
    ['like(moved, a) + a', [2, 4, 8, 6], 'pb/GeV'],
    ['max(-a, -2) * sqrt(4)', [-2, -4, -4, -4], 'pb/GeV'],
  ])('%s', (formula, values, unit) => {
    const result = run(formula);
    expectClose(column(result, 'f'), values, 1e-14);
    expect(result.observables.at(-1).quantity.unit).toBe(unit);
  });

  test.each([
    ['a / short', /4 bins, and the other 2/],
    ['a / moved', /bin 0 is.*like\(a, b\)/],
    ['a + fb', /units pb\/GeV and fb\/GeV differ/],
    ['a / shrot', /nearest is "short"/],
    ['normalise(a)', /nearest is "normalised"/],
    ['bin(a, 4)', /no bins 4 to 4 among 4/],
    ['a / (a - 2)', /Infinity in its bin 1/],
    ['asymmetry(short)', /symmetrically/],
    ['process.exit(1)', /cannot be worked out/],
    ['constructor', /no grid or earlier formula/],
    ['(a', /observables\.f cannot be worked out/],
  ])('%s is refused', (formula, message) => expect(() => run(formula)).toThrow(message));

  test('the errors of a normalised distribution cancel in its sum', () => {
    const options = { observables: { n: 'normalised(z)' }, pdfErrors: true, covariance: true };
    const [{ total }] = scan({ z }, hera, options).covariance;
    const terms = z.bins.map(({ normalisation }, k) => normalisation * total[4][4 + k]);
    expect(Math.abs(sum(terms))).toBeLessThan(1e-10 * terms[0]);
  });
});

test('a table has a row for each bin, point or pair', () => {
  const result = scan(z, hera, { bins: [3, 1], plane: 3, covariance: true });
  const table = (name) => Object.fromEntries(scanTable(result, name).map(({ title, cells }) => [title, cells]));
  expect(table('summary')).toMatchObject({ bin: [3, 1], value: [...convolve(z, centre, { bins: [3, 1] })] });
  expect(table('points').value).toHaveLength(14);
  const { xiR, xiF, value } = table('plane');
  expect([xiR[2], xiF[2], value[2]]).toEqual([4, 0.25, convolve(z, centre, { xiR: 4, xiF: 0.25 })[3]]);
  expect(table('covariance')).toMatchObject({ bin: [3, 3, 1, 1], 'other bin': [3, 1, 3, 1] });
  expect(() => scanTable(scan(z, hera), 'plane')).toThrow(/no table "plane"/);
});

test.each([
  [{ scale: 7 }, /"scales"/],
  [{ scales: 5 }, /1, 3, 7, 9, 17, 27/],
  [{ plane: { xiR: [2, 1] } }, /must rise/],
  [{ scales: 1, covariance: true }, /needs an error/],
  [{ pdfErrors: true }, /no error members/],
  [{ observables: { grid: '2' } }, /name of a grid/],
])('the options %j are refused', (options, message) => expect(() => scan(z, pdf, options as never)).toThrow(message));
