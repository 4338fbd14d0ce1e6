// One LO evolution by each method, and what each can do beyond the main engine.
import { evolve } from 'gridfold/evolution';
import { BUILT_IN_INPUTS, EvolutionGenerator, inverseLaplace, LaplaceGluon, TruncatedMoments } from 'gridfold/methods';

const theory = /** @type {const} */ ({ order: 'LO', nf: 4, mu0: 2, alphas: { value: 0.3, mu: 2 } });
const input = BUILT_IN_INPUTS['les-houches'];
const pdf = evolve({ ...theory, input });
console.log('x g at x = 0.01 and 100 GeV');
console.log('  main engine', pdf.xfxQ2(21, 0.01, 1e4));
console.log('  CANDIA     ', evolve({ ...theory, input, method: 'candia' }).xfxQ2(21, 0.01, 1e4));
console.log('  Laguerre   ', evolve({ ...theory, input, method: 'laguerre' }).xfxQ2(21, 0.01, 1e4));

// From F2 alone.
const value = (/** @type {number} */ x, /** @type {number} */ q2) =>
  [1, 2, 3, 4].reduce(
    (sum, pid) => sum + ((pid % 2 ? 1 : 4) / 9) * (pdf.xfxQ2(pid, x, q2) + pdf.xfxQ2(-pid, x, q2)),
    0,
  );
console.log('  Laplace    ', new LaplaceGluon({ f2: { value, xMin: 1e-7 }, alphas: pdf.alphasQ2 }).closed(0.01, 1e4));

// From chains of emissions that all end as this gluon.
const generator = new EvolutionGenerator({ ...theory, input, mu: 100, parton: 21, x: 0.01, transitions: 2 });
const { values, errors } = generator.integrate(1e4);
console.log('  Monte Carlo', values[0], '+-', errors[0]);
const [batch] = generator.events(100);
console.log('the z of one event:', ...batch.z.subarray(0, batch.offsets[1]));

// Measured moments from x0 = 0.1 on, evolved without a density.
const moments = [0.1386, 0.0388, 0.01386, 0.006027, 0.003017];
console.log('moments at 10 GeV:', ...new TruncatedMoments({ mu0: 1, nf: 4, lambda: 0.232, x0: 0.1, moments }).at(100));
console.log('sin 30 from its Laplace transform:', inverseLaplace('1/(s^2 + 1)', 30, { order: 48 }));
