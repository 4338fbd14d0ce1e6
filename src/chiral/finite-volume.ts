import { MESON_QUANTITIES, type MesonQuantity, VOLUME_PARTS, type VolumePart } from '../../schemas/chiral-names.js';
import { invalidArgument } from '../errors.js';
import { Memo } from '../memo.js';
import { emitWarning, type WarningHandler } from '../warnings.js';
import { brief, refuseUnknownKeys } from '../wording.js';
import { Layout, LecExpansion, type Parts } from './expansion.js';
import { type MesonInputs, mesonInputs } from './inputs.js';
import type { Lecs } from './lecs/lecs.js';
import type { Box } from './loop-symbols.js';
import { requirePositive } from './loops/arguments.js';
import { VOLUME_OPTIONS, type VolumeOptions } from './volume/sunsets.js';

/** Those of the squared masses are in GeV², and those of the decay constants in GeV. */
export type VolumeShifts = Parts<MesonQuantity, VolumePart>;
export type VolumeExpansion = LecExpansion<MesonQuantity, VolumePart>;

/** Stands in for the sunsets. */
export interface StoredSunsets {
  /** The six parts 6RV at Fπ = 1 GeV, in the order of `MESON_QUANTITIES`. */
  numerators(inputs: MesonInputs, L: number): Float64Array;
}

export interface ShiftOptions extends VolumeOptions {
  /** A `VolumeTable`, from which the parts 6RV are then taken. */
  readonly table?: StoredSunsets;
  readonly onWarning?: WarningHandler;
}

const OPTIONS = new Set([...VOLUME_OPTIONS, 'table', 'onWarning']);
const layouts = new Memo<Layout<MesonQuantity, VolumePart>>();
const layoutOf = (...parts: VolumePart[]): Layout<MesonQuantity, VolumePart> =>
  layouts.get(parts.join(), () => new Layout(MESON_QUANTITIES, parts));

/** The six parts 6RV at Fπ = 1 GeV, at any μ². They hold no constants, and are linear in ln μ². */
export function twoLoopNumerators(
  masses: Pick<MesonInputs, 'mpi' | 'mk' | 'meta'>,
  box: Box,
): (mu2: number) => Float64Array {
  const { loops, formulas } = layoutOf('6RV');
  const values = loops.at(masses, box);
  return (mu2) => formulas.evaluate(values(mu2));
}

/** The shifts of the masses and decay constants of mesons at rest in a periodic box of the side L, for any constants. */
export function volumeExpansion(given: Partial<MesonInputs>, L: number, options: ShiftOptions = {}): VolumeExpansion {
  refuseUnknownKeys(options, OPTIONS, 'The finite volume');
  requirePositive({ L });
  const inputs = mesonInputs(given);
  const { table, method, tolerance, onWarning = emitWarning } = options;
  if (table !== undefined && typeof table.numerators !== 'function') {
    throw invalidArgument('The table must be a VolumeTable: read it with readVolumeTable.');
  }
  if (table !== undefined && tolerance !== undefined)
    throw invalidArgument('A table has its own accuracy: give no tolerance.');
  const [box, mu2] = [{ L, method, tolerance }, inputs.mu ** 2];
  const costly = table?.numerators(inputs, L) ?? twoLoopNumerators(inputs, box)(mu2);
  const { loops, formulas } = layoutOf('4V', '6LV');
  const cheap = formulas.evaluate(loops.at(inputs, box)(mu2));
  if (inputs.mpi * L < 1.95) {
    const message = `mpi L = ${brief(inputs.mpi * L, 2)} is below 2, where the expansion in p is not reliable. L is in 1/GeV; 1 fm is 5.068/GeV.`;
    onWarning({ code: 'APPROXIMATE', message });
  }
  const layout = layoutOf(...VOLUME_PARTS);
  let next = 0;
  const numerators = layout.monomials.map(({ quantity, part }) =>
    VOLUME_PARTS[part] === '6RV' ? costly[quantity] : cheap[next++],
  );
  return new LecExpansion(inputs, layout, Float64Array.from(numerators));
}

/** Bijnens and Rössler, arXiv:1411.6384. L is in 1/GeV, and time is infinite. */
export function volumeShifts(
  inputs: Partial<MesonInputs>,
  lecs: Lecs,
  L: number,
  options?: ShiftOptions,
): VolumeShifts {
  return volumeExpansion(inputs, L, options).fold(lecs);
}
