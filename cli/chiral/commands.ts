import { type Command, Option } from 'commander';
import { CHIRAL_ORDERS, LARGE_NC_RULES, VOLUME_METHODS } from '../../schemas/chiral-names.js';
import { assignmentsArgument, numberArgument, repeated, wholeArgument, withFormats } from '../arguments.js';
import type { Terminal } from '../output/terminal.js';
import { type ChiralFlags, type LecsFlags, scanArgument, sideArgument } from './flags.js';

const SETS = 'BE14, zero, resonances, random, or a file: YAML, JSON or the text of CHIRON';
const CHIRAL_EXAMPLES = `
Masses are in GeV.

Examples:
  gridfold chiral
  gridfold chiral --mpi 0.3 --mk 0.53 --consistent --box 2.7fm
  gridfold chiral --scan mpiL=2:6 --table --plot volume.svg
  gridfold chiral --scan mpi=0.1:0.4 --hold-strange --consistent --plot masses.svg`;
const LECS_EXAMPLES = `
The steps are taken in the order of the options above.

Examples:
  gridfold lecs BE14 --run-to 1 -o be14.yaml
  gridfold lecs random --seed 7 --large-nc third --times 0.01 --plus BE14`;

export function addChiral(program: Command, terminal: Terminal): void {
  const command = program
    .command('chiral')
    .description('masses, decay constants and condensates at two loops, and their finite-volume shifts')
    .optionsGroup('Masses:')
    .option('--inputs <file>', 'the five values below, as YAML, JSON or the text of CHIRON')
    .option('--mpi <GeV>', 'default 0.135', numberArgument)
    .option('--mk <GeV>', 'default 0.495', numberArgument)
    .option('--meta <GeV>', 'default 0.548', numberArgument)
    .option('--fpi <GeV>', 'default 0.0922', numberArgument)
    .option('--mu <GeV>', 'the subtraction scale (default: that of the constants)', numberArgument)
    .addOption(
      new Option('--consistent [order]', 'meta and fpi follow mpi and mk, from the physical point or that of --inputs')
        .choices(CHIRAL_ORDERS)
        .preset('p6')
        .conflicts(['meta', 'fpi']),
    )
    .option('--hold-strange', 'mk follows mpi, at fixed 2 mk^2 - mpi^2')
    .optionsGroup('Low-energy constants:')
    .option('--lecs <set>', SETS, 'BE14')
    .option('--set <name=value>', 'change a constant, at the scale of its set, as in L4=0,L6=0', assignmentsArgument)
    .option('--run', 'run the constants to --mu')
    .optionsGroup('Finite volume:')
    .option('--box <L>', 'the side of the box: in 1/GeV, or as in 2.7fm', sideArgument)
    .addOption(new Option('--mpi-l <product>', 'the side, as mpi L').argParser(numberArgument).conflicts('box'))
    .addOption(new Option('--method <name>', 'default theta').choices(VOLUME_METHODS))
    .option('--tolerance <relative>', 'of the sunsets (default 1e-5, and 1e-3 with bessel)', numberArgument)
    .addOption(
      new Option('--table [file]', 'take the sunsets from a stored table (default: the built-in one)').conflicts([
        'method',
        'tolerance',
      ]),
    )
    .optionsGroup('Output:')
    .option('--coefficients', 'print what multiplies each constant and product of constants')
    .option('--scan <name=from:to[:points]>', 'run through mpi, mk, L or mpiL', scanArgument)
    .option('--plot <svg>', 'plot the scan')
    .option('--force', 'replace the plot')
    .addHelpText('after', CHIRAL_EXAMPLES);
  withFormats(command).action(async (flags: ChiralFlags) => (await import('./chiral.js')).runChiral(flags, terminal));
}

export function addLecs(program: Command, terminal: Terminal): void {
  const command = program
    .command('lecs')
    .description('print, combine, run and convert sets of low-energy constants')
    .argument('[set]', SETS, 'BE14')
    .option('--seed <n>', 'of random (default 1)', wholeArgument)
    .addOption(new Option('--large-nc <rule>', 'of random: the range of suppressed constants').choices(LARGE_NC_RULES))
    .option('--model <name=value>', 'of resonances, as in MS=1.4,l3ss=0.1', assignmentsArgument)
    .option('--times <factor>', 'multiply the set', numberArgument)
    .option('--plus <set>', 'add a set', repeated)
    .option('--minus <set>', 'subtract a set', repeated)
    .option('--set <name=value>', 'change a constant; mu=... relabels the scale without running', assignmentsArgument)
    .option('--run-to <mu>', 'run to this scale, in GeV', numberArgument)
    .option('--name <text>', 'name the result')
    .option('-o, --output <file>', 'write it: .yaml, .json, or .dat for CHIRON')
    .option('--force', 'replace the output file')
    .addHelpText('after', LECS_EXAMPLES);
  withFormats(command).action(async (set: string, flags: LecsFlags) =>
    (await import('./lecs.js')).runLecs(set, flags, terminal),
  );
}
