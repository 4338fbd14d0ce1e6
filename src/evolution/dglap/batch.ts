import { Workspace } from '../../kernels/workspace.js';
import { laneCount, MOST_LANES } from './basis.js';
import { DensityTable } from './density-table.js';
import type { Densities, FlavourOperator } from './operator.js';
import type { OperatorSet } from './operator-table.js';

/** Inputs that share one pass over the operators. Their values at a stop stay in the second-level cache. */
const CHUNK = 32;

/** For each block: where it writes and reads within a row, its matrix, and whether it adds to what is there. */
type Steps = readonly (readonly [out: number, into: number, matrix: number, keep: number])[];

/** A set of operators in the kernels' memory. A row of a product is an input. */
export class BatchEvolver {
  private readonly workspace: Workspace;
  private readonly width: number;
  private readonly startList: number;
  private readonly areas: readonly number[];
  private readonly entries: readonly Steps[];
  private readonly legs: readonly (readonly Steps[])[];

  constructor(private readonly set: OperatorSet) {
    const { grid, entries, legs } = set;
    const matrices = new Set([...entries, ...legs.flat()].flatMap(({ blocks }) => blocks.map(({ matrix }) => matrix)));
    this.width = MOST_LANES * grid.stride;
    this.workspace = new Workspace(matrices.size * grid.stride ** 2 + 3 * CHUNK * this.width);
    this.startList = this.workspace.storeIntegers(grid.stripStarts);
    this.areas = [0, 1, 2].map(() => this.workspace.allocate(CHUNK * this.width));
    const addresses = new Map([...matrices].map((matrix) => [matrix, this.workspace.storeReals(matrix)]));
    const zero = this.workspace.allocate(grid.stride ** 2);
    const stepsOf = ({ blocks, to }: FlavourOperator): Steps =>
      Array.from({ length: laneCount(to) }, (_, lane): Steps => {
        const own = blocks.filter(({ out }) => out === lane);
        if (own.length === 0) return [[lane * grid.stride, 0, zero, 0]];
        return own.map((block, k) => [
          lane * grid.stride,
          block.in * grid.stride,
          addresses.get(block.matrix) as number,
          Math.sign(k),
        ]);
      }).flat();
    this.entries = entries.map(stepsOf);
    this.legs = legs.map((operators) => operators.map(stepsOf));
  }

  tables(inputs: readonly Densities[]): DensityTable[] {
    const { theory, grid, patches } = this.set;
    const { reals } = this.workspace;
    const [start, entered, arrived] = this.areas;
    const tables = inputs.map(() => new DensityTable(theory, grid, patches));
    for (let first = 0; first < inputs.length; first += CHUNK) {
      const rows = Math.min(CHUNK, inputs.length - first);
      for (let row = 0; row < rows; row++) reals.set(inputs[first + row].values, start + row * this.width);
      for (const [patch, { nf }] of patches.entries()) {
        const length = laneCount(nf) * grid.stride;
        const results = Array.from({ length: rows }, (_, row) =>
          reals.subarray(arrived + row * this.width, arrived + row * this.width + length),
        );
        this.apply(this.entries[patch], start, entered, rows);
        for (const [stop, steps] of this.legs[patch].entries()) {
          this.apply(steps, entered, arrived, rows);
          for (let row = 0; row < rows; row++) tables[first + row].setStop(patch, stop, results[row]);
        }
      }
    }
    return tables;
  }

  private apply(steps: Steps, from: number, to: number, rows: number): void {
    const { width, startList, workspace } = this;
    const { size, stride } = this.set.grid;
    for (const [out, into, matrix, keep] of steps) {
      workspace.kernels.multiply(
        to + out,
        width,
        from + into,
        width,
        matrix,
        stride,
        rows,
        size,
        stride,
        startList,
        1,
        keep,
      );
    }
  }
}
