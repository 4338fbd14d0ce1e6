import { execFileSync } from 'node:child_process';
import { toyPdf } from 'gridfold';
import { type Evolution, type EvolveSettings, evolve, fillOperatorTable, StoredEvolution } from 'gridfold/evolution';
import { relativeDifference } from '../../src/pdf/difference.js';
import { printTable, ratioHeadings, ratioRow } from '../report.js';
import { duration, sink, time } from '../timing.js';

/** The stated baseline, in seconds: HOPPET 2.3.0 on the same table, good to 9e-7 and, for `fineFill`, to 4e-8. */
const HOPPET = { setUp: 187e-3, fill: 18.5e-3, cachedFill: 4.8e-3, fineFill: 140e-3, lookUp: 220e-9 };

const TABLE = {
  order: 'NNLO',
  mu0: Math.SQRT2,
  alphas: { value: 0.35, mu: Math.SQRT2 },
  masses: { c: Math.SQRT2, b: 4.5, t: 175 },
  xMin: 1e-5,
  muMax: 1e4,
} as const;

/** The Les Houches input, with a gluon that differs from call to call. */
function inputOf(call: number): EvolveSettings['input'] {
  const factor = 1 + 1e-3 * (call % 100);
  return (pid, x) => (pid === 21 ? factor : 1) * toyPdf.xfxQ2(pid, x, 2);
}

/** The largest error on 200 x 25 points, against an evolution to 1e-10. */
function trueError(evolution: Evolution, exact: Evolution): number {
  const x = Array.from({ length: 200 }, (_, k) => (k < 120 ? 1e-5 * 1e4 ** (k / 120) : 0.1 + (0.8 * (k - 120)) / 79));
  return relativeDifference(
    evolution,
    exact,
    x,
    Array.from({ length: 25 }, (_, k) => 2 * 5e7 ** ((k / 24) ** 2)),
  );
}

/** The first evolution of a new process, with the kernels' matrices and the compiler's warm-up. Best of five. */
function setUpSeconds(): number {
  const program =
    "import { toyPdf } from 'gridfold'; import { evolve } from 'gridfold/evolution'; const start = performance.now();" +
    `evolve({ ...${JSON.stringify(TABLE)}, input: (pid, x) => toyPdf.xfxQ2(pid, x, 2) }).partons(0.1, 100);` +
    'console.log(performance.now() - start);';
  const once = (): number =>
    Number(execFileSync(process.execPath, ['--input-type=module', '-e', program], { encoding: 'utf8' }));
  return Math.min(...Array.from({ length: 5 }, once)) / 1e3;
}

export function run(): void {
  const exact = evolve({ ...TABLE, input: inputOf(0), tolerance: 1e-10 });
  const errors = (evolution: Evolution): string[] =>
    [trueError(evolution, exact), evolution.errorEstimate].map((error) => error.toExponential(1));
  const rows = [
    [1e-6, HOPPET.fill, 5],
    [4e-8, HOPPET.fineFill, 15],
  ].map(([tolerance, peer, target]) => {
    const make = (call: number): Evolution => evolve({ ...TABLE, input: inputOf(call), tolerance });
    const timing = time((call) => {
      sink[0] = make(call).xfxQ2(21, 0.1, 100);
    });
    return [...ratioRow(`new input, tolerance ${tolerance.toExponential()}`, timing, peer, target), ...errors(make(0))];
  });

  const start = performance.now();
  const stored = new StoredEvolution(fillOperatorTable(TABLE));
  const filling = (performance.now() - start) / 1e3;
  const inputs = Array.from({ length: 100 }, (_, k) => inputOf(k));
  const batch = time(() => {
    for (const evolution of stored.evolveAll(inputs)) sink[0] = evolution.xfxQ2(21, 0.1, 100);
  });
  const each = { ...batch, seconds: batch.seconds / inputs.length };
  rows.push([
    ...ratioRow('100 inputs, stored operators, each', each, HOPPET.cachedFill, 10),
    ...errors(stored.evolveAll(inputs)[0]),
  ]);

  const evolution = evolve({ ...TABLE, input: inputOf(0) });
  const points = Float64Array.from({ length: 2048 }, (_, k) =>
    k % 2 === 0 ? 1e-5 ** ((k * 0.381966) % 1) : 2 * 5e7 ** ((k * Math.SQRT1_2) % 1),
  );
  const partons = new Float64Array(13);
  const lookUp = time((call) => {
    sink[0] = evolution.partons(points[(2 * call) & 2047], points[((2 * call) & 2047) + 1], partons)[6];
  });
  rows.push([...ratioRow('13 flavours at a new x and scale', lookUp, HOPPET.lookUp, 1), '', '']);
  rows.push([
    ...ratioRow('set-up and first evolution', { ...lookUp, seconds: setUpSeconds() }, HOPPET.setUp, 1),
    '',
    '',
  ]);
  printTable(
    `NNLO evolution from sqrt(2) GeV to 10 TeV, x >= 1e-5, ready for look-ups (filling the operators takes ${duration(filling)})`,
    [...ratioHeadings('HOPPET'), 'true error', 'estimate'],
    rows,
  );
}
