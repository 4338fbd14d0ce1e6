import { inverseReweighting } from '../src/grid/maps.js';
import { cubicWeights } from '../src/numerics/lagrange.js';
import type { Axis } from './axis.js';
import type { Planes } from './planes.js';

const CAPACITY = 128;

/** Whether these are the default kind of axes: one scale and two reweighted x, all cubic. */
export function isCubic(axes: readonly Axis[], scaleAxes: number): boolean {
  const cubic = axes.every(({ settings, count }) => settings.interpolation === 'lagrange' && count === 4);
  return cubic && scaleAxes === 1 && axes.length === 3 && axes[1].reweighted && axes[2].reweighted;
}

/**
 * Holds fills on the default kind of axes back, and spreads many at once, in the order in which they came.
 * In short flat loops the logarithms and the cache misses of successive fills overlap.
 */
export class CubicQueue {
  /** (μ², x1, x2, weight) of each fill; `flush` turns the first three into steps along their axes. */
  private readonly values = new Float64Array(4 * CAPACITY);
  private readonly planes: Planes[] = [];
  private readonly axes: (readonly Axis[])[] = [];
  private readonly shares = new Float64Array(12);
  private length = 0;

  push(planes: Planes, axes: readonly Axis[], point: Float64Array, weight: number): void {
    const { values, length } = this;
    values[4 * length] = point[0];
    values[4 * length + 1] = point[1];
    values[4 * length + 2] = point[2];
    values[4 * length + 3] = weight;
    this.planes[length] = planes;
    this.axes[length] = axes;
    if (++this.length === CAPACITY) this.flush();
  }

  /** Must be called before the planes are read. */
  flush(): void {
    this.map();
    this.spread();
    this.length = 0;
  }

  private map(): void {
    const { values, length } = this;
    for (let fill = 0, at = 0; fill < length; fill++, at += 4) {
      const axes = this.axes[fill];
      values[at + 3] *= inverseReweighting(values[at + 1]) * inverseReweighting(values[at + 2]);
      values[at] = axes[0].steps(values[at]);
      values[at + 1] = axes[1].steps(values[at + 1]);
      values[at + 2] = axes[2].steps(values[at + 2]);
    }
  }

  private spread(): void {
    const { values, shares, length } = this;
    for (let fill = 0; fill < length; fill++) {
      const axes = this.axes[fill];
      const planes = this.planes[fill];
      const firstPlane = axes[0].firstNode(values[4 * fill]);
      const firstRow = axes[1].firstNode(values[4 * fill + 1]);
      const firstColumn = axes[2].firstNode(values[4 * fill + 2]);
      cubicWeights(values[4 * fill] - firstPlane, values[4 * fill + 3], shares, 0);
      cubicWeights(values[4 * fill + 1] - firstRow, 1, shares, 4);
      cubicWeights(values[4 * fill + 2] - firstColumn, 1, shares, 8);
      const { size } = axes[2];
      const b0 = shares[8];
      const b1 = shares[9];
      const b2 = shares[10];
      const b3 = shares[11];
      for (let s = 0; s < 4; s++) {
        const plane = planes.at(firstPlane + s);
        const share = shares[s];
        for (let i = 4, at = firstRow * size + firstColumn; i < 8; i++, at += size) {
          const a = share * shares[i];
          plane[at] += a * b0;
          plane[at + 1] += a * b1;
          plane[at + 2] += a * b2;
          plane[at + 3] += a * b3;
        }
      }
    }
  }
}
