import { describe, expect, test } from 'vitest';
import * as relic from '../../../entries/relic.js';
import { GEV_FERMI } from '../../../src/relic/units.js';
import { dataPath, hasData } from '../../support/data.js';
import { reference } from '../../support/reference.js';
import { caseName, casePoint, channelKey, expectNear } from '../../support/relic.js';
import { publicSpectra } from '../../support/signals.js';

const crossSectionsOf = ({ SI_p, SI_n, SD_p, SD_n }) => ({
  siProton: SI_p,
  siNeutron: SI_n,
  sdProton: SD_p,
  sdNeutron: SD_n,
});
/** A number that a reference file states in words, as in `rhoDM=0.3`. */
const stated = (text: string, name: string) => Number(new RegExp(`${name}=([\\d.e+-]*\\d)`).exec(text)[1]);

describe.skipIf(!hasData)('nucleon amplitudes', () => {
  const file = reference('relic/nucleon');
  const names = { siProton: 'SI_p', siNeutron: 'SI_n', sdProton: 'SD_p', sdNeutron: 'SD_n' };
  test.each(file.cases.map((each) => [caseName(each), each]))('%s', (_, each) => {
    for (const [mode, qcd] of [
      ['plain', false],
      ['qcd_and_twist2_on', true],
    ] as const) {
      const warnings = [];
      const [particle, antiparticle = particle] = relic.scatterersOf(casePoint(file, each).point, {
        nucleon: { qcd },
        onWarning: (w) => warnings.push(w.message),
      });
      expect([particle.particle, particle.mass]).toEqual([each.dm, expect.closeTo(each.mass, 4)]);
      if (qcd && warnings.some((message) => message.includes('twist-2'))) continue;
      const [own, anti] = [particle, antiparticle].map((one) => relic.nucleonAmplitudes(one));
      const [want, tolerance] = [each[mode], file.rel_tol[mode]];
      for (const [key, name] of Object.entries(names)) {
        // The sign of each kind of amplitude is a convention.
        const lead = key.startsWith('si') ? 'siProton' : 'sdProton';
        const sign = Math.sign(own[lead] * want[`A_${names[lead]}`][0]) || 1;
        expectNear(sign * own[key], want[`A_${name}`][0], tolerance, `${mode} ${name}`);
        expectNear(sign * anti[key], want[`A_${name}`][1], tolerance, `${mode} anti ${name}`);
        expectNear(
          relic.nucleonCrossSections(particle)[key],
          want[`sigma_${name}_pb`],
          tolerance,
          `${mode} sigma ${name}`,
        );
      }
    }
  });
});

describe('direct detection', () => {
  const { settings, rel_tol, velocity, form_factor, recoil, feldman_cousins } = reference('relic/direct-detection');
  const { vRot: rotation, vEarth: earth, vEsc, etaSHMpp: sausage, betaSHMpp: anisotropy } = settings;
  const halos = {
    Maxwell: relic.velocitiesOf({ rotation, earth, escape: vEsc }),
    SHMpp: relic.velocitiesOf({ distribution: 'shm++', rotation, earth, escape: vEsc, sausage, anisotropy }),
  };
  test.each(velocity)('speeds of $halo', ({ halo, v, f }) => {
    for (const [k, speed] of v.entries()) expectNear(halos[halo].density(speed), f[k], rel_tol[halo], `${speed}`);
  });
  test.each(form_factor)('F of A = $A at $q_inv_fm', ({ A, q_inv_fm, F }) =>
    expectNear(relic.fermiFormFactor(A, q_inv_fm * GEV_FERMI), F, rel_tol.form_factor),
  );
  test.each(recoil)(
    'recoils of $mass GeV on A = $A, $halo',
    ({ mass, halo, A, Z, J, Sp, Sn, sigma_pb, E_keV, dNdE }) => {
      const options = { velocities: halos[halo], density: settings.rhoDM };
      const got = relic.recoilSpectrum(
        relic.scattererOf({ mass, ...crossSectionsOf(sigma_pb) }),
        { A, Z, J, Sp, Sn },
        options,
      );
      for (const [k, want] of dNdE.entries()) expectNear(got.at(E_keV[k]), want, rel_tol[halo], `${E_keV[k]} keV`);
    },
  );
  test.each(feldman_cousins)('Feldman-Cousins for $n on $background', ({ n, background, cl, upper }) =>
    expectNear(relic.feldmanCousinsLimit(n, background, cl), upper, rel_tol.feldman_cousins),
  );
});

describe.skipIf(!hasData)('annihilation at rest', () => {
  const file = reference('relic/annihilation-at-rest');
  test.each(file.cases.map((each) => [caseName(each), each]))('%s', (_, each) => {
    const { point, offShell } = casePoint(file, each);
    const { sigmaV, channels } = relic.annihilationAtRest(point, { offShell });
    expectNear(sigmaV, each.sigmav_cm3_s, file.rel_tol);
    const shares = new Map(channels.map(({ channel, share }) => [channelKey(point.model, channel), share]));
    for (const [name, share] of Object.entries<number>(each.channels))
      expectNear(shares.get(channelKey(point.model, name)), share, file.rel_tol, name);
  });
});

