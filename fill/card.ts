import type { Grid } from '../src/grid/grid.js';
import type { PdfInput } from '../src/pdf/beams.js';
import { refuseUnknownKeys } from '../src/wording.js';
import type { LongRunOptions } from './batch/long-run.js';
import { OPTION_KEYS, type RunOptions } from './run-options.js';
import { type Grids, observableNames } from './split.js';

export interface CardOptions extends RunOptions, LongRunOptions {
  /** Is told the names of the observables before the work starts. */
  readonly onStart?: (observables: readonly string[]) => void;
}

export interface Filled {
  /** The first of `grids`. */
  readonly grid: Grid;
  readonly grids: Grids;
  /** The PDFs of the direct sum. */
  readonly reference: PdfInput;
}

const KEYS = new Set([...OPTION_KEYS, 'threads', 'checkpoint', 'checkpointSeconds', 'resume', 'signal', 'onStart']);

/** Runs the process of a YAML or JSON card, or of a module. `options` win over the card. */
export async function fillCard(file: string, options: CardOptions = {}): Promise<Filled> {
  refuseUnknownKeys(options, KEYS, 'fillCard');
  const [{ openRun, readRunCard }, { runLong }] = await Promise.all([
    import('./card-run.js'),
    import('./batch/long-run.js'),
  ]);
  const { reference, extend, onWarning, onProgress } = options;
  const { settings: source, blame } = readRunCard(file, options);
  const run = await openRun(source, { reference, extend, onWarning, onProgress }, blame);
  options.onStart?.(observableNames(run.process.observables));
  // A caller's own PDF is code, which cannot go to another thread.
  const grids = await runLong(run, source, reference === undefined ? options : { ...options, threads: 1 }, blame);
  return { grid: Object.values(grids)[0], grids, reference: run.reference };
}
