import { existsSync } from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import { GridfoldError, invalidArgument } from '../../src/errors.js';
import type { Card } from '../../src/formats/card.js';
import { streamJob, threadCount } from '../../src/pool.js';
import { checkWritable } from '../../src/store/atomic-write.js';
import type { RunSource } from '../card-run.js';
import type { FillState } from '../filler.js';
import type { Run, Tuning } from '../run.js';
import type { Grids } from '../split.js';
import job from './fill-shard.worker.js';
import { identityOf, readPart, writePart } from './state-file.js';

export interface LongRunOptions {
  /** Default: one for each core, and never more than a batch system allots. The grid does not depend on it. */
  readonly threads?: number;
  /** An `.arrow` file in which the sum so far is saved. The caller removes it once the grids are stored. */
  readonly checkpoint?: string;
  /** The time between two checkpoints. Default 30. */
  readonly checkpointSeconds?: number;
  /** Goes on from the checkpoint, if there is one. */
  readonly resume?: boolean;
  /** Stops the run after its next shard: it saves the checkpoint, and throws `INTERRUPTED`. */
  readonly signal?: AbortSignal;
}

/** The states of some shards, in the order given. */
export async function* shardStates(
  run: Run,
  source: RunSource,
  tuning: Tuning,
  shards: readonly number[],
  threads?: number,
): AsyncGenerator<FillState, void> {
  const count = Math.min(threadCount(threads), shards.length);
  if (count > 1) {
    const { seed, shards: all } = run.plan;
    yield* streamJob(
      job,
      { source: { ...source, card: { ...source.card, seed, shards: all } }, tuning },
      shards,
      count,
    );
    return;
  }
  for (const index of shards) {
    const state = run.shard(tuning, index);
    // Lets a signal in.
    await setImmediate();
    yield state;
  }
}

/** Adds the shards in the order of their indices, so that threads and interruptions do not change a bit of the sum. */
export async function runLong(
  run: Run,
  source: RunSource,
  { threads, checkpoint, checkpointSeconds = 30, resume, signal }: LongRunOptions,
  blame: Card<unknown>['blame'],
): Promise<Grids> {
  if (resume && checkpoint === undefined) throw invalidArgument('resume needs the path of a checkpoint.');
  if (checkpoint !== undefined) checkWritable(checkpoint, {});
  const count = threadCount(threads);
  // The warm-up is short and always the same, so a run that resumes does it again.
  const tuning = blame(() => run.warmUp());
  const identity = identityOf(run, tuning);
  const sum = run.emptyFiller(tuning);
  let done = 0;
  if (resume && checkpoint !== undefined && existsSync(checkpoint)) {
    const remedy = 'Resume with the same card and options, or start anew with --force.';
    const { end, state } = await readPart(checkpoint, identity, remedy);
    sum.addState(state);
    done = end;
  }
  const left = run.isComplete(sum, done) ? [] : Array.from({ length: run.plan.shards - done }, (_, k) => done + k);
  let saved = performance.now();
  for await (const state of shardStates(run, source, tuning, left, count)) {
    sum.addState(state);
    if (run.isComplete(sum, ++done)) break;
    const stopping = signal?.aborted === true;
    if (checkpoint !== undefined && (stopping || performance.now() - saved >= 1000 * checkpointSeconds)) {
      await writePart(checkpoint, identity, { first: 0, end: done, state: sum.state() });
      saved = performance.now();
    }
    if (!stopping) continue;
    const kept = checkpoint === undefined ? '' : ` They are saved in ${checkpoint}: go on with --resume.`;
    throw new GridfoldError('INTERRUPTED', `The run was stopped after ${done} of ${run.plan.shards} shards.${kept}`);
  }
  return run.finish(sum, done);
}
