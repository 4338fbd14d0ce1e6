/** What a term of the plain loop took on the machine on which the peers were timed. */
const BASELINE_NS = 0.7;
const ROUNDS = 60;
const ROUND_MS = 8;

const TERMS = 65_536;
const terms = Float64Array.from({ length: TERMS }, (_, k) => 1 / (k + 1));

/** In the fastest form that we found, since a slower loop would flatter every ratio. */
function plainLoop(a: Float64Array, length: number): number {
  let s = 0;
  for (let i = 0; i < length; i++) {
    const term = a[i];
    s += term * term;
  }
  return s;
}

/** Results go here, so that no job can be optimised away. */
export const sink = new Float64Array(1);

function loop(): void {
  sink[0] = plainLoop(terms, TERMS);
}

const slowdownOf = (loopSeconds: number): number => (1e9 * loopSeconds) / TERMS / BASELINE_NS;

/** Seconds a call, over one round. Calls are numbered on from `counter.calls`. */
function round(job: (call: number) => void, counter: { calls: number }): number {
  const start = performance.now();
  const first = counter.calls;
  let elapsed = 0;
  for (let calls = 1; elapsed < ROUND_MS; calls *= 2) {
    for (let k = 0; k < calls; k++) job(counter.calls++);
    elapsed = performance.now() - start;
  }
  return elapsed / 1e3 / (counter.calls - first);
}

export interface Timing {
  readonly seconds: number;
  /** The time of the plain loop in this run, over its time at the baseline. */
  readonly slowdown: number;
}

/** The best of several rounds, as for the peers. The plain loop runs between the rounds, under the same load. */
export function time(job: (call: number) => void, rounds = ROUNDS): Timing {
  const [calls, loops] = [{ calls: 0 }, { calls: 0 }];
  let [seconds, loopSeconds] = [Infinity, Infinity];
  for (let k = 0; k < rounds; k++) {
    loopSeconds = Math.min(loopSeconds, round(loop, loops));
    seconds = Math.min(seconds, round(job, calls));
  }
  return { seconds, slowdown: slowdownOf(loopSeconds) };
}

/** The best seconds of each of some long jobs, which take turns, and so run under the same load. */
export function bestOfEach(jobs: readonly (() => void)[], rounds: number): number[] {
  const best = jobs.map(() => Infinity);
  for (let k = 0; k < rounds * jobs.length; k++) {
    const start = performance.now();
    jobs[k % jobs.length]();
    best[k % jobs.length] = Math.min(best[k % jobs.length], (performance.now() - start) / 1e3);
  }
  return best;
}

/** As `time`, for a job that waits, such as reading a file. */
export async function timeWaiting(job: () => Promise<void>, callsInRound: number): Promise<Timing> {
  const loops = { calls: 0 };
  let [seconds, loopSeconds] = [Infinity, Infinity];
  for (let k = 0; k < ROUNDS; k++) {
    loopSeconds = Math.min(loopSeconds, round(loop, loops));
    const start = performance.now();
    for (let call = 0; call < callsInRound; call++) await job();
    seconds = Math.min(seconds, (performance.now() - start) / 1e3 / callsInRound);
  }
  return { seconds, slowdown: slowdownOf(loopSeconds) };
}

export function duration(seconds: number): string {
  const [unit, size] = (
    [
      ['s', 1],
      ['ms', 1e-3],
      ['us', 1e-6],
    ] as const
  ).find(([, least]) => seconds >= least) ?? ['ns', 1e-9];
  return `${(seconds / size).toPrecision(3)} ${unit}`;
}
