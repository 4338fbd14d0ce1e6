import { type Command, InvalidArgumentError, Option } from 'commander';
import { numberArgument, numbersArgument, repeated, wholeArgument, withFormats } from '../arguments.js';
import type { Terminal } from '../output/terminal.js';
import {
  assignment,
  MODEL_ARGUMENT,
  namesArgument,
  pairArgument,
  withAbundanceFlags,
  withModelFlags,
} from './flags.js';
import { sharesArgument, withSignalFlags } from './signal-flags.js';

const MOST_VALUES = 1e6;

/** `m=50:200:31`, `g=1e-3:1:16:log` or `m=50,60,70`. */
function axisArgument(text: string, earlier: Record<string, number[]> = {}): Record<string, number[]> {
  const form = 'NAME=low:high:count, with :log for even ratios, or NAME=a,b,c';
  const [name, range] = assignment(text, form);
  if (Object.hasOwn(earlier, name)) throw new InvalidArgumentError(`${name} is scanned twice.`);
  if (!range.includes(':')) return { ...earlier, [name]: numbersArgument(range) };
  const [first, last, steps, spacing = 'lin', ...more] = range.split(':').map((part) => part.trim().toLowerCase());
  if (steps === undefined || more.length > 0 || !['lin', 'log'].includes(spacing))
    throw new InvalidArgumentError(`Write ${form}.`);
  const [low, high, count] = [numberArgument(first), numberArgument(last), wholeArgument(steps)];
  if (count < 2 || count > MOST_VALUES) throw new InvalidArgumentError(`A range has from 2 to ${MOST_VALUES} values.`);
  if (spacing === 'log' && !(low * high > 0))
    throw new InvalidArgumentError('A logarithmic range has two ends of one sign.');
  const at = (share: number): number => (spacing === 'log' ? low * (high / low) ** share : low + (high - low) * share);
  return { ...earlier, [name]: Array.from({ length: count }, (_, k) => Number(at(k / (count - 1)).toPrecision(14))) };
}

export function addRelic(program: Command, terminal: Terminal): void {
  const command = program
    .command('relic')
    .description('the relic abundance of dark matter, from a model, a stored table or a cross section')
    .argument('[model]', `${MODEL_ARGUMENT}; or a table`);
  withAbundanceFlags(command)
    .optionsGroup('Without a model:')
    .option('--mass <m>', 'the dark mass in GeV', numberArgument)
    .option('--states <g>', 'its spins, colours and antiparticles (default 1)', numberArgument)
    .option('--sigma-v <formula>', 'the thermal annihilation cross section in pb, in T, m and x')
    .option('--semi <formula>', 'that of semi-annihilation')
    .option(
      '--sigma <formula>',
      'for a table of thermal weights: the cross section in pb, in s, m and the relative velocity v',
    )
    .optionsGroup('Output:')
    .option('--history', 'print Y(T) in place of the channels')
    .addOption(
      new Option('--rates <T>', 'print the thermal rates and the check of equilibrium at this temperature')
        .argParser(numberArgument)
        .conflicts(['history', 'plot', 'solve', 'freezeIn']),
    )
    .option('--plot <file.svg>', 'draw Y(T)')
    .option('--force', 'replace the plot')
    .addHelpText('after', '\nExample:\n  gridfold relic singlet --set Mdm=70 --solve laSH');
  withFormats(command).action(async (model, flags) => (await import('./relic.js')).printRelic(model, flags, terminal));
}

export function addRelicScan(program: Command, terminal: Terminal): void {
  const command = program
    .command('relic-scan')
    .description('the relic abundance over one or two parameters')
    .argument('<model>', `${MODEL_ARGUMENT}; or a channel table`)
    .requiredOption(
      '--over <NAME=low:high:count[:log]>',
      'a parameter and its range, or NAME=a,b,c; once or twice',
      axisArgument,
    )
    .option('--threads <n>', 'default: one for each core, if the scan is long', wholeArgument)
    .option('--signals', 'add the single numbers of gridfold signals as columns');
  withSignalFlags(withAbundanceFlags(command))
    .optionsGroup('Output:')
    .option('-o, --output <file>', 'write the points as .arrow or .csv')
    .option('--plot <file.svg>', 'draw the scan')
    .option('--force', 'replace these files')
    .addHelpText('after', '\nExample:\n  gridfold relic-scan singlet --over Mdm=40:1000:30:log --solve laSH');
  withFormats(command).action(async (model, flags) => (await import('./scan.js')).printScan(model, flags, terminal));
}

export function addSignals(program: Command, terminal: Terminal): void {
  const command = program
    .command('signals')
    .description('direct and indirect detection, capture and collider signals of dark matter')
    .argument('[model]', MODEL_ARGUMENT);
  withSignalFlags(withAbundanceFlags(command))
    .optionsGroup('Without a model:')
    .option('--mass <m>', 'the dark mass in GeV', numberArgument)
    .option(
      '--si <p[,n]>',
      'the spin-independent cross sections in pb; a negative one has a negative amplitude',
      numbersArgument,
    )
    .option('--sd <p[,n]>', 'the spin-dependent ones', numbersArgument)
    .option('--mediator-mass <M>', 'in GeV (default: a contact interaction)', numberArgument)
    .option('--sigma-v <value>', 'of annihilation, in cm^3/s', numberArgument)
    .option('--lifetime <s>', 'of decay', numberArgument)
    .option('--channel <name[=share]>', 'what they give, such as b, tau or W; repeatable', sharesArgument)
    .optionsGroup('Stored tables:')
    .option('--table <file>', 'fold a recoil, line-of-sight or propagation table; repeatable', repeated)
    .optionsGroup('Output:')
    .option('--html <file>', 'write the report as a page with plots')
    .option('--force', 'replace the page')
    .addHelpText('after', '\nExample:\n  gridfold signals singlet --solve laSH --f-eff 0.2');
  withFormats(command).action(async (model, flags) =>
    (await import('./signals.js')).printSignals(model, flags, terminal),
  );
}

export function addModel(program: Command, terminal: Terminal): void {
  const command = program
    .command('model')
    .description('the particles, parameters, widths and cross sections of a model')
    .argument('<model>', MODEL_ARGUMENT);
  withModelFlags(command)
    .optionsGroup('Output:')
    .addOption(new Option('--parameters', 'only the parameters and constraints').conflicts(['decays', 'process']))
    .addOption(
      new Option('--decays [particles]', 'widths and branching ratios (default: of all that have a width)')
        .argParser((text, earlier) => namesArgument(text, Array.isArray(earlier) ? earlier : []))
        .conflicts('process'),
    )
    .option('--process <a,b->c,d>', 'a cross section; "a,b->*" gives all')
    .option('--sqrt-s <list>', 'its energies in GeV', numbersArgument)
    .option('--cos <low,high>', 'its range of cos(theta), between a and c', pairArgument)
    .option('--scale <Q>', 'the scale of its running masses and strong coupling (default: the energy)', numberArgument)
    .addOption(new Option('--gauge <gauge>', "default: the model's own").choices(['feynman', 'unitary']))
    .option('--write-slha <file>', 'write masses, quantum numbers, decays and the cross sections')
    .option('--force', 'replace that file')
    .addHelpText(
      'after',
      '\nExample:\n  gridfold model singlet --process "e,E->W+,W-" --sqrt-s 200,500 --cos -0.9,0.9',
    );
  withFormats(command).action(async (model, flags) => (await import('./model.js')).printModel(model, flags, terminal));
}
