import { readFileSync, writeFileSync } from 'node:fs';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { checkFiles, convertGrid } from '../../entries/checks.js';
import { mergeFiles, mergeToFile, storeLogarithms } from '../../entries/toolbox.js';
import {
  convolveAll,
  convolveFile,
  createGrid,
  type Grid,
  loadPdfSet,
  predict,
  predictFile,
  readGrid,
  writeGrid,
} from '../../index.js';
import { RandomFile } from '../../src/store/random-file.js';
import { expectClose, expectRefusal, quiet, scratch } from '../support/checks.js';
import { expectBadInput, gridfold } from '../support/command.js';
import { analyticPdfs, pdfsFor } from '../support/formula-pdfs.js';
import { denseGrid, randomGrid } from '../support/grids.js';

const limits = vi.hoisted(() => ({ piece: 0 }));
// A piece of a few blocks, so that small files go the way of large ones.
vi.mock('../../src/store/memory.js', async (original) => {
  const { pieceBytes } = await original<typeof import('../../src/store/memory.js')>();
  return {
    collectGarbage: () => {},
    makeRoom: () => {},
    pieceBytes: (options) => (options.memory === 300e6 ? limits.piece : pieceBytes(options)),
  };
});

const path = scratch();
const { pdf } = analyticPdfs();
const SMALL = { memory: 300e6, ...quiet };
const grid = denseGrid(3, 2);

function expectSame({ values, ...rest }, { values: wanted, ...others }) {
  expectClose(
    values,
    wanted,
    1e-12,
    wanted.map(() => Math.max(...wanted.map(Math.abs))),
  );
  expect(rest).toEqual(others);
}

beforeAll(async () => {
  limits.piece = 3000;
  for (const name of ['g.arrow', 'g.parquet']) await writeGrid(grid, path(name));
});

describe.each(['arrow', 'parquet'])('%s in pieces', (ending) => {
  const file = path(`g.${ending}`);

  test('grids of any shape give the results of the whole', async () => {
    for (let seed = ending.length; seed < 30; seed += 3) {
      const random = randomGrid(seed);
      await writeGrid(random, path(`r.${ending}`));
      const options =
        seed % 2 ? { scales: 3, by: 'order', ...quiet } : { bins: [2, 1], channels: [0, 2], xiR: 2, ...quiet };
      expectSame(
        await convolveFile(path(`r.${ending}`), [pdfsFor(random)], { ...options, ...SMALL }),
        convolveAll(random, [pdfsFor(random)], options),
      );
    }
  });

  test('logarithms are rebuilt from orders in other pieces, and a warning comes once', async () => {
    const narrow = { ...pdf, range: { xMin: 0.01, xMax: 1, q2Min: 1, q2Max: 1e6 } };
    for (const options of [
      { scales: 7, orders: [1] },
      { normalised: true, bins: [1] },
    ] as const) {
      const result = await convolveFile(file, [narrow], { ...options, ...SMALL });
      expectSame(result, convolveAll(grid, [narrow], { ...options, ...quiet }));
      expect(result.warnings.map(({ code }) => code)).toEqual(['EXTRAPOLATED']);
    }
    await expectRefusal(() => convolveFile(file, [pdf], { xiF: 2, rebuild: false, ...SMALL }), 'SCALE_VARIATION');
  });

  test('a prediction is that of the whole', async () => {
    const [set, options] = [await loadPdfSet('toy'), { scales: 3, integrated: true, ...quiet } as const];
    const numbers = ({ bins }) => bins.flatMap(({ value, scaleValues }) => [value, ...scaleValues]);
    expectClose(
      numbers(await predictFile(file, set, { ...options, ...SMALL })),
      numbers(predict(grid, set, options)),
      1e-13,
    );
  });

  test('damage is found, also in the index of a block that would be passed over', async () => {
    const bytes = readFileSync(file);
    const weight = bytes.indexOf(Buffer.from(grid.blocks[5].weights.slice(3, 5).buffer));
    const bins = bytes.indexOf(Buffer.from(Int32Array.from(grid.blocks, ({ bin }) => bin).buffer));
    for (const [at, value, row] of [
      [weight, bytes[weight] ^ 1, 5],
      [bins + 16, 0, 4],
    ]) {
      writeFileSync(path('bad'), Buffer.from(bytes).fill(value, at, at + 1));
      await expectRefusal(
        () => convolveFile(path('bad'), [pdf], { bins: [1], ...SMALL }),
        'CORRUPT_FILE',
        `row ${row} `,
      );
      expect((await checkFiles([path('bad')], SMALL)).passed).toBe(false);
    }
    for (const length of [bytes.length - 1, bytes.length >> 1]) {
      writeFileSync(path('cut'), bytes.subarray(0, length));
      await expectRefusal(() => convolveFile(path('cut'), [pdf], SMALL), 'CORRUPT_FILE', 'closing mark');
    }
  });

  test('a conversion keeps every bit', async () => {
    const other = path(ending === 'arrow' ? 'copy.parquet' : 'copy.arrow');
    expect(await convertGrid(file, other, SMALL)).toMatchObject({
      check: { status: 'passed', message: expect.stringContaining('checksum') },
    });
    expect(await readGrid(other)).toEqual(grid);
  });

  test.each(['add', 'average', 'join'] as const)('a merge has the bits of one in memory: %s', async (mode) => {
    const second = denseGrid(3, 3, 1);
    const inputs: Grid[] = [
      createGrid({ ...second, channels: second.channels.toReversed(), blocks: second.blocks.toReversed() }),
      createGrid({ ...denseGrid(2, 1, 2), bins: mode === 'join' ? [-4, -2, 0] : [0, 2, 4] }),
    ];
    const files = [file, path(`second.${ending}`), path('third.pineappl')];
    for (const [k, input] of inputs.entries()) await writeGrid(input, files[k + 1], quiet);
    const options = { mode, events: mode === 'average' ? [1, 2, 4] : undefined, ...quiet };
    const pieces = vi.fn();
    await mergeToFile(files, path(`all.${ending}`), { ...options, ...SMALL, onProgress: pieces });
    expect(pieces.mock.calls.length).toBeGreaterThan(files.length);
    expect(await readGrid(path(`all.${ending}`))).toEqual(await mergeFiles(files, options));
  });
});

