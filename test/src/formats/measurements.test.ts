import { readdirSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { dataSetOf, readMeasurement, readSymmetricMatrix } from '../../../entries/fit.js';
import { expectClose, expectRefusal, scratch } from '../../support/checks.js';
import { dataPath, hasData } from '../../support/data.js';

const path = scratch();
const saved = (content: string | Buffer) => {
  writeFileSync(path('data.txt'), content);
  return path('data.txt');
};

const XFITTER = `! two points and one that is switched off
&Data
  Name = 'mine' ! a "comment
  NData = 3, NColumn = 9
  ColumnType = 'Flag', 2*"Bin", 'Sigma', 5*'Error'
  ColumnName = 'on', 'eta1', 'eta2', 'Sigma', 'stat', 'lumi', 'scale+', 'scale-', 'total'
  Percent = F, 2*.true., T, F
&End
&PlotDesc
  PlotN = 1
&End
* a title
1 0 1\t1.0D2 2 3 4 -2 99
0 1 2 70 1 1 1 1 99
1 2 4 50 1 3 -2 2 99 ! the last
`;
const HEPDATA = `independent_variables:
- header: {name: eta}
  values: [{low: 0, high: 1}, {low: 1, high: 2}, {low: 2, high: 4}]
dependent_variables:
- header: {name: Sigma, units: PB}
  values:
  - {value: 100, errors: [{label: stat, symerror: 2}, {label: lumi, symerror: 3%}, {label: scale, asymerror: {plus: 4, minus: -2}}]}
  - {value: '-'}
  - {value: '50', errors: [{label: stat, symerror: 1}, {label: lumi, symerror: 3 %}, {label: scale, asymerror: {plus: '', minus: 2}}]}
`;
const CSV = 'eta low,eta high,value [pb],stat,lumi [%],scale+,scale-\n0,1,100,2,3,4,-2\n1,2,-\n2,4,50,1,3,-1,1\n';

test.each([
  ['xFitter', XFITTER],
  ['HEPData', HEPDATA],
  ['CSV', CSV],
  ['CSV with remarks', CSV.replace('scale-', 'scale-,Remarks').replace('-2', '-2,checked')],
  [
    'a spreadsheet',
    Buffer.from(
      `\ufeffMy table;;\r\n\r\n${CSV.replaceAll(',', ';').replace(';100;', ';"100,0";').replaceAll('\n', '\r\n')}`,
      'utf16le',
    ),
  ],
])('%s gives the same data', (_, content) => {
  const data = dataSetOf(readMeasurement(saved(content)), { errors: { '*': 'multiplicative' } });
  expect([data.variables[0].name, data.limits, data.sources.map(({ name }) => name)]).toEqual([
    'eta',
    [[[0, 1]], [[2, 4]]],
    ['lumi', 'scale'],
  ]);
  expectClose(
    [...data.values, ...data.statistical, ...data.sources.flatMap(({ values }) => [...values])],
    [100, 50, 4, 1, 3, 1.5, 3, -1],
    1e-14,
  );
});

test.each([
  [XFITTER.replace('NData = 3', 'NData = 4'), 'CORRUPT_FILE', '3 rows, but NData is 4'],
  [XFITTER.replace(' 70 ', ' 7O '), 'CORRUPT_FILE', 'line 14', '"7O"'],
  [XFITTER.replace("'lumi'", "'lumi:P'"), 'UNSUPPORTED', ':P'],
  [HEPDATA.replace('symerror: 2}', 'symerror: two}'), 'CORRUPT_FILE', 'line 7', '"two"'],
  [HEPDATA, 'INVALID_ARGUMENT', 'kind of "lumi", "scale"'],
  [CSV.replace('50,1,', '50,,'), 'CORRUPT_FILE', 'line 4', 'stat'],
  [CSV.replace('2,4,50', '#DIV/0!,4,50'), 'CORRUPT_FILE', 'line 4', '#DIV/0!'],
  ['x;value;stat\n0,5;1.500;2\n', 'CORRUPT_FILE', 'line 2', 'thousands'],
  ['stat,value,x\n1,50,0.5\n', 'CORRUPT_FILE', '"stat" stands left'],
  [CSV.replace('value', 'measured'), 'CORRUPT_FILE', 'column'],
])('bad data are refused, case %#', async (content, code, ...texts) => {
  await expectRefusal(() => dataSetOf(readMeasurement(saved(content))), code, ...texts);
});

test('a correlation matrix is over the rows of the file, and must be positive', async () => {
  const table = readMeasurement(saved(CSV));
  const withMatrix = (text: string) =>
    dataSetOf(table, { errors: { '*': 'ignore' }, correlation: readSymmetricMatrix(saved(text), 3) });
  const data = withMatrix('100 10 50\n10 100 0\n50 0 100\n');
  expectClose([...data.covariance, data.statistical[0]], [4, 1, 1, 1, 0], 1e-14);
  await expectRefusal(() => withMatrix('1 0.9 0.9\n0.9 1 -0.9\n0.9 -0.9 1\n'), 'INVALID_DATA', 'not positive', 'row 3');
});

test.skipIf(!hasData)('the public tables are read, and their uneven matrix is named', async () => {
  const folder = dataPath('measurements/hepdata');
  const tables = readdirSync(folder)
    .filter((name) => name.endsWith('.yaml'))
    .map((name) => readMeasurement(`${folder}/${name}`, 0));
  for (const table of tables)
    expect(dataSetOf(table, { errors: { '*': 'uncorrelated' } }).values.length).toBeGreaterThan(5);
  expect(tables.at(-1).errors.map(({ label }) => label)).toEqual([
    'stat',
    'sys',
    'sys#2',
    'sys,luminosity uncertainty',
  ]);
  await expectRefusal(
    () => readSymmetricMatrix(`${folder}/ins1273570-correlation.txt`, 11),
    'INVALID_DATA',
    '(1,8) is 28 but (8,1) is 18',
    '(2,7)',
    '(7,10)',
  );
  await expectRefusal(
    () => readMeasurement(`${folder}/HEPData-ins1373300-v1-Table_4.yaml`),
    'INVALID_ARGUMENT',
    'column',
  );
});
