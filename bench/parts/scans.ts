import { execFileSync } from 'node:child_process';
import { convolveAll, type Grid, loadPdfSet, type PdfSet, readGrid } from 'gridfold';
import { scalePlane, scan } from 'gridfold/scan';
import { storeLogarithms } from 'gridfold/toolbox';
import { CT10, gridPath } from '../data.js';
import { printTable, printTargets } from '../report.js';
import { duration, sink, type Timing, time } from '../timing.js';

const MOST_REBUILT_RATIO = 4;
const MOST_FK_BYTES = 1e9;
const LHCB = gridPath('LHCB_WP_7TEV_opt');

const verdict = (target: string, isMet: boolean): string => `${target}, ${isMet ? 'met' : 'MISSED'}`;

/** The two take turns, so that they meet the same load. */
async function rebuiltAgainstStored(set: PdfSet): Promise<void> {
  const bare = await readGrid(gridPath('CMS_2JET_7TEV'));
  const [members, full] = [set.members(), storeLogarithms(bare)];
  const once = (grid: Grid): number =>
    time(() => {
      sink[0] = convolveAll(grid, members, { scales: 7 }).values[0];
    }, 1).seconds;
  const rounds = Array.from({ length: 8 }, () => [bare, full].map(once));
  const [rebuilt, stored] = [0, 1].map((k) => Math.min(...rounds.map((round) => round[k])));
  const ratio = rebuilt / stored;
  printTable(
    `CMS_2JET_7TEV, ${members.length} members x 7 scales`,
    ['logarithms rebuilt', 'stored', 'ratio', 'at most'],
    [
      [
        duration(rebuilt),
        duration(stored),
        ratio.toFixed(2),
        verdict(String(MOST_REBUILT_RATIO), ratio <= MOST_REBUILT_RATIO),
      ],
    ],
  );
}

/** The best of three fresh processes, from reading the grid on. */
function fkTable({ slowdown }: Timing): void {
  const runs = Array.from({ length: 3 }, (): { seconds: number; bytes: number; closure: number } =>
    JSON.parse(execFileSync(process.execPath, ['bench/dist/fk-probe.js', LHCB], { encoding: 'utf8' })),
  );
  const seconds = Math.min(...runs.map((own) => own.seconds));
  const bytes = Math.max(...runs.map((own) => own.bytes));
  printTargets('LHCB_WP_7TEV_opt without its photon, NNLO evolution', [['the FK table', { seconds, slowdown }, 3]]);
  printTable(
    'Its process',
    ['peak memory', 'at most', 'closure'],
    [[`${(bytes / 1e6).toFixed(0)} MB`, verdict('1 GB', bytes <= MOST_FK_BYTES), runs[0].closure.toExponential(1)]],
  );
}

export async function run(): Promise<void> {
  const set = await loadPdfSet(CT10);
  await rebuiltAgainstStored(set);
  const grid = await readGrid(LHCB);
  const plane = time((call) => {
    sink[0] = scalePlane(grid, set.member(call % set.size), 41).values[0];
  });
  printTargets('LHCB_WP_7TEV_opt, with another member of CT10nlo at each call', [['a 41 x 41 plane', plane, 5e-3]]);
  const study = time(() => {
    const options = { pdfErrors: true, byOrder: true, byChannel: true, covariance: true };
    sink[0] = scan(grid, set, options).observables.length;
  });
  console.log(`A scan with 7 points, PDF errors, orders, channels and covariance takes ${duration(study.seconds)}.`);
  fkTable(plane);
}

export const needsData = true;
