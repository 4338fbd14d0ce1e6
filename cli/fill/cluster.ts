import {
  campaignStatus,
  cancelCampaign,
  isStuck,
  mergeCampaign,
  runCampaignJob,
  submitCampaign,
} from '../../fill/batch/campaign.js';
import {
  type Campaign,
  type ClusterOptions,
  openCampaign,
  shardsOf,
  shellWord,
} from '../../fill/batch/campaign-folder.js';
import { planFill, planReplicas, planScan } from '../../fill/batch/plan-campaign.js';
import type { Merged } from '../../fill/batch/work.js';
import type { CampaignStatus } from '../../schemas/campaign.js';
import { invalidArgument } from '../../src/errors.js';
import { counted, indexRanges } from '../../src/wording.js';
import { type Formats, plain, printResult } from '../output/table.js';
import type { Terminal } from '../output/terminal.js';
import { scanText } from '../scan/output.js';
import type { ClusterFlags } from './cluster-flags.js';
import type { ProcessFlags } from './process.js';
import { printGrids } from './results.js';

interface ReplicaFlags
  extends ClusterFlags,
    Partial<Record<'folder' | 'chi2' | 'start' | 'tables' | 'errors', string>>,
    Partial<Record<'seed' | 'replicas' | 'firstReplica', number>> {
  readonly join?: readonly string[];
  readonly set: boolean;
}

const typed = (word: string): string => (/^[\w./:=,+-]+$/.test(word) ? word : shellWord(word));

/** Hands flags on to another command. */
const argumentsOf = (values: Record<string, string | number | undefined>): string[] =>
  Object.entries(values).flatMap(([name, value]) => (value === undefined ? [] : [`--${name}=${value}`]));

function clusterOf({ on = 'local', jobs, output, force, batchOption }: ClusterFlags): ClusterOptions {
  if (jobs === undefined && on !== 'local') throw invalidArgument(`--on ${on} needs the number of --jobs.`);
  return { on, jobs: jobs ?? 1, output, overwrite: force, batchOptions: batchOption && [...batchOption] };
}

async function printMerged({ files, filled, scan }: Merged, formats: Formats, terminal: Terminal): Promise<void> {
  if (filled !== undefined) await printGrids(filled, files, formats, terminal);
  else if (scan !== undefined) terminal.print(scanText(scan, formats.json ? 'json' : formats.csv ? 'csv' : 'text'));
  else printResult(terminal, formats, { files }, [], [{ title: 'written', cells: files }]);
}

async function start(campaign: Campaign, flags: ClusterFlags, terminal: Terminal): Promise<void> {
  const { folder, system, jobs, shards, work } = campaign;
  if (jobs < (flags.jobs ?? 1)) {
    const remedy = work.kind === 'fill' ? ' More events or --shards give more.' : '';
    terminal.note(`The work has ${counted(shards, 'shard')}, so it takes ${jobs} of the ${flags.jobs} jobs.${remedy}`);
  }
  const { commands = [], merged } =
    (await submitCampaign(campaign, { dryRun: flags.dryRun, onWarning: terminal.warn })) ?? {};
  if (merged !== undefined) return printMerged(merged, flags, terminal);
  if (flags.json) return terminal.printJson({ folder, system, jobs, shards, submitted: !flags.dryRun, commands });
  terminal.print([
    `# ${counted(shards, 'shard')} in ${counted(jobs, 'job')} and a merge, ${flags.dryRun ? 'NOT submitted' : 'submitted'}, from ${typed(folder)}:`,
    ...commands.map((command) => command.map(typed).join(' ')),
    `# ${flags.dryRun ? 'Submit' : 'Follow'} them with: gridfold campaign status ${typed(folder)}${flags.dryRun ? ' --resubmit' : ''}`,
  ]);
}

export async function startFill(card: string, flags: ProcessFlags & ClusterFlags, terminal: Terminal): Promise<void> {
  const { events, precision, shards, seed, threads } = flags;
  const options = { ...clusterOf(flags), events, precision, shards, seed, threads, onWarning: terminal.warn };
  await start(await planFill(card, options), flags, terminal);
}

