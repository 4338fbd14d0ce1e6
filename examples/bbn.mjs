// Primordial abundances in the standard and in a changed cosmology: node examples/bbn.mjs
import { compareWithObservations, solveBbn } from 'gridfold/bbn';

const standard = solveBbn({ omegaB: 0.02242 }, { errors: 'linear' });
console.log(standard.abundances, standard.errors?.sigma);

/** @type {import('gridfold/bbn').Component} A field whose energy falls as the sixth power of the scale factor. */
const kination = { name: 'kination', share: ({ a }) => ({ density: 2e-10 / a ** 6 }) };
const changed = solveBbn(
  { components: [kination, { type: 'wimp', particle: 'majorana', coupling: 'neutrinos', mass: '8 MeV' }] },
  { errors: 'linear' },
);

for (const result of [standard, changed]) {
  const { chi2, excluded } = compareWithObservations(result);
  console.log(`N_eff ${result.neff.toFixed(3)}: chi2 ${chi2.toFixed(1)}, ${excluded ? 'excluded' : 'allowed'}`);
}
