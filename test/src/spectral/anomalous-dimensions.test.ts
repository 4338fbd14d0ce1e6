import { expect, test } from 'vitest';
import { exactSequence, identifySequence, readMomentSystem } from '../../../entries/spectral.js';
import { type Kernel, mellinMoment } from '../../../src/qcd/kernel.js';
import { splittingFunctions } from '../../../src/qcd/splitting.js';
import { reference } from '../../support/reference.js';
import { residueOf } from '../../support/spectral.js';

const { p, non_singlet: stated } = reference('spectral/014-moments');
const NAMES = { 'LO:CF': 'CF', 'NLO:CA*CF': 'CACF', 'NLO:CF*nf': 'CFnf', 'NLO:CF^2': 'CFCF' };
const { system } = readMomentSystem('grids/moments/non-singlet.yaml');
const found = Object.fromEntries(
  Object.values(NAMES).map((name) => [
    name,
    identifySequence({ terms: system.sequence({ name }, 261).slice(1), first: 1 }),
  ]),
);

test.each(Object.entries(NAMES))('the moments of %s give its recurrence and its harmonic sums', (key, name) => {
  const { moments, N200_mod_p, N200, recurrence_all_N: least } = stated[key];
  const { recurrence, closedForm } = found[name];
  expect([recurrence?.order, recurrence?.degree]).toEqual([least.order, least.degree]);
  const form = exactSequence(String(closedForm));
  for (const [n, value] of Object.entries(moments)) expect(String(form(Number(n)))).toBe(value);
  expect([residueOf(form(200), p), form(200).toNumber()]).toEqual([N200_mod_p, expect.closeTo(N200, 11)]);
});

test.each([2, 4, 12, 100, 400])('the harmonic sums at N = %d are the moments of the evolution kernels', (n) => {
  const [CF, CACF, CFnf, CFCF] = Object.values(found).map(
    ({ closedForm }) => closedForm?.at(n).toNumber() ?? Number.NaN,
  );
  for (const nf of [3, 5]) {
    const [oneLoop, twoLoop] = (['LO', 'NLO'] as const).map(
      (order) => -mellinMoment(splittingFunctions(order, nf)['ns+'] as Kernel, n),
    );
    expect(oneLoop).toBeCloseTo((4 / 3) * CF, 9);
    expect(twoLoop).toBeCloseTo((4 / 3) * (3 * CACF + nf * CFnf + (4 / 3) * CFCF), 8);
  }
});
