import { mkdtempSync, rmSync, statSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readGrid, writeGrid } from 'gridfold';
import { measureCommand } from '../command.js';
import { tablePath } from '../data.js';
import { printTable } from '../report.js';
import { duration } from '../timing.js';

const RUNS = ['born_0000', 'nlo_0100', 'born_0001', 'nlo_0101', 'born_0002', 'nlo_0102'].map((run) => `incjets_${run}`);
const COUNTS = [6, 100, 1000];

/** `gridfold merge --average` as a whole process, on links to the six public runs, as Arrow and as they are. */
export async function run(): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'gridfold-bench-'));
  const rows: string[][] = [];
  try {
    const copies = RUNS.map((name) => join(folder, `${name}.arrow`));
    for (const [k, name] of RUNS.entries()) await writeGrid(await readGrid(tablePath(name)), copies[k]);
    for (const [format, sources] of Object.entries({ Arrow: copies, fastNLO: RUNS.map(tablePath) })) {
      const links = Array.from({ length: Math.max(...COUNTS) }, (_, k) => join(folder, `${format}-${k}`));
      for (const [k, link] of links.entries()) symlinkSync(sources[k % sources.length], link);
      for (const count of COUNTS) {
        const { seconds, peakBytes } = measureCommand([
          'merge',
          '--average',
          '--force',
          '-o',
          join(folder, 'all.arrow'),
          ...links.slice(0, count),
        ]);
        const bytes = links.slice(0, count).reduce((sum, _, k) => sum + statSync(copies[k % copies.length]).size, 0);
        rows.push([format, String(count), (bytes / 1e6).toFixed(0), (peakBytes / 1e6).toFixed(0), duration(seconds)]);
      }
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
  printTable(
    'Averaging runs, whole process',
    ['format', 'runs', 'their size as Arrow [MB]', 'peak memory [MB]', 'time'],
    rows,
  );
}

export const needsData = true;
