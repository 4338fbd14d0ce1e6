import { Complex } from '../../../numerics/complex.js';
import { polynomial } from '../../../numerics/polynomial.js';
import { CubicSpline } from '../../../numerics/spline.js';
import { ArgumentError } from '../formulas.js';

// The loops that couple a scalar of mass M to two photons or gluons, as functions of τ = (M / 2m)².
// Djouadi, hep-ph/0503172, section 2.3.

/** Below this τ the closed forms cancel, and their series serve. */
const HEAVY = 1e-3;

function triangle(tau: number): Complex {
  if (!(tau >= 0)) throw new ArgumentError(`a loop function needs τ = (M/2m)² of 0 or more, not ${tau}`);
  if (tau <= 1) return new Complex(Math.asin(Math.sqrt(tau)) ** 2);
  const logarithm = 2 * Math.acosh(Math.sqrt(tau));
  return new Complex((Math.PI ** 2 - logarithm ** 2) / 4, (Math.PI * logarithm) / 2);
}

export function scalarLoop(tau: number): Complex {
  if (tau >= 0 && tau < HEAVY) return new Complex(polynomial([1 / 3, 8 / 45, 4 / 35, 128 / 1575], tau));
  return triangle(tau)
    .minus(tau)
    .over(tau * tau);
}

export const fermionLoop = (tau: number): Complex =>
  scalarLoop(tau)
    .times(2 * (tau - 1))
    .plus(2);
export const vectorLoop = (tau: number): Complex =>
  scalarLoop(tau)
    .times(3 - 6 * tau)
    .minus(8);
/** A fermion in the loop of a pseudoscalar. */
export const axialLoop = (tau: number): Complex =>
  scalarLoop(tau)
    .times(2 * tau)
    .plus(2);

/**
 * The coefficients of αs/π in the two-photon amplitudes, for running masses at M/2: Spira, Djouadi, Graudenz and Zerwas,
 * hep-ph/9504378, as tabulated in CalcHEP. A row is the fifth root of τ - 1, then the real and the imaginary part for
 * a quark, for a squark, and for a quark in the loop of a pseudoscalar.
 */
const TWO_LOOP = [
  [-1, -1, 0, 3, 0, 0, 0],
  [-0.9, -0.2053, 0, 4.267, 0, 1.301, 0],
  [-0.8, 0.3393, 0, 5.48, 0, 2.413, 0],
  [-0.7, 0.7992, 0, 6.912, 0, 3.623, 0],
  [-0.6, 1.188, 0, 8.719, 0, 5.045, 0],
  [-0.5, 1.498, 0, 11.11, 0, 6.809, 0],
  [-0.4, 1.717, 0, 14.44, 0, 9.115, 0],
  [-0.3, 1.844, 0, 19.31, 0, 12.32, 0],
  [-0.2, 1.897, 0, 27.02, 0, 17.17, 0],
  [-0.1, 1.909, 0, 42.18, 0, 26.38, 0],
  [0.2, 1.923, 0.006238, 26.27, 12.84, 16.87, 7.889],
  [0.3, 1.973, 0.04855, 18.02, 11.55, 11.8, 7.366],
  [0.4, 2.078, 0.192, 12.77, 10.17, 8.438, 6.802],
  [0.6, 2.199, 1.023, 6.837, 7.647, 4.348, 5.775],
  [0.8, 1.592, 2.184, 3.966, 5.824, 2.018, 5.078],
  [1, 0.6079, 2.845, 2.527, 4.628, 0.5709, 4.589],
  [1.2, -0.1367, 3.068, 1.832, 3.892, -0.2702, 4.212],
  [1.4, -0.5584, 3.146, 1.506, 3.483, -0.7001, 3.961],
  [1.6, -0.7609, 3.206, 1.347, 3.273, -0.8899, 3.824],
  [1.8, -0.8422, 3.285, 1.258, 3.174, -0.9535, 3.773],
  [2, -0.8596, 3.38, 1.201, 3.132, -0.9538, 3.777],
  [2.25, -0.8348, 3.511, 1.15, 3.115, -0.9106, 3.829],
  [2.5, -0.7855, 3.648, 1.111, 3.115, -0.8463, 3.908],
];

/** The large logarithms of a light quark, and a 1/ln term that joins them smoothly to the table. */
function lightQuark(tau: number): Complex {
  const logarithm = Math.log(4 * tau);
  return new Complex(logarithm * (4 / 3 - logarithm / 18) + 22 / logarithm, (Math.PI / 9) * logarithm);
}

function twoLoop(column: number, light: (tau: number) => Complex): (tau: number) => Complex {
  const splines = (rows: number[][]): CubicSpline[] =>
    [column, column + 1].map(
      (k) =>
        new CubicSpline(
          Float64Array.from(rows, (row) => row[0]),
          Float64Array.from(rows, (row) => row[k]),
        ),
    );
  const below = splines(TWO_LOOP.filter(([root]) => root < 0));
  const above = splines(TWO_LOOP.filter(([root]) => root > 0));
  const last = TWO_LOOP[TWO_LOOP.length - 1];
  const offset = new Complex(last[column], last[column + 1]).minus(light(1 + last[0] ** 5));
  return (tau) => {
    const root = Math.sign(tau - 1) * Math.abs(tau - 1) ** 0.2;
    if (root > last[0]) return light(tau).plus(offset);
    const [re, im] = root <= 0 ? below : above;
    return new Complex(re.value(root), im.value(root));
  };
}

export const fermionCorrection = twoLoop(1, lightQuark);
export const scalarCorrection = twoLoop(3, (tau) => new Complex(2 / Math.log(4 * tau)));
export const axialCorrection = twoLoop(5, lightQuark);
