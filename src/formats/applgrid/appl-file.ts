import { corruptFile } from '../../errors.js';
import { cellCount } from '../../grid/sparse.js';
import { ByteReader } from '../byte-reader.js';
import type { Objects } from './objects.js';

/** As a double it opens and closes the objects of a file, and as an integer each object. */
const GUARD = 1234567890123456;
const WORD = 8;

class Words extends ByteReader {
  count(): number {
    const count = this.u64();
    return WORD * count <= this.left
      ? count
      : this.fail(`a list of ${count} items does not fit in the ${this.left} bytes left`);
  }

  list<T>(item: () => T): T[] {
    return Array.from({ length: this.count() }, item);
  }

  vector(): Float64Array {
    return this.doubles(this.count());
  }

  /** Each byte of a text takes a word. */
  text(): string {
    return Buffer.from(this.list(() => this.take(WORD)[0])).toString('utf8');
  }
}

/** The objects of APPLgrid's own container, from its unpacked bytes. */
export function applObjects(file: string, bytes: Buffer): Objects {
  const input = new Words(file, bytes, 'the list of objects');
  const places = new Map<string, [number, number]>();
  for (input.f64(); ; ) {
    const start = input.position;
    if (input.f64() === GUARD) break;
    input.position = start;
    if (input.u64() !== GUARD) input.fail('an object lacks its opening guard');
    const end = start + WORD * (input.u64() - 1);
    const name = input.text();
    if (end < input.position) input.fail(`the object ${name} has no room for its name`);
    places.set(name, [input.position, end]);
    input.take(end - input.position);
    if (input.u64() !== GUARD) input.fail(`the object ${name} lacks its closing guard`);
  }
  const open = (name: string): Words => {
    const place = places.get(name);
    if (place === undefined) throw corruptFile(file, `it lacks the object ${name}`);
    const words = new Words(file, bytes.subarray(0, place[1]), `the object ${name}`);
    words.position = place[0];
    return words;
  };
  return {
    file,
    has: (name) => places.has(name),
    numbers: (name) => open(name).vector(),
    texts(name) {
      const words = open(name);
      return words.list(() => words.text());
    },
    lists(name) {
      const words = open(name);
      return words.list(() => words.vector());
    },
    histogram(name) {
      const words = open(name);
      return { edges: words.vector(), values: words.vector() };
    },
    weights(name, shape) {
      const words = open(name);
      const stored = shape.map(() => words.vector().length);
      const values = words.vector();
      if (String(stored) === String(shape) && values.length === cellCount(shape)) return values;
      return words.fail(
        `${values.length} weights on ${stored.join(' x ')} nodes stand where ${shape.join(' x ')} must`,
      );
    },
  };
}
