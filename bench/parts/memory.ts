import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type Block, createGrid, type Grid, writeGrid } from 'gridfold';
import { Random } from '../../src/numerics/random.js';
import { printTable } from '../report.js';

const MOST_RATIO = 3;
const [SCALES, NODES, CHANNELS] = [40, 50, 10];

/** Blocks of 40 x 50 x 50 nodes, a fifth filled, in runs of 18 to 30 at random places. 50 bins give 10 million weights. */
function sparseGrid(bins: number): Grid {
  const random = new Random(1);
  const x = Float64Array.from({ length: NODES }, (_, k) => 0.8 ** (k + 1));
  const nodes = [Float64Array.from({ length: SCALES }, (_, k) => 100 * 1.3 ** k), x, x];
  const blocks = Array.from({ length: bins * CHANNELS }, (_, index): Block => {
    const rows = Array.from({ length: SCALES * NODES }, (_, row) => row).filter(() => random.uniform() < 0.42);
    const lengths = rows.map(() => 18 + Math.floor(13 * random.uniform()));
    const runs = rows.flatMap((row, k) => [
      row * NODES + Math.floor((NODES + 1 - lengths[k]) * random.uniform()),
      lengths[k],
    ]);
    const weights = new Float64Array(lengths.reduce((sum, length) => sum + length, 0)).map(() => random.uniform());
    return {
      bin: Math.floor(index / CHANNELS),
      order: 0,
      channel: index % CHANNELS,
      nodes,
      runs: Uint32Array.from(runs),
      weights,
    };
  });
  const partons = [21, 1, 2, -1, -2];
  const channels = Array.from({ length: CHANNELS }, (_, k) => [{ pids: [partons[k % 5], partons[k >> 1]], factor: 1 }]);
  return createGrid({
    bins: Array.from({ length: bins + 1 }, (_, k) => k),
    orders: [[2]],
    channels,
    convolutions: [2212, 2212],
    blocks,
  });
}

export interface MemoryUse {
  readonly weights: number;
  /** Resident bytes with the grid and its plan, and once the grid has been dropped. */
  readonly withPlan: number;
  readonly afterwards: number;
}

export async function measureMemory(
  extension: string,
  bins: number,
  flags: readonly string[] = [],
): Promise<MemoryUse> {
  const folder = mkdtempSync(join(tmpdir(), 'gridfold-memory-'));
  try {
    const files = [join(folder, `large.${extension}`), join(folder, `small.${extension}`)];
    await writeGrid(sparseGrid(bins), files[0]);
    await writeGrid(sparseGrid(1), files[1]);
    return JSON.parse(
      execFileSync(process.execPath, ['--expose-gc', ...flags, 'bench/dist/memory-probe.js', ...files], {
        encoding: 'utf8',
      }),
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export async function run(): Promise<void> {
  const megabytes = (bytes: number): string => `${(bytes / 1e6).toFixed(0)} MB`;
  const rows: string[][] = [];
  for (const extension of ['arrow', 'parquet']) {
    const { weights, withPlan, afterwards } = await measureMemory(extension, 50);
    const ratio = withPlan / weights;
    rows.push([
      extension,
      megabytes(weights),
      megabytes(withPlan),
      ratio.toFixed(2),
      `${MOST_RATIO}, ${ratio <= MOST_RATIO ? 'met' : 'MISSED'}`,
      megabytes(afterwards),
    ]);
  }
  printTable(
    'Resident memory of a large grid',
    ['read from', 'weights', 'grid and plan', 'ratio', 'at most', 'once dropped'],
    rows,
  );
}
