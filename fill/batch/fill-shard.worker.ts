import type { Job } from '../../src/pool.js';
import { openRun, type RunSource } from '../card-run.js';
import type { FillState } from '../filler.js';
import type { Tuning } from '../run.js';

const job: Job<{ readonly source: RunSource; readonly tuning: Tuning }, number, FillState> = {
  name: 'fill-shard',
  async prepare({ source, tuning }) {
    // The main thread has opened the same run, and given its warnings.
    const run = await openRun(source, { onWarning: () => {} });
    return (index) => run.shard(tuning, index);
  },
};

export default job;
