// Pieces of PineAPPL's encoding, from which tests put small files of their own together.
type Piece = Buffer | Piece[];

export const bytes = (...pieces: Piece[]): Buffer =>
  Buffer.concat(pieces.map((piece) => (Array.isArray(piece) ? bytes(...piece) : piece)));
export const u8 = (...values: number[]) => Buffer.from(values);
export const u32 = (...values: number[]) => Buffer.from(Int32Array.from(values).buffer);
export const u64 = (...values: number[]) => Buffer.from(BigUint64Array.from(values, BigInt).buffer);
export const f64 = (...values: number[]) => Buffer.from(Float64Array.from(values).buffer);
export const list = (items: Piece[]) => bytes(u64(items.length), items);
export const doubles = (values: number[]) => bytes(u64(values.length), f64(...values));
export const sizes = (values: number[]) => u64(values.length, ...values);
const text = (value: string) => bytes(u64(Buffer.byteLength(value)), Buffer.from(value));
const map = (keys: Record<string, string>) => list(Object.entries(keys).map((pair) => pair.map(text)));
export const array3 = (shape: number[], items: Piece[]) => bytes(u8(1), u64(...shape), list(items));

/** Rows of (first index, values) along the fast axis. */
export function sparseRows(shape: number[], firstScale: number, rows: [number, number[]][]) {
  const offsets = rows.map((_, k) => rows.slice(0, k).flatMap(([, values]) => values).length);
  const entries = rows.flatMap(([, values]) => values);
  return bytes(
    doubles(entries),
    list([...rows.map(([first], k) => u64(first, offsets[k])), u64(0, entries.length)]),
    u64(firstScale, ...shape),
  );
}

/** One order, one bin from 0 to 2, and a subgrid for each channel. */
export function version0(
  subgrids: Piece[],
  { pairs = [[2, 0]], metadata = {}, order = [1, 2, 0, 0], header = true, extras = 1 } = {},
) {
  return bytes(
    header ? [Buffer.from('PineAPPL'), u64(0)] : [],
    array3([1, 1, subgrids.length], subgrids),
    list(pairs.map((pair) => list([[u32(...pair), f64(1)]]))),
    [u32(0), f64(0, 2), u64(1)],
    list([u32(...order)]),
    Buffer.alloc(65),
    extras === 0 ? u32(0) : [u32(extras), u8(0), map(metadata), extras === 2 ? u32(5) : []],
  );
}

export const axis1 = (low: number, high: number, nodes: number, reweight: number, mapTag: number) =>
  bytes(f64(low, high), u64(nodes, 1), u32(reweight, mapTag, 0));

/** One subgrid on two scale axes and the x of a polarised antiproton. μR² has the form with this tag. */
export function version1(
  subgrid: Piece,
  {
    formTag = 3,
    kinematics = [
      [0, 0],
      [0, 1],
      [1, 0],
    ],
    tail = u64(0, 0) as Buffer,
  } = {},
) {
  return bytes(
    [Buffer.from('PineAPPL'), u64(1)],
    array3([1, 1, 1], [subgrid]),
    [list([[list([f64(1, 2), f64(5, 5)]), f64(0.5)]]), doubles([0, 1])],
    list([u8(1, 0, 0, 0, 0)]),
    list([list([[list([u32(2)]), f64(3)]])]),
    [u32(0), list([u32(1, -2212)])],
    list(kinematics.map(() => axis1(0, 1, 2, 1, 0))),
    list(kinematics.map(([tag, index]) => [u32(tag), u64(index)])),
    [u32(formTag), u64(0, 1), u32(1), u64(1), u32(0)],
    [map({ y_label: 'σ', y_unit: 'fb' }), u32(0), tail],
  );
}
