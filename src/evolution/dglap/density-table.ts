import { Workspace } from '../../kernels/workspace.js';
import type { ChebyshevGrid } from '../../numerics/chebyshev.js';
import { laneCount, MOST_LANES, toPartons } from './basis.js';
import { type Densities, weightedSum } from './operator.js';
import { CELL, CELL_NODES, cellAt, type Patch, patchAt, placeIn, stopWeights } from './scale-axis.js';
import type { Theory } from './theory.js';
import { MOST_DEGREE, type XGrid } from './x-grid.js';

const SLAB_REALS = 2 ** 20;
const SCRATCH_REALS = 16 + MOST_DEGREE + 2 + CELL_NODES;

/** A WebAssembly memory is slow to make, so tables are cut from one until it is full. It is freed with the last of them. */
let slab: { workspace: Workspace; room: number } | undefined;

function claim(count: number): { workspace: Workspace; address: number } {
  const size = count + 8;
  if (slab === undefined || slab.room < size) {
    const room = Math.max(SLAB_REALS, size);
    slab = { workspace: new Workspace(room), room };
  }
  slab.room -= size;
  return { workspace: slab.workspace, address: slab.workspace.allocate(count) };
}

/** The nodes and then their weights, as the kernel takes them. A node of weight 0 makes the count even. */
function ruleOf(grid: ChebyshevGrid): number[] {
  const padding = grid.nodes.length % 2 === 0 ? [] : [0];
  return [...grid.nodes, ...padding.map(() => 2), ...grid.nodes.map((_, j) => grid.sign(j)), ...padding];
}

/** For a patch of one scale, then for a cell. */
const SCALE_RULES = [0, 2, 1, 0, ...ruleOf(CELL)];
const rules = new WeakMap<XGrid, { values: Float64Array; starts: Int32Array }>();

function rulesOf(grid: XGrid): { values: Float64Array; starts: Int32Array } {
  let kept = rules.get(grid);
  if (kept === undefined) {
    const lists = [SCALE_RULES, ...grid.subgrids.map(ruleOf)];
    const starts = Int32Array.from(lists, (_, k) => lists.slice(0, k + 1).flat().length);
    kept = { values: Float64Array.from(lists.flat()), starts };
    rules.set(grid, kept);
  }
  return kept;
}

/** Densities on the nodes of an x grid and of some patches, with look-ups between them. */
export class DensityTable {
  private readonly workspace: Workspace;
  private readonly scratch: number;
  private readonly rules: number;
  private readonly ruleStarts: Int32Array;
  /** Of each patch's values, which are [stop][lane][node]. */
  private readonly addresses: number[] = [];
  private readonly last = { q2: Number.NaN, nf: 0, rule: 0, count: 0, place: 0, values: 0 };

  constructor(
    readonly theory: Theory,
    readonly grid: XGrid,
    readonly patches: readonly Patch[],
  ) {
    const { values, starts } = rulesOf(grid);
    const sizes = patches.map(({ stops, nf }) => stops.length * laneCount(nf) * grid.stride);
    const head = 8 * Math.ceil((SCRATCH_REALS + values.length) / 8);
    // The kernel reads one stop and some lanes past the last, and gives them no weight.
    const { workspace, address } = claim(sizes.reduce((sum, size) => sum + size, head + 2 * MOST_LANES * grid.stride));
    [this.workspace, this.scratch, this.rules, this.ruleStarts] = [workspace, address, address + SCRATCH_REALS, starts];
    workspace.reals.set(values, this.rules);
    for (let k = 0, at = address + head; k < sizes.length; at += sizes[k++]) this.addresses.push(at);
  }

  /** For whoever makes the table: the values of a stop, as [lane][node]. */
  setStop(patch: number, stop: number, values: Float64Array): void {
    this.workspace.reals.set(values, this.addresses[patch] + stop * values.length);
  }

  /** Some stops of a patch, as [stop][lane][node]. */
  stopValues(patch: number, stop: number, count = 1): Float64Array {
    const size = laneCount(this.patches[patch].nf) * this.grid.stride;
    const start = this.addresses[patch] + stop * size;
    return this.workspace.reals.subarray(start, start + count * size);
  }

  densities(q2: number): Densities {
    const index = patchAt(this.patches, this.theory, q2);
    const terms = stopWeights(this.patches[index], q2).map(
      ([stop, weight]) => [weight, this.stopValues(index, stop)] as const,
    );
    return { grid: this.grid, nf: this.patches[index].nf, values: weightedSum(terms[0][1].length, terms) };
  }

  /** The 13 partons. The scale must lie in the range of the patches. */
  partons(x: number, q2: number, out: Float64Array): void {
    const { grid, last, ruleStarts, workspace } = this;
    const { logEdges } = grid;
    const u = Math.log(x);
    if (!(u >= logEdges[0] - 1e-12 && u <= 0)) throw grid.outside(x);
    let s = logEdges.length - 2;
    while (s > 0 && u < logEdges[s]) s--;
    if (q2 !== last.q2) this.moveTo(q2);
    const count = (ruleStarts[s + 1] - ruleStarts[s]) >> 1;
    const [rule, values] = [this.rules + ruleStarts[s], last.values + grid.firsts[s]];
    const lanes = laneCount(last.nf);
    workspace.kernels.barycentric(
      rule,
      count,
      u,
      last.rule,
      last.count,
      last.place,
      values,
      grid.stride,
      lanes,
      this.scratch,
    );
    if (x === 1) out.fill(0, 0, 13);
    else toPartons(workspace.reals, this.scratch, last.nf, out);
  }

  private moveTo(q2: number): void {
    const index = patchAt(this.patches, this.theory, q2);
    const { last } = this;
    const patch = this.patches[index];
    const single = patch.cells === 0;
    const place = single ? 0 : placeIn(patch, q2);
    const cell = cellAt(patch, place);
    last.q2 = q2;
    last.nf = patch.nf;
    last.rule = this.rules + (single ? 0 : 4);
    last.count = single ? 2 : CELL_NODES;
    last.place = place - cell;
    last.values = this.addresses[index] + cell * (CELL_NODES - 1) * laneCount(patch.nf) * this.grid.stride;
  }
}
