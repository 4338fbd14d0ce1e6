import type { Addon } from '../addon.js';
import { Bounds } from './bounds.js';
import { type Kernels, type KnotValues, OUTER_NODES, wholeStrips } from './kernels.js';

/** As in c/addon.c. */
const CALLS = { gather: 0, blend: 1, run: 2, multiply: 3, barycentric: 4, spin: 5, stream: 6 } as const;
const BINDING_REALS = 16;

/** The loops in C, each behind a check of its bounds. */
export class NativeKernels implements Kernels {
  private readonly binding = new Float64Array(BINDING_REALS);
  private readonly call: () => void;
  private readonly callWith: (...outside: Float64Array[]) => void;
  /** It keeps the memory alive, of which the addon has only the address. */
  private readonly reals: Float64Array;
  private readonly bounds: Bounds;

  constructor(addon: Addon, instructionSet: number, buffer: ArrayBufferLike) {
    this.bounds = new Bounds(new Int32Array(buffer));
    this.reals = new Float64Array(buffer);
    ({ call: this.call, callWith: this.callWith } = addon.bind(this.reals, this.binding, instructionSet));
  }

  gather(
    list: number,
    count: number,
    columns: number,
    width: number,
    stage: number,
    { arrays }: KnotValues,
    out: number,
  ): void {
    let length = arrays[0].length;
    for (const values of arrays) length = Math.min(length, values.length);
    this.bounds.gather(list, count, columns, width, stage, length, out);
    this.write(CALLS.gather, list, count, columns, width, stage, out, 0, 0);
    this.callWith(...arrays);
  }

  blend(
    list: number,
    count: number,
    columnList: number,
    flavours: number,
    floor: number,
    stage: number,
    gathered: number,
    lane: number,
  ): void {
    this.bounds.blend(list, count, columnList, flavours, stage, gathered, lane);
    this.write(CALLS.blend, list, count, columnList, flavours, floor, stage, gathered, lane);
    this.call();
  }

  run(stepList: number, count: number, skip: number, lane: number): void {
    this.bounds.run(stepList, count, lane);
    this.write(CALLS.run, stepList, count, skip, lane, 0, 0, 0, 0);
    this.call();
  }

  multiply(
    out: number,
    outStride: number,
    a: number,
    aStride: number,
    b: number,
    bStride: number,
    rows: number,
    depth: number,
    columns: number,
    startList: number,
    scale: number,
    keep: number,
  ): void {
    const { bounds, binding } = this;
    bounds.matrix(out, outStride, rows, wholeStrips(columns));
    bounds.matrix(a, aStride, rows, depth);
    bounds.matrix(b, bStride, depth, wholeStrips(columns));
    bounds.starts(startList, columns);
    binding[9] = columns;
    binding[10] = startList;
    binding[11] = scale;
    binding[12] = keep;
    this.write(CALLS.multiply, out, outStride, a, aStride, b, bStride, rows, depth);
    this.call();
  }

  barycentric(
    innerRule: number,
    count: number,
    inner: number,
    outerRule: number,
    outer: number,
    values: number,
    pairs: number,
    scratch: number,
  ): void {
    const { bounds } = this;
    const padded = count + (count & 1);
    bounds.reals(innerRule, 2 * padded);
    bounds.reals(outerRule, 2 * OUTER_NODES);
    bounds.reals(values, pairs < 0 ? -1 : 2 * OUTER_NODES * count * pairs);
    bounds.reals(scratch, 2 * pairs + OUTER_NODES + padded);
    this.write(CALLS.barycentric, innerRule, count, inner, outerRule, outer, values, pairs, scratch);
    this.call();
  }

  /** For the benchmark: 96 multiply-adds in registers for each round. */
  spin(rounds: number): number {
    this.write(CALLS.spin, rounds, 0.5, 0, 0, 0, 0, 0, 0);
    this.call();
    return this.binding[0];
  }

  /** For the benchmark: the sum of whole groups of 32 doubles, as fast as they can be read. */
  stream(address: number, count: number): number {
    this.bounds.reals(address, count);
    this.write(CALLS.stream, address, count, 0, 0, 0, 0, 0, 0);
    this.call();
    return this.binding[0];
  }

  private write(
    call: number,
    a: number,
    b: number,
    c: number,
    d: number,
    e: number,
    f: number,
    g: number,
    h: number,
  ): void {
    const { binding } = this;
    binding[0] = call;
    binding[1] = a;
    binding[2] = b;
    binding[3] = c;
    binding[4] = d;
    binding[5] = e;
    binding[6] = f;
    binding[7] = g;
    binding[8] = h;
  }
}
