import { readPrimat } from '../../entries/bbn.js';
import { dataPath } from './data.js';

export const GIGAKELVIN = 8.617333262e-5;

/** The numbers in a tolerance that a reference file states in words. A percentage becomes a share. */
export const numbersIn = (text: string) =>
  [...text.matchAll(/(?<![\w./])(\d+(?:\.\d+)?(?:e-?\d+)?)(%?)(?![\w.:]*:)/g)].map(
    ([, number, percent]) => Number(number) / (percent ? 100 : 1),
  );

/** The settings for the inputs of AlterBBN, as the reference files name them. */
export function alterbbnSettings(inputs, { weak_rates = undefined, Gamma_phi_GeV = undefined } = {}) {
  const law = (type, kappa, exponent, more = {}) =>
    kappa && { type, kappa, exponent, cut: `${inputs.Tcut} MeV`, ...more };
  const components = [
    law('dark-density', inputs.kappa_rho, inputs.n_rho, { coupled: inputs.coupled === 1 }),
    law('dark-entropy', inputs.kappa_s, inputs.n_s),
    law('reheating', inputs.kappa_Sr, inputs.n_Sr),
    inputs.rho_phi && {
      type: 'scalar',
      ratio: inputs.rho_phi,
      reheatingTemperature: `${inputs.T_RH} MeV`,
      exponent: inputs.n_phi,
      width: Gamma_phi_GeV,
    },
    inputs.wimp && {
      type: 'wimp',
      particle: ['real-scalar', 'complex-scalar', 'majorana', 'dirac'][inputs.wimp - 1],
      coupling: ['neutrinos', 'electromagnetic', 'all-neutrinos'][inputs.coupling - 1],
      mass: `${inputs.m_chi} MeV`,
    },
  ];
  return {
    preset: 'alterbbn',
    eta: inputs.eta,
    neutrinos: inputs.Nnu,
    deltaNeff: inputs.dNnu,
    lifetime: inputs.tau,
    lifetimeError: inputs.dtau,
    xiE: inputs.xi1,
    xiMu: inputs.xi2,
    xiTau: inputs.xi3,
    fierz: inputs.fierz,
    startTemperature: `${inputs.T9_start} GK`,
    endTemperature: `${inputs.T9_end} GK`,
    weakRates: weak_rates?.replace('_', '-') ?? (inputs.neutron ? 'born-coulomb' : undefined),
    components: components.filter(Boolean),
    tolerance: 1e-4,
  } as const;
}

let tables: ReturnType<typeof readPrimat> | undefined;

export function primatTables() {
  tables ??= readPrimat(dataPath('bbn'));
  return tables;
}

/** Twelve reactions at a loose tolerance: a solve in a few milliseconds. */
export const QUICK = { network: 'key', tolerance: 1e-4 } as const;

export const valuesOf = ({ abundances }): number[] => Object.values(abundances);
