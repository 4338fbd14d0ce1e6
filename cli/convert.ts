import type { Command } from 'commander';
import { GridfoldError, invalidArgument } from '../src/errors.js';
import { formatForPath } from '../src/formats/grid-formats.js';
import { checkWritable } from '../src/store/atomic-write.js';
import { counted } from '../src/wording.js';
import { beamsOption, GRID_FILE, memoryOption, repeated, type ToleranceFlags, withTolerances } from './arguments.js';
import { loadMembers, writtenLine } from './grid-files.js';
import { printable, type Terminal } from './output/terminal.js';

interface Flags extends ToleranceFlags {
  readonly force?: boolean;
  readonly long?: boolean;
  readonly beams?: number[];
  readonly pdf?: string[];
  readonly memory?: number;
}

async function convert(
  input: string,
  output: string,
  { force = false, pdf, ...options }: Flags,
  terminal: Terminal,
): Promise<void> {
  formatForPath(output, options.long);
  checkWritable(output, { overwrite: force });
  if ((await import('../src/formats/lhapdf/find-set.js')).isTextSet(input)) {
    if (pdf !== undefined || Object.keys(options).length > 0)
      throw invalidArgument(`${input} is a PDF set, which takes no option but --force.`);
    const { convertPdfSet } = await import('../src/sets/pdf-sets.js');
    const { name, members, size } = await convertPdfSet(input, output, { overwrite: force });
    return terminal.print([
      printable(`${output}: ${name}, ${members < size ? `only ${members} of its ` : ''}${counted(size, 'member')}`),
    ]);
  }
  const { convertGrid } = await import('../convolve/checks/convert.js');
  try {
    const { check, ...written } = await convertGrid(input, output, {
      ...options,
      overwrite: force,
      pdf: await loadMembers(terminal, pdf),
      onWarning: terminal.warn,
    });
    terminal.print([writtenLine(output, written), printable(`checked against the source: ${check.message}`)]);
  } catch (error) {
    if (!(error instanceof GridfoldError && error.code === 'CHECK_FAILED')) throw error;
    terminal.note(`error: ${error.message}`);
    terminal.checkFailed = true;
  }
}

export function addConvert(program: Command, terminal: Terminal): void {
  const command = program
    .command('convert')
    .description('store a grid in another format, and check that its results stay; or a PDF set as Arrow')
    .argument('<input>', `${GRID_FILE}; or the name, folder or .tar.gz of a PDF set`)
    .argument('<output>', 'the file to write: .arrow, .parquet, .pineappl.lz4, .pineappl or .csv')
    .option('--force', 'replace the output file')
    .option('--long', 'write .arrow with a row for each weight, as .csv always is')
    .addOption(beamsOption())
    .option('--pdf <set>', 'check with this set in place of the probe; once, or once for each convolution', repeated)
    .addOption(memoryOption())
    .addHelpText(
      'after',
      '\nExamples:\n  gridfold convert grids/quickstart.parquet quickstart.pineappl.lz4\n  gridfold convert CT10nlo CT10nlo.arrow',
    );
  withTolerances(command).action((input: string, output: string, flags: Flags) =>
    convert(input, output, flags, terminal),
  );
}
