import { PROCESS_SETTINGS, type SettingsOf } from '../../schemas/fill-card.js';
import { SettingError } from '../../src/errors.js';
import { channelPreset } from '../../src/grid/channel-presets.js';
import { checkSettings } from '../../src/validate.js';
import { type Calculation, type Terms, withObservables } from '../calculation.js';
import type { Process } from '../process.js';
import { hadronsOf, requireBelow } from './beams.js';
import { CHANNELS_OF_A_PAIR, massMap, NAMES, ORDERS } from './drell-yan/process.js';
import { chargedStrength, electroweakSettings, FERMI, GEV2_TO_PB, neutralStrength } from './electroweak.js';
import { type AddTerm, addCorrections, GLUON_FUSION, LO, LOG_XI_F, NLO, QUARK_FUSION } from './singlet-terms.js';

export type HiggsSettings = SettingsOf<'higgs'>;
export type DrellYanPtSettings = SettingsOf<'drell-yan-pt'>;

const VARIABLES = { M: 'GeV', y: '', pT: 'GeV', mT: 'GeV' };
const HIGGS_ORDERS = [{ alphas: 2 }, { alphas: 3 }, { alphas: 3, logXiF: 1 }, { alphas: 3, logXiR: 1 }];
const LOG_XI_R = 3;
/** The running of αs² with five flavours: (33 - 2 nf)/6 in αs/π. */
const RUNNING = 23 / (6 * Math.PI);

/** A colourless state of some mass at any rapidity. Each of `strengths` multiplies the terms of a group of channels. */
function singlet(
  terms: Terms,
  energy: number,
  mass: number,
  u: number,
  strengths: readonly number[],
): {
  a: number;
  b: number;
  taken: boolean;
  add: AddTerm;
} {
  const most = Math.log(energy / mass);
  const y = most * (2 * u - 1);
  const values = [mass, y, 0, mass];
  let placed = 0;
  const add: AddTerm = (order, channel, x1, x2, weight, recoil = 0) => {
    if (recoil !== placed) {
      placed = recoil;
      values[2] = mass * Math.sqrt(recoil);
      values[3] = mass * Math.sqrt(1 + recoil);
      terms.at(values);
    }
    for (let k = 0; k < strengths.length; k++)
      terms.add(order, CHANNELS_OF_A_PAIR * k + channel, 2 * most * strengths[k] * weight, x1, x2);
  };
  return { a: Math.exp(y - most), b: Math.exp(-y - most), taken: terms.at(values), add };
}

/** The squared top loop over its limit for a heavy top. */
export function topLoopFactor(higgsMass: number, topMass: number): number {
  const t = ((2 * topMass) / higgsMass) ** 2;
  return (1.5 * t * (1 + (1 - t) * Math.asin(1 / Math.sqrt(t)) ** 2)) ** 2;
}

/** An on-shell Higgs boson from gluon fusion, at LO or NLO QCD in the limit of a heavy top. */
export function higgs(given: HiggsSettings): Process {
  const settings = checkSettings(PROCESS_SETTINGS.higgs, given);
  const { energy, order = 'NLO', mass = 125, topMass, fermi = FERMI } = settings;
  const beams = hadronsOf(settings.beams);
  requireBelow('mass', mass, energy, 'the energy');
  if (topMass !== undefined && 2 * topMass < mass)
    throw new SettingError(['topMass'], `is ${topMass}; it must be at least half the mass of the Higgs boson`);
  const loop = topMass === undefined ? 1 : topLoopFactor(mass, topMass);
  const strengths = [(GEV2_TO_PB * loop * fermi * (mass / energy) ** 2) / (288 * Math.SQRT2 * Math.PI)];
  const [gg, qg, gq, , , qqbar] = channelPreset('jets');
  const calculation: Calculation = {
    name: 'higgs',
    variables: VARIABLES,
    scale: 'M',
    dimensions: order === 'LO' ? 1 : 3,
    settings: { energy, beams, order, mass, topMass: topMass ?? null, fermi },
    grid: {
      orders: order === 'LO' ? HIGGS_ORDERS.slice(0, 1) : HIGGS_ORDERS,
      channels: order === 'LO' ? [gg] : [gg, gq, qg, qqbar],
      convolutions: beams,
      energy,
      metadata: { description: `Higgs boson by gluon fusion (heavy top) at ${order} QCD, sqrt(s) = ${energy} GeV` },
    },
    generate(point, terms) {
      const { a, b, taken, add } = singlet(terms, energy, mass, point[0], strengths);
      add(LO, 0, a, b, 1);
      if (order === 'LO') return;
      add(NLO, 0, a, b, RUNNING * Math.log(terms.muR2 / terms.muF2));
      add(LOG_XI_F, 0, a, b, -RUNNING);
      add(LOG_XI_R, 0, a, b, RUNNING);
      addCorrections(GLUON_FUSION, a, b, taken ? Math.log((mass * mass) / terms.muF2) : 0, point[1], point[2], add);
    },
  };
  return withObservables(calculation, settings);
}

/** Drell-Yan at O(αs) in the transverse momentum too. The real emission has its pT, and all other terms have pT = 0. */
export function drellYanPt(given: DrellYanPtSettings): Process {
  const settings = checkSettings(PROCESS_SETTINGS['drell-yan-pt'], given);
  const { energy, boson, mass: range } = settings;
  const [beams, electroweak] = [hadronsOf(settings.beams), electroweakSettings(settings.electroweak)];
  requireBelow('mass', range[0], Math.min(range[1], energy), 'the end of its range');
  const neutral = boson === 'gamma-z';
  const { mZ, widthZ, mW, widthW, alpha, ckm } = electroweak;
  const massAt = massMap(range, energy, neutral ? mZ : mW, neutral ? widthZ : widthW);
  const calculation: Calculation = {
    name: 'drell-yan-pt',
    variables: VARIABLES,
    scale: 'mT',
    dimensions: 4,
    settings: { energy, beams, boson, mass: range, electroweak },
    grid: {
      orders: ORDERS,
      channels: channelPreset(boson, { ckm }),
      convolutions: beams,
      energy,
      metadata: {
        description: `Drell-Yan (${NAMES[boson]}, one lepton flavour, no lepton cuts) to O(alpha_s), sqrt(s) = ${energy} GeV`,
      },
    },
    generate(point, terms) {
      const [mass, jacobian] = massAt(point[0]);
      const mass2 = mass * mass;
      const born = (GEV2_TO_PB * 8 * Math.PI * alpha * alpha * jacobian) / (9 * mass * energy * energy);
      const strengths = neutral
        ? [born * neutralStrength(electroweak, true, mass2), born * neutralStrength(electroweak, false, mass2)]
        : [born * chargedStrength(electroweak, mass2)];
      const { a, b, taken, add } = singlet(terms, energy, mass, point[1], strengths);
      add(LO, 0, a, b, 1);
      addCorrections(QUARK_FUSION, a, b, taken ? Math.log(mass2 / terms.muF2) : 0, point[2], point[3], add);
    },
  };
  return withObservables(calculation, settings);
}
