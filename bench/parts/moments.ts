import { guessRecurrence, identifySequence, Rational, readMomentSystem } from 'gridfold/spectral';
import { printTargets } from '../report.js';
import { sink, type Timing, time } from '../timing.js';

const timed = (job: () => number | undefined): Timing => time(() => sink.fill(job() ?? Number.NaN), 4);

export async function run(): Promise<void> {
  const moments = readMomentSystem('grids/moments/non-singlet.yaml').system.sequence({ name: 'CFCF' }, 261);
  const twoLoop = {
    terms: moments.slice(1).map(({ numerator, denominator }) => Rational.of(numerator, denominator)),
    first: 1,
  };
  printTargets('Exact moments', [
    [
      '2000 moments of three integrals at four orders, from the card',
      timed(() => readMomentSystem('grids/moments/hypergeometric.yaml').system.compute(2001, 1).length),
      1,
    ],
    ['the recurrence of order 5 and degree 31, from 260 moments', timed(() => guessRecurrence(twoLoop)?.degree), 5],
    ['the same with its harmonic sums and their proof', timed(() => identifySequence(twoLoop).closedForm?.from), 5],
  ]);
}
