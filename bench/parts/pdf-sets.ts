import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { convertPdfSet, loadPdfSet } from 'gridfold';
import { CT10 } from '../data.js';
import { SET_LOAD } from '../peers.js';
import { printTable, ratioHeadings, ratioRow } from '../report.js';
import { sink, type Timing, timeWaiting } from '../timing.js';

/** Each load reads, checks and parses all members anew, from files in the system's cache. */
export async function run(): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'gridfold-bench-'));
  const load = (source: string): Promise<Timing> =>
    timeWaiting(async () => {
      sink[0] = (await loadPdfSet(source)).members().length;
    }, 1);
  try {
    const copy = join(folder, 'CT10nlo.arrow');
    await convertPdfSet(CT10, copy);
    printTable('Loading a PDF set', ratioHeadings('LHAPDF'), [
      ratioRow('load 53 members of CT10nlo: text', await load(CT10), SET_LOAD.seconds, SET_LOAD.textTarget),
      ratioRow('load 53 members of CT10nlo: Arrow', await load(copy), SET_LOAD.seconds, SET_LOAD.arrowTarget),
    ]);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export const needsData = true;
