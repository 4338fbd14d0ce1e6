import { UnsupportedError } from '../../src/errors.js';
import { partonIndex } from '../../src/evolution/dglap/basis.js';
import { trimmed } from '../../src/grid/blocks.js';
import { orderIndices } from '../../src/grid/edit/orders.js';
import type { Block, Channel, Grid, Order } from '../../src/grid/grid.js';
import { expandLogarithms } from '../../src/grid/logarithms.js';
import { countsAt, isCentral } from '../../src/grid/orders.js';
import { PHOTON, partonsOf } from '../../src/grid/partons.js';
import { indexRanges } from '../../src/wording.js';
import type { FkSettings } from './settings.js';

/** What an FK table takes of a grid: the blocks that count at its scales, with every logarithm explicit. */
export interface Source {
  readonly orders: readonly Order[];
  readonly channels: readonly Channel[];
  readonly blocks: readonly Block[];
  /** The orders of the grid that are summed. */
  readonly selected: readonly number[];
  readonly photonDropped: boolean;
}

function refuse(message: string): never {
  throw new UnsupportedError('UNSUPPORTED', message);
}

/** Whether the channels with weights hold a photon. Other particles that do not evolve are refused. */
function hasPhoton({ channels, basis }: Grid, blocks: readonly Block[], drop: boolean): boolean {
  const filled = [...new Set(blocks.map(({ channel }) => channel))].sort((a, b) => a - b);
  const pidsOf = (channel: number): number[] =>
    channels[channel].entries.flatMap(({ pids }) =>
      pids.flatMap((id) => partonsOf(id, basis, false).map(([pid]) => pid)),
    );
  const foreign = filled.flatMap(pidsOf).find((pid) => partonIndex(pid) < 0 && pid !== PHOTON);
  if (foreign !== undefined)
    refuse(
      `The grid has the particle ${foreign}, which gridfold does not evolve. Delete its channels with "gridfold edit".`,
    );
  const photonic = filled.filter((channel) => pidsOf(channel).includes(PHOTON));
  if (photonic.length > 0 && !drop) {
    refuse(
      `The grid has a photon in the channels ${indexRanges(photonic)}, and gridfold does not evolve the photon. ` +
        'To make the table without these terms, set photon to drop.',
    );
  }
  return photonic.length > 0;
}

export function sourceOf(grid: Grid, settings: FkSettings): Source {
  if (grid.fkTable) refuse('The grid is an FK table already. Take the grid that it was made from.');
  if (grid.convolutions.length > 2)
    refuse(
      `An FK table has one or two convolutions, and the grid has ${grid.convolutions.length}. Integrate one out with "gridfold edit".`,
    );
  const selected =
    settings.orders === undefined
      ? grid.orders.flatMap(({ contribution }, index) => (contribution === undefined ? [index] : []))
      : orderIndices(grid, settings.orders);
  const wanted = selected.filter((index) => countsAt(grid.orders[index], 1));
  const { orders, blocks: all } = expandLogarithms(grid, grid.blocks, wanted, grid.scales);
  const counted = all.filter(({ order }) => isCentral(orders[order]));
  const photonDropped = hasPhoton(grid, counted, settings.photon === 'drop');
  const live = grid.channels.map(({ entries }) => entries.some(({ pids }) => !pids.includes(PHOTON)));
  const blocks = counted.filter(({ channel }) => live[channel]).map(trimmed);
  return {
    orders,
    channels: grid.channels,
    blocks: blocks.filter(({ weights }) => weights.length > 0),
    selected,
    photonDropped,
  };
}
