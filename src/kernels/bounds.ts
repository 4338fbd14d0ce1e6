import { OPERATIONS, PANEL_ROWS, STEP_WORDS, STRIP, WIDE, WINDOW, wholeStrips } from './kernels.js';

/** The addresses from `low` up to but without `high`. */
export class Reach {
  low = 0;
  high = 0;

  take(start: number, length: number): void {
    if (!(length >= 0 && Number.isInteger(start + length))) refuse(start, length);
    if (start < this.low) this.low = start;
    if (start + length > this.high) this.high = start + length;
  }
}

function refuse(start: number, length: number): never {
  throw new RangeError(`A kernel would touch ${length} values from ${start}, outside its workspace`);
}

/** Knows all that the native loops read and write, and throws before they would leave a workspace. */
export class Bounds {
  /** What the programs that have been checked touch in a lane, by their list. */
  private readonly programs = new Map<number, { count: number; lane: Reach }>();
  private readonly size: number;

  constructor(private readonly integers: Int32Array) {
    this.size = integers.length >> 1;
  }

  reals(start: number, length: number): void {
    if (!(start >= 0 && length >= 0 && start + length <= this.size)) refuse(start, length);
  }

  /** `knots` is the number of values from which the rows are taken. */
  gather(
    entryList: number,
    count: number,
    columns: number,
    width: number,
    stage: number,
    knots: number,
    out: number,
  ): void {
    const { integers } = this;
    if (!(columns >= 1 && (width === 1 || width === WIDE))) refuse(columns, width);
    this.list(entryList, 5 * count);
    // Neighbouring entries mostly share their offsets.
    for (let entry = entryList, known = -1, checked = 0, low = 0, high = 0; entry < entryList + 5 * count; entry += 5) {
      const offsets = 2 * stage + integers[entry + 2];
      const nodes = integers[entry + 3];
      if (offsets !== known || nodes !== checked) {
        this.list(offsets, nodes);
        known = offsets;
        checked = nodes;
        low = high = integers[offsets];
        for (let n = 1; n < nodes; n++) {
          low = Math.min(low, integers[offsets + n]);
          high = Math.max(high, integers[offsets + n]);
        }
      }
      if (!(integers[entry] + low >= 0 && integers[entry] + high + 4 * columns <= knots))
        refuse(integers[entry] + low, high - low + 4 * columns);
      this.reals(stage + integers[entry + 1], 4 * nodes);
      this.reals(out + integers[entry + 4], columns * nodes * width);
    }
  }

  blend(
    entryList: number,
    count: number,
    columnList: number,
    flavours: number,
    stage: number,
    rows: number,
    lane: number,
  ): void {
    const { integers } = this;
    this.list(entryList, 8 * count);
    this.list(columnList, flavours);
    let column = 0;
    for (let f = 0; f < flavours; f++) column = Math.max(column, integers[columnList + f]);
    for (let entry = entryList; entry < entryList + 8 * count; entry += 8) {
      const length = integers[entry + 1];
      const padded = (length + STRIP - 1) & -STRIP;
      const stride = integers[entry + 2];
      if (length < 0 || stride < 0) refuse(length, stride);
      this.reals(lane + integers[entry], Math.max(0, flavours - 1) * length + padded);
      this.reals(stage + integers[entry + 3], 4);
      for (let k = 4; k < 8; k++) this.reals(rows + integers[entry + k], column * stride + padded);
    }
  }

  run(stepList: number, count: number, lane: number): void {
    let known = this.programs.get(stepList);
    if (known?.count !== count) {
      known = { count, lane: this.reachOf(stepList, count) };
      this.programs.set(stepList, known);
    }
    this.reals(lane + known.lane.low, known.lane.high - known.lane.low);
  }

  /** A row-major matrix. */
  matrix(start: number, stride: number, rows: number, columns: number): void {
    if (!(stride >= 0 && rows >= 0)) refuse(start, stride);
    if (rows > 0) this.reals(start, (rows - 1) * stride + columns);
  }

