import { expect, test } from 'vitest';
import { convolve, loadPdfSet, predict, scalePoints } from '../../index.js';
import { predictionSchema } from '../../schemas/results.js';
import { expectClose, expectRefusal, quiet, scratch } from '../support/checks.js';
import { smallGrid } from '../support/grids.js';
import { writeSet } from '../support/lhapdf-files.js';

const path = scratch();
const grid = smallGrid([[0], [1], [1, 0, 0, 1]]);
const open = (name: string) => loadPdfSet(writeSet(path(name)));
const native = { confidenceLevel: 'native' } as const;

test('the scale error is the envelope, and the PDF error that of the members', async () => {
  const set = await open('one');
  const prediction = predict(grid, set, { scales: 7, pdfErrors: native, by: 'order' });
  expect(predictionSchema.parse(prediction)).toEqual(prediction);
  const [{ value, scaleError, pdfError, parts }] = prediction.bins;
  const varied = scalePoints(7).map((point) => convolve(grid, set.member(0), point)[0]);
  expectClose(
    [value, value + scaleError.plus, value - scaleError.minus],
    [varied[0], Math.max(...varied), Math.min(...varied)],
    1e-14,
  );
  // The members are member 0 times 1.01, 0.98, 1.03 and 0.99, and enter twice. The value is negative.
  const shifts = (...factors) => -value * Math.hypot(...factors.map((factor) => factor ** 2 - 1));
  expectClose([pdfError.plus, pdfError.minus], [shifts(0.98, 0.99), shifts(1.01, 1.03)], 1e-11);
  expectClose([parts[0] + parts[1] + parts[2]], [value], 1e-14);
});

test('the errors of two sets add in quadrature', async () => {
  const [{ value, pdfError }] = predict(grid, [await open('first'), await open('second')], { pdfErrors: native }).bins;
  expectClose([pdfError.minus], [-value * Math.SQRT2 * Math.hypot(0.01, 0.03)], 1e-11);
});

test('member and integrated change the value', async () => {
  const set = await open('member');
  expectClose(
    [predict(grid, set, { member: 3, integrated: true }).bins[0].value],
    [2 * convolve(grid, set.member(3))[0]],
    1e-15,
  );
});

test('the toy is labelled, and has no PDF error', async () => {
  const toy = await loadPdfSet('toy');
  expect(predict(grid, toy, quiet).warnings.map(({ code }) => code)).toEqual(['TOY_PDF']);
  await expectRefusal(() => predict(grid, toy, { pdfErrors: true }), 'UNSUPPORTED', 'toy gives no PDF error');
});
