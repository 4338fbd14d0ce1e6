import { partonIndex } from '../evolution/dglap/basis.js';
import { compileParameterisation, type Parameterisation } from '../evolution/dglap/parameterisation.js';
import { gridFor } from '../evolution/dglap/refine.js';
import type { TheorySettings } from '../evolution/dglap/theory.js';
import { evolve } from '../evolution/evolve.js';
import type { Pdf } from '../pdf/pdf.js';
import { PdfSet } from '../pdf/pdf-set.js';

/** The name of the coupling among the parameters of a fit. */
export const ALPHAS = 'alphas';

/** A fitted set as plain data, from which each member is evolved when it is first needed. */
export interface FittedSet {
  readonly name: string;
  readonly theory: TheorySettings;
  readonly formulas: Omit<Parameterisation, 'parameters'>;
  /** With those that the sum rules fix, and with `alphas` if that was free. */
  readonly parameters: Readonly<Record<string, number>>;
  readonly errorType?: 'symmhessian' | 'hessian' | 'replicas';
  /** For each further member, the change of each parameter. */
  readonly changes: readonly (readonly number[])[];
  /** Whether a member is the first-order change of the densities, and not their value at the changed parameters. */
  readonly linear: boolean;
}

const X_MIN = 1e-8;
const STEP = 1e-3;

function memberOf({ name, theory, formulas, parameters, errorType, changes, linear }: FittedSet, member: number): Pdf {
  const moved = (change: readonly number[], factor: number): Record<string, number> =>
    Object.fromEntries(Object.entries(parameters).map(([key, value], k) => [key, value + factor * (change[k] ?? 0)]));
  const change = changes[member - 1] ?? [];
  let terms: [number, Record<string, number>][] = [[1, moved(change, 1)]];
  if (member === 0 && errorType === 'replicas') terms = changes.map((own) => [1 / changes.length, moved(own, 1)]);
  if (member > 0 && linear)
    terms = [
      [1, parameters],
      [0.5 / STEP, moved(change, STEP)],
      [-0.5 / STEP, moved(change, -STEP)],
    ];
  const compiled = terms.map(
    ([factor, values]) => [factor, compileParameterisation({ ...formulas, parameters: values })] as const,
  );
  const [sum, one] = [new Float64Array(13), new Float64Array(13)];
  let last = Number.NaN;
  const input = (pid: number, x: number): number => {
    if (x !== last) {
      sum.fill(0);
      for (const [factor, partonsAt] of compiled) {
        partonsAt(x, one);
        for (let k = 0; k < 13; k++) sum[k] += factor * one[k];
      }
    }
    last = x;
    return sum[partonIndex(pid)];
  };
  const value =
    ALPHAS in parameters
      ? terms.reduce((total, [factor, values]) => total + factor * values[ALPHAS], 0)
      : theory.alphas.value;
  // All members share one grid, so that their differences hold no noise of it.
  const evolved = evolve({
    ...theory,
    alphas: { ...theory.alphas, value },
    input,
    grid: gridFor(X_MIN, 1e-7).settings,
  });
  const { xfxQ2, alphasQ2, type, range } = evolved;
  return {
    name: `${name}/${member}`,
    particle: 2212,
    type,
    range,
    theory: evolved.theory,
    errorMeasure: 'largest',
    xfxQ2,
    alphasQ2,
  };
}

export function fittedPdfSet(definition: FittedSet, defaultMember?: number): PdfSet {
  const { name, errorType, changes } = definition;
  return new PdfSet({
    name,
    size: changes.length + 1,
    errorType,
    defaultMember,
    load: (member) => memberOf(definition, member),
  });
}