  starts(startList: number, columns: number): void {
    if (startList < 0) return;
    const strips = Math.ceil(columns / STRIP);
    this.list(startList, strips);
    for (let k = 0; k < strips; k++) if (this.integers[startList + k] < 0) refuse(this.integers[startList + k], 1);
  }

  /** What a program touches in its lane. Its lists, constants and weights are checked on the way. */
  reachOf(stepList: number, count: number): Reach {
    const lane = new Reach();
    this.list(stepList, STEP_WORDS * count);
    for (let step = stepList; step < stepList + STEP_WORDS * count; step += STEP_WORDS) {
      const [operation, , list, items, second, third, address] = this.integers.subarray(step, step + STEP_WORDS);
      if (operation === OPERATIONS.combine) this.combine(lane, list, items);
      else if (operation === OPERATIONS.dot) this.dot(lane, list, items, second, address);
      else if (operation === OPERATIONS.panels) this.panels(lane, list, items, second, third, address);
      else this.outer(lane, list, items, second, third, address, operation === OPERATIONS.outer ? 1 : WIDE);
    }
    return lane;
  }

  private list(start: number, length: number): void {
    if (!(start >= 0 && length >= 0 && start + length <= this.integers.length)) refuse(start, length);
  }

  private combine(lane: Reach, entryList: number, count: number): void {
    const { integers } = this;
    for (let done = 0, entry = entryList; done < count; done++, entry += 4 + integers[entry + 2]) {
      const length = wholeStrips(integers[entry + 1]);
      const terms = integers[entry + 2];
      this.list(entry, 4 + terms);
      this.reals(integers[entry + 3], terms);
      lane.take(integers[entry], length);
      for (let t = 0; t < terms; t++) lane.take(integers[entry + 4 + t], length);
    }
  }

  private outer(
    lane: Reach,
    strips: number,
    count: number,
    factors: number,
    rank: number,
    out: number,
    width: number,
  ): void {
    const { integers } = this;
    this.list(strips, 3 * count);
    this.list(factors, rank < 1 ? -1 : 2 * rank);
    const [rows, columns] = [new Reach(), new Reach()];
    for (let strip = strips, at = out; strip < strips + 3 * count; at += integers[strip + 2], strip += 3) {
      const length = integers[strip + 2];
      if (length < 1 || length % width !== 0) refuse(at, length);
      rows.take(integers[strip], width);
      columns.take(integers[strip + 1], wholeStrips(length));
      lane.take(at, wholeStrips(length));
    }
    for (let k = 0; k < 2 * rank; k++) {
      const { low, high } = k % 2 === 0 ? rows : columns;
      lane.take(integers[factors + k] + low, high - low);
    }
  }

  private dot(lane: Reach, rowList: number, count: number, windowList: number, weights: number): void {
    const { integers } = this;
    this.list(rowList, 3 * count);
    let windows = 0;
    for (let row = rowList; row < rowList + 3 * count; row += 3) {
      if (integers[row + 1] < 0) refuse(row, integers[row + 1]);
      windows += integers[row + 1];
      lane.take(integers[row], 1);
    }
    this.list(windowList, windows);
    this.reals(weights, WINDOW * windows);
    for (let k = windowList; k < windowList + windows; k++) lane.take(integers[k], WINDOW);
  }

  private panels(lane: Reach, panelList: number, count: number, cells: number, factors: number, weights: number): void {
    const { integers } = this;
    let size = 0;
    for (let done = 0, panel = panelList; done < count; done++, panel += 3 + 2 * integers[panel]) {
      const rows = integers[panel];
      this.list(panel, rows >= 1 && rows <= PANEL_ROWS ? 3 + 2 * rows : -1);
      lane.take(cells + integers[panel + 1], WIDE * integers[panel + 2]);
      size += rows * integers[panel + 2];
      for (let entry = panel + 3; entry < panel + 3 + 2 * rows; entry += 2) {
        lane.take(integers[entry], WIDE);
        lane.take(factors + integers[entry + 1], WIDE);
      }
    }
    this.reals(weights, size);
  }
}
