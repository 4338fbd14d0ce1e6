import { InputError } from '../../errors.js';
import { quote } from '../../wording.js';

/** k = 1/(16π²), which comes with each loop. */
export const LOOP_FACTOR = 1 / (16 * Math.PI ** 2);

export function requirePositive(values: Readonly<Record<string, number>>): void {
  for (const name in values) {
    const value = values[name];
    if (Number.isFinite(value) && value > 0) continue;
    throw new InputError('OUT_OF_RANGE', `${name} is ${quote(value)}; it must be a number above 0.`);
  }
}

/** Checks the squared masses of the lines of a loop, its squared momentum and its squared scale. */
export function requireLoop(masses2: readonly number[], lines: number, p2: number, mu2: number): void {
  if (masses2?.length !== lines) {
    throw new InputError(
      'INVALID_ARGUMENT',
      `The loop needs a list of ${lines} squared masses, not ${quote(masses2)}.`,
    );
  }
  for (const m2 of masses2) requirePositive({ 'A squared mass': m2 });
  requirePositive({ mu2 });
  if (!Number.isFinite(p2)) throw new InputError('NOT_FINITE', `p2 is ${quote(p2)}; it must be a number.`);
}
