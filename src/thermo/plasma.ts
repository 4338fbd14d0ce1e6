import { ELECTRON_MASS, FINE_STRUCTURE } from './constants.js';
import { type GasState, idealGas, rapiditySteps } from './ideal-gas.js';

/** Above this m/T there are no pairs left. */
const NO_PAIRS = 45;

export function photonDensity(T: number): number {
  return (Math.PI ** 2 / 15) * (T * T) * (T * T);
}

/**
 * The interaction pressure of orders e² and e³, and its first two derivatives by ln T, over T⁴:
 * δP = -(2α/3π) T² A - (2α/π³) A² + (4/3) √(2π) T (α B/π²)^(3/2), with A = ∫ dp f p²/E and B = ∫ dp f (p² + E²)/E.
 * Pitrou, Coc, Uzan and Vangioni, Phys. Rept. 754 (2018) 1, section II.E, with the ring term as PRIMAT states it.
 */
export function interactionPressure(T: number): [number, number, number] {
  const z = ELECTRON_MASS / T;
  if (z > NO_PAIRS) return [0, 0, 0];
  const { step, count } = rapiditySteps(z);
  const growth = Math.exp(step);
  let [a, a1, a2, b, b1, b2] = [0, 0, 0, 0, 0, 0];
  for (let k = 0, rising = 1; k <= count; k++, rising *= growth) {
    const energy = (z * (rising + 1 / rising)) / 2;
    const f = 1 / (Math.exp(energy) + 1);
    const f1 = energy * f * (1 - f);
    const f2 = f1 * (energy * (1 - 2 * f) - 1);
    const inA = step * (energy - z) * (energy + z);
    const inB = inA + (k === 0 ? 0.5 : 1) * step * energy * energy;
    a += inA * f;
    a1 += inA * f1;
    a2 += inA * f2;
    b += inB * f;
    b1 += inB * f1;
    b2 += inB * f2;
  }
  const linear = (-2 * FINE_STRUCTURE) / (3 * Math.PI);
  const square = (-2 * FINE_STRUCTURE) / Math.PI ** 3;
  const screening = (FINE_STRUCTURE * b) / Math.PI ** 2;
  const ring = (4 / 3) * screening * Math.sqrt(2 * Math.PI * screening);
  const ringSlope = 1 + (1.5 * b1) / b;
  return [
    linear * a + square * a * a + ring,
    linear * (2 * a + a1) + 2 * square * a * a1 + ring * ringSlope,
    linear * (4 * a + 4 * a1 + a2) +
      2 * square * (a1 * a1 + a * a2) +
      ring * (ringSlope * ringSlope + 1.5 * (b2 / b - (b1 / b) ** 2)),
  ];
}

/** Photons, electrons and positrons at T in GeV, as free gases or with their QED interaction. */
export function electromagneticPlasma(T: number, interacting: boolean): GasState {
  const photons = photonDensity(T);
  if (ELECTRON_MASS > NO_PAIRS * T) return { density: photons, enthalpy: (4 / 3) * photons, heatCapacity: 4 * photons };
  const pairs = idealGas('fermion', 4, ELECTRON_MASS, T);
  const [pressure, slope, curvature] = interacting ? interactionPressure(T) : [0, 0, 0];
  const T4 = T * T * (T * T);
  return {
    density: photons + pairs.density + T4 * (slope - pressure),
    enthalpy: (4 / 3) * photons + pairs.enthalpy + T4 * slope,
    heatCapacity: 4 * photons + pairs.heatCapacity + T4 * (curvature - slope),
  };
}
