import type { Command } from 'commander';
import { invalidArgument } from '../src/errors.js';
import { GRID_FILE, ordersArgument, wholeArgument } from './arguments.js';
import { type Context, EDIT_OPTIONS, type Step } from './edit/steps.js';
import { type OutputFlags, reviseGrid, withOutput } from './grid-files.js';
import type { Terminal } from './output/terminal.js';

interface Flags extends OutputFlags, Pick<Context, 'assumeUnfolded' | 'flavours' | 'kName' | 'kOrders'> {
  readonly storeLogarithms?: boolean;
  readonly kFactors?: boolean;
  readonly optionalKFactors?: boolean;
}

export function addEdit(program: Command, terminal: Terminal): void {
  const command = withOutput(program.command('edit'))
    .summary('scale a grid, or change its bins, orders, channels, beams or metadata')
    .description(
      'Changes a grid. The changes apply in the order given, and may be repeated. Indices count from 0, as "gridfold info" shows them.',
    )
    .argument('<grid>', GRID_FILE)
    .option('--k-name <name>', 'of the K factors (default: that of their file, or K)')
    .option('--k-orders <list>', 'the orders that the K factors multiply (default: all)', ordersArgument)
    .option('--flavours <nf>', 'for --store-logarithms (default: from the header or the channels)', wholeArgument)
    .option('--assume-unfolded', 'allow a change of one beam in a grid that looks folded')
    .addHelpText(
      'after',
      '\nExample:\n  gridfold edit grids/quickstart.parquet --merge-bins 2-3 --scale 1000 --label "y=sigma [fb]" -o fb.parquet',
    );
  const steps: Step[] = [];
  for (const [heading, options] of Object.entries(EDIT_OPTIONS)) {
    command.optionsGroup(heading);
    for (const { flags, help, parse } of options)
      command.option(flags, help, (text: string) => steps.push(parse(text)) > 0);
  }
  command.action((file: string, flags: Flags) => {
    const { assumeUnfolded, flavours, kName, kOrders } = flags;
    if (steps.length === 0) throw invalidArgument('No change is given. See "gridfold edit --help".');
    if ((kName ?? kOrders) !== undefined && !flags.kFactors && !flags.optionalKFactors)
      throw invalidArgument('--k-name and --k-orders serve only --k-factors. Give that too.');
    if (flavours !== undefined && !flags.storeLogarithms)
      throw invalidArgument('--flavours serves only --store-logarithms. Give that too.');
    return reviseGrid(terminal, file, flags, async (given) => {
      const context = {
        tools: await import('../entries/toolbox.js'),
        assumeUnfolded,
        flavours,
        kName,
        kOrders,
        onWarning: terminal.warn,
      };
      let grid = given;
      for (const step of steps) grid = await step(grid, context);
      return grid;
    });
  });
}
