import { scanRelic } from '../../convolve/relic/scan.js';
import { scanColumns, writeRelicScan } from '../../convolve/relic/scan-file.js';
import type { RelicScan } from '../../schemas/relic.js';
import { invalidArgument } from '../../src/errors.js';
import { checkWritable, writeAtomically } from '../../src/store/atomic-write.js';
import { brief, counted } from '../../src/wording.js';
import { plotFile } from '../output/plot-file.js';
import { progressBar } from '../output/progress.js';
import { type Column, csvLines, type Formats, printResult } from '../output/table.js';
import type { Terminal } from '../output/terminal.js';
import { type AbundanceFlags, refuseFlags } from './flags.js';
import { requestOf, tableAt } from './request.js';
import { SIGNAL_FLAGS, type SignalFlags } from './signal-flags.js';

interface Flags extends AbundanceFlags, SignalFlags, Formats {
  readonly signals?: boolean;
  readonly over: Record<string, number[]>;
  readonly threads?: number;
  readonly output?: string;
  readonly plot?: string;
  readonly force?: boolean;
}

function columnsOf(scan: RelicScan): Column[] {
  const { numbers, failures } = scanColumns(scan);
  const columns = Array.from(
    numbers,
    ([title, values], k): Column => ({
      title,
      cells: values.map((value) => value ?? ''),
      format: (value) => (k < scan.parameters.length ? brief(value, 7) : value.toPrecision(4)),
    }),
  );
  return [...columns, { title: 'failure', cells: failures.map((failure) => failure ?? '') }];
}

/** Refuses the path before any work is done for it. */
function scanFile(path: string, overwrite: boolean): (scan: RelicScan) => Promise<void> {
  if (!/\.(arrow|csv)$/i.test(path)) throw invalidArgument(`${path}: a scan is written as .arrow or .csv.`);
  checkWritable(path, { overwrite });
  if (/\.arrow$/i.test(path)) return (scan) => writeRelicScan(scan, path, { overwrite });
  return (scan) =>
    writeAtomically(path, (sink) => sink(Buffer.from(`${csvLines(columnsOf(scan)).join('\n')}\n`)), { overwrite });
}

export async function printScan(model: string, flags: Flags, terminal: Terminal): Promise<void> {
  const { over, threads, output, plot, force = false } = flags;
  const write = output === undefined ? undefined : scanFile(output, force);
  const draw = plot === undefined ? undefined : plotFile(plot, force);
  const { target, options, goal } = requestOf(model, await tableAt(model), flags, terminal);
  if (!flags.signals) refuseFlags(flags, SIGNAL_FLAGS, 'needs --signals');
  const signals = flags.signals
    ? await (await import('./signal-request.js')).signalOptionsOf(flags, terminal)
    : undefined;
  const progress = await progressBar(terminal, 'points');
  const scan = await scanRelic(
    target,
    { over, solve: goal, signals, threads, onProgress: progress.update },
    options,
  ).finally(progress.stop);
  const failed = scan.points.filter(({ failure }) => failure !== undefined).length;
  terminal.checkFailed = failed === scan.points.length;
  await write?.(scan);
  const summary = `${counted(scan.points.length, 'point')}, ${failed} failed`;
  if (output === undefined || flags.json || flags.csv)
    printResult(terminal, flags, scan, [`${model}: ${summary}`], columnsOf(scan));
  else terminal.print([`# ${output}: ${summary}`]);
  if (draw && !terminal.checkFailed)
    await draw(await (await import('../../convolve/relic/plots.js')).plotRelicScan(scan, model));
}
