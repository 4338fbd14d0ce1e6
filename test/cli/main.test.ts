import { spawnSync } from 'node:child_process';
import { existsSync, openSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { gridfold } from '../support/command.js';

const built = (args: string[], flags: string[] = [], out: number | 'pipe' = 'pipe') =>
  spawnSync(process.execPath, [...flags, 'dist/cli.js', ...args], { encoding: 'utf8', stdio: ['ignore', out, 'pipe'] });
const CONVOLVE = ['convolve', 'grids/quickstart.parquet', '--pdf', 'toy', '--json'];

test('the version is that of the package', () => {
  expect(built(['--version']).stdout).toBe(`${JSON.parse(readFileSync('package.json', 'utf8')).version}\n`);
});

test('help is no error, and a wrong or missing command is one', async () => {
  expect(await gridfold('convolve', '--help')).toMatchObject({ code: 0, out: expect.stringContaining('Example:') });
  expect(built(['convolv'])).toMatchObject({ status: 2, stderr: expect.stringContaining('Did you mean convolve') });
  expect((await gridfold()).code).toBe(2);
});

test.runIf(existsSync('/dev/full'))('a result that cannot be written is an error', () => {
  expect(built(CONVOLVE, [], openSync('/dev/full', 'w'))).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('standard output'),
  });
});
