import { expect, test } from 'vitest';
import { PdfSet, toyPdf } from '../../../index.js';
import { gaussLegendre } from '../../../src/numerics/gauss-legendre.js';
import { expectClose, expectRefusal } from '../../support/checks.js';

const setOf = (errorType: string, size: number) => new PdfSet({ name: 'own', size, errorType, load: () => toyPdf });

test('percentiles give the median and the central interval of replicas', () => {
  const values = [0, ...Array.from({ length: 100 }, (_, k) => ((37 * k) % 100) ** 2)];
  const { central, plus, minus } = setOf('replicas', 101).uncertainty(values, {
    percentiles: true,
    confidenceLevel: 90,
  });
  expect([central, central + plus, central - minus]).toEqual([(49 ** 2 + 50 ** 2) / 2, 94 ** 2, 5 ** 2]);
});

test('a replica of a Hessian set moves along its eigenvectors', () => {
  expectClose([setOf('hessian', 5).replica([10, 11, 9, 10.5, 7.5], [2, -1])], [10 + 2 - 1.5], 1e-14);
});

test.each([
  ['hessian', 4, [1, 2, 3, 4], {}, 'UNSUPPORTED', 'whole pairs'],
  ['unknown', 3, [1, 2, 3], {}, 'UNSUPPORTED', 'ErrorType is "unknown"'],
  ['hessian', 3, [1, 2], {}, 'INVALID_ARGUMENT', '3 members'],
  ['hessian', 3, [1, 2, Number.NaN], {}, 'NOT_FINITE', 'member 2'],
  ['hessian', 3, [1, 2, 3], { confidenceLevel: 0.68 }, 'INVALID_ARGUMENT', 'per cent'],
  ['hessian', 3, [1, 2, 3], { percentiles: true }, 'INVALID_ARGUMENT', 'need replicas'],
])('%s of %i members refuses %j %j', async (type, size, values, options, code, text) => {
  await expectRefusal(() => setOf(type, size).uncertainty(values, options), code, text);
});

test('the toy holds the valence and momentum sum rules', () => {
  const { nodes, weights } = gaussLegendre(200);
  const integral = (f) => nodes.reduce((sum, u, k) => sum + weights[k] * 10 * u ** 9 * f(u ** 10), 0);
  const valence = (pid) => integral((x) => (toyPdf.xfxQ2(pid, x, 2) - toyPdf.xfxQ2(-pid, x, 2)) / x);
  const momentum = integral((x) => [21, 1, 2, 3, -1, -2, -3].reduce((sum, pid) => sum + toyPdf.xfxQ2(pid, x, 2), 0));
  expectClose([valence(2), valence(1), momentum, toyPdf.alphasQ2(91.1876 ** 2)], [2, 1, 1, 0.118], 1e-6);
});
