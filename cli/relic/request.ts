import { statSync } from 'node:fs';
import { channelPlan } from '../../convolve/relic/channel-table.js';
import { hubbleFormula } from '../../convolve/relic/hubble-formula.js';
import type { Goal } from '../../convolve/relic/solve-for.js';
import type { Target, TargetOptions } from '../../convolve/relic/target.js';
import { loadPoint } from '../../fill/relic/load.js';
import { invalidArgument } from '../../src/errors.js';
import { readParameterFile } from '../../src/formats/calchep/parameters.js';
import { readDegreesOfFreedom } from '../../src/formats/dof/read.js';
import type { Table } from '../../src/grid/table.js';
import type { CosmologyOptions } from '../../src/relic/abundance/cosmology.js';
import type { RateOptions } from '../../src/relic/abundance/model-network.js';
import type { SolveOptions } from '../../src/relic/abundance/solve.js';
import type { CrossSectionHook } from '../../src/relic/abundance/thermal.js';
import type { ModelPoint } from '../../src/relic/model/point.js';
import { sommerfeldHook } from '../../src/relic/signals/indirect/sommerfeld.js';
import type { Terminal } from '../output/terminal.js';
import { type AbundanceFlags, type ModelFlags, refuseFlags } from './flags.js';

export interface Request {
  readonly target: Target;
  readonly options: TargetOptions;
  readonly goal?: Goal;
}

export const FREEZE_IN_FLAGS = ['statistics', 'decayOf', 'process', 'thermalMass'] as const;
export const FREEZE_OUT_FLAGS = [
  'inflaton',
  'start',
  'asymmetry',
  'approximate',
  'sommerfeld',
  'sector',
  'exclude',
  'boltzmannCut',
] as const;
export const FILLING_FLAGS = ['slha', 'slhaWidths', 'sector', 'feeble', 'exclude', 'boltzmannCut'] as const;

export function pointOf(
  model: string,
  { par, set, pin, slha, slhaWidths }: ModelFlags,
  terminal: Terminal,
): ModelPoint {
  return loadPoint(model, { par, set, pin, slha, slhaWidths, onWarning: terminal.warn });
}

/** The table at a path, or undefined for a folder or a name. */
export async function tableAt(path: string): Promise<Table | undefined> {
  const isFile = statSync(path, { throwIfNoEntry: false })?.isFile() ?? /\.(arrow|parquet)$/i.test(path);
  if (!isFile) return undefined;
  if (/\.mdl$/i.test(path))
    throw invalidArgument(`${path} is one table of a model. Give the folder that holds all four.`);
  if (/\.(ya?ml|json)$/i.test(path))
    throw invalidArgument(`${path} is a card. Run gridfold fill on it, and give the table.`);
  return (await import('../../src/formats/files.js')).readTable(path);
}

export function cosmologyOf({ dof, hubble, endTemperature }: AbundanceFlags): CosmologyOptions {
  return {
    dof: dof === undefined ? undefined : readDegreesOfFreedom(dof),
    hubble: hubble === undefined ? undefined : hubbleFormula(hubble),
    endTemperature,
  };
}

export function solveOptionsOf(flags: AbundanceFlags, terminal: Terminal): SolveOptions {
  refuseFlags(flags, FREEZE_IN_FLAGS, 'needs --freeze-in');
  const { inflaton, start, asymmetry, approximate, tolerance } = flags;
  return {
    ...cosmologyOf(flags),
    inflaton: inflaton && { hubble: inflaton[0], width: inflaton[1] },
    start: start && { temperature: start[0], yields: start.length > 1 ? start.slice(1) : undefined },
    asymmetry,
    approximate,
    tolerance,
    onWarning: terminal.warn,
  };
}

export const hookOf = ({ sommerfeld }: AbundanceFlags): CrossSectionHook | undefined =>
  sommerfeld && sommerfeldHook(sommerfeld);

export function rateOptionsOf(
  flags: AbundanceFlags,
  terminal: Terminal,
): RateOptions & Pick<CosmologyOptions, 'dof' | 'hubble'> {
  const { offShell, sector: sectors, feeble, exclude, boltzmannCut, tolerance } = flags;
  const { dof, hubble } = cosmologyOf(flags);
  return {
    dof,
    hubble,
    offShell,
    sectors,
    feeble,
    exclude,
    boltzmannCut,
    tolerance,
    crossSection: hookOf(flags),
    onWarning: terminal.warn,
  };
}

function modelOptionsOf(flags: AbundanceFlags, terminal: Terminal): TargetOptions {
  const {
    freezeIn,
    feeble,
    offShell,
    sector: sectors,
    exclude,
    boltzmannCut,
    statistics,
    decayOf,
    process,
    thermalMass,
    tolerance,
  } = flags;
  if (freezeIn === undefined)
    return {
      ...solveOptionsOf(flags, terminal),
      offShell,
      sectors,
      feeble,
      exclude,
      boltzmannCut,
      crossSection: hookOf(flags),
    };
  refuseFlags(flags, FREEZE_OUT_FLAGS, 'does not go with --freeze-in');
  return {
    ...cosmologyOf(flags),
    reheatingTemperature: freezeIn,
    feeble,
    statistics,
    decayOf,
    process,
    thermalMasses: thermalMass,
    tolerance,
    onWarning: terminal.warn,
  };
}

/** What the flags ask of a model, or of the channel table if one is given. */
export function requestOf(name: string, table: Table | undefined, flags: AbundanceFlags, terminal: Terminal): Request {
  if (flags.solve === undefined) refuseFlags(flags, ['omega'], 'needs --solve');
  const goal = flags.solve && { ...flags.solve, omegaH2: flags.omega };
  if (table === undefined)
    return { target: pointOf(name, flags, terminal), options: modelOptionsOf(flags, terminal), goal };
  refuseFlags(flags, FILLING_FLAGS, 'was fixed when the table was filled: put it in the card');
  refuseFlags(flags, ['sommerfeld'], 'needs the model');
  refuseFlags(flags, ['freezeIn'], 'needs the model. With a channel table, start from a yield of 0: --start T,0');
  const { GG: _, ...fromFile } = flags.par === undefined ? {} : readParameterFile(flags.par);
  const options = {
    ...solveOptionsOf(flags, terminal),
    set: { ...fromFile, ...flags.set },
    pin: flags.pin,
    offShell: flags.offShell ? undefined : false,
  };
  channelPlan(table).check(options);
  return { target: table, options, goal };
}
