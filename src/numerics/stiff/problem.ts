import { UnsupportedError } from '../../errors.js';
import type { Derivative } from '../ode.js';

/** Writes d slope_i / d y_j into `matrix[i * n + j]`, which arrives filled with zeros. */
export type Jacobian = (t: number, y: Float64Array, matrix: Float64Array) => void;

/** dy/dt = f(t, y). A step calls both functions several times at one t, so it pays to cache what depends on t alone. */
export interface StiffSystem {
  readonly derivative: Derivative;
  /** Without it, differences of the derivative are used. It need not be exact. */
  readonly jacobian?: Jacobian;
  /**
   * For a reaction network with its exact Jacobian: not zero where that may have an entry. Each step then takes a new
   * Jacobian, and mostly one iteration. See `SparseLuSolver` for the order of the components.
   */
  readonly pattern?: ArrayLike<number>;
}

/** The steps that a solve took. */
export interface StepSequence {
  /** Distances from the start, ascending from 0. */
  readonly distances: Float64Array;
  /** The order of the step that ends at each distance. */
  readonly orders: Uint8Array;
}

export interface StiffOptions {
  /** The error of each step in each component stays below `absolute + relative |y|`. */
  readonly relative: number;
  /** One number, or one for each component. A component that starts at or passes through zero needs it. */
  readonly absolute?: number | ArrayLike<number>;
  /** For each component, the factor by which it may exceed `relative`: for those that matter less. */
  readonly slack?: ArrayLike<number>;
  /** The longest step in t, so that a narrow feature is not stepped over. */
  readonly longestStep?: number;
  readonly mostSteps?: number;
  /** The solve ends early, at the first point where this function changes sign. */
  readonly until?: (t: number, y: Float64Array) => number;
  /**
   * Takes the steps of an earlier solve over the same range, so that the difference of two close problems carries no
   * noise from the choice of steps. Where those steps are far too long for this problem, the solver chooses its own.
   */
  readonly follow?: StepSequence;
}

/** A solve that failed. A caller can name `t` and `component` in its own terms, and add `reason`. */
export class StiffFailure extends UnsupportedError {
  constructor(
    readonly t: number,
    /** The last accepted values. */
    readonly y: Float64Array,
    /** The component that was furthest from its tolerance, or not finite. */
    readonly component: number,
    readonly reason: string,
  ) {
    super(
      'NO_CONVERGENCE',
      `The differential equation cannot be followed past t = ${t}: ${reason} (component ${component}).`,
    );
  }
}
