import type { Command } from 'commander';
import { invalidArgument } from '../src/errors.js';
import type { Grid } from '../src/grid/grid.js';
import type { Pdf } from '../src/pdf/pdf.js';
import { GRID_FILE, numberArgument, repeated } from './arguments.js';
import { type OutputFlags, reviseGrid, withOutput } from './grid-files.js';
import type { Terminal } from './output/terminal.js';

interface Flags extends OutputFlags {
  readonly fold?: boolean;
  readonly prune?: number;
  readonly pdf?: string[];
}

/** Every member of the set, or of each set in turn beside the default members of the others. A name with a member gives that alone. */
async function membersOf(names: readonly string[], terminal: Terminal): Promise<(Pdf | Pdf[])[]> {
  const { loadPdfSet } = await import('../src/sets/pdf-sets.js');
  const distinct = [...new Set(names)];
  const sets = await Promise.all(distinct.map((name) => loadPdfSet(name, { onWarning: terminal.warn })));
  return sets.flatMap((set, k) =>
    (/\/\d+$/.test(distinct[k]) ? [set.member()] : set.members()).map((member) =>
      names.length === 1
        ? member
        : names.map((name) => (name === distinct[k] ? member : sets[distinct.indexOf(name)].member())),
    ),
  );
}

async function optimise(given: Grid, { fold, prune, pdf }: Flags, terminal: Terminal): Promise<Grid> {
  const grid = (await import('../src/grid/edit/optimise.js')).optimiseGrid(given, { fold });
  if (prune === undefined) return grid;
  const { pruneGrid } = await import('../convolve/edit/prune.js');
  return pruneGrid(grid, prune, { pdfs: pdf && (await membersOf(pdf, terminal)), onWarning: terminal.warn }).grid;
}

export function addOptimise(program: Command, terminal: Terminal): void {
  const command = program
    .command('optimise')
    .alias('optimize')
    .description('make a grid smaller: trim its nodes and drop what is empty; fold or prune it on request')
    .argument('<grid>', GRID_FILE)
    .option('--fold', 'add each channel to its mirror image; the grid then needs one PDF on both beams')
    .option(
      '--prune <error>',
      'drop small weights, so that no bin changes by more than this, relatively',
      numberArgument,
    )
    .option(
      '--pdf <set>',
      'the set with whose members the error is checked (default: the probe); once, or once for each convolution',
      repeated,
    )
    .addHelpText(
      'after',
      '\nExample:\n  gridfold optimise grids/quickstart.parquet --fold --prune 1e-5 -o small.parquet',
    );
  withOutput(command).action((file: string, flags: Flags) => {
    if (flags.pdf !== undefined && flags.prune === undefined)
      throw invalidArgument('--pdf serves only --prune. Give that too, or leave it out.');
    return reviseGrid(terminal, file, flags, (grid) => optimise(grid, flags, terminal));
  });
}
