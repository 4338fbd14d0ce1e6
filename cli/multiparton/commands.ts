import { type Command, InvalidArgumentError, Option } from 'commander';
import { numberArgument, numbersArgument, repeated, withFormats } from '../arguments.js';
import type { Terminal } from '../output/terminal.js';
import type { DpdFlags } from './dpd.js';
import type { Twist3Flags } from './twist3.js';

function pairArgument(text: string): [number, number] {
  const [first, second = first, ...rest] = numbersArgument(text);
  if (rest.length > 0) throw new InvalidArgumentError('Give one number, or two.');
  return [first, second];
}

function pointsArgument(text: string, earlier: readonly [number, number][] = []): [number, number][] {
  if (numbersArgument(text).length !== 2) throw new InvalidArgumentError('Give two numbers, as in 0.1,0.2.');
  return [...earlier, pairArgument(text)];
}

const namesArgument = (text: string): string[] => text.split(',').map((name) => name.trim());

const DPD_EXAMPLES = `
Distances are in 1/GeV.

Examples:
  gridfold dpd grids/multiparton/w-pairs.yaml --partons "u dbar,g g" --at 0.01,0.02 --y 0.5,2 --plot plane.svg
  gridfold dpd grids/multiparton/w-pairs.yaml --luminosity "u u,dbar dbar" --rapidities 0,0 --rapidities 2,-2`;
const TWIST3_EXAMPLES = `
Examples:
  gridfold twist3 grids/multiparton/twist3.yaml --mu 1,10,100 --slice qiu-sterman.svg --plot hexagon.svg
  gridfold twist3 grids/multiparton/twist3.yaml --show T_u,T_d --moment`;

export function addDpd(program: Command, terminal: Terminal): void {
  const command = program
    .command('dpd')
    .description('evolve a double parton distribution, and give its values, luminosities and sum rules')
    .argument('<source>', 'a card, or a stored distribution')
    .option('--mu <mu1[,mu2]>', 'the scales to evolve to, in GeV', pairArgument)
    .option('--flavours <n1[,n2]>', 'their flavours (default: those that are active)', pairArgument)
    .option('--partons <pairs>', 'default "g g,u g,u ubar,u u"', namesArgument)
    .option('--at <x1,x2>', 'a point; may be repeated', pointsArgument)
    .option('--y <list>', 'distances (default 1)', numbersArgument)
    .option(
      '--luminosity <a1 a2,b1 b2>',
      'the partons of the two hadrons; may be repeated, and the sum is given too',
      repeated,
    )
    .option('--energy <GeV>', 'of the collision (default 13000)', numberArgument)
    .option('--masses <M1[,M2]>', 'of the two systems (default: the scales)', pairArgument)
    .option('--rapidities <Y1,Y2>', 'of the two systems (default 0,0); may be repeated', pointsArgument)
    .addOption(
      new Option('--sum-rules <x1 list>', 'sum over the second parton, for the first of each pair')
        .argParser(numbersArgument)
        .conflicts('luminosity'),
    )
    .option(
      '--y-min <y>',
      'the cutoff of luminosities and sum rules (default: 1 over the smaller scale)',
      numberArgument,
    )
    .option('--plot <svg>', 'draw the (x1, x2) plane of the first pair at the first y')
    .option('-o, --output <file>', 'store the distribution: .arrow or .parquet')
    .option('--force', 'replace the files')
    .addHelpText('after', DPD_EXAMPLES);
  withFormats(command).action(async (source: string, flags: DpdFlags) =>
    (await import('./dpd.js')).runDpd(source, flags, terminal),
  );
}

export function addTwist3(program: Command, terminal: Terminal): void {
  const command = program
    .command('twist3')
    .description('evolve twist-3 distributions, and give their values, slices and moments')
    .argument('<source>', 'a card, or a stored distribution')
    .option('--mu <list>', "scales in GeV, in place of the card's", numbersArgument)
    .option('--stored <file>', 'kernels or an operator that gridfold fill has stored')
    .option(
      '--show <names>',
      'functions such as T_u, DT_d, S+_u, E_u, T3F+ or G- (default: T_u,T_d,T3F+,T3F-)',
      namesArgument,
    )
    .option('--at <x1,x2>', 'a point; may be repeated (default: the Qiu-Sterman line, (-x, 0, x))', pointsArgument)
    .addOption(
      new Option('--moment [weight]', 'integrate over the hexagon, with a formula in x1, x2, x3; 1 is for d2')
        .preset('1')
        .conflicts('at'),
    )
    .option('--plot <svg>', 'draw the first function over the hexagon, at the last scale')
    .option('--slice <svg>', 'draw the functions at (-x, 0, x)')
    .option('-o, --output <file>', 'store the distribution at the last scale: .arrow or .parquet')
    .option('--force', 'replace the files')
    .addHelpText('after', TWIST3_EXAMPLES);
  withFormats(command).action(async (source: string, flags: Twist3Flags) =>
    (await import('./twist3.js')).runTwist3(source, flags, terminal),
  );
}
