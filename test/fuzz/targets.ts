import { cpSync, mkdirSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { BE14, readLecs, writeLecs } from '../../entries/chiral.js';
import { loadPoint } from '../../fill/relic/load.js';
import { convolve, loadPdfSet, readGrid, readTable, writeGrid } from '../../index.js';
import { evolutionCardSchema, TEXT_KEYS } from '../../schemas/evolution-card.js';
import { readRateTable } from '../../src/formats/bbn/rate-table.js';
import { readReaclib } from '../../src/formats/bbn/reaclib.js';
import { readParameterFile } from '../../src/formats/calchep/parameters.js';
import { readCard } from '../../src/formats/card.js';
import { readDegreesOfFreedom } from '../../src/formats/dof/read.js';
import { readEvents } from '../../src/formats/events/read.js';
import { readRows } from '../../src/formats/events/weight-stream.js';
import { readKFactors } from '../../src/formats/k-factors.js';
import { readMeasurement, readSymmetricMatrix } from '../../src/formats/measurements/read.js';
import { readLimitCurve } from '../../src/formats/signals/limits.js';
import { readBody, readShellModel } from '../../src/formats/signals/nuclei.js';
import { readSpectra } from '../../src/formats/signals/spectra.js';
import { readSlha } from '../../src/formats/slha/read.js';
import { readChunks } from '../../src/formats/text/chunks.js';
import { compileExpression } from '../../src/numerics/expression/compile.js';
import { applFile, applgridObjects, rootFile } from '../support/applgrid-files.js';
import { quiet } from '../support/checks.js';
import { hepMcText, lheText, madeUpEvents } from '../support/event-files.js';
import { dataBlock, factorBlock, fastnloTable, thirteenPartons } from '../support/fastnlo-files.js';
import { INFO, memberText, writeSet } from '../support/lhapdf-files.js';
import { bytes, doubles, sparseRows, u32, version0 } from '../support/pineappl-files.js';

export interface Target {
  /** Its name says what a reader may take from it. */
  readonly file: string;
  /** A sound file. It may set up what must lie beside the path. */
  readonly sample: (path: string) => string | Buffer | Promise<Buffer>;
  readonly read: (path: string) => unknown;
}

/** What is read must also be safe to use. */
const foldGrid = async (path: string) => convolve(await readGrid(path, quiet), thirteenPartons, quiet);
const written = (write: (path: string) => Promise<void>) => async (path: string) => {
  await write(path);
  return readFileSync(path);
};
const ownGrid = written(async (path) => writeGrid(await readGrid('grids/quickstart.parquet'), path, quiet));
const rows = (count: number, row: (k: number) => unknown[]) =>
  Array.from({ length: count }, (_, k) => `${row(k).join(' ')}\n`).join('');

async function useSet(path: string) {
  const set = await loadPdfSet(dirname(path), quiet);
  return [set.member(0).xfxQ2(21, 0.02, 50), set.member(0).alphasQ2(50), set.errors];
}

async function allEvents(path: string) {
  for await (const _ of (await readEvents(path)).events);
}

const setFile = (name: string, content: string): Target => ({
  file: `set/${name}`,
  sample: (path) => writeSet(dirname(path)) && content,
  read: useSet,
});

const modelFile = (name: string): Target => ({
  file: `model/${name}1.mdl`,
  sample(path) {
    mkdirSync(dirname(path), { recursive: true });
    cpSync('grids/relic/models/zprime', dirname(path), { recursive: true });
    return readFileSync(path, 'utf8');
  },
  read: (path) => loadPoint(dirname(path), quiet),
});

const subgrid = bytes(
  u32(4),
  sparseRows([1, 2, 3], 0, [
    [1, [1, 2]],
    [0, [3]],
  ]),
  doubles([100]),
  doubles([0.5, 0.1]),
  doubles([0.4, 0.2, 0.1]),
);
const reaclibSet = (names: string, values: string) =>
  `4\n     ${names.padEnd(38)}testn     5.49000e+00\n${values}\n 1.000000e-01-1.000000e-02 3.300000e-01\n`;

export const TARGETS: readonly Target[] = [
  {
    file: 'old.pineappl',
    sample: () => version0([subgrid], { metadata: { initial_state_1: '2212' } }),
    read: foldGrid,
  },
  ...['new.pineappl', 'new.pineappl.lz4', 'grid.arrow', 'grid.parquet'].map((file) => ({
    file,
    sample: ownGrid,
    read: foldGrid,
  })),
  { file: 'table.parquet', sample: () => readFileSync('grids/bbn/planck.parquet'), read: (path) => readTable(path) },
  { file: 'fastnlo.tab', sample: () => fastnloTable({ blocks: [factorBlock, dataBlock] }), read: foldGrid },
  { file: 'grid.appl', sample: () => applFile(applgridObjects(), false), read: foldGrid },
  { file: 'grid.root', sample: () => rootFile(applgridObjects()), read: foldGrid },
  setFile('set.info', INFO),
  setFile('set_0000.dat', memberText(0)),
  { file: 'events.lhe', sample: () => lheText(madeUpEvents(2)), read: allEvents },
  ...([2, 3] as const).map((version) => ({
    file: `events.hepmc${version}`,
    sample: () => hepMcText(madeUpEvents(2), version),
    read: allEvents,
  })),
  {
    file: 'weights.csv',
    sample: () =>
      'observable,order,channel,x1,x2,scale,weight,event\n0.5,0,0,0.1,0.2,125,1.5,1\n0.7,1,0,0.1,0.3,125,-0.5,2\n',
    async read(path) {
      const columns = ['observable', 'order', 'channel', 'x1', 'x2', 'scale', 'weight', 'event'];
      for await (const _ of readRows(path, readChunks(path), columns, () => {}));
    },
  },
  {
    file: 'data.csv',
    sample: () => readFileSync('grids/fit/pseudo-data.csv', 'utf8').split('\n').slice(0, 9).join('\n'),
    read: readMeasurement,
  },
  {
    file: 'xfitter.dat',
    sample: () =>
      "&Data\n Name = 'mine'\n NData = 2, NColumn = 6\n ColumnType = 'Flag', 2*'Bin', 'Sigma', 2*'Error'\n" +
      " ColumnName = 'on', 'eta1', 'eta2', 'Sigma', 'stat', 'lumi'\n Percent = F, 1*T\n&End\n1 0 1 1.0D2 2 3\n1 1 2 70 1 1\n",
    read: readMeasurement,
  },
  {
    file: 'hepdata.yaml',
    sample: () =>
      'independent_variables:\n- header: {name: eta}\n  values: [{low: 0, high: 1}, {low: 1, high: 2}]\ndependent_variables:\n' +
      '- header: {name: Sigma, units: PB}\n  values:\n  - {value: 100, errors: [{label: stat, symerror: 2}, {label: lumi, symerror: 3%}]}\n' +
      '  - {value: 50, errors: [{label: stat, symerror: 1}, {label: lumi, asymerror: {plus: 4, minus: -2}}]}\n',
    read: readMeasurement,
  },
  { file: 'matrix.txt', sample: () => '2 1 0\n1 2 1\n0 1 2\n', read: (path) => readSymmetricMatrix(path, 3) },
  { file: 'factors.txt', sample: () => '***\nA description\n***\n1.1 0.01\n1.2 0.02\n', read: readKFactors },
  {
    file: 'card.yaml',
    sample: () => readFileSync('grids/evolution/les-houches.yaml', 'utf8'),
    read: (path) => readCard(path, evolutionCardSchema, TEXT_KEYS),
  },
  {
    file: 'formula.txt',
    sample: () => '1.7 x^-0.1 (1-x)^5 + max(2, sqrt(x)) / (3 pi) - 1.0D-2',
    read: (path) => compileExpression(readFileSync(path, 'utf8'), ['x'])(0.3),
  },
  ...['prtcls', 'vars', 'func', 'lgrng'].map(modelFile),
  {
    file: 'point.par',
    sample: () => '# a point\nMdm 100 # GeV\nlaSH 1.0D-1\n',
    read: (path) => readParameterFile(path),
  },
  {
    file: 'point.slha',
    sample: () =>
      'BLOCK MASS Q= 1.0E+03 # masses\n 25 1.25E+02\nBLOCK NMIX\n 1 1 0.99\n 1 2 -0.1\nDECAY 25 4.1E-03\n 0.58 2 5 -5\n 0.42 2 24 -24\n',
    read: readSlha,
  },
  {
    file: 'plasma.thg',
    sample: () => rows(8, (k) => [10 ** (k - 4), 4 + 12 * k, 3.5 + 12 * k]),
    read: readDegreesOfFreedom,
  },
  {
    file: 'rate.txt',
    sample: () => rows(9, (k) => [1e-3 * 3.5 ** k, 10 ** k, 1.05]),
    read: (path) => readRateTable(path, { reaction: 'd(p,g)He3' }),
  },
  {
    file: 'reaclib.txt',
    sample: () => reaclibSet('    p    d  he3', ' 8.900000e+00 0.000000e+00-3.720000e+00 2.000000e-01'),
    read: (path) => readReaclib(path, quiet),
  },
  {
    file: 'SI_LZ.txt',
    sample: () => `# mass limit\n${rows(4, (k) => [10 ** (k + 1), 1e-46 * (k + 1)])}`,
    read: (path) => readLimitCurve(path),
  },
  {
    file: 'SDFF_54_131.dat',
    sample: () => rows(3, (k) => [0.04, 0.02, 0.03, -0.05, -0.06].map((value) => value / (k + 1))),
    read: (path) => readShellModel(path),
  },
  {
    file: 'sun.dat',
    sample: () =>
      rows(4, (k) => [
        0.001 + k / 3.01,
        0.001 + k / 3.01,
        1e7,
        100 / (k + 1),
        1e17,
        1,
        0.7,
        0.28,
        1e-4,
        3e-3,
        1e-3,
        9e-3,
      ]),
    read: readBody,
  },
  {
    file: 'AtProduction_gammas.dat',
    sample: () => `mDM Log[10,x] b W\n${rows(12, (k) => [k < 6 ? 100 : 200, (k % 6) - 5, 1 + k, 2 + k])}`,
    read: (path) => readSpectra(path),
  },
  {
    file: 'constants.dat',
    sample: async (path) => (await written((at) => writeLecs(BE14, at))(path)).toString(),
    read: readLecs,
  },
];
