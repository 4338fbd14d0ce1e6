import { deflateSync, gzipSync } from 'node:zlib';
import { bytes, doubles, f64, list, u64 } from './pineappl-files.js';

// Small APPLgrid files of our own, in both containers.

type Stored =
  | { texts: string[] }
  | { numbers: number[] }
  | { lists: number[][] }
  | { edges: number[] }
  | { shape: number[]; weights: number[] };

export const Y1 = [0.3, 0.8];
export const Y2 = [0.2, 0.5, 0.8];
export const TAU = [2.3, 2.5];
export const madeUpWeight = (order: number, bin: number, channel: number, cell: number) =>
  Math.sin(1 + 3 * order + 5 * bin + 7 * channel + 11 * cell) + 0.5;

/** Bins from 0 to 1, 3 and 6, with 2 x 2 x 3 nodes. */
export function applgridObjects(options = {}): Record<string, Stored> {
  const {
    set = 'nlojet',
    channels = 7,
    map = 'f0',
    orders = 2,
    type = 0,
    runs = 0,
    normalised = 1,
    reweight = 0,
    dis = 0,
    corrected = 0,
    symmetrised = 0,
    more = {},
  } = options;
  const objects = {
    Tags: { texts: [map, set, '1.6.0', 'made up'] },
    State: { numbers: [runs, 1, symmetrised, 1, orders, 7000, normalised, corrected, 0, type] },
    reference: { edges: [0, 1, 3, 6] },
  };
  const shape = [2, 2, dis ? 1 : 3];
  for (let order = 0; order < orders; order++) {
    for (const bin of [0, 1, 2]) {
      const folder = `weight[alpha-${order}][00${bin}]`;
      objects[`${folder}/Transform`] = { texts: [map] };
      objects[`${folder}/Parameters`] = {
        numbers: [2, ...Y1, shape[2], Y2[0], Y2[2], 1, 2, ...TAU, 1, 5, channels, reweight, symmetrised, 1, dis],
      };
      for (let channel = 0; channel < channels; channel++)
        objects[`${folder}/weight[${channel}]`] = {
          shape,
          weights: Array.from({ length: 4 * shape[2] }, (_, cell) => madeUpWeight(order, bin, channel, cell)),
        };
    }
  }
  return { ...objects, ...more };
}

const GUARD = 1234567890123456;
const wordText = (text: string) => u64(text.length, ...Buffer.from(text));

export function applFile(objects: Record<string, Stored>, packed = true): Buffer {
  const payload = (object) => {
    if (object.texts) return list(object.texts.map(wordText));
    if (object.lists) return list(object.lists.map(doubles));
    if (object.edges) return bytes([object.edges, object.edges.slice(1), object.edges.slice(1)].map(doubles));
    return object.shape
      ? bytes([...object.shape.map((length) => Array(length).fill(0)), object.weights].map(doubles))
      : doubles(object.numbers);
  };
  const records = Object.entries(objects).map(([name, object]) => {
    const body = bytes(wordText(name), payload(object));
    return bytes(u64(GUARD, body.length / 8 + 3), body, u64(GUARD));
  });
  const content = bytes(f64(GUARD), records, f64(GUARD));
  return packed ? gzipSync(content) : content;
}

const i16 = (value: number) => Buffer.from(Int16Array.of(value).buffer).swap16();
const i32 = (...values: number[]) => Buffer.from(Int32Array.from(values).buffer).swap32();
const big = (values: number[]) => f64(...values).swap64();
const counted = (values: number[]) => bytes(i32(values.length), big(values));
const short = (text: string) => bytes(Buffer.of(text.length), Buffer.from(text));
const object = (...parts) => bytes(i32(2 ** 30 + 2 + bytes(parts).length), i16(1), parts);

function rootPayload(stored): [string, Buffer] {
  if (stored.texts) return ['TFileString', object(object(), i32(stored.texts.length), stored.texts.map(short))];
  if (stored.lists)
    return ['TFileVector', object(object(), object(i32(stored.lists.length), stored.lists.map(counted)))];
  if (stored.numbers)
    return [
      'TVectorT<double>',
      object(Buffer.alloc(10), i32(stored.numbers.length, 0), Buffer.of(1), big(stored.numbers)),
    ];
  if (stored.edges) {
    const axis = object(object(), object(), i32(stored.edges.length - 1), big([0, 0]), counted(stored.edges));
    return [
      'TH1D',
      object(object(object(), object(), object(), object(), i32(0), axis), counted([0, ...stored.edges.slice(1), 0])),
    ];
  }
  const [scales, rows, columns] = stored.shape;
  const cells = Array((scales + 2) * (rows + 2) * (columns + 2)).fill(99);
  for (const [k, weight] of stored.weights.entries())
    cells[
      (((k % columns) + 1) * (rows + 2) + (Math.floor(k / columns) % rows) + 1) * (scales + 2) +
        Math.floor(k / columns / rows) +
        1
    ] = weight;
  return ['TH3D', object(object(), counted(cells))];
}

/** With `large`, offsets take 8 bytes. Objects that get shorter by it are packed, under the mark `method`. */
export function rootFile(objects: Record<string, Stored>, { large = false, method = 'ZL' } = {}): Buffer {
  const records: Buffer[] = [];
  let end = 100;
  const add = (className: string, name: string, parent: number, payload: Buffer) => {
    const packed = deflateSync(payload);
    const size24 = (size: number) => i32(size).reverse().subarray(0, 3);
    const stored =
      packed.length + 9 < payload.length
        ? bytes(Buffer.from(`${method}\x08`), size24(packed.length), size24(payload.length), packed)
        : payload;
    const names = bytes(large ? i32(0, end, 0, parent) : i32(end, parent), [className, name, ''].map(short));
    const keyLength = 18 + names.length;
    // A gap follows each record.
    records.push(
      bytes(
        i32(keyLength + stored.length),
        i16(large ? 1004 : 4),
        i32(payload.length, 0),
        i16(keyLength),
        i16(1),
        names,
        stored,
        i32(-8, 0),
      ),
    );
    const place = end;
    end += records.at(-1).length;
    return place;
  };
  const folders = { '': add('TDirectory', 'grid', add('TFile', 'own.root', 0, Buffer.alloc(4)), Buffer.alloc(4)) };
  for (const [path, stored] of Object.entries(objects)) {
    const [folder, name] = path.includes('/') ? path.split('/') : ['', path];
    folders[folder] ??= add('TDirectory', folder, folders[''], Buffer.alloc(4));
    const [className, payload] = rootPayload(stored);
    add(className, name, folders[folder], payload);
  }
  return bytes(
    Buffer.concat([Buffer.from('root'), large ? i32(1_060_000, 100, 0, end) : i32(60_000, 100, end)], 100),
    records,
  );
}
