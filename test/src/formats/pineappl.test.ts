import { writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { GridfoldError, readGrid, toDense } from '../../../index.js';
import { expectClose, expectRefusal, scratch } from '../../support/checks.js';
import {
  array3,
  axis1,
  bytes,
  doubles,
  f64,
  list,
  sizes,
  sparseRows,
  u8,
  u32,
  u64,
  version0,
  version1,
} from '../../support/pineappl-files.js';

const path = scratch();

function read(content: Buffer, options = {}) {
  writeFileSync(path('own.pineappl'), content);
  return readGrid(path('own.pineappl'), options);
}

const nodesOf = ({ blocks: [block] }) => block.nodes.map((axis) => [...axis]);
const weightsOf = ({ blocks: [block] }) => [
  ...toDense(
    block,
    block.nodes.map((axis) => axis.length),
  ),
];

// PineAPPL's maps and reweighting, at the two nodes of each interpolated axis here.
const [X, Q2] = [
  [0.5, 0.01],
  [100, 1e4],
];
const Y = X.map((x) => 5 * (1 - x) - Math.log(x));
const TAU = Q2.map((q2) => Math.log(Math.log(q2 / 0.0625)));
const R = X.map((x) => (Math.sqrt(x) / (1 - 0.99 * x)) ** 3);

const explicit = (x1: number[], x2: number[], rows, tag = 4, scales = doubles([100])) =>
  bytes(u32(tag), sparseRows([1, x1.length, x2.length], 0, rows), scales, doubles(x1), doubles(x2));
const plain = explicit(
  [0.5, 0.1],
  [0.4, 0.2, 0.1],
  [
    [1, [1, 2]],
    [0, [3]],
  ],
);

describe('file version 0', () => {
  test.each([{}, { header: false, extras: 0 }, { extras: 2 }])('is read with %j', async (options) => {
    const grid = await read(version0([plain], options));
    expect(nodesOf(grid)).toEqual([[100], [0.5, 0.1], [0.4, 0.2, 0.1]]);
    expect(weightsOf(grid)).toEqual([0, 1, 2, 3, 0, 0]);
    expect(grid).toMatchObject({
      bins: [{ limits: [[0, 2]], normalisation: 2 }],
      orders: [{ alphas: 1, alpha: 2 }],
      channels: [{ entries: [{ pids: [2, 21], factor: 1 }] }],
      fkTable: false,
    });
  });

  test('rows run along the longer x axis', async () => {
    const grid = await read(
      version0([
        explicit(
          [0.4, 0.2, 0.1],
          [0.5, 0.1],
          [
            [1, [1, 2]],
            [0, [3]],
          ],
        ),
      ]),
    );
    expect(weightsOf(grid)).toEqual([0, 3, 1, 0, 2, 0]);
  });

  const dense = [
    u8(1),
    array3(
      [1, 2, 2],
      [1, 2, 3, 4].map((value) => f64(value)),
    ),
  ];
  test.each([
    ['dense', [u32(0), dense, u64(2, 2, 1, 1, 1, 2), u8(1), f64(...Y, ...TAU)], R, R],
    [
      'dense with two x axes',
      [u32(3), dense, u64(2, 2, 2, 1, 1, 1, 1, 2), u8(1, 0), f64(...Y, ...Y, ...TAU, 0)],
      R,
      [1, 1],
    ],
    [
      'sparse',
      [
        u32(2),
        sparseRows([2, 2, 2], 1, [
          [0, [1, 2]],
          [0, [3, 4]],
        ]),
        u64(2, 2, 1, 1),
        u8(1),
        f64(...Y, ...TAU),
      ],
      R,
      R,
    ],
  ])('a %s Lagrange subgrid gets its nodes and loses its reweighting', async (_, subgrid, r1, r2) => {
    const grid = await read(version0([subgrid]));
    expectClose(nodesOf(grid).flat().slice(-5), [Q2[1], ...X, ...X], 1e-13);
    expectClose(
      weightsOf(grid).slice(-4),
      [r1[0] * r2[0], 2 * r1[0] * r2[1], 3 * r1[1] * r2[0], 4 * r1[1] * r2[1]],
      1e-13,
    );
  });

  test('a renormalisation scale of its own gets an axis', async () => {
    const grid = await read(version0([explicit([0.5], [0.4], [[0, [7]]], 6, list([f64(400, 100)]))]));
    expect(nodesOf(grid)).toEqual([[400], [100], [0.5], [0.4]]);
    expect(grid.scales).toMatchObject({ renormalisation: { axis: 0 }, factorisation: { axis: 1 } });
  });

  test('a lepton beam is no convolution, and an FK table is known by its form', async () => {
    const metadata = { initial_state_1: '2212', initial_state_2: '11', lumi_id_types: 'evol' };
    const grid = await read(
      version0([explicit([0.5, 0.1], [1], [[0, [1, 2]]])], { pairs: [[103, 11]], metadata, order: [0, 0, 0, 0] }),
    );
    expect(grid).toMatchObject({ convolutions: [{ type: 'pdf', hadron: 2212 }], basis: 'evolution', fkTable: true });
    expect([nodesOf(grid), weightsOf(grid)]).toEqual([
      [[100], [0.5, 0.1]],
      [1, 2],
    ]);
  });

  test('a pair without its mirror image marks a folded grid', async () => {
    const folded = async (subgrids, metadata = {}) =>
      (
        await read(
          version0(subgrids, {
            pairs: [
              [2, 0],
              [0, 2],
            ],
            metadata,
          }),
        )
      ).folded;
    expect(await folded([plain, plain])).toBe(false);
    expect(await folded([plain, u32(5)])).toBe(true);
    expect(await folded([plain, u32(5)], { initial_state_2: '-2212' })).toBe(false);
  });

  test('raw events are refused', async () => {
    await expectRefusal(() => read(version0([u32(1)])), 'UNSUPPORTED', 'order 0, bin 0 and channel 0', 'raw events');
  });
});

const packed = [doubles([1, 2, 3]), sizes([1, 6]), sizes([2, 1]), sizes([2, 2, 2])];
const imported = [u32(2), packed, list([Q2, [50, 60], X].map(doubles))];

describe('file version 1', () => {
  test('holds two scales, their function, and the type of a convolution', async () => {
    const grid = await read(version1(imported));
    expect([nodesOf(grid), weightsOf(grid)]).toEqual([
      [Q2, [50, 60], X],
      [0, 1, 2, 0, 0, 0, 3, 0],
    ]);
    expect(grid).toMatchObject({
      bins: [
        {
          limits: [
            [1, 2],
            [5, 5],
          ],
          normalisation: 0.5,
        },
      ],
      convolutions: [{ type: 'polarised-pdf', hadron: -2212 }],
      scales: {
        renormalisation: { function: 'quadraticMean', axes: [0, 1] },
        factorisation: { axis: 1 },
        fragmentation: null,
      },
      labels: { value: { name: 'σ', unit: 'fb' } },
    });
  });

  test('an interpolated subgrid gets its nodes and loses its reweighting', async () => {
    const axes = [axis1(TAU[0], TAU[1], 2, 1, 1), axis1(TAU[0], TAU[1], 2, 1, 1), axis1(Y[0], Y[1], 2, 0, 0)];
    const grid = await read(version1([u32(0), packed, list(axes), list([u8(0), [u8(1), f64(9)], u8(0)])]));
    expectClose(nodesOf(grid).flat(), [...Q2, ...Q2, ...X], 1e-13);
    expectClose(weightsOf(grid), [0, R[1], 2 * R[0], 0, 0, 0, 3 * R[0], 0], 1e-13);
  });

  test('what is left out or unknown is named', async () => {
    const codes = [];
    await read(version1(imported, { tail: u64(1, 0, 0) }), { onWarning: ({ code }) => codes.push(code) });
    expect(codes).toEqual(['IGNORED_CONTENT']);
    await expectRefusal(() => read(bytes(Buffer.from('PineAPPL'), u64(2))), 'UNSUPPORTED', 'file version is 2');
    await expectRefusal(
      () =>
        read(
          version1(imported, {
            kinematics: [
              [1, 0],
              [0, 0],
              [0, 1],
            ],
          }),
        ),
      'UNSUPPORTED',
      'scales first',
    );
  });
});

test.each([version0([plain]), version1(imported)].map((content, version) => [version, content]))(
  'in version %i every cut is refused, and no damaged byte gives a foreign error',
  async (_, content) => {
    for (let at = 8; at < content.length; at++) {
      await expectRefusal(() => read(content.subarray(0, at)), 'CORRUPT_FILE', path('own.pineappl'), /at byte \d+/);
      const outcome = await read(
        content.map((byte, k) => (k === at ? byte ^ 128 : byte)),
        { onWarning() {} },
      ).catch((error) => error);
      expect(outcome instanceof GridfoldError || outcome.kind === 'grid', `byte ${at}: ${outcome}`).toBe(true);
    }
  },
);
