import type { SpectralFunction } from '../../src/spectral/function.js';
import { plotChart } from '../plots/chart.js';
import type { Series } from '../plots/types.js';

/** `count` points over the domain: evenly, or evenly in ln x for a log map. An endless domain is cut where little changes. */
export function pointsToShow(u: SpectralFunction, count: number): number[] {
  const samples = u.space.samples(2);
  const level = 0.01 * u.largest();
  const [low, high] = u.domain.map((end, side) => {
    if (Number.isFinite(end)) return end;
    const [limit, inwards] = [u.at(end), side === 0 ? samples : samples.toReversed()];
    const reach = inwards.find((x) => Math.abs(u.at(x) - limit) > level) ?? inwards[samples.length >> 1];
    const unit = 10 ** Math.floor(Math.log10(Math.abs(reach) || 1));
    return (side === 0 ? Math.floor(reach / unit) : Math.ceil(reach / unit)) * unit;
  });
  const isLog = u.space.settings[0].map.name === 'log';
  const points = Array.from({ length: count }, (_, k) => {
    const share = k / Math.max(1, count - 1);
    return share === 1 ? high : isLog ? low * (high / low) ** share : low + share * (high - low);
  });
  return points.filter((x) => Number.isFinite(u.space.value(u.coefficients, x, u.order)));
}

export interface SolutionPlotOptions {
  readonly title?: string;
  readonly names?: readonly [unknown: string, variable: string];
  readonly exact?: (x: number) => number;
  /** The half-width of a band. */
  readonly band?: (x: number) => number;
}

/** The text of an SVG file. */
export function plotSolution(
  u: SpectralFunction,
  { title, names = ['u', 'x'], exact, band }: SolutionPlotOptions = {},
): Promise<string> {
  const x = pointsToShow(u, Math.min(2000, 300 + 2 * u.space.size));
  const y = x.map((at) => u.at(at));
  const [low, high] = [-1, 1].map((side) => band && y.map((value, k) => value + side * band(x[k])));
  const series: Series[] = [{ label: exact && 'solution', x, y, low, high }];
  if (exact) series.push({ label: 'exact', x, y: x.map((at) => exact(at)), dashed: true });
  const log = u.space.settings[0].map.name === 'log';
  return plotChart({ title, x: { label: names[1], log }, panels: [{ y: { label: names[0] }, series }] });
}
