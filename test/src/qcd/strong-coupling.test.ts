import { describe, expect, test } from 'vitest';
import { createCoupling } from '../../../entries/evolution.js';
import { expectClose, expectRefusal } from '../../support/checks.js';
import { reference } from '../../support/reference.js';

describe('alphas', () => {
  const file = reference('evolution/alphas');
  const [toThreeLoops, atFour] = file.tolerance.match(/\de-\d+/g).map(Number);
  test.each(file.cases)(
    '$loops loops, $scheme, $massScheme at $matchAt',
    ({ loops, nf, reference: at, masses, massScheme, matchAt, alphaS }) => {
      const flavours = masses ? { masses: { c: masses[0], b: masses[1], t: masses[2] }, massScheme, matchAt } : { nf };
      const coupling = createCoupling({ alphas: { ...at, loops }, ...flavours });
      expectClose(
        file.mu.map((mu) => coupling.alphasQ2(mu * mu)),
        alphaS,
        loops < 4 ? toThreeLoops : atFour,
      );
    },
  );
});

const masses = { c: 1.5, b: 4.5, t: 175 };

test.each(['pole', 'MSbar'])('only the exact inverse brings %s decoupling back', (massScheme) => {
  const settings = { masses, massScheme, matchAt: 1.7 };
  const high = createCoupling({ ...settings, alphas: { value: 0.33, mu: 1.6, loops: 4 } }).alphasQ2(1e6);
  const miss = (downward) =>
    Math.abs(
      createCoupling({ ...settings, alphas: { value: high, mu: 1e3, loops: 4, downward } }).alphasQ2(2.56) / 0.33 - 1,
    );
  expect(miss('inverse')).toBeLessThan(1e-11);
  expect(miss('series')).toBeGreaterThan(1e-6);
  expect(miss('series')).toBeLessThan(1e-2);
});

test('the flavours are the caller’s, whichever are active', () => {
  const alphas = { value: 0.118, mu: 91.1876, loops: 3 };
  expectClose(
    [createCoupling({ alphas, masses }).alphas(4, 5)],
    [createCoupling({ alphas, nf: 5 }).alphasQ2(4)],
    1e-13,
  );
});

test('the Landau pole and masses out of order are named', async () => {
  const alphas = { value: 0.118, mu: 91.1876, loops: 2 };
  await expectRefusal(
    () => createCoupling({ alphas, masses }).alphasQ2(0.04),
    'OUT_OF_RANGE',
    '0.2 GeV',
    'Landau pole',
  );
  await expectRefusal(
    () => createCoupling({ alphas, masses: { c: 5, b: 4.5 } }),
    'INVALID_ARGUMENT',
    'b = 4.5',
    'c = 5',
  );
});
