import { writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { readDegreesOfFreedom } from '../../../src/formats/dof/read.js';
import { elapsedTime, freeStreamingLength, hubbleRate } from '../../../src/thermo/expansion.js';
import { STANDARD_MODEL_DOF as fit } from '../../../src/thermo/standard-model-fit.js';
import { expectClose, expectRefusal, scratch } from '../../support/checks.js';
import { dataPath, hasData } from '../../support/data.js';
import { reference } from '../../support/reference.js';

const path = scratch();

describe('the fit of the degrees of freedom', () => {
  const { values, values_rel_tol, borsanyi_2016: lattice } = reference('relic/dof-fit');

  it('gives the reference values', () => {
    for (const { T, g_eff, h_eff } of values) expectClose([fit.gEff(T), fit.hEff(T)], [g_eff, h_eff], values_rel_tol);
  });

  it('lies within the stated 5.4% of the lattice table', () => {
    const ours = lattice.log10_T_MeV.map((log) => fit.gEff(10 ** (log - 3)));
    expectClose(ours, lattice.g_eff, 0.055);
  });

  it('has the slope of its own h on each branch', () => {
    for (const T of [3e-5, 2e-4, 0.01, 0.119, 0.121, 0.2, 30, 1e8]) {
      const difference = Math.log(fit.hEff(T * Math.exp(1e-5)) / fit.hEff(T * Math.exp(-1e-5))) / 2e-5;
      expect(fit.hSlope(T)).toBeCloseTo(difference, 6);
    }
    expectClose([fit.gEff(0), fit.hEff(0), 1 + fit.hSlope(0)], [3.383, 3.931, 1], 1e-12);
  });

  it('refuses a negative temperature', () => expectRefusal(() => fit.gEff(-1), 'OUT_OF_RANGE', '-1'));
});

describe.skipIf(!hasData)('the expansion with a table', () => {
  const { cosmology, rel_tol, dof: rows, hubble_time, free_streaming } = reference('relic/thermodynamics');
  const table = () => readDegreesOfFreedom(dataPath(cosmology.dof.split(',')[0]));

  it('gives the degrees of freedom and the Hubble rate of micrOMEGAs', () => {
    const dof = table();
    for (const { T, g_eff, h_eff, dlnh_dlnT, hubble_GeV } of rows) {
      expectClose([dof.gEff(T), dof.hEff(T), hubbleRate(dof, T)], [g_eff, h_eff, hubble_GeV], rel_tol.g_h_hubble);
      expectClose([dof.hSlope(T)], [dlnh_dlnT], Number.parseFloat(rel_tol.dlnh_dlnT), [1]);
    }
  });

  it('gives its times and free-streaming lengths', () => {
    const dof = table();
    for (const { T1, T2, seconds } of hubble_time) expectClose([elapsedTime(dof, T1, T2)], [seconds], rel_tol.time);
    for (const { p_over_m, T1, T2, Mpc } of free_streaming) {
      expectClose([freeStreamingLength(dof, p_over_m, T1, T2)], [Mpc], rel_tol.free_streaming);
    }
  });

  it.each(['GG.thg', 'HP_B.thg', 'HP_C.thg', 'LM.thg', 'eos2020.dat'])('reads %s', (name) => {
    const dof = readDegreesOfFreedom(dataPath(`relic/dof/${name}`));
    expectClose([dof.gEff(0), dof.hEff(0), dof.gEff(0.005), dof.hEff(1e9)], [3.38, 3.93, 10.75, 105.5], 0.015);
  });
});

describe('a table of the degrees of freedom', () => {
  const read = (text) => {
    writeFileSync(path('dof.txt'), text);
    return readDegreesOfFreedom(path('dof.txt'));
  };

  it.each([
    '# T h g\n0 4 3\n0.1 4 3\n1 5.5 4\n10 7 5\n100 8.5 6\n',
    'T,h,g\r\n100,8.5,6\r\n10,7,5\r\n1,5.5,4\r\n0.1,4,3',
    '\ufeff"T";"h";"g"\n0,1;4;3\n1;5,5;4\n1;5,5;4\n10;7;5\n100;8,5;6\n;;\n',
  ])('is read from %j, and is constant beyond its ends', (text) => {
    const dof = read(text);
    const got = [dof.gEff(10 ** 0.5), dof.hEff(1), dof.hSlope(1), dof.gEff(1e-3), dof.hEff(1e5)];
    expectClose(got, [4.5, 5.5, 1.5 / 5.5 / Math.LN10, 3, 8.5], 2e-5);
    expect(dof.hSlope(1e5)).toBe(0);
  });

  it('names what is wrong', async () => {
    await expectRefusal(() => read('1 2 3\n2 3\n'), 'CORRUPT_FILE', 'line 2', 'h_eff');
    await expectRefusal(() => read('# nothing\n'), 'CORRUPT_FILE', 'without a row');
    await expectRefusal(() => read('1 2 3\n2 3 4\n'), 'INVALID_ARGUMENT', 'at least 4');
    await expectRefusal(() => read('1 2 3\n1 3 4\n'), 'INVALID_ARGUMENT', 'two different rows');
    await expectRefusal(() => read('1 -2 3\n'), 'INVALID_ARGUMENT', 'h = -2');
  });
});
