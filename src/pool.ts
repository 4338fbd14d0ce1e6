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
  /** Default: one for each core, and never more than a batch system allots. With 1, the tasks run on the calling thread. */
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

/** Slurm, Grid Engine, PBS Pro, Torque and LSF name their allotment so. */
const ALLOTMENTS = ['SLURM_CPUS_PER_TASK', 'SLURM_CPUS_ON_NODE', 'NSLOTS', 'NCPUS', 'PBS_NUM_PPN', 'LSB_DJOB_NUMPROC'];

/** The cores that a batch system has given this process, which may be fewer than those that it sees. */
export function allottedCores(
  environment: Readonly<Record<string, string | undefined>> = process.env,
): number | undefined {
  // HTCondor has no variable of its own, and sets that of OpenMP.
  const names = environment._CONDOR_SCRATCH_DIR === undefined ? ALLOTMENTS : ['OMP_NUM_THREADS', ...ALLOTMENTS];
  return names.map((name) => Number(environment[name])).find((count) => Number.isInteger(count) && count >= 1);
}

export function threadCount(asked: number = availableParallelism()): number {
  if (Number.isInteger(asked) && asked >= 1) return Math.min(asked, allottedCores() ?? asked);
  throw invalidArgument(`The number of threads must be a whole number from 1 up, not ${asked}.`);
}

async function startPool<Task, Result>(
  name: string,
  shared: unknown,
  threads: number,
): Promise<{ run(task: Task): Promise<Result>; stop(): Promise<void> }> {
  const { Tinypool } = await import('tinypool');
  const pool = new Tinypool({
    filename: pathToFileURL(packageFile('dist', 'workers', 'thread.js')).href,
    minThreads: threads,
    maxThreads: threads,
    workerData: { module: pathToFileURL(packageFile('dist', 'workers', `${name}.js`)).href, shared },
    // Flags of the caller's process, such as --input-type, would stop a thread from starting.
    execArgv: [],
  });
  return { run: async (task) => resultOf(await pool.run(task)), stop: () => pool.destroy() };
}

/** The results of all tasks, in their order. The first error stops the threads, and is thrown. */
export async function runJob<Shared, Task, Result>(
  job: Job<Shared, Task, Result>,
  shared: Shared,
  tasks: readonly Task[],
  { threads, onProgress }: PoolOptions = {},
): Promise<Result[]> {
  const count = Math.min(threadCount(threads), tasks.length);
  const results: Result[] = new Array(tasks.length);
  let [next, done] = [0, 0];
  const work = async (handle: Handler<Task, Result>): Promise<void> => {
    while (next < tasks.length) {
      const index = next++;
      results[index] = await handle(tasks[index]);
      onProgress?.(++done, tasks.length);
    }
  };
  if (count <= 1) {
    await work(await job.prepare(shared));
    return results;
  }
  const pool = await startPool<Task, Result>(job.name, shared, count);
  try {
    await Promise.all(Array.from({ length: count }, () => work(pool.run)));
    return results;
  } finally {
    next = tasks.length;
    await pool.stop();
  }
}

/** The results from threads one by one, in the order of the tasks. Few are held at a time, and the reader may stop early. */
export async function* streamJob<Shared, Task, Result>(
  job: Job<Shared, Task, Result>,
  shared: Shared,
  tasks: readonly Task[],
  threads: number,
): AsyncGenerator<Result, void> {
  const pool = await startPool<Task, Result>(job.name, shared, threads);
  const waiting: Promise<Result>[] = [];
  try {
    for (let next = 0; next < tasks.length || waiting.length > 0; ) {
      while (next < tasks.length && waiting.length < 3 * threads) {
        const result = pool.run(tasks[next++]);
        // An error is thrown in its turn, or not at all if the reader has stopped.
        result.catch(() => {});
        waiting.push(result);
      }
      yield await (waiting.shift() as Promise<Result>);
    }
  } finally {
    await pool.stop();
  }
}
