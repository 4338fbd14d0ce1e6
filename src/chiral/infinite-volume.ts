import { CHIRAL_PARTS, CHIRAL_QUANTITIES, type ChiralPart, type ChiralQuantity } from '../../schemas/chiral-names.js';
import { Layout, LecExpansion, type Parts } from './expansion.js';
import { type MesonInputs, mesonInputs } from './inputs.js';
import type { Lecs } from './lecs/lecs.js';

/** Those of the squared masses are in GeV². Those of the decay constants and of the condensates are relative. */
export type ChiralParts = Parts<ChiralQuantity, ChiralPart>;
export type ChiralExpansion = LecExpansion<ChiralQuantity, ChiralPart>;

export function expansionOf<Quantity extends ChiralQuantity, Part extends string>(
  layout: Layout<Quantity, Part>,
  given: Partial<MesonInputs>,
): LecExpansion<Quantity, Part> {
  const inputs = mesonInputs(given);
  return new LecExpansion(inputs, layout, layout.formulas.evaluate(layout.loops.at(inputs)(inputs.mu ** 2)));
}

let everything: Layout<ChiralQuantity, ChiralPart> | undefined;

/** The masses, decay constants and condensates through p⁶, for any constants. */
export function chiralExpansion(inputs: Partial<MesonInputs> = {}): ChiralExpansion {
  everything ??= new Layout(CHIRAL_QUANTITIES, CHIRAL_PARTS);
  return expansionOf(everything, inputs);
}

/** The corrections to the masses, decay constants and condensates through p⁶, in their five parts. */
export function chiralParts(inputs: Partial<MesonInputs>, lecs: Lecs): ChiralParts {
  return chiralExpansion(inputs).fold(lecs);
}
