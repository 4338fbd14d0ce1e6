import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { CT10, gridPath } from '../data.js';
import { printFigures } from '../report.js';
import { duration } from '../timing.js';

const REPEATS = 9;
/** For one member, over bare Node; and for the whole set, in all. */
const [AIM_SECONDS, SCAN_SECONDS] = [0.25, 0.5];

function wallTime(args: readonly string[]): number {
  const start = performance.now();
  execFileSync(process.execPath, args, { stdio: 'ignore' });
  return (performance.now() - start) / 1e3;
}

/** The whole process, from the command line to the printed table. */
export function run(): void {
  const folder = mkdtempSync(join(tmpdir(), 'gridfold-bench-'));
  try {
    const source = gridPath('LHCB_WP_7TEV_opt');
    const copies = ['arrow', 'parquet'].map((extension) => join(folder, `LHCB_WP_7TEV_opt.${extension}`));
    for (const copy of copies) wallTime(['dist/cli.js', 'convert', source, copy]);
    const set = join(folder, 'CT10nlo.arrow');
    wallTime(['dist/cli.js', 'convert', CT10, set]);
    const convolve = (file: string, pdf = CT10): string[] => ['dist/cli.js', 'convolve', file, '--pdf', pdf];
    const all = ['--scales', '7', '--pdf-errors'];
    const jobs: [string, string[]][] = [
      ['bare Node', ['-e', '0']],
      ...[source, ...copies].map((file): [string, string[]] => [`one member: ${basename(file)}`, convolve(file)]),
      ['53 members, 7 scales: the first', [...convolve(source), ...all]],
      ['53 members, 7 scales: the set as Arrow', [...convolve(source, set), ...all]],
    ];
    const best = jobs.map(() => Infinity);
    for (let repeat = 0; repeat < REPEATS; repeat++) {
      for (const [k, [, args]] of jobs.entries()) best[k] = Math.min(best[k], wallTime(args));
    }
    const figures = jobs.slice(1).map(([name, args], k) => {
      const [seconds, over] = [best[k + 1], best[k + 1] - best[0]];
      const [target, met] = args.includes('--scales')
        ? [`${duration(SCAN_SECONDS)} in all`, seconds < SCAN_SECONDS]
        : [`Node + ${duration(AIM_SECONDS)}`, over <= AIM_SECONDS];
      return { job: `command, ${name}`, time: duration(seconds), figure: `Node + ${duration(over)}`, target, met };
    });
    printFigures('Whole process of gridfold convolve with CT10nlo', figures);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export const needsData = true;
