import { BE14, chiralExpansion, chiralParts, type MesonInputs, readVolumeTable, volumeShifts } from 'gridfold/chiral';
import { printTable, printTargets, ratioHeadings, ratioRow } from '../report.js';
import { sink, type Timing, time } from '../timing.js';

/** The stated baseline in seconds: CHIRON's 40 parts to 1e-7, and its six converged finite-volume two-loop parts. */
const [INFINITE, FINITE] = [3.1e-3, 4.5];

/** Each call has other masses, so that nothing of an earlier one could serve. */
const nearby = (call: number): Partial<MesonInputs> => ({ mpi: 0.135 + 1e-6 * (call % 500) });
const timed = (job: (call: number) => number): Timing =>
  time((call) => {
    sink[0] = job(call);
  });

export async function run(): Promise<void> {
  const inBox = (size: number): string[] =>
    ratioRow(
      `six two-loop shifts, mpi L = ${size}`,
      timed((call) => volumeShifts(nearby(call), BE14, size / 0.135).mk['6RV']),
      FINITE,
      20,
    );
  printTable('Chiral perturbation theory', ratioHeadings('CHIRON'), [
    ratioRow(
      'the 40 infinite-volume parts',
      timed((call) => chiralParts(nearby(call), BE14).mk.total),
      INFINITE,
      3,
    ),
    ...[2, 3, 4].map(inBox),
  ]);
  const [table, expansion] = [await readVolumeTable(), chiralExpansion()];
  printTargets('From stored weights', [
    ['six two-loop shifts from the table', timed((call) => table.twoLoop(nearby(call), 22).mk), 20e-6],
    ['the 40 parts for new constants', timed(() => expansion.fold(BE14).mk.total), 20e-6],
  ]);
}
