import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Block } from 'gridfold';
import { createHeader } from '../../src/grid/create-grid.js';
import { writeGridPieces } from '../../src/store/grid-file.js';
import { measureCommand } from '../command.js';
import { type Figure, printFigures } from '../report.js';
import { BIN_BYTES, testBlocks, testHeader } from '../test-grid.js';
import { duration } from '../timing.js';

const GIGABYTES = [0.5, 5];
const MOST_BYTES = 500e6;
/** How much longer a gigabyte may take in the large file than in the small one. */
const MOST_SLOWING = 1.25;

async function writeTestGrid(path: string, bins: number): Promise<void> {
  async function* pieces(): AsyncGenerator<Block[], void> {
    for (let bin = 0; bin < bins; bin++) yield testBlocks(bin);
  }
  await writeGridPieces(createHeader(testHeader(bins)), pieces(), path, {});
}

/** Whole processes on files that are made here, and deleted. It needs 10 GB in the temporary folder. */
export async function run(): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'gridfold-bench-'));
  const [file, copy] = ['large.arrow', 'copy.parquet'].map((name) => join(folder, name));
  const commands = [
    ['convolve', file, '--pdf', 'toy', '--threads', '1'],
    ['check', file],
    ['convert', file, copy],
    ['merge', '--add', file, file, '-o', copy],
  ];
  const figures: Figure[] = [];
  const rates: number[] = [];
  try {
    for (const gigabytes of GIGABYTES) {
      await writeTestGrid(file, Math.ceil((gigabytes * 1e9) / BIN_BYTES));
      const size = statSync(file).size / 1e9;
      for (const [k, command] of commands.entries()) {
        const { seconds, peakBytes } = measureCommand(command);
        rmSync(copy, { force: true });
        rates[k] ??= seconds / size;
        if (gigabytes === GIGABYTES[0]) continue;
        const slowing = seconds / size / rates[k];
        figures.push({
          job: `${command[0]}, a grid of ${size.toFixed(1)} GB`,
          time: duration(seconds),
          figure: `${(peakBytes / 1e6).toFixed(0)} MB; ${slowing.toFixed(2)} x linear`,
          target: '500 MB; linear',
          met: peakBytes < MOST_BYTES && slowing < MOST_SLOWING,
        });
      }
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
  printFigures(`Peak memory, and the time over that of ${GIGABYTES[0]} GB scaled by the size`, figures);
}
