import { UnsupportedError } from '../errors.js';
import { bufferOf, createStore, kernelsOn, type Store, wishedBackend } from './backends.js';
import { type Kernels, OVERRUN, type Views } from './kernels.js';
import type { Backend } from './names.js';

const CACHE_LINE_REALS = 8;
const GROWTH = 1.25;
/** Room for the small areas of a small plan. A page that is never touched takes no memory. */
const SPARE_REALS = 2 ** 17;
/** 4 GiB, the limit of a WebAssembly memory. */
const MOST_REALS = 2 ** 29;

/** Memory that the kernels can address, handed out by a bump allocator and freed as a whole. */
export class Workspace implements Views {
  reals: Float64Array = new Float64Array(0);
  integers: Int32Array = new Int32Array(0);
  kernels!: Kernels;
  store!: Store;
  private used = 0;
  private readonly wish: Backend | undefined;

  /** Starts with room for `expected` doubles. Other threads can work on a `shared` one. */
  constructor(
    expected: number,
    wish?: Backend,
    readonly shared = false,
  ) {
    this.wish = wishedBackend(wish);
    this.moveTo(expected);
  }

  get backend(): Backend {
    return this.store.backend;
  }

  /** The address of `count` zeroed doubles, on a cache line. Views and kernels taken before this call are void. */
  allocate(count: number): number {
    return this.claim(Math.ceil(this.used / CACHE_LINE_REALS) * CACHE_LINE_REALS, count);
  }

  /** Copies doubles in and returns their address. */
  storeReals(values: ArrayLike<number>): number {
    const address = this.allocate(values.length);
    this.reals.set(values, address);
    return address;
  }

  /** Copies a list in and returns its index among the integers. */
  storeIntegers(values: ArrayLike<number>): number {
    const index = 2 * this.claim(this.used, Math.ceil(values.length / 2));
    this.integers.set(values, index);
    return index;
  }

  get bytes(): number {
    return 8 * this.used;
  }

  private claim(address: number, count: number): number {
    const needed = address + count + OVERRUN;
    if (needed > MOST_REALS)
      throw new UnsupportedError('TOO_LARGE', 'A plan holds at most 4 GiB. Convolve fewer bins at a time.');
    if (needed > this.reals.length) this.moveTo(Math.max(needed, GROWTH * this.reals.length));
    this.used = address + count;
    return address;
  }

  /**
   * Takes a new memory and copies. Growing a WebAssembly memory would detach its buffer, and after the first
   * detachment V8 runs loops over typed arrays up to twice as slowly, in the caller's code too.
   */
  private moveTo(count: number): void {
    this.store = createStore(8 * Math.min(MOST_REALS, count + SPARE_REALS), this.wish, this.shared);
    const before = this.integers.subarray(0, 2 * this.used);
    this.reals = new Float64Array(bufferOf(this.store));
    this.integers = new Int32Array(this.reals.buffer);
    this.integers.set(before);
    this.kernels = kernelsOn(this.store);
  }
}
