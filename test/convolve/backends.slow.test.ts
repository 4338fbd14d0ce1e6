import { readdirSync } from 'node:fs';
import { test } from 'vitest';
import { usualPoints } from '../../convolve/usual-points.js';
import { convolveAll, loadPdfSet, probePdfs, readGrid } from '../../index.js';
import { BACKENDS_HERE } from '../support/backends.js';
import { expectClose, quiet } from '../support/checks.js';
import { dataPath, hasData } from '../support/data.js';

const files = (hasData ? ['pineappl', 'pineappl-v1', 'fastnlo', 'applgrid'] : []).flatMap((folder) =>
  readdirSync(dataPath(`grids/${folder}`)).map((file) => `${folder}/${file}`),
);

test.skipIf(!hasData).each(files)('all back ends agree on %s, alone and in a batch', async (file) => {
  const grid = await readGrid(dataPath(`grids/${file}`), quiet);
  const set = await loadPdfSet('CT10nlo');
  const members = [0, 1, 2, 3, 4].map((k) =>
    grid.convolutions.map(({ type }) => (type === 'pdf' ? set.member(k) : probePdfs[0])),
  );
  const options = { scales: usualPoints(grid), ignoreCoupling: true, assumeUnfolded: true, ...quiet };
  const wanted = convolveAll(grid, members, { ...options, backend: 'typescript' }).values;
  for (const backend of BACKENDS_HERE) {
    expectClose(convolveAll(grid, members, { ...options, backend }).values, wanted, 1e-13);
    expectClose(
      convolveAll(grid, [members[0]], { ...options, backend }).values,
      wanted.subarray(0, wanted.length / 5),
      1e-13,
    );
  }
});
