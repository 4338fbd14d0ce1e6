import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { CT10, gridPath } from '../data.js';
import { printTable } from '../report.js';
import { duration } from '../timing.js';

const REPEATS = 9;
const AIM_SECONDS = 0.25;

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
    const convolve = (file: string): string[] => ['dist/cli.js', 'convolve', file, '--pdf', CT10];
    const jobs: [string, string[], boolean][] = [
      ['bare Node', ['-e', '0'], false],
      ...[source, ...copies].map((file): [string, string[], boolean] => [
        `one member: ${basename(file)}`,
        convolve(file),
        true,
      ]),
      ['the first with --scales 7 --pdf-errors', [...convolve(source), '--scales', '7', '--pdf-errors'], false],
    ];
    const best = jobs.map(() => Infinity);
    for (let repeat = 0; repeat < REPEATS; repeat++) {
      for (const [k, [, args]] of jobs.entries()) best[k] = Math.min(best[k], wallTime(args));
    }
    const rows = jobs.map(([name, , aimed], k) => {
      const over = best[k] - best[0];
      return [
        name,
        duration(best[k]),
        k === 0 ? '' : duration(over),
        aimed ? `${duration(AIM_SECONDS)}, ${over <= AIM_SECONDS ? 'met' : 'MISSED'}` : '',
      ];
    });
    printTable('Whole process of gridfold convolve with CT10nlo', ['job', 'wall time', 'over bare Node', 'aim'], rows);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export const needsData = true;
