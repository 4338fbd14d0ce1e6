import { PROCESS_SETTINGS, type SettingsOf } from '../../schemas/fill-card.js';
import { channelPreset } from '../../src/grid/channel-presets.js';
import { checkSettings } from '../../src/validate.js';
import { type Calculation, withObservables } from '../calculation.js';
import type { Process } from '../process.js';
import { hadronsOf, requireBelow } from './beams.js';
import { GEV2_TO_PB } from './electroweak.js';

export type JetSettings = SettingsOf<'dijets'>;
export type TopPairSettings = SettingsOf<'top-pair'>;

const NF = 5;

/** Writes dσ/dT in units of π αs²/S² for each channel. t is (m² - T)/S, u is 1 - t, and rho is 4m²/S. */
type MatrixElements = (t: number, u: number, rho: number, out: Float64Array) => void;

/**
 * Two massless partons, in the seven channels of Carli, Salam and Siegert (2005), summed over five flavours and with
 * the 1/2 of identical ones. Jets cannot be told apart, so each is the mean of its two orders.
 */
const jetElements: MatrixElements = (t, u, _, out) => {
  const exchange = ((1 + u * u) / (t * t) + (1 + t * t) / (u * u)) / 2;
  const annihilation = t * t + u * u;
  const pair = annihilation / (t * u);
  out[0] = (9 / 4) * (3 - t * u + u / (t * t) + t / (u * u)) + NF * (pair / 6 - (3 * annihilation) / 8);
  out[1] = out[2] = exchange + (2 / 9) * ((1 + u * u) / u + (1 + t * t) / t);
  out[3] = out[6] = (4 / 9) * exchange;
  out[4] = (4 / 9) * exchange - 4 / (27 * t * u);
  out[5] =
    (4 / 9) * (exchange + NF * annihilation) +
    (4 / 27) * ((u * u) / t + (t * t) / u) +
    (16 / 27) * pair -
    (4 / 3) * annihilation;
};

/** A heavy quark pair from gg and from qq̄. */
const topElements: MatrixElements = (t, u, rho, out) => {
  out[0] = (1 / (6 * t * u) - 3 / 8) * (t * t + u * u + rho - (rho * rho) / (4 * t * u));
  out[1] = (4 / 9) * (t * t + u * u + rho / 2);
};

/** The values go on with the mass of the pair, mT and the mass of one particle. */
const VARIABLES = { pT: 'GeV', y: '', yOther: '', yMax: '', yStar: '', yBoost: '', chi: '', x1: '', x2: '' };

/**
 * Writes both rapidities from point[1] and point[2], each between its kinematic limits, and returns the Jacobian.
 * `room` is √s/mT. VEGAS adapts along the axes of the cube, so these should be the variables that are cut.
 */
type Rapidities = (point: Float64Array, room: number, out: Float64Array) => number;

const oneByOne: Rapidities = (point, room, out) => {
  const most = Math.acosh(room / 2);
  out[0] = most * (2 * point[1] - 1);
  const forward = Math.exp(out[0]);
  const low = -Math.log(room - 1 / forward);
  const span = Math.log(room - forward) - low;
  out[1] = low + point[2] * span;
  return 2 * most * span;
};

const asPair: Rapidities = (point, room, out) => {
  const mostStar = Math.acosh(room / 2);
  const star = mostStar * (2 * point[1] - 1);
  const mostBoost = Math.log(room / (2 * Math.cosh(star)));
  const boost = mostBoost * (2 * point[2] - 1);
  out[0] = boost + star;
  out[1] = boost - star;
  return 8 * mostStar * mostBoost;
};

interface Pair {
  readonly energy: number;
  readonly mass: number;
  readonly pTMin: number;
  readonly rapidities: Rapidities;
  readonly elements: MatrixElements;
  readonly channels: number;
}

