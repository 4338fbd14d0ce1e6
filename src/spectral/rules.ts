import { type FamilySettings, familySchema } from '../../schemas/spectral.js';
import { invalidArgument, SettingError } from '../errors.js';
import { solveLinear } from '../numerics/linear.js';
import { multiplyMatrices, transposeMatrix } from '../numerics/product.js';
import { tridiagonalEigenvalues } from '../numerics/tridiagonal.js';
import { checkSettings } from '../validate.js';
import { checkFamily, type Family, familyOf, jacobiEntries, Polynomials } from './families.js';

const MOST_POINTS = 2000;

/** The eigensystem of the Jacobi matrix. Golub and Welsch, Math. Comp. 23 (1969) 221. */
export interface NodeSystem {
  readonly nodes: Float64Array;
  /** ln of each weight over the mass of the weight function. */
  readonly logShares: Float64Array;
  /** [node][degree]: the orthonormal polynomial times the root of the weight. It is an orthogonal matrix. */
  readonly vectors: Float64Array;
}

/** With `fixed`, the last diagonal entry is changed so that this point is a node (Golub 1973). */
export function nodeSystem(family: Family, points: number, fixed?: number): NodeSystem {
  const entries = Array.from({ length: points }, (_, n) => jacobiEntries(family, n));
  const [diagonal, beside] = [entries.map(([value]) => value), entries.slice(0, -1).map(([, value]) => value)];
  if (fixed !== undefined) {
    let pull = 0;
    for (let n = 0; n < points - 1; n++) pull = beside[n] ** 2 / (diagonal[n] - fixed - pull);
    diagonal[points - 1] = fixed + pull;
  }
  const nodes = tridiagonalEigenvalues(diagonal, beside);
  if (fixed !== undefined) nodes[0] = fixed;
  const vectors = new Float64Array(points * points);
  // The recurrence gives even the smallest weights to full relative precision, which rotations do not.
  const logShares = nodes.map((y, k) => {
    const vector = vectors.subarray(k * points, (k + 1) * points);
    let [squares, logScale] = [1, 0];
    vector[0] = 1;
    for (let n = 0; n < points - 1; n++) {
      vector[n + 1] = ((y - diagonal[n]) * vector[n] - (n > 0 ? beside[n - 1] * vector[n - 1] : 0)) / beside[n];
      squares += vector[n + 1] ** 2;
      if (squares < 1e200 && n < points - 2) continue;
      for (let m = 0; m <= n + 1; m++) vector[m] /= Math.sqrt(squares);
      [squares, logScale] = [1, logScale + Math.log(squares)];
    }
    return -logScale;
  });
  return { nodes, logShares, vectors };
}

/** A Gauss or Gauss-Radau rule of a family, with the discrete transform and the derivatives on its nodes. */
export class PolynomialRule {
  readonly nodes: Float64Array;
  /** The weights over their sum. These stay finite where the mass Γ(p - 1) of the inverse-gamma weight does not. */
  readonly shares: Float64Array;
  readonly logMass: number;
  readonly system: NodeSystem;
  readonly family: Family;

  constructor(
    settings: FamilySettings,
    readonly points: number,
    radau: boolean,
  ) {
    if (!Number.isInteger(points) || points < 1 || points > MOST_POINTS)
      throw invalidArgument(`A rule has 1 to ${MOST_POINTS} points, not ${points}.`);
    const checked = checkSettings(familySchema, settings);
    checkFamily(checked, points);
    this.family = familyOf(checked);
    const { weight } = this.family;
    if (weight === undefined || (radau && weight.start === -Infinity))
      throw new SettingError(['basis'], `is ${checked.basis}, which has no ${radau ? 'Radau' : 'Gauss'} rule`);
    this.system = nodeSystem(this.family, points, radau ? weight.start : undefined);
    this.nodes = this.system.nodes;
    this.shares = this.system.logShares.map(Math.exp);
    this.logMass = weight.logMass;
  }

  get weights(): Float64Array {
    if (this.logMass > 709) throw invalidArgument('The weights of this rule overflow. Use its shares and logMass.');
    return this.system.logShares.map((share) => Math.exp(share + this.logMass));
  }

  /** The integral of f times the weight function. */
  integrate(f: (x: number) => number): number {
    return this.weights.reduce((sum, weight, k) => sum + weight * f(this.nodes[k]), 0);
  }

  private checked(list: ArrayLike<number>): Float64Array {
    if (list.length === this.points) return Float64Array.from(list);
    throw invalidArgument(`A rule of ${this.points} points takes as many numbers, not ${list.length}.`);
  }

  /** The coefficients, in the usual normalisation, of the polynomial with these values at the nodes. */
  toCoefficients(values: ArrayLike<number>): Float64Array {
    const weighted = this.checked(values).map((value, k) => value * Math.sqrt(this.shares[k]));
    const coefficients = multiplyMatrices(weighted, this.system.vectors, 1, this.points);
    for (let n = 1, norm = 1; n < this.points; n++) {
      norm *= this.family.step(n - 1)[0] * jacobiEntries(this.family, n - 1)[1];
      coefficients[n] /= norm;
    }
    return coefficients;
  }

  /** The values of a series, or of a derivative of it, at the nodes or at other points. */
  toValues(coefficients: ArrayLike<number>, order = 0, at: ArrayLike<number> = this.nodes): Float64Array {
    const [series, polynomials] = [this.checked(coefficients), new Polynomials(this.family, this.points - 1)];
    return Float64Array.from(at, (y) => polynomials.at(y, order)[order].reduce((sum, v, n) => sum + v * series[n], 0));
  }

  /** The coefficients of the derivative of a series. */
  differentiate(coefficients: ArrayLike<number>): Float64Array {
    return this.toCoefficients(this.toValues(coefficients, 1));
  }

  /** Row-major. It takes the values at the nodes to those of the derivative. */
  derivativeMatrix(order = 1): Float64Array {
    const { points, nodes } = this;
    const polynomials = new Polynomials(this.family, points - 1);
    const [values, derivatives] = [0, order].map((k) => {
      const rows = Float64Array.from([...nodes].flatMap((y) => [...polynomials.at(y, k)[k]]));
      return transposeMatrix(rows, points);
    });
    return transposeMatrix(solveLinear(values, derivatives), points);
  }
}

export function gaussQuadrature(family: FamilySettings, points: number): PolynomialRule {
  return new PolynomialRule(family, points, false);
}

/** The first node is the lower end of the family's interval. */
export function radauQuadrature(family: FamilySettings, points: number): PolynomialRule {
  return new PolynomialRule(family, points, true);
}
