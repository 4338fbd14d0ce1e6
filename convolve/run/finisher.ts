import type { Order } from '../../src/grid/grid.js';
import { Registry } from '../../src/grid/registry.js';
import { WIDE } from '../../src/kernels/kernels.js';
import type { Plan } from '../plan/plan.js';
import type { ScalePoint } from '../scale-points.js';

function power(base: number, exponent: number): number {
  let result = 1;
  for (let k = 0; k < exponent; k++) result *= base;
  return result;
}

/** The last step of a pass: it applies the powers of αs and the logarithms to the sums of a lane. */
export class Finisher {
  /** The sums come in groups of one output and one product of logarithms, which is often zero. */
  private readonly groups: readonly { readonly output: number; readonly order: Order; readonly end: number }[];
  /** For each sum in the order of the groups: its place in the lane, and that of its power in a table. */
  private readonly places: Int32Array;
  private readonly sums = new Float64Array(WIDE);
  private readonly totals = new Float64Array(WIDE);

  constructor(
    private readonly plan: Plan,
    powers: number,
  ) {
    const { terms, outputs, termOfSum, width } = plan;
    const groups = new Registry<{ output: number; order: Order; places: number[] }>();
    for (const [sum, output] of outputs.entries()) {
      const { order, coupling } = terms[termOfSum[sum]];
      const key = `${output} ${order.logXiR} ${order.logXiF} ${order.logXiA}`;
      const group = groups.indexOf(key, () => ({ output, order, places: [] }));
      groups.items[group].places.push(width * sum, width * (coupling * powers + order.alphas));
    }
    let end = 0;
    this.groups = groups.items.map(({ output, order, places }) => {
      end += places.length;
      return { output, order, end };
    });
    this.places = Int32Array.from(groups.items.flatMap(({ places }) => places));
  }

  /**
   * Adds the sums of each member of a lane to out[offsets[member] + shift + output], with a table of `Couplings`.
   * Returns a member whose result is not finite, or -1.
   */
  finish(
    lane: number,
    table: Float64Array,
    point: ScalePoint,
    out: Float64Array,
    offsets: readonly number[],
    shift: number,
  ): number {
    const { sums, totals, groups } = this;
    const logR = 2 * Math.log(point.xiR);
    const logF = 2 * Math.log(point.xiF);
    const logA = 2 * Math.log(point.xiA);
    for (let member = 0; member < offsets.length; member++) totals[member] = 0;
    for (let k = 0, start = 0; k < groups.length; start = groups[k++].end) {
      const { output, order, end } = groups[k];
      const logarithms = power(logR, order.logXiR) * power(logF, order.logXiF) * power(logA, order.logXiA);
      if (logarithms === 0) continue;
      if (this.plan.width === WIDE) this.sumWide(lane, table, start, end);
      else this.sumNarrow(lane, table, start, end);
      for (let member = 0; member < offsets.length; member++) {
        out[offsets[member] + shift + output] += logarithms * sums[member];
        totals[member] += logarithms * sums[member];
      }
    }
    for (let member = 0; member < offsets.length; member++) if (!Number.isFinite(totals[member])) return member;
    return -1;
  }

  private sumNarrow(lane: number, table: Float64Array, start: number, end: number): void {
    const { places } = this;
    const { reals } = this.plan.workspace;
    let sum = 0;
    for (let k = start; k < end; k += 2) sum += reals[lane + places[k]] * table[places[k + 1]];
    this.sums[0] = sum;
  }

  private sumWide(lane: number, table: Float64Array, start: number, end: number): void {
    const { places, sums } = this;
    const { reals } = this.plan.workspace;
    for (let member = 0; member < WIDE; member += 4) {
      let a = 0;
      let b = 0;
      let c = 0;
      let d = 0;
      for (let k = start; k < end; k += 2) {
        const sum = (lane + places[k] + member) | 0;
        const factor = (places[k + 1] + member) | 0;
        a += reals[sum] * table[factor];
        b += reals[(sum + 1) | 0] * table[(factor + 1) | 0];
        c += reals[(sum + 2) | 0] * table[(factor + 2) | 0];
        d += reals[(sum + 3) | 0] * table[(factor + 3) | 0];
      }
      sums[member] = a;
      sums[member + 1] = b;
      sums[member + 2] = c;
      sums[member + 3] = d;
    }
  }
}