/** Two particles of one mass, evenly in ln mT. */
function twoToTwo({ energy, mass, pTMin, rapidities, elements, channels }: Pair): Calculation['generate'] {
  const least = Math.hypot(mass, pTMin);
  const logRange = Math.log(energy / (2 * least));
  const values = Array.from({ length: 12 }, () => 0.5);
  const [weights, both] = [new Float64Array(channels), new Float64Array(2)];
  return (point, terms) => {
    const mT = least * Math.exp(point[0] * logRange);
    const room = energy / mT;
    const jacobian = rapidities(point, room, both);
    if (!(jacobian > 0)) return;
    const y = both[0];
    const yOther = both[1];
    const forward = Math.exp(y);
    const other = Math.exp(yOther);
    const x1 = (forward + other) / room;
    const x2 = (1 / forward + 1 / other) / room;
    const s = x1 * x2 * energy * energy;
    values[0] = mass === 0 ? mT : Math.sqrt((mT - mass) * (mT + mass));
    values[1] = y;
    values[2] = yOther;
    values[3] = Math.max(Math.abs(y), Math.abs(yOther));
    values[4] = (y - yOther) / 2;
    values[5] = (y + yOther) / 2;
    values[6] = Math.max(forward / other, other / forward);
    values[7] = x1;
    values[8] = x2;
    values[9] = Math.sqrt(s);
    values[10] = mT;
    values[11] = mass;
    if (!terms.at(values)) return;
    elements(other / (forward + other), forward / (forward + other), (4 * mass * mass) / s, weights);
    // 2 pT dpT is 2 mT² d ln mT.
    const factor = (GEV2_TO_PB * 2 * mT * mT * logRange * jacobian * Math.PI * x1 * x2) / (s * s);
    terms.addChannels(0, factor, weights, x1, x2);
  };
}

function jets(name: 'inclusive-jets' | 'dijets', given: JetSettings): Process {
  const settings = checkSettings(PROCESS_SETTINGS[name], given);
  const { energy, pTMin } = settings;
  const beams = hadronsOf(settings.beams);
  requireBelow('pTMin', pTMin, energy / 2, 'half the energy');
  const calculation: Calculation = {
    name,
    variables: { ...VARIABLES, mjj: 'GeV' },
    // Either jet is as likely to be the first, so twice the first is the sum over both.
    per: name === 'dijets' ? { event: 1, jet: 2 } : { jet: 2, event: 1 },
    scale: 'pT',
    dimensions: 3,
    settings: { energy, beams, pTMin },
    grid: {
      orders: [{ alphas: 2 }],
      channels: 'jets',
      convolutions: beams,
      energy,
      metadata: { description: `Jets above pT = ${pTMin} GeV at LO QCD, sqrt(s) = ${energy} GeV` },
    },
    generate: twoToTwo({
      energy,
      mass: 0,
      pTMin,
      rapidities: name === 'dijets' ? asPair : oneByOne,
      elements: jetElements,
      channels: 7,
    }),
  };
  return withObservables(calculation, settings);
}

/** Jets at LO, where each of the two counts. */
export const inclusiveJets = (settings: JetSettings): Process => jets('inclusive-jets', settings);

/** Jets at LO, where an event counts once. */
export const dijets = (settings: JetSettings): Process => jets('dijets', settings);

/** Stable top pairs at LO. */
export function topPair(given: TopPairSettings): Process {
  const settings = checkSettings(PROCESS_SETTINGS['top-pair'], given);
  const { energy, mass = 172.5 } = settings;
  const beams = hadronsOf(settings.beams);
  requireBelow('mass', mass, energy / 2, 'half the energy');
  const [gg, , , , , qqbar] = channelPreset('jets');
  const calculation: Calculation = {
    name: 'top-pair',
    variables: { ...VARIABLES, mtt: 'GeV', mT: 'GeV', m: 'GeV' },
    scale: 'm',
    dimensions: 3,
    settings: { energy, beams, mass },
    grid: {
      orders: [{ alphas: 2 }],
      channels: [gg, qqbar],
      convolutions: beams,
      energy,
      metadata: { description: `Top pairs of mass ${mass} GeV at LO QCD, sqrt(s) = ${energy} GeV` },
    },
    generate: twoToTwo({ energy, mass, pTMin: 0, rapidities: asPair, elements: topElements, channels: 2 }),
  };
  return withObservables(calculation, settings);
}
