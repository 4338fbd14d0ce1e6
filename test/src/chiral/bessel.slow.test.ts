import { test } from 'vitest';
import { BE14, volumeShifts, volumeSunsets } from '../../../entries/chiral.js';
import { expectClose } from '../../support/checks.js';
import { reference } from '../../support/reference.js';

test.each(reference('chiral/finite_volume_integrals').sunsets)(
  'both forms of the sunsets of $m1sq, $m2sq, $m3sq in $L',
  (point) => {
    const [theta, bessel] = (['theta', 'bessel'] as const).map((method) =>
      Object.values(volumeSunsets([point.m1sq, point.m2sq, point.m3sq], point.psq, point.L, point.mu2, { method })),
    );
    expectClose(bessel, theta, 1e-3);
  },
);

test('the shifts by Bessel functions are those by theta functions', () => {
  const [theta, bessel] = (['theta', 'bessel'] as const).map((method) =>
    volumeShifts({ mpi: 0.25 }, BE14, 16, { method }),
  );
  for (const quantity of Object.keys(theta))
    expectClose(Object.values(bessel[quantity]), Object.values(theta[quantity]), 1e-3);
});
