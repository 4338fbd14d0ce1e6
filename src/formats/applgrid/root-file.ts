import { corruptFile, ForeignFileError, GridfoldError, messageOf, UnsupportedError } from '../../errors.js';
import { equalSteps } from '../../grid/maps.js';
import { cellCount } from '../../grid/sparse.js';
import { rootKeys, rootString, unpackKey } from '../root/file.js';
import type { Objects } from './objects.js';

/** An object opens with its length, in the low 30 bits, and its version. */
const OPENING = 6;

/** The place after the objects that follow one another from `at`. */
function skip(bytes: Buffer, at: number, objects = 1): number {
  return objects === 0 ? at : skip(bytes, at + 4 + (bytes.readUInt32BE(at) % 2 ** 30), objects - 1);
}

function doublesAt(bytes: Buffer, at: number, count: number): Float64Array {
  if (at + 8 * count > bytes.length) throw new RangeError(`${count} numbers do not fit in it`);
  const values = new Float64Array(count);
  const copy = Buffer.from(values.buffer);
  bytes.copy(copy, 0, at, at + 8 * count);
  copy.swap64();
  return values;
}

const counted = (bytes: Buffer, at: number): Float64Array => doublesAt(bytes, at + 4, bytes.readUInt32BE(at));
/** The cells of a histogram follow its base class. */
const cellsOf = (bytes: Buffer): Float64Array => counted(bytes, skip(bytes, OPENING));

function textsOf(bytes: Buffer): string[] {
  const start = skip(bytes, OPENING);
  const texts: string[] = [];
  for (let left = bytes.readUInt32BE(start), at = start + 4; left > 0; left--)
    [texts[texts.length], at] = rootString(bytes, at);
  return texts;
}

/** Lists of lists, which count only if they fill the object exactly: writers differ in whether they have an opening. */
function listsOf(bytes: Buffer): Float64Array[] | undefined {
  const start = skip(bytes, OPENING);
  let at = bytes.readUInt32BE(start) >= 2 ** 30 ? start + OPENING : start;
  const lists: Float64Array[] = [];
  const count = bytes.readUInt32BE(at);
  for (
    at += 4;
    lists.length < count && at + 4 <= bytes.length && at + 4 + 8 * bytes.readUInt32BE(at) <= bytes.length;
  ) {
    lists.push(counted(bytes, at));
    at += 4 + 8 * lists[lists.length - 1].length;
  }
  return lists.length === count && at === bytes.length ? lists : undefined;
}

function edgesOf(bytes: Buffer): Float64Array {
  // Past the name and the three kinds of attributes of the histogram, and then past those of its first axis.
  const axis = skip(bytes, skip(bytes, 2 * OPENING, 4) + 4 + OPENING, 2);
  const [bins, low, high] = [bytes.readUInt32BE(axis), bytes.readDoubleBE(axis + 4), bytes.readDoubleBE(axis + 12)];
  if (8 * bins > bytes.length) throw new RangeError(`${bins} bins do not fit in it`);
  const edges = counted(bytes, axis + 20);
  return edges.length > 0 ? edges : equalSteps(low, high, bins + 1);
}

/** ROOT has τ fastest, and a spare cell at both ends of each axis. */
function weightsOf(bytes: Buffer, shape: readonly number[]): Float64Array {
  const cells = cellsOf(bytes);
  if (cells.length !== cellCount(shape.map((length) => length + 2)))
    throw new RangeError(`${cells.length} cells do not fit ${shape.join(' x ')} nodes`);
  const [scales, rows, columns] = shape;
  const weights = new Float64Array(cellCount(shape));
  for (let tau = 0, at = 0; tau < scales; tau++) {
    for (let row = 0; row < rows; row++) {
      for (let column = 0; column < columns; column++)
        weights[at++] = cells[((column + 1) * (rows + 2) + row + 1) * (scales + 2) + tau + 1];
    }
  }
  return weights;
}

/** The objects of the grid in a ROOT file. It lies in the folder `grid`, or in the only folder that has one. */
export function rootObjects(file: string, bytes: Buffer): Objects {
  const keys = rootKeys(file, bytes);
  const folders = [...keys.keys()].flatMap((path) => (path.endsWith('/Tags') ? [path.slice(0, -'Tags'.length)] : []));
  if (folders.length === 0)
    throw new ForeignFileError(`${file} is a ROOT file, but holds no APPLgrid. Give a grid file.`);
  const folder = folders.includes('grid/') ? 'grid/' : folders[0];
  if (folder !== 'grid/' && folders.length > 1)
    throw new UnsupportedError(
      'UNSUPPORTED',
      `${file} holds the grids ${folders.join(', ')}. Copy the one that you want to a file of its own.`,
    );

  const read = <T>(name: string, className: string, parse: (object: Buffer) => T): T => {
    const key = keys.get(folder + name);
    if (key === undefined) throw corruptFile(file, `it lacks the object ${name}`);
    if (key.className !== className)
      throw new UnsupportedError(
        'UNSUPPORTED',
        `${file}: the object ${name} is a ${key.className}, and only a ${className} can be read there.`,
      );
    try {
      return parse(unpackKey(file, key));
    } catch (cause) {
      throw cause instanceof GridfoldError
        ? cause
        : corruptFile(file, `the object ${name} cannot be read (${messageOf(cause)})`, cause);
    }
  };
  return {
    file,
    has: (name) => keys.has(folder + name),
    texts: (name) => read(name, 'TFileString', textsOf),
    numbers: (name) => read(name, 'TVectorT<double>', (object) => doublesAt(object, 25, object.readUInt32BE(16))),
    lists: (name) => read(name, 'TFileVector', listsOf),
    histogram: (name) =>
      read(name, 'TH1D', (object) => ({ edges: edgesOf(object), values: cellsOf(object).slice(1, -1) })),
    weights: (name, shape) => read(name, 'TH3D', (object) => weightsOf(object, shape)),
  };
}
