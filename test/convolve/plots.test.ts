import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { plotFile } from '../../cli/output/plot-file.js';
import { plotChart } from '../../convolve/plots/chart.js';
import { contourOf } from '../../convolve/plots/contour.js';
import { plotHeatMap } from '../../convolve/plots/heat-map.js';
import { scratch } from '../support/checks.js';

const inFolder = scratch();
const pathsOf = (svg, kind) =>
  [...svg.matchAll(new RegExp(`<g [^>]*class="mark-${kind} role-mark[^>]*>(.*?)</g>`, 'g'))].flatMap((group) =>
    [...group[1].matchAll(/ d="([^"]*)"/g)].map((match) => match[1]),
  );
const chartOf = (series, y = { label: 'y' }) => plotChart({ x: { label: 'x' }, panels: [{ y, series: [series] }] });

test('steps land where the axes put them', async () => {
  const y = { label: 'σ', unit: 'pb', log: true, range: [1, 100] };
  const svg = await chartOf({ style: 'step', x: [0, 1, 4], y: [10, 100], low: [0, 10], high: [100, 100] }, y);
  expect(pathsOf(svg, 'line')).toEqual(['M0,150L130,150L130,0L520,0']);
  expect(pathsOf(svg, 'area')[0]).toMatch(/^M0,300L130,300L130,150L520,150L520,0/);
  expect(svg).toContain('>σ [pb]<');
});

test('a value that cannot be shown leaves a gap', async () => {
  const svg = await chartOf({ x: [1, 2, 3, 4, 5], y: [1, 2, Number.NaN, 4, 5] });
  expect(pathsOf(svg, 'line')).toHaveLength(2);
  expect(svg).not.toContain('NaN');
});

test('labels stay text', async () => {
  const label = `<script>"a'\\.[b]&\u0007`;
  const series = [{ label, style: 'points', x: [1], y: [1], low: [0], high: [2] }];
  const svg = await plotChart({ title: label, x: { label }, panels: [{ y: { label }, series, guides: [1] }] });
  expect(svg).not.toContain('<script');
  expect(svg).not.toContain('\u0007');
  expect(svg.split(`>&lt;script&gt;"a'\\.[b]&amp;<`)).toHaveLength(5);
});

test('a heat map has a cell for each value that it can show, and its curves', async () => {
  const svg = await plotHeatMap({
    x: { label: 'mass', log: true, nodes: [1, 10, 100] },
    y: { label: 'coupling', nodes: [1, 2] },
    colour: { label: 'Ω', log: true, centre: 0.12 },
    values: [1, 0.1, 0.01, Number.NaN, 0, 3],
    curves: [{ label: 'observed', x: [1, 100], y: [1.5, 1.5] }],
  });
  expect(pathsOf(svg, 'rect')).toHaveLength(4);
  expect(pathsOf(svg, 'line')).toEqual(['M86.667,190L433.333,190']);
  expect(svg).toContain('>observed<');
});

test('data of the wrong shape is refused', async () => {
  await expect(chartOf({ style: 'step', x: [1, 2], y: [1, 2] })).rejects.toThrow(/needs 3 values of x/);
  await expect(chartOf({ x: [1], y: [1], low: [0] })).rejects.toThrow(/both low and high/);
  await expect(chartOf({ x: [1], y: [1] }, { label: 'y', log: true, range: [0, 1] })).rejects.toThrow(/from 0 to 1/);
});

test('a plot replaces a file only when forced', async () => {
  const path = inFolder('a.svg');
  await plotFile(path)('<svg/>');
  expect(() => plotFile(path)).toThrow(/--force/);
  expect(() => plotFile(inFolder('a.png'))).toThrow(/\.svg/);
  await plotFile(path, true)('<svg></svg>');
  expect(readFileSync(path, 'utf8')).toBe('<svg></svg>\n');
});

test('a contour lies on its level, on plain and logarithmic axes', () => {
  const [x, y] = [
    { label: 'x', nodes: [0, 1, 2, 3] },
    { label: 'y', nodes: [1, 10, 100], log: true },
  ];
  const line = contourOf(
    { x, y },
    y.nodes.flatMap((up) => x.nodes.map((right) => right + Math.log10(up))),
    2.5,
  );
  const heights = Array.from(line.x, (right, k) => right + Math.log10(line.y[k])).filter(Number.isFinite);
  expect(heights).toHaveLength(8);
  for (const height of heights) expect(height).toBeCloseTo(2.5, 12);
});
