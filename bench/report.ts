import { appendFileSync } from 'node:fs';
import { tableLines } from '../cli/output/table.js';
import { duration, type Timing } from './timing.js';

export function printTable(title: string, headings: readonly string[], rows: readonly (readonly string[])[]): void {
  const columns = headings.map((heading, k) => ({ title: heading, cells: rows.map((row) => row[k]) }));
  console.log(['', title, ...tableLines(columns)].join('\n'));
}

/** A row of the table in docs/performance.md. */
export interface Figure {
  readonly job: string;
  readonly time: string;
  readonly figure: string;
  readonly target?: string;
  readonly met?: boolean;
  readonly slowdown?: number;
}

/** For bench/page.ts. */
export function record(figure: Figure): void {
  const file = process.env.GRIDFOLD_BENCH_RECORD;
  if (file) appendFileSync(file, `${JSON.stringify(figure)}\n`);
}

export function printFigures(title: string, figures: readonly Figure[]): void {
  for (const figure of figures) record(figure);
  const rows = figures.map(({ job, time, figure, target, met }) => [
    job,
    time,
    figure,
    target === undefined ? '' : `${target}, ${met ? 'met' : 'MISSED'}`,
  ]);
  printTable(title, ['job', 'gridfold', '', 'target'], rows);
}

export function ratioHeadings(peer: string): string[] {
  return ['job', 'gridfold', `${peer}, stated`, 'plain loop / baseline', 'times faster', 'target'];
}

/** A job against the peer's stated time, which is scaled to this machine by the plain loop. */
export function ratioRow(job: string, { seconds, slowdown }: Timing, peerSeconds: number, target?: number): string[] {
  const ratio = (peerSeconds * slowdown) / seconds;
  const verdict = target === undefined ? '' : `${target}, ${ratio >= target ? 'met' : 'MISSED'}`;
  const times = ratio.toFixed(ratio < 100 ? 1 : 0);
  record({
    job,
    time: duration(seconds),
    figure: `${times} x`,
    slowdown,
    ...(target && { target: `${target} x`, met: ratio >= target }),
  });
  return [job, duration(seconds), duration(peerSeconds), slowdown.toFixed(2), times, verdict];
}

/** Jobs against the times that they may take, which are scaled to this machine by the plain loop. */
export function printTargets(
  title: string,
  jobs: readonly (readonly [job: string, timing: Timing, target: number])[],
): void {
  const rows = jobs.map(([job, { seconds, slowdown }, target]) => [
    job,
    duration(seconds),
    slowdown.toFixed(2),
    `${duration(target)}, ${seconds <= target * slowdown ? 'met' : 'MISSED'}`,
  ]);
  printTable(title, ['job', 'gridfold', 'plain loop / baseline', 'target'], rows);
}
