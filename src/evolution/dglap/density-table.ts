import { wholeStrips } from '../../kernels/kernels.js';
import { Workspace } from '../../kernels/workspace.js';
import type { ChebyshevGrid } from '../../numerics/chebyshev.js';
import { laneCount, toPartons } from './basis.js';
import { type Densities, weightedSum } from './operator.js';
import { CELL, CELL_NODES, cellAt, type Patch, patchAt, placeIn, stopWeights } from './scale-axis.js';
import type { Theory } from './theory.js';
import { MOST_DEGREE, type XGrid } from './x-grid.js';

/** The nodes and then their weights, as the kernel takes them. A node of weight 0 makes the count even. */
function ruleOf(grid: ChebyshevGrid): number[] {
  const padding = grid.nodes.length % 2 === 0 ? [] : [0];
  return [...grid.nodes, ...padding.map(() => 2), ...grid.nodes.map((_, j) => grid.sign(j)), ...padding];
}

/** The head of the cache: the kernel's scratch area, and the rule of a cell. */
const CELL_RULE = 14 + CELL_NODES + MOST_DEGREE + 2;
/** Tiles and their values start on cache lines. */
const FIRST_TILE = wholeStrips(CELL_RULE + 2 * CELL_NODES);
const CACHE_REALS = 2 ** 21;

/**
 * A tile holds one cell and one subgrid as the kernel reads them: the rule in x, and then the active partons.
 * All tables copy their tiles here at first use, since a WebAssembly memory for each would cost more than the evolution.
 * When it is full it starts anew, which changes no result.
 */
class TileCache {
  readonly workspace = new Workspace(CACHE_REALS);
  generation = 0;
  private used = FIRST_TILE;

  constructor() {
    this.workspace.allocate(CACHE_REALS);
    this.workspace.reals.set(ruleOf(CELL), CELL_RULE);
  }

  claim(size: number): number {
    if (this.used + size > CACHE_REALS) [this.used, this.generation] = [FIRST_TILE, this.generation + 1];
    this.used += size;
    return this.used - size;
  }
}

let shared: TileCache | undefined;

/** Densities on the nodes of an x grid and of some patches, with look-ups between them. */
export class DensityTable {
  private readonly cache: TileCache;
  /** For each patch, [stop][lane][node]. */
  private readonly values: readonly Float64Array[];
  private readonly firstTiles: number[] = [0];
  /** The address of each tile as [patch][cell][subgrid], or 0. They hold for one generation of the cache. */
  private readonly tiles: Int32Array;
  private generation = -1;
  private readonly last = { q2: Number.NaN, place: 0.5, patch: 0, cell: 0, tile: 0, nf: 0 };

  constructor(
    readonly theory: Theory,
    readonly grid: XGrid,
    readonly patches: readonly Patch[],
  ) {
    shared ??= new TileCache();
    this.cache = shared;
    this.values = patches.map(({ stops, nf }) => new Float64Array(stops.length * laneCount(nf) * grid.stride));
    for (const [k, { cells }] of patches.entries())
      this.firstTiles.push(this.firstTiles[k] + Math.max(1, cells) * grid.degrees.length);
    this.tiles = new Int32Array(this.firstTiles[patches.length]);
  }

  /** For whoever makes the table: the values of a stop, as [lane][node]. */
  setStop(patch: number, stop: number, values: Float64Array): void {
    this.values[patch].set(values, stop * values.length);
  }

  /** Some stops of a patch, as [stop][lane][node]. */
  stopValues(patch: number, stop: number, count = 1): Float64Array {
    const size = laneCount(this.patches[patch].nf) * this.grid.stride;
    return this.values[patch].subarray(stop * size, (stop + count) * size);
  }

  densities(q2: number): Densities {
    const index = patchAt(this.patches, q2);
    const terms = stopWeights(this.patches[index], q2).map(
      ([stop, weight]) => [weight, this.stopValues(index, stop)] as const,
    );
    return { grid: this.grid, nf: this.patches[index].nf, values: weightedSum(terms[0][1].length, terms) };
  }

  /** The 13 partons. The scale must lie in the range of the patches. */
  partons(x: number, q2: number, out: Float64Array): void {
    const { grid, last, cache } = this;
    const { logEdges, firsts } = grid;
    const u = Math.log(x);
    if (!(u >= logEdges[0] - 1e-12 && u <= 0)) throw grid.outside(x);
    let s = 0;
    for (let k = 1; k < logEdges.length - 1; k++) s += +(u >= logEdges[k]);
    if (q2 !== last.q2) this.moveTo(q2);
    const tile = (this.generation === cache.generation && this.tiles[last.tile + s]) || this.copyTile(s);
    const count = firsts[s + 1] - firsts[s] + 1;
    const { nf } = last;
    const { kernels, reals } = cache.workspace;
    kernels.barycentric(tile, count, u, CELL_RULE, last.place, tile + ((2 * count + 7) & -8), nf + 1, 0);
    const first = x < 1 ? 6 - nf : 7;
    for (let k = 0; k < first; k++) out[k] = out[12 - k] = 0;
    for (let k = first; k <= 12 - first; k++) out[k] = reals[k - first];
  }

  private moveTo(q2: number): void {
    const index = patchAt(this.patches, q2);
    const { last } = this;
    const patch = this.patches[index];
    const place = patch.cells === 0 ? 0 : placeIn(patch, q2);
    const cell = cellAt(patch, place);
    last.q2 = q2;
    last.place = place - cell;
    last.patch = index;
    last.cell = cell;
    last.tile = this.firstTiles[index] + cell * this.grid.degrees.length;
    last.nf = patch.nf;
  }

  private copyTile(subgrid: number): number {
    const { cache, grid } = this;
    const { patch, cell, tile, nf } = this.last;
    const rule = ruleOf(grid.subgrids[subgrid]);
    const [first, count, lanes] = [grid.firsts[subgrid], grid.degrees[subgrid] + 1, laneCount(nf)];
    const head = wholeStrips(2 * count);
    const address = cache.claim(head + CELL_NODES * count * (lanes + 1));
    if (this.generation !== cache.generation) this.tiles.fill(0);
    this.generation = cache.generation;
    this.tiles[tile + subgrid] = address;
    const { reals } = cache.workspace;
    reals.set(rule, address);
    const partons = new Float64Array(lanes + 1);
    for (let k = 0; k < CELL_NODES; k++) {
      const stop = this.patches[patch].cells === 0 ? 0 : cell * (CELL_NODES - 1) + k;
      for (let node = 0; node < count; node++) {
        toPartons(this.values[patch], stop * lanes * grid.stride + first + node, grid.stride, nf, partons, nf);
        for (
          let p = 0, to = address + head + 2 * (node * CELL_NODES + k);
          p < lanes;
          p += 2, to += 2 * count * CELL_NODES
        ) {
          reals[to] = partons[p];
          reals[to + 1] = partons[p + 1];
        }
      }
    }
    return address;
  }
}
