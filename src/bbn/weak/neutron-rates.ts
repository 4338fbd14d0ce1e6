import { InputError } from '../../errors.js';
import { type BbnSettings, resolveSettings } from '../settings.js';
import { HOTTEST_FIT } from './fit.js';
import type { WeakPair } from './integrals.js';
import { weakRatesOf } from './rates.js';

/** n -> p and p -> n in 1/s, at the temperatures of the photons and of the neutrinos in GeV. */
export type NeutronRates = (T: number, neutrinoT?: number) => WeakPair;

const [COLDEST, HOTTEST] = [1e-8, 0.1];

/** The rates of n <-> p that the settings choose. */
export function neutronRates(settings: BbnSettings = {}): NeutronRates {
  const resolved = resolveSettings(settings);
  const rates = weakRatesOf(resolved);
  const hottest = resolved.weakRates.endsWith('fit') ? HOTTEST_FIT : HOTTEST;
  return (T, neutrinoT = T) => {
    if (!(Math.min(T, neutrinoT) >= COLDEST && Math.max(T, neutrinoT) <= hottest)) {
      const message = `The rates of n <-> p are known from ${COLDEST} to ${hottest} GeV, and not at ${T} and ${neutrinoT}.`;
      throw new InputError('OUT_OF_RANGE', message);
    }
    const { toProton, toNeutron } = rates(T, neutrinoT);
    return { toProton: toProton / resolved.lifetime, toNeutron: toNeutron / resolved.lifetime };
  };
}
