import { spawnSync } from 'node:child_process';
import { GridfoldError, messageOf } from '../../src/errors.js';
import { systemCode } from '../../src/store/read-file.js';
import type { Campaign } from './campaign-folder.js';

export type QueueState = 'running' | 'queued' | 'held';

/** What a batch system has of a campaign. It forgets finished jobs, so those are judged by their files. */
export type Queue = ReadonlyMap<number | 'merge', QueueState>;

export interface Scheduler {
  queue(campaign: Campaign): Queue;
  /** Submits some jobs, and a merge that waits for all. Returns the commands; with `dryRun` they are not run. */
  submit(campaign: Campaign, jobs: readonly number[], dryRun: boolean): string[][];
  cancel(campaign: Campaign): void;
}

/** The output of a command of a batch system, run in the campaign's folder and without a shell. */
export function runTool({ folder }: Campaign, [tool, ...args]: readonly string[]): string {
  const { error, status, stdout, stderr } = spawnSync(tool, args, {
    cwd: folder,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  if (error === undefined && status === 0) return stdout;
  const problem =
    systemCode(error) === 'ENOENT'
      ? 'is not on the PATH. Run this on a login node of the cluster'
      : `failed: ${(error ? messageOf(error) : stderr.trim() || stdout.trim()).replace(/\.$/, '')}`;
  throw new GridfoldError('BATCH_SYSTEM', `${tool} ${problem}.`, { cause: error });
}

/** The words of each line of a listing. A machine without the tool has no queue. */
export function listing(campaign: Campaign, command: readonly string[]): string[][] {
  try {
    const lines = runTool(campaign, command).split('\n');
    return lines.filter((line) => line.trim() !== '').map((line) => line.trim().split(/\s+/));
  } catch (error) {
    if (systemCode((error as Error).cause) === 'ENOENT') return [];
    throw error;
  }
}
