import { FormatError } from '../../errors.js';
import { quote } from '../../wording.js';

const [TAB, LF, CR, SPACE, HASH, PLUS, MINUS, POINT, ZERO] = [9, 10, 13, 32, 35, 43, 45, 46, 48];
const [LOWER_D, LOWER_E, LOWER_CASE] = [100, 101, 32];
/** The powers of ten that a double holds exactly. */
const POWERS = Float64Array.from({ length: 23 }, (_, k) => Number(`1e${k}`));
/** Fortran writes D for E, and no letter at all before an exponent of three digits. */
const NUMBER = /^([+-]?(?:\d+\.?\d*|\.\d+))(?:[ed]([+-]?\d+)|(?<=\.\d+)([+-]\d{3}))?$/i;

/** Reads lines of blank-separated numbers straight from UTF-8 bytes, several times faster than splitting strings. */
export class LineScanner {
  /** The number of the line that `nextLine` moved to, from 1. */
  line = 1;
  private at = 0;

  /** Numbers of up to `quickDigits` digits are read the quick way. With more than 15, the last bit or two may be off. */
  constructor(
    private readonly file: string,
    private readonly bytes: Buffer,
    private readonly quickDigits = 15,
  ) {}

  fail(problem: string): never {
    throw new FormatError(
      'CORRUPT_FILE',
      `${this.file}, line ${this.line}: ${problem}. Mend the file, or copy it again from its source.`,
    );
  }

  /** Moves past blank lines and `#` comments to the next content. False at the end of the file. */
  nextLine(): boolean {
    const { bytes } = this;
    for (; this.at < bytes.length; this.at++) {
      if (bytes[this.at] === HASH) this.restOfLine();
      const code = bytes[this.at];
      if (code === LF || (code === CR && bytes[this.at + 1] !== LF && bytes[this.at + 1] !== CR)) this.line++;
      else if (code > SPACE) return true;
    }
    return false;
  }

  /** Whether the line is the separator `---`, which is then taken. */
  separator(): boolean {
    const { bytes, at } = this;
    if (bytes[at] !== MINUS || bytes[at + 1] !== MINUS || bytes[at + 2] !== MINUS) return false;
    this.restOfLine();
    return true;
  }

  get position(): number {
    return this.at;
  }

  /** After another reader has taken so many lines, up to the start of a line. */
  skipLines(lines: number, position: number): void {
    this.line += lines;
    this.at = position;
  }

  /** Moves past the first word of a line, such as a letter that says what the line holds. */
  skipWord(): void {
    const { bytes } = this;
    while (bytes[this.at] === SPACE || bytes[this.at] === TAB) this.at++;
    while (bytes[this.at] > SPACE) this.at++;
  }

  get bytesLeft(): number {
    return this.bytes.length - this.at;
  }

  restOfLine(): void {
    const { bytes } = this;
    while (this.at < bytes.length && bytes[this.at] !== LF && bytes[this.at] !== CR) this.at++;
  }

  /** Reads the numbers of the line into out[offset..offset + most), and returns how many the line has. */
  numbers(out: Float64Array | number[], offset: number, most: number): number {
    const { bytes, quickDigits } = this;
    const end = bytes.length;
    let at = this.at;
    for (let count = 0; ; count++) {
      while (at < end && (bytes[at] === SPACE || bytes[at] === TAB)) at++;
      let code = at < end ? bytes[at] : LF;
      if (code === LF || code === CR || code === HASH) {
        this.at = at;
        return count;
      }
      const start = at;
      const negative = code === MINUS;
      if (negative || code === PLUS) at++;
      let mantissa = 0;
      let digits = 0;
      let point = -1;
      for (; at < end; at++) {
        code = bytes[at];
        if (code >= ZERO && code <= ZERO + 9) {
          mantissa = 10 * mantissa + (code - ZERO);
          digits++;
        } else if (code === POINT && point < 0) point = digits;
        else break;
      }
      let exponent = point < 0 ? 0 : point - digits;
      if (at + 3 < end && ((code | LOWER_CASE) === LOWER_E || (code | LOWER_CASE) === LOWER_D)) {
        const sign = bytes[at + 1] === MINUS ? -1 : bytes[at + 1] === PLUS ? 1 : 0;
        let written = 0;
        let next = at + 2;
        for (; next < end && bytes[next] >= ZERO && bytes[next] <= ZERO + 9; next++)
          written = 10 * written + (bytes[next] - ZERO);
        if (sign !== 0 && next > at + 2) {
          exponent += sign * written;
          at = next;
        }
      }
      let value: number;
      // One operation on two exact doubles rounds correctly. Anything else goes to the engine's own parser.
      if (
        digits > 0 &&
        digits <= quickDigits &&
        exponent >= -22 &&
        exponent <= 22 &&
        (at === end || bytes[at] <= SPACE)
      ) {
        value = exponent < 0 ? mantissa / POWERS[-exponent] : mantissa * POWERS[exponent];
        if (negative) value = -value;
      } else {
        const plain = digits > 0 && (at === end || bytes[at] <= SPACE);
        while (at < end && (bytes[at] > SPACE || at === start)) at++;
        value = plain ? Number(bytes.toString('latin1', start, at)) : Number.NaN;
        if (!Number.isFinite(value)) value = this.parseWord(start, at);
      }
      if (count < most) out[offset + count] = value;
    }
  }

  private parseWord(start: number, end: number): number {
    const word = this.bytes.toString('utf8', start, end);
    const match = NUMBER.exec(word);
    const value = match === null ? Number.NaN : Number(`${match[1]}e${match[2] ?? match[3] ?? 0}`);
    return Number.isFinite(value) ? value : this.fail(`${quote(word)} is not a finite number`);
  }
}
