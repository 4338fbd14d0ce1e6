// From a differential equation to exact moments, their recurrence and their form in harmonic sums.
import { identifySequence, MomentSystem, sumSeries } from 'gridfold/spectral';

const system = new MomentSystem({
  equations: ["I' = (1 + eps)*I/(1-x)", "J' = I/(1+x)"],
  initial: ['I(0) = 1/eps', 'J(0) = 0'],
});

for (const sequence of system.compute(100, 1)) {
  const moments = system.sequence(sequence, 100);
  const { recurrence, closedForm, reason } = identifySequence(moments);
  console.log(`${sequence.name} at eps^${sequence.order}: moment 5 is ${system.moment(sequence, 5)}`);
  console.log(`  recurrence of order ${recurrence?.order}, solved by ${closedForm ?? reason}`);
  console.log(`  sum at x = 1/2: ${sumSeries(moments, 0.5).value.toFixed(14)}`);
}
