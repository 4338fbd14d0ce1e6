import type { HeatMap, Series } from './types.js';

/** The corners of a cell in their order around it, as steps in x and in y. */
const CORNERS = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
];

/** The line on which the values, laid out as those of the map, cross a level. Cells with a missing value are passed over. */
export function contourOf(
  { x, y }: Pick<HeatMap, 'x' | 'y'>,
  values: ArrayLike<number>,
  level: number,
): Pick<Series, 'x' | 'y'> {
  const between = ({ nodes, log }: HeatMap['x'], from: number, to: number, share: number): number =>
    log ? nodes[from] * (nodes[to] / nodes[from]) ** share : nodes[from] + (nodes[to] - nodes[from]) * share;
  const line: { x: number[]; y: number[] } = { x: [], y: [] };
  for (let j = 0; j + 1 < y.nodes.length; j++) {
    for (let i = 0; i + 1 < x.nodes.length; i++) {
      const heights = CORNERS.map(([right, up]) => values[(j + up) * x.nodes.length + i + right] - level);
      if (!heights.every(Number.isFinite)) continue;
      for (const [k, [right, up]] of CORNERS.entries()) {
        const next = (k + 1) % 4;
        if (heights[k] > 0 === heights[next] > 0) continue;
        const share = heights[k] / (heights[k] - heights[next]);
        line.x.push(between(x, i + right, i + CORNERS[next][0], share));
        line.y.push(between(y, j + up, j + CORNERS[next][1], share));
        // A gap follows each pair of crossings.
        if (line.x.length % 3 === 2) for (const coordinates of [line.x, line.y]) coordinates.push(Number.NaN);
      }
    }
  }
  return line;
}
