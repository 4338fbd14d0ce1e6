import { besselKScaled } from '../../numerics/bessel.js';

/** Particles of one mass. `states` counts spins, colours and antiparticles. */
export interface Species {
  readonly name: string;
  readonly mass: number;
  readonly states: number;
}

/** Particles in chemical equilibrium with each other. */
export interface Sector {
  /** From 1. The bath is 0. */
  readonly label: number;
  /** The lightest first. */
  readonly species: readonly Species[];
  readonly selfConjugate: boolean;
  /** Whether the lightest is electrically neutral and colourless. */
  readonly neutral: boolean;
}

export interface Sample {
  readonly temperature: number;
  readonly weight: number;
}

/**
 * A thermal rate: ⟨σv⟩ in GeV^-2 for two incoming dark particles, and the rate for each particle in GeV for one.
 * Its value is exp(logScaled(T) - gap / T).
 */
export interface Rate {
  /** The least energy beyond the masses of the lightest incoming particles. */
  readonly gap: number;
  readonly channels: readonly string[];
  logScaled(temperature: number): number;
  /** Shares the weights out among the channels, each by their fractions at its temperature. */
  split(samples: readonly Sample[]): ArrayLike<number>;
}

/** A class of reactions together with its inverse. The lists hold places among the sectors; the bath is left out. */
export interface Term {
  /** The sectors' labels, as in `1100`, `2010` or `2->10`. */
  readonly name: string;
  readonly incoming: readonly number[];
  readonly outgoing: readonly number[];
  readonly rate: Rate;
}

/** All that the Boltzmann equations need of a model. */
export interface Network {
  readonly sectors: readonly Sector[];
  readonly terms: readonly Term[];
}

/** Makes the network for a range of temperatures. */
export interface NetworkSource {
  readonly sectors: readonly Sector[];
  /** The highest temperature that it can serve. */
  readonly hottest: number;
  /** For each sector, the width with which its lightest particle leaves it. */
  readonly escapeWidths: readonly number[];
  network(hot: number, cold: number): Network;
}

/** Beyond this m/T, a rate continues as a power of T. */
export const LAST_X = 1e9;

export const massOf = (sector: Sector): number => sector.species[0].mass;
export const rateAt = (rate: Rate, temperature: number): number =>
  Math.exp(rate.logScaled(temperature) - rate.gap / temperature);
/** Two particles of one sector make half as many pairs. */
export const pairFactor = (incoming: readonly number[]): number =>
  incoming.length === 2 && incoming[0] === incoming[1] ? 0.5 : 1;

/** e^z K₁(z) or e^z K₂(z). Hankel's series, good to 1e-7 where it serves, is several times faster than the general function. */
export function scaledBessel(order: 1 | 2, z: number): number {
  if (z < 20) return besselKScaled(order, z);
  const y = 1 / z;
  const series =
    order === 1
      ? 1 + y * (3 / 8 + y * (-15 / 128 + y * (105 / 1024 - y * (4725 / 32768))))
      : 1 + y * (15 / 8 + y * (105 / 128 + y * (-315 / 1024 + y * (10395 / 32768))));
  return Math.sqrt((Math.PI / 2) * y) * series;
}

/** The Maxwell-Boltzmann density of a sector in equilibrium, times exp(m/T) of its lightest particle. */
export function scaledDensity({ species }: Sector, temperature: number): number {
  let sum = 0;
  for (let k = 0; k < species.length; k++) {
    const { mass, states } = species[k];
    const excess = (mass - species[0].mass) / temperature;
    if (excess > 40) break;
    sum += states * mass * mass * scaledBessel(2, mass / temperature) * (k === 0 ? 1 : Math.exp(-excess));
  }
  return (sum * temperature) / (2 * Math.PI ** 2);
}

/** The number of reactions in a unit of volume and time, at equilibrium, over the rate. Scaled as the densities are. */
export function scaledPairs(incoming: readonly Sector[], temperature: number): number {
  const first = scaledDensity(incoming[0], temperature);
  if (incoming.length === 1) return first;
  return incoming[0] === incoming[1] ? (first * first) / 2 : first * scaledDensity(incoming[1], temperature);
}
