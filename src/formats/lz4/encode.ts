import { xxHash32 } from './xxhash32.js';

const BLOCK = 65_536;
const HASH_BITS = 13;
const SHORTEST_MATCH = 4;
/** The format keeps matches away from the end of a block: none starts in its last 12 bytes, or reaches its last 5. */
const [NO_START, NO_MATCH] = [12, 5];
const STORED = 2 ** 31;
/** Version 1, independent blocks of 64 KiB, each with a checksum. */
const DESCRIPTOR = [0x70, 0x40];

/** The part of a length that its four bits cannot hold. */
function writeLength(output: Buffer, start: number, length: number): number {
  let at = start;
  for (let rest = length - 15; rest >= 0; rest -= 255) output[at++] = Math.min(255, rest);
  return at;
}

/** Packs one block greedily, with the last place of each hashed word as the only candidate. Returns the end of the output. */
function encodeBlock(input: Buffer, output: Buffer, places: Int32Array): number {
  const view = new DataView(input.buffer, input.byteOffset, input.length);
  places.fill(-1);
  let to = 0;
  let pending = 0;
  const literals = (end: number, matchBits: number): void => {
    output[to++] = (Math.min(15, end - pending) << 4) | matchBits;
    to = writeLength(output, to, end - pending);
    for (let k = pending; k < end; k++) output[to++] = input[k];
  };
  for (let at = 0; at + NO_START < input.length; ) {
    const word = view.getInt32(at, true);
    const slot = Math.imul(word, 0x9e3779b1) >>> (32 - HASH_BITS);
    const source = places[slot];
    places[slot] = at;
    if (source < 0 || view.getInt32(source, true) !== word) {
      at++;
      continue;
    }
    let length = SHORTEST_MATCH;
    while (at + length + NO_MATCH < input.length && input[source + length] === input[at + length]) length++;
    literals(at, Math.min(15, length - SHORTEST_MATCH));
    to = writeLength(output, output.writeUInt16LE(at - source, to), length - SHORTEST_MATCH);
    at += length;
    pending = at;
  }
  literals(input.length, 0);
  return to;
}

/** Packs the bytes that it is given into one LZ4 frame. The sink must be done with its bytes when it returns. */
export class Lz4Writer {
  private readonly block = Buffer.alloc(BLOCK);
  private readonly packed = Buffer.alloc(2 * BLOCK);
  private readonly places = new Int32Array(2 ** HASH_BITS);
  private used = 0;

  constructor(private readonly sink: (bytes: Uint8Array) => void) {
    sink(Uint8Array.of(0x04, 0x22, 0x4d, 0x18, ...DESCRIPTOR, xxHash32(Uint8Array.from(DESCRIPTOR)) >>> 8));
  }

  readonly write = (bytes: Uint8Array): void => {
    for (let done = 0; done < bytes.length; ) {
      const count = Math.min(bytes.length - done, BLOCK - this.used);
      this.block.set(bytes.subarray(done, done + count), this.used);
      done += count;
      this.used += count;
      if (this.used === BLOCK) this.flush();
    }
  };

  end(): void {
    if (this.used > 0) this.flush();
    this.sink(new Uint8Array(4));
  }

  private flush(): void {
    const plain = this.block.subarray(0, this.used);
    const size = encodeBlock(plain, this.packed, this.places);
    const stored = size < plain.length ? this.packed.subarray(0, size) : plain;
    const framed = Buffer.allocUnsafe(stored.length + 8);
    framed.writeUInt32LE(stored === plain ? STORED + plain.length : size);
    framed.set(stored, 4);
    framed.writeUInt32LE(xxHash32(stored), 4 + stored.length);
    this.sink(framed);
    this.used = 0;
  }
}
