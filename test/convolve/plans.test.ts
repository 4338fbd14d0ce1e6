import { describe, expect, test } from 'vitest';
import { factorise } from '../../convolve/plan/factorise.js';
import { foldedBlocks } from '../../convolve/plan/symmetry.js';
import { convolve, convolveAll, convolveMany, createGrid, createPlan, type Grid, type Pdf } from '../../index.js';
import { BACKENDS_HERE } from '../support/backends.js';
import { expectClose, expectRefusal, quiet } from '../support/checks.js';
import { analyticPdfs, pdfsFor } from '../support/formula-pdfs.js';
import { block, channel, denseGrid, randomGrid, smallGrid } from '../support/grids.js';
import { naiveConvolution } from '../support/naive.js';

const { pdf } = analyticPdfs();
const count = (length: number) => Array.from({ length }, (_, k) => k);
const varied = (k: number, base: Pdf = pdf): Pdf => ({
  alphasQ2: (q2) => base.alphasQ2(q2) * (1 + 0.01 * k),
  xfxQ2: (pid, x, q2) => base.xfxQ2(pid, x, q2) * (1 + 0.1 * k + 0.01 * pid * x),
});

function expectSum(values: ArrayLike<number>, grid: Grid, members: Pdf[][], point = {}) {
  const wanted = members.map((member) => naiveConvolution(grid, member, point));
  expectClose(
    values,
    wanted.flatMap((one) => one.values),
    1e-13,
    wanted.flatMap((one) => one.sizes),
  );
}

describe('the plan', () => {
  const pairs = (...list: number[][]) => list.map(([a, b, factor = 1]) => ({ pids: [a, b], factor }));

  test.each([
    ['a product', pairs([1, -1], [1, -2], [2, -1], [2, -2]), 1],
    ['a row that is the sum of two', pairs([1, -1], [2, -2], [3, -1, 2], [3, -2, 0.5], [3, -3, 3], [2, -3, 6]), 2],
    ['a column that is the sum of two', pairs([1, -1], [2, -2], [1, -3], [2, -3], [3, -2], [3, -3]), 2],
    ['a diagonal', pairs([1, -1], [2, -2], [3, -3]), 3],
  ])('gives %s its rank', (_, entries, rank) => {
    expect(factorise({ entries }, 'pdg', [false, false])).toHaveLength(rank);
    const grid = smallGrid([[1]], { channels: [entries] });
    expectSum(convolve(grid, varied(1)), grid, [[varied(1), varied(1)]]);
  });

  test('folds mirror channels and symmetric halves, and keeps their results apart', () => {
    const x = [0.5, 0.1, 0.02];
    const blocks = [0, 1, 2].map((c) =>
      block(
        [0, 0, c],
        [[100, 400], x, x.slice(c % 2)],
        count(c % 2 ? 12 : 18).map((k) => k + c - 4.5),
      ),
    );
    const grid = smallGrid([[1]], { channels: [channel(2, 21), channel(21, 2), pairs([1, -1], [-1, 1])], blocks });
    const request = { header: grid, blocks: grid.blocks, sourceOf: [0, 0], conjugate: [false, false] };
    const folded = foldedBlocks(request).map(({ channel, luminosity, weights }) => [
      channel,
      luminosity,
      weights.length,
    ]);
    expect(folded).toEqual([
      [0, undefined, 18],
      [1, 0, 12],
      [2, undefined, 12],
      [2, 2, 6],
    ]);
    expect(foldedBlocks({ ...request, sourceOf: [0, 1] })).toBe(grid.blocks);
    for (const members of [[varied(0)], count(5).map((k) => varied(k))]) {
      const { values } = convolveAll(grid, members, { by: 'channel' });
      for (const c of [0, 1, 2])
        expectSum(
          values.filter((_, k) => k % 3 === c),
          createGrid({ ...grid, blocks: [blocks[c]] }),
          members.map((one) => [one, one]),
        );
    }
  });
});

describe('many grids together', () => {
  test('give what each gives alone', () => {
    const grids = count(30)
      .map(randomGrid)
      .filter(({ convolutions }) => convolutions.length <= 2);
    for (const [members, options] of [
      [[pdf], { by: 'order' }],
      [count(5).map((k) => varied(k)), { scales: 3, bins: [2, 0] }],
    ] as const) {
      for (const [k, { values, ...rest }] of convolveMany(grids, members, { ...options, ...quiet }).entries()) {
        const { values: alone, ...others } = convolveAll(grids[k], members, { ...options, ...quiet });
        expectClose(
          values,
          alone,
          1e-12,
          alone.map(() => Math.max(...alone.map(Math.abs))),
        );
        expect(rest).toEqual(others);
      }
    }
  });

  test('ask for a density once, and each is warned of its own bins', () => {
    let calls = 0;
    const range = { xMin: 1e-6, xMax: 1, q2Min: 1, q2Max: 200 };
    const counting = { ...pdf, range, xfxQ2: (pid, x, q2) => pdf.xfxQ2(pid, x, q2) + 0 * calls++ };
    const grids = [smallGrid([[1]]), smallGrid([[0], [2]]), smallGrid([[1]])];
    convolve(grids[0], counting);
    const once = calls;
    convolveMany(grids, [counting]);
    expect(calls).toBe(2 * once);
    const high = smallGrid([[0]], { bins: [0, 1, 2], blocks: [block([1, 0, 0], [[900], [0.3], [0.2]], [1])] });
    const [inside, outside] = convolveMany([grids[0], high], [counting], quiet);
    expect([inside.warnings, outside.warnings]).toEqual([
      [],
      [{ code: 'EXTRAPOLATED', message: expect.stringContaining('in bin 1:') }],
    ]);
  });
});

