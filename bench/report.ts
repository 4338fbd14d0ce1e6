import { tableLines } from '../cli/output/table.js';
import { duration, type Timing } from './timing.js';

export function printTable(title: string, headings: readonly string[], rows: readonly (readonly string[])[]): void {
  const columns = headings.map((heading, k) => ({ title: heading, cells: rows.map((row) => row[k]) }));
  console.log(['', title, ...tableLines(columns)].join('\n'));
}

export function ratioHeadings(peer: string): string[] {
  return ['job', 'gridfold', `${peer}, stated`, 'plain loop / baseline', 'times faster', 'target'];
}

/** A job against the peer's stated time, which is scaled to this machine by the plain loop. */
export function ratioRow(job: string, { seconds, slowdown }: Timing, peerSeconds: number, target?: number): string[] {
  const ratio = (peerSeconds * slowdown) / seconds;
  const verdict = target === undefined ? '' : `${target}, ${ratio >= target ? 'met' : 'MISSED'}`;
  return [
    job,
    duration(seconds),
    duration(peerSeconds),
    slowdown.toFixed(2),
    ratio.toFixed(ratio < 100 ? 1 : 0),
    verdict,
  ];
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
