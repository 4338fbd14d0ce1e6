import { PAGE_BYTES, simdExports, simdMemory } from './simd.js';

type ParseRows = (start: number, outer: number, inner: number, columns: number, powers: number, out: number) => number;

/** The memory starts with the powers of ten that a double holds exactly, and then has the text and the values. */
const POWERS = Float64Array.from({ length: 23 }, (_, k) => Number(`1e${k}`));
const TEXT = 256;
/** Zeros after the text, at which every number and line fails. */
const END_BYTES = 64;
const MOST_TEXT_BYTES = 2 ** 27;

let current: RowParser | undefined;

/**
 * Reads whole blocks of numbers as programs write them, such as -1.2345678e-05, eight digits at a time in WebAssembly.
 * It gives up at anything else, which is then left to a reader that can say what is wrong.
 */
export class RowParser {
  private readonly bytes: Buffer;
  private readonly parseRows: ParseRows;
  /** Where the present text starts. */
  private origin = TEXT;

  private constructor(private readonly capacity: number) {
    // A value takes more than four bytes of text.
    const memory = simdMemory(Math.ceil((TEXT + 3 * capacity + END_BYTES) / PAGE_BYTES), false);
    this.bytes = Buffer.from(memory.buffer);
    new Float64Array(memory.buffer).set(POWERS);
    const parseSlowly = (start: number, end: number): number => Number(this.bytes.toString('latin1', start, end));
    this.parseRows = simdExports(memory, parseSlowly).parseRows as ParseRows;
  }

  private static holding(size: number): RowParser | undefined {
    if (size > MOST_TEXT_BYTES) return undefined;
    try {
      if (current === undefined || current.capacity < size) current = new RowParser(8 * Math.ceil(size / 7));
      return current;
    } catch {
      // There is no WebAssembly.
      return undefined;
    }
  }

  /** A place into which to read a file, so that it need not be copied. The next file overwrites it. */
  static room(size: number): Buffer {
    return RowParser.holding(size)?.bytes.subarray(TEXT, TEXT + size) ?? Buffer.allocUnsafeSlow(size);
  }

  /** The parser for a text, until the next call. */
  static on(text: Buffer): RowParser | undefined {
    const isInside = text.buffer === current?.bytes.buffer;
    const parser = isInside ? current : RowParser.holding(text.length);
    if (parser === undefined) return undefined;
    parser.origin = isInside ? text.byteOffset : TEXT;
    if (!isInside) parser.bytes.set(text, TEXT);
    parser.bytes.fill(0, parser.origin + text.length, parser.origin + text.length + END_BYTES);
    return parser;
  }

  /** Reads lines [outer][inner] from a position into `out` as [inner][outer][column]. Gives the position after them. */
  parse(position: number, outer: number, inner: number, out: Float64Array): number | undefined {
    const values = TEXT + this.capacity + END_BYTES;
    if (out.length === 0 || values + out.byteLength > this.bytes.length) return undefined;
    const end = this.parseRows(this.origin + position, outer, inner, out.length / (outer * inner), 0, values);
    if (end === 0) return undefined;
    out.set(new Float64Array(this.bytes.buffer, values, out.length));
    return end - this.origin;
  }
}
