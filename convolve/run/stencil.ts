import { OVERRUN } from '../../src/kernels/kernels.js';
import { createTaps } from '../../src/numerics/taps.js';
import type { Knots } from '../../src/pdf/knots.js';
import type { Frame } from '../plan/types.js';
import type { ScalePoint } from '../scale-points.js';

/** A stretch of a frame that lies outside the knots. */
export interface Outside {
  readonly frame: Frame;
  readonly from: number;
  readonly to: number;
}

/**
 * The interpolation of a set's knots at the nodes of a plan, as lists for the kernels `gather` and `blend`.
 * It depends on no value, so it serves every member. Addresses count from the start of a stage, which holds
 * the taps, the lists, the rows of knot values that are needed, and the gathered rows.
 */
export interface Stencil {
  readonly taps: Float64Array;
  /** They follow the taps. */
  readonly lists: Int32Array;
  readonly gatherList: number;
  readonly gathers: number;
  readonly blendList: number;
  readonly blends: number;
  /** (first value, end, address) of each stretch of a member's values that is copied to the stage. */
  readonly copies: Int32Array;
  readonly gatheredStart: number;
  readonly size: number;
  readonly outside: readonly Outside[];
}

/** The x taps of the stretch of a shared axis that the frames use. */
interface AxisTaps {
  readonly taps: number;
  readonly offsets: number;
  readonly first: number;
  readonly length: number;
  /** The knots that the taps reach. */
  readonly lowKnot: number;
  readonly endKnot: number;
}

const ENTRY_WORDS = { gather: 5, blend: 8 };

class StencilBuilder {
  private readonly taps: number[] = [];
  private readonly offsets: number[] = [];
  private readonly axisTaps = new Map<number, AxisTaps>();
  /** By (axis, row of knots): the row, the taps and the place among the gathered rows. */
  private readonly gathered = new Map<number, [number, AxisTaps, number]>();
  private gatheredSize = 0;
  private readonly blends: number[] = [];
  private readonly outside: Outside[] = [];
  /** The nodes of each axis that some frame uses. */
  private readonly used = new Map<number, [number, number]>();
  private readonly scratch = createTaps();

  constructor(
    private readonly axes: readonly Float64Array[],
    frames: readonly Frame[],
    private readonly knots: Knots,
    private readonly columns: number,
  ) {
    for (const { axis, first, length } of frames) {
      const [from, to] = this.used.get(axis) ?? [first, first];
      this.used.set(axis, [Math.min(from, first), Math.max(to, first + length)]);
    }
  }

  add(frame: Frame, q2: number): void {
    const { xMin, xMax, q2Min, q2Max } = this.knots.range;
    if (q2 < q2Min || q2 > q2Max) {
      this.outside.push({ frame, from: 0, to: frame.length });
      return;
    }
    // The nodes descend.
    const x = this.axes[frame.axis].subarray(frame.first, frame.first + frame.length);
    if (x[0] > xMax) this.outside.push({ frame, from: 0, to: x.findLastIndex((node) => node > xMax) + 1 });
    if (x[x.length - 1] < xMin) this.outside.push({ frame, from: x.findIndex((node) => node < xMin), to: x.length });

    const cubic = this.knots.scaleTaps(q2, this.scratch);
    const [firstRow, weights] = [this.scratch.first, [...this.scratch.weights]];
    const along = this.tapsAlong(frame.axis, cubic);
    const anyRow = firstRow + weights.findIndex((weight) => weight !== 0);
    const rows = weights.map(
      (weight, k) => this.gather(frame.axis, weight === 0 ? anyRow : firstRow + k, along) + frame.first - along.first,
    );
    this.blends.push(frame.address, frame.length, along.length, this.taps.length, ...rows);
    this.taps.push(...weights);
  }

  finish(): Stencil {
    const { taps, offsets, blends, columns } = this;
    const lists = new Int32Array(offsets.length + ENTRY_WORDS.gather * this.gathered.size + blends.length);
    const reach = new Map<number, [number, number]>();
    for (const [row, { lowKnot, endKnot }] of this.gathered.values()) {
      const [from, to] = reach.get(row) ?? [lowKnot, endKnot];
      reach.set(row, [Math.min(from, lowKnot), Math.max(to, endKnot)]);
    }
    const rowLength = this.knots.x.length * columns;
    const rowAddresses = new Map<number, number>();
    const copies: number[] = [];
    let end = taps.length + Math.ceil(lists.length / 2);
    for (const [row, [from, to]] of reach) {
      copies.push(row * rowLength + from * columns, row * rowLength + to * columns, end);
      rowAddresses.set(row, end - from * columns);
      end += (to - from) * columns;
    }
    const gatheredStart = end + OVERRUN;
    const listStart = 2 * taps.length;
    const gathers = [...this.gathered.values()].flatMap(([row, along, place]) => [
      rowAddresses.get(row) as number,
      along.taps,
      listStart + along.offsets,
      along.length,
      gatheredStart + place,
    ]);
    lists.set(offsets);
    lists.set(gathers, offsets.length);
    lists.set(
      blends.map((word, k) => (k % ENTRY_WORDS.blend >= 4 ? gatheredStart + word : word)),
      offsets.length + gathers.length,
    );
    return {
      taps: Float64Array.from(taps),
      lists,
      gatherList: listStart + offsets.length,
      gathers: this.gathered.size,
      blendList: listStart + offsets.length + gathers.length,
      blends: blends.length / ENTRY_WORDS.blend,
      copies: Int32Array.from(copies),
      gatheredStart,
      size: gatheredStart + this.gatheredSize + OVERRUN,
      outside: this.outside,
    };
  }

  private tapsAlong(axis: number, cubic: boolean): AxisTaps {
    const key = 2 * axis + Number(cubic);
    const known = this.axisTaps.get(key);
    if (known !== undefined) return known;
    const [first, end] = this.used.get(axis) as [number, number];
    const { xMin, xMax } = this.knots.range;
    const along = {
      taps: this.taps.length,
      offsets: this.offsets.length,
      first,
      length: end - first,
      lowKnot: Infinity,
      endKnot: 0,
    };
    for (let node = first; node < end; node++) {
      this.knots.xTaps(Math.min(xMax, Math.max(xMin, this.axes[axis][node])), cubic, this.scratch);
      for (let k = 0; k < 4; k++) this.taps.push(this.scratch.weights[k]);
      this.offsets.push(this.scratch.first * this.columns);
      along.lowKnot = Math.min(along.lowKnot, this.scratch.first);
      along.endKnot = Math.max(along.endKnot, this.scratch.first + 4);
    }
    this.axisTaps.set(key, along);
    return along;
  }

  private gather(axis: number, row: number, along: AxisTaps): number {
    const key = axis * this.knots.q2.length + row;
    const known = this.gathered.get(key);
    if (known !== undefined) return known[2];
    const place = this.gatheredSize;
    this.gathered.set(key, [row, along, place]);
    this.gatheredSize += along.length * (this.columns + (this.columns % 2));
    return place;
  }
}

export function frameScale(frame: Frame, point: ScalePoint): number {
  const xi = frame.factor === 'xiF' ? point.xiF : point.xiA;
  return xi * xi * frame.mu2;
}

export function buildStencil(
  axes: readonly Float64Array[],
  frames: readonly Frame[],
  knots: Knots,
  columns: number,
  point: ScalePoint,
): Stencil {
  const builder = new StencilBuilder(axes, frames, knots, columns);
  for (const frame of frames) builder.add(frame, frameScale(frame, point));
  return builder.finish();
}
