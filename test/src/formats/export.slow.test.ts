import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { convertGrid, diffFiles } from '../../../entries/checks.js';
import { unpack } from '../../../src/formats/unpack.js';
import { quiet, scratch } from '../../support/checks.js';
import { dataPath, hasData } from '../../support/data.js';

const path = scratch();
const filesIn = (folder: string) =>
  hasData ? readdirSync(dataPath(`grids/${folder}`)).map((name) => `${folder}/${name}`) : [];

describe.skipIf(!hasData)('public files written for PineAPPL', () => {
  test.each(['pineappl', 'pineappl-v1', 'fastnlo', 'applgrid'].flatMap(filesIn))(
    '%s keeps its results',
    async (file) => {
      const { check } = await convertGrid(dataPath(`grids/${file}`), path('g.pineappl.lz4'), { rtol: 1e-12, ...quiet });
      expect(check.status).toBe('passed');
      if (file.startsWith('pineappl'))
        expect((await diffFiles(dataPath(`grids/${file}`), path('g.pineappl.lz4'), { rtol: 0 })).passed).toBe(true);
    },
  );

  test('all between the subgrids and the metadata has the bytes that PineAPPL writes', async () => {
    const source = dataPath('grids/pineappl-v1/filled_ppbar.pineappl.lz4');
    const { grid } = await convertGrid(source, path('g.pineappl'));
    const [ours, theirs] = [path('g.pineappl'), source].map((file) => unpack(file, readFileSync(file)));
    const start = Buffer.concat(
      [BigUint64Array.of(3n, 1n), Float64Array.from(grid.bins[0].limits[0])].map((array) => Buffer.from(array.buffer)),
    );
    // Each of the first keys follows its length and the number of keys.
    const between = (bytes: Buffer, key: string) =>
      bytes.subarray(bytes.lastIndexOf(start), bytes.lastIndexOf(key) - 16);
    expect(between(ours, 'gridfold_folded').length).toBeGreaterThan(400);
    expect(between(ours, 'gridfold_folded')).toEqual(between(theirs, 'pineappl_gitversion'));
    expect(ours.subarray(-50)).toEqual(theirs.subarray(-50));
  });
});
