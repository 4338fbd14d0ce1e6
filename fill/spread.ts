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

/** Two hadrons at order 3 or 5, the defaults of a filler and of a run, with a whole row of shares in registers. */
function overUsualAxes(planes: Planes, axes: readonly Axis[], weight: number): void {
  const { first, count, shares: scaleShares } = axes[0];
  const { shares: rowShares, count: rowCount } = axes[1];
  const { shares, size } = axes[2];
  const start = axes[1].first * size + axes[2].first;
  const isWide = shares.length === 6;
  const b0 = weight * shares[0];
  const b1 = weight * shares[1];
  const b2 = weight * shares[2];
  const b3 = weight * shares[3];
  const b4 = isWide ? weight * shares[4] : 0;
  const b5 = isWide ? weight * shares[5] : 0;
  for (let s = 0; s < count; s++) {
    const plane = planes.at(first + s);
    const share = scaleShares[s];
    for (let i = 0, at = start; i < rowCount; i++, at = (at + size) | 0) {
      const a = share * rowShares[i];
      plane[at] += a * b0;
      plane[(at + 1) | 0] += a * b1;
      plane[(at + 2) | 0] += a * b2;
      plane[(at + 3) | 0] += a * b3;
      if (!isWide) continue;
      plane[(at + 4) | 0] += a * b4;
      plane[(at + 5) | 0] += a * b5;
    }
  }
}

/** Finds the nodes around a point, which must lie inside the axes. */
export function locate(axes: readonly Axis[], point: Float64Array): void {
  for (let k = 0; k < axes.length; k++) axes[k].locate(point, k);
}

/** Adds a weight to the nodes that were located. Carli, Salam and Siegert (2005), eq. 6. */
export function spread(planes: Planes, axes: readonly Axis[], scaleAxes: number, weight: number): void {
  const columns = scaleAxes === 1 && axes.length === 3 ? axes[2].count : 0;
  if (columns === 4 || columns === 6) overUsualAxes(planes, axes, weight);
  else overScales(planes, axes, scaleAxes, 0, 0, weight);
}
