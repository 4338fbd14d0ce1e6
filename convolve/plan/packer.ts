import { WINDOW } from '../../src/kernels/kernels.js';
import type { Workspace } from '../../src/kernels/workspace.js';
import type { Section } from './section.js';
import { createStep, type Slice, type Slot, type Step } from './types.js';

/** Windows in one step. It bounds the buffer between the grid and the workspace. */
const STEP_WINDOWS = 4096;

/** Repacks weights into windows over the luminosity, so that each sum is one sparse dot product. */
export class Packer {
  private cells = new Float64Array(0);
  private readonly weights = new Float64Array(STEP_WINDOWS * WINDOW);
  private readonly windows = new Int32Array(STEP_WINDOWS);
  private windowCount = 0;
  private needs = 0;
  private rows: number[] = [];

  /** `luminosity` is where the sections lie in a lane, one after another. The sums lie at its start. */
  constructor(
    private readonly workspace: Workspace,
    private readonly steps: Step[],
    private readonly slots: readonly Slot[],
    private readonly luminosity: number,
  ) {}

  /** Adds the steps that fold the slices of these sections, all of which have the flags `needs`. */
  pack(sections: readonly Section[], needs: number): void {
    this.needs = needs;
    const bySlot = new Map<number, [Section, number, Slice][]>();
    let size = 0;
    for (const section of sections) {
      for (const slice of section.slices) {
        const parts = bySlot.get(slice.slot) ?? [];
        bySlot.set(slice.slot, parts);
        parts.push([section, size, slice]);
      }
      size += section.size;
    }
    if (this.cells.length < size + WINDOW) this.cells = new Float64Array(2 * size + WINDOW);
    const touched = new Int32Array(2);
    // Sums that are skipped together lie together, so that the others are read as one stream.
    for (const [slot, parts] of [...bySlot].sort(([a], [b]) => this.slots[a].needs - this.slots[b].needs)) {
      touched[0] = size;
      touched[1] = 0;
      for (const [section, offset, slice] of parts) section.scatter(slice, this.cells, offset, touched);
      this.addRow(slot, touched[0], touched[1]);
    }
    this.flush();
  }

  /** Moves the cells from `low` to `high` into windows, each starting at a weight that is not zero. */
  private addRow(slot: number, low: number, high: number): void {
    const { cells, weights, windows } = this;
    let start = this.windowCount;
    for (let cell = low; cell <= high; cell++) {
      if (cells[cell] === 0) continue;
      if (this.windowCount === STEP_WINDOWS) {
        this.rows.push(slot, STEP_WINDOWS - start, this.slots[slot].needs);
        this.flush();
        start = 0;
      }
      const at = WINDOW * this.windowCount;
      windows[this.windowCount++] = this.luminosity + cell;
      for (let k = 0; k < WINDOW; k++) {
        weights[at + k] = cells[cell + k];
        cells[cell + k] = 0;
      }
      cell += WINDOW - 1;
    }
    this.rows.push(slot, this.windowCount - start, this.slots[slot].needs);
  }

  private flush(): void {
    const { workspace, rows, windowCount } = this;
    if (windowCount > 0) {
      const list = workspace.storeIntegers(rows);
      const secondList = workspace.storeIntegers(this.windows.subarray(0, windowCount));
      const address = workspace.storeReals(this.weights.subarray(0, WINDOW * windowCount));
      this.steps.push(createStep('dot', list, rows.length / 3, { secondList, address, needs: this.needs }));
    }
    this.rows = [];
    this.windowCount = 0;
  }
}
