import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { fillChannelTable, freezeIn, loadModel, relic, relicOfTable } from 'gridfold/relic';
import { DATA } from '../data.js';
import { printTable, ratioHeadings, ratioRow } from '../report.js';
import { duration, sink, time } from '../timing.js';

/** Seconds: micrOMEGAs 6.0 as shipped, for one point in its fast mode, and to compile a model. */
const PEER = { SingletDM: 1.3e-3, IDM: 9e-3, compiling: 25 };
const AIMS = { first: 2, table: 2e-4 };
const REPEATS = 5;
const WARM_UP = 100;
const quiet = { onWarning: (): void => {} };

/** The first parameter is the dark mass, and the second the coupling. */
const POINTS: readonly ['SingletDM' | 'IDM', Record<string, number>][] = [
  ['SingletDM', { Mdm1: 57, laSH: 0.002 }],
  ['SingletDM', { Mdm1: 70, laSH: 0.05 }],
  ['SingletDM', { Mdm1: 200, laSH: 0.03 }],
  ['IDM', { MHX: 55, laL: 0.001, MH3: 63, MHC: 200, Mh: 125 }],
  ['IDM', { MHX: 72, laL: 0.005, MH3: 200, MHC: 200, Mh: 125 }],
  ['IDM', { MHX: 600, laL: 0.001, MH3: 601, MHC: 604, Mh: 125 }],
];

const folder = (model: string): string => join(DATA, 'relic', 'models', model);
const verdict = (seconds: number, aim: number): string => `${duration(aim)}, ${seconds <= aim ? 'met' : 'MISSED'}`;
const miss = (value: number, tight: number): string => (value / tight - 1).toExponential(0);

function firstResult(): void {
  const args = ['dist/cli.js', 'relic', folder('IDM'), '--par', join(folder('IDM'), 'data1.par')];
  const runs = Array.from({ length: REPEATS }, () => {
    const start = performance.now();
    execFileSync(process.execPath, args, { stdio: 'ignore' });
    return (performance.now() - start) / 1e3;
  });
  const best = Math.min(...runs);
  const row = ['IDM', duration(best), duration(PEER.compiling), verdict(best, AIMS.first)];
  printTable(
    'From the model files to the first result: the whole process',
    ['model', 'gridfold', 'micrOMEGAs, stated', 'aim'],
    [row],
  );
}

/** Each call has a new mass and a new coupling, so that nothing but the model's structure is reused. */
export function run(): void {
  firstResult();
  const models = { SingletDM: loadModel(folder('SingletDM')), IDM: loadModel(folder('IDM')) };
  // A scan is timed once the engine has been compiled to machine code, which takes some hundred points.
  for (const [name, set] of POINTS) for (let k = 0; k < WARM_UP; k++) relic(models[name].point({ set }));
  const [direct, stored]: string[][][] = [[], []];
  for (const [name, set] of POINTS) {
    const [mass, coupling] = Object.keys(set);
    const moved = (key: string, call: number): Record<string, number> => ({ [key]: set[key] * (1 - 1e-9 * call) });
    const point = models[name].point({ set });
    const job = `${name}, ${set[mass]} GeV`;
    const tight = relic(point, { tolerance: 1e-6, boltzmannCut: 1e-12 }).omegaH2;
    const timing = time((call) => {
      sink[0] = relic(point.with({ set: { ...moved(mass, call), ...moved(coupling, call) } })).omegaH2;
    });
    direct.push([...ratioRow(job, timing, PEER[name], 1), miss(relic(point).omegaH2, tight)]);
    const start = performance.now();
    const table = fillChannelTable(point, { couplings: [coupling], ...quiet });
    const filling = (performance.now() - start) / 1e3;
    const { seconds, slowdown } = time((call) => {
      sink[0] = relicOfTable(table, { set: moved(coupling, call) }).omegaH2;
    });
    stored.push([
      job,
      duration(filling),
      duration(seconds),
      slowdown.toFixed(2),
      verdict(seconds, AIMS.table),
      miss(relicOfTable(table).omegaH2, tight),
    ]);
  }
  printTable('A further point, with off-shell W and Z', [...ratioHeadings('micrOMEGAs'), 'error'], direct);
  printTable(
    'A point from a channel table',
    ['job', 'filling', 'a point', 'plain loop / baseline', 'aim', 'error'],
    stored,
  );
  const [three, feeble] = [loadModel(folder('Z7M')), models.SingletDM.point({ set: { Mdm1: 200, laSH: 1e-11 } })];
  const others: [string, () => number][] = [
    ['Z7M, three sectors', () => relic(three.point()).omegaH2],
    ['SingletDM, quantum freeze-in from 1e6 GeV', () => freezeIn(feeble, { reheatingTemperature: 1e6 }).omegaH2],
  ];
  const rows = others.map(([job, omega]) => {
    const { seconds } = time(() => {
      sink[0] = omega();
    });
    return [job, duration(seconds)];
  });
  printTable('Other solvers', ['job', 'a point'], rows);
}

export const needsData = true;
