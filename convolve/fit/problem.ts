import { InputError, invalidArgument, SettingError } from '../../src/errors.js';
import type { Theory } from '../../src/evolution/dglap/theory.js';
import type { XGrid } from '../../src/evolution/dglap/x-grid.js';
import type { Grid } from '../../src/grid/grid.js';
import type { ChebyshevGrid } from '../../src/numerics/chebyshev.js';
import { ALPHAS } from '../../src/sets/fitted-set.js';
import { quote } from '../../src/wording.js';
import type { DataSet } from './data-set.js';
import type { Match } from './matching.js';
import { InputModel, type ModelSettings, type Parameter } from './model.js';
import { InputNodes, TableProduct } from './predictor.js';

/** A data set with its FK table, or with one for each node in αs. */
export interface FoldedData {
  readonly data: DataSet;
  readonly match: Match;
  readonly tables: readonly Grid[];
}

export interface FreeCoupling {
  readonly parameter: Parameter;
  readonly nodes: ChebyshevGrid;
}

/** Relative to a parameter's size, or to 0.1 for a smaller one. */
const STEP = 1e-5;

/** The predictions of a fit as functions of its free parameters, for our minimiser or for a caller's own. */
export class FitProblem {
  readonly sets: readonly DataSet[];
  /** All of them, and those that are free. A point of the fit lists the values of the latter. */
  readonly parameters: readonly Parameter[];
  readonly free: readonly Parameter[];
  readonly start: Float64Array;
  readonly model: InputModel;
  private readonly products: readonly (readonly TableProduct[])[];

  constructor(
    readonly theory: Theory,
    readonly grid: XGrid,
    settings: ModelSettings,
    entries: readonly FoldedData[],
    private readonly coupling?: FreeCoupling,
  ) {
    const nodes = new InputNodes(entries.flatMap(({ tables }) => tables));
    this.model = new InputModel(settings, nodes.x);
    const { nf } = theory.start;
    if (this.model.exceeds(nf)) throw new SettingError(['input'], `has a quark beyond the ${nf} flavours at mu0`);
    this.sets = entries.map(({ data }) => data);
    this.products = entries.map(({ data, match, tables }) =>
      tables.map((table) => new TableProduct(table, data.name, match, nodes, nf)),
    );
    this.parameters = [...this.model.parameters, ...(coupling ? [coupling.parameter] : [])];
    this.free = this.parameters.filter(({ role }) => role === 'free');
    this.start = Float64Array.from(this.free, ({ value }) => value);
  }

  /** The values of all parameters at a point and the densities there, or why there are none. */
  private solve(point: ArrayLike<number>): { values: Float64Array; densities: Float64Array } | string {
    if (point?.length !== this.free.length)
      throw invalidArgument(
        `The fit has the ${this.free.length} free parameters ${this.free.map(({ name }) => name).join(', ')}, not ${quote(point)}.`,
      );
    const values = Float64Array.from(this.parameters, (parameter) =>
      parameter.role === 'free' ? point[this.free.indexOf(parameter)] : parameter.value,
    );
    const densities = this.model.densities(values);
    return typeof densities === 'string' ? densities : { values, densities };
  }

  private solved(point: ArrayLike<number>): { values: Float64Array; densities: Float64Array } {
    const result = this.solve(point);
    if (typeof result !== 'string') return result;
    const place = this.free.map(({ name }, k) => `${name} = ${Number(point[k].toPrecision(6))}`).join(', ');
    throw new InputError('NOT_FINITE', `The input has no value at ${place}: ${result}.`);
  }

  /** Whether the input exists at a point. */
  allows(point: ArrayLike<number>): boolean {
    return typeof this.solve(point) !== 'string';
  }

  /** Of all parameters, with those that the sum rules fix. */
  values(point: ArrayLike<number>): Float64Array {
    return this.solved(point).values;
  }

