import { InputError, invalidArgument } from '../../errors.js';
import type { DegreesOfFreedom } from '../../thermo/degrees-of-freedom.js';
import { coolingTime, entropyDensity, hubbleRate } from '../../thermo/expansion.js';
import { STANDARD_MODEL_DOF } from '../../thermo/standard-model-fit.js';
import { brief, quote } from '../../wording.js';

export interface CosmologyOptions {
  /** Default: the fit of Saikawa and Shirai (2018). */
  readonly dof?: DegreesOfFreedom;
  /** The expansion rate in GeV, from the temperature and the standard rate. Entropy stays conserved. */
  readonly hubble?: (temperature: number, standard: number) => number;
  /** GeV. Default 1 MeV, or m/1000 if that is less, or less still if a dark sector is yet to decay. */
  readonly endTemperature?: number;
}

export const COSMOLOGY_KEYS = ['dof', 'hubble', 'endTemperature'];

/** A universe that cools with constant entropy. */
export class Cosmology {
  readonly dof: DegreesOfFreedom;

  constructor(private readonly options: CosmologyOptions) {
    const { dof = STANDARD_MODEL_DOF, endTemperature = 1, hubble } = options;
    if (typeof dof?.hEff !== 'function')
      throw invalidArgument(`dof must come from readDegreesOfFreedom, not be ${quote(dof)}.`);
    if (hubble !== undefined && typeof hubble !== 'function')
      throw invalidArgument(`hubble must be a function, not ${quote(hubble)}.`);
    if (!(endTemperature > 0 && endTemperature < Infinity))
      throw invalidArgument(`The last temperature must be positive, not ${quote(endTemperature)}.`);
    this.dof = dof;
  }

  entropy(temperature: number): number {
    return entropyDensity(this.dof, temperature);
  }

  hubble(temperature: number): number {
    const standard = hubbleRate(this.dof, temperature);
    const rate = this.options.hubble === undefined ? standard : this.options.hubble(temperature, standard);
    if (rate > 0 && rate < Infinity) return rate;
    throw new InputError(
      'NOT_FINITE',
      `The expansion rate is ${rate} at T = ${brief(temperature)} GeV; it must be positive.`,
    );
  }

  /** -dt / d ln T */
  pace(temperature: number): number {
    return coolingTime(this.dof, temperature, this.hubble(temperature));
  }
}

/** The universe at one value of a clock that runs forwards. */
export interface Moment {
  readonly temperature: number;
  /** The comoving volume, in such units that a number of particles in it is at last their yield. */
  readonly volume: number;
  /** dt / d clock */
  readonly pace: number;
}

export interface History {
  readonly from: number;
  readonly to: number;
  at(clock: number): Moment;
}

/** The clock is -ln T. */
export function adiabaticHistory(cosmology: Cosmology, hot: number, cold: number): History {
  if (!(hot > cold && hot < Infinity))
    throw invalidArgument(`The start, at T = ${quote(hot)} GeV, must be hotter than the end, at ${brief(cold)} GeV.`);
  return {
    from: -Math.log(hot),
    to: -Math.log(cold),
    at(clock) {
      const temperature = Math.exp(-clock);
      return { temperature, volume: 1 / cosmology.entropy(temperature), pace: cosmology.pace(temperature) };
    },
  };
}
