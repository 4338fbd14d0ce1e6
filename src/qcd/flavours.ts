import { SettingError } from '../errors.js';
import { brief, refuseUnknownKeys } from '../wording.js';
import { positiveSetting, wholeSetting } from './checks.js';

const HEAVY = ['c', 'b', 't'] as const;
const HEAVY_KEYS = new Set<string>(HEAVY);
export type ByHeavyQuark = Readonly<Partial<Record<(typeof HEAVY)[number], number>>>;

/** A scale this near a threshold, in relative terms, lies on it: √2 squared is not 2 in doubles. */
export const SCALE_SLACK = 1e-10;

/** Either `masses` or `nf`. */
export interface FlavourSettings {
  /** A variable number of flavours. A quark that is left out never becomes active. */
  readonly masses?: ByHeavyQuark;
  /** A fixed number of flavours. */
  readonly nf?: number;
  /** The thresholds as multiples of the masses. Default 1. */
  readonly matchAt?: number | ByHeavyQuark;
}

/** Where the number of flavours changes. On a threshold itself the quark is not yet active. */
export class Flavours {
  constructor(
    readonly fewest: number,
    /** μ² of the thresholds above `fewest` flavours, ascending. */
    readonly thresholds: readonly number[],
    /** m² of their quarks. */
    readonly masses: readonly number[],
  ) {}

  get most(): number {
    return this.fewest + this.thresholds.length;
  }

  at(q2: number): number {
    let passed = 0;
    while (passed < this.thresholds.length && q2 > this.thresholds[passed] * (1 + SCALE_SLACK)) passed++;
    return this.fewest + passed;
  }

  /** μ² at which `light` flavours become one more: 0 and infinity beyond the ends. */
  threshold(light: number): number {
    return light < this.fewest ? 0 : (this.thresholds[light - this.fewest] ?? Infinity);
  }

  /** ln(μ²/m²) at that threshold. */
  logarithm(light: number): number {
    return Math.log(this.threshold(light) / this.masses[light - this.fewest]);
  }

  /** The same masses, with each threshold in μ² multiplied by `factor`. */
  shifted(factor: number): Flavours {
    return new Flavours(
      this.fewest,
      this.thresholds.map((q2) => factor * q2),
      this.masses,
    );
  }
}

function requireRising(key: string, values: readonly number[]): void {
  const k = values.findIndex(
    (value, place) => value < values[place - 1] || (key === 'masses' && value === values[place - 1]),
  );
  if (k < 0) return;
  const pair = `${HEAVY[k]} = ${brief(values[k], 6)} GeV is not above ${HEAVY[k - 1]} = ${brief(values[k - 1], 6)} GeV`;
  throw new SettingError(
    [key],
    key === 'masses' ? `are out of order: ${pair}` : `puts the thresholds out of order: ${pair}`,
  );
}

export function flavoursOf({ masses, nf, matchAt = 1 }: FlavourSettings): Flavours {
  if ((masses === undefined) === (nf === undefined)) {
    const problem = masses === undefined ? 'are missing' : 'cannot stand beside nf';
    throw new SettingError(
      ['masses'],
      `${problem}: give masses for a variable number of flavours, or nf for a fixed one`,
    );
  }
  if (masses === undefined) return new Flavours(wholeSetting('nf', nf, 3, 6), [], []);
  refuseUnknownKeys(masses, HEAVY_KEYS, 'masses');
  if (typeof matchAt !== 'number') refuseUnknownKeys(matchAt, HEAVY_KEYS, 'matchAt');
  const quarks = HEAVY.slice(0, HEAVY.findLastIndex((quark) => masses[quark] !== undefined) + 1);
  const values = quarks.map((quark) => positiveSetting(`masses.${quark}`, masses[quark]));
  const thresholds = quarks.map(
    (quark, k) => values[k] * positiveSetting('matchAt', typeof matchAt === 'number' ? matchAt : (matchAt[quark] ?? 1)),
  );
  requireRising('masses', values);
  requireRising('matchAt', thresholds);
  const squared = (list: number[]): number[] => list.map((value) => value * value);
  return new Flavours(3, squared(thresholds), squared(values));
}
