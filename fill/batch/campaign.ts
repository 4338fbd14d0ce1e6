import { existsSync, readdirSync, readFileSync, renameSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { CampaignStatus } from '../../schemas/campaign.js';
import { GridfoldError, invalidArgument } from '../../src/errors.js';
import { emitWarning, type WarningHandler } from '../../src/warnings.js';
import { brief, indexRanges, refuseUnknownKeys } from '../../src/wording.js';
import { type Campaign, logOf, shardsOf, writeJson } from './campaign-folder.js';
import { CommandWork } from './command-work.js';
import { FillWork } from './fill-work.js';
import { htcondor } from './htcondor.js';
import { type Estimates, findOutliers } from './outliers.js';
import type { Queue } from './scheduler.js';
import { slurm } from './slurm.js';
import { type Merged, type MergeOptions, REDO, type Work } from './work.js';

export interface Submission {
  readonly jobs: readonly number[];
  /** What the batch system was given, to be run in the campaign's folder. */
  readonly commands: readonly (readonly string[])[];
  /** Of a `local` campaign, which is run at once. */
  readonly merged?: Merged;
}

const SCHEDULERS = { slurm, htcondor, local: undefined };
const markOf = ({ folder }: Campaign): string => join(folder, 'merged.json');
const jobsOf = ({ jobs }: Campaign): number[] => [...Array(jobs).keys()];

/** Whether nothing will come of a shard or of the merge unless it is submitted again. */
export const isStuck = ({ state }: CampaignStatus['merge']): boolean =>
  ['failed', 'refused', 'missing'].includes(state);

export const queueOf = (campaign: Campaign): Queue => SCHEDULERS[campaign.system]?.queue(campaign) ?? new Map();

/** Takes the campaign's jobs out of the queue. The shards that are done stay. */
export const cancelCampaign = (campaign: Campaign): void => SCHEDULERS[campaign.system]?.cancel(campaign);

async function workOf(campaign: Campaign): Promise<Work> {
  const { work } = campaign;
  return work.kind === 'fill' ? FillWork.open(campaign, work) : new CommandWork(campaign, work);
}

/** The shards whose files are sound, why the other files are not, and what is said of those far from the rest. */
async function survey(
  work: Work,
  shards: readonly number[],
): Promise<{ done: Set<number>; refused: Map<number, GridfoldError>; flagged: Map<number, string> }> {
  const [done, refused] = [new Set<number>(), new Map<number, GridfoldError>()];
  const estimates = new Map<number, Estimates>();
  for (const shard of shards.filter((index) => existsSync(work.fileOf(index)))) {
    try {
      const own = await work.inspect(shard);
      if (own !== undefined) estimates.set(shard, own);
      done.add(shard);
    } catch (error) {
      if (!(error instanceof GridfoldError)) throw error;
      refused.set(shard, error);
    }
  }
  const flagged = [...findOutliers(estimates)]
    .sort(([a], [b]) => a - b)
    .map(([shard, { bin, distance }]): [number, string] => [
      shard,
      `${brief(distance, 2)} standard deviations from the others in ${work.nameOf?.(bin)}`,
    ]);
  return { done, refused, flagged: new Map(flagged) };
}

/** The state of a job that has left no result. */
function unfinished(campaign: Campaign, queue: Queue, job: number | 'merge'): CampaignStatus['merge'] {
  const [state, log] = [queue.get(job), logOf(campaign, job)];
  if (state !== undefined || !existsSync(log)) return { state: state ?? 'missing', note: '' };
  const error = /^error: (.*)/m.exec(readFileSync(log, 'utf8'))?.[1];
  return {
    state: 'failed',
    note: error ?? `it was killed or it crashed: see the folder ${join(campaign.folder, 'logs')}`,
  };
}

/** The state of each shard and of the merge. Every shard file is read and checked. */
export async function campaignStatus(campaign: Campaign): Promise<CampaignStatus> {
  const { folder, system, output } = campaign;
  // The queue comes first: a job that ends in between has left its files by then.
  const queue = queueOf(campaign);
  const { done, refused, flagged } = await survey(await workOf(campaign), [...Array(campaign.shards).keys()]);
  const shards = jobsOf(campaign).flatMap((job) =>
    shardsOf(campaign, job).map((shard): CampaignStatus['shards'][number] => {
      const place = { shard, job, flagged: flagged.has(shard) };
      if (done.has(shard)) return { ...place, state: 'done', note: flagged.get(shard) ?? '' };
      const refusal = queue.has(job) ? undefined : refused.get(shard);
      return {
        ...place,
        ...(refusal ? { state: 'refused', note: refusal.message } : unfinished(campaign, queue, job)),
      };
    }),
  );
  const merge = existsSync(markOf(campaign))
    ? { state: 'done' as const, note: '' }
    : unfinished(campaign, queue, 'merge');
  return { folder, system, output, merge, shards };
}

/** Does the shards of one job that are not done yet. A file that is refused is kept under another name. */
export async function runCampaignJob(campaign: Campaign, job: number): Promise<void> {
  if (!jobsOf(campaign).includes(job))
    throw invalidArgument(`${campaign.folder} has the jobs ${indexRanges(jobsOf(campaign))}, and no job ${job}.`);
  const [work, shards] = [await workOf(campaign), shardsOf(campaign, job)];
  const { done, refused } = await survey(work, shards);
  for (const shard of refused.keys()) renameSync(work.fileOf(shard), `${work.fileOf(shard)}.refused`);
  await work.produce(shards.filter((shard) => !done.has(shard)));
}

function warnOfStrays(campaign: Campaign, work: Work, onWarning: WarningHandler): void {
  // A run to a precision may have gone on beyond its jobs, without a gap.
  let count = campaign.shards;
  while (campaign.work.kind === 'fill' && campaign.work.source.card.precision && existsSync(work.fileOf(count)))
    count++;
  const own = new Set(Array.from({ length: count }, (_, shard) => basename(work.fileOf(shard))));
  const folder = join(campaign.folder, 'shards');
  for (const name of readdirSync(folder).filter((file) => !own.has(file) && !/^\.|\.refused$/.test(file)))
    onWarning({
      code: 'IGNORED_CONTENT',
      message: `${join(folder, name)} is no shard of this campaign, and is not merged.`,
    });
}

/** Writes the result from the shard files alone, each taken once. It is refused while one is missing or unsound. */
export async function mergeCampaign(campaign: Campaign, options: MergeOptions = {}): Promise<Merged> {
  refuseUnknownKeys(options, new Set(['overwrite', 'without', 'onWarning']), 'mergeCampaign');
  const { overwrite = campaign.overwrite, onWarning = emitWarning } = options;
  const without = [...new Set(options.without)].sort((a, b) => a - b);
  const all = [...Array(campaign.shards).keys()];
  const shards = all.filter((shard) => !without.includes(shard));
  if (shards.length === 0 || shards.length + without.length !== all.length)
    throw invalidArgument(`The shards to leave out must be some of ${indexRanges(all)}, and not all.`);
  const work = await workOf(campaign);
  const { done, refused, flagged } = await survey(work, shards);
  for (const error of refused.values()) throw error;
  const missing = shards.filter((shard) => !done.has(shard));
  if (missing.length > 0)
    throw new GridfoldError('BATCH_SYSTEM', `${campaign.folder} lacks shard ${indexRanges(missing)}. ${REDO}`);
  warnOfStrays(campaign, work, onWarning);
  for (const [shard, note] of flagged) {
    const message = `Shard ${shard} lies ${note}. It is merged; gridfold campaign merge --without ${shard} leaves it out.`;
    onWarning({ code: 'DOUBTFUL_MERGE', message });
  }
  const merged = await work.merge({ overwrite, without, onWarning }, [...flagged.keys()]);
  await writeJson(markOf(campaign), { files: merged.files, without });
  return merged;
}

/**
 * Submits the jobs that have neither their shards nor a place in the queue, and the merge after them. So it both starts
 * a campaign and redoes what has failed. Undefined if there is nothing to submit.
 */
export async function submitCampaign(
  campaign: Campaign,
  options: { readonly dryRun?: boolean; readonly onWarning?: WarningHandler } = {},
): Promise<Submission | undefined> {
  refuseUnknownKeys(options, new Set(['dryRun', 'onWarning']), 'submitCampaign');
  const { dryRun = false, onWarning } = options;
  const { shards, merge } = await campaignStatus(campaign);
  const jobs = [...new Set(shards.filter(isStuck).map(({ job }) => job))];
  if (merge.state === 'done' || (jobs.length === 0 && !isStuck(merge))) return undefined;
  const scheduler = SCHEDULERS[campaign.system];
  if (scheduler === undefined) {
    if (dryRun) return { jobs, commands: [...jobs.map((job) => ['./job.sh', String(job)]), ['./merge.sh']] };
    for (const job of jobs) await runCampaignJob(campaign, job);
    return { jobs, commands: [], merged: await mergeCampaign(campaign, { onWarning }) };
  }
  try {
    return { jobs, commands: scheduler.submit(campaign, jobs, dryRun) };
  } catch (error) {
    if (error instanceof GridfoldError)
      error.message += ` The campaign is kept in ${campaign.folder}; gridfold campaign status --resubmit submits the rest.`;
    throw error;
  }
}
