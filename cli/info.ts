import { type Command, Option } from 'commander';
import { invalidArgument } from '../src/errors.js';
import { lostWeightWarning, summariseGrid } from '../src/grid/summary.js';
import { isGrid } from '../src/grid/table.js';
import { GRID_FILE, withFormats } from './arguments.js';
import { binTable, blockTable, describeGrid, describeTable } from './output/description.js';
import { csvLines, type Formats, tableLines } from './output/table.js';
import type { Terminal } from './output/terminal.js';

export function addInfo(program: Command, terminal: Terminal): void {
  const command = program
    .command('info')
    .description('show the bins, orders, channels, nodes and sizes of a grid; CSV has the bins')
    .argument('<grid>', `${GRID_FILE}; or a table`)
    .addOption(new Option('--nodes', 'show the nodes and the size of each block instead').conflicts('json'))
    .addHelpText('after', '\nExample:\n  gridfold info grids/quickstart.parquet');
  withFormats(command).action(async (file: string, { json, csv, nodes }: Formats & { nodes?: boolean }) => {
    const { readStored } = await import('../src/formats/read-grid.js');
    const grid = await readStored(file, { onWarning: terminal.warn });
    if (!isGrid(grid)) {
      if (csv || nodes)
        throw invalidArgument(`${file} holds a table, which has no bins or blocks. Leave --csv and --nodes out.`);
      const axes = Object.fromEntries(Object.entries(grid.axes).map(([name, values]) => [name, [...values]]));
      const arrays = Object.entries(grid.arrays).map(([name, array]) => ({
        name,
        axes: array.axes,
        count: array.values.length,
      }));
      return json ? terminal.printJson({ ...grid, axes, arrays }) : terminal.print(describeTable(grid));
    }
    const { blocks: _, ...header } = grid;
    const summary = summariseGrid(grid);
    const lost = lostWeightWarning(grid);
    if (lost !== undefined) terminal.warn(lost);
    if (json) terminal.printJson({ ...header, summary });
    else if (nodes) terminal.print((csv ? csvLines : tableLines)(blockTable(grid)));
    else terminal.print(csv ? csvLines(binTable(grid)) : describeGrid(grid, summary));
  });
}
