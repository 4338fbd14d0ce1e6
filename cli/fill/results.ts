import { pdfRemark } from '../../convolve/pdf-remark.js';
import type { Filled } from '../../fill/card.js';
import { outputPaths } from '../../fill/split.js';
import type { Closure } from '../../schemas/results.js';
import type { FillFlags } from '../groups/group.js';
import { binColumns, type Column, type Formats, plain, printResult, titled } from '../output/table.js';
import type { Terminal } from '../output/terminal.js';
import { checkOutput } from '../output-file.js';

function closureColumns({ bins, dimensions, quantity: { name, unit } }: Closure): Column[] {
  return [
    ...binColumns(bins, dimensions),
    { title: titled(name, unit), cells: bins.map((bin) => bin.value) },
    { title: titled('direct sum', unit), cells: bins.map((bin) => bin.directSum) },
    {
      title: titled('statistical error', unit),
      cells: bins.map((bin) => bin.statisticalError),
      format: (value) => value.toPrecision(3),
    },
    {
      title: 'grid/direct - 1',
      cells: bins.map((bin) => bin.relativeDifference),
      format: (value) => value.toExponential(1),
    },
    { title: 'lost fills', cells: bins.map((bin) => bin.lostFills), format: plain },
  ];
}

export function checkOutputs({ output, force }: FillFlags, observables: readonly string[]): void {
  for (const path of outputPaths(output, observables)) checkOutput(path, force);
}

export async function storeGrids(filled: Filled, flags: FillFlags, terminal: Terminal): Promise<void> {
  const { writeGrid } = await import('../../src/formats/files.js');
  const paths = outputPaths(flags.output, Object.keys(filled.grids));
  for (const [k, grid] of Object.values(filled.grids).entries())
    await writeGrid(grid, paths[k], { overwrite: flags.force ?? false });
  await printGrids(filled, paths, flags, terminal);
}

/** Prints each grid beside its direct sum. With several, the JSON is keyed by observable. */
export async function printGrids(
  { grids, reference }: Filled,
  paths: readonly string[],
  flags: Formats,
  terminal: Terminal,
): Promise<void> {
  const { compareWithDirectSum } = await import('../../convolve/closure.js');
  const entries = Object.entries(grids);
  const closures = entries.map(([, grid]) => compareWithDirectSum(grid, reference, { onWarning: terminal.warn }));
  if (flags.json && entries.length > 1) {
    terminal.printJson(Object.fromEntries(entries.map(([name], k) => [name, closures[k]])));
    return;
  }
  for (const [k, closure] of closures.entries()) {
    const remarks = [
      `${paths[k]}: ${entries[k][1].provenance.history.at(-1)}`,
      `the grid against its direct sum, with the PDF ${pdfRemark(closure.pdf)}`,
    ];
    if (k > 0) terminal.print(['']);
    printResult(terminal, flags, closure, remarks, closureColumns(closure));
  }
}
