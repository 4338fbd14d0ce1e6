import type { Check, Report } from '../../schemas/checks.js';
import { invalidArgument } from '../../src/errors.js';
import { brief, counted, quote } from '../../src/wording.js';

/** Two numbers agree if they differ by no more than `atol`, plus `rtol` times the larger. */
export interface Tolerances {
  readonly rtol?: number;
  readonly atol?: number;
}

export const DEFAULT_TOLERANCES: Required<Tolerances> = { rtol: 1e-10, atol: 0 };
/** What rounding can leave of terms that cancel. */
const ROUNDING = 1e-13;
const MOST_DETAILS = 20;

export function checkTolerances(
  given: Tolerances,
  defaults: Required<Tolerances> = DEFAULT_TOLERANCES,
): Required<Tolerances> {
  const { rtol = defaults.rtol, atol = defaults.atol } = given;
  for (const [name, value] of Object.entries({ rtol, atol }))
    if (!(typeof value === 'number' && value >= 0 && value < Infinity))
      throw invalidArgument(`${name} must be zero or a positive number, not ${quote(value)}.`);
  return { rtol, atol };
}

/** A check that fails if there is any finding. */
export function findings(
  name: string,
  found: readonly string[],
  agreement: string,
  status: Check['status'] = 'failed',
): Check {
  if (found.length === 0) return { name, status: 'passed', message: agreement };
  if (found.length === 1) return { name, status, message: found[0] };
  const more = found.length > MOST_DETAILS ? [`and ${found.length - MOST_DETAILS} more`] : [];
  return {
    name,
    status,
    message: counted(found.length, 'finding'),
    details: [...found.slice(0, MOST_DETAILS), ...more],
  };
}

/** Collects pairs of numbers, and keeps those that differ most. */
export class Comparison {
  private count = 0;
  private failures = 0;
  private largest = 0;
  private worst: { text: string; relative: number }[] = [];

  constructor(private readonly tolerances: Required<Tolerances>) {}

  /** `whole` is that of which the numbers are a part, and `terms` the sum of the sizes of their own parts. */
  add(a: number, b: number, place: () => string, whole = 0, terms = 0): void {
    const { rtol, atol } = this.tolerances;
    this.count++;
    if (a === b) return;
    const size = Math.max(Math.abs(a), Math.abs(b), Math.abs(whole));
    const difference = Math.abs(a - b);
    // A result that overflowed agrees with nothing.
    const relative = Number.isFinite(difference) ? difference / size : 1;
    const rounding = Math.min(rtol, ROUNDING) * terms;
    if (!(difference <= rounding && relative > rtol)) this.largest = Math.max(this.largest, relative);
    if (Number.isFinite(difference) && difference <= atol + rtol * size + rounding) return;
    this.failures++;
    if (this.worst.length === MOST_DETAILS && relative <= this.worst[MOST_DETAILS - 1].relative) return;
    const text = `${place()}: ${brief(a, 12)} against ${brief(b, 12)} (${brief(relative, 2)})`;
    this.worst = [...this.worst, { text, relative }].sort((x, y) => y.relative - x.relative).slice(0, MOST_DETAILS);
  }

  check(name: string, note = ''): Check {
    const { count, failures, largest, worst } = this;
    if (count === 0) return { name, status: 'skipped', message: 'there is nothing to compare' };
    const { rtol, atol } = this.tolerances;
    const limits = `rtol ${brief(rtol)}${atol > 0 ? `, atol ${brief(atol)}` : ''}${note && `; ${note}`}`;
    if (failures === 0) {
      const message = `${counted(count, 'value')} ${largest === 0 ? 'without a difference' : `within ${brief(largest, 2)}`} (${limits})`;
      return { name, status: 'passed', message, largestDifference: largest };
    }
    const more = failures > worst.length ? [`and ${failures - worst.length} more`] : [];
    const message = `${failures} of ${counted(count, 'value')} off, by up to ${brief(worst[0].relative, 2)} (${limits})`;
    return {
      name,
      status: 'failed',
      message,
      details: [...worst.map(({ text }) => text), ...more],
      largestDifference: largest,
    };
  }
}

/** A strict report fails on all that did not pass. */
export function toReport(
  files: readonly { readonly file: string; readonly checks: readonly Check[] }[],
  strict = false,
): Report {
  const judged = files.map(({ file, checks: given }) => {
    const checks = given.map(
      (check): Check => (strict && check.status !== 'passed' ? { ...check, status: 'failed' } : check),
    );
    return { file, passed: checks.every(({ status }) => status !== 'failed'), checks };
  });
  return { passed: judged.every(({ passed }) => passed), files: judged };
}
