import { type Command, Option } from 'commander';
import { invalidArgument } from '../../src/errors.js';
import { repeated, wholeArgument } from '../arguments.js';
import type { FillFlags } from '../groups/group.js';

const SYSTEMS = ['slurm', 'htcondor', 'local'] as const;

export interface BatchFlags {
  readonly on?: (typeof SYSTEMS)[number];
  readonly jobs?: number;
  readonly batchOption?: readonly string[];
  readonly dryRun?: boolean;
}

export interface ClusterFlags extends BatchFlags, FillFlags {}

/** A list that will hold each of the command's options so far, as it was typed, for the jobs of a campaign. */
export function typedOptions(command: Command): string[] {
  const typed: string[] = [];
  for (const option of command.options)
    command.on(`option:${option.name()}`, (value?: string | null) =>
      typed.push(typeof value === 'string' ? `${option.long}=${value}` : `${option.long}`),
    );
  return typed;
}

export function withCluster(command: Command): Command {
  return command
    .addOption(new Option('--on <system>', 'run it as a campaign of jobs and a merge').choices(SYSTEMS))
    .option('--jobs <n>', 'the number of those jobs', wholeArgument)
    .option(
      '--batch-option <text>',
      "an argument of sbatch, or a line of HTCondor's submit file; may be repeated",
      repeated,
    )
    .option('--dry-run', 'write the campaign and print its commands, but submit nothing');
}

/** Whether the work goes to a campaign. */
export function isCampaign({ on, jobs, batchOption, dryRun }: BatchFlags): boolean {
  if (on === undefined && (jobs ?? batchOption ?? dryRun) !== undefined)
    throw invalidArgument('--jobs, --batch-option and --dry-run serve a campaign. Add --on slurm or --on htcondor.');
  return on !== undefined;
}
