import { InputError, SettingError } from '../../../errors.js';
import { compileExpression } from '../../../numerics/expression/compile.js';
import { betaCoefficients } from '../../../qcd/beta.js';
import { positiveSetting } from '../../../qcd/checks.js';
import { createCoupling } from '../../../qcd/strong-coupling.js';
import { quote } from '../../../wording.js';
import { type LambdaSetting, withoutLambda } from '../limits.js';

/** One-loop running from `lambda` or from a value at a scale, with `nf` flavours; or one number for a fixed coupling. */
export interface RunningSettings extends LambdaSetting {
  readonly mu0: number;
  readonly nf?: number;
  readonly alphas?: number | { readonly value: number; readonly mu: number };
}

export const RUNNING_KEYS = ['mu0', 'nf', 'alphas', 'lambda'] as const;

/** ∫ d ln Q² αs/2π from mu0, as a function of Q². */
export function evolutionTime({ mu0, nf, alphas, lambda }: RunningSettings): (q2: number) => number {
  const start = positiveSetting('mu0', mu0) ** 2;
  if (typeof alphas === 'number' && lambda === undefined) {
    const rate = positiveSetting('alphas', alphas) / (2 * Math.PI);
    return (q2) => rate * Math.log(positiveSetting('Q2', q2) / start);
  }
  const reference = withoutLambda({
    order: 'LO',
    mu0,
    nf,
    lambda,
    alphas: alphas as Exclude<typeof alphas, number>,
  }).alphas;
  if (reference === undefined) throw new SettingError(['alphas'], 'is missing: give it, or lambda');
  if (nf === undefined) throw new SettingError(['nf'], 'is missing: the coupling runs with a fixed number of flavours');
  if ((Reflect.get(reference, 'loops') ?? 1) !== 1)
    throw new SettingError(['alphas', 'loops'], 'must be 1: these equations are LO');
  const { alphasQ2 } = createCoupling({ alphas: { ...reference, loops: 1 }, nf });
  return (q2) => (2 / betaCoefficients(nf)[0]) * Math.log(alphasQ2(start) / alphasQ2(q2));
}

/** q(x), and not x q(x): a function, or a formula of x. */
export type Density = ((x: number) => number) | string;

export function densityOf(input: Density): (x: number) => number {
  const q = typeof input === 'string' ? compileExpression(input, ['x']) : input;
  if (typeof q !== 'function')
    throw new SettingError(['input'], `must be a function or a formula of x, not ${quote(input)}`);
  return (x) => {
    const value = q(x);
    if (Number.isFinite(value)) return value;
    throw new InputError('NOT_FINITE', `The input is ${quote(value)} at x = ${x}. It must be a finite number.`);
  };
}
