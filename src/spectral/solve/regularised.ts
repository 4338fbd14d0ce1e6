import { UnsupportedError } from '../../errors.js';
import { Ridge } from '../../numerics/ridge.js';
import { brief } from '../../wording.js';
import type { Statement } from '../equation/problem.js';
import { distance, SpectralFunction } from '../function.js';
import { Space } from '../space.js';
import { Discretiser, dot, largest } from './discrete.js';
import { firstMeshes } from './mesh.js';

const DEGREE = 31;
/** Each is a belief in how fast the coefficients fall. */
const FALLS = [0.25, 0.5, 0.15, 0.7];

/**
 * An equation of the first kind with a smooth kernel fixes only a few modes. Tikhonov's method, with cross-validation
 * against the rounding errors, takes the smoothest solution. Its error is how far it moves with the belief in smoothness.
 */
export function solveRegularised(statement: Statement): SpectralFunction {
  const space = new Space(firstMeshes(statement)[0].map((piece) => ({ ...piece, degree: DEGREE })));
  const rows = new Discretiser(statement, space).linearise(space).rows({ points: space.samples(2) });
  const scale = largest(rows.map(({ gradient }) => largest(gradient))) || 1;
  const right = Float64Array.from(rows, ({ value }) => -value / scale);
  const lambdas = Array.from({ length: 57 }, (_, k) => 10 ** (-k / 2));
  const fits = FALLS.map((fall) => {
    const priors = new Float64Array(space.size).map((_, k) => fall ** (k % (DEGREE + 1)));
    const matrix = Float64Array.from(
      rows.flatMap(({ gradient }) => [...gradient.map((value, k) => (value * priors[k]) / scale)]),
    );
    const coefficients = new Ridge(matrix, rows.length, space.size)
      .fit(right, lambdas)
      .solution.map((value, k) => value * priors[k]);
    const misfit =
      largest(rows.map(({ value, gradient }) => value + dot(gradient, coefficients))) / (scale * largest(right) || 1);
    return { u: new SpectralFunction(space, coefficients), misfit };
  });
  const least = Math.min(...fits.map(({ misfit }) => misfit));
  const [chosen, ...others] = fits.filter(({ misfit }) => misfit <= 100 * least + 1e-14).map(({ u }) => u);
  const error =
    others.length === 0 ? 1 : Math.max(...others.slice(0, 2).map((other) => distance(chosen, other)), least);
  if (least < 1e-7 && error < 0.02) return new SpectralFunction(space, chosen.coefficients, error);
  const cause =
    least < 1e-7
      ? 'the right side does not fix a smooth solution'
      : `no smooth function fits it better than ${brief(least, 2)}`;
  throw new UnsupportedError(
    'NO_CONVERGENCE',
    `The system is singular: this equation of the first kind is ill-posed, and ${cause}.`,
  );
}
