import { describe, expect, test } from 'vitest';
import { neutronRates, solveBbn } from '../../../entries/bbn.js';
import { detailedBalance, Reaction } from '../../../src/bbn/nuclear/reaction.js';
import { readNumberRows } from '../../../src/formats/text/number-rows.js';
import { primatTables, valuesOf } from '../../support/bbn.js';
import { expectClose, worstError } from '../../support/checks.js';
import { dataPath, hasData } from '../../support/data.js';
import { reference } from '../../support/reference.js';

describe.skipIf(!hasData)('with the tables of PRIMAT', () => {
  const { defaults, tolerance, cases } = reference('bbn/primat_cases');

  test.each(cases)('$name', async (one) => {
    const inputs = { ...defaults, ...one.inputs };
    const isOn = (name) => inputs[name] ?? true;
    const result = solveBbn({
      primat: await primatTables(),
      eta: inputs.Omegabh2 * inputs.eta_per_Omegabh2,
      lifetime: inputs.tau_n,
      deltaNeff: inputs.DeltaNeff,
      xi: inputs.munuOverTnu,
      network: `primat-${inputs.network}`,
      massCut: inputs.amax,
      startTemperature: `${inputs.T_start_MeV} MeV`,
      endTemperature: `${inputs.T_end_MeV} MeV`,
      decoupling: isOn('incomplete_decoupling') ? 'incomplete' : 'instantaneous',
      corrections: {
        coulomb: isOn('radiative_corrections'),
        radiative: isOn('radiative_corrections'),
        finiteMass: isOn('finite_mass_corrections'),
        thermal: isOn('thermal_corrections'),
        qedPlasma: isOn('QED_corrections'),
        spectralDistortions: isOn('spectral_distortions'),
        pairProduction: isOn('nuclear_qed_corrections'),
      },
    });
    const { abundances } = result;
    const got = { ...abundances, Li6oLi7: abundances['Li6/H'] / abundances['Li7/H'], YCNO: result.cno };
    for (const [name, allowed] of Object.entries<number>(tolerance.relative)) {
      if (name in one) expect(Math.abs(got[name] / one[name] - 1), name).toBeLessThan(allowed);
    }
    expectClose([result.heliumMassFraction], [one.Yp_mass], tolerance.relative.Yp);
    expect(Math.abs(result.neff - one.Neff)).toBeLessThan(tolerance.Neff_absolute);
  });

  test('the free decay at low temperature equals the stored rates', async () => {
    const rates = neutronRates({ primat: await primatTables(), corrections: { thermal: false }, lifetime: 1 });
    const rows = readNumberRows(dataPath('bbn/weak_rates_standard.txt'), [3], 'T and two rates').filter(
      ([kelvin]) => kelvin < 3e8,
    );
    const got = rows.map(([kelvin]) => rates(kelvin * 8.617333262e-14, 0.7164 * kelvin * 8.617333262e-14).toProton);
    expectClose(
      got,
      rows.map((row) => row[1]),
      1e-6,
    );
  });

  test('its reverse rates equal those from our masses and spins', async () => {
    const known = (await primatTables()).networks.large
      .map((data) => new Reaction(data))
      .filter(({ equation }) => !equation.weak && detailedBalance(equation));
    expect(known.length).toBeGreaterThan(150);
    for (const { equation, reverse } of known) {
      expectClose([detailedBalance(equation).factor], [reverse.factor], 1e-4);
      expect(Math.abs(detailedBalance(equation).q9 - reverse.q9)).toBeLessThan(0.03);
    }
  });

  test('the default without them is as near as the manual says', async () => {
    const [shipped, full] = [solveBbn(), solveBbn({ primat: await primatTables() })].map(valuesOf);
    for (const [k, bound] of [1e-4, 7e-3, 8e-3, 4e-3].entries()) expectClose([shipped[k]], [full[k]], bound);
  });

  test('every correction carries over to a degeneracy and a WIMP without a jump', async () => {
    const base = { primat: await primatTables(), network: 'primat-small', tolerance: 1e-6 } as const;
    const wimp = { type: 'wimp', particle: 'dirac', coupling: 'all-neutrinos', mass: '70 MeV' } as const;
    const changed = solveBbn({ ...base, xi: 1e-8, fierz: 1e-8, components: [wimp] });
    expect(changed.physics.corrections).toEqual(expect.arrayContaining(['thermal', 'spectralDistortions']));
    expect(worstError(valuesOf(changed), valuesOf(solveBbn(base)))).toBeLessThan(1e-6);
  });
});
