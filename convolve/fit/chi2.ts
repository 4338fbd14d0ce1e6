import { CHI2_FORMS } from '../../schemas/fit-names.js';
import { InputError, invalidArgument } from '../../src/errors.js';
import { Cholesky } from '../../src/numerics/cholesky.js';
import { multiplyMatrices, transposeMatrix } from '../../src/numerics/product.js';
import type { Random } from '../../src/numerics/random.js';
import { choiceSetting } from '../../src/qcd/checks.js';
import type { DataSet, Source } from './data-set.js';

export type Chi2Form = (typeof CHI2_FORMS)[number];

export interface Chi2Options {
  /** Default `hera`. */
  readonly form?: Chi2Form;
  /** For `t0`: the predictions to which multiplicative sources are relative. */
  readonly t0?: Float64Array;
  /** Errors of the theory, as additive sources over all points. */
  readonly theory?: readonly Omit<Source, 'multiplicative'>[];
}

export interface Chi2Value {
  readonly total: number;
  /** The three parts of the total. */
  readonly bySet: readonly number[];
  readonly correlated: number;
  readonly logPenalty: number;
  /** Of each source, in its own standard deviations. */
  readonly shifts: Float64Array;
  /** The predictions less the shifts. */
  readonly shifted: Float64Array;
  /** (data - shifted prediction) over the uncorrelated error. */
  readonly pulls: Float64Array;
  /** From the derivatives of the predictions, as [point][parameter]: the gradient of χ², and half its Gauss-Newton Hessian. */
  derivatives(jacobian: Float64Array): { gradient: Float64Array; curvature: Float64Array };
}

/** The errors at some predictions. `sources` are [source][point], over the uncorrelated errors. */
interface Weights {
  readonly variances: Float64Array;
  readonly sources: Float64Array;
  readonly factor: Cholesky;
}

const joined = (parts: readonly Float64Array[]): Float64Array => Float64Array.from(parts.flatMap((part) => [...part]));
const squares = (values: Float64Array): number => values.reduce((sum, value) => sum + value * value, 0);

/**
 * χ² with a nuisance parameter for each source, which equals the form with the covariance matrix.
 * The `hera` form is that of arXiv:1506.06042, eq. 32; `t0` is that of arXiv:0912.2276.
 */
export class Chi2 {
  readonly form: Chi2Form;
  readonly data: Float64Array;
  readonly sourceNames: readonly string[];
  /** The first point of each set, and then their number. */
  readonly starts: readonly number[];
  /** [point][source]: relative to the prediction, and absolute. */
  private readonly relative: Float64Array;
  private readonly absolute: Float64Array;
  /** A variance is poisson T + proportional T² + fixed. */
  private readonly poisson: Float64Array;
  private readonly proportional: Float64Array;
  private readonly fixed: Float64Array;
  private readonly blocks: readonly (Cholesky | undefined)[];
  private readonly constant?: Weights;

