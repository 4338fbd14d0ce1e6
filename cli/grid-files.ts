import type { Command } from 'commander';
import { GridfoldError } from '../src/errors.js';
import { formatForPath } from '../src/formats/grid-formats.js';
import type { WrittenGrid } from '../src/formats/merge-to-file.js';
import type { Grid } from '../src/grid/grid.js';
import { summariseGrid } from '../src/grid/summary.js';
import type { Pdf } from '../src/pdf/pdf.js';
import { checkWritable } from '../src/store/atomic-write.js';
import { counted } from '../src/wording.js';
import { beamsOption } from './arguments.js';
import { printable, type Terminal } from './output/terminal.js';

/** The flags of a command that makes a grid from others. */
export interface OutputFlags {
  readonly output: string;
  readonly force?: boolean;
  readonly beams?: number[];
}

export function withOutput(command: Command): Command {
  return command
    .requiredOption('-o, --output <file>', 'the file to write: .arrow, .parquet or .pineappl.lz4')
    .option('--force', 'replace the output file')
    .addOption(beamsOption());
}

export function sizeLine(file: string, grid: Grid): string {
  return writtenLine(file, { header: grid, weights: summariseGrid(grid).weights });
}

export function writtenLine(file: string, { header: grid, weights }: WrittenGrid): string {
  const counts = [
    counted(grid.bins.length, 'bin'),
    counted(grid.orders.length, 'order'),
    counted(grid.channels.length, 'channel'),
  ];
  return printable(`${file}: ${counts.join(', ')}, ${counted(weights, 'weight')}`);
}

/** Refuses the output before any work is done, makes the grid, stores it, and prints what was done. */
export async function produceGrid(
  terminal: Terminal,
  { output, force = false }: OutputFlags,
  make: () => Promise<{ grid: Grid; steps: readonly string[] }>,
): Promise<void> {
  formatForPath(output);
  checkWritable(output, { overwrite: force });
  const { grid, steps } = await make();
  await (await import('../src/formats/files.js')).writeGrid(grid, output, {
    overwrite: force,
    onWarning: terminal.warn,
  });
  terminal.print([...steps.map(printable), sizeLine(output, grid)]);
}

/** Reads a grid, changes it and stores it. */
export function reviseGrid(
  terminal: Terminal,
  file: string,
  flags: OutputFlags,
  change: (grid: Grid) => Promise<Grid>,
): Promise<void> {
  return produceGrid(terminal, flags, async () => {
    const before = await (await import('../src/formats/files.js')).readGrid(file, {
      beams: flags.beams,
      onWarning: terminal.warn,
    });
    try {
      const grid = await change(before);
      return { grid, steps: grid.provenance.history.slice(before.provenance.history.length) };
    } catch (error) {
      // The library knows the grid only as a value.
      if (error instanceof GridfoldError) error.message = `${file}: ${error.message}`;
      throw error;
    }
  });
}

/** The members that the values of --pdf name. */
export async function loadMembers(
  terminal: Terminal,
  names: readonly string[] | undefined,
): Promise<Pdf[] | undefined> {
  return names && new (await import('../convolve/checks/pdfs.js')).NamedPdfs(terminal.warn).load(names);
}
