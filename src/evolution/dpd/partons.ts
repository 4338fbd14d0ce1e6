import { QUARK_LETTERS } from '../../../schemas/qcd-names.js';
import { invalidArgument } from '../../errors.js';
import { GLUON } from '../../grid/partons.js';
import { quote } from '../../wording.js';
import { partonIndex } from '../dglap/basis.js';
import type { Pair } from './frame.js';

/** Two PDG ids, or two names as in `u dbar`. */
export type Partons = Pair<number> | string;

const IDS = new Map([
  ['g', GLUON],
  ...QUARK_LETTERS.flatMap((letter, k): [string, number][] => [
    [letter, k + 1],
    [`${letter}bar`, -k - 1],
  ]),
]);

/** The place of a PDG id or a name among the 13 partons. */
export function placeOf(parton: number | string): number {
  const place = partonIndex(
    typeof parton === 'number' ? parton : (IDS.get(String(parton).toLowerCase()) ?? Number(parton || Number.NaN)),
  );
  if (place >= 0) return place;
  throw invalidArgument(
    `${quote(parton)} is no parton. Write g, d, u, s, c, b or t, with bar for an antiquark, or a PDG id.`,
  );
}

export function placesOf(partons: Partons): Pair<number> {
  const list = typeof partons === 'string' ? partons.trim().split(/\s+/) : partons;
  if (list?.length === 2) return [placeOf(list[0]), placeOf(list[1])];
  throw invalidArgument(`Two partons are needed, as in "u dbar", not ${quote(partons)}.`);
}
