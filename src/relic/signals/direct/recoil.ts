import { compileExpression } from '../../../numerics/expression/compile.js';
import { integrate } from '../../../numerics/quadrature.js';
import { aboutSetting } from '../../../validate.js';
import { refuseUnknownKeys } from '../../../wording.js';
import { CM2_PER_PB, GEV_PER_KG, LIGHT, PICOBARN } from '../../units.js';
import { curveThrough, type Rows } from '../curve.js';
import { demand, notNegative, positive, risingEdges } from '../settings.js';
import { couplingsOf, type FormFactorOptions, STRUCTURES, structureOf } from './form-factors.js';
import { type DetectorTarget, MASS_UNIT, nucleiOf } from './nuclei.js';
import { lightestMediator, nucleonAmplitudes, reducedMass, type Scatterers, scattererList } from './scatterer.js';
import { type Velocities, velocitiesOrStandard } from './velocities.js';

/** The dark matter at the Sun. */
export interface LocalHalo {
  /** GeV/cm³. Default 0.3. */
  readonly density?: number;
  /** From `velocitiesOf`. Default: Maxwell's. */
  readonly velocities?: Velocities;
}

/** The share of recoils that is seen: a number, rows of E in keV and the share, or a formula or a function of E. */
export type Efficiency = number | string | Rows | ((energy: number) => number);

export interface RecoilOptions extends LocalHalo, FormFactorOptions {
  readonly efficiency?: Efficiency;
}

/** Energies are in keV, and rates in 1/(kg day). */
export interface RecoilSpectrum {
  /** No recoil is harder. */
  readonly highest: number;
  /** dN/dE */
  at(energy: number): number;
  /** The integral of `at`. Without limits, the total rate. */
  rate(low?: number, high?: number): number;
  /** The rate in each bin. */
  binned(edges: ArrayLike<number>): Float64Array;
}

export const LOCAL_DENSITY = 0.3;
const GEV_PER_KEV = 1e-6;
/** Turns (ρ/2m) (σ/μ²) η, in cm⁻³ GeV⁻⁴ s/km, into 1/(keV kg day). */
export const RATE_UNIT = PICOBARN * CM2_PER_PB * LIGHT * LIGHT * 1e5 * GEV_PER_KG * GEV_PER_KEV * 86400;
export const RECOIL_KEYS = ['density', 'velocities', 'fermi', 'shellModels', 'efficiency'];

/** q over √E, in GeV for E in keV. */
export const momentumPerRootOf = (A: number): number => Math.sqrt(2 * MASS_UNIT * A * GEV_PER_KEV);

/** v_min over √E, in km/s for E in keV. */
export function speedPerRoot(darkMass: number, A: number): number {
  return (LIGHT * momentumPerRootOf(A)) / (2 * reducedMass(darkMass, MASS_UNIT * A));
}

/** The efficiency as a checked function, with its kinks. */
export function efficiencyOf(given: Efficiency = 1): { at: (energy: number) => number; knots: number[] } {
  const checked = (value: number): number => {
    demand(value >= 0 && value <= 1 + 1e-12, ['efficiency'], value, 'from 0 to 1');
    return value;
  };
  if (typeof given === 'string')
    return efficiencyOf(aboutSetting(['efficiency'], () => compileExpression(given, ['E'])));
  if (typeof given === 'function') return { at: (energy) => checked(given(energy)), knots: [] };
  if (typeof given === 'number') {
    checked(given);
    return { at: () => given, knots: [] };
  }
  const { at, knots } = curveThrough(given, ['efficiency']);
  for (const [, value] of given) checked(value);
  return { at, knots: Array.from(knots) };
}

/** dN/dE = Σ ρ/(2 m μ²) σ(q) η(q/2μ) over the particles and the nuclei. Bélanger et al., arXiv:0803.2360. */
export function recoilSpectrum(
  darkMatter: Scatterers,
  target: DetectorTarget,
  options: RecoilOptions = {},
): RecoilSpectrum {
  refuseUnknownKeys(options, new Set(RECOIL_KEYS), 'recoilSpectrum');
  const scatterers = scattererList(darkMatter);
  const density = positive(options.density ?? LOCAL_DENSITY, 'density');
  const velocities = velocitiesOrStandard(options.velocities);
  const efficiency = efficiencyOf(options.efficiency);
  const [structure, couplings] = [new Float64Array(STRUCTURES), new Float64Array(STRUCTURES)];
  const parts = nucleiOf(target).flatMap((nucleus) => {
    const write = structureOf(nucleus, options);
    const momentumPerRoot = momentumPerRootOf(nucleus.A);
    return scatterers.map((scatterer) => {
      const speed = speedPerRoot(scatterer.mass, nucleus.A);
      const factor = (RATE_UNIT * density * scatterer.fraction * nucleus.fraction) / (2 * scatterer.mass);
      /** Of √E, in which the spectrum is smooth. */
      const at = (root: number): number => {
        const flux = velocities.meanInverse(speed * root);
        if (flux === 0) return 0;
        write(momentumPerRoot * root, structure);
        couplingsOf(nucleus, nucleonAmplitudes(scatterer, momentumPerRoot * root), couplings);
        let sum = 0;
        for (let k = 0; k < STRUCTURES; k++) sum += structure[k] * couplings[k];
        // The fits of a shell model can dip below 0 where the couplings cancel.
        return factor * flux * Math.max(0, sum) * efficiency.at(root * root);
      };
      const knee = lightestMediator(scatterer) / momentumPerRoot;
      const breaks = [velocities.kink / speed, knee, 10 * knee, 100 * knee, ...efficiency.knots.map(Math.sqrt)];
      return { at, breaks, end: velocities.fastest / speed };
    });
  });
  const rate = (low = 0, high = Infinity): number => {
    demand(high >= notNegative(low, 'low'), ['high'], high, `at least ${low}`);
    return parts.reduce((sum, { at, breaks, end }) => {
      const [from, to] = [Math.sqrt(low), Math.min(end, Math.sqrt(high))];
      const settings = { relative: 1e-7, absolute: 1e-9 * sum, breaks, name: 'The recoil rate' };
      return to > from ? sum + integrate((root) => 2 * root * at(root), from, to, settings) : sum;
    }, 0);
  };
  return {
    highest: Math.max(0, ...parts.map(({ end }) => end * end)),
    at(energy) {
      const root = Math.sqrt(notNegative(energy, 'energy'));
      return parts.reduce((sum, { at }) => sum + at(root), 0);
    },
    rate,
    binned(edges) {
      const list = risingEdges(edges, 'edges');
      return Float64Array.from(list.slice(1), (high, k) => rate(list[k], high));
    },
  };
}
