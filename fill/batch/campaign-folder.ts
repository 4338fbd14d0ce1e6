import { randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import * as z from 'zod';
import { BATCH_SYSTEMS, type CampaignRecord, campaignSchema } from '../../schemas/campaign.js';
import { corruptFile, FileError, messageOf } from '../../src/errors.js';
import { packageFile } from '../../src/package-files.js';
import { checkFolderWritable, writeFolderAtomically } from '../../src/store/atomic-folder.js';
import { writeAtomically } from '../../src/store/atomic-write.js';
import { readBytes } from '../../src/store/read-file.js';
import { checkSettings, validate } from '../../src/validate.js';

/** Work that is cut into shards, in a folder that the submitting machine and all nodes see under one path. */
export interface Campaign extends CampaignRecord {
  readonly folder: string;
}

const clusterSchema = z.object({
  on: z.enum(BATCH_SYSTEMS),
  /** Each does a run of shards. There are never more jobs than shards. */
  jobs: z.int().min(1),
  /** The result. The campaign's folder has this name, with `.campaign` after it. */
  output: z.string().min(1),
  overwrite: z.boolean().default(false),
  /** The cores of one job. */
  threads: z.int().min(1).default(1),
  /** Arguments of sbatch, or lines of HTCondor's submit files. */
  batchOptions: z.array(z.string().regex(/^[^\r\n]*[^\r\n\\]$/, 'it must be one line')).default([]),
});
export type ClusterOptions = z.input<typeof clusterSchema>;
export const CLUSTER_KEYS = Object.keys(clusterSchema.shape);

const RECORD = 'campaign.json';
/** Where PDF sets are looked for. Not every pool hands the environment on, so the scripts set these. */
const VARIABLES = ['LHAPDF_DATA_PATH', 'LHAPATH', 'CONDA_PREFIX'];

const isOwn = (file: string): boolean =>
  /^(campaign\.json|merged\.json|shards|logs|work|(job|merge)\.(sh|sub)|campaign-\d+\.dag.*)$/.test(file);

export const folderOf = (output: string): string => `${resolve(output)}.campaign`;
export const logOf = ({ folder }: Campaign, job: number | 'merge'): string =>
  join(folder, 'logs', job === 'merge' ? 'merge.log' : `job-${job}.log`);

export function shardsOf({ shards, jobs }: Campaign, job: number): number[] {
  const [first, end] = [job, job + 1].map((k) => Math.floor((k * shards) / jobs));
  return Array.from({ length: end - first }, (_, k) => first + k);
}

/** One word of a POSIX shell, whatever it holds. */
export function shellWord(text: string): string {
  return `'${text.replaceAll("'", `'\\''`)}'`;
}

/** A batch system runs a copy of the script, so every path in it is absolute. */
function scriptOf({ folder, workingFolder }: Campaign, task: 'job' | 'merge'): string {
  const gridfold = [process.execPath, packageFile('dist', 'cli.js')].map(shellWord).join(' ');
  const isJob = task === 'job';
  const lines = [
    '#!/bin/sh',
    ...(isJob ? ['# The number of the job is $1, plus the index in a Slurm array if $2 is "array".', 'job=$1'] : []),
    ...(isJob ? ['if [ "$2" = array ]; then job=$((job + SLURM_ARRAY_TASK_ID)); fi'] : []),
    `exec >${shellWord(join(folder, 'logs'))}/${isJob ? '"job-$job.log"' : 'merge.log'} 2>&1`,
    `cd ${shellWord(workingFolder)} || exit 2`,
    ...Object.entries(process.env).flatMap(([name, value = '']) =>
      VARIABLES.includes(name) ? [`export ${name}=${shellWord(value)}`] : [],
    ),
    `exec ${gridfold} campaign ${isJob ? `work ${shellWord(folder)} "$job"` : `merge ${shellWord(folder)}`}`,
  ];
  return `${lines.join('\n')}\n`;
}

export function readJson<T>(file: string, schema: z.ZodType<T>): T {
  const text = readBytes(file).toString();
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (cause) {
    throw corruptFile(file, `it is not JSON (${messageOf(cause)})`);
  }
  return validate(schema, value, (problem) => corruptFile(file, problem));
}

export function writeJson(file: string, value: unknown, overwrite = true): Promise<void> {
  return writeAtomically(file, (sink) => sink(Buffer.from(`${JSON.stringify(value)}\n`)), { overwrite });
}

export const isCampaign = (folder: string): boolean => existsSync(join(folder, RECORD));

/** A campaign by its folder or by its output. */
export function openCampaign(path: string): Campaign {
  const folder = [resolve(path), folderOf(path)].find(isCampaign);
  if (folder === undefined)
    throw new FileError('FILE_NOT_FOUND', `${path} is no campaign. Name its folder, or the output that it was given.`);
  return { ...readJson(join(folder, RECORD), campaignSchema), folder };
}

/** Refuses the options and the folder before any work is done. */
export function checkCluster(options: ClusterOptions): z.output<typeof clusterSchema> {
  const checked = checkSettings(clusterSchema, options);
  const folder = folderOf(checked.output);
  if (isCampaign(folder) && !checked.overwrite) {
    const message = `${folder} holds a campaign. Go on with it by gridfold campaign status, or replace it with --force.`;
    throw new FileError('FILE_EXISTS', message);
  }
  checkFolderWritable(folder, isOwn, checked);
  return checked;
}

export async function writeCampaign(
  options: ClusterOptions,
  shards: number,
  work: CampaignRecord['work'],
): Promise<Campaign> {
  const { on: system, jobs, output, ...rest } = checkCluster(options);
  const record: CampaignRecord = {
    version: 1,
    name: `gridfold-${randomBytes(5).toString('hex')}`,
    system,
    shards,
    jobs: Math.min(jobs, shards),
    ...rest,
    workingFolder: process.cwd(),
    output: resolve(output),
    work,
  };
  const campaign = { ...record, folder: folderOf(output) };
  await writeFolderAtomically(campaign.folder, isOwn, async (fresh) => {
    for (const name of ['shards', 'logs']) mkdirSync(join(fresh, name));
    for (const task of ['job', 'merge'] as const)
      writeFileSync(join(fresh, `${task}.sh`), scriptOf(campaign, task), { mode: 0o755 });
    await writeJson(join(fresh, RECORD), record);
  });
  return campaign;
}
