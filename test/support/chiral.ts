import { Lecs } from '../../entries/chiral.js';
import { reference } from './reference.js';

export function referenceLecs(name: string, mu: number) {
  const { Li, Ci } = reference('chiral/lecs').sets.find((set) => set.name === name);
  return Lecs.fromValues([...Li, ...Ci], mu, name);
}
