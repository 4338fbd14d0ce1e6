import { expect, test } from 'vitest';
import { evolveTwist3 } from '../../../../entries/multiparton.js';
import { reference } from '../../../support/reference.js';
import { twist3Of } from '../../../support/twist3.js';

const converged = reference('multiparton/twist3-converged');

/** The largest miss on the inner rings, in units of each column's size there. */
function missOn(grid: object) {
  const got = evolveTwist3({ ...twist3Of(converged), grid });
  const misses = converged.rings
    .filter(({ j }) => j <= 10)
    .flatMap(({ scale, rows }) =>
      rows.flatMap(({ x1_x2, values }) =>
        values.map((value, k) => Math.abs(got.value(converged.columns[k], ...x1_x2) - value) / scale[k]),
      ),
    );
  return Math.max(...misses);
}

test.each(['log', 'power', 'double-log'])('the radial map %s converges on the same solution', (radialMap) => {
  expect(missOn({ radialMap, angles: 54, rings: 28 })).toBeLessThan(missOn({ radialMap, angles: 36, rings: 14 }) / 3);
});

test.each(['mean', 'plus', 'minus'])(
  'the linear interpolant %s converges faster than at the first order',
  (interpolant) => {
    const [coarse, fine] = [1, 2].map((k) =>
      missOn({ degree: 1, angles: 48 * k, rings: 12 * k, interpolant, angularMap: 'cosine' }),
    );
    expect(coarse / fine).toBeGreaterThan(2);
  },
);

test('the printed kernels are far off on the lines', () => {
  expect(missOn({ degree: 1, angles: 60, rings: 15, lineTerms: false })).toBeGreaterThan(1);
});
