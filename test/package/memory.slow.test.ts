import { execFileSync } from 'node:child_process';
import { beforeAll, expect, test } from 'vitest';
import { measureMemory } from '../../bench/parts/memory.js';

beforeAll(() => void execFileSync(process.execPath, ['--import', 'tsx', 'scripts/build-bench.ts']));

test.each(['arrow', 'parquet'])(
  'a large grid from %s and its plan take at most 3 times its weights, and go with it',
  async (extension) => {
    // The C library keeps some of what the collector's own threads have freed, up to 50 MB, by the luck of their timing.
    // The benchmark counts that too.
    const { weights, withPlan, afterwards } = await measureMemory(extension, 100, ['--single-threaded-gc']);
    expect(withPlan / weights).toBeGreaterThan(1);
    expect(withPlan / weights).toBeLessThan(3);
    // What stays is the grown heap of the engine: far less than either copy of the weights.
    expect(afterwards / weights).toBeLessThan(0.5);
  },
);
