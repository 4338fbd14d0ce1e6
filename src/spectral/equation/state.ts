import type { Space } from '../space.js';
import type { Scope } from './known.js';
import type { Node } from './syntax.js';

/** What all the terms of a problem read and write while a row of its matrix is made. */
export interface State {
  readonly scope: Scope;
  readonly history?: Node;
  space: Space;
  /** Where the problem is linearised; absent for zero. */
  coefficients?: Float64Array;
  /** The largest of the coefficients. */
  size: number;
  /** Counts the changes of these. */
  version: number;
  /** The row. While it is absent, `tangent` takes the row's product with `probe`. */
  gradient?: Float64Array;
  tangent: number;
  /** A function with all modes of the space. A rule that integrates it serves for each of them. */
  probe: Float64Array;
  /** Integrals take the plain Gauss rule of the space. */
  fixedRule: boolean;
  /** Counts the values of integrands. */
  samples: number;
  /** Set once the series was needed outside the domain. */
  continued: boolean;
}

/** A part of an equation at the point in `scope`. */
export interface Term {
  value(): number;
  /** Adds `weight` times the derivative of the latest value by each coefficient to the row. */
  push(weight: number): void;
}
