import type { Sheet, Slice, Slot } from './types.js';

/** A part is at least this many weights, which take far longer than handing it to a thread. */
const LEAST_WEIGHTS = 2 ** 17;
const MOST_PARTS = 64;

export function weightsIn(slices: readonly Slice[]): number {
  return slices.reduce((count, { firstWeight, endWeight }) => count + endWeight - firstWeight, 0);
}

/**
 * Cuts the sheets into parts that share no sum, so that threads can take them in any order. The cuts depend on the
 * grid alone, and so no result depends on the number of threads. The slices get the numbers of the new sums.
 */
export function cutIntoParts(sheets: readonly Sheet[], shared: readonly Slot[]): { parts: Sheet[][]; slots: Slot[] } {
  const total = sheets.reduce((count, { channels }) => count + weightsIn([...channels.values()].flat()), 0);
  const size = total / Math.max(1, Math.min(MOST_PARTS, Math.floor(total / LEAST_WEIGHTS / 2)));
  const parts: Sheet[][] = [];
  const slots: Slot[] = [];
  const renumbered = new Int32Array(shared.length).fill(-1);
  let [done, firstSlot] = [0, 0];
  for (const { frames, channels } of sheets) {
    let piece: Sheet | undefined;
    for (const [channel, slices] of channels) {
      if (done >= parts.length * size) {
        parts.push([]);
        [piece, firstSlot] = [undefined, slots.length];
      }
      if (piece === undefined) {
        piece = { frames, channels: new Map() };
        parts[parts.length - 1].push(piece);
      }
      piece.channels.set(channel, slices);
      for (const slice of slices) {
        if (renumbered[slice.slot] < firstSlot) renumbered[slice.slot] = slots.push(shared[slice.slot]) - 1;
        slice.slot = renumbered[slice.slot];
      }
      done += weightsIn(slices);
    }
  }
  return { parts, slots };
}
