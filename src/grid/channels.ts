import type { Channel, ChannelEntry } from './grid.js';
import { standardPid } from './partons.js';

/** A channel, or just its entries. */
export type ChannelInput = Channel | readonly ChannelEntry[];

export function toChannel(input: ChannelInput): Channel {
  const channel = Array.isArray(input) ? { entries: input as ChannelEntry[] } : (input as Channel);
  return { ...channel, entries: channel.entries.map(({ pids, factor }) => ({ pids: pids.map(standardPid), factor })) };
}

/** As in `(2,-1) + 0.5 (4,-3)`. */
export function describeEntries({ entries }: Channel): string {
  const terms = entries.map(({ pids, factor }) => {
    const size = Math.abs(factor) === 1 ? '' : `${Number(Math.abs(factor).toPrecision(6))} `;
    return `${factor < 0 ? '-' : '+'} ${size}(${pids.join(',')})`;
  });
  return terms.join(' ').replace(/^\+ /, '');
}
