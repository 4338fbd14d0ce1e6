import { existsSync, rmSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type { CampaignRecord } from '../../schemas/campaign.js';
import { fitCardSchema, TEXT_KEYS } from '../../schemas/fit-card.js';
import { GridfoldError, invalidArgument } from '../../src/errors.js';
import { readCard } from '../../src/formats/card.js';
import { loadPdfSet } from '../../src/sets/pdf-sets.js';
import { checkWritable } from '../../src/store/atomic-write.js';
import { containerForPath } from '../../src/store/container-kinds.js';
import type { WarningHandler } from '../../src/warnings.js';
import { refuseUnknownKeys } from '../../src/wording.js';
import { openRun, readRunCard } from '../card-run.js';
import type { Run, Tuning } from '../run.js';
import type { RunOptions } from '../run-options.js';
import { observableNames, outputPaths } from '../split.js';
import { queueOf } from './campaign.js';
import {
  type Campaign,
  CLUSTER_KEYS,
  type ClusterOptions,
  checkCluster,
  folderOf,
  isCampaign,
  openCampaign,
  writeCampaign,
} from './campaign-folder.js';
import { hashesOf, runCommand } from './command-work.js';
import { cutScan } from './scan-shards.js';
import { identityOf } from './state-file.js';

const FILL_KEYS = ['events', 'precision', 'shards', 'warmUp', 'seed', 'method', 'axes', 'onWarning'] as const;
export type FillCampaignOptions = ClusterOptions & Pick<RunOptions, (typeof FILL_KEYS)[number]>;

export interface ScanCampaignOptions extends ClusterOptions {
  /** Default: the sets of the card. */
  readonly pdfs?: readonly string[];
  /** Further arguments of `gridfold scan`, each as `--name` or `--name=value`. */
  readonly args?: readonly string[];
}

export interface ReplicaOptions extends ClusterOptions {
  /** Default: the card's. */
  readonly replicas?: number;
  readonly firstReplica?: number;
  /** The folder of the FK tables. Default: the card's, or `tables` in the output. */
  readonly tables?: string;
  /** Whether the merge writes the set and the report. Default true. */
  readonly set?: boolean;
  /** Further arguments of `gridfold fit`. */
  readonly args?: readonly string[];
  readonly onWarning?: WarningHandler;
}

const PILOT_SHARDS = 4;
/** The pilot's error is itself uncertain, and what the jobs leave undone falls to the one job of the merge. */
const RESERVE = 1.3;

function checkStart(options: ClusterOptions, keys: readonly string[], owner: string): void {
  refuseUnknownKeys(options, new Set([...CLUSTER_KEYS, ...keys]), owner);
  const folder = folderOf(checkCluster(options).output);
  if (isCampaign(folder) && queueOf(openCampaign(folder)).size > 0)
    throw new GridfoldError('BATCH_SYSTEM', `${folder} still has jobs. End them with gridfold campaign cancel.`);
}

/** The shards that a precision will take, from the error of the first few. */
function shardsNeeded(run: Run, tuning: Tuning): number {
  const { precision, shards } = run.plan;
  if (precision === undefined) return shards;
  const sum = run.emptyFiller(tuning);
  const pilot = Math.min(PILOT_SHARDS, shards);
  for (let shard = 0; shard < pilot; shard++) sum.addState(run.shard(tuning, shard));
  return Math.max(1, Math.min(shards, Math.ceil(RESERVE * pilot * (sum.worstError() / precision) ** 2)));
}

/** Does the warm-up of a card, and writes the folder of its campaign. Later changes to the card do not reach it. */
export async function planFill(card: string, options: FillCampaignOptions): Promise<Campaign> {
  checkStart(options, FILL_KEYS, 'planFill');
  const { output, overwrite = false, onWarning } = options;
  containerForPath(output);
  const { settings: source, blame } = readRunCard(card, options);
  const run = await openRun(source, { onWarning }, blame);
  for (const path of outputPaths(output, observableNames(run.process.observables))) checkWritable(path, { overwrite });
  const tuning = blame(() => run.warmUp());
  const work = { kind: 'fill', source, tuning, identity: identityOf(run, tuning) };
  return writeCampaign(options, shardsNeeded(run, tuning), JSON.parse(JSON.stringify(work)));
}

/** A campaign for the study of `gridfold scan`, of a card or of grids. Its merge writes the JSON of the whole study. */
export async function planScan(inputs: readonly string[], options: ScanCampaignOptions): Promise<Campaign> {
  checkStart(options, ['pdfs', 'args'], 'planScan');
  const { output, overwrite = false, pdfs, args = [] } = options;
  if (!/\.json$/i.test(output))
    throw invalidArgument(`The campaign of a scan writes JSON, so ${output} must end in .json.`);
  checkWritable(output, { overwrite });
  const { groups, sets } = cutScan(inputs, pdfs, args);
  for (const set of new Set(sets.flat())) await loadPdfSet(set, { onWarning: () => {} });
  const commands = groups.flatMap(({ words, files }) => {
    const hashes = hashesOf(files);
    return sets.map((names) => ({
      hashes,
      args: ['scan', ...names.map((name) => `--pdf=${name}`), ...args, '--', ...words],
    }));
  });
  return writeCampaign(options, commands.length, { kind: 'scan', commands, perGroup: sets.length });
}

/** Makes the tables and the central fit of a card, and a campaign in which each job fits a run of its replicas. */
export async function planReplicas(card: string, options: ReplicaOptions): Promise<Campaign> {
  checkStart(options, ['replicas', 'firstReplica', 'tables', 'set', 'args', 'onWarning'], 'planReplicas');
  const { errors, tables: ofCard } = readCard(card, fitCardSchema, TEXT_KEYS).settings;
  const { replicas = errors?.replicas ?? 100, firstReplica = errors?.firstReplica ?? 1, args = [] } = options;
  if (!(Number.isInteger(replicas) && replicas >= 1 && replicas <= 9999))
    throw invalidArgument(`The replicas must be a whole number from 1 to 9999, not ${replicas}.`);
  const [file, output] = [resolve(card), resolve(options.output)];
  if (existsSync(output)) checkWritable(join(output, 'result.json'), { overwrite: options.overwrite ?? false });
  const tables = resolve(options.tables ?? (ofCard ? resolve(dirname(file), ofCard) : join(output, 'tables')));
  const fit = (part: string, ...own: string[]): string[] => [
    ...['fit', file, ...args, `--tables=${tables}`, '--no-set', '--force'],
    ...[`--output=${join(folderOf(output), 'work', part)}`, ...own],
  ];
  const [shards, hashes] = [Math.min(options.jobs, replicas), hashesOf([file])];
  const commands = Array.from({ length: shards }, (_, shard) => {
    const [first, end] = [shard, shard + 1].map((k) => firstReplica + Math.floor((k * replicas) / shards));
    const own = ['--errors=replicas', `--replicas=${end - first}`, `--first-replica=${first}`];
    return { hashes, args: fit(String(shard), ...own) };
  });
  const joining = ['fit', file, `--output=${output}`, ...(options.set === false ? ['--no-set'] : [])];
  const work: CampaignRecord['work'] = { kind: 'replicas', commands, join: joining };
  const campaign = await writeCampaign(options, shards, work);
  try {
    runCommand(fit('central', '--errors=none'), campaign.workingFolder, options.onWarning);
  } catch (error) {
    rmSync(campaign.folder, { recursive: true });
    throw error;
  }
  return campaign;
}
