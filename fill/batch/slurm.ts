import { join } from 'node:path';
import { GridfoldError } from '../../src/errors.js';
import { indexRanges, quote } from '../../src/wording.js';
import type { Campaign } from './campaign-folder.js';
import { listing, type QueueState, runTool, type Scheduler } from './scheduler.js';

const DEFAULT_ARRAY_LIMIT = 1001;

interface Entry {
  /** Of the array, or of the merge. */
  readonly id: string;
  readonly job: number | 'merge';
  readonly state: QueueState;
}

/** All jobs of a campaign have its name. The comment of an array is the number of the job at its index 0. */
function entriesOf(campaign: Campaign): Entry[] {
  const command = ['squeue', '--noheader', '--array', '--all', `--name=${campaign.name}`, '--format=%F %K %T %k %r'];
  return listing(campaign, command).map(([id, index, state, offset, ...reason]) => ({
    id,
    job: /^\d+$/.test(index) ? Number(offset) + Number(index) : 'merge',
    state: state !== 'PENDING' ? 'running' : /held/i.test(reason.join(' ')) ? 'held' : 'queued',
  }));
}

/** An index must be below MaxArraySize, and a site may allow fewer tasks still. */
function arrayLimit(campaign: Campaign): number {
  const text = listing(campaign, ['scontrol', 'show', 'config']).flat().join(' ');
  const limits = [...text.matchAll(/(?:MaxArraySize = |max_array_tasks=)(\d+)/g)].map((match) => Number(match[1]));
  if (limits.includes(0))
    throw new GridfoldError('BATCH_SYSTEM', 'This Slurm allows no job arrays (MaxArraySize is 0).');
  return limits.length === 0 ? DEFAULT_ARRAY_LIMIT : Math.min(...limits);
}

/** Where Slurm itself writes why it ended a job. It reads % in the whole path as a pattern, and drops backslashes. */
function logPattern({ folder }: Campaign): string {
  return folder.includes('\\') ? '/dev/null' : join(folder, 'logs', 'slurm.log').replaceAll('%', '%%');
}

function submitted(campaign: Campaign, command: readonly string[]): string {
  const reply = runTool(campaign, command);
  const id = /^(\d+)(;.*)?$/m.exec(reply)?.[1];
  if (id === undefined) throw new GridfoldError('BATCH_SYSTEM', `sbatch gave ${quote(reply)} in place of a job id.`);
  return id;
}

export const slurm: Scheduler = {
  queue: (campaign) => new Map(entriesOf(campaign).map(({ job, state }) => [job, state])),

  submit(campaign, jobs, dryRun) {
    const commands: string[][] = [];
    const sbatch = (...own: string[]): string => {
      const command = [
        ...['sbatch', `--cpus-per-task=${campaign.threads}`, `--output=${logPattern(campaign)}`, '--open-mode=append'],
        ...campaign.batchOptions,
        ...['--parsable', `--job-name=${campaign.name}`, ...own],
      ];
      commands.push(command);
      return dryRun ? `ID${commands.length}` : submitted(campaign, command);
    };
    const earlier = entriesOf(campaign);
    const limit = arrayLimit(campaign);
    const fresh = [...new Set(jobs.map((job) => job - (job % limit)))].map((offset) => {
      const indices = jobs.map((job) => job - offset).filter((index) => index >= 0 && index < limit);
      const array = `--array=${indexRanges(indices).replaceAll(' ', '')}`;
      return sbatch(array, `--comment=${offset}`, 'job.sh', String(offset), 'array');
    });
    const idsOf = (isMerge: boolean): string[] => [
      ...new Set(earlier.filter(({ job }) => (job === 'merge') === isMerge).map(({ id }) => id)),
    ];
    if (idsOf(true).length > 0 && !dryRun) runTool(campaign, ['scancel', ...idsOf(true)]);
    // An earlier array may hold the failed task that is now redone, so its end is enough. The merge checks every shard.
    const waits = [...fresh.map((id) => `afterok:${id}`), ...idsOf(false).map((id) => `afterany:${id}`)];
    sbatch(...(waits.length > 0 ? [`--dependency=${waits.join(',')}`, '--kill-on-invalid-dep=yes'] : []), 'merge.sh');
    return commands;
  },

  cancel(campaign) {
    const ids = new Set(entriesOf(campaign).map(({ id }) => id));
    if (ids.size > 0) runTool(campaign, ['scancel', ...ids]);
  },
};
