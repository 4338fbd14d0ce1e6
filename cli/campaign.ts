import type { Command } from 'commander';
import { indicesArgument, wholeArgument, withFormats } from './arguments.js';
import type { Formats } from './output/table.js';
import type { Terminal } from './output/terminal.js';

const CAMPAIGN = 'its folder, or the output that it was given';
const actions = (): Promise<typeof import('./fill/cluster.js')> => import('./fill/cluster.js');

export function addCampaign(program: Command, terminal: Terminal): void {
  const parent = program.command('campaign').description('follow, mend and merge work that was sent to a cluster');
  const verb = (name: string, description: string): Command =>
    parent.command(name).description(description).argument('<campaign>', CAMPAIGN);
  withFormats(verb('status', 'show each shard; the exit code is 1 if one has failed'))
    .option('--resubmit', 'submit the jobs of the failed shards again, and the merge')
    .action(async (path: string, flags: Formats & { resubmit?: boolean }) =>
      (await actions()).showStatus(path, flags, terminal),
    );
  withFormats(verb('merge', 'check the shards and write the result, as the last job does'))
    .option('--without <shards>', 'leave these shards of a fill out, as in 3,7-9', indicesArgument)
    .option('--force', 'replace the result')
    .action(async (path: string, flags: Formats & { without?: number[]; force?: boolean }) =>
      (await actions()).merge(path, flags, terminal),
    );
  verb('work', 'do one job here, as a node does')
    .argument('<job>', 'its number, from 0', wholeArgument)
    .action(async (path: string, job: number) => (await actions()).work(path, job, terminal));
  verb('cancel', 'take its jobs out of the queue; finished shards stay').action(async (path: string) =>
    (await actions()).cancel(path),
  );
}
