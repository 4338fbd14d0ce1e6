import { readFileSync, writeFileSync } from 'node:fs';
import { crc32, gzipSync } from 'node:zlib';
import { tableFromIPC } from '@uwdata/flechette';
import { tableFromArrays, tableToIPC } from 'apache-arrow';
import { parquetMetadata, parquetReadObjects } from 'hyparquet';
import { describe, expect, test } from 'vitest';
import {
  createGrid,
  createTable,
  GridfoldError,
  readGrid,
  readTable,
  toSparse,
  writeGrid,
  writeTable,
} from '../../../index.js';
import { expectRefusal, scratch } from '../../support/checks.js';
import { block, randomGrid, smallGrid } from '../../support/grids.js';

const path = scratch();
const bytesOf = (array) => Buffer.from(array.buffer, array.byteOffset, array.byteLength);
const arrayBuffer = (bytes) => new Uint8Array(bytes).buffer;

const awkward = smallGrid([{ alphas: 1, onlyAtXiF: 2, contribution: 'threshold' }], {
  bins: [{ limits: [[-0, 0.1 + 0.2]], normalisation: Number.MIN_VALUE }],
  metadata: { note: 'σ "quoted"\n\u{1f600}', __proto__x: '' },
  columns: [{ name: 'hadronisation', role: 'factor', values: [1.05] }],
  blocks: [block([0, 0, 0], [[100], [1, 1e-300], [0.5, 0.1]], [Number.MIN_VALUE, -Number.MAX_VALUE, 1 / 3, 1e-310])],
});

const table = createTable({
  kind: 'test-operator',
  settings: { order: 2, masses: { c: 1.4, b: 4.75 } },
  axes: { x: Float64Array.of(0.1, 0.5, 0.9), q2: Float64Array.of(4, 9) },
  arrays: {
    dense: { axes: ['q2', 'x'], values: Float64Array.of(1, -0, 3, 0, 5, 1 / 3) },
    sparse: { axes: ['x', 'x'], values: Float64Array.of(7, 8), runs: toSparse([0, 0, 0, 0, 7, 8, 0, 0, 0], 3).runs },
    scalar: { axes: [], values: Float64Array.of(Math.PI) },
  },
});

describe.each(['arrow', 'parquet'])('%s', (extension) => {
  const file = path(`grid.${extension}`);
  const stored = async (grid) => {
    await writeGrid(grid, file);
    return readFileSync(file);
  };
  const readFrom = (bytes) => {
    writeFileSync(path('other'), bytes);
    return readGrid(path('other'));
  };

  test('gives every grid back to the bit, whatever the file is called', async () => {
    const grids = [
      awkward,
      createGrid({ ...awkward, blocks: [] }),
      ...Array.from({ length: 20 }, (_, seed) => randomGrid(seed)),
    ];
    for (const grid of grids) expect(await readFrom(await stored(grid))).toStrictEqual(grid);
    expect(await readFrom(gzipSync(await stored(awkward)))).toStrictEqual(awkward);
  });

  test('gives back a grid of several batches', async () => {
    const blocks = Array.from({ length: 9000 }, (_, k) => block([0, 0, 0], [[100], [0.5], [0.1]], [k + 1]));
    const back = await readFrom(await stored(smallGrid([[0]], { blocks })));
    expect(back.blocks.map(({ weights }) => weights[0])).toEqual(blocks.map((_, k) => k + 1));
  });

  test('writes the same bytes for the same grid', async () => {
    expect((await stored(randomGrid(1))).equals(await stored(randomGrid(1)))).toBe(true);
  });

  test('never gives another grid after one bit has changed', async () => {
    const bytes = await stored(awkward);
    let refused = 0;
    for (let at = 0; at < bytes.length; at++) {
      const damaged = Buffer.from(bytes);
      damaged[at] ^= 1 << (at % 8);
      const outcome = await readFrom(damaged).catch((error) => error);
      if (outcome instanceof GridfoldError) refused++;
      else expect(outcome, `byte ${at}`).toStrictEqual(awkward);
    }
    expect(refused).toBeGreaterThan(bytes.length / 3);
  });

  test('names the block whose weights are damaged', async () => {
    const bytes = await stored(awkward);
    bytes[bytes.indexOf(bytesOf(awkward.blocks[0].weights))] ^= 2;
    await expectRefusal(() => readFrom(bytes), 'CORRUPT_FILE', path('other'), 'row 0 (bin 0, order 0, channel 0)');
  });

  test('refuses a file that is cut', async () => {
    const bytes = await stored(awkward);
    for (const length of [8, 100, bytes.length - 1]) {
      await expectRefusal(() => readFrom(bytes.subarray(0, length)), 'CORRUPT_FILE', `byte ${length}`, 'copy it again');
    }
  });

  test('refuses a newer format version', async () => {
    const text = (await stored(awkward)).toString('latin1');
    const [header] = /\{"version":1,.*?"history":\[\]\}\}/s.exec(text);
    const sum = (value) => String(crc32(Buffer.from(value, 'latin1')));
    // The checksum must keep its number of digits, so that nothing in the file moves.
    const newer = [2, 3, 4, 5, 6, 7, 8, 9]
      .map((version) => header.replace('1', version))
      .find((value) => sum(value).length === sum(header).length);
    const bytes = Buffer.from(text.replaceAll(header, () => newer).replaceAll(sum(header), sum(newer)), 'latin1');
    await expectRefusal(() => readFrom(bytes), 'UNSUPPORTED', 'Upgrade gridfold');
  });

  test('holds a table, and names the setting that differs', async () => {
    await writeTable(table, file);
    expect(await readTable(file, { kind: 'test-operator', settings: { order: 2 } })).toStrictEqual(table);
    const other = { kind: 'test-operator', settings: { masses: { c: 1.4, b: 4.5 } } };
    await expectRefusal(() => readTable(file, other), 'SETTINGS_MISMATCH', 'masses.b = 4.75', '4.5');
    await expectRefusal(() => readTable(file, { kind: 'spline' }), 'SETTINGS_MISMATCH', 'kind');
    await expectRefusal(() => readGrid(file), 'UNKNOWN_FORMAT', 'readTable');
    await stored(awkward);
    await expectRefusal(() => readTable(file), 'UNKNOWN_FORMAT', 'readGrid');
  });
});

