import type { Command } from 'commander';
import { lostWeightWarning, summariseGrid } from '../src/grid/summary.js';
import { GRID_FILE, withFormats } from './arguments.js';
import { binTable, describeGrid } from './output/description.js';
import { csvLines, type Formats } from './output/table.js';
import type { Terminal } from './output/terminal.js';

export function addInfo(program: Command, terminal: Terminal): void {
  const command = program
    .command('info')
    .description('show the bins, orders, channels and axes of a grid; CSV has the bins')
    .argument('<grid>', GRID_FILE)
    .addHelpText('after', '\nExample:\n  gridfold info w.pineappl.lz4');
  withFormats(command).action(async (file: string, { json, csv }: Formats) => {
    const { readGrid } = await import('../src/formats/files.js');
    const grid = await readGrid(file, { onWarning: terminal.warn });
    const { blocks: _, ...header } = grid;
    const summary = summariseGrid(grid);
    const lost = lostWeightWarning(grid);
    if (lost !== undefined) terminal.warn(lost);
    if (json) terminal.printJson({ ...header, summary });
    else terminal.print(csv ? csvLines(binTable(grid)) : describeGrid(grid, summary));
  });
}
