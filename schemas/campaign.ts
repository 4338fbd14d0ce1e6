import * as z from 'zod';
import { count } from './common.js';

export const BATCH_SYSTEMS = ['slurm', 'htcondor', 'local'] as const;

const fillWork = z.strictObject({
  kind: z.literal('fill'),
  source: z.strictObject({ file: z.string(), card: z.looseObject({ process: z.string() }) }),
  tuning: z.strictObject({ axes: z.array(z.array(z.json())), cells: z.array(z.array(z.array(z.number()))) }),
  identity: z.json(),
});

/** Each shard is a gridfold command that prints JSON. `hashes` holds the SHA-256 of the files that it reads. */
const commands = z.array(z.strictObject({ args: z.array(z.string()), hashes: z.record(z.string(), z.string()) }));

/** The commands go through the groups of grids, and for each through `perGroup` choices of PDF sets. */
const scanWork = z.strictObject({ kind: z.literal('scan'), commands, perGroup: count.min(1) });

const replicaWork = z.strictObject({
  kind: z.literal('replicas'),
  commands,
  join: z.array(z.string()),
});

/** The file campaign.json, which holds all that a job needs to know. */
export const campaignSchema = z.strictObject({
  version: z.literal(1),
  /** Its jobs have this name in the queue. */
  name: z.string().regex(/^gridfold-[0-9a-f]+$/),
  system: z.enum(BATCH_SYSTEMS),
  shards: count.min(1),
  jobs: count.min(1),
  threads: count.min(1),
  batchOptions: z.array(z.string()),
  workingFolder: z.string(),
  output: z.string(),
  overwrite: z.boolean(),
  work: z.discriminatedUnion('kind', [fillWork, scanWork, replicaWork]),
});
export type CampaignRecord = z.output<typeof campaignSchema>;

export const commandShardSchema = z.strictObject({
  campaign: z.string(),
  shard: count,
  result: z.json(),
  warnings: z.array(z.string()),
});

const state = z.enum(['done', 'running', 'queued', 'held', 'failed', 'refused', 'missing']);

/** What `campaignStatus` returns and `gridfold campaign status --json` prints. */
export const campaignStatusSchema = z.strictObject({
  folder: z.string(),
  system: z.enum(BATCH_SYSTEMS),
  output: z.string(),
  merge: z.strictObject({ state, note: z.string() }),
  shards: z.array(z.strictObject({ shard: count, job: count, state, flagged: z.boolean(), note: z.string() })),
});
export type CampaignStatus = z.output<typeof campaignStatusSchema>;

export const PUBLISHED = { 'campaign-status': campaignStatusSchema };
