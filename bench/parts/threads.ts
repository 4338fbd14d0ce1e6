import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { printTable } from '../report.js';
import { duration } from '../timing.js';

const EVENTS = 6e6;
const ROUNDS = 2;
const TARGET = 1.8;

/** Seconds until some whole processes, which share the events, have all ended. */
async function seconds(folder: string, processes: number, threads: number): Promise<number> {
  const start = performance.now();
  const fill = (k: number): Promise<unknown> =>
    promisify(execFile)(process.execPath, [
      ...['dist/cli.js', 'fill', 'grids/inclusive-jets.yaml', '-o', join(folder, `${k}.arrow`), '--force'],
      ...[`--events=${EVENTS / processes}`, `--threads=${threads}`],
    ]);
  await Promise.all(Array.from({ length: processes }, (_, k) => fill(k)));
  return (performance.now() - start) / 1e3;
}

/** Two processes that share nothing show what the second core of this machine is worth at the moment. */
export async function run(): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'gridfold-threads-'));
  let [one, two, apart] = [Infinity, Infinity, Infinity];
  try {
    for (let round = 0; round < ROUNDS; round++) {
      one = Math.min(one, await seconds(folder, 1, 1));
      two = Math.min(two, await seconds(folder, 1, 2));
      apart = Math.min(apart, await seconds(folder, 2, 1));
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
  printTable(
    'gridfold fill grids/inclusive-jets.yaml with 6 million events',
    ['run as', 'time', 'times faster', 'target'],
    [
      ['one thread', duration(one), '', ''],
      ['two threads', duration(two), (one / two).toFixed(2), `${TARGET}, ${one / two >= TARGET ? 'met' : 'MISSED'}`],
      ['two processes, half the events each', duration(apart), (one / apart).toFixed(2), ''],
    ],
  );
}
