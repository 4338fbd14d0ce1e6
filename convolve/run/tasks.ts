import type { Store } from '../../src/kernels/backends.js';
import type { Kernels } from '../../src/kernels/kernels.js';
import type { Plan } from '../plan/plan.js';

/** Runs some parts in some lanes. Each stretch goes through all lanes, while its weights are in the cache. */
export function runParts(
  kernels: Kernels,
  parts: Plan['parts'],
  firstPart: number,
  endPart: number,
  lanes: readonly number[],
  firstLane: number,
  endLane: number,
  skip: number,
): void {
  for (let part = firstPart; part < endPart; part++) {
    const stretches = parts[part];
    for (let k = 0; k < stretches.length; k++)
      for (let lane = firstLane; lane < endLane; lane++)
        kernels.run(stretches[k].list, stretches[k].count, skip, lanes[lane]);
  }
}

/** The counters of a round: the next task, the tasks that are done, and whether one has failed. */
export const [NEXT, DONE, FAILED] = [0, 1, 2];

/** One pass, as all threads see it. A task is one part in one group of lanes. */
export interface Round {
  readonly lanes: readonly number[];
  readonly groups: number;
  readonly skip: number;
  /** On shared memory. */
  readonly counters: Int32Array;
}

/** A thread is told of the plan only when that is another than in its last round. */
export interface Message extends Round {
  readonly plan?: { readonly store: Store; readonly parts: Plan['parts'] };
}

/** Takes tasks until none is left. */
export function work(kernels: Kernels, parts: Plan['parts'], { lanes, groups, skip, counters }: Round): void {
  for (let task = Atomics.add(counters, NEXT, 1); task < parts.length * groups; task = Atomics.add(counters, NEXT, 1)) {
    try {
      const part = Math.floor(task / groups);
      const [first, end] = [0, 1].map((k) => Math.floor((((task % groups) + k) * lanes.length) / groups));
      runParts(kernels, parts, part, part + 1, lanes, first, end, skip);
    } catch (error) {
      Atomics.store(counters, FAILED, 1);
      throw error;
    } finally {
      Atomics.add(counters, DONE, 1);
      Atomics.notify(counters, DONE);
    }
  }
}
