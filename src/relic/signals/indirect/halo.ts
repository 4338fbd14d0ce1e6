import { InputError } from '../../../errors.js';
import { compileExpression } from '../../../numerics/expression/compile.js';
import { aboutSetting } from '../../../validate.js';
import { brief } from '../../../wording.js';
import { LOCAL_DENSITY } from '../direct/recoil.js';
import { demand, knownKeys, notNegative, withDefaults } from '../settings.js';

/** A function of r in kpc, or a formula in r. */
export type Radial = string | ((r: number) => number);

/** Lengths are in kpc, and densities in GeV/cm³. */
export interface HaloSettings {
  /** `nfw`, the default, `zhao`, `einasto`, `isothermal` or `burkert`; or a shape of your own, in any unit. */
  readonly profile?: Radial;
  /** The scale radius of a named profile. Default 20. */
  readonly radius?: number;
  /** The exponents of `zhao`, by default 1, 3 and 1. `einasto` has `alpha`, by default 0.17. */
  readonly alpha?: number;
  readonly beta?: number;
  readonly gamma?: number;
  /** At the Sun. Default 0.3. */
  readonly density?: number;
  /** Default 8.5. */
  readonly sunDistance?: number;
  /** Flattens a cusp: the profile is taken at √(r² + core²). Default 0. */
  readonly core?: number;
  /** The share of the mass in clumps times their density, so that ⟨ρ²⟩ = ρ (ρ + clumps). Default 0. */
  readonly clumps?: number | Radial;
}

/** What a signal follows: ⟨ρ²⟩ for annihilation, and ρ for decay. */
export type Emission = 'annihilation' | 'decay';

/** The dark matter of the Galaxy, as functions of the distance from its centre. */
export interface Halo {
  readonly sunDistance: number;
  /** ⟨ρ²⟩ in GeV²/cm⁶. */
  annihilation(r: number): number;
  /** ρ in GeV/cm³. */
  decay(r: number): number;
}

export const SUN_DISTANCE = 8.5;
const DEFAULTS = {
  radius: 20,
  alpha: 1,
  beta: 3,
  gamma: 1,
  density: LOCAL_DENSITY,
  sunDistance: SUN_DISTANCE,
  core: 0,
};
const SHAPE_KEYS = ['radius', 'alpha', 'beta', 'gamma'] as const;
type Shape = (r: number) => number;

/** Each with the settings that it reads. Powers go through exp and log, which are faster. */
const PROFILES: Readonly<Record<string, readonly [number, (numbers: typeof DEFAULTS) => Shape]>> = {
  nfw: [
    1,
    ({ radius }) =>
      (r) =>
        1 / (r * (radius + r) * (radius + r)),
  ],
  isothermal: [
    1,
    ({ radius }) =>
      (r) =>
        1 / (radius * radius + r * r),
  ],
  burkert: [
    1,
    ({ radius }) =>
      (r) =>
        1 / ((radius + r) * (radius * radius + r * r)),
  ],
  einasto: [
    2,
    ({ radius, alpha }) =>
      (r) =>
        Math.exp((-2 / alpha) * Math.expm1(alpha * Math.log(r / radius))),
  ],
  zhao: [
    4,
    ({ radius, alpha, beta, gamma }) =>
      (r) => {
        const logarithm = Math.log(r / radius);
        return Math.exp(-gamma * logarithm + ((gamma - beta) / alpha) * Math.log(1 + Math.exp(alpha * logarithm)));
      },
  ],
};

function ownFunction(given: Radial, key: string): Shape {
  demand(
    typeof given === 'string' || typeof given === 'function',
    ['halo', key],
    given,
    'a formula in r, or a function',
  );
  const isWord = typeof given === 'string' && /^\s*[a-z]{2,}\s*$/i.test(given);
  demand(
    !isWord,
    ['halo', key],
    given,
    `${key === 'profile' ? `one of ${Object.keys(PROFILES).join(', ')}` : 'a number'}, or a formula in r`,
  );
  const shape = typeof given === 'string' ? aboutSetting(['halo', key], () => compileExpression(given, ['r'])) : given;
  return (r) => {
    const value = shape(r);
    if (value >= 0 && value < Infinity) return value;
    throw new InputError('NOT_FINITE', `halo.${key} is ${value} at r = ${brief(r)} kpc; it must be 0 or more.`);
  };
}

const nameOf = (profile: Radial): string => (typeof profile === 'string' ? profile.trim().toLowerCase() : '');

export function withHaloDefaults(settings: HaloSettings = {}): Required<HaloSettings> {
  knownKeys(settings, ['profile', 'clumps', ...Object.keys(DEFAULTS)], ['halo']);
  const { profile = 'nfw', clumps = 0, ...given } = settings;
  const defaults = nameOf(profile) === 'einasto' ? { ...DEFAULTS, alpha: 0.17 } : DEFAULTS;
  return { profile, clumps, ...withDefaults(given, defaults, ['halo'], ['gamma']) };
}

export function haloOf(given: HaloSettings = {}): Halo {
  const { profile, clumps, ...numbers } = withHaloDefaults(given);
  const name = nameOf(profile);
  const [used, make] = Object.hasOwn(PROFILES, name)
    ? PROFILES[name]
    : [0, (): Shape => ownFunction(profile, 'profile')];
  const shape = make(numbers);
  for (const key of SHAPE_KEYS.slice(used))
    demand(given[key] === undefined, ['halo', key], given[key], 'left out, since this profile has none');
  const { density, sunDistance, core } = numbers;
  const cored: Shape = core === 0 ? shape : (r) => shape(Math.sqrt(r * r + core * core));
  const norm = density / cored(sunDistance);
  demand(norm > 0 && norm < Infinity, ['halo', 'profile'], profile, 'above 0 at the Sun');
  const level = typeof clumps === 'number' ? notNegative(clumps, 'halo', 'clumps') : 0;
  const clumped = typeof clumps === 'number' ? undefined : ownFunction(clumps, 'clumps');
  return {
    sunDistance,
    decay: (r) => norm * cored(r),
    annihilation(r) {
      const rho = norm * cored(r);
      return rho * (rho + (clumped === undefined ? level : clumped(r)));
    },
  };
}

export function requireHalo(halo: Halo, emission: Emission): void {
  demand(emission === 'annihilation' || emission === 'decay', ['emission'], emission, 'annihilation or decay');
  demand(typeof halo?.[emission] === 'function' && halo.sunDistance > 0, ['halo'], halo, 'made by haloOf');
}

/**
 * The rest of an integral in ln r beyond its last point, if it goes on as the power that joins that point to one
 * `distance` before it. `where` names the end in the error for an integral that diverges.
 */
export function powerTail(last: number, before: number, distance: number, where: 'centre' | 'edge'): number {
  if (last === 0) return 0;
  const fall = Math.log(before / last) / distance;
  if (fall > 0.05) return last / fall;
  const remedy =
    where === 'centre' ? 'Give the halo a core, or look away from the centre' : 'Make the profile fall faster';
  throw new InputError('OUT_OF_RANGE', `The signal diverges at the ${where} of the halo. ${remedy}.`);
}
