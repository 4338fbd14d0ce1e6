import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { convolve, convolveAll, loadPdfSet, readGrid, writeGrid } from 'gridfold';
import { CT10, tablePath } from '../data.js';
import { LOAD_TARGET, TABLES } from '../peers.js';
import { printTable, ratioHeadings, ratioRow } from '../report.js';
import { sink, time, timeWaiting } from '../timing.js';

/** Convolutions are timed as against PineAPPL. A load is warm, and checks every checksum and weight. */
export async function run(): Promise<void> {
  const members = (await loadPdfSet(CT10)).members();
  const folder = mkdtempSync(join(tmpdir(), 'gridfold-bench-'));
  const rows: string[][] = [];
  try {
    for (const { name, load, one, oneTarget, scan, scanTarget } of TABLES) {
      const grid = await readGrid(tablePath(name));
      const copy = join(folder, `${name}.arrow`);
      await writeGrid(grid, copy);
      const read = (path: string) => async (): Promise<void> => {
        sink[0] = (await readGrid(path)).blocks.length;
      };
      const single = time((call) => {
        sink[0] = convolve(grid, members[call % members.length])[0];
      });
      const all = time(() => {
        sink[0] = convolveAll(grid, members, { scales: 7 }).values[0];
      });
      rows.push(
        ratioRow(`one convolution: ${name}`, single, one, oneTarget),
        ratioRow(`${members.length} members x 7 scales: ${name}`, all, scan, scanTarget),
        ratioRow(`load the Arrow copy: ${name}`, await timeWaiting(read(copy), 4), load, LOAD_TARGET),
        ratioRow(`load the table itself: ${name}`, await timeWaiting(read(tablePath(name)), 1), load),
      );
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
  printTable('fastNLO tables with CT10nlo, one thread, PDF evaluation included', ratioHeadings('fastNLO'), rows);
}

export const needsData = true;
