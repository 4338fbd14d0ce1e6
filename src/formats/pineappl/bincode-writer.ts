import type { Sink } from '../../store/atomic-write.js';
import { bytesOf } from '../../store/rows.js';

const CHUNK = 65_536;

/** Writes the values that `Bincode` reads. */
export class BincodeWriter {
  private readonly buffer = Buffer.alloc(CHUNK);
  private used = 0;

  constructor(private readonly sink: Sink) {}

  bytes(bytes: Uint8Array): void {
    if (bytes.length <= CHUNK) this.buffer.set(bytes, this.take(bytes.length));
    else {
      this.flush();
      this.sink(bytes);
    }
  }

  u32(...values: number[]): void {
    for (const value of values) this.buffer.writeInt32LE(value, this.take(4));
  }

  u64(value: number): void {
    this.u32(value | 0, Math.floor(value / 2 ** 32));
  }

  f64(...values: number[]): void {
    for (const value of values) this.buffer.writeDoubleLE(value, this.take(8));
  }

  list<T>(items: readonly T[], write: (item: T, index: number) => void): void {
    this.u64(items.length);
    items.forEach(write);
  }

  sizeList(values: readonly number[]): void {
    this.list(values, (value) => this.u64(value));
  }

  doubleList(values: Float64Array): void {
    this.u64(values.length);
    this.bytes(bytesOf(values));
  }

  text(text: string): void {
    const bytes = Buffer.from(text);
    this.u64(bytes.length);
    this.bytes(bytes);
  }

  flush(): void {
    this.sink(this.buffer.subarray(0, this.used));
    this.used = 0;
  }

  private take(count: number): number {
    if (this.used + count > CHUNK) this.flush();
    this.used += count;
    return this.used - count;
  }
}