  constructor(
    readonly sets: readonly DataSet[],
    { form = 'hera', t0, theory = [] }: Chi2Options = {},
  ) {
    this.form = choiceSetting('form', form, CHI2_FORMS);
    const data = joined(sets.map(({ values }) => values));
    if (data.length === 0) throw new InputError('INVALID_DATA', 'The cuts leave no point.');
    if (form === 't0' && t0?.length !== data.length)
      throw invalidArgument(`The t0 form needs t0, a prediction for each of the ${data.length} points.`);
    this.data = data;
    this.starts = [...sets, undefined].map((_, k) =>
      sets.slice(0, k).reduce((sum, { values }) => sum + values.length, 0),
    );
    const measured = [...new Set(sets.flatMap(({ sources }) => sources.map(({ name }) => name)))];
    this.sourceNames = [...measured, ...theory.map(({ name }) => name)];
    const width = this.sourceNames.length;
    [this.relative, this.absolute] = [0, 1].map(() => new Float64Array(data.length * width));
    [this.poisson, this.proportional, this.fixed] = [0, 1, 2].map(() => new Float64Array(data.length));
    for (const [s, set] of sets.entries()) {
      const first = this.starts[s];
      for (const { name, multiplicative, values } of set.sources) {
        const column = measured.indexOf(name);
        for (let i = first; i < this.starts[s + 1]; i++) {
          const scales = multiplicative && form !== 'experimental' && data[i] !== 0;
          if (scales && form === 'hera') this.relative[i * width + column] += values[i - first] / data[i];
          else this.absolute[i * width + column] += values[i - first] * (scales && t0 ? t0[i] / data[i] : 1);
        }
      }
      for (const [i, value] of set.values.entries()) {
        const rescaled = form === 'hera' && set.covariance === undefined && value > 0;
        if (rescaled)
          [this.poisson[first + i], this.proportional[first + i]] = [
            set.statistical[i] / value,
            set.uncorrelated[i] / value ** 2,
          ];
        this.fixed[first + i] = set.constant[i] + (rescaled ? 0 : set.statistical[i] + set.uncorrelated[i]);
      }
    }
    for (const [k, { values }] of theory.entries())
      for (const [i, value] of values.entries()) this.absolute[i * width + measured.length + k] = value;
    this.blocks = sets.map(
      ({ covariance, values: { length } }, s) =>
        covariance &&
        new Cholesky(
          covariance.map(
            (value, k) => value + (k % (length + 1) === 0 ? this.fixed[this.starts[s] + k / (length + 1)] : 0),
          ),
          length,
        ),
    );
    if (form !== 'hera') this.constant = this.weightsAt(data);
  }

  private variance(point: number, prediction: number): number {
    return (this.poisson[point] + this.proportional[point] * prediction) * prediction + this.fixed[point];
  }

  /** Divides a matrix with a row for each point by the uncorrelated errors. */
  private whiten(matrix: Float64Array, variances: Float64Array): Float64Array {
    const width = matrix.length / variances.length;
    for (const [s, block] of this.blocks.entries()) {
      if (block !== undefined && width > 0)
        block.forward(matrix.subarray(this.starts[s] * width, this.starts[s + 1] * width));
      for (let i = this.starts[s]; block === undefined && i < this.starts[s + 1]; i++) {
        const factor = 1 / Math.sqrt(variances[i]);
        for (let k = i * width; k < (i + 1) * width; k++) matrix[k] *= factor;
      }
    }
    return matrix;
  }

  private weightsAt(predictions: Float64Array): Weights {
    const [count, width] = [predictions.length, this.sourceNames.length];
    const variances = predictions.map((t, i) => this.variance(i, t));
    const byPoint = this.absolute.slice();
    for (let i = 0, k = 0; i < count; i++)
      for (let j = 0; j < width; j++, k++) byPoint[k] += this.relative[k] * predictions[i];
    const sources = transposeMatrix(this.whiten(byPoint, variances), count);
    const normal = multiplyMatrices(sources, byPoint, width, width);
    for (let j = 0; j < width; j++) normal[j * (width + 1)] += 1;
    return { variances, sources, factor: new Cholesky(normal, width) };
  }

  /** The first point whose prediction this form cannot take, or -1: errors that scale with it need a positive one. */
  refusedPoint(predictions: Float64Array): number {
    return predictions.findIndex(
      (t, i) => !Number.isFinite(t) || (t <= 0 && this.poisson[i] + this.proportional[i] > 0),
    );
  }

