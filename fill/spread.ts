import type { Axis } from './axis.js';
import type { Planes } from './planes.js';

function overX(plane: Float64Array, axes: readonly Axis[], k: number, outer: number, weight: number): void {
  const { first, count, shares, size } = axes[k];
  const start = outer * size + first;
  if (k + 1 === axes.length) for (let i = 0; i < count; i++) plane[start + i] += weight * shares[i];
  else if (k + 2 === axes.length) overLastTwo(plane, axes[k], axes[k + 1], start, weight);
  else for (let i = 0; i < count; i++) overX(plane, axes, k + 1, start + i, weight * shares[i]);
}

/** Columns go two at a time, held in registers. */
function overLastTwo(plane: Float64Array, rows: Axis, columns: Axis, firstRow: number, weight: number): void {
  const { shares, count, size } = columns;
  const start = firstRow * size + columns.first;
  const { shares: rowShares, count: rowCount } = rows;
  let j = 0;
  for (; j + 1 < count; j += 2) {
    const left = weight * shares[j];
    const right = weight * shares[j + 1];
    for (let i = 0, at = start + j; i < rowCount; i++, at += size) {
      const share = rowShares[i];
      plane[at] += share * left;
      plane[at + 1] += share * right;
    }
  }
  if (j < count)
    for (let i = 0, at = start + j; i < rowCount; i++, at += size) plane[at] += rowShares[i] * weight * shares[j];
}

function overScales(
  planes: Planes,
  axes: readonly Axis[],
  scaleAxes: number,
  k: number,
  outer: number,
  weight: number,
): void {
  const { first, count, shares, size } = axes[k];
  for (let i = 0, index = outer * size + first; i < count; i++, index++) {
    if (k + 1 < scaleAxes) overScales(planes, axes, scaleAxes, k + 1, index, weight * shares[i]);
    else overX(planes.at(index), axes, k + 1, 0, weight * shares[i]);
  }
}

/** Adds a weight at a point inside the axes to the nodes around it. Carli, Salam and Siegert (2005), eq. 6. */
export function spread(
  planes: Planes,
  axes: readonly Axis[],
  scaleAxes: number,
  point: Float64Array,
  weight: number,
): void {
  for (let k = 0; k < axes.length; k++) axes[k].locate(point, k);
  overScales(planes, axes, scaleAxes, 0, 0, weight);
}
