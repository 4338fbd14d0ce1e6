import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { type CampaignRecord, commandShardSchema } from '../../schemas/campaign.js';
import type { ScanResult } from '../../schemas/scan.js';
import { GridfoldError, InputError, invalidArgument } from '../../src/errors.js';
import { packageFile } from '../../src/package-files.js';
import { readBytes } from '../../src/store/read-file.js';
import type { WarningHandler } from '../../src/warnings.js';
import { type Campaign, readJson, writeJson } from './campaign-folder.js';
import { joinScans } from './scan-shards.js';
import { type Merged, type MergeOptions, REDO, requireShard, type Work } from './work.js';

const hashOf = (file: string): string => createHash('sha256').update(readBytes(file)).digest('hex');
export const hashesOf = (files: readonly string[]): Record<string, string> =>
  Object.fromEntries(files.map((file) => [resolve(file), hashOf(file)]));

/** The JSON that a gridfold command prints. Its warnings go to `onWarning`. */
export function runCommand(args: readonly string[], cwd: string, onWarning?: WarningHandler): unknown {
  const { status, signal, stdout, stderr, error } = spawnSync(
    process.execPath,
    [packageFile('dist', 'cli.js'), args[0], '--json', ...args.slice(1)],
    { cwd, encoding: 'utf8', maxBuffer: 2 ** 29 },
  );
  if (status !== 0) {
    const said = /^error: (.*)/m.exec(stderr ?? '')?.[1] ?? error?.message ?? stderr.trim().split('\n').at(-1);
    throw new GridfoldError('BATCH_SYSTEM', `gridfold ${args[0]} ended with ${signal ?? status}: ${said}`);
  }
  for (const [, message] of stderr.matchAll(/^warning: (.*)/gm)) onWarning?.({ code: 'APPROXIMATE', message });
  return JSON.parse(stdout);
}

/** Scans and replica fits, in which a shard is the result of one command. */
export class CommandWork implements Work {
  constructor(
    private readonly campaign: Campaign,
    private readonly work: Exclude<CampaignRecord['work'], { kind: 'fill' }>,
  ) {}

  fileOf(shard: number): string {
    return join(this.campaign.folder, 'shards', `${shard}.json`);
  }

  async inspect(shard: number): Promise<undefined> {
    this.read(shard);
    return undefined;
  }

  /** One command that fails does not keep the others from their turn. */
  async produce(shards: readonly number[]): Promise<void> {
    const { name, workingFolder } = this.campaign;
    const failures: unknown[] = [];
    for (const shard of shards) {
      const { args, hashes } = this.work.commands[shard];
      try {
        const file = Object.keys(hashes).find((path) => hashOf(path) !== hashes[path]);
        if (file !== undefined)
          throw new InputError('SETTINGS_MISMATCH', `${file} has changed since the campaign was made. Start it anew.`);
        const warnings: string[] = [];
        const result = runCommand(args, workingFolder, ({ message }) => warnings.push(message));
        await writeJson(this.fileOf(shard), { campaign: name, shard, result, warnings });
      } catch (error) {
        failures.push(error);
      }
    }
    if (failures.length > 0) throw failures[0];
  }

  async merge({ overwrite, without, onWarning }: Required<MergeOptions>): Promise<Merged> {
    const { work, campaign } = this;
    if (without.length > 0) throw invalidArgument('Only the shards of a fill can be left out.');
    const results = work.commands.map((_, shard) => this.read(shard, onWarning));
    if (work.kind === 'scan') {
      const scan = joinScans(results as ScanResult[], work.perGroup);
      await writeJson(campaign.output, scan, overwrite);
      return { files: [campaign.output], scan };
    }
    mkdirSync(join(campaign.folder, 'work'), { recursive: true });
    const parts = results.map((_, shard) => join(campaign.folder, 'work', `${shard}.json`));
    for (const [shard, part] of parts.entries()) await writeJson(part, results[shard]);
    runCommand(
      [...work.join, ...(overwrite ? ['--force'] : []), '--join', ...parts],
      campaign.workingFolder,
      onWarning,
    );
    return { files: [campaign.output] };
  }

  private read(shard: number, onWarning?: WarningHandler): unknown {
    const file = this.fileOf(shard);
    const stored = readJson(file, commandShardSchema);
    if (stored.campaign !== this.campaign.name)
      throw new InputError('SETTINGS_MISMATCH', `${file} is from another campaign. ${REDO}`);
    requireShard(file, stored.shard, shard);
    for (const message of stored.warnings) onWarning?.({ code: 'APPROXIMATE', message });
    return stored.result;
  }
}