describe('indirect detection', () => {
  const { settings, j_factor, spectra, positron_flux, antiproton_flux, sommerfeld } = reference('relic/indirect');
  const value = (name: string) => stated(settings, name);
  const place = { density: value('rhoDM'), sunDistance: value('Rsun') };
  const galaxy = {
    halo: relic.haloOf({ ...place, radius: value('r_c') }),
    propagation: {
      diffusion: value('K_dif'),
      height: value('L_dif'),
      slope: value('Delta_dif'),
      lossTime: value('Tau_dif'),
      wind: value('Vc_dif'),
      radius: value('Rdisk'),
    },
  };
  test.each(j_factor.cases)(
    'J of $profile at $angle',
    ({ profile: [kind, alpha, beta, gamma, radius], angle, cone_half_angle, J_per_sr }) => {
      const profile =
        kind === 'ein'
          ? { profile: 'einasto', alpha, radius: place.sunDistance }
          : { profile: kind, alpha, beta, gamma, radius };
      const region = { angle, cone: cone_half_angle };
      expectNear(
        relic.jFactor(relic.haloOf({ ...place, ...profile }), region) / (relic.solidAngle(region) || 1),
        J_per_sr,
        j_factor.rel_tol,
      );
    },
  );
  test.skipIf(!hasData).each(spectra.cases)('spectra of $mass GeV to $pdg', (each) => {
    const { mass, pdg: channel, E } = each;
    const [photons, positrons] = ['gammas', 'positrons'].map((name) =>
      relic.annihilationSpectrum(publicSpectra(`PPPC_${name}`), channel, mass),
    );
    for (const [k, energy] of E.entries()) {
      expectNear(photons.at(energy), each.photons[k], spectra.rel_tol.spectra, `photons at ${energy}`);
      expectNear(positrons.at(energy), each.positrons[k], spectra.rel_tol.spectra, `positrons at ${energy}`);
    }
    const efficiencies = relic.readDeposition(dataPath('relic/spectra/cmb_feff.dat'));
    const { ratio } = relic.cmbBound(
      { mass, sigmaV: stated(spectra.definition, 'sigma v'), photons, positrons },
      efficiencies,
    );
    expectNear(ratio, each.cmb_ratio, spectra.rel_tol.cmb_ratio, 'CMB');
  });
  test.skipIf(!hasData).each(positron_flux.cases)(
    'positrons of $mass GeV to $pdg',
    ({ mass, pdg, sigmav, E, flux }) => {
      const spectrum = relic.annihilationSpectrum(publicSpectra('PPPC_positrons'), pdg, mass);
      const got = relic.positronFlux({ mass, sigmaV: sigmav, spectrum }, E, galaxy);
      for (const [k, want] of flux.entries()) expectNear(got[k], want, positron_flux.rel_tol, `${E[k]} GeV`);
    },
  );
  test.each(antiproton_flux.cases)('antiprotons of $mass GeV', ({ mass, T_kin, flux_per_unit_source }) => {
    const sigmaV = stated(antiproton_flux.definition.replaceAll(' = ', '='), 'dN/dT');
    const got = relic.antiprotonFlux({ mass, sigmaV, spectrum: { highest: mass, at: () => 1 } }, T_kin, galaxy);
    for (const [k, want] of flux_per_unit_source.entries())
      expectNear(got[k], want, antiproton_flux.rel_tol, `${T_kin[k]} GeV`);
  });
  test.each(sommerfeld.cases)('Sommerfeld factor at $a, $b', ({ a, b, peer }) =>
    expectNear(relic.sommerfeldYukawa(a, b), peer, sommerfeld.rel_tol),
  );
});

describe.skipIf(!hasData)('capture', () => {
  const { settings, rel_tol, cases } = reference('relic/capture');
  const [rotation, earth, vEsc, density] = ['vRot', 'vEarth', 'vEsc', 'rhoDM'].map((name) => stated(settings, name));
  test.each(cases)('$mass GeV in the $body', ({ body, mass, sigma_pb, per_second, independent = per_second }) => {
    const model = relic.readBody(dataPath(`relic/bodies/${body === 'Sun' ? 'SSM' : 'EarthModel'}.dat`));
    const got = relic.captureRate(relic.scattererOf({ mass, ...crossSectionsOf(sigma_pb) }), model, {
      velocities: relic.velocitiesOf({ rotation, earth, escape: vEsc }),
      density,
    }).rate;
    for (const want of [per_second, independent]) expectNear(got, want, rel_tol[body]);
  });
});
