import { expect, test } from 'vitest';
import { evolve } from '../../../../entries/evolution.js';
import {
  applyMonteCarloTable,
  BUILT_IN_INPUTS,
  EvolutionGenerator,
  fillMonteCarloTable,
} from '../../../../entries/methods.js';
import { readTable, writeTable } from '../../../../index.js';
import { expectClose, expectRefusal, scratch } from '../../../support/checks.js';
import { expectWithinSigmas, monteCarloSettings } from '../../../support/methods.js';
import { reference } from '../../../support/reference.js';

const path = scratch();
const file = reference('methods/constrained-mc');
const settings = { ...monteCarloSettings(file), parton: 21, edges: file.bin_edges };
const theory = { order: 'LO', nf: 4, mu0: 2, alphas: { value: 0.3, mu: 2 } } as const;
const input = BUILT_IN_INPUTS['les-houches'];

test.each([1e-4, 1e-7])('pure bremsstrahlung with epsilon = %d', (epsilon) => {
  for (const row of file.rows.filter(({ transitions }) => transitions === 0)) {
    const parton = row.parton === 'gluon' ? 21 : 'quarks';
    const { values, errors, slices } = new EvolutionGenerator({
      ...settings,
      parton,
      transitions: 0,
      epsilon,
    }).integrate(3e4);
    expectWithinSigmas(values, errors, row.momentum_in_bin);
    const { efficiency, zeroShare, histogram } = slices[0].weights;
    expect(efficiency).toBeGreaterThan(0.01);
    expect(histogram.counts.reduce((a, b) => a + b)).toBe(Math.round(3e4 * (1 - zeroShare)));
  }
});

test('a table of events serves any input', async () => {
  const x = [0.01, 0.3];
  await writeTable(fillMonteCarloTable({ ...theory, mu: 100, x, events: 1e4 }), path('operator.arrow'));
  const table = await readTable(path('operator.arrow'));
  for (const source of [input, BUILT_IN_INPUTS['cteq4-type']]) {
    const pdf = evolve({ ...theory, input: source });
    for (const [k, { values, errors }] of applyMonteCarloTable(table, source).entries()) {
      expectWithinSigmas(values, errors, pdf.partons(x[k], 1e4));
      expect(errors[6] / values[6]).toBeLessThan(0.02);
    }
  }
  const { input: reference, parton, ...binned } = settings;
  const bins = applyMonteCarloTable(fillMonteCarloTable({ ...binned, transitions: 1 }), reference, { only: 1 });
  const want = file.rows.find((row) => row.parton === 'gluon' && row.transitions === 1).momentum_in_bin;
  expectWithinSigmas(
    bins.map(({ values }) => values[6]),
    bins.map(({ errors }) => errors[6]),
    want,
  );
});

test('is a method of evolve', async () => {
  const [pdf, main] = [
    evolve({ ...theory, input, method: 'constrained-mc', events: 4000 }),
    evolve({ ...theory, input }),
  ];
  expectWithinSigmas(pdf.partons(0.1, 400), pdf.statisticalErrors(0.1, 400), main.partons(0.1, 400));
  expect(pdf.errorEstimate).toBeGreaterThan(1e-3);
  expectClose([pdf.xfxQ2(21, 0.1, 4)], [main.xfxQ2(21, 0.1, 4)], 1e-2);
  await expectRefusal(() => pdf.partons(0.1, 2), 'OUT_OF_RANGE', 'muMin');
});

test.each([
  [{ order: 'NLO' }, 'order is NLO'],
  [{ nf: undefined, masses: { c: 1.5 } }, 'masses'],
  [{ type: 'helicity' }, 'type'],
  [{ mu: 0.9 }, 'upwards'],
  [{ parton: 5 }, 'parton'],
  [{ edges: [0.5, 0.1] }, 'edges'],
  [{ edges: undefined, x: 0.1, generator: 'forward' }, 'forward'],
  [{ epsilon: 0.1 }, 'epsilon'],
])('refuses %o', (more, text) =>
  expectRefusal(() => new EvolutionGenerator({ ...settings, ...more }), 'INVALID_ARGUMENT', text),
);

test('says where four transitions are too few', () => {
  const warnings: string[] = [];
  const onWarning = ({ message }) => warnings.push(message);
  evolve({
    ...theory,
    alphas: { value: 0.9, mu: 2 },
    input,
    method: 'constrained-mc',
    events: 2000,
    xMin: 1e-8,
    onWarning,
  }).partons(1e-8, 1e8);
  expect(warnings).toEqual([expect.stringContaining('Raise transitions')]);
});
