import { invalidArgument } from '../../../errors.js';
import { quote } from '../../../wording.js';
import { PICOBARN } from '../../units.js';
import { demand, knownKeys, positive } from '../settings.js';
import { NUCLEON_MASS } from './nucleon-content.js';

/** A value for spin-independent and for spin-dependent scattering, on the proton and on the neutron. */
export interface ByNucleon {
  readonly siProton: number;
  readonly siNeutron: number;
  readonly sdProton: number;
  readonly sdNeutron: number;
}

/** Amplitudes at rest in GeV⁻², with σ = 4 μ²/π (A_SI² + 3 A_SD²). At the momentum q, they have the factor M²/(M² + q²). */
export interface Exchange extends ByNucleon {
  readonly mediator?: string;
  /** M in GeV. Without it, the interaction is a contact. */
  readonly mediatorMass?: number;
}

/** A particle or an antiparticle of the dark matter, as nuclei see it. */
export interface Scatterer {
  readonly particle: string;
  readonly mass: number;
  /** Its share of the local density. */
  readonly fraction: number;
  /** Their amplitudes add. */
  readonly exchanges: readonly Exchange[];
}

/** Cross sections in pb. A negative one stands for a negative amplitude, and one that is left out is 0. */
export interface GivenScattering extends Partial<ByNucleon> {
  readonly mass: number;
  readonly mediatorMass?: number;
  /** Default 1. */
  readonly fraction?: number;
}

export const NUCLEON_KEYS = ['siProton', 'siNeutron', 'sdProton', 'sdNeutron'] as const;

export const reducedMass = (a: number, b: number): number => (a * b) / (a + b);

export function byNucleon(value: (key: keyof ByNucleon) => number): ByNucleon {
  return {
    siProton: value('siProton'),
    siNeutron: value('siNeutron'),
    sdProton: value('sdProton'),
    sdNeutron: value('sdNeutron'),
  };
}

/** σ in pb for A = 1 GeV⁻². */
function unitCrossSection(mass: number, key: keyof ByNucleon): number {
  return ((key.startsWith('sd') ? 12 : 4) / Math.PI) * PICOBARN * reducedMass(mass, NUCLEON_MASS) ** 2;
}

/** The sum of the exchanges at the momentum transfer q, in GeV. */
export function nucleonAmplitudes({ exchanges }: Scatterer, q = 0): ByNucleon {
  const sum = { siProton: 0, siNeutron: 0, sdProton: 0, sdNeutron: 0 };
  for (const each of exchanges) {
    const factor = each.mediatorMass === undefined ? 1 : 1 / (1 + (q / each.mediatorMass) ** 2);
    sum.siProton += factor * each.siProton;
    sum.siNeutron += factor * each.siNeutron;
    sum.sdProton += factor * each.sdProton;
    sum.sdNeutron += factor * each.sdNeutron;
  }
  return sum;
}

/** In pb, at the momentum transfer q. */
export function nucleonCrossSections(scatterer: Scatterer, q = 0): ByNucleon {
  const amplitudes = nucleonAmplitudes(scatterer, q);
  return byNucleon((key) => unitCrossSection(scatterer.mass, key) * amplitudes[key] ** 2);
}

/** Dark matter with given cross sections at zero momentum transfer, without a model. */
export function scattererOf(given: GivenScattering): Scatterer {
  knownKeys(given, ['mass', 'mediatorMass', 'fraction', ...NUCLEON_KEYS], ['scattering']);
  const { mass, mediatorMass, fraction = 1 } = given;
  positive(mass, 'mass');
  if (mediatorMass !== undefined) positive(mediatorMass, 'mediatorMass');
  demand(fraction > 0 && fraction <= 1, ['fraction'], fraction, 'above 0 and at most 1');
  const amplitudes = byNucleon((key) => {
    const sigma = given[key] ?? 0;
    demand(Number.isFinite(sigma), [key], sigma, 'a cross section in pb');
    return Math.sign(sigma) * Math.sqrt(Math.abs(sigma) / unitCrossSection(mass, key));
  });
  return { particle: 'dark matter', mass, fraction, exchanges: [{ ...amplitudes, mediatorMass }] };
}

export type Scatterers = Scatterer | readonly Scatterer[];

export function scattererList(given: Scatterers): readonly Scatterer[] {
  const list: readonly Scatterer[] = Array.isArray(given) ? given : [given];
  for (const each of list) {
    if (Array.isArray(each?.exchanges) && each.mass > 0 && each.fraction >= 0) continue;
    throw invalidArgument(
      `The dark matter must come from scatterersOf(point) or scattererOf({ mass, ... }), not be ${quote(each)}.`,
    );
  }
  return list;
}

/** The mass of the lightest mediator, or Infinity. */
export function lightestMediator({ exchanges }: Scatterer): number {
  let least = Infinity;
  for (const { mediatorMass = Infinity } of exchanges) least = Math.min(least, mediatorMass);
  return least;
}
