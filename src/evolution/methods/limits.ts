import { SettingError } from '../../errors.js';
import { betaCoefficients } from '../../qcd/beta.js';
import { positiveSetting, wholeSetting } from '../../qcd/checks.js';
import { couplingFromLambda } from '../../qcd/coupling.js';
import { type DensityType, loopsOf, type PerturbativeOrder } from '../../qcd/splitting.js';
import type { TheorySettings } from '../dglap/theory.js';

/** What a method can serve. */
export interface Scope {
  readonly method: string;
  readonly orders: readonly PerturbativeOrder[];
  readonly types?: readonly DensityType[];
  /** A fixed number of flavours, and a coupling with the loops of the kernels. */
  readonly plain?: boolean;
}

/** Refuses, by its name, the first setting that lies outside. */
export function requireScope(settings: Partial<TheorySettings>, { method, orders, types, plain }: Scope): void {
  const refuse = (place: string, problem: string): never => {
    throw new SettingError(place.split('.'), problem.replace('%', `the method ${method}`));
  };
  const { order, type = 'unpolarised', masses, alphas } = settings;
  const loops = loopsOf(order as PerturbativeOrder, type);
  if (!orders.includes(order as PerturbativeOrder)) refuse('order', `is ${order}, but % serves ${orders.join(', ')}`);
  if (types !== undefined && !types.includes(type)) refuse('type', `is ${type}, but % serves ${types.join(', ')}`);
  if (alphas?.masses !== undefined) refuse('alphas.masses', 'cannot be served by %');
  if (!plain) return;
  if (masses !== undefined) refuse('masses', 'cannot be served by %, which has a fixed number of flavours: give nf');
  if ((alphas?.loops ?? loops) !== loops)
    refuse('alphas.loops', `is ${alphas?.loops}, but % needs ${loops} at ${order}`);
}

/** Λ in GeV, in place of `alphas`. */
export interface LambdaSetting {
  readonly lambda?: number;
}

type Running = Pick<TheorySettings, 'order' | 'nf'> & LambdaSetting;

/** αs(Q²) as its closed form in ln(Q²/Λ²), with the loops of the order. */
export function closedCoupling({ order, nf, lambda }: Running): (q2: number) => number {
  const coefficients = betaCoefficients(wholeSetting('nf', nf, 3, 6), loopsOf(order));
  const beta = coefficients.map((b, k) => b / (4 * Math.PI) ** (k + 1));
  const scale = positiveSetting('lambda', lambda);
  return (q2) => couplingFromLambda(beta, scale, q2);
}

/** The settings with the `alphas` at mu0 that their `lambda` stands for. */
export function withoutLambda<T extends Running & Partial<TheorySettings>>(settings: T): Omit<T, 'lambda'> {
  const { lambda, ...rest } = settings;
  if (lambda === undefined) return rest;
  if (settings.alphas !== undefined) throw new SettingError(['lambda'], 'cannot stand beside alphas');
  const mu = positiveSetting('mu0', settings.mu0);
  if (mu <= lambda) throw new SettingError(['lambda'], `= ${lambda} must be below mu0 = ${mu}`);
  return { ...rest, alphas: { value: closedCoupling(settings)(mu * mu), mu } };
}
