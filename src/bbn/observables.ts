import { OBSERVABLES, type Observable } from '../../schemas/bbn-names.js';
import type { Abundances } from '../../schemas/bbn-results.js';
import type { Nuclide } from './nuclear/nuclides.js';

/** Tritium and Be7 decay later, and are counted with what they become. */
const NUCLEI: Readonly<Record<Observable, readonly string[]>> = {
  Yp: ['He4'],
  'D/H': ['H2'],
  'He3/H': ['He3', 'H3'],
  'Li7/H': ['Li7', 'Be7'],
  'Li6/H': ['Li6'],
  'Be7/H': ['Be7'],
};

/** The atomic masses of helium and hydrogen in u. */
const [HELIUM_MASS, HYDROGEN_MASS] = [4.0026032541, 1.00782503223];

/** The share of helium in the mass, which the microwave background measures, from its share Yp in the nucleons. */
export function heliumMassFraction(Yp: number): number {
  const helium = (HELIUM_MASS * Yp) / 4;
  return helium / (helium + HYDROGEN_MASS * (1 - Yp));
}

export function named(observables: readonly Observable[], values: ArrayLike<number>): Abundances {
  const result: Partial<Abundances> = {};
  for (let k = 0; k < observables.length; k++) result[observables[k]] = values[k];
  return result as Abundances;
}

/** The observables of a network, as functions of its abundances per baryon. */
export class Observer {
  readonly observables: readonly Observable[];
  private readonly places: readonly number[][];
  private readonly proton: number;

  constructor(private readonly nuclides: readonly Nuclide[]) {
    const placesOf = (observable: Observable): number[] =>
      nuclides.flatMap(({ name }, k) => (NUCLEI[observable].includes(name) ? [k] : []));
    this.observables = OBSERVABLES.filter((observable) => placesOf(observable).length > 0);
    this.places = this.observables.map(placesOf);
    this.proton = nuclides.findIndex(({ name }) => name === 'p');
  }

  /** What lies below the absolute tolerance may come out negative, and is then 0. */
  values(y: Float64Array): Float64Array {
    return Float64Array.from(this.places, (places, k) => {
      const sum = places.reduce((total, place) => total + y[place], 0);
      return Math.max(0, k === 0 ? 4 * sum : sum / y[this.proton]);
    });
  }

  /** d value / d y, as [nuclide][observable]. */
  gradients(y: Float64Array): Float64Array {
    const { places, proton } = this;
    const gradients = new Float64Array(this.nuclides.length * places.length);
    for (const [k, value] of this.values(y).entries()) {
      for (const place of places[k]) gradients[place * places.length + k] = k === 0 ? 4 : 1 / y[proton];
      if (k > 0) gradients[proton * places.length + k] = -value / y[proton];
    }
    return gradients;
  }
}
