import { InputError, SettingError } from '../../errors.js';
import { STRIP, wholeStrips } from '../../kernels/kernels.js';
import { Memo } from '../../memo.js';
import { ChebyshevGrid } from '../../numerics/chebyshev.js';
import { lastAtOrBelow } from '../../numerics/search.js';
import { wholeSetting } from '../../qcd/checks.js';
import { quote, refuseUnknownKeys } from '../../wording.js';

/** Chebyshev subgrids in ln x. Diehl, Nagar, Plößl and Tackmann, Eur. Phys. J. C83 (2023) 536, section 3. */
export interface XGridSettings {
  /** Ascending, from the smallest x up to 1. */
  readonly edges: readonly number[];
  /** The degree on each subgrid. */
  readonly degrees: readonly number[];
}

export const MOST_DEGREE = 48;
export const MOST_NODES = 400;
const KEYS = new Set(['edges', 'degrees']);

/** A piecewise interpolation in x, on which kernels become matrices. */
export interface NodeGrid {
  readonly edges: readonly number[];
  readonly logEdges: Float64Array;
  /** Subgrid s takes degrees[s] + 1 nodes, from the node firsts[s] on. `weights` gives theirs at an ln x. */
  readonly degrees: readonly number[];
  readonly firsts: readonly number[];
  readonly subgrids: readonly { weights(at: number, out: Float64Array): void }[];
  readonly x: Float64Array;
  readonly size: number;
  readonly stride: number;
  weights(x: number): Float64Array;
}

/** x f is a polynomial in ln x on each subgrid. Neighbours share a node, and x = 1 has none, since x f is 0 there. */
export class XGrid implements NodeGrid {
  readonly edges: readonly number[];
  readonly degrees: readonly number[];
  readonly subgrids: readonly ChebyshevGrid[];
  /** The first node of each subgrid, and then the number of nodes. */
  readonly firsts: readonly number[];
  readonly x: Float64Array;
  readonly size: number;
  /** The length of a vector over the nodes. What follows the last node is zero. */
  readonly stride: number;
  readonly logEdges: Float64Array;

  constructor({ edges, degrees }: XGridSettings) {
    this.edges = Object.freeze([...edges]);
    this.degrees = Object.freeze([...degrees]);
    this.logEdges = Float64Array.from(edges, Math.log);
    this.subgrids = degrees.map((degree, s) => new ChebyshevGrid(this.logEdges[s], this.logEdges[s + 1], degree + 1));
    this.firsts = edges.map((_, s) => degrees.slice(0, s).reduce((sum, degree) => sum + degree, 0));
    this.x = Float64Array.from(
      this.subgrids.flatMap(({ nodes }, s) => [edges[s], ...nodes.subarray(1, -1).map(Math.exp)]),
    );
    this.size = this.x.length;
    this.stride = wholeStrips(this.size + 2);
  }

  get settings(): XGridSettings {
    return { edges: this.edges, degrees: this.degrees };
  }

  /** For each strip of nodes, the first node on which a convolution there depends. */
  get stripStarts(): number[] {
    return Array.from(
      { length: this.stride / STRIP },
      (_, strip) => this.firsts.findLast((first) => first <= strip * STRIP) ?? 0,
    );
  }

  /** The subgrid of x. An x outside the grid is an error. */
  subgridAt(x: number): number {
    if (x >= this.edges[0] * (1 - 1e-12) && x <= 1)
      return lastAtOrBelow(this.logEdges, Math.log(x), 0, this.degrees.length - 1);
    throw this.outside(x);
  }

  outside(x: number): InputError {
    const remedy = x > 0 && x < 1 ? ' Evolve with a smaller xMin.' : '';
    return new InputError(
      'OUT_OF_RANGE',
      `x = ${x} is outside the range of the evolution, ${this.edges[0]} to 1.${remedy}`,
    );
  }

  /** The weight of each node in the value at x, as a vector of `stride` entries. */
  weights(x: number): Float64Array {
    const subgrid = this.subgridAt(x);
    const weights = new Float64Array(this.stride);
    this.subgrids[subgrid].weights(Math.log(x), weights.subarray(this.firsts[subgrid]));
    weights[this.size] = 0;
    return weights;
  }
}

/** Equal settings give one object, with which the matrices of the kernels are kept. */
const grids = new Memo<XGrid>(12);

export function createXGrid(settings: XGridSettings): XGrid {
  refuseUnknownKeys(settings, KEYS, 'grid');
  const { edges, degrees } = settings;
  if (
    !Array.isArray(edges) ||
    edges.length < 2 ||
    edges.at(-1) !== 1 ||
    !edges.every((edge, s) => edge > (edges[s - 1] ?? 0))
  ) {
    throw new SettingError(['grid', 'edges'], `must be positive and rise to 1, not ${quote(edges)}`);
  }
  if (!Array.isArray(degrees) || degrees.length !== edges.length - 1) {
    throw new SettingError(
      ['grid', 'degrees'],
      `must hold one for each of the ${edges.length - 1} subgrids, not ${quote(degrees)}`,
    );
  }
  const nodes = degrees.reduce((sum, degree) => sum + wholeSetting('grid.degrees', degree, 4, MOST_DEGREE), 0);
  if (nodes > MOST_NODES)
    throw new SettingError(['grid', 'degrees'], `make ${nodes} nodes, and ${MOST_NODES} is the most`);
  return grids.get(`${edges} ${degrees}`, () => new XGrid(settings));
}
