import type { Product } from '../../../../schemas/signal-data.js';
import { ELECTRON_MASS, FINE_STRUCTURE } from '../../../thermo/constants.js';
import { demand, knownKeys, positive } from '../settings.js';
import { boostSpectrum, lineAt, NO_PARTICLES, PRODUCT_MASSES, type Spectrum } from './spectrum.js';
import { CHANNEL_NAMES, LINES } from './tabulated.js';

/** A charged particle and its antiparticle. */
export interface ChargedPair {
  /** √s, and the mass of each, in GeV. */
  readonly energy: number;
  readonly mass: number;
  /** Default 1. */
  readonly charge?: number;
  /** Default `fermion`. */
  readonly particle?: 'fermion' | 'scalar';
  /** The spin of the state that makes the pair. Default `vector`. */
  readonly source?: 'scalar' | 'vector';
}

const MUON_MASS = 0.1056584;

/** The photons that both particles radiate, to first order in α and with their mass, as a point-like source makes them. */
export function finalStateRadiation(pair: ChargedPair): Spectrum {
  knownKeys(pair, ['energy', 'mass', 'charge', 'particle', 'source'], ['pair']);
  const { energy, mass, charge = 1, particle = 'fermion', source = 'vector' } = pair;
  demand(
    positive(energy, 'energy') > 2 * positive(mass, 'mass'),
    ['energy'],
    energy,
    `above twice the mass, ${2 * mass} GeV`,
  );
  demand(Number.isFinite(charge), ['charge'], charge, 'a number');
  demand(particle === 'fermion' || particle === 'scalar', ['particle'], particle, 'fermion or scalar');
  demand(source === 'vector' || source === 'scalar', ['source'], source, 'vector or scalar');
  const r = (mass / energy) ** 2;
  const beta2 = 1 - 4 * r;
  /** The factors of the logarithm and of the pair's velocity, over that of the process without a photon. */
  const factors = (x: number): readonly [number, number] => {
    const y = 1 - x;
    if (particle === 'scalar') return [2 * (y - 2 * r), 2 * (y - (source === 'vector' ? (x * x) / beta2 : 0))];
    if (source === 'scalar') return [(2 * (y - 6 * r) + (x + 4 * r) ** 2) / beta2, 2 * y];
    return [(1 + y * y - 4 * r * (x + 2 * r)) / (1 + 2 * r), (1 + y * y + 4 * r * y) / (1 + 2 * r)];
  };
  const highest = (beta2 * energy) / 2;
  return {
    highest,
    breaks: [0.9 * highest, 0.99 * highest, 0.999 * highest],
    at(photon) {
      if (!(photon > 0 && photon < highest)) return 0;
      const x = (2 * photon) / energy;
      const velocity = Math.sqrt(Math.max(0, 1 - (4 * r) / (1 - x)));
      const logarithm = Math.log(((1 + velocity) ** 2 * (1 - x)) / (4 * r));
      const [first, second] = factors(x);
      return (
        (FINE_STRUCTURE * charge * charge * Math.max(0, first * logarithm - second * velocity)) /
        (Math.PI * Math.sqrt(beta2) * photon)
      );
    },
  };
}

/** Michel's spectra of an unpolarised muon at rest, for massless products. */
function muonDecay(product: Product): Spectrum {
  if (product !== 'positrons' && product !== 'nuE' && product !== 'nuMu') return NO_PARTICLES;
  const highest = MUON_MASS / 2;
  return {
    highest,
    at(energy) {
      const y = energy / highest;
      return y > 0 && y <= 1 ? (product === 'nuE' ? 12 * y * y * (1 - y) : 2 * y * y * (3 - 2 * y)) / highest : 0;
    },
  };
}

/** The products of a pair that needs no table, with this energy each: photons, neutrinos, electrons and muons. */
export function elementaryPair(pdg: number, energy: number, product: Product): Spectrum | undefined {
  if (![11, 12, 13, 14, 16, 22].includes(pdg)) return undefined;
  const [channel, count = 0] = LINES[product] ?? [];
  if (channel === CHANNEL_NAMES[pdg]) return lineAt(Math.max(0, energy - PRODUCT_MASSES[product]), count);
  const mass = pdg === 11 ? ELECTRON_MASS : pdg === 13 ? MUON_MASS : Infinity;
  if (energy <= mass) return NO_PARTICLES;
  if (product === 'photons') return finalStateRadiation({ energy: 2 * energy, mass });
  return pdg === 13 ? boostSpectrum(muonDecay(product), energy / mass) : NO_PARTICLES;
}
