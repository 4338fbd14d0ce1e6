import { demand, notNegative, positive } from '../settings.js';
import type { Emission } from './halo.js';
import { requireSpectrum, type Spectrum, sumOfSpectra } from './spectrum.js';

/** Dark matter that annihilates or decays, with the spectrum of each such event. */
export interface Source {
  /** GeV */
  readonly mass: number;
  /** cm³/s, as of `annihilationAtRest`; or the lifetime in s. */
  readonly sigmaV?: number;
  readonly lifetime?: number;
  readonly spectrum: Spectrum;
}

export const emissionOf = ({ lifetime }: Source): Emission => (lifetime === undefined ? 'annihilation' : 'decay');

/** The events in 1 cm³ and 1 s, at a density of 1 GeV/cm³. */
export function eventRate(source: Source): number {
  demand(
    typeof source === 'object' && source !== null,
    ['source'],
    source,
    'a mass, a sigmaV or a lifetime, and a spectrum',
  );
  const { mass, sigmaV, lifetime, spectrum } = source;
  requireSpectrum(spectrum);
  positive(mass, 'mass');
  if (lifetime === undefined) return notNegative(sigmaV as number, 'sigmaV') / (2 * mass * mass);
  demand(sigmaV === undefined, ['sigmaV'], sigmaV, 'left out beside a lifetime');
  return 1 / (mass * positive(lifetime, 'lifetime'));
}

/**
 * The flux of photons or neutrinos in 1/(GeV cm² s), from the `jFactor` of a region, or its `dFactor` for a decay. For
 * one line of sight it is per steradian. Lines stay lines, in 1/(cm² s).
 */
export function neutralFlux(source: Source, factor: number): Spectrum {
  return sumOfSpectra([[(eventRate(source) * notNegative(factor, 'factor')) / (4 * Math.PI), source.spectrum]]);
}
