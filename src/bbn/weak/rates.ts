import type { DecouplingTable } from '../../../schemas/bbn-rates.js';
import { instantaneousRatio } from '../cosmology/background.js';
import { columnOf } from '../cosmology/decoupling.js';
import { memoised } from '../memo.js';
import type { Resolved } from '../settings.js';
import { fittedRates } from './fit.js';
import { bornCoulomb, type WeakPair, weakIntegrals } from './integrals.js';
import { spectralDistortions, thermalShares } from './tabulated.js';

/** At the temperatures of the photons and of the neutrinos, in GeV. */
export type WeakRates = (T: number, neutrinoT: number) => WeakPair;

const thermalOf = memoised(thermalShares);
const distortionsOf = memoised(spectralDistortions);
const electronShareOf = memoised((table: DecouplingTable) => columnOf(table, table.electronOverMean));

function computedRates({ corrections, fierz, xiE, decoupling, primat }: Resolved): WeakRates {
  const model = { ...corrections, coulomb: corrections.coulomb ? 'fermi' : 'none', fierz } as const;
  const integrals = weakIntegrals(model);
  const plainRecoil = corrections.finiteMass && !corrections.degenerateRecoil && xiE !== 0;
  const heavy = plainRecoil ? weakIntegrals({ ...model, finiteMass: false }) : undefined;
  const table = decoupling === 'incomplete' ? primat?.decoupling : undefined;
  const electronShare = table && electronShareOf(table);
  const distortions = table && corrections.spectralDistortions ? distortionsOf(table) : undefined;
  const thermal = primat?.thermal && corrections.thermal ? thermalOf(primat.thermal) : undefined;
  return (T, neutrinoT) => {
    const electronT = neutrinoT * (electronShare?.(T) ?? 1);
    let rates = integrals.rates(T, electronT, heavy === undefined ? xiE : 0, distortions?.(T));
    if (heavy !== undefined) {
      // As in PRIMAT, the degeneracy enters only the terms of infinite nucleon mass.
      const [degenerate, plain] = [heavy.rates(T, electronT, xiE), heavy.rates(T, electronT, 0)];
      const norm = heavy.decayIntegral / integrals.decayIntegral;
      rates = {
        toProton: rates.toProton + norm * (degenerate.toProton - plain.toProton),
        toNeutron: rates.toNeutron + norm * (degenerate.toNeutron - plain.toNeutron),
      };
    }
    if (thermal === undefined) return rates;
    const shares = thermal(T);
    return { toProton: rates.toProton * (1 + shares.toProton), toNeutron: rates.toNeutron * (1 + shares.toNeutron) };
  };
}

/** The fit, times the ratio of the integrals to those of the standard history, so that it has no jump at xi = 0. */
function scaledFit({ fierz, xiE }: Resolved): WeakRates {
  const [integrals, standardIntegrals] = [bornCoulomb(fierz), bornCoulomb(0)];
  return (T, neutrinoT) => {
    const [fit, actual] = [fittedRates(T), integrals.rates(T, neutrinoT, xiE)];
    const standard = standardIntegrals.rates(T, T * instantaneousRatio(T, false), 0);
    return {
      toProton: (fit.toProton * actual.toProton) / standard.toProton,
      toNeutron: fit.toNeutron === 0 ? 0 : (fit.toNeutron * actual.toNeutron) / standard.toNeutron,
    };
  };
}

export function weakRatesOf(settings: Resolved): WeakRates {
  if (settings.weakRates === 'computed') return computedRates(settings);
  if (settings.weakRates === 'scaled-fit') return scaledFit(settings);
  if (settings.weakRates === 'fit') return fittedRates;
  const integrals = bornCoulomb(settings.fierz);
  return (T, neutrinoT) => integrals.rates(T, neutrinoT, settings.xiE);
}
