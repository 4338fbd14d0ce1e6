import type { Command } from 'commander';
import type { Aspect } from '../convolve/checks/snapshot.js';
import { beamsOption, GRID_FILE, repeated, type ToleranceFlags, withTolerances } from './arguments.js';
import { loadMembers } from './grid-files.js';
import { type ReportFlags, runReport, withReportFormats } from './output/report.js';
import type { Terminal } from './output/terminal.js';

interface Flags extends ReportFlags, ToleranceFlags {
  readonly pdf?: string[];
  readonly ignore?: Aspect[];
  readonly beams?: number[];
}

export function addDiff(program: Command, terminal: Terminal): void {
  const command = program
    .command('diff')
    .description('compare two grids or tables: structure, metadata, and results by bin, order and channel')
    .argument('<a>', `${GRID_FILE}; or a table`)
    .argument('<b>', 'another, in any format')
    .option('--pdf <set>', 'in place of the built-in probe; once, or once for each convolution', repeated)
    .option(
      '--ignore <list>',
      'what may differ: metadata, bins (their limits), orders, channels',
      (text, earlier: string[] = []) => [...earlier, ...text.split(',').map((word) => word.trim().toLowerCase())],
    )
    .addOption(beamsOption())
    .addHelpText('after', '\nExample:\n  gridfold diff old.parquet new.pineappl.lz4 --rtol 1e-6');
  withReportFormats(withTolerances(command)).action((a: string, b: string, flags: Flags) =>
    runReport(terminal, flags, async () => {
      const { ignore, beams, rtol, atol } = flags;
      const pdf = await loadMembers(terminal, flags.pdf);
      return (await import('../convolve/checks/diff.js')).diffFiles(a, b, {
        pdf,
        ignore,
        beams,
        rtol,
        atol,
        onWarning: terminal.warn,
      });
    }),
  );
}