/** `study` holds the options of the study as they were typed. */
export async function startScan(
  inputs: readonly string[],
  study: readonly string[],
  flags: Partial<ClusterFlags> & { readonly pdf?: readonly string[]; readonly table?: string },
  terminal: Terminal,
): Promise<void> {
  const { output, pdf: pdfs, table } = flags;
  if (output === undefined || table !== undefined)
    throw invalidArgument(
      'The campaign of a scan writes all its tables to one file. Give -o FILE.json, and no --table.',
    );
  const args = study.filter((arg) => !arg.startsWith('--pdf='));
  await start(
    await planScan(inputs, { ...clusterOf({ ...flags, output }), pdfs, args }),
    { ...flags, output },
    terminal,
  );
}

export async function startReplicas(card: string, flags: ReplicaFlags, terminal: Terminal): Promise<void> {
  const { folder, chi2, seed, replicas, firstReplica, tables, set, join, errors = 'replicas' } = flags;
  if (join !== undefined || errors !== 'replicas')
    throw invalidArgument(
      '--on shares the replicas of a fit among jobs, so it goes with neither --join nor other --errors.',
    );
  const args = argumentsOf({ folder, chi2, seed, start: flags.start });
  const options = { ...clusterOf(flags), replicas, firstReplica, tables, set, args, onWarning: terminal.warn };
  await start(await planReplicas(card, options), flags, terminal);
}

function statusRemarks({ folder, system, shards, merge: { state, note } }: CampaignStatus): string[] {
  const states = [...new Set(shards.map((shard) => shard.state))];
  const counts = states.map((name) => `${shards.filter((shard) => shard.state === name).length} ${name}`);
  const flagged = shards.filter((shard) => shard.flagged).map(({ shard }) => shard);
  return [
    `${folder}, on ${system}: of ${counted(shards.length, 'shard')}, ${counts.join(', ')}`,
    ...(flagged.length > 0 ? [`far from the others: ${indexRanges(flagged)}`] : []),
    `merge: ${state}${note && `: ${note}`}`,
  ];
}

export async function showStatus(
  path: string,
  flags: Formats & { resubmit?: boolean },
  terminal: Terminal,
): Promise<void> {
  const campaign = openCampaign(path);
  if (flags.resubmit) {
    const jobs = (await submitCampaign(campaign, { onWarning: terminal.warn }))?.jobs;
    const which = jobs?.length ? `job ${indexRanges(jobs)} and ` : '';
    terminal.note(jobs === undefined ? 'There is nothing to submit.' : `Submitted ${which}the merge.`);
  }
  const status = await campaignStatus(campaign);
  const { shards, merge: last } = status;
  printResult(terminal, flags, status, statusRemarks(status), [
    { title: 'shard', cells: shards.map(({ shard }) => shard), format: plain },
    { title: 'job', cells: shards.map(({ job }) => job), format: plain },
    { title: 'state', cells: shards.map(({ state }) => state) },
    { title: 'note', cells: shards.map(({ note }) => note) },
  ]);
  terminal.checkFailed = last.state !== 'done' && [...shards, last].some(isStuck);
  if (terminal.checkFailed) terminal.note('Something is neither done nor in the queue. --resubmit submits it.');
}

export async function merge(
  path: string,
  flags: Formats & { without?: number[]; force?: boolean },
  terminal: Terminal,
): Promise<void> {
  const options = { without: flags.without, overwrite: flags.force, onWarning: terminal.warn };
  await printMerged(await mergeCampaign(openCampaign(path), options), flags, terminal);
}

export async function work(path: string, job: number, terminal: Terminal): Promise<void> {
  const campaign = openCampaign(path);
  await runCampaignJob(campaign, job);
  terminal.note(`Job ${job} has done shard ${indexRanges(shardsOf(campaign, job))}.`);
}

export const cancel = (path: string): void => cancelCampaign(openCampaign(path));
