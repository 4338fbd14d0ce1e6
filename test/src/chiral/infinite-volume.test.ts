import { expect, test } from 'vitest';
import {
  BE14,
  chiralExpansion,
  chiralParts,
  consistentInputs,
  LEC_NAMES,
  Lecs,
  randomLecs,
} from '../../../entries/chiral.js';
import { expectClose, expectRefusal } from '../../support/checks.js';
import { referenceLecs } from '../../support/chiral.js';
import { reference, tolerancesIn } from '../../support/reference.js';

const figures = reference('chiral/masses_decay_vev');

test.each(figures.cases)('the 40 parts at $inputs', ({ inputs: { lecs, ...inputs }, results }) => {
  const [tight, loose] = tolerancesIn(figures.tolerance);
  const got = chiralParts(inputs, referenceLecs(lecs, inputs.mu));
  for (const [quantity, parts] of Object.entries(results)) {
    for (const [part, value] of Object.entries(parts))
      expectClose([got[quantity][part]], [value], part === '6R' ? loose : tight);
  }
});

test.each(figures.pseudo_threshold)('meta = 2 mpi', ({ '6R': want, note, ...inputs }) => {
  const got = chiralParts(inputs, Lecs.of({ mu: inputs.mu }));
  expectClose(
    Object.keys(want).map((quantity) => got[quantity]['6R']),
    Object.values(want),
    tolerancesIn(note)[0],
  );
});

const polynomials = reference('chiral/lec_coefficients');

test.each(polynomials.quantities)('the coefficients of $quantity', ({ quantity, ...tables }) => {
  const got = chiralExpansion(polynomials.inputs).coefficients()[quantity];
  const want = {
    '4L': tables['4L_per_unit_Li'],
    '6L': { ...tables['6L_linear'], ...tables['6L_quadratic'] },
    '6C': tables['6C_per_unit_Ci'],
  };
  for (const [part, values] of Object.entries(want)) {
    expect(Object.keys(got[part]).sort()).toEqual(Object.keys(values).sort());
    expectClose(
      Object.keys(values).map((key) => got[part][key]),
      Object.values(values),
      tolerancesIn(polynomials.tolerance)[0],
    );
  }
});

const consistent = reference('chiral/getfpimeta');

test.each(consistent.cases)('consistent meta and fpi at $mpi, $mk', ({ mpi, mk, ...orders }) => {
  const { lecs, ...inputs } = consistent.inputs;
  for (const [order, want] of Object.entries(orders)) {
    const got = consistentInputs(inputs, referenceLecs(lecs, inputs.mu), { mpi, mk, order });
    expectClose([got.meta, got.fpi], [want.meta, want.fpi], tolerancesIn(consistent.tolerance)[0]);
  }
});

test('the gradient is that of the fold', () => {
  const expansion = chiralExpansion({ mpi: 0.2 });
  const gradient = expansion.gradient(BE14);
  for (const [k, name] of LEC_NAMES.entries()) {
    const [low, high] = [-1e-4, 1e-4].map((step) => expansion.fold(BE14.plus(Lecs.of({ [name]: step }))));
    for (const quantity of expansion.quantities) {
      expect(gradient[quantity][k]).toBeCloseTo((high[quantity].total - low[quantity].total) / 2e-4, 8);
    }
  }
});

test('the total depends on mu only at the next order', () => {
  const set = randomLecs({ seed: 2 }).times(0.1);
  // The change of the total, over that of one part at p6. It falls as the squared masses, times their logarithms.
  const residue = (scale: number) => {
    const [mpi, mk] = [0.2 * scale, 0.45 * scale];
    const inputs = consistentInputs({ mpi, mk, meta: Math.sqrt((4 * mk * mk - mpi * mpi) / 3) }, set, { order: 'p4' });
    const [here, there] = [0.77, 1.2].map((mu) => chiralParts({ ...inputs, mu }, set.runTo(mu)));
    return Math.max(
      ...Object.keys(here).map((q) => Math.abs((there[q].total - here[q].total) / (there[q]['6R'] - here[q]['6R']))),
    );
  };
  expect(residue(0.1)).toBeLessThan(1e-2);
  expect(residue(0.001)).toBeLessThan(residue(0.1) / 100);
});

test('equal masses give equal results', () => {
  const { mpi, mk, meta, fpi, fk, feta, qqup, qqstrange } = chiralParts({ mpi: 0.4, mk: 0.4, meta: 0.4 }, randomLecs());
  for (const [a, b] of [
    [mk, mpi],
    [meta, mpi],
    [fk, fpi],
    [feta, fpi],
    [qqstrange, qqup],
  ])
    expectClose(Object.values(a), Object.values(b), 1e-11);
});

test('what cannot be computed is refused', async () => {
  await expectRefusal(() => chiralParts({ mu: 1 }, BE14), 'SETTINGS_MISMATCH', 'mu = 1 GeV', '0.77', 'runTo');
  await expectRefusal(() => chiralParts({ mk: 0.2, meta: 0.6 }, BE14), 'OUT_OF_RANGE', 'could decay');
  await expectRefusal(() => chiralParts({ mpi: 0 }, BE14), 'OUT_OF_RANGE', 'mpi is 0');
  await expectRefusal(() => chiralParts({ mPi: 0.2 }, BE14), 'INVALID_ARGUMENT', 'mpi');
  await expectRefusal(() => chiralParts({}, { L4: 0 }), 'INVALID_ARGUMENT', 'Lecs.of');
  await expectRefusal(() => consistentInputs({}, BE14, { mpi: 0.5, mk: 0.2 }), 'NO_CONVERGENCE', 'mpi = 0.5');
});
