import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { GridfoldError } from '../../src/errors.js';
import type { Campaign } from './campaign-folder.js';
import { listing, type QueueState, runTool, type Scheduler } from './scheduler.js';

const RETRIES = 2;
/** By JobStatus. A job that is removed (3) or completed (4) is on its way out. */
const STATES: Readonly<Record<string, QueueState>> = { 1: 'queued', 2: 'running', 5: 'held', 6: 'running', 7: 'held' };

/** DAGMan gives its batch name to the job of each node. */
const constraintOf = ({ name }: Campaign): string[] => ['-constraint', `JobBatchName == "${name}"`];

/** Names count from the campaign's folder, so no path of the user meets HTCondor's macros or its quoting. */
function submitFile({ threads, batchOptions }: Campaign, task: 'job' | 'merge'): string[] {
  return [
    'universe = vanilla',
    `executable = ${task}.sh`,
    ...(task === 'job' ? ['arguments = $(number)'] : []),
    'should_transfer_files = NO',
    `request_cpus = ${threads}`,
    'request_memory = 2GB',
    'log = logs/htcondor.log',
    ...batchOptions,
    'queue',
  ];
}

/** A node for each job, since DAGMan would retry all the jobs of a node if one failed. */
function dagFile(jobs: readonly number[]): string[] {
  return [
    ...jobs.flatMap((job) => [`JOB job${job} job.sub`, `VARS job${job} number="${job}"`, `RETRY job${job} ${RETRIES}`]),
    'JOB merge merge.sub',
    ...jobs.map((job) => `PARENT job${job} CHILD merge`),
  ];
}

export const htcondor: Scheduler = {
  queue(campaign) {
    const rows = listing(campaign, ['condor_q', ...constraintOf(campaign), '-af', 'DAGNodeName', 'JobStatus']);
    const active = rows.filter(([, status]) => Object.hasOwn(STATES, status));
    const queue = new Map<number | 'merge', QueueState>();
    if (active.length === 0) return queue;
    // While DAGMan runs, a node that is not in the queue waits for its turn or for a retry.
    for (const job of [...Array(campaign.jobs).keys(), 'merge'] as const) queue.set(job, 'queued');
    for (const [node, status] of active)
      if (/^(job\d+|merge)$/.test(node)) queue.set(node === 'merge' ? node : Number(node.slice(3)), STATES[status]);
    return queue;
  },

  submit(campaign, jobs, dryRun) {
    if (this.queue(campaign).size > 0)
      throw new GridfoldError('BATCH_SYSTEM', `The DAG of ${campaign.folder} still runs. Wait for it, or cancel it.`);
    const write = (name: string, lines: readonly string[]): void =>
      writeFileSync(join(campaign.folder, name), `${lines.join('\n')}\n`);
    // DAGMan keeps files beside a DAG and would go on from them, so each submission has a DAG of its own.
    let round = 1;
    while (existsSync(join(campaign.folder, `campaign-${round}.dag`))) round++;
    for (const task of ['job', 'merge'] as const) write(`${task}.sub`, submitFile(campaign, task));
    write(`campaign-${round}.dag`, dagFile(jobs));
    const command = ['condor_submit_dag', '-batch-name', campaign.name, `campaign-${round}.dag`];
    if (!dryRun) runTool(campaign, command);
    return [command];
  },

  cancel(campaign) {
    if (this.queue(campaign).size > 0) runTool(campaign, ['condor_rm', ...constraintOf(campaign)]);
  },
};
