import { InputError } from './errors.js';
import { brief } from './wording.js';

/** `value` must not be below, or above, `bound`. */
export interface Limit {
  readonly name: string;
  readonly value: number;
  readonly side: '>=' | '<=';
  readonly bound: number;
  /** What the bound stands for, such as `x s`. */
  readonly meaning?: string;
}

const SLACK = 1e-10;

export function isMet({ value, side, bound }: Limit): boolean {
  return side === '>=' ? value >= bound - SLACK * Math.abs(bound) : value <= bound + SLACK * Math.abs(bound);
}

export function rangeLimits(name: string, value: number, low: number, high: number): Limit[] {
  const limits: Limit[] = [
    { name, value, side: '>=', bound: low },
    { name, value, side: '<=', bound: high },
  ];
  return limits.filter(({ bound }) => Number.isFinite(bound));
}

/** An error that shows each limit, and which failed. */
export function outsideLimits(subject: string, limits: readonly Limit[], remedy: string): InputError {
  const lines = limits.map((limit) => {
    const { name, value, side, bound, meaning } = limit;
    return `${name} ${side} ${meaning ? `${meaning} = ` : ''}${brief(bound, 6)} ${isMet(limit) ? 'holds' : `FAILS for ${brief(value, 8)}`}`;
  });
  return new InputError('OUT_OF_RANGE', `${subject}: ${lines.join('; ')}. ${remedy}`);
}
