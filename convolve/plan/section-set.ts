import { WINDOW } from '../../src/kernels/kernels.js';
import type { Section } from './section.js';
import type { Slice, Slot } from './types.js';

/** Gets the weights of one sum, which lie from `low` to `high`, and must leave the cells at zero. */
type Visitor = (slot: number, cells: Float64Array, low: number, high: number) => void;

/** Sections whose cells lie one after another, and whose weights are packed together. */
export class SectionSet {
  /** Each with its first cell. */
  members: [Section, number][] = [];
  size = 0;
  private cells = new Float64Array(0);

  constructor(private readonly slots: readonly Slot[]) {}

  add(section: Section): void {
    this.members.push([section, this.size]);
    this.size += section.size;
  }

  clear(): void {
    [this.members, this.size] = [[], 0];
  }

  eachSum(visit: Visitor): void {
    const bySlot = new Map<number, [Section, number, Slice][]>();
    for (const [section, offset] of this.members) {
      for (const slice of section.slices) {
        const part: [Section, number, Slice] = [section, offset, slice];
        bySlot.get(slice.slot)?.push(part) ?? bySlot.set(slice.slot, [part]);
      }
    }
    if (this.cells.length < this.size + WINDOW) this.cells = new Float64Array(2 * this.size + WINDOW);
    const touched = new Int32Array(2);
    // Sums that are skipped together lie together, so that the others are read as one stream.
    for (const [slot, parts] of [...bySlot].sort((a, b) => this.slots[a[0]].needs - this.slots[b[0]].needs)) {
      touched[0] = this.size;
      touched[1] = 0;
      for (const [section, offset, slice] of parts) section.scatter(slice, this.cells, offset, touched);
      visit(slot, this.cells, touched[0], touched[1]);
    }
  }
}
