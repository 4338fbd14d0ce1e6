import { TWIST3_TABLES } from '../../../schemas/multiparton-names.js';
import { InputError } from '../../errors.js';
import { toDense } from '../../grid/sparse.js';
import { createTable, indexAxis, type Table } from '../../grid/table.js';
import { Definitions, type Formula } from '../../numerics/expression/definitions.js';
import { gaussRule } from '../../numerics/graded-rule.js';
import { positiveSetting, wholeSetting } from '../../qcd/checks.js';
import { VERSION } from '../../version.js';
import { quote } from '../../wording.js';
import { evolvingNames, QUARKS, termsOf } from './dictionary.js';
import type { HexGrid } from './grid.js';
import { type Point, pointAt, pointOf, rearranged } from './hexagon.js';
import type { HexFunction } from './input.js';
import { storedArray, storedGrid } from './kernels.js';

export interface HexMoment {
  readonly value: number;
  /** The part of the value from inside the innermost ring, where the function is taken as constant along each radius. */
  readonly hole: number;
}

/** Gauss points between the edges, as (place, weight). */
function gaussPoints(edges: ArrayLike<number>): [number, number][] {
  const { nodes, weights } = gaussRule(4);
  return Array.from({ length: nodes.length * (edges.length - 1) }, (_, k) => {
    const [cell, node] = [Math.floor(k / nodes.length), k % nodes.length];
    const width = edges[cell + 1] - edges[cell];
    return [edges[cell] + width * nodes[node], width * weights[node]];
  });
}

/** The twist-3 distributions of all partons at one scale. */
export class Twist3 {
  constructor(
    readonly grid: HexGrid,
    readonly mu: number,
    readonly nf: number,
    /** The functions that evolve, on the nodes. */
    readonly values: ReadonlyMap<string, Float64Array>,
  ) {}

  static fromTable(table: Table): Twist3 {
    const grid = storedGrid(table, TWIST3_TABLES.distribution);
    const nf = wholeSetting('nf', table.settings.nf, 3, QUARKS.length);
    const shape = [grid.settings.rings, grid.settings.angles];
    const values = evolvingNames(nf).map((name) => [name, toDense(storedArray(table, name, shape), shape)] as const);
    return new Twist3(grid, positiveSetting('mu', table.settings.mu), nf, new Map(values));
  }

  toTable(): Table {
    const { grid, mu, nf } = this;
    return createTable({
      kind: TWIST3_TABLES.distribution,
      settings: { grid: grid.settings, mu, nf },
      axes: { r: grid.radii.slice(0, -1), angle: indexAxis(grid.settings.angles) },
      arrays: Object.fromEntries([...this.values].map(([name, values]) => [name, { axes: ['r', 'angle'], values }])),
      provenance: { history: [`evolved by gridfold ${VERSION}`] },
    });
  }

  /** A function such as `T_u` at (x1, x2, -x1 - x2). It is 0 outside the hexagon, and an error below `xMin`. */
  value(name: string, x1: number, x2: number): number {
    if (!Number.isFinite(x1) || !Number.isFinite(x2)) {
      throw new InputError('NOT_FINITE', `x1 and x2 must be numbers, not ${quote(x1)} and ${quote(x2)}.`);
    }
    return this.functionOf(name)(pointOf(x1, x2));
  }

  /** The Qiu-Sterman function T(-x, 0, x) of a quark, given by its letter. */
  qiuSterman(quark: string, x: number): number {
    return this.value(`T_${quark}`, -x, 0);
  }

  /** ∫ dx1 dx2 weight × function over the hexagon. With the weight 1 and a quark's T, it is the moment of d2. */
  moment(name: string, weight: HexFunction | Formula = 1): HexMoment {
    const { radii, directions, settings } = this.grid;
    const scope = new Definitions(['x1', 'x2', 'x3', 'r']);
    const formula = typeof weight === 'function' ? undefined : scope.compile(weight, ['weight']);
    const f = this.functionOf(name);
    const shares = gaussPoints([...directions.slice(0, settings.angles / 6).map((x) => x[1]), 1]);
    let [value, hole] = [0, 0];
    for (const [r, radial] of gaussPoints([0, ...radii])) {
      for (let sector = 0; sector < 6; sector++) {
        for (const [share, angular] of shares) {
          const x = pointAt(r, sector, share);
          const factor = r * radial * angular * (formula?.([...x, r]) ?? (weight as HexFunction)(...x));
          const term = factor * f(r < radii[0] ? pointAt(radii[0], sector, share) : x);
          value += term;
          if (r < radii[0]) hole += term;
        }
      }
    }
    if (!Number.isFinite(value))
      throw new InputError('NOT_FINITE', 'The weight of the moment is not finite all over the hexagon.');
    return { value, hole };
  }

  private functionOf(name: string): (x: Point) => number {
    const terms = termsOf(name)?.map(([factor, other, order]) => ({ factor, f: this.functionOf(other), order }));
    if (terms !== undefined)
      return (x) => terms.reduce((sum, { factor, f, order }) => sum + factor * f(rearranged(x, order)), 0);
    const values = this.values.get(name) ?? new Float64Array(this.grid.size);
    return (x) => this.grid.interpolate(values, x);
  }
}
