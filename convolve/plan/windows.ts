import { WINDOW } from '../../src/kernels/kernels.js';
import type { ProgramWriter } from './program.js';
import type { SectionSet } from './section-set.js';
import type { Slot } from './types.js';

/** Windows in one step. It bounds the buffer between the grid and the workspace. */
const STEP_WINDOWS = 4096;

/** Repacks weights into windows over the luminosity, so that each sum is one sparse dot product. */
export class WindowPacker {
  private readonly weights = new Float64Array(STEP_WINDOWS * WINDOW);
  private readonly windows = new Int32Array(STEP_WINDOWS);
  private windowCount = 0;
  private rows: number[] = [];

  constructor(
    private readonly program: ProgramWriter,
    private readonly slots: readonly Slot[],
  ) {}

  /** Adds the steps that fold these sections, which lie at `luminosity` in a narrow lane. The sums lie at its start. */
  pack(sections: SectionSet, luminosity: number): void {
    sections.eachSum((slot, cells, low, high) => this.addRow(slot, cells, low, high, luminosity));
    this.flush();
  }

  /** Moves the cells from `low` to `high` into windows, each starting at a weight that is not zero. */
  private addRow(slot: number, cells: Float64Array, low: number, high: number, luminosity: number): void {
    const { weights, windows } = this;
    let start = this.windowCount;
    for (let cell = low; cell <= high; cell++) {
      if (cells[cell] === 0) continue;
      if (this.windowCount === STEP_WINDOWS) {
        this.rows.push(slot, STEP_WINDOWS - start, this.slots[slot].needs);
        this.flush();
        start = 0;
      }
      const at = WINDOW * this.windowCount;
      windows[this.windowCount++] = luminosity + cell;
      for (let k = 0; k < WINDOW; k++) {
        weights[at + k] = cells[cell + k];
        cells[cell + k] = 0;
      }
      cell += WINDOW - 1;
    }
    this.rows.push(slot, this.windowCount - start, this.slots[slot].needs);
  }

  private flush(): void {
    const { program, rows, windowCount } = this;
    const { workspace } = program;
    if (windowCount > 0) {
      const list = workspace.storeIntegers(rows);
      const second = workspace.storeIntegers(this.windows.subarray(0, windowCount));
      const address = workspace.storeReals(this.weights.subarray(0, WINDOW * windowCount));
      program.add('dot', list, rows.length / 3, { second, address });
    }
    this.rows = [];
    this.windowCount = 0;
  }
}
