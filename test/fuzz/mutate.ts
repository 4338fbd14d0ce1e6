import type { Random } from '../../src/numerics/random.js';

const WORDS = [
  '0',
  '-1',
  '1e999',
  '-1e308',
  '1e-320',
  'NaN',
  '4294967296',
  '1152921504606846976',
  '99999999',
  '0.5',
  '',
  'x',
  '__proto__',
  'constructor',
  'null',
  '[]',
  '{}',
  '"',
  '\0',
];
const LENGTHS = [0n, 1n, 255n, 2n ** 24n, 2n ** 31n - 1n, 2n ** 32n - 1n, 2n ** 60n, 2n ** 64n - 1n];

/** A file with one to three faults, of the kinds that disks, editors and other programs make. */
export function mutate(original: Buffer, isText: boolean, random: Random): Buffer {
  const below = (count: number) => Math.floor(random.uniform() * count);
  const pick = <T>(list: readonly T[]) => list[below(list.length)];
  const ofBytes = (bytes: Buffer) => {
    // Headers and footers hold the structure.
    const at = pick([
      below(bytes.length),
      below(Math.min(600, bytes.length)),
      bytes.length - 1 - below(Math.min(600, bytes.length)),
    ]);
    const copy = Buffer.from(bytes);
    const kind = below(6);
    if (kind === 0) return bytes.subarray(0, at);
    if (kind === 1) return Buffer.concat([bytes.subarray(0, at), bytes.subarray(at + 1 + below(16))]);
    if (kind === 2) copy[at] ^= 1 << below(8);
    else if (kind === 3) copy[at] = below(256);
    else {
      const field = Buffer.from(BigUint64Array.of(pick(LENGTHS)).buffer).subarray(0, pick([4, 8]));
      (kind === 4 ? field : field.reverse()).copy(copy, Math.max(0, at - (at % pick([1, 4]))));
    }
    return copy;
  };
  const ofText = (bytes: Buffer) => {
    const kind = below(6);
    const pieces = bytes.toString('latin1').split(kind < 3 ? /([\w.+-]+)/ : /(.*\n)/);
    const [first, second] = [0, 1].map(() => Math.min(pieces.length - 1, 1 + 2 * below(pieces.length >> 1)));
    if (kind < 2) pieces[first] = pick(WORDS);
    else if (kind === 3) pieces[first] = '';
    else if (kind === 4) pieces[first] += pieces[first];
    else [pieces[first], pieces[second]] = [pieces[second], pieces[first]];
    return Buffer.from(pieces.join(''), 'latin1');
  };
  let bytes = original;
  for (let count = 1 + below(3); count > 0 && bytes.length > 0; count--)
    bytes = (isText && below(5) > 0 ? ofText : ofBytes)(bytes);
  return bytes;
}
