/** A gas in equilibrium without a chemical potential, in powers of GeV. */
export interface GasState {
  readonly density: number;
  /** ρ + P, which is T s. */
  readonly enthalpy: number;
  /** dρ / d ln T */
  readonly heatCapacity: number;
}

export type Statistics = 'fermion' | 'boson';

/** The occupation has fallen by e^-TAIL where a sum ends. */
const TAIL = 40;
/** Below this m/T the mass changes no digit. */
const MASSLESS = 1e-8;

/**
 * The step in the rapidity θ, with E = m cosh θ, at which the trapezoid rule gives a thermal integral to 1e-12, and
 * the number of steps. The rule converges exponentially, for any m/T.
 */
export function rapiditySteps(massOverT: number): { step: number; count: number } {
  const step = Math.min(0.22, 0.6 / Math.sqrt(massOverT));
  return { step, count: Math.ceil(Math.acosh(1 + TAIL / massOverT) / step) };
}

/** A free gas with `states` internal states, antiparticles included. */
export function idealGas(statistics: Statistics, states: number, mass: number, T: number): GasState {
  const z = Math.max(mass / T, MASSLESS);
  const sign = statistics === 'fermion' ? 1 : -1;
  const { step, count } = rapiditySteps(z);
  const growth = Math.exp(step);
  let [density, pressure, heatCapacity] = [0, 0, 0];
  for (let k = 1, rising = growth; k <= count; k++, rising *= growth) {
    const energy = (z * (rising + 1 / rising)) / 2;
    const momentum2 = (energy - z) * (energy + z);
    const f = 1 / (Math.exp(energy) + sign);
    const term = momentum2 * energy * energy * f;
    density += term;
    pressure += momentum2 * momentum2 * f;
    heatCapacity += term * energy * (1 - sign * f);
  }
  const unit = (states * step * T * T * T * T) / (2 * Math.PI ** 2);
  return { density: unit * density, enthalpy: unit * (density + pressure / 3), heatCapacity: unit * heatCapacity };
}
