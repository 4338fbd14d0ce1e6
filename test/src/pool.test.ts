import { expect, test } from 'vitest';
import { runJob } from '../../src/pool.js';

const job = { name: 'scaling', prepare: (factor) => (task) => factor * task };

test('with one thread the tasks run here, in order, with progress', async () => {
  const seen = [];
  const results = await runJob(job, 3, [1, 2, 5], { threads: 1, onProgress: (done, total) => seen.push(done / total) });
  expect(results).toEqual([3, 6, 15]);
  expect(seen).toEqual([1 / 3, 2 / 3, 1]);
  await expect(runJob(job, 3, [1], { threads: 0.5 })).rejects.toThrow(/whole number/);
});
