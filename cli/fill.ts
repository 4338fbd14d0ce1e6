import type { Command } from 'commander';
import type { Closure } from '../schemas/results.js';
import { invalidArgument } from '../src/errors.js';
import { wholeArgument, withFormats } from './arguments.js';
import { GROUPS } from './groups/all.js';
import type { FillFlags } from './groups/group.js';
import { pdfRemark } from './output/prediction.js';
import { progressBar } from './output/progress.js';
import { binColumns, type Column, plain, printResult, titled } from './output/table.js';
import type { Terminal } from './output/terminal.js';
import { checkOutput } from './output-file.js';

interface Flags extends FillFlags {
  readonly events?: number;
  readonly seed?: number;
  readonly extend?: string;
}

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

async function fillByMonteCarlo(card: string, flags: Flags, terminal: Terminal): Promise<void> {
  const [{ fillCard }, { readGrid, writeGrid }, { compareWithDirectSum }] = await Promise.all([
    import('../fill/card.js'),
    import('../src/formats/files.js'),
    import('../convolve/closure.js'),
  ]);
  const { output, force, events, seed } = flags;
  const onWarning = terminal.warn;
  const writeOptions = checkOutput(output, force);
  const extend = flags.extend === undefined ? undefined : await readGrid(flags.extend, { onWarning });
  const progress = await progressBar(terminal, 'events');
  const { grid, reference } = await fillCard(card, {
    events,
    seed,
    extend,
    onWarning,
    onProgress: progress.update,
  }).finally(progress.stop);
  await writeGrid(grid, output, writeOptions);
  const closure = compareWithDirectSum(grid, reference, { onWarning });
  const remarks = [
    `${output}: ${grid.provenance.history.at(-1)}`,
    `the grid against its direct sum, with the PDF ${pdfRemark(closure.pdf)}`,
  ];
  printResult(terminal, flags, closure, remarks, closureColumns(closure));
}

async function fillFile(card: string, flags: Flags, terminal: Terminal): Promise<void> {
  const fillers = new Map(GROUPS.flatMap(({ cards = {} }) => Object.entries(cards)));
  const kind = (await import('../src/formats/card.js')).readCardKind(card, [...fillers.keys()]);
  const filler = kind === undefined ? undefined : fillers.get(kind);
  if (filler === undefined) return fillByMonteCarlo(card, flags, terminal);
  const stray = (['events', 'seed', 'extend'] as const).find((flag) => flags[flag] !== undefined);
  if (stray !== undefined) throw invalidArgument(`--${stray} serves a process, but ${card} is of the kind ${kind}.`);
  return filler(card, flags, terminal);
}

export function addFill(program: Command, terminal: Terminal): void {
  const command = program
    .command('fill')
    .description('run a card and store its grid or table')
    .argument('<card>', 'a YAML or JSON card')
    .requiredOption('-o, --output <file>', 'the file to write: .arrow or .parquet')
    .option('--force', 'replace the output file')
    .option('--events <n>', "events for each bin, in place of the card's", wholeArgument)
    .option('--seed <n>', "in place of the card's", wholeArgument)
    .option('--extend <grid>', 'add the new events to those of a grid from the same card')
    .addHelpText('after', '\nExample:\n  gridfold fill grids/drell-yan.yaml -o z.parquet');
  withFormats(command).action((card: string, flags: Flags) => fillFile(card, flags, terminal));
}
