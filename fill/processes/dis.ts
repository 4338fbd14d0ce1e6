import { PROCESS_SETTINGS, type SettingsOf } from '../../schemas/fill-card.js';
import type { Channel } from '../../src/grid/grid.js';
import { GLUON } from '../../src/grid/partons.js';
import { coefficientFunctions } from '../../src/qcd/coefficients.js';
import { type Kernel, localPart, singularPart } from '../../src/qcd/kernel.js';
import { splittingFunctions } from '../../src/qcd/splitting.js';
import { checkSettings } from '../../src/validate.js';
import { type Calculation, type Terms, withObservables } from '../calculation.js';
import type { Process } from '../process.js';
import { hadronsOf, requireBelow } from './beams.js';
import { type Electroweak, electroweakSettings, FERMI, GEV2_TO_PB } from './electroweak.js';
import { LO, LOG_XI_F, NLO } from './singlet-terms.js';

export type DisProcessSettings = SettingsOf<'dis'>;

export const DIS_ORDERS = [{ alpha: 2 }, { alphas: 1, alpha: 2 }, { alphas: 1, alpha: 2, logXiF: 1 }];

/** The quarks that a current sees, in groups that couple alike. The gluon is the channel after them. */
export interface Current {
  readonly channels: readonly Channel[];
  /** For each group at Q²: its weight in F2 and FL, and its weight in xF3. */
  couplings(q2: number): readonly (readonly [number, number])[];
}

const channelsOf = (groups: Record<string, number[]>): Channel[] =>
  Object.entries({ ...groups, gluon: [GLUON] }).map(([name, pids]) => ({
    name,
    entries: pids.map((pid) => ({ pids: [pid], factor: 1 })),
  }));

export function currentOf(
  { exchange, lepton }: Pick<DisProcessSettings, 'exchange' | 'lepton'>,
  { sin2w, mZ }: Electroweak,
): Current {
  if (exchange === 'charged') {
    const [quarks, antiquarks] =
      lepton === 'electron'
        ? [
            [2, 4],
            [-1, -3],
          ]
        : [
            [1, 3],
            [-2, -4],
          ];
    return {
      channels: channelsOf({ quarks, antiquarks }),
      couplings: () => [
        [1, 1],
        [1, -1],
      ],
    };
  }
  const [leptonVector, leptonAxial] = [-0.5 + 2 * sin2w, -0.5];
  const ofQuark = (charge: number, axial: number, k: number): [number, number] => {
    const vector = axial - 2 * charge * sin2w;
    const squares = (leptonVector ** 2 + leptonAxial ** 2) * (vector ** 2 + axial ** 2);
    return [
      charge * charge - 2 * charge * leptonVector * vector * k + squares * k * k,
      2 * leptonAxial * axial * k * (2 * leptonVector * vector * k - charge),
    ];
  };
  return {
    channels: channelsOf({ up: [2, 4], 'anti-up': [-2, -4], down: [1, 3, 5], 'anti-down': [-1, -3, -5] }),
    couplings(q2) {
      const k = exchange === 'photon' ? 0 : q2 / ((q2 + mZ * mZ) * 4 * sin2w * (1 - sin2w));
      const [up, down] = [ofQuark(2 / 3, 0.5, k), ofQuark(-1 / 3, -0.5, k)];
      return [up, [up[0], -up[1]], down, [down[0], -down[1]]];
    },
  };
}

/** Adds factors[0] F2 + factors[1] FL + factors[2] xF3 at x and Q². `u` is uniform on (0, 1); without it the order is LO. */
export type AddStructure = (terms: Terms, factors: readonly number[], x: number, q2: number, u?: number) => void;

