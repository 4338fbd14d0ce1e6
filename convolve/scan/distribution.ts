import type { Bin, Denominator, Label } from '../../src/grid/grid.js';
import { sameNode } from '../../src/grid/maps.js';
import { counted, quote } from '../../src/wording.js';

export interface IndexedBin extends Bin {
  readonly index: number;
}

/** The values of each grid, for one PDF member and one scale point. */
export type Inputs = readonly Float64Array[];

/** A number for each bin, as a function of the grids' results. A single number has one bin and no dimension. */
export interface Distribution {
  readonly bins: readonly IndexedBin[];
  readonly dimensions: readonly Label[];
  /** Undefined for a pure number, which takes the unit of whatever it is added to. */
  readonly unit?: string;
  /** Only a whole grid has them. */
  readonly denominators?: readonly Denominator[];
  evaluate(inputs: Inputs): Float64Array;
}

export type Fail = (problem: string) => never;

const WHOLE: readonly IndexedBin[] = [{ index: 0, limits: [], normalisation: 1 }];

export const isSingle = ({ dimensions }: Distribution): boolean => dimensions.length === 0;

export function single(value: (inputs: Inputs) => number, unit?: string): Distribution {
  return { bins: WHOLE, dimensions: [], unit, evaluate: (inputs) => Float64Array.of(value(inputs)) };
}

/** The same bins with other values. */
export function mapped(
  { bins, dimensions, evaluate }: Distribution,
  unit: string | undefined,
  change: (values: Float64Array) => Float64Array,
): Distribution {
  return { bins, dimensions, unit, evaluate: (inputs) => change(evaluate(inputs)) };
}

function requireSameBins(a: Distribution, b: Distribution, fail: Fail): void {
  if (a.bins.length !== b.bins.length)
    fail(
      `one side has ${counted(a.bins.length, 'bin')}, and the other ${b.bins.length}. Choose equal ranges with bins(a, first, last)`,
    );
  const differs = ({ limits }: Bin, k: number): boolean => {
    const [own, other] = [limits.flat(), b.bins[k].limits.flat()];
    return own.length !== other.length || !own.every((limit, i) => sameNode(limit, other[i]));
  };
  const k = a.bins.findIndex(differs);
  if (k >= 0)
    fail(
      `bin ${k} is ${quote(a.bins[k].limits)} on one side, and ${quote(b.bins[k].limits)} on the other. To pair them all the same, write like(a, b)`,
    );
}

/** Bin by bin. A single number meets every bin. */
export function paired(
  a: Distribution,
  b: Distribution,
  unit: string | undefined,
  apply: (a: number, b: number) => number,
  fail: Fail,
): Distribution {
  if (!isSingle(a) && !isSingle(b)) requireSameBins(a, b, fail);
  const { bins, dimensions } = isSingle(a) ? b : a;
  const [stepA, stepB] = [a, b].map((side) => (isSingle(side) ? 0 : 1));
  return {
    bins,
    dimensions,
    unit,
    evaluate(inputs) {
      const [left, right] = [a.evaluate(inputs), b.evaluate(inputs)];
      const values = new Float64Array(bins.length);
      for (let k = 0; k < values.length; k++) values[k] = apply(left[k * stepA], right[k * stepB]);
      return values;
    },
  };
}

/** The unit of a sum. Two that differ would give a wrong number. */
export function commonUnit(a: Distribution, b: Distribution, fail: Fail): string | undefined {
  if (a.unit && b.unit && a.unit !== b.unit)
    fail(`the units ${a.unit} and ${b.unit} differ. Convert one grid with "gridfold edit --scale --label"`);
  return a.unit || (b.unit ?? a.unit);
}
