/** Stretches from this length on are worth a call to the engine's own copy. */
const LONG = 48;

/**
 * Decodes one LZ4 block into output[start..limit). A match may reach back as far as `earliest`.
 * Returns the end of the output, or undefined if the block is damaged.
 */
export function decodeBlock(
  input: Uint8Array,
  output: Uint8Array,
  start: number,
  limit: number,
  earliest: number,
): number | undefined {
  const size = input.length;
  let from = 0;
  let to = start;
  while (from < size) {
    const token = input[from++];
    let literals = token >> 4;
    for (let more = literals === 15; more && from < size; more = input[from++] === 255) literals += input[from];
    if (from + literals > size || to + literals > limit) return undefined;
    if (literals >= LONG) output.set(input.subarray(from, from + literals), to);
    else for (let k = 0; k < literals; k++) output[to + k] = input[from + k];
    from += literals;
    to += literals;
    if (from === size) return to;

    const source = to - (input[from] | (input[from + 1] << 8));
    from += 2;
    let length = (token & 15) + 4;
    for (let more = length === 19; more && from < size; more = input[from++] === 255) length += input[from];
    if (source >= to || source < earliest || to + length > limit) return undefined;
    // A match that overlaps its own output repeats it, so it goes byte by byte.
    if (length >= LONG && source + length <= to) output.copyWithin(to, source, source + length);
    else for (let k = 0; k < length; k++) output[to + k] = output[source + k];
    to += length;
  }
  return undefined;
}
