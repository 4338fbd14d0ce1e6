/** Weights in one window of a sparse dot product. */
export const WINDOW = 8;

/** Inputs that `dotBatch` handles in one pass over the weights. */
export const BATCH = 4;

/** Nodes on the outer axis of `barycentric`. */
export const OUTER_NODES = 8;

/** Columns that a dense product makes at a time. */
export const STRIP = 8;

export function wholeStrips(columns: number): number {
  return STRIP * Math.ceil(columns / STRIP);
}

/** Doubles that a kernel may read or write past the end of a vector. Every area ends in this many spare ones. */
export const OVERRUN = 8;

/**
 * The hot loops. They work on one workspace, seen as doubles and as 32-bit integers, and check no bounds.
 *
 * An argument named after a list is an index into the integers; every other address is an index into the doubles.
 * Addresses inside a list count from `lane` (the scratch area of one input) or from `stage` (the area of one
 * interpolation), so that one list serves every input. Constants have absolute addresses.
 */
export interface Kernels {
  /**
   * Four-tap interpolation along rows of `columns` interleaved values, with the result transposed.
   * An entry is (row, taps, offsetList, nodes, out), all counted from `stage`:
   * out[c nodes + n] = Σ_k taps[4n + k] row[offsets[n] + k columns + c]. One spare column may be written.
   */
  gather(entryList: number, count: number, columns: number, stage: number): void;

  /**
   * Four-tap interpolation between gathered rows. An entry is (out, length, stride, taps, row0, row1, row2, row3):
   * out[f length + n] = max(floor, Σ_k taps[k] row_k[column[f] stride + n]), or 0 where column[f] is negative.
   */
  blend(
    entryList: number,
    count: number,
    columnList: number,
    flavours: number,
    floor: number,
    stage: number,
    lane: number,
  ): void;

  /** Linear combinations. An entry is (out, length, terms, constants, source...): out = Σ_t constants[t] source_t. */
  combine(entryList: number, count: number, lane: number): void;

  /**
   * Strips of the matrix Σ_r a_r ⊗ b_r, one after another from `out`.
   * `factorList` holds (a_r, b_r) for each r; a strip is (row, first column, length).
   */
  outer(stripList: number, count: number, factorList: number, rank: number, out: number, lane: number): void;

  /**
   * Sparse dot products. A row is (sum, windows, flags). It takes its next `windows` addresses from `windowList`
   * and as many groups of WINDOW weights, and adds the product to `sum`. Rows with a flag in `skip` are left out.
   */
  dot(rowList: number, count: number, windowList: number, weights: number, skip: number, lane: number): void;

  /** `dot` for BATCH lanes that lie `stride` apart. Each lane gets the same bits as from `dot`. */
  dotBatch(
    rowList: number,
    count: number,
    windowList: number,
    weights: number,
    skip: number,
    lane: number,
    stride: number,
  ): void;

  /**
   * The dense product out = scale a b of row-major matrices, added to `out` if `keep` is 1. It writes whole strips
   * of STRIP columns. `startList` holds, for each strip, the first row of b that is not zero there; -1 stands for none.
   */
  multiply(
    out: number,
    outStride: number,
    a: number,
    aStride: number,
    b: number,
    bStride: number,
    rows: number,
    depth: number,
    columns: number,
    startList: number,
    scale: number,
    keep: number,
  ): void;

  /**
   * Barycentric interpolation on two axes, of values[pair][inner node][OUTER_NODES][2].
   * A rule is its nodes and then their weights, each padded to an even count with a node of weight 0.
   * The results stand at `scratch`, which needs one more double for each node of the rules.
   */
  barycentric(
    innerRule: number,
    innerCount: number,
    inner: number,
    outerRule: number,
    outer: number,
    values: number,
    pairs: number,
    scratch: number,
  ): void;
}

/** The memory of a workspace, in its two views. Growing it replaces both. */
export interface Views {
  reals: Float64Array;
  integers: Int32Array;
}
