import type { ChiralOrder } from '../../schemas/chiral-names.js';
import { consistentInputs } from '../../src/chiral/consistent.js';
import { type ShiftOptions, type VolumeShifts, volumeExpansion } from '../../src/chiral/finite-volume.js';
import { type ChiralParts, chiralExpansion } from '../../src/chiral/infinite-volume.js';
import { type MesonInputs, mesonInputs } from '../../src/chiral/inputs.js';
import type { Lecs } from '../../src/chiral/lecs/lecs.js';
import { invalidArgument } from '../../src/errors.js';
import { brief, refuseUnknownKeys } from '../../src/wording.js';

/** What differs from the reference inputs at one point. */
export interface ChiralPlace {
  readonly mpi?: number;
  readonly mk?: number;
  /** The side of a box, in 1/GeV; or its product with mpi. */
  readonly L?: number;
  readonly mpiL?: number;
}

export interface ChiralScanOptions {
  /** m_η and Fπ follow the masses of pion and kaon, at this order. */
  readonly consistent?: ChiralOrder;
  /** The kaon's mass follows the pion's, at fixed 2 m_K² - m_π²: at lowest order, a fixed strange quark. */
  readonly holdStrange?: boolean;
  /** Each point also gets the coefficients of the constants. */
  readonly coefficients?: boolean;
  readonly volume?: ShiftOptions;
}

export interface ChiralPoint {
  readonly inputs: MesonInputs;
  readonly L?: number;
  readonly parts: ChiralParts;
  readonly shifts?: VolumeShifts;
  readonly coefficients?: Record<string, Record<string, Record<string, number>>>;
}

function inputsAt(
  reference: MesonInputs,
  lecs: Lecs,
  place: ChiralPlace,
  { consistent, holdStrange }: ChiralScanOptions,
): MesonInputs {
  let { mpi = reference.mpi, mk = reference.mk } = place;
  if (holdStrange) {
    const square = mk * mk + (mpi * mpi - reference.mpi ** 2) / 2;
    if (!(square > 0)) throw invalidArgument(`At mpi = ${brief(mpi)} a fixed strange quark leaves the kaon no mass.`);
    mk = Math.sqrt(square);
  }
  if (consistent === undefined) return mesonInputs({ ...reference, mpi, mk });
  return consistentInputs(reference, lecs, { mpi, mk, order: consistent });
}

/** The parts, and in a box the shifts, at each of several masses and sides. */
export function scanChiral(
  reference: Partial<MesonInputs>,
  lecs: Lecs,
  places: readonly ChiralPlace[],
  options: ChiralScanOptions = {},
): ChiralPoint[] {
  refuseUnknownKeys(options, new Set(['consistent', 'holdStrange', 'coefficients', 'volume']), 'scanChiral');
  return places.map((place) => {
    refuseUnknownKeys(place, new Set(['mpi', 'mk', 'L', 'mpiL']), 'A point of a scan');
    if (place.L !== undefined && place.mpiL !== undefined)
      throw invalidArgument('L and mpiL are both given; give one.');
    const inputs = inputsAt(mesonInputs(reference), lecs, place, options);
    const L = place.mpiL === undefined ? place.L : place.mpiL / inputs.mpi;
    const infinite = chiralExpansion(inputs);
    const parts = infinite.fold(lecs);
    const box = L === undefined ? undefined : volumeExpansion(inputs, L, options.volume);
    const point = { inputs, parts, ...(box && { L, shifts: box.fold(lecs) }) };
    if (!options.coefficients) return point;
    const inBox: ChiralPoint['coefficients'] = box?.coefficients();
    const merged = Object.entries(infinite.coefficients()).map(([name, own]) => [name, { ...own, ...inBox?.[name] }]);
    return { ...point, coefficients: Object.fromEntries(merged) };
  });
}
