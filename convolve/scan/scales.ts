import { isFragmentation } from '../../src/grid/grid.js';
import { SCALE_FACTORS } from '../../src/grid/orders.js';
import { choiceSetting } from '../../src/qcd/checks.js';
import { centreOf, pointsFor, type ScalePoint } from '../scale-points.js';
import type { Inputs } from './distribution.js';
import type { ScanOptions } from './options.js';
import { envelope, inQuadrature, type Spread } from './spread.js';
import type { Study } from './study.js';

/** The scale points of a scan, and the error that follows from them. */
export class ScaleVariation {
  readonly centre: ScalePoint;
  /** Empty if no scale is varied. */
  readonly points: readonly ScalePoint[];
  readonly method: 'envelope' | 'covariance';
  /** Of each point in the covariance. */
  private readonly weights: readonly number[];

  constructor(
    private readonly study: Study,
    options: ScanOptions,
  ) {
    const grids = study.grids.map(({ grid }) => grid);
    const convolutions = grids.flatMap((grid) => grid.convolutions);
    const { scales = grids.some(({ fkTable }) => fkTable) ? 1 : 7 } = options;
    this.method = choiceSetting('scaleError', options.scaleError ?? 'envelope', ['envelope', 'covariance'] as const);
    this.centre = centreOf(options);
    this.points = scales === 1 ? [] : pointsFor(convolutions, scales, options);
    // The number of scales that vary apart, over the number of distinct points around the centre: 1/2, 1/3 and 1/4 for 3, 7 and 9.
    const factors = SCALE_FACTORS.filter(
      (factor) => factor === 'xiR' || convolutions.some((own) => isFragmentation(own) === (factor === 'xiA')),
    );
    const ratios = this.points.map((point) => factors.map((factor) => point[factor] / this.centre[factor]));
    const keys = ratios.map(String);
    const counts = ratios.map((own, k) => own.some((ratio) => ratio !== 1) && keys.indexOf(keys[k]) === k);
    const columns = factors
      .map((_, f) => ratios.map((own) => own[f]))
      .filter((column) => column.some((ratio) => ratio !== 1));
    const weight = new Set(columns.map(String)).size / counts.filter(Boolean).length;
    this.weights = counts.map((own) => (own ? weight : 0));
  }

  /** The points to fold: the centre, and then the others. */
  get all(): ScalePoint[] {
    return [this.centre, ...this.points];
  }

  /** From the inputs at `all` points. Each group of grids is varied by itself. */
  spread([centre, ...varied]: readonly Inputs[], rowOf: (inputs: Inputs) => Float64Array): Spread | undefined {
    if (this.points.length === 0) return undefined;
    const { grids } = this.study;
    const central = rowOf(centre);
    const spreads = [...new Set(grids.map(({ group }) => group))].map((group): Spread => {
      const rows = varied.map((inputs) => rowOf(inputs.map((own, k) => (grids[k].group === group ? own : centre[k]))));
      const shifts = rows.map((row, p) => row.map((value, k) => Math.sqrt(this.weights[p]) * (value - central[k])));
      if (this.method === 'envelope') return { ...envelope(central, rows), shifts };
      const size = central.map((_, k) => Math.sqrt(shifts.reduce((sum, shift) => sum + shift[k] ** 2, 0)));
      return { plus: size, minus: size, shifts };
    });
    return inQuadrature(spreads);
  }
}
