import { CM_PER_KPC, SECONDS_PER_YEAR } from '../../units.js';
import { demand, withDefaults } from '../settings.js';
import { type Emission, type Halo, powerTail, requireHalo } from './halo.js';

/** Diffusion in a slab, with K = K₀ β (p/GeV)^δ. The defaults are the set MED. */
export interface Propagation {
  /** K₀ in kpc²/Myr. Default 0.0112. */
  readonly diffusion: number;
  /** δ. Default 0.7. */
  readonly slope: number;
  /** Half the height of the slab, and the radius at which the sources end, in kpc. Default 4 and 20. */
  readonly height: number;
  readonly radius: number;
  /** For positrons: τ in s, with dE/dt = -E²/(τ GeV). Default 1e16. */
  readonly lossTime: number;
  /** For antiprotons: the wind from the disc, in km/s. Default 12. */
  readonly wind: number;
  /** The Sun's force field φ in GV. Default 0: the flux outside the solar system. */
  readonly modulation: number;
}

const DEFAULTS: Propagation = {
  diffusion: 0.0112,
  slope: 0.7,
  height: 4,
  radius: 20,
  lossTime: 1e16,
  wind: 12,
  modulation: 0,
};
export const SECONDS_PER_MYR = 1e6 * SECONDS_PER_YEAR;
/** 1 km/s in kpc/Myr. */
export const KPC_PER_MYR = (1e5 * SECONDS_PER_MYR) / CM_PER_KPC;
/** kpc. Within this, the halo goes on as a power. */
export const INNERMOST = 1e-7;

export function propagationOf(given: Partial<Propagation> = {}): Propagation {
  const settings = withDefaults(given, DEFAULTS, ['propagation'], ['wind', 'slope']);
  demand(settings.slope < 1, ['propagation', 'slope'], settings.slope, 'below 1');
  demand(settings.modulation <= 10, ['propagation', 'modulation'], settings.modulation, 'in GV, and at most 10');
  demand(
    settings.diffusion <= 1e3,
    ['propagation', 'diffusion'],
    settings.diffusion,
    'in kpc²/Myr, of which 1 is 3.0e29 cm²/s',
  );
  return settings;
}

/** ∫ source dV within the innermost radius. It refuses a cusp that is too steep, and a Sun outside the slab. */
export function centralSource(halo: Halo, emission: Emission, { radius }: Propagation): number {
  requireHalo(halo, emission);
  demand(radius > halo.sunDistance, ['propagation', 'radius'], radius, `beyond the Sun, at ${halo.sunDistance} kpc`);
  const inLog = (r: number): number => 4 * Math.PI * r ** 3 * halo[emission](r);
  return powerTail(inLog(INNERMOST), inLog(INNERMOST * Math.E), 1, 'centre');
}

/** The force field of Gleeson and Axford: the flux at T is this times the interstellar one at T + φ. */
export function modulationFactor(energy: number, mass: number, { modulation }: Propagation): number {
  return (energy * (energy + 2 * mass)) / ((energy + modulation) * (energy + modulation + 2 * mass));
}
