import type { Command } from 'commander';
import {
  memoryOption,
  numberArgument,
  repeated,
  type ToleranceFlags,
  wholeArgument,
  withTolerances,
} from './arguments.js';
import { type ReportFlags, runReport, withReportFormats } from './output/report.js';
import type { Terminal } from './output/terminal.js';

interface Flags extends ReportFlags, ToleranceFlags {
  readonly update?: boolean;
  readonly pdf?: string[];
  readonly closure?: number;
  readonly logarithms?: number;
  readonly flavours?: number;
  readonly strict?: boolean;
  readonly memory?: number;
}

export function addCheck(program: Command, terminal: Terminal): void {
  const command = program
    .command('check')
    .description(
      'check grids and tables: checksums, bins, the direct sum, scale logarithms, and the expected results beside them',
    )
    .argument('<paths...>', 'files, or folders to search')
    .option('--update', 'write the expected results, as <file>.expected.json')
    .option(
      '--pdf <set>',
      'the set for --update (default: the probe), or one that is on no search path; may be repeated',
      repeated,
    )
    .option(
      '--closure <error>',
      'how far a grid may lie from its direct sum, relatively (default 1e-3)',
      numberArgument,
    )
    .option(
      '--logarithms <share>',
      'fail if a stored scale logarithm is off the formula by more of its bin (default: warn above 1e-3)',
      numberArgument,
    )
    .option('--flavours <nf>', 'for that formula (default: from the header or the channels)', wholeArgument)
    .option('--strict', 'fail also on a warning or a skipped check')
    .addOption(memoryOption())
    .addHelpText('after', '\nExample:\n  gridfold check grids/');
  withReportFormats(withTolerances(command)).action((paths: string[], flags: Flags) =>
    runReport(terminal, flags, async () => {
      const { update, pdf: pdfs, closure, logarithms, flavours, strict, memory, rtol, atol } = flags;
      return (await import('../convolve/checks/check.js')).checkFiles(paths, {
        update,
        pdfs,
        closure,
        logarithms,
        flavours,
        strict,
        memory,
        rtol,
        atol,
        onWarning: terminal.warn,
      });
    }),
  );
}
