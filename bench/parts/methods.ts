import { evolve } from 'gridfold/evolution';
import { BUILT_IN_INPUTS, EvolutionGenerator } from 'gridfold/methods';
import { printTable, printTargets } from '../report.js';
import { duration, sink, time } from '../timing.js';

/** A gluon and quarks that obey the sum rules at 1 GeV. */
function input(pid: number, x: number): number {
  if (pid === 21) return 1.9083594473 * x ** -0.2 * (1 - x) ** 5;
  if (pid === 2) return 2.1875 * Math.sqrt(x) * (1 - x) ** 3;
  if (pid === 1) return 1.23046875 * Math.sqrt(x) * (1 - x) ** 4;
  return pid === -1 ? 0.6733449216 * x ** -0.2 * (1 - x) ** 7 : 0;
}

const edges = [0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 0.6];
const chains = { order: 'LO', nf: 3, lambda: 0.245748338, mu0: 1, mu: 1000, input, edges } as const;

/** From nothing, until the sum over the bins is good to 0.3%. */
function slice(parton: 21 | 'quarks', transitions: number): string[] {
  const start = performance.now();
  const generator = new EvolutionGenerator({ ...chains, parton });
  for (let draws = 1e5; ; ) {
    const { sum, sumError } = generator.slice(transitions, draws);
    const [error, seconds] = [sumError / sum, (performance.now() - start) / 1000];
    const verdict = `60 s, ${seconds < 60 ? 'met' : 'MISSED'}`;
    if (error <= 3e-3)
      return [
        `${parton === 21 ? 'gluon' : parton}, ${transitions}`,
        String(draws),
        `${(100 * error).toFixed(2)}%`,
        duration(seconds),
        verdict,
      ];
    draws = Math.ceil(1.2 * draws * (error / 3e-3) ** 2);
  }
}

export function run(): void {
  let calls = 0;
  const candia = time(() => {
    // A grid that has not been met, so that the matrices of the kernels count too.
    const xMin = 1e-7 * (1 - 1e-6 * calls++);
    const alphas = { value: 0.35, mu: Math.SQRT2 };
    const masses = { c: Math.SQRT2, b: 4.5, t: 175 };
    const source = BUILT_IN_INPUTS['les-houches'];
    sink[0] = evolve({ method: 'candia', order: 'NNLO', mu0: Math.SQRT2, alphas, masses, xMin, input: source }).xfxQ2(
      21,
      0.1,
      1e4,
    );
  }, 4);
  const laguerre = time(() => {
    const source = BUILT_IN_INPUTS['cteq4-type'];
    sink[0] = evolve({ method: 'laguerre', order: 'NLO', nf: 4, mu0: 2, lambda: 0.2, degree: 30, input: source }).xfxQ2(
      21,
      0.1,
      200,
    );
  });
  const gluons = (): EvolutionGenerator => new EvolutionGenerator({ ...chains, parton: 21, transitions: 0 });
  const weights = time(() => {
    sink[0] = gluons().integrate(1e6).values[0];
  }, 3);
  const exclusive = time(() => {
    for (const batch of gluons().events(1e6)) sink[0] = batch.z.length;
  }, 3);
  printTargets('The other evolution methods', [
    ['CANDIA, NNLO to 10 TeV and x = 1e-7, with its kernels', candia, 1],
    ['Laguerre, NLO at degree 30, with its kernels', laguerre, 0.05],
    ['1e6 constrained gluon events without transitions', weights, 2],
    ['the same, with the time and flavour of each emission', exclusive, 2],
  ]);
  const rows = ([21, 'quarks'] as const).flatMap((parton) => [0, 1, 2, 3, 4].map((n) => slice(parton, n)));
  printTable('Each constrained slice to 0.3%', ['parton, transitions', 'draws', 'error', 'gridfold', 'target'], rows);
}
