import type { Command } from 'commander';
import { GridfoldError } from '../src/errors.js';
import { formatForPath } from '../src/formats/grid-formats.js';
import { checkWritable } from '../src/store/atomic-write.js';
import { beamsOption, GRID_FILE, repeated, type ToleranceFlags, withTolerances } from './arguments.js';
import { loadMembers, sizeLine } from './grid-files.js';
import { printable, type Terminal } from './output/terminal.js';

interface Flags extends ToleranceFlags {
  readonly force?: boolean;
  readonly long?: boolean;
  readonly beams?: number[];
  readonly pdf?: string[];
}

async function convert(
  input: string,
  output: string,
  { force = false, pdf, ...options }: Flags,
  terminal: Terminal,
): Promise<void> {
  formatForPath(output, options.long);
  checkWritable(output, { overwrite: force });
  const { convertGrid } = await import('../convolve/checks/convert.js');
  try {
    const { grid, check } = await convertGrid(input, output, {
      ...options,
      overwrite: force,
      pdf: await loadMembers(terminal, pdf),
      onWarning: terminal.warn,
    });
    terminal.print([sizeLine(output, grid), printable(`checked against the source: ${check.message}`)]);
  } catch (error) {
    if (!(error instanceof GridfoldError && error.code === 'CHECK_FAILED')) throw error;
    terminal.note(`error: ${error.message}`);
    terminal.checkFailed = true;
  }
}

export function addConvert(program: Command, terminal: Terminal): void {
  const command = program
    .command('convert')
    .description('store a grid in another format, and check that its results stay')
    .argument('<input>', GRID_FILE)
    .argument('<output>', 'the file to write: .arrow, .parquet, .pineappl.lz4, .pineappl or .csv')
    .option('--force', 'replace the output file')
    .option('--long', 'write .arrow with a row for each weight, as .csv always is')
    .addOption(beamsOption())
    .option('--pdf <set>', 'check with this set in place of the probe; once, or once for each convolution', repeated)
    .addHelpText('after', '\nExample:\n  gridfold convert grids/quickstart.parquet quickstart.pineappl.lz4');
  withTolerances(command).action((input: string, output: string, flags: Flags) =>
    convert(input, output, flags, terminal),
  );
}
