import { corruptFile } from '../errors.js';

/** Little-endian values from a file's bytes. It never reads past the end, and its errors name the place. */
export class ByteReader {
  position = 0;
  private readonly view: DataView;

  /** `place` says what is being read; a parser updates it as it goes. */
  constructor(
    readonly file: string,
    readonly bytes: Buffer,
    public place: string,
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  get left(): number {
    return this.bytes.length - this.position;
  }

  fail(problem: string): never {
    throw corruptFile(this.file, `in ${this.place}, at byte ${this.position}, ${problem}`);
  }

  take(count: number): Buffer {
    return this.bytes.subarray(this.advance(count), this.position);
  }

  u8(): number {
    return this.view.getUint8(this.advance(1));
  }

  u32(): number {
    return this.view.getUint32(this.advance(4), true);
  }

  i32(): number {
    return this.view.getInt32(this.advance(4), true);
  }

  /** Exact below 2^53; anything larger is no count that a file can honour. */
  u64(): number {
    const at = this.advance(8);
    return this.view.getUint32(at, true) + 2 ** 32 * this.view.getUint32(at + 4, true);
  }

  f64(): number {
    return this.view.getFloat64(this.advance(8), true);
  }

  /** A copy, since doubles in a file need not be aligned. */
  doubles(count: number): Float64Array {
    const source = this.take(8 * count);
    const values = new Float64Array(count);
    new Uint8Array(values.buffer).set(source);
    return values;
  }

  private advance(count: number): number {
    if (count > this.left) this.fail(`${count} more bytes are needed and ${this.left} are left`);
    this.position += count;
    return this.position - count;
  }
}
