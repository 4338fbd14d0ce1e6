import type { SplitShare } from '../../src/evolution/logarithms/rebuild.js';
import type { Splitting } from '../../src/evolution/logarithms/splitting-weights.js';
import type { Block, GridHeader, Order } from '../../src/grid/grid.js';
import type { ScaleRules, Share } from '../../src/grid/logarithms.js';
import type { Backend } from '../../src/kernels/workspace.js';
import type { Beams } from '../../src/pdf/beams.js';

/** What a plan is made for. */
export interface PlanRequest extends Pick<Beams, 'sourceOf' | 'conjugate'> {
  /** Its logarithms are those of ξ². */
  readonly header: Omit<GridHeader, 'scales'> & { readonly scales: ScaleRules };
  readonly blocks: readonly SplitShare[];
  /** The place in the result to which a block adds. */
  readonly outputOf: (block: Share) => number;
  readonly backend?: Backend;
}

/** Flags of what a sum is proportional to: scale logarithms, and the photon, which most sets lack. A sum that is zero is skipped. */
export const NEEDS = { logXiR: 1, logXiF: 2, logXiA: 4, photon: 8 } as const;

/** A stretch of a shared x axis at one scale, on which one PDF is tabulated. */
export interface Frame {
  readonly source: number;
  /** The factor that varies the scale. */
  readonly factor: 'xiF' | 'xiA';
  readonly mu2: number;
  readonly axis: number;
  /** With this, the table holds x (P ⊗ f). */
  readonly splitting?: Splitting;
  first: number;
  length: number;
  /** Of its table of x f, [flavour][x], in a lane. */
  address: number;
}

/** The factor of a sum that is applied last: a power of αs at one scale, and scale logarithms. */
export interface Term {
  readonly order: Order;
  /** Index of μR² in the plan's list; it counts only if the order has a power of αs. */
  readonly coupling: number;
}

/** One sum over weights, and where it goes. */
export interface Slot {
  readonly output: number;
  readonly term: number;
  readonly needs: number;
}

/** The weights of one block at one scale node. */
export interface Slice {
  readonly block: Block;
  /** Its words in the block's runs, its first weight, and the position of its first cell. */
  readonly firstRun: number;
  readonly endRun: number;
  readonly firstWeight: number;
  readonly origin: number;
  /** For each convolution, the place of each x node on the shared axis. */
  readonly places: readonly Int32Array[];
  readonly slot: number;
}

/** All slices that have the same frames, by channel. Those of one channel share a luminosity. */
export interface Sheet {
  readonly frames: readonly Frame[];
  readonly channels: Map<number, Slice[]>;
}

/** A call of the kernel of that name, with these arguments before the lane. */
export interface Step {
  readonly kernel: 'combine' | 'outer' | 'dot';
  readonly list: number;
  readonly count: number;
  /** The factors of `outer`, or the windows of `dot`. */
  readonly secondList: number;
  readonly rank: number;
  /** The output of `outer`, or the weights of `dot`. */
  readonly address: number;
  /** The flags that all sums served by this step share. */
  readonly needs: number;
}

export function createStep(kernel: Step['kernel'], list: number, count: number, rest: Partial<Step> = {}): Step {
  const { secondList = 0, rank = 0, address = 0, needs = 0 } = rest;
  return { kernel, list, count, secondList, rank, address, needs };
}
