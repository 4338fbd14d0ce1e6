import { invalidArgument } from '../errors.js';
import { nearestName, quote } from '../wording.js';
import type { Channel } from './grid.js';
import { isIndex } from './soundness.js';

/** Indices from 0, or a flag for each. */
export type Mask = readonly number[] | readonly boolean[];

/** A mask in which names may stand for indices. */
export type ChannelMask = Mask | readonly (string | number)[];

export function indicesOf(mask: readonly unknown[] | undefined, count: number, noun: string): number[] {
  if (mask === undefined) return Array.from({ length: count }, (_, index) => index);
  if (!Array.isArray(mask))
    throw invalidArgument(`${noun}s must be an array of indices or of flags, not ${quote(mask)}.`);
  const flags = typeof mask[0] === 'boolean';
  if (flags && !(mask.length === count && mask.every((flag) => typeof flag === 'boolean'))) {
    throw invalidArgument(`The mask of ${noun}s has ${mask.length} entries, and needs a flag for each of ${count}.`);
  }
  const indices: number[] = flags ? mask.flatMap((flag, index) => (flag ? [index] : [])) : [...mask];
  if (indices.length === 0) throw invalidArgument(`The mask selects no ${noun}. Leave it out to select all.`);
  const seen = new Set<number>();
  for (const index of indices) {
    if (!isIndex(index, count))
      throw invalidArgument(`The grid has no ${noun} ${quote(index)}. Choose from 0 to ${count - 1}.`);
    if (seen.has(index)) throw invalidArgument(`The mask names ${noun} ${index} twice.`);
    seen.add(index);
  }
  return indices;
}

export function unknownName(noun: string, name: string, known: readonly (string | undefined)[]): Error {
  const nearest = nearestName(
    String(name),
    known.filter((other) => other !== undefined),
  );
  const remedy = nearest === undefined ? 'it has none with a name' : `the nearest is ${quote(nearest)}`;
  return invalidArgument(`The grid has no ${noun} called ${quote(name)}; ${remedy}.`);
}

export function channelIndices(channels: readonly Channel[], mask: ChannelMask | undefined): number[] {
  const names = channels.map(({ name }) => name);
  const resolve = (item: unknown): unknown[] => {
    if (typeof item !== 'string') return [item];
    if (!names.includes(item)) throw unknownName('channel', item, names);
    return names.flatMap((name, index) => (name === item ? [index] : []));
  };
  return indicesOf(Array.isArray(mask) ? mask.flatMap(resolve) : mask, channels.length, 'channel');
}
