import { PANEL_ROWS, WIDE } from '../../src/kernels/kernels.js';
import type { ProgramWriter } from './program.js';
import type { SectionSet } from './section-set.js';
import type { Slot } from './types.js';

/** Cells of a set of sections that multiply neighbouring cells of a lane, and share a factor. */
export interface Segment {
  readonly start: number;
  readonly end: number;
  /** The segments of a group have one source, and are packed together. */
  readonly group: number;
  /** The place of its first cell in that source, and of its factor, in cells. */
  readonly first: number;
  readonly factor: number;
}

/** Where the cells and the factors of a group start in a lane. */
export type Source = readonly [cells: number, factors: number];

/** A gap of fewer zeros is cheaper to multiply than to step over. */
const LEAST_GAP = 6;
/** Weights in one step. */
const STEP_WEIGHTS = 2 ** 13;
/** A run is (sum, factor, first cell, end, place in the pool). */
const RUN_WORDS = 5;
const RUN_NUMBERS = 2 ** 26;

/** About the cycles that a panel takes on AVX2. */
const cost = (rows: number, cells: number): number => cells * (0.8 + 0.9 * rows) + 16 + 3 * rows;

/**
 * Repacks weights for a wide lane. Runs that cover nearly the same cells, of whichever bin, order or row, go side by
 * side into a dense panel, which so loads each cell once for all of them.
 */
export class PanelPacker {
  private pool = new Float64Array(1024);
  private pooled = 0;
  private runs: number[] = [];
  /** By group and flags: for each run, a key that brings similar runs together and ends in the run's number. */
  private groups: Map<number, number[]>[] = [];
  private weights = new Float64Array(2 * STEP_WEIGHTS);

  constructor(
    private readonly program: ProgramWriter,
    private readonly slots: readonly Slot[],
  ) {}

  /** Takes in the weights of the sections, in place of those before. The segments ascend. */
  load(sections: SectionSet, segments: readonly Segment[]): void {
    [this.pooled, this.runs, this.groups] = [0, [], []];
    sections.eachSum((slot, cells, low, high) => {
      this.reserve(high + 1 - low);
      for (const segment of segments)
        if (segment.end > low && segment.start <= high)
          this.addRuns(slot, segment, cells, Math.max(low, segment.start), Math.min(high + 1, segment.end));
    });
  }

  /** Adds the steps that fold a group with each of the sources. */
  pack(group: number, sources: readonly Source[]): void {
    for (const [needs, keys] of this.groups[group] ?? []) {
      const order = Float64Array.from(keys).sort();
      const numbers = new Int32Array(order.length);
      for (let k = 0; k < order.length; k++)
        numbers[k] = RUN_WORDS * (order[k] - RUN_NUMBERS * Math.floor(order[k] / RUN_NUMBERS));
      for (let next = 0; next < numbers.length; ) next = this.addStep(numbers, next, needs, sources);
    }
  }

  private reserve(more: number): void {
    if (this.pooled + more <= this.pool.length) return;
    const pool = new Float64Array(2 * (this.pooled + more));
    pool.set(this.pool);
    this.pool = pool;
  }

  private addRuns(slot: number, segment: Segment, cells: Float64Array, from: number, to: number): void {
    const { pool, runs } = this;
    const { needs } = this.slots[slot];
    this.groups[segment.group] ??= new Map();
    const group = this.groups[segment.group];
    const keys = group.get(needs) ?? [];
    group.set(needs, keys);
    for (let cell = from; cell < to; cell++) {
      if (cells[cell] === 0) continue;
      const start = cell;
      let last = cell;
      for (let at = this.pooled; cell < to && cell - last <= LEAST_GAP; cell++) {
        const weight = cells[cell];
        pool[at++] = weight;
        cells[cell] = 0;
        if (weight !== 0) last = cell;
      }
      cell = last;
      const first = segment.first + start - segment.start;
      const end = first + last + 1 - start;
      // The ends rise and fall in turn, so that neighbours in the order are alike also where the start changes.
      const band = (first >> 1) & 4095;
      keys.push((4096 * band + ((band & 1 ? -1 - end : end) & 4095)) * RUN_NUMBERS + runs.length / RUN_WORDS);
      runs.push(slot, segment.factor, first, end, this.pooled);
      this.pooled += end - first;
    }
  }

  /** Returns the first run that is left. */
  private addStep(numbers: Int32Array, from: number, needs: number, sources: readonly Source[]): number {
    const { runs, program } = this;
    const words: number[] = [];
    let [next, size, count] = [from, 0, 0];
    for (; next < numbers.length && size < STEP_WEIGHTS; count++) {
      let first = runs[numbers[next] + 2];
      let end = runs[numbers[next] + 3];
      let rows = 1;
      for (; rows < PANEL_ROWS && next + rows < numbers.length; rows++) {
        const run = numbers[next + rows];
        const wider = Math.max(end, runs[run + 3]) - Math.min(first, runs[run + 2]);
        if (cost(rows + 1, wider) > cost(rows, end - first) + cost(1, runs[run + 3] - runs[run + 2])) break;
        first = Math.min(first, runs[run + 2]);
        end = first + wider;
      }
      words.push(rows, WIDE * first, end - first);
      for (let row = 0; row < rows; row++)
        words.push(WIDE * runs[numbers[next + row]], WIDE * runs[numbers[next + row] + 1]);
      this.interleave(numbers, next, rows, first, end, size);
      size += rows * (end - first);
      next += rows;
    }
    const list = program.workspace.storeIntegers(words);
    const address = program.workspace.storeReals(this.weights.subarray(0, size));
    this.weights.fill(0, 0, size);
    for (const [second, third] of sources) program.add('panels', list, count, { second, third, address, needs });
    program.passed(size);
    return next;
  }

  private interleave(
    numbers: Int32Array,
    from: number,
    rows: number,
    first: number,
    end: number,
    offset: number,
  ): void {
    if (offset + rows * (end - first) > this.weights.length) {
      const weights = new Float64Array(2 * (offset + rows * (end - first)));
      weights.set(this.weights);
      this.weights = weights;
    }
    const { runs, pool, weights } = this;
    for (let row = 0; row < rows; row++) {
      const run = numbers[from + row];
      let to = offset + row + rows * (runs[run + 2] - first);
      for (let at = runs[run + 4], last = at + runs[run + 3] - runs[run + 2]; at < last; at++, to += rows)
        weights[to] = pool[at];
    }
  }
}
