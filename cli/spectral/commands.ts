import { type Command, Option } from 'commander';
import { FAMILIES, LAPLACE_METHODS, MAPS } from '../../schemas/spectral-names.js';
import { assignmentsArgument, numberArgument, numbersArgument, wholeArgument, withFormats } from '../arguments.js';
import type { Terminal } from '../output/terminal.js';
import type { SolveFlags } from './solve.js';

const SOLVE_EXAMPLES = `
A card holds, for instance:
  equation: u''(x) + u(x/2) = 1 + int(t, 0, x, cos(x-t)*u(t))
  domain: [0, 2]
  conditions: ["u(0) = 1", "u'(2) = 0"]

Examples:
  gridfold solve grids/spectral/love.yaml --at 0,0.5,1 --integral
  gridfold solve grids/spectral/polytrope.yaml --set n=3 --derivatives 1
  gridfold solve grids/spectral/decay.csv --plot decay.svg`;

export function addSolve(program: Command, terminal: Terminal): void {
  const command = program
    .command('solve')
    .description('solve an integral or differential equation, or invert noisy values of a Laplace transform')
    .argument('<file>', 'a card (.yaml, .json), a table of s and g(s), or a stored solution (.arrow, .parquet)')
    .optionsGroup('Equations:')
    .option('--set <name=value>', 'change parameters of the card', assignmentsArgument)
    .option('--tolerance <relative>', 'fail unless the estimated error is below this', numberArgument)
    .addOption(new Option('--basis <family>', 'one basis in place of the adaptive default').choices(FAMILIES))
    .addOption(new Option('--map <name>', 'its map').choices(MAPS))
    .option('--scale <s>', 'its scale', numberArgument)
    .option('--degree <n>', 'its degree', wholeArgument)
    .optionsGroup('Laplace data:')
    .addOption(new Option('--method <name>', 'default spline').choices(LAPLACE_METHODS))
    .option('--lambda <value>', 'the weight of the penalty (default: by cross-validation)', numberArgument)
    .optionsGroup('Output:')
    .option('--at <list>', 'the points to print', numbersArgument)
    .addOption(new Option('--points <n>', 'or so many, evenly (default 11)').argParser(wholeArgument).conflicts('at'))
    .option('--derivatives <n>', 'also print the first n derivatives', wholeArgument)
    .option('--integral', 'print the integral over the domain')
    .option('--zeros', 'print the zeros')
    .option('--plot <svg>', 'plot the solution')
    .option('-o, --output <file>', 'store it as .arrow or .parquet')
    .option('--force', 'replace these files')
    .addHelpText('after', SOLVE_EXAMPLES);
  withFormats(command).action(async (file: string, flags: SolveFlags) =>
    (await import('./solve.js')).runSolve(file, flags, terminal),
  );
}
