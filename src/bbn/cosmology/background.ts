import { StiffFailure } from '../../numerics/stiff/problem.js';
import type { StiffSolution } from '../../numerics/stiff/solution.js';
import { solveStiff } from '../../numerics/stiff/solve.js';
import { electromagneticPlasma, photonDensity } from '../../thermo/plasma.js';
import { MEV } from '../constants.js';
import { BbnFailure } from '../failure.js';
import { type Cosmology, EXTRA, NEUTRINOS, PHOTONS, speciesDensity, Universe } from './universe.js';

/** Standard cooling takes about 8 units of ln a. A plasma that needs more than this has stopped cooling. */
const MOST_EXPANSION = 60;
/** So that no step passes over the decay of a component. */
const LONGEST_STEP = 0.25;
/** Above this temperature the neutrinos have that of the plasma. */
const COUPLED_ABOVE = 10 * MEV;
/** In GeV. Only photons, electrons and neutrinos are counted, which is wrong above this. */
const HOTTEST = 0.1;
/** Where the electrons are massless to all digits. */
const VERY_HOT = 1e3;
const FREE_ENTROPY = 11 / 4;

/** The entropy of the plasma over that of its photons. */
function entropyRatio(T: number, qedPlasma: boolean): number {
  return electromagneticPlasma(T, qedPlasma).enthalpy / ((4 / 3) * photonDensity(T));
}

/** T_ν / T for neutrinos that decoupled at once, before any electrons had annihilated. */
export function instantaneousRatio(T: number, qedPlasma: boolean): number {
  return Math.cbrt(entropyRatio(T, qedPlasma) / entropyRatio(VERY_HOT, qedPlasma));
}

function causeOf(universe: Universe, failure: StiffFailure): string {
  const slope = new Float64Array(failure.y.length);
  const lastCulprit = universe.culprit;
  universe.derive(failure.t, failure.y, slope);
  const culprit = universe.culprit ?? lastCulprit;
  if (culprit !== undefined) return `the component ${culprit.name} gives a value that is not finite`;
  const radiation = photonDensity(Math.exp(failure.y[PHOTONS] - failure.t));
  if (!(universe.plasmaCapacity > 1e-3 * radiation)) {
    return 'dark entropy or a coupled dark density takes up the whole heat capacity of the plasma. Lower its kappa';
  }
  if (!(universe.hubble > 0) || failure.reason.includes('not finite')) {
    return 'the total energy density is no longer positive. Raise deltaNeff, or the density of a component';
  }
  return `the temperatures cannot be followed, for ${failure.reason}`;
}

function cool(universe: Universe, start: Float64Array, end: number, tolerance: number): StiffSolution {
  const logEnd = Math.log(end);
  const temperature = (logA: number, y: Float64Array): number => Math.exp(y[PHOTONS] - logA);
  let solution: StiffSolution;
  try {
    solution = solveStiff({ derivative: universe.derive }, start, 0, MOST_EXPANSION, {
      relative: 1e-14,
      slack: start.map((_, k) => (k > EXTRA ? 1e12 * tolerance : 1)),
      absolute: tolerance,
      longestStep: LONGEST_STEP,
      mostSteps: 20_000,
      until: (logA, y) => (y[PHOTONS] - logA - logEnd) * (Math.log(HOTTEST) - y[PHOTONS] + logA),
    });
  } catch (error) {
    if (!(error instanceof StiffFailure)) throw error;
    throw new BbnFailure(temperature(error.t, error.y), causeOf(universe, error));
  }
  const reached = temperature(solution.end, solution.y);
  if (reached > HOTTEST / 2) {
    throw new BbnFailure(
      reached,
      'a component heats the plasma to where muons and pions appear. Lower its kappa or its exponent',
    );
  }
  if (solution.stopped) return solution;
  throw new BbnFailure(
    reached,
    'the plasma stops cooling, for reheating or dark entropy makes up for the expansion. ' +
      'Give that component a higher cut, a larger exponent or a smaller kappa',
  );
}

/** The temperatures of the neutrinos and of the extra radiation that the standard history leaves at T. */
function standardTemperatures(cosmology: Cosmology, T: number, tolerance: number): [number, number] {
  const { heating, heatForFree, qedPlasma } = cosmology;
  if (heatForFree) return [T, T];
  // So that deltaNeff adds exactly its value to the final N_eff.
  const extraT = T * Math.cbrt(entropyRatio(T, qedPlasma) / FREE_ENTROPY);
  if (heating === undefined) return [T * instantaneousRatio(T, qedPlasma), extraT];
  if (T >= COUPLED_ABOVE) return [T, extraT];
  const earlier = new Universe({ ...cosmology, components: [], deltaNeff: 0, matter: 0 });
  const { y } = cool(earlier, earlier.start(COUPLED_ABOVE, COUPLED_ABOVE, COUPLED_ABOVE), T, tolerance);
  return [T * Math.exp(y[NEUTRINOS] - y[PHOTONS]), extraT];
}

/** The state of the universe at one value of ln a, in powers of GeV. */
export interface Moment {
  readonly T: number;
  readonly neutrinoT: number;
  readonly hubble: number;
}

/** The thermal history from the start to the end temperature, in ln a from 0 to `end`. */
export class Background {
  readonly end: number;
  /** The entropy of the plasma at the start, and what its components expect to add, over that of the photons. */
  readonly expectedEntropy: number;
  private readonly universe: Universe;
  private readonly solution: StiffSolution;
  private readonly state: Float64Array;
  private readonly slope: Float64Array;

  constructor(cosmology: Cosmology, startT: number, endT: number, tolerance: number) {
    this.universe = new Universe(cosmology);
    this.state = this.universe.start(startT, ...standardTemperatures(cosmology, startT, tolerance));
    this.slope = new Float64Array(this.state.length);
    this.solution = cool(this.universe, this.state, endT, tolerance);
    this.end = this.solution.end;
    this.at(0);
    this.expectedEntropy = cosmology.components.reduce(
      (sum, component) => sum + (component.expectedEntropy?.(startT) ?? 0),
      this.universe.plasmaEnthalpy / ((4 / 3) * photonDensity(startT)),
    );
  }

  at(logA: number): Moment {
    const { state, universe } = this;
    universe.derive(logA, this.solution.at(logA, state), this.slope);
    return {
      T: Math.exp(state[PHOTONS] - logA),
      neutrinoT: Math.exp(state[NEUTRINOS] - logA),
      hubble: universe.hubble,
    };
  }

  /** The factor by which the number of photons in a comoving volume has grown at the end. */
  get photonGrowth(): number {
    return Math.exp(3 * (this.solution.y[PHOTONS] - this.solution.atStep(0)[PHOTONS]));
  }

  /** The size of d ln η / d ln a at the end. */
  get finalDrift(): number {
    this.at(this.end);
    return 3 * Math.abs(this.slope[PHOTONS]);
  }

  /** The neutrinos and the extra radiation at the end, as a number of species at (4/11)^⅓ of the photon temperature. */
  get neff(): number {
    const { degenerateNeutrinos, deltaNeff } = this.universe.cosmology;
    const [photons, neutrinos, extra] = this.solution.y.map(Math.exp);
    const density = degenerateNeutrinos * speciesDensity(neutrinos) + deltaNeff * speciesDensity(extra);
    return density / speciesDensity(photons / Math.cbrt(FREE_ENTROPY));
  }
}
