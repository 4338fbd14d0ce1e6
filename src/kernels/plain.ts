import {
  type Kernels,
  OPERATIONS,
  OUTER_NODES,
  STEP_WORDS,
  STRIP,
  type Views,
  WIDE,
  WINDOW,
  wholeStrips,
} from './kernels.js';

/** The reference for the other back ends, and the fallback where WebAssembly is missing. */
export class PlainKernels implements Kernels {
  constructor(private readonly views: Views) {}

  gather(...[entryList, count, columns, width, stage, { arrays }, gathered]: Parameters<Kernels['gather']>): void {
    const { reals, integers } = this.views;
    for (let entry = entryList; entry < entryList + 5 * count; entry += 5) {
      const offsets = 2 * stage + integers[entry + 2];
      const nodes = integers[entry + 3];
      for (let n = 0; n < nodes; n++) {
        const taps = stage + integers[entry + 1] + 4 * n;
        const row = integers[entry] + integers[offsets + n];
        for (let member = 0; member < arrays.length; member++) {
          const v = arrays[member];
          for (
            let at = row, out = gathered + integers[entry + 4] + n * width + member;
            at < row + columns;
            at++, out += nodes * width
          ) {
            const low = reals[taps] * v[at] + reals[taps + 1] * v[at + columns];
            reals[out] = low + (reals[taps + 2] * v[at + 2 * columns] + reals[taps + 3] * v[at + 3 * columns]);
          }
        }
      }
    }
  }

  blend(...[entryList, count, columnList, flavours, floor, stage, gathered, lane]: Parameters<Kernels['blend']>): void {
    const { reals, integers } = this.views;
    for (let entry = entryList; entry < entryList + 8 * count; entry += 8) {
      const length = integers[entry + 1];
      const taps = stage + integers[entry + 3];
      for (let f = 0; f < flavours; f++) {
        const out = lane + integers[entry] + f * length;
        const column = integers[columnList + f];
        if (column < 0) {
          reals.fill(0, out, out + length);
          continue;
        }
        for (let n = 0, at = gathered + column * integers[entry + 2]; n < length; n++, at++) {
          const low = reals[taps] * reals[at + integers[entry + 4]] + reals[taps + 1] * reals[at + integers[entry + 5]];
          const high =
            reals[taps + 2] * reals[at + integers[entry + 6]] + reals[taps + 3] * reals[at + integers[entry + 7]];
          reals[out + n] = Math.max(floor, low + high);
        }
      }
    }
  }

  run(stepList: number, count: number, skip: number, lane: number): void {
    const { integers } = this.views;
    for (let step = stepList; step < stepList + STEP_WORDS * count; step += STEP_WORDS) {
      const [operation, flags, list, items, second, third, address] = integers.subarray(step, step + STEP_WORDS);
      if ((flags & skip) !== 0) continue;
      if (operation === OPERATIONS.combine) this.combine(list, items, lane);
      else if (operation === OPERATIONS.dot) this.dot(list, items, second, address, skip, lane);
      else if (operation === OPERATIONS.panels) this.panels(list, items, lane + second, lane + third, address, lane);
      else this.outer(list, items, second, third, address, lane, operation === OPERATIONS.outer ? 1 : WIDE);
    }
  }

  private combine(entryList: number, count: number, lane: number): void {
    const { reals, integers } = this.views;
    for (let done = 0, entry = entryList; done < count; done++, entry += 4 + integers[entry + 2]) {
      const out = lane + integers[entry];
      const terms = integers[entry + 2];
      const constants = integers[entry + 3];
      for (let n = 0; n < integers[entry + 1]; n++) {
        let sum = 0;
        for (let t = 0; t < terms; t++) sum += reals[constants + t] * reals[lane + integers[entry + 4 + t] + n];
        reals[out + n] = sum;
      }
    }
  }

  private outer(
    stripList: number,
    count: number,
    factorList: number,
    rank: number,
    out: number,
    lane: number,
    width: number,
  ): void {
    const { reals, integers } = this.views;
    let at = lane + out;
    for (let strip = stripList; strip < stripList + 3 * count; strip += 3) {
      const length = integers[strip + 2];
      for (let r = 0; r < rank; r++) {
        const b = lane + integers[factorList + 2 * r + 1] + integers[strip + 1];
        for (let member = 0; member < width; member++) {
          const a = reals[lane + integers[factorList + 2 * r] + integers[strip] + member];
          if (r === 0) for (let n = member; n < length; n += width) reals[at + n] = a * reals[b + n];
          else for (let n = member; n < length; n += width) reals[at + n] += a * reals[b + n];
        }
      }
      at += length;
    }
  }

