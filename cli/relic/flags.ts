import { type Command, InvalidArgumentError, Option } from 'commander';
import type { Goal } from '../../convolve/relic/solve-for.js';
import { invalidArgument } from '../../src/errors.js';
import type { SommerfeldForce } from '../../src/relic/signals/indirect/sommerfeld.js';
import { numberArgument, numbersArgument } from '../arguments.js';

type Values = Record<string, number>;

export interface ModelFlags {
  readonly par?: string;
  readonly set?: Values;
  readonly pin?: Values;
  readonly slha?: string;
  readonly slhaWidths?: boolean;
  readonly offShell: boolean;
}

export interface AbundanceFlags extends ModelFlags {
  readonly dof?: string;
  readonly hubble?: string;
  readonly inflaton?: number[];
  readonly start?: number[];
  readonly endTemperature?: number;
  readonly asymmetry?: number;
  readonly approximate?: boolean;
  readonly sommerfeld?: SommerfeldForce;
  readonly sector?: Record<string, string[]>;
  readonly feeble?: string[];
  readonly exclude?: string[];
  readonly boltzmannCut?: number;
  readonly tolerance?: number;
  readonly freezeIn?: number;
  readonly statistics?: 'quantum' | 'maxwell-boltzmann';
  readonly decayOf?: string;
  readonly process?: string;
  readonly thermalMass?: Values;
  readonly solve?: Goal;
  readonly omega?: number;
}

export const MODEL_ARGUMENT = 'a folder of CalcHEP tables, or singlet, zprime or MajoranaToy';

export function assignment(text: string, form = 'NAME=value'): [string, string] {
  const at = text.indexOf('=');
  const [name, value] = [text.slice(0, at).trim(), text.slice(at + 1).trim()];
  if (at < 0 || name === '' || value === '') throw new InvalidArgumentError(`Write ${form}.`);
  return [name, value];
}

/** `a=1`, or `a=1,b=2`; it may be given again. */
export function valuesArgument(text: string, earlier: Values = {}): Values {
  const pairs = text.split(/,(?=[^,]*=)/).map((item) => assignment(item));
  return { ...earlier, ...Object.fromEntries(pairs.map(([name, value]) => [name, numberArgument(value)])) };
}

export const namesArgument = (text: string, earlier: readonly string[] = []): string[] => [
  ...earlier,
  ...text.split(/[\s,]+/).filter((name) => name !== ''),
];

function sectorArgument(text: string, earlier: Record<string, string[]> = {}): Record<string, string[]> {
  const [label, names] = assignment(text, 'a number and particles, as in 2=~a,~b');
  return { ...earlier, [label]: namesArgument(names, Object.hasOwn(earlier, label) ? earlier[label] : []) };
}

export function pairArgument(text: string): number[] {
  const values = numbersArgument(text);
  if (values.length === 2) return values;
  throw new InvalidArgumentError('Give two numbers, with a comma between them.');
}

function forceArgument(text: string): SommerfeldForce {
  const [, numbers, named] = /^(.*?)(?:,\s*(yukawa|hulthen))?\s*$/is.exec(text) ?? [];
  const [alpha, mediatorMass] = pairArgument(numbers);
  return { alpha, mediatorMass, potential: named?.toLowerCase() === 'hulthen' ? 'hulthen' : 'yukawa' };
}

function goalArgument(text: string): Goal {
  if (!text.includes('=')) return { name: text.trim() };
  const [name, range] = assignment(text);
  const [low, high, ...more] = range.split(':').map(numberArgument);
  if (high === undefined || more.length > 0) throw new InvalidArgumentError('Write NAME, or NAME=low:high.');
  return { name, range: [low, high] };
}

export function withModelFlags(command: Command): Command {
  return command
    .optionsGroup('The point:')
    .option('--par <file>', 'a file of rows "name value"')
    .option('--set <NAME=value>', 'change an input parameter; repeatable', valuesArgument)
    .option('--pin <NAME=value>', 'force a constraint or a width to a number; repeatable', valuesArgument)
    .option('--slha <file>', 'take masses, and the values of slhaVal, from an SLHA file')
    .option('--slha-widths', 'take the widths from it too')
    .option('--no-off-shell', 'keep W and Z on shell in final states');
}

export function withAbundanceFlags(command: Command): Command {
  return withModelFlags(command)
    .optionsGroup('Cosmology:')
    .option('--dof <table>', 'rows of T, h_eff and g_eff, in place of the built-in fit')
    .option('--hubble <formula>', 'the expansion rate, in T and the standard rate H, as in "H*sqrt(1+(T/0.1)^2)"')
    .option(
      '--inflaton <H,width>',
      'start after inflation at this expansion rate, with an inflaton of this width',
      pairArgument,
    )
    .option(
      '--start <T,Y...>',
      'start at this temperature, with a yield for each sector or else in equilibrium',
      numbersArgument,
    )
    .option('--end-temperature <T>', 'in GeV (default: 1 MeV, or less where that is too early)', numberArgument)
    .optionsGroup('Freeze-out:')
    .option('--asymmetry <Y>', 'particles less antiparticles, over entropy', numberArgument)
    .option('--sector <n=particles>', 'move particles to a sector; repeatable', sectorArgument)
    .option('--feeble <particles>', 'those outside the bath', namesArgument)
    .option('--exclude <classes>', 'leave out classes such as 2010, or decays', namesArgument)
    .option(
      '--sommerfeld <alpha,M[,hulthen]>',
      'the s-wave factor of a force with this strength and mediator mass',
      forceArgument,
    )
    .option('--approximate', 'use the freeze-out approximation')
    .option('--boltzmann-cut <B>', 'drop channels that are more suppressed (default 1e-8)', numberArgument)
    .option('--tolerance <t>', 'the aim of each numerical step (default 1e-3)', numberArgument)
    .optionsGroup('Freeze-in:')
    .option('--freeze-in <T>', 'make the feeble particles from this reheating temperature on', numberArgument)
    .addOption(new Option('--statistics <kind>', 'default: quantum').choices(['quantum', 'maxwell-boltzmann']))
    .option('--decay-of <particle>', 'only by its decays')
    .option('--process <a,b->c,d>', 'only by this process')
    .option('--thermal-mass <NAME=M/T>', 'cut the exchange of a particle; repeatable', valuesArgument)
    .optionsGroup('Solving:')
    .option('--solve <NAME[=low:high]>', 'find the value that gives the wanted abundance', goalArgument)
    .option('--omega <value>', 'the wanted Omega h^2 (default 0.12)', numberArgument);
}

/** A flag that does not apply would otherwise be ignored in silence. */
export function refuseFlags<Flags extends object>(
  flags: Flags,
  keys: readonly (keyof Flags & string)[],
  reason: string,
): void {
  const isNegated = (key: string): boolean => key === 'offShell' || key === 'qcd';
  const key = keys.find((each) => (isNegated(each) ? flags[each] === false : flags[each] !== undefined));
  if (key === undefined) return;
  const flag = (isNegated(key) ? 'no-' : '') + key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
  throw invalidArgument(`--${flag} ${reason}.`);
}