  /** `data` stand in for the measured values, as a replica's do. */
  evaluate(predictions: Float64Array, data: Float64Array = this.data): Chi2Value {
    const [count, width] = [data.length, this.sourceNames.length];
    if (predictions?.length !== count)
      throw invalidArgument(`chi2 needs ${count} predictions, not ${predictions?.length}.`);
    const refused = this.refusedPoint(predictions);
    if (refused >= 0) {
      const s = this.starts.findLastIndex((start) => start <= refused);
      const message = `The prediction for point ${refused - this.starts[s] + 1} of ${this.sets[s].name} is ${predictions[refused]}. It must be finite, and in the hera form positive.`;
      throw new InputError('NOT_FINITE', message);
    }
    const { variances, sources, factor } = this.constant ?? this.weightsAt(predictions);
    const residuals = this.whiten(
      predictions.map((t, i) => t - data[i]),
      variances,
    );
    const shifts = factor.backward(factor.forward(multiplyMatrices(sources, residuals, width, 1)));
    const left = multiplyMatrices(
      shifts.map((b) => -b),
      sources,
      1,
      count,
      residuals,
    );
    const [relative, absolute] = [this.relative, this.absolute].map((matrix) =>
      multiplyMatrices(matrix, shifts, count, 1),
    );
    const shifted = predictions.map((t, i) => t * (1 - relative[i]) - absolute[i]);
    const isRescaled = (i: number): boolean => this.poisson[i] + this.proportional[i] > 0;
    const logPenalty = data.reduce(
      (sum, d, i) => sum + (isRescaled(i) ? Math.log(variances[i] / this.variance(i, d)) : 0),
      0,
    );
    const bySet = this.sets.map((_, s) => squares(left.subarray(this.starts[s], this.starts[s + 1])));
    const errors = this.errors(variances);
    const derivatives = (jacobian: Float64Array): ReturnType<Chi2Value['derivatives']> => {
      const n = jacobian.length / count;
      const slopes = this.whiten(
        jacobian.map((value, k) => value * (1 - relative[Math.floor(k / n)])),
        variances,
      );
      const ofVariances = predictions.map((t, i) =>
        isRescaled(i) ? ((this.poisson[i] + 2 * this.proportional[i] * t) * (1 - left[i] ** 2)) / variances[i] : 0,
      );
      const gradient = multiplyMatrices(
        left.map((value) => 2 * value),
        slopes,
        1,
        n,
        multiplyMatrices(ofVariances, jacobian, 1, n),
      );
      const absorbed = factor.forward(multiplyMatrices(sources, slopes, width, n));
      const opposite = transposeMatrix(absorbed, width).map((value) => -value);
      return {
        gradient,
        curvature: multiplyMatrices(
          transposeMatrix(slopes, count),
          slopes,
          n,
          n,
          multiplyMatrices(opposite, absorbed, n, n),
        ),
      };
    };
    const correlated = squares(shifts);
    return {
      total: squares(left) + correlated + logPenalty,
      bySet,
      correlated,
      logPenalty,
      shifts,
      shifted,
      pulls: data.map((d, i) => (d - shifted[i]) / errors[i]),
      derivatives,
    };
  }

  /** The uncorrelated error of each point, with the diagonal of a covariance matrix. */
  errors(variances: Float64Array = this.data.map((d, i) => this.variance(i, d))): Float64Array {
    return joined(
      this.sets.map(({ values, covariance }, s) =>
        values.map((_, i) => Math.sqrt(variances[this.starts[s] + i] + (covariance?.[i * (values.length + 1)] ?? 0))),
      ),
    );
  }

  /** Values that are drawn around a centre from the covariance. */
  draw(random: Random, centre: Float64Array = this.data): Float64Array {
    const shifts = Float64Array.from(this.sourceNames, () => random.gaussian());
    const [relative, absolute] = [this.relative, this.absolute].map((matrix) =>
      multiplyMatrices(matrix, shifts, centre.length, 1),
    );
    const noise = this.blocks.map((block, s) => {
      const own = centre.subarray(this.starts[s], this.starts[s + 1]);
      const units = own.map(() => random.gaussian());
      return block?.colour(units) ?? own.map((t, k) => units[k] * Math.sqrt(this.variance(this.starts[s] + k, t)));
    });
    return joined(noise).map((value, i) => centre[i] * (1 + relative[i]) + absolute[i] + value);
  }
}
