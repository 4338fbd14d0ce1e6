import type { Evolution } from '../../src/evolution/dglap/evolution.js';
import { COMBINATIONS, PARTON_NAMES, PARTONS } from '../../src/pdf/error-measure.js';
import { brief } from '../../src/wording.js';
import { type Column, plain } from './table.js';

export interface DensityPoint {
  readonly member: number;
  readonly mu: number;
  readonly x: number;
  readonly alphas: number;
  /** x f by name. */
  readonly xf: Readonly<Record<string, number>>;
  /** The statistical errors of a Monte Carlo method. That of a combination is an upper bound. */
  readonly errors?: Readonly<Record<string, number>>;
}

const BY_PARTON = Object.fromEntries(PARTON_NAMES.map((name, k) => [name, { [PARTONS[k]]: 1 }]));

/** The partons, or the combinations of the Les Houches tables. αs is at the scale μ itself. */
export function densityPoints(
  members: readonly Evolution[],
  scales: readonly number[],
  xs: readonly number[],
  combinations: boolean,
): DensityPoint[] {
  const columns = Object.entries(combinations ? COMBINATIONS : BY_PARTON);
  return members.flatMap((pdf, member) =>
    scales.flatMap((mu) =>
      xs.map((x) => {
        const partons = pdf.partons(x, mu * mu);
        const sum = (factors: Readonly<Record<number, number>>): number =>
          PARTONS.reduce((total, pid, k) => total + (factors[pid] ?? 0) * partons[k], 0);
        const errors = pdf.statisticalErrors?.(x, mu * mu);
        const bound = (factors: Readonly<Record<number, number>>): number =>
          PARTONS.reduce((total, pid, k) => total + Math.abs(factors[pid] ?? 0) * (errors?.[k] ?? 0), 0);
        return {
          member,
          mu,
          x,
          alphas: pdf.alphasQ2(mu * mu),
          xf: Object.fromEntries(columns.map(([name, factors]) => [name, sum(factors)])),
          ...(errors && { errors: Object.fromEntries(columns.map(([name, factors]) => [name, bound(factors)])) }),
        };
      }),
    ),
  );
}

/** With `all` unset, densities that are zero throughout are left out. */
export function densityColumns(points: readonly DensityPoint[], all: boolean): Column[] {
  const names = Object.keys(points[0].xf).filter((name) => all || points.some(({ xf }) => xf[name] !== 0));
  return [
    ...(points.some(({ member }) => member > 0)
      ? [{ title: 'member', cells: points.map(({ member }) => member), format: plain }]
      : []),
    { title: 'mu [GeV]', cells: points.map(({ mu }) => mu), format: plain },
    { title: 'alpha_s', cells: points.map(({ alphas }) => alphas) },
    { title: 'x', cells: points.map(({ x }) => x), format: (value: number): string => brief(value, 10) },
    ...names.flatMap((name) => [
      {
        title: `x ${name}`,
        cells: points.map(({ xf }) => xf[name]),
        format: (value: number): string => value.toExponential(5),
      },
      ...(points[0].errors === undefined
        ? []
        : [
            {
              title: `${name} +-`,
              cells: points.map(({ errors }) => errors?.[name] ?? 0),
              format: (value: number): string => value.toExponential(1),
            },
          ]),
    ]),
  ];
}
