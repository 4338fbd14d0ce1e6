import { Lecs } from '../../entries/chiral.js';
import { reference } from './reference.js';

export function referenceLecs(name: string, mu: number) {
  const { Li, Ci } = reference('chiral/lecs').sets.find((set) => set.name === name);
  return Lecs.fromValues([...Li, ...Ci], mu, name);
}

/** The figures in a sentence on tolerances, in their order. */
export const tolerancesIn = (text: string) => (text.match(/\de-\d+/g) ?? []).map(Number);
