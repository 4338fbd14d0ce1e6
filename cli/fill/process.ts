import { existsSync, rmSync } from 'node:fs';
import { fillCard } from '../../fill/card.js';
import { FileError, GridfoldError } from '../../src/errors.js';
import { readGrid } from '../../src/formats/files.js';
import { threadCount } from '../../src/pool.js';
import { containerForPath } from '../../src/store/container-kinds.js';
import type { FillFlags } from '../groups/group.js';
import { progressBar } from '../output/progress.js';
import type { Terminal } from '../output/terminal.js';
import { checkOutputs, storeGrids } from './results.js';

export interface ProcessFlags extends FillFlags {
  readonly events?: number;
  readonly precision?: number;
  readonly shards?: number;
  readonly seed?: number;
  readonly extend?: string;
  readonly threads?: number;
  readonly resume?: boolean;
  readonly checkpointEvery?: number;
}

const SIGNALS = ['SIGINT', 'SIGTERM'] as const;

/** The first signal lets the work save itself, and then ends the process; a second ends it at once. */
async function untilSignal<T>(terminal: Terminal, work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  const release = (): void => {
    for (const name of SIGNALS) process.off(name, stop);
  };
  const stop = (name: NodeJS.Signals): void => {
    release();
    controller.abort(name);
  };
  for (const name of SIGNALS) process.on(name, stop);
  try {
    return await work(controller.signal);
  } catch (error) {
    if (!(error instanceof GridfoldError && error.code === 'INTERRUPTED')) throw error;
    terminal.note(error.message);
    process.kill(process.pid, controller.signal.reason);
    throw error;
  } finally {
    release();
  }
}

export async function fillHere(card: string, flags: ProcessFlags, terminal: Terminal): Promise<void> {
  const { output, force, events, precision, shards, seed, threads, resume, checkpointEvery } = flags;
  const onWarning = terminal.warn;
  containerForPath(output);
  const checkpoint = `${output}.checkpoint.arrow`;
  if (existsSync(checkpoint) && !resume && !force) {
    const message = `${checkpoint} holds an unfinished run. Go on with --resume, or start anew with --force.`;
    throw new FileError('FILE_EXISTS', message);
  }
  if (resume && !existsSync(checkpoint))
    terminal.note(`There is no ${checkpoint}, so the run starts at its beginning.`);
  if (threads !== undefined && threadCount(threads) < threads)
    terminal.note(`The batch system allots ${threadCount(threads)} of the ${threads} threads.`);
  const extend = flags.extend === undefined ? undefined : await readGrid(flags.extend, { onWarning });
  const progress = await progressBar(terminal, 'events');
  const filled = await untilSignal(terminal, (signal) =>
    fillCard(card, {
      ...{ events, precision, shards, seed, extend, threads, checkpoint, resume, signal, onWarning },
      checkpointSeconds: checkpointEvery,
      onStart: (observables) => checkOutputs(flags, observables),
      onProgress: progress.update,
    }).finally(progress.stop),
  );
  await storeGrids(filled, flags, terminal);
  rmSync(checkpoint, { force: true });
}
