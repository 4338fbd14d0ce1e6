import { workerData } from 'node:worker_threads';
import { GridfoldError } from './errors.js';
import type { Job, Reply } from './pool.js';

// Tinypool puts its own data first.
const { module, shared } = workerData[1] as { module: string; shared: unknown };

async function prepared(): Promise<(task: unknown) => unknown> {
  const job: Job<unknown, unknown, unknown> = (await import(module)).default;
  return job.prepare(shared);
}

let handler: ReturnType<typeof prepared> | undefined;

/** What each thread of the pool runs for a task. */
export default async function serve(task: unknown): Promise<Reply<unknown>> {
  try {
    handler ??= prepared();
    return { result: await (await handler)(task) };
  } catch (error) {
    if (!(error instanceof GridfoldError)) throw error;
    return { error: { name: error.name, code: error.code, message: error.message } };
  }
}
