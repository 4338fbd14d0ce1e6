import type { Bin, Json, Labels } from '../src/grid/grid.js';
import type { GridSettings } from './create-filler.js';
import type { ChannelFill, Fill } from './intake.js';

/** Takes one term of an event, or those of all channels at one point. The object may be reused for the next. */
export type Emit = (fill: Fill | ChannelFill) => void;

/** One of the grids of a run. */
export interface ObservableLayout {
  readonly name: string;
  readonly bins: readonly Bin[];
  readonly labels: Labels;
}

/** A calculation that can fill a grid: an integrand on the unit cube, free of PDFs and of αs. */
export interface Process {
  readonly name: string;
  /** The bins, orders, channels and convolutions that its fills refer to. */
  readonly grid: GridSettings;
  /** Of the unit cube. */
  readonly dimensions: number;
  /** Parts of phase space that add up, each with a cube and an integrator of its own. Default 1. */
  readonly regions?: number;
  /** If given, the bins of `grid` are those of these, one after another, and each becomes a grid. */
  readonly observables?: readonly ObservableLayout[];
  /** In place of the defaults of a run. */
  readonly defaults?: { readonly events?: number; readonly warmUp?: number };
  /** Stored with the grid, so that only the same calculation can be added to it. */
  readonly settings?: Json;
  /** Emits the terms at one point. Their weights hold every Jacobian from the cube; the run divides by its density. */
  generate(point: Float64Array, emit: Emit, region: number): void;
}
