import type { Mixture } from './luminosity.js';
import type { Frame, Slice } from './types.js';

/**
 * The cells of one channel's luminosity on one sheet. A row is a node of every x axis but the last, and only the
 * stretch of it in which some weight lies is kept: a strip. The strips lie one after another.
 */
export class Section {
  /** (row, first column, length) of each strip. */
  readonly strips: number[] = [];
  readonly size: number;
  /** Where column 0 of each row would lie. */
  private readonly rowOrigins: Int32Array;
  /** 1/x on each frame: tables hold x f, and weights multiply f. */
  private readonly inverseX: readonly Float64Array[];
  /** Set by `rowOf`: the product of 1/x over the axes of the row. */
  private rowFactor = 1;

  constructor(
    private readonly frames: readonly Frame[],
    inverseAxes: readonly Float64Array[],
    readonly slices: readonly Slice[],
    readonly products: readonly (readonly Mixture[])[],
  ) {
    this.inverseX = frames.map(({ axis }) => inverseAxes[axis]);
    const { first, length } = frames[frames.length - 1];
    const rows = frames.slice(0, -1).reduce((count, frame) => count * frame.length, 1);
    const low = new Int32Array(rows).fill(first + length);
    const high = new Int32Array(rows).fill(-1);
    for (const slice of slices) this.widenRows(slice, low, high);
    this.rowOrigins = new Int32Array(rows);
    let size = 0;
    for (let row = 0; row < rows; row++) {
      if (high[row] < 0) continue;
      this.strips.push(row, low[row] - first, high[row] + 1 - low[row]);
      this.rowOrigins[row] = size - low[row];
      size += high[row] + 1 - low[row];
    }
    this.size = size;
  }

  /** Adds the weights of a slice to their cells, which start at `offset`, and widens `touched` to hold them. */
  scatter(slice: Slice, cells: Float64Array, offset: number, touched: Int32Array): void {
    const { runs, weights } = slice.block;
    const place = slice.places[slice.places.length - 1];
    const inverseX = this.inverseX[this.inverseX.length - 1];
    let low = touched[0];
    let high = touched[1];
    for (let run = slice.firstRun, weight = slice.firstWeight; run < slice.endRun; run += 2) {
      const position = runs[run] - slice.origin;
      const outer = Math.floor(position / place.length);
      const origin = offset + this.rowOrigins[this.rowOf(slice, outer)];
      const factor = this.rowFactor;
      const first = position - outer * place.length;
      const last = first + runs[run + 1] - 1;
      for (let i = first; i <= last; i++) cells[origin + place[i]] += weights[weight++] * factor * inverseX[place[i]];
      for (let i = first, step = slice.ordered && last > first ? last - first : 1; i <= last; i += step) {
        if (origin + place[i] < low) low = origin + place[i];
        if (origin + place[i] > high) high = origin + place[i];
      }
    }
    touched[0] = low;
    touched[1] = high;
  }

  private widenRows(slice: Slice, low: Int32Array, high: Int32Array): void {
    const { runs } = slice.block;
    const place = slice.places[slice.places.length - 1];
    for (let run = slice.firstRun; run < slice.endRun; run += 2) {
      const position = runs[run] - slice.origin;
      const outer = Math.floor(position / place.length);
      const row = this.rowOf(slice, outer);
      const first = position - outer * place.length;
      const last = first + runs[run + 1] - 1;
      for (let i = first, step = slice.ordered && last > first ? last - first : 1; i <= last; i += step) {
        if (place[i] < low[row]) low[row] = place[i];
        if (place[i] > high[row]) high[row] = place[i];
      }
    }
  }

  /** The row of the section for a row of the slice. */
  private rowOf({ places }: Slice, blockRow: number): number {
    let row = 0;
    let factor = 1;
    for (let k = places.length - 2, rest = blockRow, stride = 1; k >= 0; k--) {
      const outer = Math.floor(rest / places[k].length);
      const node = places[k][rest - outer * places[k].length];
      row += (node - this.frames[k].first) * stride;
      factor *= this.inverseX[k][node];
      stride *= this.frames[k].length;
      rest = outer;
    }
    this.rowFactor = factor;
    return row;
  }
}
