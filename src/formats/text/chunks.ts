import { createReadStream } from 'node:fs';
import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { corruptFile, FormatError, GridfoldError, messageOf } from '../../errors.js';
import { checkPath, hasBytes, readError, systemCode } from '../../store/read-file.js';
import { wideEncoding } from './decode.js';

export type Chunks = AsyncGenerator<Buffer, void>;

const CHUNK = 2 ** 18;
const ENOUGH_TO_TELL = 16;
/** No event or line is this long, so a file without its marks is not read into memory. */
const MOST_PENDING = 2 ** 26;

/** The first bytes of a stream, and the whole stream again. */
export async function peek(source: AsyncIterable<Uint8Array>, bytes = ENOUGH_TO_TELL): Promise<[Buffer, Chunks]> {
  const iterator = source[Symbol.asyncIterator]();
  let head = Buffer.alloc(0);
  for (let next = await iterator.next(); !next.done; next = await iterator.next()) {
    head = Buffer.concat([head, next.value]);
    if (head.length >= bytes) break;
  }
  async function* all(): Chunks {
    try {
      yield head;
      for (let next = await iterator.next(); !next.done; next = await iterator.next())
        yield Buffer.from(next.value.buffer, next.value.byteOffset, next.value.byteLength);
    } finally {
      await iterator.return?.();
    }
  }
  return [head, all()];
}

/** The bytes of a file, or of `stream` under that name, unpacked if they are gzip. */
export async function* readChunks(file: string, stream?: AsyncIterable<Uint8Array>): Chunks {
  checkPath(file);
  try {
    const [head, chunks] = await peek(stream ?? createReadStream(file, { highWaterMark: CHUNK }));
    if (!hasBytes(head, [0x1f, 0x8b])) yield* chunks;
    else yield* pipeline(Readable.from(chunks, { objectMode: false }), createGunzip({ chunkSize: CHUNK }), () => {});
  } catch (cause) {
    if (cause instanceof GridfoldError) throw cause;
    if (systemCode(cause)?.startsWith('Z_'))
      throw corruptFile(file, `its gzip cannot be unpacked (${messageOf(cause)})`, cause);
    throw readError(file, cause);
  }
}

/** Text without a byte-order mark, in which every ASCII character is one byte. */
export async function* textChunks(source: Chunks): Chunks {
  const [head, chunks] = await peek(source);
  const encoding = wideEncoding(head);
  const decoder = encoding && new TextDecoder(encoding);
  let first = true;
  for await (const chunk of chunks) {
    let bytes = decoder ? Buffer.from(decoder.decode(chunk, { stream: true })) : chunk;
    while (first && hasBytes(bytes, [0xef, 0xbb, 0xbf])) bytes = bytes.subarray(3);
    first = false;
    yield bytes;
  }
}

/** The part of a stream that has been read and not yet used. */
export class Pending {
  bytes: Buffer = Buffer.alloc(0);

  constructor(
    private readonly file: string,
    private readonly chunks: Chunks,
  ) {}

  /** Drops the first `used` bytes, and reads more. False at the end of the stream. */
  async advance(used: number): Promise<boolean> {
    const next = await this.chunks.next();
    const rest = this.bytes.subarray(used);
    if (rest.length > MOST_PENDING)
      throw new FormatError(
        'UNKNOWN_FORMAT',
        `${this.file} goes on for 64 MB without the end of a record. Check its format.`,
      );
    this.bytes = next.done ? rest : Buffer.concat([rest, next.value]);
    return !next.done;
  }

  async close(): Promise<void> {
    await this.chunks.return();
  }
}
