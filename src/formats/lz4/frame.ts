import { corruptFile, UnsupportedError } from '../../errors.js';
import { hasBytes, MOST_BYTES, tooLarge } from '../../store/read-file.js';
import { ByteReader } from '../byte-reader.js';
import { decodeBlock } from './block.js';
import { xxHash32 } from './xxhash32.js';

// The frame layer is our own: lz4js returns wrong bytes for frames with block checksums, and checks no checksum.

const MAGIC = 0x184d2204;
const SKIPPABLE = 0x184d2a5;
const FLAG = { independent: 32, blockChecksum: 16, contentSize: 8, contentChecksum: 4, dictionary: 1 };
const STORED = 2 ** 31;

export function isLz4(bytes: Uint8Array): boolean {
  return hasBytes(bytes, [0x04, 0x22, 0x4d, 0x18]);
}

class Output {
  bytes: Buffer;
  length = 0;

  constructor(
    private readonly file: string,
    guess: number,
  ) {
    this.bytes = Buffer.allocUnsafeSlow(Math.min(guess, MOST_BYTES));
  }

  reserve(more: number): void {
    if (this.length + more <= this.bytes.length) return;
    if (this.length + more > MOST_BYTES) throw tooLarge(this.file);
    const larger = Buffer.allocUnsafeSlow(Math.min(2 * (this.length + more), MOST_BYTES));
    larger.set(this.bytes.subarray(0, this.length));
    this.bytes = larger;
  }
}

function decodeFrame(input: ByteReader, output: Output): void {
  const descriptor = input.position;
  const flags = input.u8();
  const sizeCode = (input.u8() >> 4) & 7;
  const contentSize = flags & FLAG.contentSize ? input.u64() : undefined;
  if (flags & FLAG.dictionary) {
    throw new UnsupportedError(
      'UNSUPPORTED',
      `${input.file} is packed with an LZ4 dictionary. Unpack it with the lz4 program first.`,
    );
  }
  const check = (xxHash32(input.bytes.subarray(descriptor, input.position)) >>> 8) & 255;
  if (input.u8() !== check || flags >> 6 !== 1 || sizeCode < 4) input.fail('the frame header is wrong');
  const blockLimit = 4 ** (sizeCode + 4);
  const start = output.length;
  for (let word = input.u32(); word !== 0; word = input.u32()) {
    const block = input.take(word % STORED);
    if (flags & FLAG.blockChecksum && input.u32() !== xxHash32(block))
      input.fail('a block does not match its checksum');
    output.reserve(Math.max(blockLimit, block.length));
    const { bytes, length } = output;
    if (word >= STORED) {
      bytes.set(block, length);
      output.length += block.length;
    } else {
      const earliest = flags & FLAG.independent ? length : start;
      output.length =
        decodeBlock(block, bytes, length, length + blockLimit, earliest) ?? input.fail('a block cannot be unpacked');
    }
  }
  const content = output.bytes.subarray(start, output.length);
  if (flags & FLAG.contentChecksum && input.u32() !== xxHash32(content))
    input.fail('the content does not match its checksum');
  if (contentSize !== undefined && contentSize !== content.length)
    input.fail(`${content.length} bytes came out, not ${contentSize}`);
}

/** The content of one or more LZ4 frames, with every checksum that they carry verified. */
export function decodeLz4(file: string, bytes: Buffer): Buffer {
  const input = new ByteReader(file, bytes, 'the LZ4 frame');
  const output = new Output(file, 2 * bytes.length + 2 ** 16);
  while (input.left > 0) {
    const magic = input.u32();
    if (magic === MAGIC) decodeFrame(input, output);
    else if (magic >>> 4 === SKIPPABLE) input.take(input.u32());
    else throw corruptFile(file, `other data follow the LZ4 frame, at byte ${input.position - 4}`);
  }
  return output.bytes.subarray(0, output.length);
}
