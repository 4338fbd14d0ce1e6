import { expect, test } from 'vitest';
import {
  Convolver,
  createXGrid,
  evolutionOperators,
  evolve,
  FlavourOperator,
  fillOperatorTable,
  StoredEvolution,
  splittingFunctions,
  splittingOperator,
} from '../../../entries/evolution.js';
import { createTable, readTable, writeTable } from '../../../index.js';
import { expectClose, expectRefusal, scratch } from '../../support/checks.js';
import { difference, lesHouches } from '../../support/evolution.js';

const path = scratch();
const { input, ...theory } = { ...lesHouches(), xMin: 1e-5, mu0: 2, muMin: 1.2, muMax: 300, matchAt: { b: 1.2 } };
const table = fillOperatorTable(theory);
const largest = (values) => Array(values.length).fill(Math.max(...values.map(Math.abs)));

test.each(['arrow', 'parquet'])(
  'operators stored as %s equal the direct evolution of each input',
  async (extension) => {
    await writeTable(table, path(`operators.${extension}`));
    const stored = new StoredEvolution(await readTable(path(`operators.${extension}`)));
    const inputs = Array.from({ length: 35 }, (_, k) => (pid, x) => input(pid, x) * (pid === 21 ? 1 + k * x : 1));
    const results = stored.evolveAll(inputs, { onWarning: () => {} });
    for (const k of [0, 31, 34]) {
      const direct = evolve({ ...theory, input: inputs[k], grid: stored.grid.settings, onWarning: () => {} });
      expect(difference(results[k], direct, [1.44, 3, 4, 29.16, 30, 9e4])).toBeLessThan(1e-6);
    }
  },
);

test('operators add, multiply and apply', () => {
  const [toTen, toHundred] = evolutionOperators(theory, [10, 100]);
  const [second] = evolutionOperators({ ...theory, mu0: 10 }, [100]);
  const stored = new StoredEvolution(table);
  const start = stored.sample(input);
  const wanted = toHundred.apply(start).values;
  expectClose(second.times(toTen).apply(start).values, wanted, 1e-12, largest(wanted));
  expectClose(stored.operator(1e4).apply(start).values, wanted, 1e-7, largest(wanted));
  expectClose(
    evolve({ ...theory, input, grid: stored.grid.settings }).densities(1e4).values,
    wanted,
    1e-7,
    largest(wanted),
  );
  const mixed = toTen.times(2).plus(toHundred.times(-1)).apply(start).values;
  expectClose(
    mixed,
    toTen.apply(start).values.map((value, k) => 2 * value - wanted[k]),
    1e-13,
    largest(wanted),
  );
});

test('a matrix by partons gives the evolved density', () => {
  const [operator] = evolutionOperators(theory, [100]);
  const { x } = operator.grid;
  const bottom = [-3, -2, -1, 21, 1, 2, 3].reduce((sum, pid) => {
    const matrix = operator.matrix(5, pid);
    return sum + x.reduce((row, at, j) => row + matrix[20 * x.length + j] * input(pid, at), 0);
  }, 0);
  expectClose([bottom], [evolve({ ...theory, input, tolerance: 1e-8 }).xfxQ2(5, x[20], 1e4)], 1e-6);
});

test('the splitting operator is the slope of the evolution', () => {
  const pdf = evolve({ ...theory, order: 'LO', input, tolerance: 1e-9 });
  const here = pdf.densities(100);
  const slope = splittingOperator(here.grid, 5, splittingFunctions('LO', 5))
    .times(pdf.alphasQ2(100) / (4 * Math.PI))
    .apply(here).values;
  const [above, below] = [1e-3, -1e-3].map((step) => pdf.densities(100 * Math.exp(step)).values);
  expectClose(
    above.map((value, k) => (value - below[k]) / 2e-3),
    slope,
    1e-6,
    largest(slope),
  );
});

test('a kernel of one’s own is integrated adaptively, and one that diverges says so', async () => {
  const grid = createXGrid({ edges: [1e-3, 0.2, 1], degrees: [10, 10] });
  const convolver = new Convolver(grid, Float64Array.of(0.01, 0.2, 0.7));
  const { sample, ...own } = splittingFunctions('NLO', 4).gg;
  const wanted = convolver.weights({ ...own, sample });
  expectClose(convolver.weights(own), wanted, 1e-10, largest(wanted));
  await expectRefusal(
    () => convolver.weights({ regular: (_, rest) => 1 / rest, plus: [], delta: 0 }),
    'NO_CONVERGENCE',
    'z = 1',
  );
  await expectRefusal(
    () => convolver.weights({ regular: (z) => Math.sin(1e9 * z * z), plus: [], delta: 0 }),
    'NO_CONVERGENCE',
    'x = 0.01',
  );
});

test('a mismatch is named', async () => {
  const stored = new StoredEvolution(table);
  stored.require(theory);
  await expectRefusal(
    () => stored.require({ ...theory, masses: { ...theory.masses, b: 4.75 } }),
    'SETTINGS_MISMATCH',
    'masses.b = 4.5',
  );
  await expectRefusal(() => stored.require({ ...theory, muMax: 500 }), 'SETTINGS_MISMATCH', 'muMax = 300');
  await expectRefusal(() => stored.operator(1e6), 'OUT_OF_RANGE', 'muMax = 300');
  const other = FlavourOperator.identity(createXGrid({ edges: [1e-3, 1], degrees: [10] }), 5);
  await expectRefusal(() => stored.operator(100).plus(other), 'SETTINGS_MISMATCH', 'edges');
  await expectRefusal(() => stored.operator(100).times(stored.operator(100)), 'SETTINGS_MISMATCH', 'flavour numbers');
  await expectRefusal(
    () => new StoredEvolution(createTable({ ...table, kind: 'spline' })),
    'SETTINGS_MISMATCH',
    'kind',
  );
  await expectRefusal(
    () => new StoredEvolution(createTable({ ...table, arrays: { matrices: table.arrays.matrices } })),
    'INVALID_TABLE',
  );
});

test('an input that the stored grid cannot hold gets a warning', () => {
  const warnings = [];
  new StoredEvolution(table).evolveAll([{ g: 'exp(-((x - 0.2)/0.03)^2) + (1-x)^5' }], {
    onWarning: ({ code }) => warnings.push(code),
  });
  expect(warnings).toEqual(['INTERPOLATION_ERROR']);
});
