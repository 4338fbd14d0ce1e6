import { type Command, InvalidArgumentError, Option } from 'commander';
import { numberArgument, numbersArgument, repeated } from '../arguments.js';
import { pairArgument, valuesArgument } from './flags.js';

type Values = Record<string, number>;

export interface SignalFlags {
  readonly data?: string;
  readonly spectrum?: string[];
  readonly limit?: string[];
  readonly shellModel?: string[];
  readonly body?: string[];
  readonly fEff?: string;
  readonly fraction?: Values;
  readonly rescale?: boolean;
  readonly profile?: string;
  readonly halo?: Values;
  readonly velocities?: string;
  readonly speeds?: Values;
  readonly target?: string;
  readonly fermi?: Values;
  readonly sigmaTerms?: number[];
  readonly qcd: boolean;
  readonly experiment?: string[];
  readonly angle?: number;
  readonly cone?: number;
  readonly sky?: number[];
  readonly propagation?: Values;
  readonly velocity?: number;
  readonly collider?: number;
  readonly pdf?: string;
}

export const SIGNAL_FLAGS =
  'data spectrum limit shellModel body fEff fraction rescale profile halo velocities speeds target fermi sigmaTerms qcd experiment angle cone sky propagation velocity collider pdf'.split(
    ' ',
  ) as (keyof SignalFlags)[];

/** `a`, or `a=0.3,b=0.7`. */
export const sharesArgument = (text: string, earlier?: Values): Values =>
  valuesArgument(text.includes('=') ? text : `${text}=1`, earlier);

function skyArgument(text: string): number[] {
  const values = numbersArgument(text);
  if (values.length === 4) return values;
  throw new InvalidArgumentError('Give two longitudes and then two latitudes, in degrees.');
}

export function withSignalFlags(command: Command): Command {
  return command
    .optionsGroup("Other people's tables (a missing one skips its part):")
    .option('--data <folder>', 'all the tables in it that have a known name')
    .option('--spectrum <[product=]file>', 'spectra at production, of PPPC or Pythia 8; repeatable', repeated)
    .option('--limit <[SI|SDp|SDn=]file>', 'a limit curve; repeatable', repeated)
    .option('--shell-model <SDFF_Z_A.dat>', 'spin structure functions; repeatable', repeated)
    .option('--body <file>', 'a model of the Sun or of the Earth; repeatable', repeated)
    .option('--f-eff <number|file>', 'the efficiency of the CMB bound')
    .optionsGroup('The halo:')
    .option(
      '--fraction <particle[=share]>',
      'what it is made of, in place of the relic abundance; repeatable',
      sharesArgument,
    )
    .addOption(
      new Option('--rescale', 'scale the density by Omega h^2 / 0.12 where that is below 1').conflicts('fraction'),
    )
    .option('--profile <shape>', 'nfw (the default), zhao, einasto, isothermal, burkert, or a formula in r')
    .option(
      '--halo <NAME=value>',
      'density and clumps in GeV/cm^3; sunDistance, radius and core in kpc; alpha, beta, gamma',
      valuesArgument,
    )
    .option('--velocities <maxwell|shm++|file>', 'at the Earth; a file has rows of v in km/s and f(v)')
    .option(
      '--speeds <NAME=value>',
      'rotation, earth and escape in km/s; sausage and anisotropy of shm++',
      valuesArgument,
    )
    .optionsGroup('Direct detection:')
    .option('--target <material>', 'such as Xe (the default), Ge73 or C3F8')
    .option('--fermi <NAME=value>', 'the skin a and the radius c A^(1/3) + b of nuclei, in fm', valuesArgument)
    .option('--sigma-terms <piN,strange>', 'in MeV, for the quark content of the nucleons', pairArgument)
    .option('--no-qcd', 'leave out the QCD factor of heavy quarks')
    .option('--experiment <card>', 'an exposure, an efficiency and the events seen; repeatable', repeated)
    .optionsGroup('Indirect detection:')
    .option('--angle <degrees>', 'of the line of sight from the centre of the Galaxy (default 0)', numberArgument)
    .option('--cone <degrees>', 'the half angle about it (default 10)', numberArgument)
    .addOption(
      new Option('--sky <l1,l2,b1,b2>', 'a rectangle in galactic coordinates, in degrees')
        .argParser(skyArgument)
        .conflicts(['angle', 'cone']),
    )
    .option(
      '--propagation <NAME=value>',
      'diffusion, slope, height, radius, lossTime, wind; modulation in GV',
      valuesArgument,
    )
    .option('--velocity <v/c>', 'the relative one in annihilations (default 1.27e-3)', numberArgument)
    .optionsGroup('Colliders:')
    .option(
      '--collider <energy>',
      'the cross sections of the new particles in proton collisions, in GeV',
      numberArgument,
    )
    .option('--pdf <set>', 'their PDF set (default gridfold-hera)');
}