/** The massless coefficient functions of the MSbar scheme, with each plus distribution as two terms of opposite sign. */
export function structureTerms(current: Current): AddStructure {
  // With one flavour, the gluon's kernels are those of a quark and its antiquark.
  const functions = [
    ...(['F2', 'FL', 'xF3'] as const).map((name) => coefficientFunctions(name, 'NLO', 1)),
    splittingFunctions('LO', 1),
  ];
  const quark = functions.map((parts) => parts['ns+'] as Kernel);
  const gluonChannel = current.channels.length - 1;
  const partons = current.channels.map(({ entries }) => entries.length);
  // By function: the terms at x, those at x/z, and the gluon's.
  const [local, emitted, gluon] = [0, 1, 2].map(() => new Float64Array(functions.length));
  return (terms, factors, x, q2, u) => {
    const of2 = x * factors[0];
    const ofL = x * factors[1];
    const of3 = x * factors[2];
    const couplings = current.couplings(q2);
    for (let k = 0; k < couplings.length; k++) terms.add(LO, k, of2 * couplings[k][0] + of3 * couplings[k][1], x);
    if (u === undefined) return;
    const logZ = u * u * Math.log(x);
    const z = Math.exp(logZ);
    const zb = -Math.expm1(logZ);
    const measure = -2 * u * Math.log(x);
    const l = Math.log(q2 / terms.muF2);
    for (let k = 0; k < functions.length; k++) {
      const singular = singularPart(quark[k], zb);
      local[k] = localPart(quark[k], x) - measure * z * singular;
      emitted[k] = measure * (quark[k].regular(z, zb) + singular);
      gluon[k] = measure * (functions[k].qg?.regular(z, zb) ?? 0);
    }
    const add = (channel: number, even: number, odd: number, parts: Float64Array, at: number): void => {
      const logarithm = ((of2 * even + of3 * odd) * parts[3]) / (4 * Math.PI);
      const finite = (even * (of2 * parts[0] + ofL * parts[1]) + odd * of3 * parts[2]) / (4 * Math.PI);
      terms.add(NLO, channel, finite + l * logarithm, at);
      terms.add(LOG_XI_F, channel, -logarithm, at);
    };
    let all = 0;
    for (let k = 0; k < couplings.length; k++) {
      add(k, couplings[k][0], couplings[k][1], local, x);
      all += couplings[k][0] * partons[k];
    }
    for (let k = 0; k < couplings.length; k++) add(k, couplings[k][0], couplings[k][1], emitted, x / z);
    add(gluonChannel, all / 2, 0, gluon, x / z);
  };
}

/** Inclusive scattering of unpolarised electrons or positrons, at LO or NLO QCD with massless quarks. */
export function disProcess(given: DisProcessSettings): Process {
  const settings = checkSettings(PROCESS_SETTINGS.dis, given);
  const { energy, lepton, exchange, q2Min, order = 'NLO', fermi = FERMI, beam = 'proton' } = settings;
  const [beams, electroweak] = [hadronsOf([beam], 'beam'), electroweakSettings(settings.electroweak)];
  const s = energy * energy;
  requireBelow('q2Min', q2Min, s, 'the square of the energy');
  const current = currentOf(settings, electroweak);
  const addStructure = structureTerms(current);
  const { alpha, mW } = electroweak;
  const logRange = Math.log(s / q2Min);
  const calculation: Calculation = {
    name: 'dis',
    variables: { x: '', y: '', Q2: 'GeV^2', Q: 'GeV', W2: 'GeV^2' },
    scale: 'Q',
    dimensions: order === 'LO' ? 2 : 3,
    settings: { energy, beams, lepton, exchange, q2Min, order, fermi, electroweak },
    grid: {
      orders: order === 'LO' ? DIS_ORDERS.slice(0, 1) : DIS_ORDERS,
      channels: order === 'LO' ? current.channels.slice(0, -1) : current.channels,
      convolutions: beams,
      energy,
      metadata: { description: `DIS (${lepton}, ${exchange} exchange) at ${order} QCD, sqrt(s) = ${energy} GeV` },
    },
    generate(point, terms) {
      const q2 = q2Min * Math.exp(point[0] * logRange);
      const logYRange = (1 - point[0]) * logRange;
      const y = Math.exp(-point[1] * logYRange);
      const x = q2 / (y * s);
      if (!(x < 1 && terms.at([x, y, q2, Math.sqrt(q2), q2 * (1 / x - 1)]))) return;
      const strength =
        exchange === 'charged'
          ? ((fermi * mW * mW) / (q2 + mW * mW)) ** 2 / (4 * Math.PI)
          : 2 * Math.PI * (alpha / q2) ** 2;
      // dx dQ²/x is Q² d ln y d ln Q².
      const n = GEV2_TO_PB * strength * q2 * logRange * logYRange;
      const factors = [n * (1 + (1 - y) ** 2), -n * y * y, (lepton === 'electron' ? n : -n) * y * (2 - y)];
      addStructure(terms, factors, x, q2, order === 'LO' ? undefined : point[2]);
    },
  };
  return withObservables(calculation, settings);
}
