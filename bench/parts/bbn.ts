import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { type BbnSettings, BbnTable, fillBbnTable, readPrimat, solveBbn } from 'gridfold/bbn';
import { DATA } from '../data.js';
import { printTable, ratioHeadings, ratioRow } from '../report.js';
import { duration, sink, time } from '../timing.js';

/** The stated baseline in seconds: AlterBBN 2.2 with D/H good to 6e-4, its covariance, and PRIMAT 0.3.2 in C. */
const [ALTERBBN, ALTERBBN_COVARIANCE, PRIMAT_SMALL, PRIMAT_MEDIUM] = [0.31, 35, 66e-3, 193e-3];

/** Each call has another baryon density, so that nothing of an earlier solve could serve. */
const nearby = (settings: BbnSettings, call: number): BbnSettings => ({
  ...settings,
  omegaB: 0.0223 + 1e-6 * (call % 200),
});

function solveRow(job: string, settings: BbnSettings, peerSeconds: number, target?: number): string[] {
  const [got, converged] = [settings, { ...settings, tolerance: 1e-8 }].map((one) => solveBbn(one).abundances['D/H']);
  const timing = time((call) => {
    sink[0] = solveBbn(nearby(settings, call)).abundances.Yp;
  });
  return [...ratioRow(job, timing, peerSeconds, target), Math.abs(got / converged - 1).toExponential(0)];
}

function limitRow(job: string, action: (call: number) => number, limit?: number): string[] {
  const { seconds, slowdown } = time((call) => {
    sink[0] = action(call);
  });
  const verdict = limit === undefined ? '' : `${duration(limit)}, ${seconds / slowdown < limit ? 'met' : 'MISSED'}`;
  return [job, duration(seconds), slowdown.toFixed(2), duration(seconds / slowdown), verdict];
}

async function againstPrimat(): Promise<void> {
  const path = join(DATA, 'bbn');
  if (!existsSync(path)) return console.log(`\nSKIPPED the comparison with PRIMAT: its tables are not in ${path}.`);
  const primat = await readPrimat(path);
  printTable(
    'Nucleosynthesis with every correction',
    [...ratioHeadings('PRIMAT'), 'error of D/H'],
    [
      solveRow('12 reactions', { primat, network: 'primat-small' }, PRIMAT_SMALL, 1),
      solveRow('A <= 8', { primat, massCut: 8 }, PRIMAT_MEDIUM, 1),
    ],
  );
}

export async function run(): Promise<void> {
  const covariance = (call: number): number =>
    solveBbn(nearby({}, call), { errors: 'covariance' }).errors?.sigma.Yp ?? 0;
  printTable(
    'Nucleosynthesis: 26 nuclides, 100 reactions',
    [...ratioHeadings('AlterBBN'), 'error of D/H'],
    [
      solveRow(
        "AlterBBN's physics, tolerance 1e-4",
        { preset: 'alterbbn', network: 'standard', tolerance: 1e-4 },
        ALTERBBN,
        15,
      ),
      solveRow('the same with its step functions', { preset: 'alterbbn', tolerance: 1e-3 }, ALTERBBN),
      solveRow('default physics, tolerance 1e-4', { tolerance: 1e-4 }, ALTERBBN, 15),
      solveRow('default physics, tolerance 1e-5', {}, ALTERBBN),
      [...ratioRow('covariance', time(covariance), ALTERBBN_COVARIANCE), ''],
    ],
  );
  await againstPrimat();
  const start = performance.now();
  const table = new BbnTable(await fillBbnTable());
  const filling = `${table.table.provenance.history[0]} in ${duration((performance.now() - start) / 1e3)}`;
  const point = (call: number): Record<string, number> => ({
    omegaB: 0.01 + 1e-4 * (call % 251),
    deltaNeff: 0.01 * (call % 97),
    lifetime: 879,
  });
  printTable(
    `The default table, ${filling}; within ${table.record.checked.abundances.toExponential(1)} of direct solves`,
    ['job', 'gridfold', 'plain loop / baseline', 'at the baseline', 'limit'],
    [
      limitRow('covariance by direct solves', covariance, 1),
      limitRow('six abundances from the table', (call) => table.abundances(point(call)).Yp, 5e-6),
      limitRow('with covariance and budget', (call) => table.predict(point(call)).errors.sigma.Yp),
    ],
  );
}
