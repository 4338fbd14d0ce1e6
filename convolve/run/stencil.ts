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

/** The factors of the scales at which densities are taken. */
export type Factors = Pick<ScalePoint, 'xiF' | 'xiA'>;

/** The tables of one pass. */
export interface Blend {
  readonly list: number;
  readonly count: number;
  readonly outside: readonly Outside[];
}

/**
 * The interpolation of a set's knots at the nodes of a plan, as lists for the kernels `gather` and `blend`.
 * It depends on no value, so it serves every member. Rows of knots are gathered along x once, and each pass blends
 * its tables from them. Lists count from the start of a stage, which holds the taps and then the lists.
 */
export interface Stencil {
  readonly taps: Float64Array;
  readonly lists: Int32Array;
  readonly gatherList: number;
  readonly gathers: number;
  readonly blends: readonly Blend[];
  /** (first, end) of each stretch of a member's values that is read. */
  readonly stretches: Int32Array;
  readonly gatheredSize: number;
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
  private outside: Outside[] = [];
  private readonly passes: Blend[] = [];
  /** The nodes of each axis that some frame uses. */
  private readonly used = new Map<number, [number, number]>();
  private readonly scratch = createTaps();

  constructor(
    private readonly axes: readonly Float64Array[],
    frames: readonly Frame[],
    private readonly knots: Knots,
    private readonly columns: number,
    private readonly width: number,
  ) {
    for (const { axis, first, length } of frames) {
      const [from, to] = this.used.get(axis) ?? [first, first];
      this.used.set(axis, [Math.min(from, first), Math.max(to, first + length)]);
    }
  }

  addPass(frames: readonly Frame[], factors: Factors): void {
    const list = this.blends.length;
    this.outside = [];
    for (const frame of frames) this.add(frame, frameScale(frame, factors));
    this.passes.push({ list, count: (this.blends.length - list) / ENTRY_WORDS.blend, outside: this.outside });
  }

  private add(frame: Frame, q2: number): void {
    const { width } = this;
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
      (weight, k) =>
        this.gather(frame.axis, weight === 0 ? anyRow : firstRow + k, along) + width * (frame.first - along.first),
    );
    this.blends.push(frame.address, width * frame.length, width * along.length, this.taps.length, ...rows);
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
    const stretches = [...reach].flatMap(([row, ends]) => ends.map((knot) => row * rowLength + knot * columns));
    const listStart = 2 * taps.length;
    const gathers = [...this.gathered.values()].flatMap(([row, along, place]) => [
      row * rowLength,
      along.taps,
      listStart + along.offsets,
      along.length,
      place,
    ]);
    lists.set(offsets);
    lists.set(gathers, offsets.length);
    lists.set(blends, offsets.length + gathers.length);
    const blendList = listStart + offsets.length + gathers.length;
    return {
      taps: Float64Array.from(taps),
      lists,
      gatherList: listStart + offsets.length,
      gathers: this.gathered.size,
      blends: this.passes.map((pass) => ({ ...pass, list: blendList + pass.list })),
      stretches: Int32Array.from(stretches),
      gatheredSize: this.gatheredSize + OVERRUN,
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
    this.gatheredSize += this.width * along.length * (this.columns + (this.columns % 2));
    return place;
  }
}

export function frameScale(frame: Frame, point: Factors): number {
  const xi = frame.factor === 'xiF' ? point.xiF : point.xiA;
  return xi * xi * frame.mu2;
}

export function buildStencil(
  { axes, width }: { readonly axes: readonly Float64Array[]; readonly width: number },
  frames: readonly Frame[],
  knots: Knots,
  columns: number,
  passes: readonly Factors[],
): Stencil {
  const builder = new StencilBuilder(axes, frames, knots, columns, width);
  for (const factors of passes) builder.addPass(frames, factors);
  return builder.finish();
}
