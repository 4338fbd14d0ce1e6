import { createHash } from 'node:crypto';
import type { Grid } from '../grid/grid.js';
import { shapeOf } from '../grid/sparse.js';
import { isGrid, type Table } from '../grid/table.js';
import { bytesOf } from './rows.js';

/** JSON with the keys of every object sorted. */
export function canonicalJson(value: unknown): string {
  return JSON.stringify(value, (_, item: unknown) =>
    typeof item === 'object' && item !== null && !Array.isArray(item)
      ? Object.fromEntries(Object.entries(item).sort(([a], [b]) => (a < b ? -1 : 1)))
      : item,
  );
}

/**
 * SHA-256 of all that bears on the results of a grid or a table. It is the same in every container, and blind to
 * labels, metadata and history. Catalogues store it, so what goes into it must never change.
 */
export function contentHash(value: Grid | Table): string {
  const hash = createHash('sha256');
  const add = (facts: unknown, arrays: readonly ArrayBufferView[] = []): void => {
    hash.update(canonicalJson([facts, arrays.map((array) => array.byteLength)]));
    for (const array of arrays) hash.update(bytesOf(array));
  };
  if (isGrid(value)) {
    const { bins, orders, basis, convolutions, folded, fkTable, flavours, flavourThresholds, denominators } = value;
    const channels = value.channels.map(({ entries }) => entries);
    const factors = value.columns.filter(({ role }) => role === 'factor');
    add({
      bins,
      orders,
      channels,
      basis,
      convolutions,
      scales: { ...value.scales, names: undefined },
      folded,
      fkTable,
      flavours,
      flavourThresholds,
      denominators,
      factors,
    });
    for (const { bin, order, channel, nodes, runs, weights } of value.blocks)
      add([bin, order, channel, shapeOf(nodes)], [...nodes, runs, weights]);
  } else {
    add({ kind: value.kind, settings: value.settings });
    for (const name of Object.keys(value.axes).sort()) add(name, [value.axes[name]]);
    for (const name of Object.keys(value.arrays).sort()) {
      const { axes, values, runs } = value.arrays[name];
      add([name, axes], runs === undefined ? [values] : [runs, values]);
    }
  }
  return hash.digest('hex');
}
