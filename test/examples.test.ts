import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { scratch } from './support/checks.js';

const path = scratch();

test.each(readdirSync('examples'))('%s runs and prints numbers', (name) => {
  const { status, stdout, stderr } = spawnSync(process.execPath, [resolve('examples', name)], {
    cwd: path(),
    encoding: 'utf8',
  });
  expect([status, stderr]).toEqual([0, '']);
  expect(stdout).toMatch(/\d\.\d|\de-\d/);
  expect(stdout).not.toMatch(/NaN|undefined/);
});
