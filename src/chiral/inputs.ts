import { INPUT_NAMES } from '../../schemas/chiral-names.js';
import { InputError } from '../errors.js';
import { refuseUnknownKeys } from '../wording.js';
import { requirePositive } from './loops/arguments.js';

/** The physical masses, the pion's decay constant (about 0.092) and the subtraction scale, in GeV. */
export type MesonInputs = Readonly<Record<(typeof INPUT_NAMES)[number], number>>;

export const DEFAULT_SCALE = 0.77;
const NAMES: ReadonlySet<string> = new Set(INPUT_NAMES);

/** A checked set of inputs, with the physical values where none are given. */
export function mesonInputs(given: Partial<MesonInputs> = {}): MesonInputs {
  refuseUnknownKeys(given, NAMES, 'A set of inputs');
  const { mpi = 0.135, mk = 0.495, meta = 0.548, fpi = 0.0922, mu = DEFAULT_SCALE } = given;
  const inputs = { mpi, mk, meta, fpi, mu };
  requirePositive(inputs);
  return Object.freeze(inputs);
}

const agree = (a: number, b: number): boolean => Math.abs(a - b) <= 1e-7 * Math.max(a, b);

/** Whether all five values agree to seven digits. */
export function sameInputs(a: MesonInputs, b: MesonInputs): boolean {
  return INPUT_NAMES.every((name) => agree(a[name], b[name]));
}

/** `first` and `second` are the things at these scales, as a message names them. */
export function requireOneScale(first: string, mu: number, second: string, otherMu: number): void {
  if (agree(mu, otherMu)) return;
  const message = `${first} are at mu = ${mu} GeV, but ${second} at ${otherMu} GeV. Run the constants to that scale first (runTo, or --run).`;
  throw new InputError('SETTINGS_MISMATCH', message);
}
