import { type Command, Option } from 'commander';
import { lostWeightWarning, summariseGrid } from '../src/grid/summary.js';
import { GRID_FILE, withFormats } from './arguments.js';
import { binTable, blockTable, describeGrid } from './output/description.js';
import { csvLines, type Formats, tableLines } from './output/table.js';
import type { Terminal } from './output/terminal.js';

export function addInfo(program: Command, terminal: Terminal): void {
  const command = program
    .command('info')
    .description('show the bins, orders, channels, nodes and sizes of a grid; CSV has the bins')
    .argument('<grid>', GRID_FILE)
    .addOption(new Option('--nodes', 'show the nodes and the size of each block instead').conflicts('json'))
    .addHelpText('after', '\nExample:\n  gridfold info w.pineappl.lz4');
  withFormats(command).action(async (file: string, { json, csv, nodes }: Formats & { nodes?: boolean }) => {
    const { readGrid } = await import('../src/formats/files.js');
    const grid = await readGrid(file, { onWarning: terminal.warn });
    const { blocks: _, ...header } = grid;
    const summary = summariseGrid(grid);
    const lost = lostWeightWarning(grid);
    if (lost !== undefined) terminal.warn(lost);
    if (json) terminal.printJson({ ...header, summary });
    else if (nodes) terminal.print((csv ? csvLines : tableLines)(blockTable(grid)));
    else terminal.print(csv ? csvLines(binTable(grid)) : describeGrid(grid, summary));
  });
}
