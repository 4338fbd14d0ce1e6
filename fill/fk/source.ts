import { UnsupportedError } from '../../src/errors.js';
import { partonIndex } from '../../src/evolution/dglap/basis.js';
import { plainBlocks } from '../../src/evolution/logarithms/plain-blocks.js';
import { VariationRules } from '../../src/evolution/logarithms/variation.js';
import { trimmed } from '../../src/grid/blocks.js';
import { orderIndices } from '../../src/grid/edit/orders.js';
import type { Block, Channel, Grid, Order } from '../../src/grid/grid.js';
import { logarithmsAt, type ScalePoint } from '../../src/grid/orders.js';
import { PHOTON, partonsOf } from '../../src/grid/partons.js';
import { lostWeightWarning } from '../../src/grid/summary.js';
import type { Warning, WarningHandler } from '../../src/warnings.js';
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

export function sourceOf(grid: Grid, settings: FkSettings, point: ScalePoint, onWarning: WarningHandler): Source {
  if (grid.fkTable) refuse('The grid is an FK table already. Take the grid that it was made from.');
  if (grid.convolutions.length > 2)
    refuse(
      `An FK table has one or two convolutions, and the grid has ${grid.convolutions.length}. Integrate one out with "gridfold edit".`,
    );
  const selected =
    settings.orders === undefined
      ? grid.orders.flatMap(({ contribution }, index) => (contribution === undefined ? [index] : []))
      : orderIndices(grid, settings.orders);
  const rules = new VariationRules(grid, selected, { flavours: settings.flavours });
  const warnings = new Set<Warning>();
  const route = rules.route(point, warnings);
  for (const warning of [...warnings, lostWeightWarning(grid) ?? []].flat()) onWarning(warning);
  const expansion = rules.expand(route, grid.blocks, grid.scales);
  const { orders } = expansion;
  const counted = expansion.blocks.filter(({ order }) => logarithmsAt(orders[order], point) !== 0);
  const photonDropped = hasPhoton(grid, counted, settings.photon === 'drop');
  const live = grid.channels.map(({ entries }) => entries.some(({ pids }) => !pids.includes(PHOTON)));
  const { channels, blocks } = plainBlocks(grid, {
    ...expansion,
    blocks: counted.filter(({ channel }) => live[channel]),
  });
  return {
    orders,
    channels,
    blocks: blocks.map(trimmed).filter(({ weights }) => weights.length > 0),
    selected,
    photonDropped,
  };
}
