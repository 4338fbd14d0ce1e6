import { InputError } from '../../errors.js';
import { brief } from '../../wording.js';
import type { Amplitude } from './amplitude.js';

/** Up to this growth of single diagrams, what is left of their sum has five digits. */
const SAFE_GROWTH = 1e11;
const NUDGES = [1e-11, 2e-11, 3e-11];
const NOISE = 1e-3;

/** How far longitudinal vectors can raise single diagrams above their sum. */
function growth({ process, masses, poles }: Amplitude, energy: number): number {
  let [external, internal] = [1, 1];
  for (const [k, { spin2, massSlot }] of process.particles.entries())
    if (spin2 === 2 && massSlot !== undefined) external *= energy / masses[k];
  for (const { field, mass } of poles)
    if (field.spin2 === 2 && mass > 0) internal = Math.max(internal, (energy / mass) ** 2);
  return external * internal;
}

/** Whether rounding has eaten |M|² at this energy: it then changes when the last digits of the energy do. */
export function isNoisy(amplitude: Amplitude, energy: number): boolean {
  if (growth(amplitude, energy) < SAFE_GROWTH) return false;
  const value = amplitude.squared(energy, 0.3);
  return NUDGES.some((nudge) => Math.abs(amplitude.squared(energy * (1 + nudge), 0.3) - value) > NOISE * value);
}

export function lostInRounding({ process }: Amplitude, energy: number): InputError {
  const cause =
    'the diagrams with a longitudinal vector cancel to more digits than there are. Make a very light vector massless';
  return new InputError(
    'NOT_FINITE',
    `The amplitude of ${process.name} is lost in rounding at ${brief(energy)} GeV: ${cause}.`,
  );
}

/**
 * The energy up to which an amplitude can be trusted, or Infinity if that is beyond `top`. It lies far above every
 * mass, so that the amplitude goes on from there as a power.
 */
export function trustedEnergy(amplitude: Amplitude, threshold: number, top: number): number {
  if (growth(amplitude, top) < SAFE_GROWTH) return Infinity;
  const heaviest = Math.max(threshold, ...amplitude.poles.map(({ mass }) => mass));
  for (let energy = 1.2 * threshold; energy < 4 * top; energy *= 4) {
    if (!isNoisy(amplitude, Math.min(energy, top))) continue;
    if (energy < 100 * heaviest) throw lostInRounding(amplitude, energy);
    return energy / 8;
  }
  return Infinity;
}
