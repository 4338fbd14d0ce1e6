import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { convolve, createFiller, fillCard, toyPdf } from '../../../index.js';
import { allottedCores } from '../../../src/pool.js';
import { expectSameGrid, TOP_CARD } from '../../support/campaigns.js';
import { expectClose, expectRefusal, quiet, scratch } from '../../support/checks.js';

const path = scratch();
const card = path('top.yaml');
writeFileSync(card, TOP_CARD);
const { grid: whole } = await fillCard(card, { threads: 1 });

test('threads do not change a bit', async () => {
  expectSameGrid((await fillCard(card, { threads: 3 })).grid, whole);
});

test('a run that is stopped twice ends as an unbroken one, but not under another seed', async () => {
  const options = { threads: 1, checkpoint: path('saved.arrow'), resume: true };
  for (const done of [1, 2])
    await expectRefusal(
      () => fillCard(card, { ...options, signal: AbortSignal.abort() }),
      'INTERRUPTED',
      `after ${done} of 6`,
    );
  await expectRefusal(() => fillCard(card, { ...options, seed: 5 }), 'SETTINGS_MISMATCH', 'saved.arrow', 'seed');
  expectSameGrid((await fillCard(card, options)).grid, whole);
});

test('a run to a precision stops when it has it, or warns', async () => {
  const options = { events: 100_000, shards: 100, threads: 1 };
  const { directSum, provenance } = (await fillCard(card, { ...options, precision: 0.02 })).grid;
  const worst = Math.max(...directSum.errors.map((error, bin) => error / directSum.values[bin]));
  expect([worst <= 0.02, worst > 0.015, provenance.run.events < 100_000]).toEqual([true, true, true]);
  const warnings = [];
  await fillCard(card, {
    events: 3000,
    precision: 1e-4,
    threads: 1,
    onWarning: ({ message }) => warnings.push(message),
  });
  expect(warnings).toEqual([expect.stringContaining('Allow more events')]);
});

test.each([
  [{}, undefined],
  [{ SLURM_CPUS_PER_TASK: '3', SLURM_CPUS_ON_NODE: '8' }, 3],
  [{ OMP_NUM_THREADS: '1' }, undefined],
  [{ OMP_NUM_THREADS: '2', _CONDOR_SCRATCH_DIR: '/scratch' }, 2],
])('the allotment of %j is %s', (environment, cores) => {
  expect(allottedCores(environment)).toBe(cores);
});

test.each([3, 4, 5])('the channels of a point, filled at once at order %i, equal those filled one by one', (order) => {
  const [together, apart] = [0, 1].map(() =>
    createFiller({
      bins: [0, 1],
      orders: [{}, { alphas: 1 }],
      channels: 'jets',
      convolutions: [2212, -2212],
      axes: { x: { order, min: 0.02 } },
      reference: toyPdf,
      ...quiet,
    }),
  );
  for (let event = 1; event <= 50; event++) {
    const point = { observable: event / 40, order: event % 2, x: [event / 70, 0.3], scale2: 200 * event, event };
    const weights = [1, -2, 0, 3, 0.5, event, 7];
    together.fillChannels({ ...point, weights });
    for (const [channel, weight] of weights.entries()) apart.fill({ ...point, channel, weight });
  }
  const [got, want] = [together.toGrid(), apart.toGrid()];
  expect([got.filling, got.directSum]).toEqual([want.filling, want.directSum]);
  expectClose(convolve(got, toyPdf, quiet), convolve(want, toyPdf, quiet), 1e-13);
  const point = { bin: 0, order: 0, x: [0.1, 0.1], scale2: 200 };
  expect(() => together.fillChannels({ ...point, weights: [1] })).toThrow('7 channels');
  expect(() => together.fillChannels({ ...point, weights: [1, 1, 1, Number.NaN, 1, 1, 1] })).toThrow('weight is NaN');
});