describe('independent readers', () => {
  const grid = randomGrid(5);
  const expectContent = (headerText, rows, arrayOf) => {
    expect(JSON.parse(headerText)).toMatchObject({
      version: 1,
      kind: 'grid',
      bins: grid.bins,
      channels: grid.channels,
    });
    expect(rows.length).toBe(grid.blocks.length);
    expect(rows.length).toBeGreaterThan(5);
    grid.blocks.forEach(({ bin, order, channel, nodes, runs, weights }, index) => {
      const row = rows[index];
      const arrays = [
        arrayOf(Int32Array, row.shape),
        arrayOf(Float64Array, row.nodes),
        arrayOf(Uint32Array, row.runs),
        arrayOf(Float64Array, row.weights),
      ];
      expect([row.bin, row.order, row.channel, Number(row.count)]).toEqual([bin, order, channel, weights.length]);
      expect(row.sum).toBe(weights.reduce((a, b) => a + b));
      expect(arrays.map((array) => [...array])).toEqual([
        nodes.map((axis) => axis.length),
        nodes.flatMap((axis) => [...axis]),
        [...runs],
        [...weights],
      ]);
      expect(Number(row.checksum)).toBe(
        crc32(Buffer.concat([Int32Array.of(index, bin, order, channel), ...arrays].map(bytesOf))),
      );
    });
  };

  test('flechette reads the Arrow file as the manual describes it', async () => {
    await writeGrid(grid, path('independent.arrow'));
    const read = tableFromIPC(readFileSync(path('independent.arrow')));
    expectContent(read.schema.metadata.get('gridfold.header'), read.toArray(), (Kind, list) => Kind.from(list));
  });

  test('hyparquet reads the Parquet file as the manual describes it', async () => {
    await writeGrid(grid, path('independent.parquet'));
    const file = arrayBuffer(readFileSync(path('independent.parquet')));
    const header = parquetMetadata(file).key_value_metadata.find(({ key }) => key === 'gridfold.header').value;
    expectContent(
      header,
      await parquetReadObjects({ file, utf8: false }),
      (Kind, bytes) => new Kind(arrayBuffer(bytes)),
    );
  });
});

test('the weights from an Arrow file are views of one buffer', async () => {
  await writeGrid(randomGrid(5), path('views.arrow'));
  expect(new Set((await readGrid(path('views.arrow'))).blocks.map(({ weights }) => weights.buffer)).size).toBe(1);
});

test.each([
  ['', 'it is empty'],
  ['bin,value\n0,1\n', 'starts with the bytes'],
  ['version https://git-lfs.github.com/spec/v1\n', 'git lfs pull'],
  [tableToIPC(tableFromArrays({ a: Int32Array.of(1) }), 'file'), 'lack the key gridfold.header'],
])('foreign file %# is refused for what it is', async (content, text) => {
  writeFileSync(path('foreign.parquet'), content);
  await expectRefusal(() => readGrid(path('foreign.parquet')), 'UNKNOWN_FORMAT', path('foreign.parquet'), text);
});

test('a table of the wrong size is refused', async () => {
  const arrays = { short: { axes: ['x'], values: Float64Array.of(1) } };
  await expectRefusal(() => createTable({ ...table, arrays }), 'INVALID_TABLE', '"short"', '3 values');
});
