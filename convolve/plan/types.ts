import type { SplitShare } from '../../src/evolution/logarithms/rebuild.js';
import type { Splitting } from '../../src/evolution/logarithms/splitting-weights.js';
import type { Block, GridHeader, Order } from '../../src/grid/grid.js';
import type { ScaleRules } from '../../src/grid/logarithms.js';
import type { Backend } from '../../src/kernels/names.js';
import type { Beams } from '../../src/pdf/beams.js';

export interface PlanBlock extends SplitShare {
  /** The channel whose luminosity the weights multiply, if it is not their own. */
  readonly luminosity?: number;
  /** Its place in the result, in a plan for several grids. */
  readonly output?: number;
}

export const luminosityOf = ({ channel, luminosity = channel }: PlanBlock): number => luminosity;

/** What a plan is made for. */
export interface PlanRequest extends Pick<Beams, 'sourceOf' | 'conjugate'> {
  /** Its logarithms are those of ξ². */
  readonly header: Omit<GridHeader, 'scales'> & { readonly scales: ScaleRules };
  readonly blocks: readonly PlanBlock[];
  /** The place in the result to which a block adds. */
  readonly outputOf: (block: PlanBlock) => number;
  /** For each distinct PDF, partons that are zero in it. Their terms are left out. */
  readonly absent?: readonly (readonly number[])[];
  /** The members of a lane: 1, the default, or WIDE. */
  readonly width?: number;
  readonly backend?: Backend;
  /** Whether threads can run it. */
  readonly shared?: boolean;
}

/** Flags of the scale logarithms that a sum is proportional to. A sum that is zero is skipped. */
export const NEEDS = { logXiR: 1, logXiF: 2, logXiA: 4 } as const;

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
  /** Of its table of x f, [flavour][x][member], in a lane. */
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
  /** Its words in the block's runs, its weights, and the position of its first cell. */
  readonly firstRun: number;
  readonly endRun: number;
  readonly firstWeight: number;
  readonly endWeight: number;
  readonly origin: number;
  /** For each convolution, the place of each x node on the shared axis. */
  readonly places: readonly Int32Array[];
  /** Whether those of the last axis rise or fall throughout, so that the ends of a run bound it. */
  readonly ordered: boolean;
  slot: number;
}

/** All slices that have the same frames, by channel. Those of one channel share a luminosity. */
export interface Sheet {
  readonly frames: readonly Frame[];
  readonly channels: Map<number, Slice[]>;
}
