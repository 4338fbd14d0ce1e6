import type { ComponentData } from '../../../schemas/bbn-settings.js';
import { PLANCK_MASS } from '../../thermo/constants.js';
import { hubbleOfDensity, radiationDensity } from '../../thermo/expansion.js';
import { idealGas } from '../../thermo/ideal-gas.js';
import { photonDensity } from '../../thermo/plasma.js';
import { STANDARD_MODEL_DOF } from '../../thermo/standard-model-fit.js';
import type { Component } from './component.js';

// Sections 2.2.4 and 2.2.5 of Arbey, Auffinger, Hickerson and Jenssen, Comput. Phys. Commun. 248 (2020) 106982.

type Data<Type> = Extract<ComponentData, { type: Type }>;

const PARTICLES = {
  'real-scalar': ['boson', 1],
  'complex-scalar': ['boson', 2],
  majorana: ['fermion', 2],
  dirac: ['fermion', 4],
} as const;

/** A particle that stays in equilibrium with its bath while it annihilates. */
export function wimp(name: string, { particle, coupling, mass }: Data<'wimp'>): Component {
  const [statistics, states] = PARTICLES[particle];
  const inPlasma = coupling === 'electromagnetic';
  return {
    name,
    bath: inPlasma ? 'plasma' : coupling,
    share: ({ T, neutrinoT }) => idealGas(statistics, states, mass, inPlasma ? T : neutrinoT),
  };
}

/** Equation 2.48: the width equals the standard expansion rate at the reheating temperature. */
export function widthOfReheating(T: number): number {
  return hubbleOfDensity(radiationDensity(STANDARD_MODEL_DOF, T));
}

/** The inverse of that, for 10.75 degrees of freedom. */
function roughReheatingOf(width: number): number {
  return Math.sqrt((width * PLANCK_MASS) / Math.sqrt((4 * Math.PI ** 3 * 10.75) / 45));
}

/**
 * A field that decays into the plasma. Its variable is ln ρ in units of GeV⁴ · ratio.
 * A given width counts; without one it follows from the reheating temperature.
 */
export function decayingScalar(name: string, data: Data<'scalar'>): Component {
  const { ratio, exponent = 3 } = data;
  const width = data.width ?? widthOfReheating(data.reheatingTemperature ?? 0);
  const reheatingTemperature = data.reheatingTemperature ?? roughReheatingOf(width);
  return {
    name,
    share: (_, own) => ({ density: ratio * Math.exp(own) }),
    heating: (_epoch, _hubble, own) => width * ratio * Math.exp(own),
    variable: { start: (T) => Math.log(photonDensity(T)), slope: (_, hubble) => -exponent - width / hubble },
    expectedEntropy: (T) => (width === 0 ? 0 : 0.75 * ratio * (reheatingTemperature / T) ** (exponent - 4)),
  };
}
