import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect } from 'vitest';
import { type ErrorCode, type Grid, GridfoldError, readGrid, writeGrid } from '../../index.js';

/** |got - want| <= tolerance |scale| for each entry; the scale is by default the wanted value. */
export function expectClose(got: ArrayLike<number>, want: ArrayLike<number>, tolerance: number, scale = want) {
  expect(got.length).toBe(want.length);
  expect(want.length).toBeGreaterThan(0);
  for (let k = 0; k < want.length; k++) {
    if (Math.abs(got[k] - want[k]) <= tolerance * Math.abs(scale[k])) continue;
    expect.fail(
      `entry ${k}: got ${got[k]}, want ${want[k]}: off by ${Math.abs((got[k] - want[k]) / scale[k])}, over ${tolerance}`,
    );
  }
}

export const worstError = (got: ArrayLike<number>, want: ArrayLike<number>) =>
  Math.max(...Array.from(want, (value, k) => Math.abs(got[k] / value - 1)));

export async function expectRefusal(action: () => unknown, code: ErrorCode, ...texts: (string | RegExp)[]) {
  const error = await (async () => action())().then(
    () => undefined,
    (thrown) => thrown,
  );
  expect(error).toBeInstanceOf(GridfoldError);
  for (const text of texts) expect(error.message).toMatch(text);
  expect(error.code).toBe(code);
}

/** Paths in a folder that lasts for the test file. Its name has a space and an accent. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), 'gridfold é '));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return (...names: string[]) => join(folder, ...names);
}

/** The grid itself, and the grid after a trip through each container. */
export async function withTrips(grid: Grid, path: (name: string) => string) {
  const grids = [grid];
  for (const file of ['trip.arrow', 'trip.parquet']) {
    await writeGrid(grid, path(file));
    grids.push(await readGrid(path(file)));
  }
  return grids;
}

export const quiet = { onWarning: () => {} };
export const xiOf = ([xiR, xiF, xiA = 1]: number[]) => ({ xiR, xiF, xiA });
