import { UnsupportedError } from '../../errors.js';
import { LineScanner } from '../text/line-scanner.js';

const [LF, CR] = [10, 13];
const MARK = 1234567890;

/** The items of a fastNLO table, one on each line. Text may be blank, so it is read by position. */
export class Lines {
  /** What is being read; the parser updates it as it goes. */
  place = 'the header';
  private scanner: LineScanner;
  /** Where the scanner's bytes begin. */
  private base = 0;
  /** Whether the position is at the end of an item, and not at the start of a line. */
  private afterItem = false;
  private readonly one = new Float64Array(1);

  constructor(
    readonly file: string,
    private readonly bytes: Buffer,
  ) {
    this.scanner = new LineScanner(file, bytes);
  }

  fail(problem: string): never {
    return this.scanner.fail(`in ${this.place}, ${problem}`);
  }

  unsupported(what: string): never {
    throw new UnsupportedError('UNSUPPORTED', `${this.file}, line ${this.scanner.line}: in ${this.place}, ${what}.`);
  }

  /** Reads `count` numbers into out[offset], out[offset + stride], and so on. */
  into(out: Float64Array, offset: number, count: number, stride = 1): void {
    const { scanner } = this;
    for (let k = 0; k < count; k++) {
      if (!scanner.nextLine()) this.fail('the table ends early');
      if (scanner.numbers(out, offset + k * stride, 1) !== 1) this.fail('a line holds more than one number');
    }
    this.afterItem ||= count > 0;
  }

  number(): number {
    this.into(this.one, 0, 1);
    return this.one[0];
  }

  integer(): number {
    const value = this.number();
    return Number.isInteger(value) ? value : this.fail(`${value} stands where a whole number must`);
  }

  /** Refuses a number of items that the rest of the file cannot hold, before anything is allocated for them. */
  fitting(count: number): number {
    if (count < 0) this.fail(`a list has the length ${count}`);
    return count <= this.scanner.bytesLeft ? count : this.fail(`${count} items must follow, but the table ends before`);
  }

  count(): number {
    return this.fitting(this.integer());
  }

  expect(wanted: number, what: string): void {
    const value = this.number();
    if (value !== wanted) this.fail(`${what} is ${value}, and must be ${wanted}`);
  }

  mark(): void {
    this.expect(MARK, 'the mark between the parts of a table');
  }

  numbers(count: number = this.count()): Float64Array {
    const values = new Float64Array(this.fitting(count));
    this.into(values, 0, count);
    return values;
  }

  list<T>(item: (index: number) => T, count: number = this.count()): T[] {
    return Array.from({ length: this.fitting(count) }, (_, index) => item(index));
  }

  text(): string {
    const { bytes } = this;
    let { line } = this.scanner;
    let start = this.base + this.scanner.position;
    const endOfLine = (from: number): number => {
      let end = from;
      while (end < bytes.length && bytes[end] !== LF && bytes[end] !== CR) end++;
      return end;
    };
    if (this.afterItem) {
      start = endOfLine(start);
      let feed = start;
      while (bytes[feed] === CR) feed++;
      start = bytes[feed] === LF ? feed + 1 : start + 1;
      line++;
    }
    if (start >= bytes.length) this.fail('the table ends early');
    this.base = endOfLine(start);
    this.scanner = new LineScanner(this.file, bytes.subarray(this.base));
    this.scanner.line = line;
    this.afterItem = true;
    return bytes.toString('utf8', start, this.base).trim();
  }

  texts(count?: number): string[] {
    return this.list(() => this.text(), count);
  }

  atEnd(): boolean {
    return !this.scanner.nextLine();
  }
}
