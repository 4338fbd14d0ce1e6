import type { Channel, ChannelEntry } from './grid.js';
import { standardPid } from './partons.js';

const ROUNDING = 1e-14;

/** A channel, or just its entries. */
export type ChannelInput = Channel | readonly ChannelEntry[];

export function toChannel(input: ChannelInput): Channel {
  const channel = Array.isArray(input) ? { entries: input as ChannelEntry[] } : (input as Channel);
  return { ...channel, entries: channel.entries.map(({ pids, factor }) => ({ pids: pids.map(standardPid), factor })) };
}

/** The plain sum of these parton tuples. */
export function channelOf(tuples: readonly (readonly number[])[]): Channel {
  return toChannel(tuples.map((pids) => ({ pids, factor: 1 })));
}

/** A channel for each pair of partons, from the heaviest antiquark to the heaviest quark, with the second fastest. */
export function allPairs(flavours: number): Channel[] {
  const partons = Array.from({ length: 2 * flavours + 1 }, (_, k) => k - flavours);
  return partons.flatMap((first) => partons.map((second) => channelOf([[first, second]])));
}

/** The entries with equal partons added up, in a fixed order, and without those that cancel to rounding. */
export function collectEntries(entries: readonly ChannelEntry[]): ChannelEntry[] {
  const sums = new Map<string, { pids: readonly number[]; factor: number; size: number }>();
  for (const { pids, factor } of entries) {
    const known = sums.get(String(pids));
    sums.set(String(pids), {
      pids,
      factor: (known?.factor ?? 0) + factor,
      size: (known?.size ?? 0) + Math.abs(factor),
    });
  }
  return [...sums.values()]
    .filter(({ factor, size }) => Math.abs(factor) > ROUNDING * size)
    .map(({ pids, factor }) => ({ pids, factor }))
    .sort((a, b) => a.pids.reduce((order, pid, k) => order || pid - b.pids[k], 0));
}

/** Equal for channels that are the same combination. */
export function channelKey({ entries }: Channel): string {
  return collectEntries(entries)
    .map(({ pids, factor }) => `${pids} ${factor.toPrecision(14)}`)
    .join(';');
}

/** As in `(2,-1) + 0.5 (4,-3)`. */
export function describeEntries({ entries }: Channel): string {
  const terms = entries.map(({ pids, factor }) => {
    const size = Math.abs(factor) === 1 ? '' : `${Number(Math.abs(factor).toPrecision(6))} `;
    return `${factor < 0 ? '-' : '+'} ${size}(${pids.join(',')})`;
  });
  return terms.join(' ').replace(/^\+ /, '');
}
