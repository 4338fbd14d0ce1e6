import type { DecouplingTable } from '../../../schemas/bbn-rates.js';
import { polynomial } from '../../numerics/polynomial.js';
import { CubicSpline } from '../../numerics/spline.js';
import { ELECTRON_MASS } from '../../thermo/constants.js';

/** ln N as a polynomial in m_e / T: Pisanti et al., arXiv:0705.0290, equation A24. */
const HEATING_FIT = Float64Array.of(
  -10.21703221236002,
  61.24438067531452,
  -340.3323864212157,
  1057.2707914654834,
  -2045.577491331372,
  2605.9087171012848,
  -2266.1521815470196,
  1374.2623075963388,
  -586.0618273295763,
  174.87532902234145,
  -35.715878215468045,
  4.7538967685808755,
  -0.3713438862054167,
  0.012908416591272199,
);
const FIT_END = 4;

/** N(T): the heat that passes from the plasma to the neutrinos in a Hubble time, over T⁴. */
export function fittedHeating(T: number): number {
  const z = ELECTRON_MASS / T;
  return z < FIT_END ? Math.exp(polynomial(HEATING_FIT, z)) : 0;
}

/** A column of the table as a function of the photon temperature, constant beyond the rows. */
export function columnOf(table: DecouplingTable, values: readonly number[]): (T: number) => number {
  const knots = Float64Array.from(table.massOverT, Math.log);
  const spline = new CubicSpline(knots, Float64Array.from(values));
  const [first, last] = [knots[0], knots[knots.length - 1]];
  return (T) => spline.value(Math.min(last, Math.max(first, Math.log(ELECTRON_MASS / T))));
}
