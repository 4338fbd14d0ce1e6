import { threadCount } from '../../src/pool.js';
import type { Plan } from '../plan/plan.js';
import { runParts } from './tasks.js';
import { runOnThreads } from './threads.js';

/** Weights times lanes: from the first on it pays to wake a thread, and from the second to start one unasked. */
const [LEAST_FOR_THREADS, LEAST_UNASKED] = [2 ** 20, 2 ** 25];

/** The lanes of a plan, and the kernels' work in them. */
export class Lanes {
  /** The address of each. */
  readonly addresses: number[] = [];

  constructor(private readonly plan: Plan) {}

  reserve(count: number): void {
    const { workspace, laneSize } = this.plan;
    if (count <= this.addresses.length) return;
    const more = count - this.addresses.length;
    const first = workspace.allocate(more * laneSize);
    for (let k = 0; k < more; k++) this.addresses.push(first + k * laneSize);
  }

  /** Turns the tables of the first `count` lanes into their sums. */
  fold(count: number, skip: number, threads: number | undefined): void {
    const { workspace, parts, outputs, width, weights } = this.plan;
    const { addresses } = this;
    for (let k = 0; k < count; k++) {
      const ones = addresses[k] + width * outputs.length;
      workspace.reals.fill(0, addresses[k], ones);
      for (let member = 0; member < width; member++) workspace.reals[ones + member] = 1;
    }
    const isLarge =
      threads !== 1 &&
      workspace.shared &&
      weights * count >= (threads === undefined ? LEAST_UNASKED : LEAST_FOR_THREADS);
    if (isLarge && threadCount(threads) > 1)
      runOnThreads(workspace, parts, addresses.slice(0, count), skip, threadCount(threads));
    else runParts(workspace.kernels, parts, 0, parts.length, addresses, 0, count, skip);
  }

  /** An infinity left in a lane would meet a zero weight in a later call. */
  clear(): void {
    for (const address of this.addresses) this.plan.workspace.reals.fill(0, address, address + this.plan.laneSize);
  }
}
