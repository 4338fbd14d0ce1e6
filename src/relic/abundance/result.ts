import { UnsupportedError } from '../../errors.js';
import { StiffFailure } from '../../numerics/stiff/problem.js';
import { brief } from '../../wording.js';
import { OMEGA_PER_GEV } from '../units.js';
import type { Reheating } from './inflaton.js';
import { massOf, type Sample, type Sector, type Term } from './network.js';

export interface SectorAbundance {
  readonly sector: number;
  /** The lightest particle, and its mass in GeV. */
  readonly particle: string;
  readonly mass: number;
  /** Particles and antiparticles over entropy, at the end. */
  readonly yield: number;
  readonly omegaH2: number;
  readonly fraction: number;
  /** m/T where the yield rises above 2.5 times its equilibrium value; null if it never does so from below. */
  readonly xF: number | null;
}

export interface ChannelShare {
  /** It stands for its charge conjugate too. */
  readonly channel: string;
  readonly share: number;
}

/** Y(T), in the order of time. The yields are by sector. */
export interface Evolution {
  readonly temperature: readonly number[];
  readonly yields: readonly (readonly number[])[];
  readonly equilibrium: readonly (readonly number[])[];
}

export interface Abundance {
  readonly omegaH2: number;
  /** That of the sector with the largest fraction. */
  readonly xF: number | null;
  readonly sectors: readonly SectorAbundance[];
  /** With an asymmetry: particles less antiparticles, over their sum. */
  readonly asymmetry?: number;
  readonly reheating?: Reheating;
  /** The shares of 1/Ω in freeze-out, and of Ω in freeze-in, the largest first. Computed when first read. */
  readonly channels: readonly ChannelShare[];
  /** Computed when first read. */
  readonly evolution: Evolution;
}

/** What a solver found. */
export interface Solved {
  readonly yields: ArrayLike<number>;
  readonly xF: readonly (number | null)[];
  readonly asymmetry?: number;
  shares(): ChannelShare[];
  evolution(): Evolution;
}

/** ln(Y / Y_eq) at x_f. */
export const DEPARTURE = Math.log(2.5);

export function normalised(parts: readonly ChannelShare[]): ChannelShare[] {
  const kept = parts.filter(({ share }) => share > 0);
  const total = kept.reduce((sum, { share }) => sum + share, 0);
  return kept.map(({ channel, share }) => ({ channel, share: share / total })).sort((a, b) => b.share - a.share);
}

/** The shares of the channels of all terms, from the weight of each term at some temperatures. */
export function channelShares(
  terms: readonly Term[],
  samples: (term: Term, k: number) => readonly Sample[],
): ChannelShare[] {
  return normalised(
    terms.flatMap((term, k) =>
      Array.from(term.rate.split(samples(term, k)), (share, c) => ({ channel: term.rate.channels[c], share })),
    ),
  );
}

/** Says in the terms of the physics where a solve failed. */
export function explained<T>(solve: () => T, temperatureAt: (t: number) => number): T {
  try {
    return solve();
  } catch (error) {
    if (!(error instanceof StiffFailure)) throw error;
    const message = `The Boltzmann equation cannot be followed below T = ${brief(temperatureAt(error.t))} GeV: ${error.reason}.`;
    throw new UnsupportedError('NO_CONVERGENCE', message, { cause: error });
  }
}

export function abundanceOf(dark: readonly Sector[], solved: Solved, reheating?: Reheating): Abundance {
  const omegas = dark.map((sector, k) => OMEGA_PER_GEV * massOf(sector) * solved.yields[k]);
  const omegaH2 = omegas.reduce((sum, omega) => sum + omega);
  if (!Number.isFinite(omegaH2))
    throw new UnsupportedError('NO_CONVERGENCE', 'The Boltzmann equation has no finite solution with these rates.');
  const sectors = dark.map(({ label, species: [{ name, mass }] }, k) => ({
    sector: label,
    particle: name,
    mass,
    yield: solved.yields[k],
    omegaH2: omegas[k],
    fraction: omegaH2 > 0 ? omegas[k] / omegaH2 : 0,
    xF: solved.xF[k],
  }));
  let channels: ChannelShare[] | undefined;
  let evolution: Evolution | undefined;
  return {
    omegaH2,
    xF: solved.xF[omegas.indexOf(Math.max(...omegas))],
    sectors,
    asymmetry: solved.asymmetry,
    reheating,
    get channels() {
      channels ??= solved.shares();
      return channels;
    },
    get evolution() {
      evolution ??= solved.evolution();
      return evolution;
    },
  };
}
