import { invalidArgument } from '../../errors.js';
import { quote } from '../../wording.js';
import { coalesced, scaledBlock } from '../blocks.js';
import { type ChannelInput, collectEntries, describeEntries, toChannel } from '../channels.js';
import { checkedGrid } from '../create-grid.js';
import type { Channel, ChannelEntry, Grid } from '../grid.js';
import { type ChannelMask, channelIndices, indicesOf } from '../masks.js';
import { inEvolutionBasis, partonsOf } from '../partons.js';
import { Registry } from '../registry.js';
import { edited, named, remaining, withoutTerms } from './edited.js';

/** The parts of a grid that depend on its channels, when just these are left. */
export function withChannels({ channels, blocks, directSum }: Grid, kept: readonly number[]): Partial<Grid> {
  const places = new Map(kept.map((old, place) => [old, place]));
  const moved = <T extends { readonly channel: number }>(items: readonly T[]): T[] =>
    items.flatMap((item) =>
      places.has(item.channel) ? [{ ...item, channel: places.get(item.channel) as number }] : [],
    );
  const left = moved(blocks);
  return {
    channels: kept.map((old) => channels[old]),
    blocks: left,
    directSum: directSum && left.length === blocks.length ? { ...directSum, terms: moved(directSum.terms) } : undefined,
  };
}

/** Just these channels, in this order. */
export function keepChannels(given: Grid, channels: ChannelMask): Grid {
  const grid = checkedGrid(given);
  const kept = channelIndices(grid.channels, channels ?? []);
  return edited(grid, `kept ${named('channel', kept)}`, withChannels(grid, kept));
}

export function deleteChannels(given: Grid, channels: ChannelMask): Grid {
  const grid = checkedGrid(given);
  const deleted = channelIndices(grid.channels, channels ?? []);
  return edited(
    grid,
    `deleted ${named('channel', deleted)}`,
    withChannels(grid, remaining(deleted, grid.channels.length, 'channel')),
  );
}

/** Gives the weights of a channel another combination of partons. */
export function rewriteChannel(given: Grid, index: number, input: ChannelInput): Grid {
  const grid = checkedGrid(given);
  indicesOf([index], grid.channels.length, 'channel');
  const channel = toChannel(input);
  const step = `rewrote channel ${index} from ${describeEntries(grid.channels[index])} to ${describeEntries(channel)}`;
  return edited(grid, step, { channels: grid.channels.with(index, channel), directSum: undefined });
}

/** The same results from a channel for each tuple of partons. */
export function splitChannels(given: Grid): Grid {
  const grid = checkedGrid(given);
  const channels = new Registry<Channel>();
  const shares = grid.channels.map(({ entries }) =>
    collectEntries(entries).map(({ pids, factor }) => ({
      factor,
      channel: channels.indexOf(String(pids), () => ({ entries: [{ pids, factor: 1 }] })),
    })),
  );
  function* split(): Generator<Grid['blocks'][number], void> {
    for (const block of grid.blocks)
      for (const { channel, factor } of shares[block.channel]) yield { ...scaledBlock(block, factor), channel };
  }
  return edited(grid, 'split the channels into single parton tuples', {
    channels: channels.items,
    blocks: coalesced(split()),
    directSum: withoutTerms(grid.directSum),
  });
}

/** The channel with each id of convolution k written out as (id, coefficient) pairs. */
export function substituted(
  channel: Channel,
  expand: (id: number, k: number) => readonly (readonly [number, number])[],
): Channel {
  const entries = channel.entries.flatMap(({ pids, factor }) =>
    pids.reduce<ChannelEntry[]>(
      (partial, id, k) =>
        partial.flatMap((entry) =>
          expand(id, k).map(([pid, coefficient]) => ({
            pids: [...entry.pids, pid],
            factor: entry.factor * coefficient,
          })),
        ),
      [{ pids: [], factor }],
    ),
  );
  return { ...channel, entries: collectEntries(entries) };
}

/** Writes each channel in the other basis. The weights and the results stay. */
export function changeBasis(given: Grid, basis: Grid['basis']): Grid {
  const grid = checkedGrid(given);
  if (basis !== 'pdg' && basis !== 'evolution')
    throw invalidArgument(`The basis is "pdg" or "evolution", not ${quote(basis)}.`);
  if (basis === grid.basis) return grid;
  const expand =
    basis === 'pdg' ? (id: number): [number, number][] => partonsOf(id, 'evolution', false) : inEvolutionBasis;
  return edited(grid, `changed to the ${basis} basis`, {
    basis,
    channels: grid.channels.map((channel) => substituted(channel, expand)),
  });
}
