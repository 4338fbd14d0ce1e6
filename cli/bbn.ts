import { type Command, Option } from 'commander';
import { CORRECTIONS, ERROR_METHODS, OBSERVABLES, PRESETS } from '../schemas/bbn-names.js';
import { numberArgument, repeated, wholeArgument, withFormats } from './arguments.js';
import { type BbnFlags, VIEWS } from './bbn/flags.js';
import type { Terminal } from './output/terminal.js';

const EXAMPLES = `
Energies are in GeV, or carry a unit: 15MeV, 27GK.

Examples:
  gridfold bbn --omega-b 0.0224 --delta-neff 0.3
  gridfold bbn --add "wimp particle=majorana coupling=electromagnetic mass=5MeV" --history history.svg
  gridfold bbn --preset alterbbn --errors high-low
  gridfold bbn grids/bbn/dark-density.yaml --map map.svg
  gridfold bbn --table grids/bbn/planck.parquet --omega-b 0.0223 --show budget`;

function addPhysics(command: Command): Command {
  return command
    .optionsGroup('The universe:')
    .addOption(new Option('--preset <name>', 'the best physics, or that of AlterBBN 2.2').choices(PRESETS))
    .addOption(new Option('--omega-b <value>', 'Omega_b h^2').argParser(numberArgument).conflicts('eta'))
    .option('--eta <value>', 'the baryon-to-photon ratio', numberArgument)
    .option('--delta-neff <n>', 'extra species of radiation', numberArgument)
    .option('--neutrinos <n>', 'the number of neutrino species', numberArgument)
    .option('--xi <e[,mu,tau]>', 'the degeneracy of all neutrinos, or of each')
    .option('--lifetime <s>', 'of the neutron', numberArgument)
    .option('--lifetime-error <s>', 'its standard deviation', numberArgument)
    .option('--fierz <b>', 'the Fierz term of n <-> p', numberArgument)
    .option('--add <component>', 'a type and its keys, as in "dark-density kappa=0.1 exponent=6"', repeated)
    .option('--set <key=value>', 'any other setting or parameter, as in decoupling=instantaneous', repeated)
    .optionsGroup('Rates and precision:')
    .option('--primat <path>', "the folder of PRIMAT's tables, for its rates and the last two corrections")
    .option('--without <list>', `corrections to leave out: ${CORRECTIONS.join(', ')}`)
    .option('--network <name>', 'standard, key, alterbbn, primat-small, primat-large or primat-small_parthenope')
    .option('--mass-cut <A>', 'leave out heavier nuclides', wholeArgument)
    .option('--reaclib <file>', 'add the reactions of a REACLIB file', repeated)
    .option('--rate <[reaction=]file>', 'add or replace a rate by a table of T9, rate and error factor', repeated)
    .option('--scale <reaction=factor>', 'multiply a rate, as in "d(p,g)He3=1.05"', repeated)
    .option('--tolerance <relative>', 'of the abundances (default 1e-5)', numberArgument)
    .option('--table <file>', 'take the result from a table that gridfold fill has stored');
}

export function addBbn(program: Command, terminal: Terminal): void {
  const command = program
    .command('bbn')
    .description('predict the primordial abundances, and compare them with the observations')
    .argument('[card]', 'a YAML or JSON card; flags change what it says');
  addPhysics(command)
    .optionsGroup('Errors and verdict:')
    .addOption(new Option('--errors <method>', 'default: covariance, and in a scan linear').choices(ERROR_METHODS))
    .option('--draws <n>', 'of monte-carlo (default 1000)', wholeArgument)
    .option('--seed <n>', 'of monte-carlo', wholeArgument)
    .option('--observe <name=value,error>', 'an observation, as in D/H=2.53e-5,0.03e-5', repeated)
    .option('--compare <list>', 'the observables of the chi2 (default: Yp,D/H and those of --observe)')
    .option('--confidence <level>', 'of the verdict (default 0.9545)', numberArgument)
    .option('--check', 'end with exit code 1 if the observations exclude the result, or any point of a scan')
    .optionsGroup('Output:')
    .addOption(new Option('--show <what>', 'another table than the abundances').choices(VIEWS))
    .option('--scan <name=from:to[:points][:log]>', 'run through a parameter; give it twice for a map', repeated)
    .option('--threads <n>', 'of a scan (default: all cores)', wholeArgument)
    .option('--history <svg>', 'plot the abundances against time')
    .option('--schramm <svg>', 'plot the abundances against the baryon density, or the one parameter of the scan')
    .option('--map <svg>', 'plot a scan of two parameters, with the excluded region')
    .addOption(new Option('--colour <what>', 'of the map (default chi2)').choices(['chi2', ...OBSERVABLES]))
    .option('--force', 'replace the plots')
    .addHelpText('after', EXAMPLES);
  withFormats(command).action(async (card: string | undefined, flags: BbnFlags) =>
    (await import('./bbn/run.js')).runBbn(card, flags, terminal),
  );
}
