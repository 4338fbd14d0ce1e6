import { invalidArgument } from '../../src/errors.js';
import { axisTitle, canShow, position, rangeOf, type Spec, ticksOf, WIDTH } from './axes.js';
import { renderSvg } from './render.js';
import { labelsOf, seriesLayers } from './series.js';
import type { HeatMap } from './types.js';

/** Cell edges halfway between the nodes, as the axis shows them. */
function edgesOf(axis: HeatMap['x']): number[] {
  const nodes = Array.from(axis.nodes);
  if (nodes.length === 0 || !nodes.every((node) => canShow(node, axis))) {
    throw invalidArgument('The nodes of a heat map must be finite, and positive on a logarithmic axis.');
  }
  const at = axis.log ? nodes.map(Math.log) : nodes;
  const last = at.length - 1;
  const padded = last === 0 ? [at[0] - 1, at[0], at[0] + 1] : [2 * at[0] - at[1], ...at, 2 * at[last] - at[last - 1]];
  const edges = padded.slice(1).map((node, k) => (node + padded[k]) / 2);
  return axis.log ? edges.map(Math.exp) : edges;
}

function fillOf({ colour, values }: HeatMap): Spec {
  const { centre } = colour;
  const range = rangeOf(colour, [...Array.from(values), ...(centre === undefined ? [] : [centre])]);
  const colours = centre === undefined ? { scheme: 'viridis' } : { scheme: 'blueorange', domainMid: centre };
  return {
    field: 'value',
    type: 'quantitative',
    scale: { type: colour.log ? 'log' : 'linear', domain: range, clamp: true, nice: false, ...colours },
    legend: { title: axisTitle(colour), gradientLength: 220, ...ticksOf(colour, range) },
  };
}

/** Coloured cells with curves drawn over them, as the text of one SVG file. */
export async function plotHeatMap(map: HeatMap): Promise<string> {
  const { title, x, y, colour, values, curves = [] } = map;
  const [xEdges, yEdges] = [edgesOf(x), edgesOf(y)];
  const columns = x.nodes.length;
  if (values.length !== columns * y.nodes.length) {
    throw invalidArgument(`The heat map needs ${columns * y.nodes.length} values, but has ${values.length}.`);
  }
  const cells = Array.from(values, (value, k) => {
    const [i, j] = [k % columns, Math.floor(k / columns)];
    return { x: xEdges[i], x2: xEdges[i + 1], y: yEdges[j], y2: yEdges[j + 1], value };
  }).filter(({ value }) => canShow(value, colour));
  const yRange = rangeOf(y, yEdges);
  const frame = { x, y, floor: yRange[0], labels: labelsOf(curves) };
  const cellLayer = {
    data: { values: cells },
    mark: { type: 'rect', clip: true },
    encoding: { x2: { field: 'x2' }, y2: { field: 'y2' }, fill: fillOf(map) },
  };
  const svg = await renderSvg(
    {
      width: WIDTH,
      height: 380,
      encoding: { x: position('x', x, rangeOf(x, xEdges)), y: position('y', y, yRange) },
      layer: [cellLayer, ...curves.flatMap((curve) => seriesLayers(curve, frame))],
      resolve: { scale: { color: 'independent', fill: 'independent' } },
    },
    title,
  );
  // Smoothed edges would show as a pale lattice between the cells.
  return svg.replace('<g class="mark-rect role-mark', '<g shape-rendering="crispEdges" class="mark-rect role-mark');
}
