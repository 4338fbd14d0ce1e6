import { gaussLegendre } from '../../numerics/gauss-legendre.js';
import { ELECTRON_MASS } from '../../thermo/constants.js';
import { MASS_GAP } from '../constants.js';
import { fermiFunction, radiativeFactor, recoilTerms, sommerfeldFactor } from './factors.js';

export interface WeakModel {
  readonly coulomb: 'none' | 'sommerfeld' | 'fermi';
  readonly radiative: boolean;
  readonly finiteMass: boolean;
  readonly weakMagnetism: boolean;
  readonly fierz: number;
}

/** The two rates, in units of one over the neutron's lifetime. */
export interface WeakPair {
  readonly toProton: number;
  readonly toNeutron: number;
}

/** What is added to the occupation of a neutrino, as a function of its energy over its temperature. */
export type Distortion = (energyOverT: number) => number;

// Energies are in units of the electron mass.
const GAP = MASS_GAP / ELECTRON_MASS;
const POINTS = 6;
/** An occupation below e^-TAIL adds nothing. */
const TAIL = 30;
/** Beyond this E/T there are no positrons and no antineutrinos, even beside the tiny rate of p -> n. */
const COLD = 300;

/** Panels shrink towards the Coulomb threshold and towards the Fermi edge at E = GAP, so that one rule serves every T. */
function momentumEdges(): number[] {
  const below = [1, 0.5, 0.25, 0.1, 0.03, 0].map((distance) => GAP - distance);
  const above = Array.from({ length: 19 }, (_, k) => GAP + 0.03 * 2 ** k);
  return [0, 0.03, 0.12, 0.3, 0.65, ...[...below, ...above].map((energy) => Math.sqrt(energy * energy - 1))];
}

/** For each node and each of the four processes: the weights of `recoilTerms`, the first with the Born term. */
const WIDTH = 5;

/**
 * The phase-space integrals of n <-> p. All that does not depend on the temperatures is worked out once, as weights on
 * fixed electron energies; a rate is their sum with the occupations. Pitrou et al. (2018), equations 77 to 101.
 */
export class WeakIntegrals {
  /** The integral of the free decay, λ0, by which the rates are divided. */
  readonly decayIntegral: number;
  private readonly energies: Float64Array;
  /** [node][n -> p with an electron, with a positron, p -> n with an electron, with a positron][WIDTH] */
  private readonly weights: Float64Array;

  constructor({ coulomb, radiative, finiteMass, weakMagnetism, fierz }: WeakModel) {
    const rule = gaussLegendre(POINTS);
    const edges = momentumEdges();
    const [energies, weights]: number[][] = [[], []];
    let decay = 0;
    for (let panel = 1; panel < edges.length; panel++) {
      const width = edges[panel] - edges[panel - 1];
      for (let k = 0; k < POINTS; k++) {
        const p = edges[panel - 1] + width * rule.nodes[k];
        const energy = Math.hypot(1, p);
        const attraction = coulomb === 'none' ? 1 : coulomb === 'fermi' ? fermiFunction(p) : sommerfeldFactor(p);
        const measure = (lepton: number): number =>
          width *
          rule.weights[k] *
          p *
          p *
          (1 + (lepton * fierz) / energy) *
          (lepton > 0 ? attraction : 1) *
          (radiative ? radiativeFactor(p, Math.abs(energy - lepton * GAP)) : 1);
        const [electron, positron] = [measure(1), measure(-1)];
        energies.push(energy);
        for (const sign of [1, -1]) {
          for (const lepton of [1, -1]) {
            const E = sign * lepton * energy;
            const nu = E - sign * GAP;
            const terms = finiteMass ? recoilTerms(sign, E, nu, weakMagnetism) : [0, 0, 0, 0, 0];
            terms[0] += nu * nu;
            weights.push(...terms.map((term) => term * (lepton > 0 ? electron : positron)));
            if (sign > 0 && lepton > 0 && energy < GAP) decay += electron * terms[0];
          }
        }
      }
    }
    this.decayIntegral = decay;
    this.energies = Float64Array.from(energies);
    this.weights = Float64Array.from(weights, (weight) => weight / decay);
  }

  /** At the temperatures of the plasma and of the electron neutrinos in GeV, and with their degeneracy. */
  rates(T: number, neutrinoT: number, xi: number, distortion?: Distortion): WeakPair {
    const { energies, weights: w } = this;
    const [t, z] = [T / ELECTRON_MASS, ELECTRON_MASS / neutrinoT];
    const highest = GAP + Math.max(TAIL * t, (TAIL + Math.abs(xi)) / z);
    // The Boltzmann factor of the antineutrino over that of the neutrino.
    const antiRatio = Math.exp(Math.min(2 * (GAP * z + xi), 600));
    let toProton = 0;
    let toNeutron = 0;
    for (let node = 0, at = 0; node < energies.length && energies[node] < highest; node++, at += 4 * WIDTH) {
      const energy = energies[node];
      const lepton = 1 / (Math.exp(energy / t) + 1);
      // The neutrino beside an electron has the energy E - GAP; below 0 it is an antineutrino that goes out.
      const x = (energy - GAP) * z;
      const boltzmann = Math.exp(Math.min(x - xi, 700));
      const full = 1 / (boltzmann + 1);
      const empty = boltzmann * full;
      const g1 = -z * full * empty;
      const g2 = -z * g1 * (empty - full);
      const change = distortion === undefined ? 0 : Math.sign(x) * distortion(Math.abs(x));
      toProton += (1 - lepton) * fold(w, at, t, full + change, g1, g2);
      toNeutron += lepton * fold(w, at + 2 * WIDTH, t, empty - change, g1, -g2);
      // The antineutrino beside a positron has E + GAP.
      const y = (energy + GAP) * z;
      if (y > COLD && energy > COLD * t) continue;
      const anti = y > COLD ? 0 : 1 / (boltzmann * antiRatio + 1);
      const h1 = -z * anti * (1 - anti);
      const h2 = -z * h1 * (1 - 2 * anti);
      const antiChange = distortion === undefined ? 0 : distortion(y);
      toProton += lepton * fold(w, at + WIDTH, t, 1 - anti - antiChange, h1, -h2);
      toNeutron += (1 - lepton) * fold(w, at + 3 * WIDTH, t, anti + antiChange, h1, h2);
    }
    return { toProton, toNeutron };
  }
}

function fold(w: Float64Array, at: number, t: number, g: number, g1: number, g2: number): number {
  return (w[at] + w[at + 1] * t) * g + (w[at + 2] + w[at + 3] * t) * g1 + w[at + 4] * t * g2;
}

const MOST_KEPT = 16;
const kept = new Map<string, WeakIntegrals>();

/** The weights of a model are made once. */
export function weakIntegrals(model: WeakModel): WeakIntegrals {
  const key = [model.coulomb, model.radiative, model.finiteMass, model.weakMagnetism, model.fierz].join();
  if (kept.size >= MOST_KEPT) kept.clear();
  const integrals = kept.get(key) ?? new WeakIntegrals(model);
  kept.set(key, integrals);
  return integrals;
}

/** The integrals of section 5.7 of Arbey et al. (2020), with Coulomb's attraction on the electron alone. */
export function bornCoulomb(fierz: number): WeakIntegrals {
  return weakIntegrals({ coulomb: 'sommerfeld', radiative: false, finiteMass: false, weakMagnetism: false, fierz });
}
