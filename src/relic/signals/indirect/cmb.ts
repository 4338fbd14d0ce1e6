import type { Deposition } from '../../../../schemas/signal-data.js';
import { InputError } from '../../../errors.js';
import { brief } from '../../../wording.js';
import { curveThrough } from '../curve.js';
import { demand, notNegative, positive } from '../settings.js';
import { overSpectrum, type Spectrum } from './spectrum.js';

export interface Injection {
  /** GeV, and cm³/s: as of `annihilationAtRest`. */
  readonly mass: number;
  readonly sigmaV: number;
  /** GeV, of one annihilation. Default: twice the mass. */
  readonly energy?: number;
  /** A table of f_eff needs both. */
  readonly photons?: Spectrum;
  readonly positrons?: Spectrum;
}

export interface CmbBound {
  readonly fEff: number;
  /** f_eff σv/m in cm³/(s GeV). */
  readonly pAnn: number;
  /** Above 1, Planck excludes the point at 95 %. */
  readonly ratio: number;
}

/** cm³/(s GeV) */
const PLANCK_BOUND = 3.2e-28;
/** The share of the energy that may lie above the table. It is given the last f_eff. */
const MOST_ABOVE = 0.01;

/** The energy that is absorbed from each annihilation, in GeV. */
function absorbed({ photons, positrons }: Injection, { name, rows }: Deposition): number {
  demand(
    photons !== undefined && positrons !== undefined,
    ['photons and positrons'],
    undefined,
    'two spectra, for a table of f_eff',
  );
  let [sum, all, above, end] = [0, 0, 0, 0];
  for (const [spectrum, column, copies] of [
    [positrons, 1, 2],
    [photons, 2, 1],
  ] as [Spectrum, number, number][]) {
    const { knots, at } = curveThrough(
      rows.map((row) => [row[0], row[column]]),
      ['deposition'],
    );
    const last = knots[knots.length - 1];
    end = 10 ** (last - 9);
    const add = (energy: number, count: number): void => {
      sum += copies * count * energy * at(Math.min(last, 9 + Math.log10(energy)));
      all += copies * count * energy;
      if (energy > end) above += copies * count * energy;
    };
    overSpectrum(
      spectrum,
      0,
      Infinity,
      add,
      knots.map((knot) => 10 ** (knot - 9)),
    );
  }
  if (above <= MOST_ABOVE * all) return sum;
  const message = `${name} ends at ${brief(end)} GeV, and ${brief((100 * above) / all, 2)} % of the energy lies above. Give f_eff as a number.`;
  throw new InputError('OUT_OF_RANGE', message);
}

/** The bound on an s wave, from one f_eff or from a table of it. Slatyer, arXiv:1506.03811. */
export function cmbBound(injection: Injection, deposition: Deposition | number): CmbBound {
  const [mass, sigmaV] = [positive(injection.mass, 'mass'), notNegative(injection.sigmaV, 'sigmaV')];
  const isNumber = typeof deposition === 'number';
  demand(
    isNumber ? deposition > 0 && deposition <= 1 : Array.isArray(deposition?.rows),
    ['deposition'],
    deposition,
    'an f_eff above 0 and up to 1, or a table',
  );
  const energy = positive(injection.energy ?? 2 * mass, 'energy');
  const fEff = isNumber ? deposition : absorbed(injection, deposition) / energy;
  const pAnn = (fEff * energy * sigmaV) / (2 * mass * mass);
  return { fEff, pAnn, ratio: pAnn / PLANCK_BOUND };
}
