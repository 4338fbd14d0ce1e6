import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { BbnTable, fillBbnTable, heliumTable, readBbnTable, scanBbn, solveBbn } from '../../../entries/bbn.js';
import { Random } from '../../../src/numerics/random.js';
import { primatTables, QUICK, valuesOf } from '../../support/bbn.js';
import { expectClose, expectRefusal, scratch } from '../../support/checks.js';
import { expectBadInput, gridfold } from '../../support/command.js';
import { hasData } from '../../support/data.js';

const path = scratch();

function expectDirect(table, settingsAt, accuracy) {
  const random = new Random(7);
  for (let k = 0; k < 12; k++) {
    const point = Object.fromEntries(
      table.parameters.map(({ name, from, to }) => [name, from + (to - from) * random.uniform()]),
    );
    expectClose(
      Object.values(table.abundances(point)),
      valuesOf(solveBbn({ ...settingsAt(point), tolerance: 1e-7 })),
      accuracy,
    );
  }
}

test('a table over the default ranges equals the direct solution to 1e-5', async () => {
  const table = new BbnTable(await fillBbnTable({ network: 'key' }));
  expect(table.parameters.map(({ name }) => name)).toEqual(['omegaB', 'deltaNeff', 'lifetime']);
  expect(table.record.rates).toContainEqual(
    expect.objectContaining({ name: 'H2 + p -> He3 + g', source: 'Coc et al. 2015' }),
  );
  expectDirect(table, (point) => ({ network: 'key', ...point }), 1e-5);
});

test('the stored table is what its card gives', async () => {
  const { code, out } = await gridfold('fill', 'grids/bbn/planck.yaml', '-o', path('planck.arrow'), '--json');
  expect([code, JSON.parse(out).checked.abundances < 1e-5]).toEqual([0, true]);
  const [fresh, stored] = await Promise.all([path('planck.arrow'), 'grids/bbn/planck.parquet'].map(readBbnTable));
  expect(fresh.record.rates).toEqual(stored.record.rates);
  expectClose(Object.values(fresh.abundances()), Object.values(stored.abundances()), 2e-6);
});

test.skipIf(!hasData)(
  "a table over a WIMP's mass and a degeneracy, with the tables of PRIMAT, on threads",
  async () => {
    const wimp = (mass) =>
      ({ components: [{ type: 'wimp', particle: 'majorana', coupling: 'neutrinos', mass }] }) as const;
    const base = { primat: await primatTables(), network: 'primat-small' };
    const parameters = { 'wimp.mass': { from: '2 MeV', to: '20 MeV', log: true }, xi: { from: -0.05, to: 0.05 } };
    const table = new BbnTable(await fillBbnTable({ ...base, ...wimp(0.01) }, { parameters, threads: 2 }));
    expectDirect(table, (point) => ({ ...base, ...wimp(point['wimp.mass']), xi: point.xi }), 1e-5);
    await expectRefusal(
      () => heliumTable(table, 'camb'),
      'INVALID_ARGUMENT',
      'needs the parameters omegaB and deltaNeff',
    );
  },
);

test('too few points are warned of, and a point that fails is named', async () => {
  const warnings = [];
  const parameters = { omegaB: { from: 0.005, to: 0.04, points: 4 } };
  await fillBbnTable(QUICK, { parameters, onWarning: ({ code }) => warnings.push(code) });
  expect(warnings).toEqual(['INTERPOLATION_ERROR']);
  const components = [{ type: 'dark-entropy', kappa: 0, exponent: 4 }] as const;
  const failing = () =>
    fillBbnTable({ ...QUICK, components }, { parameters: { 'dark-entropy.kappa': { from: 0, to: 5 } } });
  await expectRefusal(failing, 'NO_CONVERGENCE', 'dark-entropy.kappa = ', 'heat capacity');
});

test('a scan is the same on threads, and the scan of the preset alterbbn has no jump at xi = 0', async () => {
  const ranges = { xiE: { from: -1e-3, to: 1e-3, points: 3 }, deltaNeff: { from: 0, to: 1, points: 2 } };
  const settings = { ...QUICK, preset: 'alterbbn' } as const;
  const [one, two] = await Promise.all([1, 2].map((threads) => scanBbn(settings, ranges, { threads })));
  expect(two).toEqual(one);
  const [below, at, above] = [0, 2, 4].map((k) => one.points[k].abundances.Yp);
  expectClose([at], [(below + above) / 2], 2e-5);
});

test('a thousand random draws give the covariance', () => {
  const [drawn, shifted] = (['monte-carlo', 'covariance'] as const).map((errors) => solveBbn({}, { errors }).errors);
  // A standard deviation from 1000 draws scatters by 2.2%, and a correlation by at most 0.032.
  expectClose(Object.values(drawn.sigma).toSpliced(4, 1), Object.values(shifted.sigma).toSpliced(4, 1), 3 * 0.022);
  expectClose(drawn.correlation.flat(), shifted.correlation.flat(), 3 * 0.032, new Array(36).fill(1));
});

test('the example of a map runs', async () => {
  const { code, out } = await gridfold('bbn', 'grids/bbn/dark-density.yaml', '--map', path('map.svg'));
  expect([code, out.includes('allowed\n'), out.includes('excluded\n')]).toEqual([0, true, true]);
});

test('a table over a degeneracy and the factor of a rate takes them from the flags, in any spelling', async () => {
  const parameters =
    '{ xi: { from: -0.01, to: 0.01, points: 2 }, "rateScale.d(p,g)He3": { from: 0.9, to: 1.1, points: 3 } }';
  writeFileSync(
    path('xi.yaml'),
    `kind: bbn\nnetwork: key\naccuracy: 1e-3\nrateScale: { "d(d,p)t": 1.2 }\nparameters: ${parameters}\n`,
  );
  expect((await gridfold('fill', path('xi.yaml'), '-o', path('xi.arrow'))).error).toBe('');
  const json = async (run) => JSON.parse((await run).out);
  const flags = ['--xi', '0.008', '--scale', 'd_p__He3_g=1.07', '--scale', 'd_d__t_p=1.2', '--json'];
  const [stored, direct] = [
    await json(gridfold('bbn', '--table', path('xi.arrow'), ...flags)),
    await json(gridfold('bbn', '--network', 'key', ...flags)),
  ];
  expectClose(valuesOf(stored), valuesOf(direct), 1e-3);
  expectBadInput(await gridfold('bbn', '--table', path('xi.arrow'), '--xi', '-0.01,0,0'), 'one xi for all');
});
