/** Weights in one window of a sparse dot product. */
export const WINDOW = 8;

/** The members of a wide lane. Its cells hold a double for each; a narrow lane has one member. */
export const WIDE = 8;

/** The most rows of a panel. */
export const PANEL_ROWS = 6;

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
 * What a step of a program does. A step is (operation, flags, list, count, second, third, address).
 *
 * - `combine`: linear combinations. An entry is (out, length, terms, constants, source...), and
 *   out = Σ_t constants[t] source_t.
 * - `outer`: strips of the matrix Σ_r a_r ⊗ b_r, one after another from `address`. A strip is (row, first column,
 *   length), and the list `second` holds (a_r, b_r) for each of `third` terms.
 * - `dot`: sparse dot products. A row is (sum, windows, flags). It takes its next `windows` addresses from the list
 *   `second` and as many groups of WINDOW weights from `address`, and adds the product to `sum`.
 * - `wideOuter`: as `outer`, in a wide lane.
 * - `panels`: dense products in a wide lane. A panel is (rows, first, cells) and then (sum, factor) for each row. It
 *   takes its next weights w[cell][row] from `address`, and for each member
 *   sum += third[factor] Σ_cell w[cell][row] second[first + WIDE cell].
 */
export const OPERATIONS = { combine: 0, outer: 1, dot: 2, wideOuter: 3, panels: 4 } as const;
export const STEP_WORDS = 7;

/** Where `gather` finds the values of its members. */
export interface KnotValues {
  readonly arrays: readonly Float64Array[];
  /** For WebAssembly, which sees no other memory: the (first, end) of each stretch that is read, and room for a copy. */
  readonly stretches: Int32Array;
  readonly room: number;
}

/**
 * The hot loops. They work on one workspace, seen as doubles and as 32-bit integers. WebAssembly cannot leave it,
 * and for the native loops bounds.ts checks every address first.
 *
 * An argument named after a list is an index into the integers; every other address is an index into the doubles.
 * Addresses inside a list count from an area that the call names, such as a `lane`, so that one list serves every
 * input. Constants and weights have absolute addresses.
 */
export interface Kernels {
  /**
   * Four-tap interpolation along rows of `columns` interleaved values, with the result transposed, for the members of
   * a lane. An entry is (row in the member's values, taps from `stage`, offsetList from `stage`, nodes, out from
   * `gathered`): out[(c nodes + n) width + member] = Σ_k taps[4n + k] row[offsets[n] + k columns + c]. One spare column
   * may be written, and so may the places of members that are missing.
   */
  gather(
    entryList: number,
    count: number,
    columns: number,
    width: number,
    stage: number,
    members: KnotValues,
    gathered: number,
  ): void;

  /**
   * Four-tap interpolation between gathered rows. An entry is (out from `lane`, length, stride, taps from `stage`,
   * four rows from `gathered`): out[f length + n] = max(floor, Σ_k taps[k] row_k[column[f] stride + n]), or 0 where
   * column[f] is negative.
   */
  blend(
    entryList: number,
    count: number,
    columnList: number,
    flavours: number,
    floor: number,
    stage: number,
    gathered: number,
    lane: number,
  ): void;

  /** Runs the steps of a program, but for the steps and rows with a flag in `skip`. A program never changes once it has run. */
  run(stepList: number, count: number, skip: number, lane: number): void;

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
