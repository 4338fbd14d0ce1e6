import { UnsupportedError } from '../../errors.js';
import { ByteReader } from '../byte-reader.js';

/** The compound values of bincode 1, the encoding of PineAPPL files. */
export class Bincode extends ByteReader {
  /** The length of a list whose items take at least `itemBytes`, checked before anything is allocated. */
  count(itemBytes = 1): number {
    const count = this.u64();
    return count * itemBytes <= this.left
      ? count
      : this.fail(`a list of ${count} items does not fit in the ${this.left} bytes left`);
  }

  list<T>(item: () => T): T[] {
    const items: T[] = [];
    for (let left = this.count(); left > 0; left--) items.push(item());
    return items;
  }

  doubleList(): Float64Array {
    return this.doubles(this.count(8));
  }

  sizeList(): number[] {
    return this.list(() => this.u64());
  }

  flag(): boolean {
    const value = this.u8();
    return value <= 1 ? value === 1 : this.fail(`a flag has the value ${value}`);
  }

  /** The tag of a choice among `choices` forms of `what`. */
  tag(choices: number, what: string): number {
    const tag = this.u32();
    return tag < choices ? tag : this.fail(`${what} has the unknown tag ${tag}`);
  }

  text(): string {
    return this.take(this.count()).toString('utf8');
  }

  textMap(): Record<string, string> {
    const entries = this.list((): [string, string] => [this.text(), this.text()]);
    return Object.fromEntries(entries.sort(([a], [b]) => (a < b ? -1 : 1)));
  }

  /** The shape of a three-dimensional array, with the list of its items next. */
  arrayShape(itemBytes: number): [number, number, number] {
    if (this.u8() !== 1) this.fail('an array has an unknown version');
    const shape: [number, number, number] = [this.u64(), this.u64(), this.u64()];
    const count = this.count(itemBytes);
    if (count !== shape[0] * shape[1] * shape[2]) this.fail(`an array of ${shape.join(' x ')} has ${count} items`);
    return shape;
  }

  unsupported(what: string): never {
    throw new UnsupportedError('UNSUPPORTED', `${this.file}: in ${this.place}, ${what}.`);
  }
}
