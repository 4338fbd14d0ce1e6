import type { ERROR_KINDS } from '../../../schemas/fit-names.js';
import { FormatError } from '../../errors.js';
import type { Label } from '../../grid/grid.js';

export type ErrorKind = (typeof ERROR_KINDS)[number];

export interface ErrorColumn {
  /** A label that a point has more than once is numbered from the second on: `sys`, `sys#2`. */
  readonly label: string;
  /** Where the format says it. */
  readonly kind?: ErrorKind;
  /** Absolute and signed. An asymmetric error stands as (plus - minus)/2. */
  readonly values: Float64Array;
}

/** A table of measured values, as its file has it. */
export interface Measurement {
  readonly name: string;
  readonly format: 'xfitter' | 'hepdata' | 'csv';
  readonly variables: readonly Label[];
  /** [point][variable]: low and high, which are equal for a point. */
  readonly limits: readonly (readonly (readonly [number, number])[])[];
  readonly quantity: Label;
  readonly values: Float64Array;
  readonly errors: readonly ErrorColumn[];
  /** The row of each point in the file, from 0, and the number of rows. Rows without a measurement are left out. */
  readonly rows: readonly number[];
  readonly rowCount: number;
  /** The inclusive DIS cross section that the file says it is. */
  readonly dis?: {
    readonly observable: 'reduced' | 'differential';
    readonly exchange: 'neutral' | 'charged';
    readonly lepton: 'electron' | 'positron';
    readonly polarisation: number;
  };
}

export function badData(place: string, problem: string): FormatError {
  return new FormatError('CORRUPT_FILE', `${place}: ${problem}.`);
}

/** Numbers a repeated label. */
export function numbered(labels: readonly string[]): string[] {
  return labels.map((label, k) => {
    const before = labels.slice(0, k).filter((other) => other === label).length;
    return before === 0 ? label : `${label}#${before + 1}`;
  });
}

const ENDS = [
  ['1', '2'],
  ['min', 'max'],
  ['low', 'high'],
  ['lo', 'hi'],
  ['low', 'up'],
];

/** Neighbouring columns such as `eta1`, `eta2` or `pT low`, `pT high` are the limits of one variable. */
export function pairedColumns(names: readonly string[]): { name: string; columns: [number, number] }[] {
  const variables: { name: string; columns: [number, number] }[] = [];
  for (let k = 0; k < names.length; k++) {
    const [here, next] = [names[k].toLowerCase(), names[k + 1]?.toLowerCase()];
    const ends = ENDS.find(([low, high]) => here.endsWith(low) && next === here.slice(0, -low.length) + high);
    if (ends === undefined) variables.push({ name: names[k], columns: [k, k] });
    else
      variables.push({ name: names[k].slice(0, -ends[0].length).replace(/[\s_-]+$/, '') || 'bin', columns: [k, ++k] });
  }
  return variables;
}

/** Columns `name+` and `name-` become one. */
export function symmetrised(file: string, errors: readonly ErrorColumn[]): ErrorColumn[] {
  return errors.flatMap((error) => {
    const [, stem, side] = /^(.*?)\s*([+-])$/.exec(error.label) ?? [];
    if (side === undefined) return [error];
    const other = errors.find(({ label }) => label === `${error.label.slice(0, -1)}${side === '+' ? '-' : '+'}`);
    if (other === undefined) throw badData(file, `the error ${error.label} lacks the column of its other side`);
    // Some tables print both sides as sizes, without the sign of the lower one.
    const unsigned = [error, other].every(({ values }) => values.every((value) => value >= 0));
    return side === '-'
      ? []
      : [
          {
            ...error,
            label: stem,
            values: error.values.map((plus, k) => (plus - (unsigned ? -1 : 1) * other.values[k]) / 2),
          },
        ];
  });
}
