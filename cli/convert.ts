import type { Command } from 'commander';
import { summariseGrid } from '../src/grid/summary.js';
import { counted } from '../src/wording.js';
import { printable, type Terminal } from './output/terminal.js';
import { checkOutput } from './output-file.js';

export function addConvert(program: Command, terminal: Terminal): void {
  program
    .command('convert')
    .description('store a grid as Arrow or Parquet')
    .argument('<input>', 'a gridfold Arrow or Parquet file, or a PineAPPL grid')
    .argument('<output>', 'the file to write: .arrow or .parquet')
    .option('--force', 'replace the output file')
    .addHelpText('after', '\nExample:\n  gridfold convert w.pineappl.lz4 w.parquet')
    .action(async (input: string, output: string, { force }: { force?: boolean }) => {
      const { readGrid, writeGrid } = await import('../src/formats/files.js');
      const writeOptions = checkOutput(output, force);
      const grid = await readGrid(input, { onWarning: terminal.warn });
      await writeGrid(grid, output, writeOptions);
      const counts = [
        counted(grid.bins.length, 'bin'),
        counted(grid.orders.length, 'order'),
        counted(grid.channels.length, 'channel'),
      ];
      terminal.print([printable(`${output}: ${counts.join(', ')}, ${counted(summariseGrid(grid).weights, 'weight')}`)]);
    });
}
