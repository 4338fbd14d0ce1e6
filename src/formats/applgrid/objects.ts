export interface Histogram {
  readonly edges: Float64Array;
  readonly values: Float64Array;
}

/** The named objects of an APPLgrid file, in either of its containers. Asking for one that is absent is an error. */
export interface Objects {
  readonly file: string;
  has(name: string): boolean;
  texts(name: string): string[];
  numbers(name: string): Float64Array;
  /** Undefined if the lists are stored in a way that is not known. */
  lists(name: string): Float64Array[] | undefined;
  histogram(name: string): Histogram;
  /** Row-major over τ, y1 and y2. */
  weights(name: string, shape: readonly number[]): Float64Array;
}
