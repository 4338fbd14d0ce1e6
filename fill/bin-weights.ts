import { InputError, UnsupportedError } from '../src/errors.js';
import type { Block } from '../src/grid/grid.js';
import { reweightingAt, sameNode } from '../src/grid/maps.js';
import { cellCount, MOST_CELLS, multiplyAlongAxes, type SparseBuilder } from '../src/grid/sparse.js';
import type { Axis } from './axis.js';
import { type CubicQueue, isCubic } from './cubic-queue.js';
import { Planes } from './planes.js';
import { locate, spread } from './spread.js';

const MOST_PLANE_CELLS = 2 ** 27;

/** Planes, each with its share of a weight. */
type Targets = [number, number][];

/** The weights of one bin while it is being filled, by term: an order and a channel. */
export class BinWeights {
  private readonly terms: (Planes | undefined)[];
  private readonly planeCells: number;
  private readonly planeCount: number;
  private readonly cubic: boolean;
  /** For each scale axis: the one value that all fills had, NaN before the first, and 0 once they differ. */
  readonly constant: Float64Array;

  constructor(
    readonly axes: readonly Axis[],
    private readonly scaleAxes: number,
    termCount: number,
    private readonly queue: CubicQueue,
  ) {
    const shape = axes.map((axis) => axis.size);
    this.planeCount = cellCount(shape.slice(0, scaleAxes));
    this.planeCells = cellCount(shape.slice(scaleAxes));
    if (cellCount(shape) > MOST_CELLS || this.planeCells > MOST_PLANE_CELLS) {
      throw new UnsupportedError(
        'TOO_LARGE',
        `Axes of ${shape.join(' x ')} nodes are too large to fill. Take fewer nodes.`,
      );
    }
    this.terms = new Array(termCount).fill(undefined);
    this.cubic = isCubic(axes, scaleAxes);
    this.constant = new Float64Array(scaleAxes).fill(Number.NaN);
  }

  /** Spreads a weight over the nodes around a point. False, with nothing added, if the point is outside an axis. */
  add(term: number, point: Float64Array, weight: number): boolean {
    if (!this.admit(point)) return false;
    const { axes } = this;
    const planes = this.terms[term] ?? this.planesOf(term);
    if (this.cubic) this.queue.push(planes, axes, point, weight);
    else {
      locate(axes, point);
      spread(planes, axes, this.scaleAxes, weight);
    }
    return true;
  }

  /** The same for the weights of successive terms. */
  addTerms(first: number, point: Float64Array, weights: Float64Array): boolean {
    if (!this.admit(point)) return false;
    const { axes, scaleAxes, terms } = this;
    locate(axes, point);
    for (let k = 0; k < weights.length; k++)
      if (weights[k] !== 0) spread(terms[first + k] ?? this.planesOf(first + k), axes, scaleAxes, weights[k]);
    return true;
  }

  private admit(point: Float64Array): boolean {
    const { axes, scaleAxes } = this;
    for (let k = 0; k < axes.length; k++) if (!(point[k] >= axes[k].least && point[k] <= axes[k].most)) return false;
    for (let k = 0; k < scaleAxes; k++) if (this.constant[k] !== 0) this.noteScale(k, point[k]);
    return true;
  }

  scale(factor: number): void {
    this.queue.flush();
    for (const plane of this.terms.flatMap((planes) => planes?.arrays ?? [])) {
      if (plane !== undefined) for (let cell = 0; cell < plane.length; cell++) plane[cell] *= factor;
    }
  }

  /** Each plane that was touched, with its term and its index. */
  *planes(): Generator<[number, number, Float64Array], void> {
    this.queue.flush();
    for (const [term, planes] of this.terms.entries()) {
      for (const [index, plane] of planes?.arrays.entries() ?? []) if (plane !== undefined) yield [term, index, plane];
    }
  }

  /** Adds one plane from `values`, and returns where the next starts. */
  addPlane(term: number, index: number, values: Float64Array, from: number): number {
    const plane = this.planesOf(term).at(index);
    for (let cell = 0; cell < plane.length; cell++) plane[cell] += values[from + cell];
    return from + plane.length;
  }

