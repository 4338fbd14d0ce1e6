import { ERROR_KINDS } from '../../schemas/fit-names.js';
import { InputError, messageOf, SettingError } from '../../src/errors.js';
import type { ErrorKind, Measurement } from '../../src/formats/measurements/measurement.js';
import type { Label } from '../../src/grid/grid.js';
import { Cholesky } from '../../src/numerics/cholesky.js';
import { compileCondition } from '../../src/numerics/expression/condition.js';
import { choiceSetting } from '../../src/qcd/checks.js';
import { nearestName, quote, refuseUnknownKeys } from '../../src/wording.js';

/** A signed error that is fully correlated, also with that of the same name in other data. */
export interface Source {
  readonly name: string;
  readonly multiplicative: boolean;
  readonly values: Float64Array;
}

/** Measured points with their errors sorted by kind. All errors are absolute. */
export interface DataSet {
  readonly name: string;
  readonly variables: readonly Label[];
  readonly limits: Measurement['limits'];
  readonly quantity: Label;
  readonly values: Float64Array;
  /** Variances. */
  readonly statistical: Float64Array;
  readonly uncorrelated: Float64Array;
  readonly constant: Float64Array;
  readonly sources: readonly Source[];
  /** Added to the rest. With it, no uncorrelated error is rescaled. */
  readonly covariance?: Float64Array;
}

export interface DataOptions {
  readonly name?: string;
  /** The kind of each label, or its kind and the name under which it is shared. `*` stands for all the other labels. */
  readonly errors?: Readonly<Record<string, ErrorKind | { readonly kind: ErrorKind; readonly name?: string }>>;
  /** Multiplies the values and the errors, to bring them to the unit of the prediction. */
  readonly factor?: number;
  /** Over all the rows of the file. */
  readonly covariance?: Float64Array;
  /** With a diagonal of 1 or of 100. It correlates the uncorrelated errors that `correlates` names, by default all. */
  readonly correlation?: Float64Array;
  readonly correlates?: readonly string[];
  /** Conditions that a point must meet. */
  readonly cuts?: readonly string[];
}

const KEYS = new Set(['name', 'errors', 'factor', 'covariance', 'correlation', 'correlates', 'cuts']);
const isUncorrelated = (kind: ErrorKind): boolean => ERROR_KINDS.indexOf(kind) < 3;

/** What a cut can name: each variable's centre, by its letters or as `v1`, with `_low` and `_high`; `value`; and the `row` from 0. */
export function cutVariables({ variables }: Pick<Measurement, 'variables'>): string[] {
  const stems = variables.flatMap(({ name }, d) => [name.replace(/\W/g, '').replace(/^(?=\d|$)/, '_'), `v${d + 1}`]);
  return [...stems.flatMap((stem) => [stem, `${stem}_low`, `${stem}_high`]), 'value', 'row'];
}

function passing(measurement: Measurement, cuts: readonly string[]): number[] {
  const { limits, values, rows, name } = measurement;
  const conditions = cuts.map((cut, k) => {
    try {
      return compileCondition(cut, cutVariables(measurement));
    } catch (error) {
      throw new SettingError(['cuts', k], `is no condition on ${name}. ${messageOf(error).replace(/\.$/, '')}`);
    }
  });
  return [...values.keys()].filter((i) => {
    const places = limits[i].flatMap(([low, high]) => [0, 1].flatMap(() => [(low + high) / 2, low, high]));
    return conditions.every((holds) => holds(...places, values[i], rows[i]));
  });
}

function kindsOf(
  { errors, name: file }: Measurement,
  given: NonNullable<DataOptions['errors']>,
): { kind: ErrorKind; name: string }[] {
  const labels = errors.map(({ label }) => label);
  const stray = Object.keys(given).find((label) => label !== '*' && !labels.includes(label));
  if (stray !== undefined)
    throw new SettingError(
      ['errors', stray],
      `is no label of ${file}; the nearest is ${quote(nearestName(stray, labels))}`,
    );
  const choices = errors.map(({ label, kind }) =>
    Object.hasOwn(given, label)
      ? given[label]
      : (kind ?? (/^stat(\.|istical)?$/i.test(label) ? 'statistical' : given['*'])),
  );
  const open = labels.filter((_, k) => choices[k] === undefined);
  if (open.length > 0) {
    throw new SettingError(
      ['errors'],
      `must give the kind of ${open.slice(0, 8).map(quote).join(', ')} in ${file}, which does not say what is correlated: ${ERROR_KINDS.join(', ')}`,
    );
  }
  return choices.map((choice, k) => {
    const { kind, name = labels[k] } = typeof choice === 'object' ? choice : { kind: choice };
    return { kind: choiceSetting('errors', kind, ERROR_KINDS), name };
  });
}

