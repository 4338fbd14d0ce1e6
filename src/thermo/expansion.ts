import { invalidArgument } from '../errors.js';
import { integrate } from '../numerics/quadrature.js';
import { CM_PER_MPC, HBAR, HBAR_C, PLANCK_MASS, TEMPERATURE_TODAY } from './constants.js';
import type { DegreesOfFreedom } from './degrees-of-freedom.js';

// Temperatures, densities and rates are in powers of GeV. Equations 1 to 9 of the micrOMEGAs 6 manual.

/** The density of matter over that of entropy, and the fourth root of the density of dark energy. */
const MATTER_PER_ENTROPY = 0.519e-9;
const DARK_ENERGY_SCALE = 2.24e-12;

export function radiationDensity(dof: DegreesOfFreedom, T: number): number {
  return (Math.PI ** 2 / 30) * dof.gEff(T) * (T * T) * (T * T);
}

export function entropyDensity(dof: DegreesOfFreedom, T: number): number {
  return ((2 * Math.PI ** 2) / 45) * dof.hEff(T) * T * T * T;
}

/** Friedmann's equation for a flat universe of this energy density. */
export function hubbleOfDensity(density: number): number {
  return Math.sqrt(((8 * Math.PI) / 3) * density) / PLANCK_MASS;
}

/** The standard expansion rate: radiation, matter and dark energy. */
export function hubbleRate(dof: DegreesOfFreedom, T: number): number {
  return hubbleOfDensity(
    radiationDensity(dof, T) + MATTER_PER_ENTROPY * entropyDensity(dof, T) + DARK_ENERGY_SCALE ** 4,
  );
}

/** -dt / d ln T while entropy is conserved, in 1/GeV, for the standard or any other expansion rate. */
export function coolingTime(dof: DegreesOfFreedom, T: number, hubble = hubbleRate(dof, T)): number {
  return (1 + dof.hSlope(T) / 3) / hubble;
}

/** The scale factor, which is 1 today. */
export function scaleFactor(dof: DegreesOfFreedom, T: number): number {
  return (TEMPERATURE_TODAY / T) * Math.cbrt(dof.hEff(TEMPERATURE_TODAY) / dof.hEff(T));
}

/** The integral of `rate` over the time in which the universe cools from `hot` to `cold`. */
function overTime(dof: DegreesOfFreedom, hot: number, cold: number, rate: (T: number) => number): number {
  if (!(cold > 0 && hot >= cold && hot < Infinity)) {
    throw invalidArgument(
      `The universe cools from a higher to a lower positive temperature, not from ${hot} to ${cold} GeV.`,
    );
  }
  const integrand = (logT: number): number => rate(Math.exp(logT)) * coolingTime(dof, Math.exp(logT));
  return integrate(integrand, Math.log(cold), Math.log(hot), { relative: 1e-6, name: 'The integral over cosmic time' });
}

/** The seconds in which the universe cools from `hot` to `cold`. */
export function elapsedTime(dof: DegreesOfFreedom, hot: number, cold: number): number {
  return HBAR * overTime(dof, hot, cold, () => 1);
}

/** The comoving distance in Mpc that a free particle covers from `hot`, where it has this p/m, to `cold`. */
export function freeStreamingLength(
  dof: DegreesOfFreedom,
  momentumOverMass: number,
  hot: number,
  cold: number,
): number {
  if (!(momentumOverMass >= 0)) throw invalidArgument(`p/m must be 0 or more, not ${momentumOverMass}.`);
  const comovingMomentum = momentumOverMass * scaleFactor(dof, hot);
  const comovingSpeed = (T: number): number => {
    const a = scaleFactor(dof, T);
    return 1 / (a * Math.hypot(1, a / comovingMomentum));
  };
  return (HBAR_C / CM_PER_MPC) * overTime(dof, hot, cold, comovingSpeed);
}
