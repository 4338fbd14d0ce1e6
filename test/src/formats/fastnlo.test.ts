import { readFileSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { convolve, GridfoldError, readGrid } from '../../../index.js';
import { SCALE_FUNCTIONS } from '../../../schemas/names.js';
import { expectClose, expectRefusal, quiet, scratch, withTrips, xiOf } from '../../support/checks.js';
import { gridfold } from '../../support/command.js';
import { dataBlock, factorBlock, fastnloTable, thirteenPartons as pdf } from '../../support/fastnlo-files.js';
import { naiveConvolution } from '../../support/naive.js';

const path = scratch();
const { cases } = JSON.parse(readFileSync('test/src/formats/fastnlo-cases.json', 'utf8'));

function read(content: string | Buffer) {
  writeFileSync(path('own.tab'), content);
  return readGrid(path('own.tab'));
}

test.each(cases)('gives the numbers of fastNLO: $name', async ({ table, points }) => {
  const grid = await read(fastnloTable(table));
  for (const { xi, values } of points) expectClose(convolve(grid, pdf, { ...xiOf(xi), ...quiet }), values, 1e-12);
});

test('threshold, non-perturbative, data and reference blocks count only on request', async () => {
  const plain = await read(fastnloTable());
  const grid = await read(fastnloTable({ extra: [{ kind: 2 }, { reference: 1 }], other: [factorBlock, dataBlock] }));
  const [total, nlo] = [convolve(plain, pdf), convolve(plain, pdf, { orders: [1] })];
  expect(convolve(grid, pdf)).toEqual(total);
  expectClose(convolve(grid, pdf, { include: ['non-perturbative'] }), [1.1 * total[0], 1.3 * total[1]], 1e-14);
  // The threshold block has the weights of the NLO block.
  expectClose(
    convolve(grid, pdf, { include: ['threshold'] }),
    total.map((value, bin) => value + nlo[bin]),
    1e-14,
  );
  await expectRefusal(() => convolve(grid, pdf, { include: ['threshold'], xiR: 2 }), 'SCALE_VARIATION', 'xiR = xiF');
  await expectRefusal(() => convolve(grid, pdf, { xiF: 3, rebuild: false }), 'SCALE_VARIATION', 'xiF = 1, 2');
  await expectRefusal(
    () => convolve(grid, pdf, { include: ['threshold'], xiR: 3, xiF: 3 }),
    'SCALE_VARIATION',
    'optional term',
  );
  expect(convolve(grid, pdf, { xiF: 3 }).rebuilt).toMatchObject({ flavours: [5], flavoursFrom: 'header' });
  expect(convolve(grid, pdf, { xiR: 2, xiF: 2 }).rebuilt).toBeUndefined();
  const columns = Object.fromEntries(grid.columns.map(({ name, values }) => [name, values]));
  expect(columns).toMatchObject({
    data: [7, 5],
    'data: luminosity (correlated), high': [1, 2],
    'data: matrix 0, row 1': [0.5, 1],
  });
  expect(columns['NLO reference: subprocess 6']).toHaveLength(2);
  expect(grid).toMatchObject({ energy: 7000, folded: true, labels: { value: { name: 'dsigma_dpT', unit: 'pb/GeV' } } });
});

test('a normalised table is divided on request, unless its denominator lies elsewhere', async () => {
  const grid = await read(fastnloTable({ normalisation: [1, 1, 2, 2, 2] }));
  const [a, b] = convolve(grid, pdf);
  expectClose(convolve(grid, pdf, { normalised: true }), [a / (10 * a + 30 * b), 1 / 30], 1e-14);
  const other = await read(fastnloTable({ normalisation: [-1, 'other.tab', 1, 2, 1, 2] }));
  await expectRefusal(() => convolve(other, pdf, { normalised: true }), 'UNSUPPORTED', 'another table');
});

test('a flexible table takes all 13 forms, a formula or a function, also after Arrow and Parquet', async () => {
  for (const grid of await withTrips(
    await read(fastnloTable({ dependence: [4, 7], subprocesses: 1, flags: [3, 0, 1], listed: [[[2, 0]]] })),
    path,
  )) {
    for (const [k, muR] of SCALE_FUNCTIONS.entries()) {
      const muF = SCALE_FUNCTIONS.at(k - 1);
      const scales = {
        ...grid.scales,
        renormalisation: { function: muR, axes: [0, 1] },
        factorisation: { function: muF, axes: [0, 1] },
      };
      const { values, sizes } = naiveConvolution({ ...grid, scales }, [pdf, pdf], { xiR: 2 });
      expectClose(convolve(grid, pdf, { muR, muF, xiR: 2, ...quiet }), values, 1e-13, sizes);
    }
    const named = convolve(grid, pdf, { muR: 'linearMean', ...quiet });
    for (const muR of ['(mu1 + mu2)/2', (mu1: number, mu2: number) => (mu1 + mu2) / 2])
      expectClose(convolve(grid, pdf, { muR, ...quiet }), named, 1e-13);
    let share = 1;
    const varying = (mu1: number) => share * mu1;
    convolve(grid, pdf, { muF: varying, ...quiet });
    share = 2;
    expectClose(convolve(grid, pdf, { muF: varying, ...quiet }), convolve(grid, pdf, { xiF: 2, ...quiet }), 1e-13);
    await expectRefusal(() => convolve(grid, pdf, { muR: 'quadraticMaen' }), 'INVALID_ARGUMENT', 'quadraticMean');
    await expectRefusal(() => convolve(grid, pdf, { muR: 'mu2 - mu1' }), 'INVALID_ARGUMENT', 'positive');
  }
  const values = async (...flags: string[]) =>
    JSON.parse((await gridfold('convolve', path('trip.arrow'), '--pdf', 'probe', '--json', ...flags)).out).bins.map(
      ({ value }) => value,
    );
  expectClose(await values('--mu-r', '2*mu1', '--mu-f', 'mu1/2'), await values('--xi', '2,0.5'), 1e-13);
  await expectRefusal(
    async () => convolve(await read(fastnloTable()), pdf, { muR: 'scale1' }),
    'SCALE_VARIATION',
    'flexible',
  );
});

test('a table reads the same however it was saved', async () => {
  const text = fastnloTable();
  const grid = await read(text);
  const saved = [
    gzipSync(text),
    text.replaceAll('\n', '\r\n'),
    `\ufeff${text}\n\n`,
    Buffer.from(`\ufeff${text}`, 'utf16le'),
    text.replaceAll('\n', ' \n'),
    text.trim(),
  ];
  for (const content of saved) expect(await read(content)).toEqual(grid);
});

test.each([
  [{ version: 14000 }, 'version is 14000'],
  [{ version: 27000 }, 'version is 27000'],
  [{ dependence: [0, 2] }, 'scale dependence is of kind 2'],
  [{ dependence: [0, 5] }, 'kind of scales differ'],
  [{ flags: [3, 7, 0] }, 'flags 3, 7, 0'],
  [{ flags: [1, 1, 1] }, 'neither DIS nor'],
  [{ hadrons: [2212, 2212, 2212] }, '3 hadrons'],
  [{ subprocesses: 1, flags: [3, 0, 1], listed: [[[7, 0]]] }, 'parton 7'],
  [{ levels: [], other: [dataBlock] }, 'only data'],
])('refuses %j by name', async (options, text) => {
  await expectRefusal(() => read(fastnloTable(options)), 'UNSUPPORTED', path('own.tab'), text);
});

test('a table that is cut, or has lost or gained a number, is refused', async () => {
  const lines = fastnloTable({ subprocesses: 2, flags: [3, 2, 0], factors: [1] })
    .trim()
    .split('\n');
  for (let k = 1; k < lines.length - 2; k++) {
    for (const damaged of [lines.slice(0, k), ...(k > 40 ? [lines.toSpliced(k, 1), lines.toSpliced(k, 0, '0.5')] : [])])
      await expect(read(`${damaged.join('\n')}\n`), `line ${k}`).rejects.toBeInstanceOf(GridfoldError);
  }
  await expectRefusal(() => read(lines.with(-5, 'nan').join('\n')), 'CORRUPT_FILE', `line ${lines.length - 4}`, 'nan');
});