function requirePositive(name: string, what: string, matrix: Float64Array, size: number): void {
  const { failedRow } = new Cholesky(matrix, size);
  if (failedRow !== undefined)
    throw new InputError(
      'INVALID_DATA',
      `The ${what} of ${name} is not positive definite, from its row ${failedRow + 1} on. Mend the matrix.`,
    );
}

/** A measurement with the kinds of its errors, within its cuts. */
export function dataSetOf(measurement: Measurement, options: DataOptions = {}): DataSet {
  refuseUnknownKeys(options, KEYS, 'A data set');
  const { name = measurement.name, factor = 1, correlation, correlates } = options;
  const { errors, rows, rowCount } = measurement;
  if (!(Number.isFinite(factor) && factor !== 0))
    throw new SettingError(['factor'], `must be a number other than 0, not ${factor}`);
  const [kinds, kept] = [kindsOf(measurement, options.errors ?? {}), passing(measurement, options.cuts ?? [])];
  const picked = (values: Float64Array): Float64Array => Float64Array.from(kept, (i) => factor * values[i]);
  const stray = correlates?.find(
    (label) => !errors.some((error, k) => error.label === label && isUncorrelated(kinds[k].kind)),
  );
  if (stray !== undefined)
    throw new SettingError(['correlates'], `names ${quote(stray)}, which is no uncorrelated error of ${name}`);
  const inMatrix = (k: number): boolean =>
    correlation !== undefined && isUncorrelated(kinds[k].kind) && (correlates?.includes(errors[k].label) ?? true);
  const varianceOf = (counts: (k: number) => boolean): Float64Array =>
    errors.reduce(
      (sum, { values }, k) => (counts(k) ? picked(values).map((error, i) => sum[i] + error * error) : sum),
      new Float64Array(kept.length),
    );
  const [statistical, uncorrelated, constant] = ERROR_KINDS.slice(0, 3).map((kind) =>
    varianceOf((k) => kinds[k].kind === kind && !inMatrix(k)),
  );
  const sources = kinds.flatMap(({ kind, name: shared }, k): Source[] =>
    kind === 'multiplicative' || kind === 'additive'
      ? [{ name: shared, multiplicative: kind === 'multiplicative', values: picked(errors[k].values) }]
      : [],
  );

  let covariance: Float64Array | undefined;
  for (const [what, matrix] of Object.entries({ covariance: options.covariance, correlation })) {
    if (matrix === undefined) continue;
    if (matrix.length !== rowCount ** 2) throw new SettingError([what], `must be a matrix of ${rowCount} rows`);
    requirePositive(name, `${what} matrix`, matrix, rowCount);
    const unit = matrix[0];
    if (
      what === 'correlation' &&
      !([1, 100].includes(unit) && rows.every((row) => Math.abs(matrix[row * (rowCount + 1)] / unit - 1) < 1e-6))
    ) {
      throw new InputError(
        'INVALID_DATA',
        `The correlation matrix of ${name} must have 1 or 100 all along its diagonal.`,
      );
    }
    const sizes =
      what === 'correlation'
        ? varianceOf(inMatrix).map((variance) => Math.sqrt(variance / unit))
        : kept.map(() => factor);
    const before = covariance;
    covariance = Float64Array.from(
      kept.flatMap((i, a) =>
        kept.map(
          (j, b) => (before?.[a * kept.length + b] ?? 0) + sizes[a] * sizes[b] * matrix[rows[i] * rowCount + rows[j]],
        ),
      ),
    );
  }
  const bare = kept.findIndex(
    (_, i) => !(statistical[i] + uncorrelated[i] + constant[i] + (covariance?.[i * (kept.length + 1)] ?? 0) > 0),
  );
  if (bare >= 0)
    throw new InputError(
      'INVALID_DATA',
      `Row ${rows[kept[bare]] + 1} of ${name} has no uncorrelated error, and so an infinite weight.`,
    );
  const { variables, quantity } = measurement;
  return {
    name,
    variables,
    quantity,
    limits: kept.map((i) => measurement.limits[i]),
    values: picked(measurement.values),
    statistical,
    uncorrelated,
    constant,
    sources,
    covariance,
  };
}
