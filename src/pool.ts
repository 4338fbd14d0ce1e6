import { availableParallelism } from 'node:os';
import { pathToFileURL } from 'node:url';
import {
  type ErrorCode,
  FileError,
  FormatError,
  GridfoldError,
  InputError,
  invalidArgument,
  UnsupportedError,
} from './errors.js';
import { packageFile } from './package-files.js';

/**
 * Work that can run on threads. `prepare` runs once on each thread, and gives the function that does one task.
 * The job is the default export of a file `<name>.worker.ts` in `fill/` or `convolve/`, which the build bundles.
 * What is shared, the tasks and the results are copied between threads, so they must be plain data.
 */
export interface Job<Shared, Task, Result> {
  readonly name: string;
  prepare(shared: Shared): Handler<Task, Result> | Promise<Handler<Task, Result>>;
}

type Handler<Task, Result> = (task: Task) => Result | Promise<Result>;

export interface PoolOptions {
  /** Default: one for each core. With 1, the tasks run on the calling thread. */
  readonly threads?: number;
  readonly onProgress?: (done: number, total: number) => void;
}

/** An error loses its class between threads, so it travels as data. */
export type Reply<Result> =
  | { readonly result: Result }
  | { readonly error: { readonly name: string; readonly code: ErrorCode; readonly message: string } };

const ERROR_CLASSES = [InputError, FileError, FormatError, UnsupportedError];

function resultOf<Result>(reply: Reply<Result>): Result {
  if ('result' in reply) return reply.result;
  const { name, code, message } = reply.error;
  const errors = ERROR_CLASSES.map((ErrorClass) => new ErrorClass(code, message));
  throw errors.find((error) => error.name === name) ?? new GridfoldError(code, message);
}

/** The results of all tasks, in their order. The first error stops the threads, and is thrown. */
export async function runJob<Shared, Task, Result>(
  job: Job<Shared, Task, Result>,
  shared: Shared,
  tasks: readonly Task[],
  { threads = availableParallelism(), onProgress }: PoolOptions = {},
): Promise<Result[]> {
  if (!Number.isInteger(threads) || threads < 1) {
    throw invalidArgument(`The number of threads must be a whole number from 1 up, not ${threads}.`);
  }
  const results: Result[] = new Array(tasks.length);
  let [next, done] = [0, 0];
  const work = async (handle: Handler<Task, Result>): Promise<void> => {
    while (next < tasks.length) {
      const index = next++;
      results[index] = await handle(tasks[index]);
      onProgress?.(++done, tasks.length);
    }
  };
  const count = Math.min(threads, tasks.length);
  if (count <= 1) {
    await work(await job.prepare(shared));
    return results;
  }
  const { Tinypool } = await import('tinypool');
  const pool = new Tinypool({
    filename: pathToFileURL(packageFile('dist', 'workers', 'thread.js')).href,
    minThreads: count,
    maxThreads: count,
    workerData: { module: pathToFileURL(packageFile('dist', 'workers', `${job.name}.js`)).href, shared },
    // Flags of the caller's process, such as --input-type, would stop a thread from starting.
    execArgv: [],
  });
  try {
    await Promise.all(Array.from({ length: count }, () => work(async (task) => resultOf(await pool.run(task)))));
    return results;
  } finally {
    next = tasks.length;
    await pool.destroy();
  }
}