test('a check in pieces agrees with one of the whole, and finds a changed weight', async () => {
  const stored = storeLogarithms(denseGrid(1, 1));
  const file = path('checked.arrow');
  await writeGrid(stored, file);
  await checkFiles([file], { update: true });
  const statuses = async () =>
    Object.fromEntries((await checkFiles([file], SMALL)).files[0].checks.map(({ name, status }) => [name, status]));
  expect(await statuses()).toEqual({
    file: 'passed',
    bins: 'passed',
    'scale logarithms': 'passed',
    'expected results': 'passed',
  });
  const blocks = stored.blocks.map((block, k) =>
    k < stored.blocks.length - 1 ? block : { ...block, weights: block.weights.map((weight) => 3 * weight) },
  );
  await writeGrid(createGrid({ ...stored, blocks }), file);
  expect(await statuses()).toMatchObject({ 'scale logarithms': 'warning', 'expected results': 'failed' });
});

test('only the chosen weights are read', async () => {
  const large = denseGrid(20, 12);
  await writeGrid(large, path('large.arrow'));
  const read = vi.spyOn(RandomFile.prototype, 'read');
  const part = await readGrid(path('large.arrow'), { bins: [7], channels: [1] });
  const { values } = await convolveFile(path('large.arrow'), [pdf], { bins: [7], orders: [0] });
  const bytes = read.mock.calls.reduce((sum, [, length]) => sum + length, 0);
  read.mockRestore();
  expect(part.blocks).toEqual(large.blocks.filter(({ bin, channel }) => bin === 7 && channel === 1));
  expect(values).toEqual(convolveAll(large, [pdf], { bins: [7], orders: [0] }).values);
  expect(bytes).toBeGreaterThan(0);
  expect(bytes).toBeLessThan(readFileSync(path('large.arrow')).length / 4);
});

test('--memory takes a size with its unit, and says when it cannot be kept', async () => {
  const convolve = (file: string, size: string) => gridfold('convolve', file, '--pdf', 'toy', '--memory', size);
  expect(await convolve(path('g.arrow'), '0.3 gb')).toEqual(await convolve(path('g.arrow'), '2GiB'));
  expect((await convolve(path('g.arrow'), '500')).error).toContain('its unit');
  expectBadInput(await convolve(path('g.arrow'), '100M'), 'at least 200 MB');
  await writeGrid(grid, path('g.pineappl'), quiet);
  expect((await convolve(path('g.pineappl'), '300MB')).error).toContain('is held whole');
});
