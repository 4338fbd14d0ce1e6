import { type Command, Option } from 'commander';
import type { MergeMode } from '../src/grid/merge/merger.js';
import { memoryOption, numbersArgument } from './arguments.js';
import { type OutputFlags, withOutput, writtenLine } from './grid-files.js';
import { progressBar } from './output/progress.js';
import { printable, type Terminal } from './output/terminal.js';

interface Flags extends OutputFlags, Partial<Record<MergeMode, boolean>> {
  readonly events?: number[] | 'equal';
  readonly memory?: number;
}

const MODES: Record<MergeMode, string> = {
  add: 'sum them: they are contributions, such as orders or channels',
  average: 'average them by their events: they are runs of one calculation',
  join: 'put their bins together; a bin that two share is summed',
};

export function addMerge(program: Command, terminal: Terminal): void {
  const command = program
    .command('merge')
    .description('add contributions, average runs or join bins')
    .argument('<grids...>', 'in any formats and any order; a mode is needed if two hold the same order of a bin')
    .addHelpText('after', '\nExample:\n  gridfold merge --average run1.parquet run2.parquet -o all.parquet');
  const modes = Object.keys(MODES) as MergeMode[];
  for (const mode of modes)
    command.addOption(new Option(`--${mode}`, MODES[mode]).conflicts(modes.filter((other) => other !== mode)));
  command.option(
    '--events <list>',
    'for --average: the events of each grid in place of its own count, or "equal"',
    (text) => (text.trim().toLowerCase() === 'equal' ? 'equal' : numbersArgument(text)),
  );
  withOutput(command)
    .addOption(memoryOption())
    .action(async (files: string[], flags: Flags) => {
      const { mergeToFile } = await import('../src/formats/merge-to-file.js');
      const { output, force: overwrite = false, events, beams, memory } = flags;
      const progress = await progressBar(terminal, 'parts');
      const written = await mergeToFile(files, output, {
        mode: modes.find((mode) => flags[mode]),
        events,
        beams,
        memory,
        overwrite,
        onWarning: terminal.warn,
        onProgress: progress.update,
      }).finally(progress.stop);
      terminal.print([...written.header.provenance.history.slice(-1).map(printable), writtenLine(output, written)]);
    });
}