describe('a plan for arrays', () => {
  function setFrom(plan, member: number, pdfs: Pdf[]) {
    const densities = plan.nodes.map(({ x, q2, pids }, k) =>
      Float64Array.from([...x].flatMap((at, node) => pids.map((pid) => pdfs[k].xfxQ2(pid, at, q2[node])))),
    );
    plan.set(
      member,
      densities,
      plan.couplingScales.map((mu2) => pdfs[0].alphasQ2(mu2)),
    );
  }

  test('gives the defining sum, again and again', () => {
    for (const seed of count(16)) {
      const [grid, members, point] = [randomGrid(seed), [1, 3, 11][seed % 3], { xiR: 2, xiF: 0.7 }];
      const plan = createPlan(grid, { members, separate: true, ...point, ...quiet });
      const inputs = count(members).map((k) => pdfsFor(grid).map((one, side) => varied(k + side, one)));
      for (const [member, input] of inputs.entries()) setFrom(plan, member, input);
      const out = plan.run(new Float64Array(3 * members));
      inputs[members - 1] = pdfsFor(grid);
      setFrom(plan, members - 1, inputs[members - 1]);
      expect(plan.run(out)).toBe(out);
      expectSum(out, grid, inputs, point);
    }
  });

  test('refuses wrong arrays, and recovers from an overflow', async () => {
    const grid = smallGrid([[1]]);
    const [plan, out] = [createPlan(grid), new Float64Array(1)];
    const [size, alphas] = [plan.nodes[0].x.length * plan.nodes[0].pids.length, Float64Array.of(0.1)];
    const filled = (value: number) => new Float64Array(size).fill(value);
    await expectRefusal(() => plan.run(out), 'INVALID_ARGUMENT', 'not set');
    await expectRefusal(() => plan.set(1, filled(1), alphas), 'INVALID_ARGUMENT', 'no member 1');
    await expectRefusal(() => plan.set(0, new Float64Array(1), alphas), 'INVALID_ARGUMENT', `${size} values`);
    await expectRefusal(() => plan.set(0, filled(Number.NaN), alphas), 'NOT_FINITE', 'NaN');
    plan.set(0, filled(1e200), alphas);
    await expectRefusal(() => plan.run(new Float64Array(2)), 'INVALID_ARGUMENT', '1 values');
    await expectRefusal(() => plan.run(out), 'NOT_FINITE', 'overflows');
    setFrom(plan, 0, [pdf]);
    expect(plan.run(out)).toEqual(convolve(grid, pdf));
    await expectRefusal(() => createPlan(smallGrid([[0], [1]]), { xiF: 2 }), 'SCALE_VARIATION', 'storeLogarithms');
  });
});

describe('a large grid', () => {
  const grid = denseGrid(24, 12);
  const members = count(12).map((k) => varied(k));

  test('has the same results on every back end, alone and in a batch', () => {
    const first = createGrid({ ...grid, blocks: grid.blocks.filter(({ bin }) => bin === 0) });
    const [wanted] = naiveConvolution(first, [members[11], members[11]]).values;
    const all = BACKENDS_HERE.map((backend) => convolveAll(grid, members, { backend }).values);
    for (const [k, backend] of BACKENDS_HERE.entries()) {
      expectClose(all[k], all[0], 1e-13);
      expectClose(convolve(grid, members[11], { backend }), all[0].subarray(-24), 1e-13);
    }
    expectClose([all[0][11 * 24]], [wanted], 1e-13);
  });

  test.each([undefined, 'simd'] as const)('has the same bits on any number of threads: %s', async (backend) => {
    const on = (threads: number) => convolveAll(grid, members, { backend, threads }).values;
    const alone = on(1);
    for (let round = 0; round < 6; round++) {
      expect(on(2 + (round % 2))).toEqual(alone);
      // The threads need a moment to start.
      await new Promise((done) => setTimeout(done, 100));
    }
    await expectRefusal(() => on(0), 'INVALID_ARGUMENT', 'threads');
  });
});
