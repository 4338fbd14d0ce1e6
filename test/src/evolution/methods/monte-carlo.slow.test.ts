import { expect, test } from 'vitest';
import { EvolutionGenerator } from '../../../../entries/methods.js';
import { expectWithinSigmas, monteCarloSettings } from '../../../support/methods.js';
import { reference } from '../../../support/reference.js';

const file = reference('methods/constrained-mc');
const settings = monteCarloSettings(file);
const PARTONS = [
  ['gluon', 21],
  ['quark singlet', 'quarks'],
];
const rowsOf = (name: string) => file.rows.filter(({ parton, transitions }) => parton === name && transitions <= 4);

test.each(PARTONS)('each constrained slice of the %s, in bins and at points', (name, parton) => {
  const { slices } = new EvolutionGenerator({ ...settings, parton, edges: file.bin_edges }).integrate(2e5);
  for (const { transitions, momentum_in_bin: want } of rowsOf(name)) {
    const { values, errors, sum, sumError } = slices[transitions];
    expectWithinSigmas([...values, sum], [...errors, sumError], [...want, want.reduce((a, b) => a + b)]);
    expect(sumError / sum).toBeLessThan(0.02);
  }
  for (const [k, x] of file.x.entries()) {
    const atPoint = new EvolutionGenerator({ ...settings, parton, x, epsilon: 1e-4 / 3 }).integrate(3e4).slices;
    for (const { transitions, xD } of rowsOf(name))
      expectWithinSigmas(atPoint[transitions].values, atPoint[transitions].errors, [xD[k]]);
  }
});

test.each(PARTONS)('each forward slice of the %s', (name, parton) => {
  const { slices } = new EvolutionGenerator({
    ...settings,
    parton,
    generator: 'forward',
    edges: file.bin_edges,
  }).integrate(2e6);
  for (const { transitions, momentum_in_bin: want } of rowsOf(name)) {
    const held = (list: ArrayLike<number>) => Array.from(list).filter((_, k) => want[k] > 1e-5);
    expectWithinSigmas(held(slices[transitions].values), held(slices[transitions].errors), held(want));
  }
});
