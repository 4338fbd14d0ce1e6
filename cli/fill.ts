import type { Command } from 'commander';
import { invalidArgument } from '../src/errors.js';
import { numberArgument, wholeArgument, withFormats } from './arguments.js';
import { type BatchFlags, isCampaign, withCluster } from './fill/cluster-flags.js';
import type { InputFlags } from './fill/outside.js';
import type { ProcessFlags } from './fill/process.js';
import { GROUPS } from './groups/all.js';
import type { Terminal } from './output/terminal.js';

type Flags = ProcessFlags & InputFlags & BatchFlags;

const PROCESS_FLAGS = ['events', 'precision', 'shards', 'seed', 'extend', 'resume', 'checkpointEvery'] as const;

function refuseFlags(flags: Flags, names: readonly (keyof Flags)[], reason: string): void {
  const stray = names.find((name) => flags[name] !== undefined);
  if (stray !== undefined) throw invalidArgument(`--${stray.replace(/[A-Z]/g, '-$&').toLowerCase()} ${reason}.`);
}

async function fillFile(card: string, flags: Flags, terminal: Terminal): Promise<void> {
  const fillers = new Map(GROUPS.flatMap(({ cards = {} }) => Object.entries(cards)));
  const [{ readCardKind }, { MODULE_NAME }] = await Promise.all([
    import('../src/formats/card.js'),
    import('../schemas/fill-card.js'),
  ]);
  const kind = MODULE_NAME.test(card) ? undefined : readCardKind(card, [...fillers.keys()]);
  const filler = kind === undefined ? undefined : fillers.get(kind);
  if (kind !== 'events' && kind !== 'weights')
    refuseFlags(flags, ['input'], 'serves a card of the kind events or weights');
  if (isCampaign(flags) && filler === undefined) {
    refuseFlags(flags, ['extend', 'resume', 'checkpointEvery'], 'serves a run on this machine, not a campaign');
    return (await import('./fill/cluster.js')).startFill(card, flags, terminal);
  }
  if (filler === undefined) return (await import('./fill/process.js')).fillHere(card, flags, terminal);
  refuseFlags(flags, [...PROCESS_FLAGS, 'threads', 'on'], `serves a process, but ${card} is of the kind ${kind}`);
  return filler(card, flags, terminal);
}

/** `0.001` or `0.1%`. */
function shareArgument(text: string): number {
  return /%\s*$/.test(text) ? numberArgument(text.replace(/%\s*$/, '')) / 100 : numberArgument(text);
}

export function addFill(program: Command, terminal: Terminal): void {
  const command = program
    .command('fill')
    .description('run a card and store its grid or table')
    .argument('<card>', 'a YAML or JSON card, or the module of a process')
    .requiredOption(
      '-o, --output <file>',
      "the file to write: .arrow or .parquet; of several, each gets its observable's name",
    )
    .option('--force', 'replace the output file')
    .option('--input <files...>', "events in place of the card's, or weights in place of standard input")
    .option('--events <n>', "in place of the card's; drell-yan takes them for each bin", wholeArgument)
    .option('--precision <error>', 'run until every bin has this relative error, such as 0.1%', shareArgument)
    .option('--seed <n>', "in place of the card's", wholeArgument)
    .option('--shards <n>', "the seeded parts of the run, in place of the card's", wholeArgument)
    .option('--threads <n>', 'default: one for each core, or 1 for a job; the grid is the same with any', wholeArgument)
    .option('--resume', 'go on from the checkpoint of a run that was stopped')
    .option('--checkpoint-every <seconds>', 'default 30', numberArgument)
    .option('--extend <grid>', 'add the new events to those of a grid from the same card')
    .addHelpText('after', '\nExample:\n  gridfold fill grids/drell-yan.yaml -o z.parquet');
  withFormats(withCluster(command)).action((card: string, flags: Flags) => fillFile(card, flags, terminal));
}
