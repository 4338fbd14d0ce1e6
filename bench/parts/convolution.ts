import { convolve, convolveAll, loadPdfSet, readGrid, summariseGrid } from 'gridfold';
import { CT10, gridPath } from '../data.js';
import { GRIDS } from '../peers.js';
import { printTable, ratioHeadings, ratioRow, record } from '../report.js';
import { duration, sink, time } from '../timing.js';

const PLAN_REPEATS = 5;

/** Each call takes another member and evaluates its PDF and αs; only the plan is kept between calls. */
export async function run(): Promise<void> {
  const members = (await loadPdfSet(CT10)).members();
  const ratios: string[][] = [];
  const setUp: string[][] = [];
  for (const { name, one, oneTarget, scan, scanTarget } of GRIDS) {
    const reads: number[] = [];
    const plans: number[] = [];
    for (let repeat = 0; repeat < PLAN_REPEATS; repeat++) {
      const start = performance.now();
      const fresh = await readGrid(gridPath(name));
      const read = performance.now();
      sink[0] = convolve(fresh, members[repeat])[0];
      reads.push((read - start) / 1e3);
      plans.push((performance.now() - read) / 1e3);
    }
    const grid = await readGrid(gridPath(name));
    const { backend } = convolveAll(grid, [members[0]]);
    setUp.push([
      name,
      String(summariseGrid(grid).weights),
      duration(Math.min(...reads)),
      duration(plans[0]),
      duration(Math.min(...plans)),
      backend,
    ]);

    if (oneTarget !== undefined)
      record({
        job: `read, then plan and first convolution: ${name}`,
        time: duration(Math.min(...reads)),
        figure: `+ ${duration(Math.min(...plans))}`,
      });

    const single = time((call) => {
      sink[0] = convolve(grid, members[call % members.length])[0];
    });
    ratios.push(ratioRow(`one convolution: ${name}`, single, one, oneTarget));
    if (scan === undefined) continue;
    const all = time(() => {
      sink[0] = convolveAll(grid, members, { scales: 7 }).values[0];
    });
    ratios.push(ratioRow(`${members.length} members x 7 scales: ${name}`, all, scan, scanTarget));
  }
  printTable(
    'Convolution with CT10nlo, one thread, PDF evaluation included',
    ratioHeadings('PineAPPL'),
    ratios.sort((a, b) => b[0][0].localeCompare(a[0][0])),
  );
  printTable(
    'Set-up; a plan is timed with its first convolution',
    ['grid', 'weights', 'read', 'plan, first', 'plan, best', 'kernels'],
    setUp,
  );
}

export const needsData = true;
