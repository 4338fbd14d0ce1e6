import { parentPort } from 'node:worker_threads';
import { kernelsOn } from '../../src/kernels/backends.js';
import type { Kernels } from '../../src/kernels/kernels.js';
import { collectGarbage } from '../../src/store/memory.js';
import type { Plan } from '../plan/plan.js';
import { type Message, work } from './tasks.js';

let current: { readonly kernels: Kernels; readonly parts: Plan['parts'] } | undefined;

parentPort?.on('message', ({ plan, ...round }: Message) => {
  if (plan !== undefined) {
    const isFirst = current === undefined;
    current = { kernels: kernelsOn(plan.store), parts: plan.parts };
    // Shared memory does not count towards a collection, so the plans before would stay.
    if (!isFirst) collectGarbage();
  }
  if (current !== undefined) work(current.kernels, current.parts, round);
});
