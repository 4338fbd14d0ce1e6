import { invalidArgument } from '../../errors.js';
import { integrate } from '../../numerics/quadrature.js';
import { CubicSpline } from '../../numerics/spline.js';
import { PLANCK_MASS } from '../../thermo/constants.js';
import { coolingTime, entropyDensity, hubbleOfDensity, radiationDensity } from '../../thermo/expansion.js';
import { photonDensity } from '../../thermo/plasma.js';
import { STANDARD_MODEL_DOF } from '../../thermo/standard-model-fit.js';
import { MEV } from '../constants.js';
import type { Component } from './component.js';

// Sections 2.2.1 and 2.2.3 of Arbey, Auffinger, Hickerson and Jenssen, Comput. Phys. Commun. 248 (2020) 106982.

/** kappa (T / 1 MeV)^exponent in some unit, and 0 below the cut in GeV. */
export interface PowerLaw {
  readonly kappa: number;
  readonly exponent: number;
  readonly cut?: number;
}

type OfTemperature = (T: number) => number;

const PHOTON_DENSITY = photonDensity(MEV);
const PHOTON_ENTROPY = ((4 / 3) * PHOTON_DENSITY) / MEV;
/** 3 H s of photons alone at 1 MeV. The paper's text has all radiation here, but its results have the photons. */
const PHOTON_DILUTION = (Math.sqrt((8 * Math.PI ** 3) / 5) * MEV ** 2 * PHOTON_ENTROPY) / PLANCK_MASS;

function powerOf({ kappa, exponent, cut = 0 }: PowerLaw, unit: number): OfTemperature {
  return (T) => (T < cut ? 0 : kappa * unit * (T / MEV) ** exponent);
}

export const darkDensityOf = (law: PowerLaw): OfTemperature => powerOf(law, PHOTON_DENSITY);
export const injectionOf = (law: PowerLaw): OfTemperature => powerOf(law, PHOTON_DILUTION);

/** Equations 2.33 and 2.34. */
export function darkDensity(name: string, law: PowerLaw, coupled: boolean): Component {
  const densityAt = darkDensityOf(law);
  return {
    name,
    share({ T }) {
      const density = densityAt(T);
      return { density, coupledCapacity: coupled ? law.exponent * density : 0 };
    },
  };
}

/** Equation 2.41. */
export function darkEntropy(name: string, law: PowerLaw): Component {
  const entropyAt = powerOf(law, PHOTON_ENTROPY);
  return {
    name,
    share({ T }) {
      const entropy = entropyAt(T);
      return { darkEntropy: entropy, darkEntropySlope: law.exponent * entropy };
    },
  };
}

/** Equations 2.44 and 2.45. */
export function reheating(name: string, law: PowerLaw): Component {
  const injection = injectionOf(law);
  return { name, heating: ({ T }) => T * injection(T) };
}

export interface InjectionOptions {
  readonly name?: string;
  /** Σ_D is 0 below this temperature in GeV. */
  readonly cut?: number;
  /** The dark energy density at T, which speeds up the expansion. */
  readonly darkDensity?: OfTemperature;
}

/** The range over which the integral is tabulated, and its nodes for each unit of ln T. */
const [COLDEST, HOTTEST, NODES_PER_E] = [1e-9, 0.1, 24];

/**
 * The dark entropy that follows from an injection Σ_D(T) in GeV⁴, by equation 2.43:
 * s_D / s is the integral of Σ_D / s over all the time that is still to come, in the standard thermal history.
 */
export function darkEntropyFromInjection(injection: OfTemperature, options: InjectionOptions = {}): Component {
  const { name = 'dark-entropy-injection', cut = 0, darkDensity: extraDensity = (): number => 0 } = options;
  const dof = STANDARD_MODEL_DOF;
  const growth = (logT: number): number => {
    const T = Math.exp(logT);
    const hubble = hubbleOfDensity(radiationDensity(dof, T) + extraDensity(T));
    return (injection(T) / entropyDensity(dof, T)) * coolingTime(dof, T, hubble);
  };
  if (cut >= HOTTEST) return { name };
  const [low, high] = [Math.log(Math.max(cut, COLDEST)), Math.log(HOTTEST)];
  const count = Math.max(4, Math.ceil(NODES_PER_E * (high - low)));
  const knots = Float64Array.from({ length: count }, (_, k) => low + ((high - low) * k) / (count - 1));
  const ratios = new Float64Array(count);
  if (cut < COLDEST && growth(low) !== 0) {
    // Below the first knot the integrand is a power of T.
    const power = Math.log(growth(low) / growth(low - 1));
    if (!(power > 1e-3)) {
      throw invalidArgument(
        `${name}: the dark entropy is infinite, for Σ_D does not fall fast enough as T goes to 0. ` +
          'Give a cut, or an exponent above 5.',
      );
    }
    ratios[0] = growth(low) / power;
  }
  for (let k = 1; k < count; k++) {
    ratios[k] = ratios[k - 1] + integrate(growth, knots[k - 1], knots[k], { relative: 1e-8, name: 'The dark entropy' });
  }
  const spline = new CubicSpline(knots, ratios);
  return {
    name,
    share({ T }) {
      if (T <= cut) return {};
      const [logT, entropy] = [Math.log(T), entropyDensity(dof, T)];
      const dark = entropy * spline.value(logT);
      return { darkEntropy: dark, darkEntropySlope: dark * (3 + dof.hSlope(T)) + entropy * growth(logT) };
    },
  };
}
