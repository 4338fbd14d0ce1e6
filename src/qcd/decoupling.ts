import type { DOWNWARD_FORMS, MASS_SCHEMES } from '../../schemas/qcd-names.js';
import { ZETA2, ZETA3 } from '../numerics/polylogarithm.js';
import { polynomial } from '../numerics/polynomial.js';
import { betaCoefficients } from './beta.js';

export type MassScheme = (typeof MASS_SCHEMES)[number];
/** `series` is the upward series, inverted and cut at the same power. `inverse` undoes the upward step exactly. */
export type DownwardForm = (typeof DOWNWARD_FORMS)[number];

/** The terms in a² and a³ at μ = m. Chetyrkin, Kühn and Steinhauser, hep-ph/0004189. */
function constants(scheme: MassScheme, light: number): [number, number] {
  if (scheme === 'MSbar') return [-22 / 9, -64 * (564731 / 124416 - (82043 / 27648) * ZETA3 - (2633 / 31104) * light)];
  const third = 58933 / 124416 + (2 / 3) * ZETA2 * (1 + Math.LN2 / 3) + (80507 / 27648) * ZETA3;
  return [14 / 3, 64 * (third - light * (2479 / 31104 + ZETA2 / 9))];
}

/** a(light + 1)/a(light) in powers of a(light), at L = ln(μ²/m²). The two β functions fix the logarithms. */
export function decouplingSeries(loops: number, light: number, scheme: MassScheme, logarithm: number): number[] {
  const [c2, c3] = constants(scheme, light);
  const [below, above] = [betaCoefficients(light), betaCoefficients(light + 1)];
  const second = [c2, 38 / 3, 4 / 9];
  const feed = 3 * below[0] - 2 * above[0];
  const third = [
    c3,
    below[2] - above[2] + feed * c2,
    ((2 * below[1] - 3 * above[1]) * (2 / 3) + feed * second[1]) / 2,
    (feed * second[2] - above[0] * (4 / 9)) / 3,
  ];
  return [1, (2 / 3) * logarithm, polynomial(second, logarithm), polynomial(third, logarithm)].slice(0, loops);
}

export function stepUp(series: readonly number[], a: number): number {
  return a * polynomial(series, a);
}

/** NaN where the upward step has no inverse. */
export function stepDown(series: readonly number[], a: number, form: DownwardForm): number {
  const [, d1 = 0, d2 = 0, d3 = 0] = series;
  if (form === 'series')
    return stepUp([1, -d1, 2 * d1 * d1 - d2, 5 * d1 * (d2 - d1 * d1) - d3].slice(0, series.length), a);
  let below = a;
  for (let step = 0; step < 30; step++)
    below -= (stepUp(series, below) - a) / polynomial([1, 2 * d1, 3 * d2, 4 * d3], below);
  return Math.abs(stepUp(series, below) / a - 1) < 1e-14 ? below : Number.NaN;
}
