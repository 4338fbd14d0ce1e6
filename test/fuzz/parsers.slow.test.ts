import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, test } from 'vitest';
import { GridfoldError } from '../../index.js';
import { Random } from '../../src/numerics/random.js';
import { scratch } from '../support/checks.js';
import { mutate } from './mutate.js';
import { TARGETS } from './targets.js';

/** Damaged files for each reader. GRIDFOLD_FUZZ asks for more. */
const COUNT = Number(process.env.GRIDFOLD_FUZZ ?? 100);
const MOST_GROWTH = 300 * 1024;
const folder = scratch();

test.each(TARGETS)(
  'a damaged $file gives a value or a GridfoldError, in bounded memory',
  async ({ file, sample, read }) => {
    const path = folder(file);
    mkdirSync(dirname(path), { recursive: true });
    const sound = await sample(path);
    writeFileSync(path, sound);
    await read(path);
    const faults = new Map<string, number>();
    let refused = 0;
    for (let seed = 0; seed < COUNT; seed++) {
      writeFileSync(path, mutate(Buffer.from(sound), typeof sound === 'string', new Random(seed)));
      const peak = process.resourceUsage().maxRSS;
      try {
        await read(path);
      } catch (error) {
        if (error instanceof GridfoldError) refused++;
        else
          faults.set(
            String(error.stack ?? error)
              .split('\n')
              .slice(0, 3)
              .join(' '),
            seed,
          );
      }
      if (process.resourceUsage().maxRSS > peak + MOST_GROWTH) faults.set('a huge allocation', seed);
    }
    expect(Object.fromEntries(faults)).toEqual({});
    expect(refused).toBeGreaterThan(0);
  },
);
