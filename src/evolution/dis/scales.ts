import { SettingError } from '../../errors.js';
import { brief, quote, refuseUnknownKeys } from '../../wording.js';

/** a times a squared scale, plus b in GeV². */
export interface LinearForm {
  /** Default 1. */
  readonly a?: number;
  readonly b?: number;
}

/** QCDNUM's forms of the central scales. */
export interface ScaleForms {
  /** μF² = a Q² + b. */
  readonly muF2?: LinearForm;
  /** μR² = a μF² + b. */
  readonly muR2?: LinearForm;
}

const KEYS = new Set(['a', 'b']);

export function linearForm(form: LinearForm | undefined, path: readonly string[]): (q2: number) => number {
  refuseUnknownKeys(form ?? {}, KEYS, path.join('.'));
  const { a = 1, b = 0 } = form ?? {};
  if (!(a >= 0 && Number.isFinite(a) && Number.isFinite(b)))
    throw new SettingError(path, `must have finite numbers a >= 0 and b, not ${quote(form)}`);
  return (q2) => {
    if (a * q2 + b > 0) return a * q2 + b;
    throw new SettingError(path, `is ${brief(a * q2 + b)} GeV^2 at ${brief(q2)} GeV^2, and must be positive`);
  };
}

export function scaleForms(
  { muF2, muR2 }: ScaleForms,
  path: readonly string[] = [],
): (q2: number) => { muR2: number; muF2: number } {
  const [factorisation, renormalisation] = [linearForm(muF2, [...path, 'muF2']), linearForm(muR2, [...path, 'muR2'])];
  return (q2) => ({ muR2: renormalisation(factorisation(q2)), muF2: factorisation(q2) });
}