  /** The derivative of the values and of the densities along each free parameter. At a bound it is one-sided. */
  private slopes(point: ArrayLike<number>): { values: Float64Array; densities: Float64Array }[] {
    return this.free.map(({ min, max }, k) => {
      const step = STEP * Math.max(0.1, Math.abs(point[k]));
      const ends = [Math.max(min, point[k] - step), Math.min(max, point[k] + step)].map((end) => {
        const moved = this.solve(Float64Array.from(point, (value, j) => (j === k ? end : value)));
        return typeof moved === 'string' ? { at: point[k], ...this.solved(point) } : { at: end, ...moved };
      });
      const [low, high] = ends;
      const slope = (key: 'values' | 'densities'): Float64Array =>
        high[key].map((value, i) => (value - low[key][i]) / (high.at - low.at || 1));
      return { values: slope('values'), densities: slope('densities') };
    });
  }

  /** [free parameter][parameter]: how all the parameters move with the free ones. */
  valueSlopes(point: ArrayLike<number>): Float64Array[] {
    return this.slopes(point).map(({ values }) => values);
  }

  private couplingWeights(alphas: number): Float64Array {
    if (this.coupling === undefined) return Float64Array.of(1);
    const {
      nodes,
      parameter: { min, max },
    } = this.coupling;
    if (!(alphas >= min - 1e-5 && alphas <= max + 1e-5))
      throw new InputError('OUT_OF_RANGE', `alpha_s = ${alphas} is outside the tables of the fit, ${min} to ${max}.`);
    const weights = new Float64Array(nodes.nodes.length);
    nodes.weights(alphas, weights);
    return weights;
  }

  /** The predictions for the densities and for each of their changes, with these weights of the tables. */
  private combined(
    weights: Float64Array,
    densities: Float64Array,
    changes: readonly Float64Array[] = [],
  ): Float64Array[] {
    const count = this.products.reduce((sum, [{ points }]) => sum + points, 0);
    const results = [densities, ...changes].map(() => new Float64Array(count));
    let first = 0;
    for (const tables of this.products) {
      for (const [node, table] of tables.entries()) {
        for (const [k, values] of table.predict(densities, changes).entries()) {
          for (let i = 0; i < values.length; i++) results[k][first + i] += weights[node] * values[i];
        }
      }
      first += tables[0].points;
    }
    return results;
  }

  /** A value for each point of each set, in the unit of the data. */
  predict(point: ArrayLike<number>): Float64Array {
    const { values, densities } = this.solved(point);
    return this.combined(this.couplingWeights(values[values.length - 1]), densities)[0];
  }

  /** The derivatives of the predictions, as [data point][free parameter]. */
  jacobian(point: ArrayLike<number>): Float64Array {
    const { values, densities } = this.solved(point);
    const alphas = values[values.length - 1];
    const [, ...columns] = this.combined(
      this.couplingWeights(alphas),
      densities,
      this.slopes(point).map((slope) => slope.densities),
    );
    if (this.free.at(-1)?.name === ALPHAS) {
      const [below, above] = [-1e-6, 1e-6].map((step) => this.couplingWeights(alphas + step));
      [columns[columns.length - 1]] = this.combined(
        above.map((weight, k) => (weight - below[k]) / 2e-6),
        densities,
      );
    }
    const n = columns.length;
    return Float64Array.from({ length: n * (columns[0]?.length ?? 0) }, (_, k) => columns[k % n][Math.floor(k / n)]);
  }

  /** The relative error of the interpolation in αs, from its last Chebyshev coefficient. */
  couplingError(point: ArrayLike<number>): number {
    if (this.coupling === undefined) return 0;
    const { nodes } = this.coupling;
    const [last] = this.combined(nodes.coefficientWeights(nodes.nodes.length - 1), this.solved(point).densities);
    return this.predict(point).reduce((worst, value, i) => Math.max(worst, Math.abs(last[i] / value)), 0);
  }
}