  /** The sparse blocks by term. A scale that was the same in all fills becomes one node: the shares add up to 1. */
  *blocks(builder: SparseBuilder): Generator<[number, Pick<Block, 'nodes' | 'runs' | 'weights'>], void> {
    this.queue.flush();
    const nodes = this.axes.map((axis, k) => (this.constant[k] > 0 ? Float64Array.of(this.constant[k]) : axis.nodes));
    const factors = nodes.map((values, k) => reweightingAt(values, this.axes[k].reweighted));
    for (const [term, planes] of this.terms.entries()) {
      if (planes === undefined) continue;
      const merged: Float64Array[] = [];
      for (const [index, plane] of planes.arrays.entries()) {
        const target = this.collapsedIndex(index);
        if (plane !== undefined) merged[target] = merged[target]?.map((sum, cell) => sum + plane[cell]) ?? plane;
      }
      merged.forEach((plane, index) => {
        builder.append(index * plane.length, plane, 0, plane.length, nodes[nodes.length - 1].length);
      });
      const array = builder.finish();
      multiplyAlongAxes(array, factors);
      yield [term, { nodes, ...array }];
    }
  }

  /** Takes back a block that `blocks` gave. */
  load(term: number, block: Block): void {
    const { runs, nodes } = block;
    const targets = this.targetsOf(block);
    const weights = block.weights.slice();
    const factors = nodes.map((values, k) =>
      reweightingAt(values, this.axes[k].reweighted).map((factor) => 1 / factor),
    );
    multiplyAlongAxes({ runs, weights }, factors);
    for (let run = 0, at = 0; run < runs.length; at += runs[run + 1], run += 2) {
      for (const [index, share] of targets[Math.floor(runs[run] / this.planeCells)]) {
        const plane = this.planesOf(term).at(index);
        for (let i = 0, cell = runs[run] % this.planeCells; i < runs[run + 1]; i++)
          plane[cell + i] += share * weights[at + i];
      }
    }
  }

  /** For each plane of a block, where it goes. A scale that became one node is spread over its axis again. */
  private targetsOf({ bin, nodes }: Block): Targets[] {
    let targets: Targets[] = [[[0, 1]]];
    for (const [k, axis] of this.axes.entries()) {
      const [node] = nodes[k];
      const collapsed = k < this.scaleAxes && nodes[k].length === 1 && node >= axis.least && node <= axis.most;
      if (
        !collapsed &&
        !(nodes[k].length === axis.size && nodes[k].every((value, i) => sameNode(value, axis.nodes[i])))
      ) {
        throw new InputError(
          'INVALID_GRID',
          `Bin ${bin} has weights on other nodes than it was filled with, so filling cannot go on.`,
        );
      }
      if (k >= this.scaleAxes) continue;
      this.noteScale(k, collapsed ? node : 0);
      axis.locate(nodes[k], 0);
      const choices = collapsed
        ? [Array.from(axis.shares, (share, i) => [axis.first + i, share])]
        : Array.from(axis.nodes, (_, i) => [[i, 1]]);
      targets = targets.flatMap((outer) =>
        choices.map((inner) =>
          outer.flatMap(([index, a]): Targets => inner.map(([i, b]) => [index * axis.size + i, a * b])),
        ),
      );
    }
    return targets;
  }

  noteScale(axis: number, value: number): void {
    const before = this.constant[axis];
    if (!sameNode(before, value)) this.constant[axis] = Number.isNaN(before) ? value : 0;
  }

  private collapsedIndex(index: number): number {
    let target = 0;
    for (let k = this.scaleAxes - 1, rest = index, stride = 1; k >= 0; k--) {
      const { size } = this.axes[k];
      if (!(this.constant[k] > 0)) [target, stride] = [target + (rest % size) * stride, stride * size];
      rest = Math.floor(rest / size);
    }
    return target;
  }

  private planesOf(term: number): Planes {
    this.terms[term] ??= new Planes(this.planeCount, this.planeCells);
    return this.terms[term];
  }
}
