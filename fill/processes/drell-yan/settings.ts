import { BOSONS } from '../../../schemas/names.js';
import { SettingError } from '../../../src/errors.js';
import { quote, refuseUnknownKeys } from '../../../src/wording.js';
import { type Electroweak, electroweakSettings } from '../electroweak.js';

export type Variable = 'mass' | 'rapidity';
type Range = readonly [number, number];

/** A range is integrated over; at a single value the result is differential. */
export interface DrellYanBin {
  /** Of the lepton pair, in GeV. */
  readonly mass: number | Range;
  /** Signed, and positive along beam 1. Default `all`. */
  readonly rapidity?: number | Range | 'all';
}

/** Every mass bin with every rapidity bin, each given by its edges or as one value. */
export interface DrellYanEdges {
  readonly mass: number | readonly number[];
  readonly rapidity?: number | readonly number[] | 'all';
}

export interface DrellYanSettings {
  readonly boson: (typeof BOSONS)[number];
  /** √s in GeV. */
  readonly energy: number;
  /** PDG ids. Default: two protons. */
  readonly beams?: readonly [number, number];
  /** Default `NLO`. */
  readonly order?: 'LO' | 'NLO';
  readonly bins: DrellYanEdges | readonly DrellYanBin[];
  /** The variables by whose bin widths the result is divided. Default: none, so that it is in pb. */
  readonly differentialIn?: readonly Variable[];
  /** μR = μF = this times the mass. Default 1. */
  readonly scaleFactor?: number;
  readonly electroweak?: Partial<Electroweak>;
}

/** The settings with nothing left out. */
export type Resolved = Required<Omit<DrellYanSettings, 'bins' | 'electroweak'>> & {
  readonly bins: readonly Record<Variable, Range>[];
  readonly electroweak: Electroweak;
};

type Path = (string | number)[];

const KEYS = new Set(['boson', 'energy', 'beams', 'order', 'bins', 'differentialIn', 'scaleFactor', 'electroweak']);
const BIN_KEYS = new Set(['mass', 'rapidity']);

function demand(holds: boolean, path: Path, value: unknown, what: string): void {
  if (!holds) throw new SettingError(path, `is ${quote(value)}; it must be ${what}`);
}

function rangesOf(edges: number | readonly number[], path: Path): Range[] {
  if (Number.isFinite(edges)) return [[edges as number, edges as number]];
  const list = Array.isArray(edges) ? (edges as number[]) : [];
  const rising = list.length >= 2 && list.every((edge, k) => Number.isFinite(edge) && (k === 0 || edge > list[k - 1]));
  demand(rising, path, edges, 'one value, or two or more edges that rise');
  return list.slice(1).map((high, k) => [list[k], high]);
}

function binsOf(given: DrellYanEdges, energy: number, path: Path): Record<Variable, Range>[] {
  refuseUnknownKeys(given, BIN_KEYS, 'A Drell-Yan bin');
  const { mass: masses, rapidity: rapidities = 'all' } = given;
  return rangesOf(masses, [...path, 'mass']).flatMap((mass) => {
    demand(
      mass[0] > 0 && mass[0] < energy,
      [...path, 'mass'],
      masses,
      `made of bins that start above 0 and below the energy of ${energy} GeV`,
    );
    const most = Math.log(energy / mass[0]);
    const ranges: Range[] = rapidities === 'all' ? [[-most, most]] : rangesOf(rapidities, [...path, 'rapidity']);
    return ranges.map((rapidity) => ({ mass, rapidity }));
  });
}

export function resolveSettings(settings: DrellYanSettings): Resolved {
  refuseUnknownKeys(settings, KEYS, 'drellYan');
  const { boson, energy, beams = [2212, 2212], order = 'NLO', differentialIn = [], scaleFactor = 1 } = settings;
  demand(BOSONS.includes(boson), ['boson'], boson, `one of ${BOSONS.join(', ')}`);
  demand(Number.isFinite(energy) && energy > 0, ['energy'], energy, 'a positive number');
  demand(
    Array.isArray(beams) && beams.length === 2 && beams.every((id) => Number.isInteger(id) && Math.abs(id) > 100),
    ['beams'],
    beams,
    'the PDG ids of two hadrons',
  );
  demand(order === 'LO' || order === 'NLO', ['order'], order, 'LO or NLO');
  demand(Number.isFinite(scaleFactor) && scaleFactor > 0, ['scaleFactor'], scaleFactor, 'a positive number');
  demand(
    Array.isArray(differentialIn) && differentialIn.every((name) => BIN_KEYS.has(name)),
    ['differentialIn'],
    differentialIn,
    'a list of mass, rapidity or both',
  );
  const bins = Array.isArray(settings.bins)
    ? settings.bins.flatMap((bin, k) => binsOf(bin, energy, ['bins', k]))
    : binsOf(settings.bins as DrellYanEdges, energy, ['bins']);
  demand(bins.length > 0, ['bins'], settings.bins, 'one bin or more');
  for (const variable of ['mass', 'rapidity'] as const) {
    const points = bins.filter((bin) => bin[variable][0] === bin[variable][1]).length;
    const oneUnit = points === 0 || points === bins.length || differentialIn.includes(variable);
    demand(
      oneUnit,
      ['bins'],
      settings.bins,
      `all ranges or all single values in ${variable}, unless differentialIn names it`,
    );
  }
  return {
    boson,
    energy,
    beams,
    order,
    bins,
    differentialIn,
    scaleFactor,
    electroweak: electroweakSettings(settings.electroweak),
  };
}
