import { type Command, Option } from 'commander';
import { FAMILIES, LAPLACE_METHODS, MAPS } from '../../schemas/spectral-names.js';
import {
  assignmentsArgument,
  indicesArgument,
  numberArgument,
  numbersArgument,
  wholeArgument,
  withFormats,
} from '../arguments.js';
import type { Terminal } from '../output/terminal.js';
import type { MomentsFlags } from './moments.js';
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

const MOMENTS_EXAMPLES = `
Examples:
  gridfold moments grids/moments/hypergeometric.yaml --only I1 --sum 1/2
  gridfold moments grids/moments/hypergeometric.yaml --moments 2000 --no-guess --state run.json
  gridfold moments grids/moments/one-loop.csv`;

export function addMoments(program: Command, terminal: Terminal): void {
  const command = program
    .command('moments')
    .description('exact moments of a system of differential equations, their recurrence and their harmonic sums')
    .argument('<file>', 'the card of a system (.yaml, .json), or a list of exact numbers')
    .optionsGroup('A system:')
    .option('--moments <n>', 'the last n (default: that of the card, or 200)', wholeArgument)
    .option('--order <k>', 'the last power of eps (default: that of the card, or 0)', numberArgument)
    .option('--only <names>', 'these series, as in I1,I3', (text) => text.split(',').map((name) => name.trim()))
    .option('--state <file>', 'keep the work in this file, and go on from it if it exists')
    .option('--steps', 'print the uncoupled equations and their recurrences')
    .optionsGroup('A list without a column of n:')
    .option('--first <n>', 'the n of its first number (default 1)', numberArgument)
    .option('--step <n>', 'the step in n, as 2 for even moments (default 1)', wholeArgument)
    .optionsGroup('The guess:')
    .option('--no-guess', 'leave it out')
    .option('--max-order <n>', 'of a recurrence (default 16)', wholeArgument)
    .option('--max-unknowns <n>', 'the number of its coefficients (default 400)', wholeArgument)
    .option('--max-weight <n>', 'of harmonic sums and the powers beside them (default 8)', wholeArgument)
    .option('--max-terms <n>', 'the size of their ansatz (default 1000)', wholeArgument)
    .optionsGroup('Output:')
    .option('--at <list>', 'the moments to print, as in 0-10,500', indicesArgument)
    .addOption(new Option('--all', 'print all moments, as --csv does').conflicts('at'))
    .addOption(new Option('--sum <x>', 'sum the power series at x').argParser(numberArgument).conflicts('csv'))
    .addHelpText('after', MOMENTS_EXAMPLES);
  withFormats(command).action(async (file: string, flags: MomentsFlags) =>
    (await import('./moments.js')).runMoments(file, flags, terminal),
  );
}