  private dot(rowList: number, count: number, windowList: number, weights: number, skip: number, lane: number): void {
    const { reals: v, integers } = this.views;
    let window = windowList;
    for (let row = rowList; row < rowList + 3 * count; row += 3) {
      const end = window + integers[row + 1];
      if ((integers[row + 2] & skip) === 0) {
        // Even and odd terms are summed apart, in the order of the two-lane kernel, so that both round alike.
        let even = 0;
        let odd = 0;
        for (let w = weights + WINDOW * (window - windowList); window < end; window++, w += WINDOW) {
          const l = lane + integers[window];
          even += v[w] * v[l] + v[w + 2] * v[l + 2] + (v[w + 4] * v[l + 4] + v[w + 6] * v[l + 6]);
          odd += v[w + 1] * v[l + 1] + v[w + 3] * v[l + 3] + (v[w + 5] * v[l + 5] + v[w + 7] * v[l + 7]);
        }
        v[lane + integers[row]] += even + odd;
      }
      window = end;
    }
  }

  private panels(
    panelList: number,
    count: number,
    cells: number,
    factors: number,
    weights: number,
    lane: number,
  ): void {
    const { reals, integers } = this.views;
    for (let done = 0, panel = panelList, first = weights; done < count; done++) {
      const rows = integers[panel];
      const end = first + rows * integers[panel + 2];
      for (let row = 0; row < rows; row++) {
        for (let member = 0; member < WIDE; member += 2) {
          let even = 0;
          let odd = 0;
          for (let w = first + row, at = cells + integers[panel + 1] + member; w < end; w += rows, at += WIDE) {
            even += reals[w] * reals[at];
            odd += reals[w] * reals[at + 1];
          }
          const sum = lane + integers[panel + 3 + 2 * row] + member;
          const factor = factors + integers[panel + 4 + 2 * row] + member;
          reals[sum] += even * reals[factor];
          reals[sum + 1] += odd * reals[factor + 1];
        }
      }
      first = end;
      panel += 3 + 2 * rows;
    }
  }

  multiply(
    ...[out, outStride, a, aStride, b, bStride, rows, depth, columns, startList, scale, keep]: Parameters<
      Kernels['multiply']
    >
  ): void {
    const { reals, integers } = this.views;
    for (let column = 0; column < wholeStrips(columns); column++) {
      const start = startList < 0 ? 0 : integers[startList + Math.floor(column / STRIP)];
      for (let row = 0; row < rows; row++) {
        let sum = 0;
        for (let k = start; k < depth; k++) sum += reals[a + row * aStride + k] * reals[b + k * bStride + column];
        const target = out + row * outStride + column;
        reals[target] = keep ? reals[target] + scale * sum : scale * sum;
      }
    }
  }

  barycentric(
    ...[innerRule, innerCount, inner, outerRule, outer, values, pairs, scratch]: Parameters<Kernels['barycentric']>
  ): void {
    const { reals } = this.views;
    const [outerTerms, innerTerms] = [scratch + 2 * pairs, scratch + 2 * pairs + OUTER_NODES];
    const norm =
      this.terms(outerRule, OUTER_NODES, outer, outerTerms) * this.terms(innerRule, innerCount, inner, innerTerms);
    for (let lane = 0; lane < 2 * pairs; lane++) {
      let sum = 0;
      for (let k = 0, at = values + 2 * (lane >> 1) * innerCount * OUTER_NODES + (lane & 1); k < innerCount; k++) {
        for (let row = 0; row < OUTER_NODES; row++, at += 2)
          sum += reals[outerTerms + row] * reals[innerTerms + k] * reals[at];
      }
      reals[scratch + lane] = sum / norm;
    }
  }

  /** The nudge makes the term of a node that is hit huge, and not infinite. */
  private terms(rule: number, count: number, at: number, out: number): number {
    const { reals } = this.views;
    let sum = 0;
    for (let k = 0; k < count; k++) {
      reals[out + k] = reals[rule + count + (count & 1) + k] / (at - reals[rule + k] + 1e-60);
      sum += reals[out + k];
    }
    return sum;
  }
}
