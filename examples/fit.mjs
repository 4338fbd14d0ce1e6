// Fits pseudo-data, hands the same problem to a minimiser of one's own, and profiles the built-in set.
import { fileURLToPath } from 'node:url';
import { loadPdfSet } from 'gridfold';
import { Chi2, fit, fittedPdfSet, predictMembers, problemOfCard, profileSet } from 'gridfold/fit';

const card = fileURLToPath(new URL('../grids/fit/pseudo-data.yaml', import.meta.url));
const problem = await problemOfCard(card);
const result = fit(problem);
const fitted = fittedPdfSet(result.set);
const gluon = fitted.uncertainty(fitted.members().map((member) => member.xfxQ2(21, 0.01, 100)));
console.log(
  `chi2 = ${result.chi2.toFixed(1)}; x g(0.01, 10 GeV) = ${gluon.central.toFixed(2)} +- ${gluon.symmetric.toFixed(2)}`,
);

const atStart = new Chi2(problem.sets).evaluate(problem.predict(problem.start));
const { gradient } = atStart.derivatives(problem.jacobian(problem.start));
console.log(
  `at the start chi2 = ${atStart.total.toFixed(1)}, with the slope ${gradient[0].toFixed(1)} in ${problem.free[0].name}`,
);

const set = await loadPdfSet('gridfold-hera');
const { chi2, predictions } = await predictMembers(card, set);
console.log(`profiled: chi2 = ${profileSet(set, chi2, predictions).chi2After.toFixed(1)}`);
