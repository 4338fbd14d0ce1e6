import type { RelicScan } from '../../schemas/relic.js';
import type { Abundance } from '../../src/relic/abundance/result.js';
import { plotChart } from '../plots/chart.js';
import { plotHeatMap } from '../plots/heat-map.js';
import type { PlotAxis, Series } from '../plots/types.js';
import { OBSERVED_OMEGA_H2 } from './solve-for.js';

/** Y(T) of each sector and its equilibrium value, as SVG. Time runs to the right. */
export function plotAbundance({ evolution, sectors }: Abundance, title?: string): Promise<string> {
  const mass = Math.min(...sectors.map((sector) => sector.mass));
  const x = evolution.temperature.map((temperature) => mass / temperature);
  const last = Math.max(...sectors.map((sector) => sector.yield), 1e-200);
  const range = [1e-4 * last, 3 * Math.max(last, ...evolution.yields.flat())] as const;
  // Equilibrium falls to 1e-300, and some viewers fail on a line that runs so far off the picture.
  const floored = (values: readonly number[]): number[] => values.map((value) => Math.max(value, range[0] / 1e3));
  const series = sectors.flatMap(({ particle: label }, k): Series[] => [
    { label, x, y: floored(evolution.yields[k]) },
    { label, x, y: floored(evolution.equilibrium[k]), dashed: true },
  ]);
  return plotChart({
    title,
    x: { label: 'x = m / T', log: true },
    panels: [{ y: { label: 'Y = n / s; dashed: equilibrium', log: true, range }, series }],
  });
}

/** Logarithmic if the values are positive and their steps grow. */
function axisOf({ name, values }: RelicScan['parameters'][number]): PlotAxis {
  const steps = values.slice(1).map((value, k) => Math.abs(value - values[k]));
  return { label: name, log: values.every((value) => value > 0) && Math.max(...steps) > 1.5 * Math.min(...steps) };
}

/** The points at which Ω h² passes the observed value, between neighbours on the grid. */
function crossings(
  xs: readonly number[],
  ys: readonly number[],
  at: (i: number, j: number) => number,
  logs: readonly (boolean | undefined)[],
): Series {
  const [x, y]: number[][] = [[], []];
  const between = (a: number, b: number, share: number, log?: boolean): number =>
    log ? a * (b / a) ** share : a + (b - a) * share;
  for (let i = 0; i < xs.length; i++) {
    for (let j = 0; j < ys.length; j++) {
      for (const [k, l] of [
        [i + 1, j],
        [i, j + 1],
      ]) {
        const share =
          k < xs.length && l < ys.length
            ? Math.log(OBSERVED_OMEGA_H2 / at(i, j)) / Math.log(at(k, l) / at(i, j))
            : Number.NaN;
        if (!(share >= 0 && share <= 1)) continue;
        x.push(between(xs[i], xs[k], share, logs[0]));
        y.push(between(ys[j], ys[l], share, logs[1]));
      }
    }
  }
  return { label: `Ω h² = ${OBSERVED_OMEGA_H2}`, style: 'points', x, y };
}

/** Ω h², or the parameter that was solved for, as SVG: a curve over one parameter, and a map over two. Failed points stay blank. */
export function plotRelicScan({ parameters, solvedFor, points }: RelicScan, title?: string): Promise<string> {
  const values = points.map(({ results }) => results[solvedFor ?? 'omegaH2'] ?? Number.NaN);
  const quantity = { label: solvedFor ?? 'Ω h²', log: !values.some((value) => value < 0) };
  const [first, second] = parameters;
  const [xs, x] = [first.values, axisOf(first)];
  const rising = (nodes: readonly number[]): number[] => [...nodes.keys()].sort((a, b) => nodes[a] - nodes[b]);
  const columns = rising(xs);
  if (second === undefined) {
    const series = [
      {
        x: columns.map((i) => xs[i]),
        y: columns.map((i) => values[i]),
        style: xs.length > 1 ? ('line' as const) : ('points' as const),
      },
    ];
    return plotChart({
      title,
      x,
      panels: [{ y: quantity, series, guides: solvedFor === undefined ? [OBSERVED_OMEGA_H2] : [] }],
    });
  }
  const [rows, y] = [rising(second.values), axisOf(second)];
  const [xNodes, yNodes] = [columns.map((i) => xs[i]), rows.map((j) => second.values[j])];
  const at = (i: number, j: number): number => values[columns[i] * rows.length + rows[j]];
  return plotHeatMap({
    title,
    x: { ...x, nodes: xNodes },
    y: { ...y, nodes: yNodes },
    colour: { ...quantity, centre: solvedFor === undefined ? OBSERVED_OMEGA_H2 : undefined },
    values: rows.flatMap((_, j) => columns.map((_, i) => at(i, j))),
    curves: solvedFor === undefined ? [crossings(xNodes, yNodes, at, [x.log, y.log])] : [],
  });
}
