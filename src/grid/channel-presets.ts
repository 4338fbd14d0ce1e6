import { invalidArgument } from '../errors.js';
import { nearestName, quote, refuseUnknownKeys } from '../wording.js';
import type { Channel, ChannelEntry } from './grid.js';
import { GLUON } from './partons.js';

export interface PresetOptions {
  /** Active quark flavours, 3 to 6. Default 5. */
  readonly flavours?: number;
  /** |V_ij|, rows u, c, t and columns d, s, b. Default: Cabibbo mixing with |V_ud| = 0.975. */
  readonly ckm?: readonly (readonly number[])[];
}

const CABIBBO_SINE = Math.sqrt(1 - 0.975 ** 2);
export const DEFAULT_CKM: readonly (readonly number[])[] = [
  [0.975, CABIBBO_SINE, 0],
  [CABIBBO_SINE, 0.975, 0],
  [0, 0, 1],
];

const isUpType = (quark: number): boolean => quark % 2 === 0;
const withAntiquarks = (quarks: number[]): number[] => quarks.flatMap((quark) => [quark, -quark]);
const entry = (factor: number, ...pids: number[]): ChannelEntry => ({ pids, factor });

/** Carli, Salam and Siegert (2005), eqs. 11-17, in their order. */
function jets(quarks: number[]): Channel[] {
  const all = withAntiquarks(quarks);
  const pairs = (name: string, keep: (a: number, b: number) => boolean): Channel => ({
    name,
    entries: all.flatMap((a) => all.filter((b) => keep(a, b)).map((b) => entry(1, a, b))),
  });
  return [
    { name: 'gg', entries: [entry(1, GLUON, GLUON)] },
    { name: 'qg', entries: all.map((quark) => entry(1, quark, GLUON)) },
    { name: 'gq', entries: all.map((quark) => entry(1, GLUON, quark)) },
    pairs('qr', (a, b) => a * b > 0 && a !== b),
    pairs('qq', (a, b) => a === b),
    pairs('qqbar', (a, b) => a === -b),
    pairs('qrbar', (a, b) => a * b < 0 && a !== -b),
  ];
}

/** Photon exchange: quarks weighted by their squared charge, the gluon, and the plain sum of quarks. */
function dis(quarks: number[]): Channel[] {
  const all = withAntiquarks(quarks);
  return [
    { name: 'charge-weighted quarks', entries: all.map((quark) => entry(isUpType(quark) ? 4 / 9 : 1 / 9, quark)) },
    { name: 'gluon', entries: [entry(1, GLUON)] },
    { name: 'singlet', entries: all.map((quark) => entry(1, quark)) },
  ];
}

/** For annihilating pairs (q, q̄', coupling): the pair from either beam, and the gluon in place of one of the two. */
function annihilation(pairs: [number, number, number][], suffix: string): Channel[] {
  const strengths = new Map<number, number>();
  for (const [quark, antiquark, coupling] of pairs) {
    for (const pid of [quark, antiquark]) strengths.set(pid, (strengths.get(pid) ?? 0) + coupling);
  }
  return [
    { name: `qqbar${suffix}`, entries: pairs.flatMap(([a, b, factor]) => [entry(factor, a, b), entry(factor, b, a)]) },
    { name: `qg${suffix}`, entries: [...strengths].map(([pid, factor]) => entry(factor, pid, GLUON)) },
    { name: `gq${suffix}`, entries: [...strengths].map(([pid, factor]) => entry(factor, GLUON, pid)) },
  ];
}

function neutralCurrent(quarks: number[]): Channel[] {
  const pairs = (up: boolean): [number, number, number][] =>
    quarks.filter((quark) => isUpType(quark) === up).map((quark) => [quark, -quark, 1]);
  return [...annihilation(pairs(true), ' up'), ...annihilation(pairs(false), ' down')];
}

function chargedCurrent(charge: number, quarks: number[], ckm: readonly (readonly number[])[]): Channel[] {
  const pairs: [number, number, number][] = [];
  for (const up of quarks.filter(isUpType)) {
    for (const down of quarks.filter((quark) => !isUpType(quark))) {
      const coupling = ckm[up / 2 - 1][(down - 1) / 2] ** 2;
      if (coupling > 0) pairs.push([charge * up, -charge * down, coupling]);
    }
  }
  return annihilation(pairs, '');
}

const PRESETS = {
  jets,
  dis,
  'gamma-z': neutralCurrent,
  'w-plus': chargedCurrent.bind(null, 1),
  'w-minus': chargedCurrent.bind(null, -1),
};

export type ChannelPreset = keyof typeof PRESETS;

/** The channels of a common process. */
export function channelPreset(name: ChannelPreset, options: PresetOptions = {}): Channel[] {
  refuseUnknownKeys(options, new Set(['flavours', 'ckm']), 'channelPreset');
  const { flavours = 5, ckm = DEFAULT_CKM } = options;
  if (!Object.hasOwn(PRESETS, name)) {
    const nearest = nearestName(name, Object.keys(PRESETS));
    throw invalidArgument(`There is no channel preset ${quote(name)}; the nearest is ${quote(nearest)}.`);
  }
  if (![3, 4, 5, 6].includes(flavours)) throw invalidArgument(`flavours must be 3, 4, 5 or 6, not ${quote(flavours)}.`);
  if (ckm.length !== 3 || !ckm.every((row) => row.length === 3 && row.every(Number.isFinite))) {
    throw invalidArgument(`ckm must be three rows of three numbers, not ${quote(ckm)}.`);
  }
  const quarks = Array.from({ length: flavours }, (_, k) => k + 1);
  return PRESETS[name](quarks, ckm);
}
