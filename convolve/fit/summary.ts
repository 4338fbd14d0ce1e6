import type { Label } from '../../src/grid/grid.js';
import type { Chi2, Chi2Form, Chi2Value } from './chi2.js';
import type { DataSet } from './data-set.js';

export interface PointSummary {
  readonly limits: DataSet['limits'][number];
  readonly value: number;
  /** The uncorrelated error. */
  readonly error: number;
  readonly prediction: number;
  /** The prediction less the shifts of the correlated sources. */
  readonly shifted: number;
  readonly pull: number;
}

export interface SetSummary {
  readonly name: string;
  readonly variables: readonly Label[];
  readonly quantity: Label;
  readonly chi2: number;
  readonly points: readonly PointSummary[];
}

/** χ² with its parts, as plain data. */
export interface Agreement {
  readonly form: Chi2Form;
  readonly chi2: number;
  readonly points: number;
  readonly correlated: number;
  readonly logPenalty: number;
  readonly shifts: readonly { readonly name: string; readonly shift: number }[];
  readonly sets: readonly SetSummary[];
}

export function agreementOf(
  chi2: Chi2,
  predictions: Float64Array,
  value: Chi2Value = chi2.evaluate(predictions),
): Agreement {
  const { total, correlated, logPenalty, bySet, shifts, shifted, pulls } = value;
  const errors = chi2.errors();
  const sets = chi2.sets.map(({ name, variables, quantity, limits, values }, s) => {
    const points = limits.map((own, k) => {
      const i = chi2.starts[s] + k;
      return {
        limits: own,
        value: values[k],
        error: errors[i],
        prediction: predictions[i],
        shifted: shifted[i],
        pull: pulls[i],
      };
    });
    return { name, variables, quantity, chi2: bySet[s], points };
  });
  return {
    form: chi2.form,
    chi2: total,
    points: predictions.length,
    correlated,
    logPenalty,
    shifts: chi2.sourceNames.map((name, k) => ({ name, shift: shifts[k] })),
    sets,
  };
}
