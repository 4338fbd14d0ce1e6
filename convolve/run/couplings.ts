import { finiteCoupling, isPureCoupling, type Pdf } from '../../src/pdf/pdf.js';
import type { Plan } from '../plan/plan.js';

interface Kept {
  /** The members of a lane, or the one function that all of them have. */
  owner: unknown;
  xiR: number;
  readonly table: Float64Array;
}

const MOST_KEPT = 64;

/** Tables of αs^0 to αs^n at the scales of a plan, as [scale][power][member]. None outlives its call. */
export class Couplings {
  readonly powers: number;
  private readonly kept: Kept[] = [];
  private used = 0;

  constructor(private readonly plan: Pick<Plan, 'terms' | 'couplingScales' | 'width'>) {
    this.powers = 1 + plan.terms.reduce((most, { order }) => Math.max(most, order.alphas), 0);
  }

  createTable(): Float64Array {
    return new Float64Array(this.powers * Math.max(1, this.plan.couplingScales.length) * this.plan.width).fill(1);
  }

  /** Enters αs at one scale, for `count` members from `member` on. */
  enter(table: Float64Array, scale: number, member: number, count: number, coupling: number): void {
    const {
      powers,
      plan: { width },
    } = this;
    for (
      let n = 1, power = coupling, at = (scale * powers + 1) * width + member;
      n < powers;
      n++, power *= coupling, at += width
    )
      for (let k = 0; k < count; k++) table[at + k] = power;
  }

  forget(): void {
    for (let k = 0; k < this.used && k < MOST_KEPT; k++) this.kept[k].owner = undefined;
    this.used = 0;
  }

  /** The members of a set mostly have one coupling, which is then evaluated once for all. */
  tableFor(pdfs: readonly Pdf[], xiR: number): Float64Array {
    const { alphasQ2 } = pdfs[0];
    const isShared = isPureCoupling(alphasQ2) && pdfs.every((pdf) => pdf.alphasQ2 === alphasQ2);
    const owner = isShared ? alphasQ2 : pdfs;
    for (let k = Math.min(this.used, MOST_KEPT) - 1; k >= 0; k--)
      if (this.kept[k].xiR === xiR && this.kept[k].owner === owner) return this.kept[k].table;
    const place = this.used++ % MOST_KEPT;
    this.kept[place] ??= { owner, xiR, table: this.createTable() };
    const kept = this.kept[place];
    kept.owner = owner;
    kept.xiR = xiR;
    const { couplingScales, width } = this.plan;
    for (let member = 0; member < (isShared ? 1 : pdfs.length); member++) {
      for (let scale = 0; scale < couplingScales.length; scale++)
        this.enter(
          kept.table,
          scale,
          member,
          isShared ? width : 1,
          finiteCoupling(pdfs[member], xiR * xiR * couplingScales[scale]),
        );
    }
    return kept.table;
  }
}
