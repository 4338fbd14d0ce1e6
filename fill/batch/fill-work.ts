import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { CampaignRecord } from '../../schemas/campaign.js';
import { invalidArgument } from '../../src/errors.js';
import { writeGrid } from '../../src/formats/files.js';
import { revised } from '../../src/grid/create-grid.js';
import type { Json } from '../../src/grid/grid.js';
import { checkWritable } from '../../src/store/atomic-write.js';
import { counted, indexRanges } from '../../src/wording.js';
import { openRun, type RunSource } from '../card-run.js';
import type { FillState } from '../filler.js';
import type { Run, Tuning } from '../run.js';
import { observableNames, outputPaths } from '../split.js';
import type { Campaign } from './campaign-folder.js';
import { shardStates } from './long-run.js';
import type { Estimates } from './outliers.js';
import { identityOf, readPart, requireSameRun, writePart } from './state-file.js';
import { type Merged, type MergeOptions, REDO, requireShard, type Work } from './work.js';

/** Each shard has its own file, so the merge adds them as one machine would, and gives the same grid to the bit. */
export class FillWork implements Work {
  private constructor(
    private readonly campaign: Campaign,
    private readonly run: Run,
    private readonly source: RunSource,
    private readonly tuning: Tuning,
    private readonly identity: Json,
  ) {}

  static async open(campaign: Campaign, work: Extract<CampaignRecord['work'], { kind: 'fill' }>): Promise<FillWork> {
    const [source, tuning] = [work.source as RunSource, work.tuning as unknown as Tuning];
    // The warnings of opening were given when the campaign was made.
    const run = await openRun(source, { onWarning: () => {} });
    const identity = identityOf(run, tuning);
    const remedy = 'Its module, its PDF or gridfold has changed since: undo that, or start it anew.';
    requireSameRun(campaign.folder, work.identity, identity, remedy);
    return new FillWork(campaign, run, source, tuning, identity);
  }

  fileOf(shard: number): string {
    return join(this.campaign.folder, 'shards', `${shard}.arrow`);
  }

  async inspect(shard: number): Promise<Estimates> {
    const { run } = this;
    const { sums, variances } = await this.read(shard);
    const factor = run.plan.events / run.eventsIn(shard);
    return {
      values: sums.slice(0, run.binCount).map((sum) => factor * sum),
      errors: variances.slice(0, run.binCount).map((variance) => factor * Math.sqrt(variance)),
    };
  }

  nameOf(entry: number): string {
    let bin = entry;
    for (const { name, bins } of this.run.process.observables ?? []) {
      if (bin < bins.length) return `bin ${bin} of ${name}`;
      bin -= bins.length;
    }
    return `bin ${bin}`;
  }

  async produce(shards: readonly number[]): Promise<void> {
    let next = 0;
    for await (const state of shardStates(this.run, this.source, this.tuning, shards, this.campaign.threads)) {
      const first = shards[next++];
      await writePart(this.fileOf(first), this.identity, { first, end: first + 1, state });
    }
  }

  async merge({ overwrite, without, onWarning }: Required<MergeOptions>, flagged: readonly number[]): Promise<Merged> {
    const { campaign, source, tuning } = this;
    const run = await openRun(source, { onWarning });
    if (without.length > 0 && run.plan.perAxis !== undefined)
      throw invalidArgument('No shard of a Gauss rule can be left out: its points are not a sample.');
    const files = outputPaths(campaign.output, observableNames(run.process.observables));
    for (const file of files) checkWritable(file, { overwrite });
    const sum = run.emptyFiller(tuning);
    let done = 0;
    for (; !run.isComplete(sum, done); done++) {
      if (without.includes(done)) continue;
      // The shards of a run to a precision were only estimated, and the merge makes those that it still needs.
      if (done >= campaign.shards && !existsSync(this.fileOf(done))) await this.produce([done]);
      sum.addState(await this.read(done));
    }
    const [leftOut, far] = [without, flagged].map((shards) => shards.filter((shard) => shard < done));
    const step = [
      `merged from ${counted(done - leftOut.length, 'shard')} of a campaign`,
      ...(leftOut.length > 0 ? [`left out on request: ${indexRanges(leftOut)}`] : []),
      ...(far.length > 0 ? [`far from the others: ${indexRanges(far)}`] : []),
      ...(done < campaign.shards ? [`the precision was reached without the last ${campaign.shards - done}`] : []),
    ].join('; ');
    const entries = Object.entries(run.finish(sum, done, leftOut));
    const grids = Object.fromEntries(entries.map(([name, grid]) => [name, revised(grid, step, {})]));
    for (const [k, grid] of Object.values(grids).entries()) await writeGrid(grid, files[k], { overwrite });
    return { files, filled: { grid: Object.values(grids)[0], grids, reference: run.reference } };
  }

  private async read(shard: number): Promise<FillState> {
    const { first, state } = await readPart(this.fileOf(shard), this.identity, REDO);
    requireShard(this.fileOf(shard), first, shard);
    return state;
  }
}
