import { type SparseArray, SparseBuilder } from '../../grid/sparse.js';
import { gaussLegendre, type QuadratureRule } from '../../numerics/gauss-legendre.js';
import { findRoot } from '../../numerics/root.js';
import type { HexGrid } from './grid.js';
import { DIAGONAL, KERNEL_NAMES } from './integrands.js';
import { KERNEL_COUNT, type Line, linesOf } from './rays.js';

const PLAIN = gaussLegendre(5);
/** The maps of the grid make a square root at the edge of a sector and at r = 1, which a sine squared takes away. */
const AT_EDGE = ((): QuadratureRule => {
  const { nodes, weights } = gaussLegendre(10);
  return {
    nodes: nodes.map((t) => Math.sin((Math.PI * t) / 2) ** 2),
    weights: weights.map((weight, k) => weight * (Math.PI / 2) * Math.sin(Math.PI * nodes[k])),
  };
})();

/** The sizes of the shift at which a ray passes from one cell of the grid to the next, with both its ends. */
function cellEdges(grid: HexGrid, line: Line, direction: number): number[] {
  const { p, q, s } = line;
  const end = line.end(direction);
  const slack = 1e-9 * Math.max(Math.abs(p), Math.abs(q));
  const sizes = [end];
  const add = (v: number): void => {
    if (direction * v > slack && direction * v < end - slack) sizes.push(direction * v);
  };
  for (const r of grid.radii) {
    if (r < Math.abs(s) + slack) continue;
    // There the larger of the two fractions is r, with the sign of their sum.
    for (const larger of s === 0 ? [r, -r] : [Math.sign(s) * r]) for (const v of [p - larger, larger - q]) add(v);
  }
  // The grid has every symmetry of the hexagon, so any two places serve.
  for (const [first, , third] of grid.directions) if (s * third < 0) add(p + (s * first) / third);
  sizes.sort((a, b) => a - b);
  return [0, ...sizes.filter((size, k) => !(size - sizes[k - 1] < slack))];
}

/** Where a ray crosses the diagonals of a cell, along which the linear interpolants have kinks. */
function diagonals(grid: HexGrid, line: Line, direction: number, from: number, to: number): number[] {
  const placeAt = (size: number): Float64Array => grid.locate(...line.shifted(direction * size, false));
  const [angle, ring] = placeAt((from + to) / 2).map(Math.floor);
  const margin = 1e-4 * (to - from);
  return [-1, 1]
    .flatMap((sign) => {
      const distance = (size: number): number => {
        const place = placeAt(size);
        return place[0] - angle - 0.5 + sign * (place[1] - ring - 0.5);
      };
      const [low, high] = [from + margin, to - margin];
      return distance(low) * distance(high) < 0 ? [findRoot(distance, low, high, { absolute: margin })] : [];
    })
    .sort((a, b) => a - b);
}

/** Adds the weights of a line at one shift to a row, which is [node][kernel]. */
function scatter(grid: HexGrid, line: Line, v: number, factor: number, own: number, row: Float64Array): void {
  const { kernels } = line;
  const { nodes, weights } = grid;
  for (let side = 0; side < 2; side++) {
    const values = line.weights[side];
    const x = line.shifted(v, side === 1);
    const count = grid.stencil(x[0], x[1], x[2]);
    for (let k = 0; k < kernels.length; k++) {
      const kernel = kernels[k];
      const value = factor * values[kernel];
      if (value !== 0) for (let n = 0; n < count; n++) row[nodes[n] * KERNEL_COUNT + kernel] += value * weights[n];
    }
  }
  for (let k = 0; k < KERNEL_COUNT; k++) row[own * KERNEL_COUNT + k] += factor * line.weights[2][k];
}

/** Walks each ray from a node once, and scatters its integrands into the weights of the nodes around it. */
function fillRow(grid: HexGrid, lines: readonly Line[], node: number, row: Float64Array): void {
  const { degree, angularMap } = grid.settings;
  for (const [k, name] of KERNEL_NAMES.entries()) row[node * KERNEL_COUNT + k] += DIAGONAL[name] ?? 0;
  for (const line of lines) {
    for (const direction of line.through(grid.point(node))) {
      const cells = cellEdges(grid, line, direction);
      const corners = angularMap === 'cosine' ? [direction * line.p, -direction * line.q] : [];
      for (let cell = 1; cell < cells.length; cell++) {
        const [from, to] = [cells[cell - 1], cells[cell]];
        const isEdge =
          cell === cells.length - 1 || corners.some((size) => Math.abs(size - (from + to) / 2) < 0.501 * (to - from));
        const { nodes, weights } = isEdge ? AT_EDGE : PLAIN;
        const edges = [from, ...(degree === 1 ? diagonals(grid, line, direction, from, to) : []), to];
        for (let panel = 1; panel < edges.length; panel++) {
          const width = edges[panel] - edges[panel - 1];
          for (let k = 0; k < nodes.length; k++) {
            const v = direction * (edges[panel - 1] + width * nodes[k]);
            line.weigh(v);
            scatter(grid, line, v, width * weights[k], node, row);
          }
        }
      }
    }
    line.weighLocal();
    scatter(grid, line, 0, 1, node, row);
  }
}

/**
 * The matrix of each kernel, as [row][node]. A function is even or odd under x → -x, so the rows are only the nodes of
 * the first half of each ring.
 */
export function discretise(grid: HexGrid, onProgress?: (done: number, total: number) => void): SparseArray[] {
  const { angles, rings, lineTerms } = grid.settings;
  const lines = linesOf(lineTerms);
  const builders = KERNEL_NAMES.map(() => new SparseBuilder());
  const [row, one] = [new Float64Array(grid.size * KERNEL_COUNT), new Float64Array(grid.size)];
  for (let ring = 0, count = 0; ring < rings; ring++) {
    for (let angle = 0; angle < angles / 2; angle++, count++) {
      fillRow(grid, lines, ring * angles + angle, row.fill(0));
      for (const [k, builder] of builders.entries()) {
        for (let node = 0; node < grid.size; node++) one[node] = row[node * KERNEL_COUNT + k];
        builder.append(count * grid.size, one, 0, grid.size, grid.size);
      }
    }
    onProgress?.(ring + 1, rings);
  }
  return builders.map((builder) => builder.finish());
}
