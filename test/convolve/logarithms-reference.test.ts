import { describe, expect, test } from 'vitest';
import { deleteLogarithms, keepOrders } from '../../entries/toolbox.js';
import { convolve, convolveAll, readGrid } from '../../index.js';
import { powersOf } from '../../src/grid/orders.js';
import { expectClose, xiOf } from '../support/checks.js';
import { dataPath, hasData } from '../support/data.js';
import { analyticPdfs } from '../support/formula-pdfs.js';
import { reference } from '../support/reference.js';

const figures = reference('grids/scale-logs');
const { pdf } = analyticPdfs(figures.pdf);
const tolerance =
  typeof figures.tolerance === 'number'
    ? figures.tolerance
    : Number(/at most ([\d.e-]*\d)/.exec(figures.tolerance)?.[1]);

describe.skipIf(!hasData)('logarithms rebuilt from central weights are those that the generators stored', () => {
  test.each(figures.grids)('$file', async ({ file, nf, xi, by_order: listed }) => {
    const grid = await readGrid(dataPath(file));
    const kept = [...grid.orders.keys()].filter((k) =>
      listed.some(({ order }) => String(order) === String(powersOf(grid.orders[k]))),
    );
    const bare = deleteLogarithms(keepOrders(grid, kept));
    const sumOf = (terms) => grid.bins.map((_, bin) => terms.reduce((sum, { values }) => sum + values[bin], 0));
    const total = sumOf(listed);
    const options = { ...xiOf(xi), flavours: nf };
    const result = convolve(bare, pdf, options);
    expect(result.rebuilt?.flavours).toEqual([nf]);
    expectClose(result, total, tolerance);
    // With the logarithms of xiF alone put back, the difference is that of xiR.
    const withoutR = convolveAll(
      keepOrders(
        grid,
        kept.filter((k) => grid.orders[k].logXiR === 0),
      ),
      [pdf],
      options,
    );
    expectClose(withoutR.values, total, tolerance);
  });
});
