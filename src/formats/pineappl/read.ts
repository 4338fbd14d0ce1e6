import { basename } from 'node:path';
import { corruptFile } from '../../errors.js';
import { toChannel } from '../../grid/channels.js';
import { createGrid } from '../../grid/create-grid.js';
import { looksFolded } from '../../grid/folding.js';
import type { Grid } from '../../grid/grid.js';
import { sameNode } from '../../grid/maps.js';
import { powersOf } from '../../grid/orders.js';
import { hasBytes } from '../../store/read-file.js';
import { soundOrCorrupt } from '../../store/sound.js';
import type { WarningHandler } from '../../warnings.js';
import { Bincode } from './bincode.js';
import type { Contents } from './contents.js';
import { fromKeys } from './keys.js';
import { readVersion0 } from './version0.js';
import { readVersion1 } from './version1.js';

const MAGIC = 'PineAPPL';

/** Old files have no header. They start with the array of subgrids: a 1, three dimensions and their product. */
export function isPineappl(bytes: Buffer): boolean {
  if (hasBytes(bytes, MAGIC)) return true;
  if (bytes[0] !== 1 || bytes.length < 33) return false;
  const [orders, bins, channels, count] = [1, 9, 17, 25].map((at) => bytes.readBigUInt64LE(at));
  return count > 0n && orders * bins * channels === count;
}

/** The file does not say that it is an FK table: it has no couplings, one scale node, and plain partons as channels. */
function isFkTable({ orders, channels, blocks, scales, metadata }: Contents): boolean {
  const scale = blocks[0]?.nodes[0][0];
  return (
    orders.length === 1 &&
    powersOf(orders[0]).every((power) => power === 0) &&
    blocks.every(({ nodes }) =>
      nodes.slice(0, scales.axes).every((axis) => axis.every((node) => sameNode(node, scale))),
    ) &&
    ('fk_assumptions' in metadata || channels.every(({ entries }) => entries.length === 1 && entries[0].factor === 1))
  );
}

/** A PineAPPL grid of file version 0 or 1, from its unpacked bytes. */
export function readPineappl(file: string, bytes: Buffer, onWarning: WarningHandler): Grid {
  const input = new Bincode(file, bytes, 'the PineAPPL header');
  if (hasBytes(bytes, MAGIC)) input.take(MAGIC.length);
  const version = input.position > 0 ? input.u64() : 0;
  if (version > 1)
    input.unsupported(`the file version is ${version}. Versions 0 and 1 can be read; look for a newer gridfold`);
  const contents = version === 0 ? readVersion0(input) : readVersion1(input, onWarning);
  const { shape, ...fields } = contents;
  const counts = [fields.orders.length, fields.bins.length, fields.channels.length];
  if (String(counts) !== String(shape)) {
    throw corruptFile(file, `it has ${shape.join(' x ')} subgrids for ${counts.join(' x ')} orders, bins and channels`);
  }
  const { metadata, labels, folded, energy, frozen, history, fk } = fromKeys(
    fields.metadata,
    fields.bins[0]?.limits.length ?? 0,
    fields.blocks.reduce((count, block) => count + block.weights.length, 0),
  );
  const channels = fields.channels.map(toChannel);
  return soundOrCorrupt(file, () =>
    createGrid({
      ...fields,
      channels,
      metadata,
      labels,
      energy,
      scales: { ...fields.scales, frozen },
      folded: folded ?? looksFolded({ channels, convolutions: fields.convolutions }, fields.blocks),
      fkTable: fk !== undefined || isFkTable(contents),
      fk,
      provenance: {
        history: [...history, `read from ${basename(file)} (PineAPPL file version ${version})`],
        origin: 'PineAPPL',
      },
    }),
  );
}
