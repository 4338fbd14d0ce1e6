import { invalidArgument } from '../../src/errors.js';
import { position, rangeOf, type Spec, WIDTH } from './axes.js';
import { renderSvg } from './render.js';
import { labelsOf, seriesLayers } from './series.js';
import type { Chart, Series } from './types.js';

/** Pixels between the error bars of named series, which would otherwise hide each other. */
const BAR_GAP = 6;

/** Lines, steps and points in stacked panels, as the text of one SVG file. */
export async function plotChart({ title, x, panels }: Chart): Promise<string> {
  if (panels.length === 0 || panels.some(({ series }) => series.length === 0)) {
    throw invalidArgument('A chart needs a panel, and each panel a series.');
  }
  const all = panels.flatMap(({ series }) => series);
  const labels = labelsOf(all);
  const places = all.flatMap((series) => Array.from(series.x));
  const xRange = rangeOf(x, places, all.every(({ style }) => style === 'points') ? 0.04 : 0);
  const vconcat = panels.map(({ y, series, guides = [], height }, k): Spec => {
    const heights = series.flatMap((one) => [one.y, one.low ?? [], one.high ?? []].flatMap((part) => Array.from(part)));
    const yRange = rangeOf(y, [...heights, ...guides], 0.04);
    const frame = { x, y, floor: yRange[0], labels };
    const rules = guides.map((level) => ({ x: xRange, y: [level, level], dashed: true }));
    const barred = series.filter(({ style, low, label }) => style === 'points' && low && label);
    const offsetOf = (one: Series): number =>
      barred.includes(one) ? BAR_GAP * (barred.indexOf(one) - (barred.length - 1) / 2) : 0;
    return {
      width: WIDTH,
      height: height ?? (k === 0 ? 300 : 110),
      encoding: { x: position('x', x, xRange, k === panels.length - 1), y: position('y', y, yRange) },
      layer: [...rules, ...series].flatMap((one) => seriesLayers(one, frame, offsetOf(one))),
    };
  });
  return renderSvg({ vconcat, spacing: 8 }, title);
}
