import { InputError } from '../../src/errors.js';
import type { Order } from '../../src/grid/grid.js';
import { Registry } from '../../src/grid/registry.js';
import { BATCH } from '../../src/kernels/kernels.js';
import { finiteCoupling, type Pdf } from '../../src/pdf/pdf.js';
import type { Plan } from '../plan/plan.js';
import type { ScalePoint } from '../scale-points.js';

/** The values of ξR for which a lane keeps its couplings. The usual variations have three. */
const KEPT_FACTORS = 3;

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
  /** A table has αs^0 to αs^n for each scale of the plan. */
  private readonly powers: number;
  private readonly tableSize: number;
  private readonly tables: Float64Array;
  /** [lane][table]: the ξR for which it holds, or 0. */
  private readonly factors = new Float64Array(BATCH * KEPT_FACTORS);
  private readonly filled = new Int32Array(BATCH);

  constructor(private readonly plan: Plan) {
    const { terms, outputs, termOfSum, couplingScales } = plan;
    this.powers = 1 + terms.reduce((most, { order }) => Math.max(most, order.alphas), 0);
    this.tableSize = this.powers * Math.max(1, couplingScales.length);
    this.tables = new Float64Array(this.factors.length * this.tableSize).fill(1);
    const groups = new Registry<{ output: number; order: Order; places: number[] }>();
    for (const [sum, output] of outputs.entries()) {
      const { order, coupling } = terms[termOfSum[sum]];
      const group = groups.indexOf(`${output} ${order.logXiR} ${order.logXiF} ${order.logXiA}`, () => ({
        output,
        order,
        places: [],
      }));
      groups.items[group].places.push(sum, coupling * this.powers + order.alphas);
    }
    let end = 0;
    this.groups = groups.items.map(({ output, order, places }) => {
      end += places.length;
      return { output, order, end };
    });
    this.places = Int32Array.from(groups.items.flatMap(({ places }) => places));
  }

  /** Before the lanes get other PDFs. */
  forget(): void {
    this.factors.fill(0);
  }

  /** Adds the sums that start at `sums` in the workspace to out[offset + output]. */
  finish(pdf: Pdf, lane: number, sums: number, { xiR, xiF, xiA }: ScalePoint, out: Float64Array, offset: number): void {
    const table = this.tableFor(pdf, lane, xiR);
    const { places, tables } = this;
    const { reals } = this.plan.workspace;
    const logR = 2 * Math.log(xiR);
    const logF = 2 * Math.log(xiF);
    const logA = 2 * Math.log(xiA);
    let total = 0;
    let start = 0;
    for (const { output, order, end } of this.groups) {
      const logarithms = power(logR, order.logXiR) * power(logF, order.logXiF) * power(logA, order.logXiA);
      if (logarithms !== 0) {
        let sum = 0;
        for (let k = start; k < end; k += 2) sum += reals[sums + places[k]] * tables[table + places[k + 1]];
        out[offset + output] += logarithms * sum;
        total += logarithms * sum;
      }
      start = end;
    }
    if (!Number.isFinite(total)) {
      throw new InputError(
        'NOT_FINITE',
        `The convolution with ${pdf.name ?? 'the PDF'} overflows. Check the size of the densities and of the weights.`,
      );
    }
  }

  private tableFor(pdf: Pdf, lane: number, xiR: number): number {
    const { factors, tables, tableSize, powers } = this;
    const first = lane * KEPT_FACTORS;
    for (let slot = first; slot < first + KEPT_FACTORS; slot++) if (factors[slot] === xiR) return slot * tableSize;
    this.filled[lane] = (this.filled[lane] + 1) % KEPT_FACTORS;
    const slot = first + this.filled[lane];
    const { couplingScales } = this.plan;
    for (let k = 0, at = slot * tableSize; k < couplingScales.length; k++, at += powers) {
      const coupling = finiteCoupling(pdf, xiR * xiR * couplingScales[k]);
      for (let n = 1; n < powers; n++) tables[at + n] = tables[at + n - 1] * coupling;
    }
    factors[slot] = xiR;
    return slot * tableSize;
  }
}
