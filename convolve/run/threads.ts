import { Worker } from 'node:worker_threads';
import type { Store } from '../../src/kernels/backends.js';
import type { Workspace } from '../../src/kernels/workspace.js';
import { packageFile } from '../../src/package-files.js';
import type { Plan } from '../plan/plan.js';
import { DONE, FAILED, type Message, type Round, work } from './tasks.js';

// The pool of src/pool.ts answers with promises and copies its data. A convolution returns its result, and its threads
// must see its memory, so these wait on counters instead.

/** So many tasks for each thread even out their loads. */
const TASKS_EACH = 8;
/** Threads that have had no work for so long end, and so free the plan that they hold. */
const IDLE_MS = 2000;

let helpers: { readonly worker: Worker; store?: Store }[] = [];
let idle: NodeJS.Timeout | undefined;

export function stopThreads(): void {
  for (const { worker } of helpers) void worker.terminate();
  helpers = [];
}

function hire(count: number): void {
  while (helpers.length < count) {
    // Flags of the caller's process, such as --input-type, would stop a thread from starting.
    const worker = new Worker(packageFile('dist', 'workers', 'fold.js'), { execArgv: [] });
    worker.on('error', (error) => {
      helpers = helpers.filter((helper) => helper.worker !== worker);
      process.emitWarning(`A thread of gridfold has failed, and the others do its work: ${error.message}`);
    });
    worker.unref();
    helpers.push({ worker });
  }
  idle = idle?.refresh() ?? setTimeout(stopThreads, IDLE_MS).unref();
}

/** Runs a pass on a shared workspace. The calling thread works too, and waits only for tasks that another has begun. */
export function runOnThreads(
  { store, kernels }: Workspace,
  parts: Plan['parts'],
  lanes: readonly number[],
  skip: number,
  threads: number,
): void {
  const groups = Math.min(lanes.length, Math.ceil((TASKS_EACH * threads) / parts.length));
  const tasks = groups * parts.length;
  const round: Round = { lanes, groups, skip, counters: new Int32Array(new SharedArrayBuffer(12)) };
  const count = Math.min(threads, tasks) - 1;
  hire(count);
  for (const helper of helpers.slice(0, count)) {
    helper.worker.postMessage({
      ...round,
      plan: helper.store === store ? undefined : { store, parts },
    } satisfies Message);
    helper.store = store;
  }
  work(kernels, parts, round);
  for (let done = Atomics.load(round.counters, DONE); done < tasks; done = Atomics.load(round.counters, DONE))
    Atomics.wait(round.counters, DONE, done);
  if (Atomics.load(round.counters, FAILED) !== 0) throw new Error('A thread failed in the middle of a convolution');
}
