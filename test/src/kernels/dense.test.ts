import { describe, test } from 'vitest';
import { OUTER_NODES } from '../../../src/kernels/kernels.js';
import { Workspace } from '../../../src/kernels/workspace.js';
import { ChebyshevGrid } from '../../../src/numerics/chebyshev.js';
import { BACKENDS_HERE } from '../../support/backends.js';
import { expectClose } from '../../support/checks.js';

const filled = (length: number, seed: number) => Array.from({ length }, (_, k) => 1.5 + Math.sin(seed * (k + 1) ** 2));

describe.each(BACKENDS_HERE)('%s', (backend) => {
  test.each([
    [1, 1, 8],
    [3, 5, 16],
    [4, 19, 24],
  ])('multiplies %i x %i by %i columns', (rows, depth, columns) => {
    const workspace = new Workspace(0, backend);
    const [a, b, before] = [filled(rows * depth, 1), filled(depth * columns, 2), filled(rows * columns, 3)];
    const [left, right, out] = [a, b, before].map((values) => workspace.storeReals(values));
    const starts = Array.from({ length: columns / 8 }, (_, strip) => 2 * strip);
    workspace.kernels.multiply(
      out,
      columns,
      left,
      depth,
      right,
      columns,
      rows,
      depth,
      columns,
      workspace.storeIntegers(starts),
      0.5,
      1,
    );
    const wanted = before.map((value, at) => {
      const [row, column] = [Math.floor(at / columns), at % columns];
      for (let k = starts[column >> 3]; k < depth; k++) value += 0.5 * a[row * depth + k] * b[k * columns + column];
      return value;
    });
    expectClose(workspace.reals.subarray(out, out + wanted.length), wanted, 1e-14);
  });

  test.each([
    [5, 0.3, 0.7],
    [6, 0, 1],
  ])('interpolates polynomials on %i inner nodes', (count, u, v) => {
    const workspace = new Workspace(0, backend);
    const [inner, outer] = [new ChebyshevGrid(0, 1, count), new ChebyshevGrid(0, 1, OUTER_NODES)];
    const rule = (grid) => {
      const odd = grid.nodes.length % 2;
      return workspace.storeReals([
        ...grid.nodes,
        ...Array(odd).fill(2),
        ...grid.nodes.map((_, j) => grid.sign(j)),
        ...Array(odd).fill(0),
      ]);
    };
    const f = (lane: number, s: number, t: number) => (lane + 1 + s) ** 4 * (2 - t) ** lane;
    const values = [0, 2, 4].flatMap((lane) =>
      [...inner.nodes].flatMap((s) => [...outer.nodes].flatMap((t) => [f(lane, s, t), f(lane + 1, s, t)])),
    );
    const [innerRule, outerRule, address, scratch] = [
      rule(inner),
      rule(outer),
      workspace.storeReals(values),
      workspace.allocate(32),
    ];
    workspace.kernels.barycentric(innerRule, count, u, outerRule, v, address, 3, scratch);
    expectClose(
      workspace.reals.subarray(scratch, scratch + 6),
      [0, 1, 2, 3, 4, 5].map((lane) => f(lane, u, v)),
      1e-14,
    );
  });
});
