import { describe, expect, test } from 'vitest';
import { decays, freezeIn, relic, relicOfCrossSection, thermalRates } from '../../../entries/relic.js';
import { hasData } from '../../support/data.js';
import { reference } from '../../support/reference.js';
import { caseCosmology, caseName, casePoint, channelKey, expectNear } from '../../support/relic.js';

const named = (cases = []) => cases.map((each) => [caseName(each), each]);
/** The number that follows or precedes some words in a file's account of its tolerances. */
const stated = (text: string, pattern: RegExp) => Number(pattern.exec(text)[1]);
const classValue = ({ classes }, name: string) => classes.find((each) => each.name === name)?.value ?? 0;

const widthTolerances = reference('relic/widths').rel_tol;

function expectWidths(point, offShell, { widths_GeV = {}, mode }) {
  for (const [name, want] of Object.entries(widths_GeV)) {
    const { width, channels } = decays(point, name, { offShell });
    const rough = channels[0]?.products.length === 3 ? widthTolerances.three_body : widthTolerances[mode];
    expectNear(width, want, rough ?? widthTolerances.total_tree_two_body, `the width of ${name}`);
  }
}

describe('given cross sections', () => {
  const file = reference('relic/boltzmann');
  const endTemperature = file.cosmology.T_end_GeV;
  const darkMatter = ({ mass, a_pb, b_pb = 0, semi_pb = 0 }) => ({
    mass,
    annihilation: (T) => a_pb + (b_pb * T) / mass,
    semiAnnihilation: semi_pb > 0 ? () => semi_pb : undefined,
  });

  test.each(file.standard.cases)('standard: m = $mass, $a_pb + $b_pb T/m, semi $semi_pb, ΔY $deltaY', (each) => {
    const cosmologies = { fit: { endTemperature }, ...(hasData ? { DHS: caseCosmology(file) } : {}) };
    for (const [name, cosmology] of Object.entries(cosmologies)) {
      const { omegaH2, xF } = relicOfCrossSection(darkMatter(each), { ...cosmology, asymmetry: each.deltaY });
      expectNear(omegaH2, each[`omega_h2_${name}`], file.standard.rel_tol, name);
      expectNear(xF, each[`x_f_${name}`], file.standard.rel_tol, 'x_f');
    }
  });

  test.each(file.faster_expansion.cases)('faster expansion: n = $n', (each) => {
    const hubble = (T, standard) => standard * Math.sqrt(1 + (T / each.T_r) ** each.n);
    const { omegaH2, xF } = relicOfCrossSection(darkMatter(each), { hubble, endTemperature });
    expectNear(omegaH2, each.omega_h2, file.faster_expansion.rel_tol);
    expectNear(xF, each.x_f, file.faster_expansion.rel_tol);
  });

  test.each(file.inflaton_decay.cases)('inflaton decay: H = $H_I, Γ = $Gamma', (each) => {
    const { rel_tol } = file.inflaton_decay;
    for (const particle of each.dark_matter) {
      const inflaton = { hubble: each.H_I, width: each.Gamma };
      const { omegaH2, reheating } = relicOfCrossSection(darkMatter(particle), { inflaton, endTemperature });
      expectNear(omegaH2, particle.omega_h2, rel_tol);
      expectNear(reheating.temperature, each.T_rh, rel_tol);
      expectNear(reheating.highestTemperature, each.T_max, rel_tol);
      expectNear(reheating.scaleFactor, each.a_end, rel_tol);
    }
  });
});

