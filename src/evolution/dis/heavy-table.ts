import { SettingError } from '../../errors.js';
import { isMet, outsideLimits, rangeLimits } from '../../limits.js';
import { CubicSpline } from '../../numerics/spline.js';
import type { HeavyFunction } from './heavy-kernels.js';

/** A coefficient function on ascending nodes in eta = xi (1-z)/4z - 1 and in xi = Q²/m², as values[eta][xi]. */
export interface HeavyTable {
  readonly eta: readonly number[];
  readonly xi: readonly number[];
  readonly values: readonly (readonly number[])[];
}

/** Splines z C in ln eta and ln xi. Beyond the nodes in eta the built-in function serves, whose limits there are exact. */
export function tabulatedFunction({ eta, xi, values }: HeavyTable, path: readonly string[]): HeavyFunction {
  for (const [key, nodes] of Object.entries({ eta, xi })) {
    if (
      Array.isArray(nodes) &&
      nodes.length >= 2 &&
      nodes.every((node, k) => node > (nodes[k - 1] ?? 0) && node < Infinity)
    )
      continue;
    throw new SettingError([...path, key], 'must be two or more positive numbers that rise');
  }
  if (values?.length !== eta.length || values.some((row) => row?.length !== xi.length || !row.every(Number.isFinite))) {
    throw new SettingError(
      [...path, 'values'],
      `must be ${eta.length} rows, one for each eta, of ${xi.length} finite numbers`,
    );
  }
  const [logEta, logXi] = [eta, xi].map((nodes) => Float64Array.from(nodes, Math.log));
  const zOf = (atEta: number, atXi: number): number => atXi / (atXi + 4 * (1 + atEta));
  const rows = values.map(
    (row, i) =>
      new CubicSpline(
        logXi,
        Float64Array.from(row, (value, j) => value * zOf(eta[i], xi[j])),
        'end-cubic',
      ),
  );
  let last: { xi: number; spline: CubicSpline } | undefined;
  return (z, atXi) => {
    if (last?.xi !== atXi) {
      const limits = rangeLimits('Q2/m2', atXi, xi[0], xi[xi.length - 1]);
      if (!limits.every(isMet))
        throw outsideLimits(`The table ${path.join('.')} does not hold the point`, limits, 'Widen the table.');
      last = {
        xi: atXi,
        spline: new CubicSpline(
          logEta,
          Float64Array.from(rows, (row) => row.value(Math.log(atXi))),
          'end-cubic',
        ),
      };
    }
    const at = Math.log((atXi * (1 - z)) / (4 * z) - 1);
    return at >= logEta[0] && at <= logEta[logEta.length - 1] ? last.spline.value(at) / z : undefined;
  };
}
