import type { Curve, FitTerm, RateError, ReverseRate, Series } from '../../../../schemas/bbn-rates.js';

// The usual forms of published rate fits, so that the lists of coefficients read like the compilations.

/** A built-in reaction. `number` and `balance` are from tables 2 to 4 of Arbey, Auffinger, Hickerson and Jenssen (2020). */
export interface BuiltInReaction {
  readonly number: number;
  readonly reaction: string;
  readonly source: string;
  /** The rounded factor of the reverse rate, and the energy release in 10⁹ K. */
  readonly balance?: readonly [number, number];
  readonly rate: Curve;
  /** The rate as AlterBBN has it, where that differs. */
  readonly inAlterbbn?: Curve;
  readonly error?: RateError;
}

/** The tables' factor leaves out this density, in mol/cm³, for each nucleus that the reaction loses. */
const TABLE_DENSITY = 0.987e10;

export function publishedReverse([factor, q9]: readonly [number, number], nucleiLost: number): ReverseRate {
  return { factor: factor * TABLE_DENSITY ** nucleiLost, q9 };
}

export const ANDO = 'Ando et al. 2006';
export const CF88 = 'Caughlan and Fowler 1988';
export const COC = 'Coc et al. 2015';
export const IOCCO = 'Iocco et al. 2007';
export const MALANEY = 'Malaney and Fowler 1989';
export const NACRE = 'NACRE 1999';
export const SERPICO = 'Serpico et al. 2004';
export const WAGONER = 'Wagoner 1969';
export const WAGONER_PROGRAM = "Wagoner's program";

/** Series in T9, in its square root and in its cube root. */
export const whole = (coefficients: readonly number[]): Series => ({ root: 1, coefficients });
export const halves = (coefficients: readonly number[]): Series => ({ root: 2, coefficients });
export const thirds = (coefficients: readonly number[]): Series => ({ root: 3, coefficients });

export function plain(scale: number, series?: Series): FitTerm {
  return { scale, series };
}

/** Tunnelling: scale T9^(-2/3) exp(-gamow / T9^⅓ - (T9 / cutOff)²) series. */
export function direct(scale: number, gamow: number, series?: Series, cutOff = Infinity): FitTerm {
  return { scale, power: -2 / 3, gamow, series, quadratic: cutOff ** -2 };
}

/** A resonance: scale T9^power exp(-energy / T9). */
export function resonant(scale: number, energy: number, power = -1.5): FitTerm {
  return { scale, power, resonance: energy };
}

/** Tunnelling at the reduced temperature of Caughlan and Fowler. Some compilations round its third to six digits. */
export function reduced(scale: number, gamow: number, slope: number, bend = 0, third = 1 / 3): Curve {
  return { reduced: { scale, gamow, slope, bend, third } };
}

/** With NACRE's factor for thermally excited states, 1 + scale exp(-energy / T9 - linear T9). */
export function excited(rate: Curve, scale: number, energy: number, linear = 0): Curve {
  return { product: [rate, [plain(1), { scale, resonance: energy, linear }]] };
}

/** One fit up to and at the limit, and another above it. */
export function joined(cold: Curve, limit: number, hot: Curve): Curve {
  return { pieces: [{ upTo: limit, curve: cold }, { curve: hot }] };
}

/** A fit that is replaced by a constant from the limit on. */
export function held(fit: Curve, constant: number, limit = 2.5): Curve {
  return { pieces: [{ below: limit, curve: fit }, { curve: constant }] };
}

/** A step function, from pairs of the highest T9 of a step and its value. Above the last it is `beyond`. */
export function stairs(steps: readonly (readonly [number, number])[], beyond: number): Curve {
  return { pieces: [...steps.map(([upTo, curve]) => ({ upTo, curve })), { curve: beyond }] };
}

export const share = (up: Curve, down?: Curve): RateError => ({ up, down });
