/** The weights of one order and channel in one bin: a dense array over x for each scale node that was touched. */
export class Planes {
  readonly arrays: (Float64Array | undefined)[];

  constructor(
    count: number,
    private readonly cells: number,
  ) {
    this.arrays = new Array(count).fill(undefined);
  }

  at(index: number): Float64Array {
    return this.arrays[index] ?? this.create(index);
  }

  private create(index: number): Float64Array {
    const plane = new Float64Array(this.cells);
    this.arrays[index] = plane;
    return plane;
  }
}