describe.skipIf(!hasData).each(['singlet', 'coannihilation', 'semi-annihilation', 'zprime'])(
  'freeze-out: %s',
  (name) => {
    const file = reference(`relic/freeze-out-${name}`);
    const xTolerance = stated(file.tolerance, /([\d.]+) absolute on x_f/);
    const independentTolerance = stated(file.tolerance, /([\d.]+) on the independent/);

    test.each(named(file.cases))('%s', (_, each) => {
      const { point, offShell } = casePoint(file, each);
      const { dof, endTemperature } = caseCosmology(file);
      const feeble = point.model.particles
        .map((field) => field.name)
        .filter((name) => file.note?.split(' ').includes(name));
      const { omegaH2, xF, channels } = relic(point, { offShell, feeble, dof, endTemperature });
      expectWidths(point, offShell, each);
      expectNear(omegaH2, each.omega_h2, each.rel_tol, 'Ω');
      expect(Math.abs(xF - each.x_f)).toBeLessThan(xTolerance);
      for (const [channel, share] of Object.entries(each.channels)) {
        const found = channels.find(
          (other) => channelKey(point.model, other.channel) === channelKey(point.model, channel),
        );
        expect.soft(Math.abs(found?.share - share), channel).toBeLessThan(each.rel_tol);
      }
      for (const [k, { T, vsigma_ann_pb, vsigma_semi_pb, Yeq }] of (each.thermal ?? []).entries()) {
        const rates = thermalRates(point, T, { offShell, feeble, dof });
        expectNear(classValue(rates, '1100'), vsigma_ann_pb, each.rel_tol, `σv at ${T}`);
        expectNear(classValue(rates, '1110'), vsigma_semi_pb, each.rel_tol, `semi at ${T}`);
        if (Yeq > 0) expectNear(rates.equilibrium[0], Yeq, each.rel_tol, `Yeq at ${T}`);
        if (each.independent)
          expectNear(
            classValue(rates, '1100'),
            each.independent.vsigma_ann_pb[k],
            independentTolerance,
            `independent σv at ${T}`,
          );
      }
      if (each.independent === undefined) return;
      expectNear(omegaH2, each.independent.omega_h2_DHS, independentTolerance, 'independent Ω');
      expectNear(
        relic(point, { offShell, endTemperature }).omegaH2,
        each.independent.omega_h2_fit,
        independentTolerance,
        'Ω with the fit',
      );
    });

    test.each(named(file.asymmetric))('asymmetric: %s', (_, each) => {
      const { point, offShell } = casePoint(file, each);
      const { omegaH2, xF, asymmetry } = relic(point, { offShell, asymmetry: each.deltaY, ...caseCosmology(file) });
      const tolerance = each.rel_tol ?? Math.min(...file.cases.map(({ rel_tol }) => rel_tol));
      expectNear(omegaH2, each.omega_h2, tolerance);
      expectNear(asymmetry, each.dmAsymm, tolerance);
      expect(Math.abs(xF - each.x_f)).toBeLessThan(xTolerance);
    });
  },
);

describe.skipIf(!hasData)('several sectors', () => {
  const file = reference('relic/multi-component');
  const tolerance = stated(file.tolerance, /^([\d.]+) % on omega/) / 100;

  test.each(named(file.cases))('%s', (_, each) => {
    const { point, offShell } = casePoint(file, each);
    const { omegaH2, sectors } = relic(point, { offShell, ...caseCosmology(file) });
    expectNear(omegaH2, each.omega_h2, tolerance);
    for (const [k, fraction] of each.fractions.entries()) {
      expect(Math.abs(sectors[k].fraction - fraction)).toBeLessThan(
        stated(file.tolerance, /([\d.]+) absolute on fractions/),
      );
    }
    const { T, ...classes } = each.vsigma_pb ?? {};
    const rates = T && thermalRates(point, T, { offShell });
    for (const [name, value] of Object.entries(classes)) expectNear(classValue(rates, name), value, tolerance, name);
  });

  test.each(named(file.coscattering))('co-scattering: %s', (_, each) => {
    const { point, offShell } = casePoint(file, each);
    const from = /T=([\d.]+)/.exec(each.start);
    const options = {
      offShell,
      ...caseCosmology(file),
      sectors: each.sectors,
      endTemperature: each.T_end,
      start: from ? { temperature: Number(from[1]) } : undefined,
    };
    const [all, without] = [[], ['2010']].map((exclude) => relic(point, { ...options, exclude }).omegaH2);
    const loose = stated(file.tolerance, /coscattering: ([\d.]+) %/) / 100;
    expectNear(all, each.omega_h2, loose);
    expectNear(without, each.omega_h2_without_coscattering, loose);
    const ratioTolerance = stated(file.tolerance, /([\d.]+) absolute on their ratio/);
    expect(Math.abs(without / all - each.omega_h2_without_coscattering / each.omega_h2)).toBeLessThan(ratioTolerance);
  });
});

describe.skipIf(!hasData)('freeze-in', () => {
  const file = reference('relic/freeze-in');

  test.each(named(file.cases))('%s', (_, each) => {
    const { point, offShell } = casePoint(file, each);
    const { decay, maxwell_boltzmann, quantum_two_to_two } = file.rel_tol;
    const omega = (options) =>
      freezeIn(point, { ...caseCosmology(file), reheatingTemperature: each.T_R, feeble: each.feeble, ...options })
        .omegaH2;
    const { omega_h2_decay_only: only, independent_maxwell_boltzmann: classical = {} } = each;
    expectWidths(point, offShell, each);
    if (only) expectNear(omega({ decayOf: only.parent }), only.quantum, decay, 'decay');
    if (each.omega_h2_all) expectNear(omega({}), each.omega_h2_all, quantum_two_to_two, 'all');
    for (const [process, want] of Object.entries(each.omega_h2_one_process ?? {}))
      expectNear(omega({ process }), want, quantum_two_to_two, process);
    const statistics = 'maxwell-boltzmann';
    if (classical.decay_MB)
      expectNear(omega({ statistics, decayOf: only.parent }), classical.decay_MB, maxwell_boltzmann, 'decay, MB');
    if (classical.ee_MB)
      expectNear(omega({ statistics, process: 'e,E->~dm,~Dm' }), classical.ee_MB, maxwell_boltzmann, 'ee, MB');
  });
});
