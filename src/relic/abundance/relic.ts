import { InputError, invalidArgument } from '../../errors.js';
import { brief, quote, refuseUnknownKeys } from '../../wording.js';
import type { ModelPoint } from '../model/point.js';
import { PICOBARN } from '../units.js';
import { ModelNetwork, RATE_KEYS, type RateOptions } from './model-network.js';
import type { NetworkSource, Rate, Sector, Term } from './network.js';
import type { Abundance } from './result.js';
import { SOLVE_KEYS, type SolveOptions, solveNetwork } from './solve.js';

export interface RelicOptions extends RateOptions, SolveOptions {}

/** Dark matter of one mass. */
export interface DarkParticle {
  /** GeV */
  readonly mass: number;
  /** Spins, colours and antiparticles. Default 1. */
  readonly states?: number;
}

/** Thermal cross sections in pb·c, as functions of T in GeV. For Dirac dark matter, `annihilation` is half of σv(χ χ̄). */
export interface ThermalCrossSections extends DarkParticle {
  readonly annihilation: (temperature: number) => number;
  readonly semiAnnihilation?: (temperature: number) => number;
}

const RELIC_KEYS = new Set([...RATE_KEYS, ...SOLVE_KEYS]);

export function requirePoint(point: ModelPoint, owner: string): void {
  if (typeof point?.atScale !== 'function')
    throw invalidArgument(`${owner} takes a point of a model, as from loadModel(...).point().`);
}

/** The relic abundance of the dark sectors of a model. */
export function relic(point: ModelPoint, options: RelicOptions = {}): Abundance {
  requirePoint(point, 'relic');
  refuseUnknownKeys(options, RELIC_KEYS, 'relic');
  return solveNetwork(new ModelNetwork(point, options), options);
}

export function loneSector({ mass, states = 1 }: DarkParticle): Sector {
  if (!(mass > 0 && mass < Infinity && states > 0 && states < Infinity)) {
    throw invalidArgument(
      `The mass and the number of states must be positive, not ${quote(mass)} and ${quote(states)}.`,
    );
  }
  return { label: 1, species: [{ name: 'dark matter', mass, states }], selfConjugate: false, neutral: true };
}

/** The network of one sector with these rates of annihilation and semi-annihilation. */
export function loneSource(sector: Sector, hottest: number, rates: readonly (Rate | undefined)[]): NetworkSource {
  const terms = rates.flatMap((rate, k): Term[] =>
    rate ? [{ name: `11${k}0`, incoming: [0, 0], outgoing: k === 0 ? [] : [0], rate }] : [],
  );
  return { sectors: [sector], hottest, escapeWidths: [], network: () => ({ sectors: [sector], terms }) };
}

function givenRate(name: string, crossSection: (temperature: number) => number): Rate {
  if (typeof crossSection !== 'function')
    throw invalidArgument(`The ${name} must be a function of the temperature, not ${quote(crossSection)}.`);
  return {
    gap: 0,
    channels: [name],
    logScaled(temperature) {
      const value = crossSection(temperature);
      if (value >= 0 && value < Infinity) return Math.log(value / PICOBARN);
      throw new InputError(
        'NOT_FINITE',
        `⟨σv⟩ of ${name} is ${value} at T = ${brief(temperature)} GeV; it must be 0 or more.`,
      );
    },
    split: (samples) => [samples.reduce((sum, { weight }) => sum + weight, 0)],
  };
}

/** The relic abundance for given thermal cross sections, without a model. */
export function relicOfCrossSection(darkMatter: ThermalCrossSections, options: SolveOptions = {}): Abundance {
  refuseUnknownKeys(darkMatter, new Set(['mass', 'states', 'annihilation', 'semiAnnihilation']), 'The dark matter');
  refuseUnknownKeys(options, new Set(SOLVE_KEYS), 'relicOfCrossSection');
  const { annihilation, semiAnnihilation } = darkMatter;
  const rates = [
    givenRate('annihilation', annihilation),
    semiAnnihilation && givenRate('semi-annihilation', semiAnnihilation),
  ];
  return solveNetwork(loneSource(loneSector(darkMatter), Infinity, rates), options);
}
