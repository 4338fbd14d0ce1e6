import { InputError, UnsupportedError } from '../../errors.js';
import { LuSolver } from '../../numerics/linear.js';
import { QrSolver } from '../../numerics/qr.js';
import { Random } from '../../numerics/random.js';
import { brief } from '../../wording.js';
import { Scope } from '../equation/known.js';
import type { Statement } from '../equation/problem.js';
import type { State, Term } from '../equation/state.js';
import { compileTerm } from '../equation/terms.js';
import type { Space } from '../space.js';

/** How the residual is made to vanish: at each point, or in the weighted sums of it over the points. */
export interface Test {
  readonly points: readonly number[];
  readonly sums?: readonly Float64Array[];
  /** Rows keep their size, which matters to a least-squares solution. */
  readonly unscaled?: boolean;
}

/** A residual, and its derivative by each coefficient. */
export interface Row {
  readonly value: number;
  readonly gradient: Float64Array;
}

export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < a.length; k++) sum += a[k] * b[k];
  return sum;
}

export function largest(values: ArrayLike<number>): number {
  let most = 0;
  for (let k = 0; k < values.length; k++) most = Math.max(most, Math.abs(values[k]));
  return most;
}

/** Turns a problem into rows, in any space. */
export class Discretiser {
  private readonly state: State;
  private readonly equation: Term;
  private readonly conditions: readonly Term[];

  constructor(
    readonly statement: Statement,
    space: Space,
  ) {
    const { history, equation, conditions, settings } = statement;
    const fixedRule = settings.method?.quadrature === 'gauss';
    this.state = {
      scope: new Scope(),
      history,
      space,
      size: 0,
      version: 0,
      samples: 0,
      tangent: 0,
      probe: new Float64Array(),
      fixedRule,
      continued: false,
    };
    this.equation = compileTerm(equation, this.state);
    this.conditions = conditions.map((condition) => compileTerm(condition, this.state));
  }

  /** Whether the equation has asked for the series outside the domain. */
  get continued(): boolean {
    return this.state.continued;
  }

  get samples(): number {
    return this.state.samples;
  }

  /** The rows that follow are those of the problem linearised about this function. */
  linearise(space: Space, coefficients?: Float64Array): this {
    const { state } = this;
    if (space !== state.space || state.probe.length === 0) {
      state.probe = new Float64Array(space.size);
      for (const { start, size } of space.pieces)
        for (let k = 0; k < size; k++) state.probe[start + k] = 1e-4 ** (k / size);
    }
    [state.space, state.coefficients] = [space, coefficients];
    state.size = largest(coefficients ?? []);
    state.version++;
    return this;
  }

  private row(term: Term, place: () => string): Row {
    const gradient = new Float64Array(this.state.space.size);
    this.state.gradient = gradient;
    const value = term.value();
    term.push(1);
    if (Number.isFinite(value + largest(gradient))) return { value, gradient };
    throw new InputError('NOT_FINITE', `${place()} is not finite.`);
  }

  equationRow(x: number): Row {
    this.state.scope.values[0] = x;
    return this.row(this.equation, () => `At ${brief(x, 6)} the equation`);
  }

  /** A condition that every function of the space meets is left out. */
  conditionRows(): Row[] {
    return this.conditions.flatMap((condition, k) => {
      const row = this.row(condition, () => `Condition ${k + 1}`);
      if (largest(row.gradient) > 0 || !this.statement.linear) return [row];
      if (row.value === 0) return [];
      throw new UnsupportedError('NO_CONVERGENCE', `No function of the basis can meet condition ${k + 1}.`);
    });
  }

  /** The jumps of the lower derivatives between the pieces. */
  joinRows(): Row[] {
    const { space, coefficients } = this.state;
    return space.pieces.slice(1).flatMap((piece, before) =>
      Array.from({ length: this.statement.order }, (_, k) => {
        const gradient = new Float64Array(space.size);
        space.addRow(gradient, 1, piece.settings.low, k, piece);
        space.addRow(gradient, -1, piece.settings.low, k, space.pieces[before]);
        return { gradient, value: coefficients ? dot(gradient, coefficients) : 0 };
      }),
    );
  }

  rows({ points, sums }: Test): Row[] {
    const atPoints = points.map((x) => this.equationRow(x));
    const tested = sums?.map((weights) => {
      const gradient = new Float64Array(this.state.space.size);
      let value = 0;
      for (const [k, row] of atPoints.entries()) {
        value += weights[k] * row.value;
        for (let n = 0; n < gradient.length; n++) gradient[n] += weights[k] * row.gradient[n];
      }
      return { value, gradient };
    });
    return [...(tested ?? atPoints), ...this.conditionRows(), ...this.joinRows()];
  }
}

/** The factored matrix of some rows: by LU if it is square, and by QR for a least-squares solution if not. */
export class Factored {
  private readonly scales: Float64Array;
  private readonly solver: (right: Float64Array) => Float64Array;

  constructor(
    private readonly rows: readonly Row[],
    unscaled = false,
  ) {
    const size = rows[0].gradient.length;
    const matrix = new Float64Array(rows.length * size);
    this.scales = Float64Array.from(rows, ({ gradient }) => (unscaled ? 1 : 1 / (largest(gradient) || 1)));
    for (const [k, { gradient }] of rows.entries())
      for (let n = 0; n < size; n++) matrix[k * size + n] = this.scales[k] * gradient[n];
    if (rows.length > size) {
      const qr = new QrSolver(matrix, rows.length, size);
      this.solver = (right) => qr.solve(right);
      return;
    }
    const lu = new LuSolver(size);
    const regular = rows.length === size && lu.factor(matrix);
    this.solver = (right) => {
      if (!regular) return new Float64Array(size).fill(Number.NaN);
      lu.solve(right);
      return right;
    };
  }

  /** The change of the coefficients that takes away these residuals. */
  correction(rows: readonly Row[]): Float64Array {
    return this.solver(this.scales.map((scale, k) => -scale * rows[k].value));
  }

  /** The error that rounding puts into a solution, over its size. It is of order 1 for a singular matrix. */
  noise(space: Space, coefficients: Float64Array): number {
    const size = largest(coefficients);
    const weights = coefficients.map((value) => Math.abs(value) / (size || 1));
    // The lowest modes count in full, so that a column that has cancelled to nothing cannot hide the others.
    for (const { start, size: count } of space.pieces) {
      const top = size > 0 ? largest(weights.subarray(start, start + count)) : 1;
      weights.fill(top, start, start + Math.min(3, count));
    }
    const sizes = this.scales.map((scale, k) => scale * dot(this.rows[k].gradient.map(Math.abs), weights));
    const random = new Random(1);
    const trials = [0, 1].map(() => largest(this.solver(sizes.map((value) => value * random.gaussian()))));
    const noise = (Number.EPSILON / 2) * Math.max(...trials);
    return Number.isNaN(noise) ? Infinity : noise;
  }
}
