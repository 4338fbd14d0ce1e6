import type { Command } from 'commander';
import type { EventSummary } from '../fill/events/summary.js';
import { withFormats } from './arguments.js';
import { type Column, type Formats, plain, printResult } from './output/table.js';
import type { Terminal } from './output/terminal.js';

async function describeFiles(paths: readonly string[], formats: Formats, terminal: Terminal): Promise<void> {
  const { summariseEvents } = await import('../fill/events/summary.js');
  const files: EventSummary[] = [];
  for (const path of paths) files.push(await summariseEvents(path));
  const columns: Column[] = [
    { title: 'file', cells: files.map(({ file }) => file) },
    { title: 'format', cells: files.map(({ format }) => format) },
    { title: 'beams', cells: files.map(({ beams }) => beams?.join(' ') ?? 'unknown') },
    { title: 'events', cells: files.map(({ events }) => events), format: plain },
    { title: 'negative', cells: files.map(({ negative }) => negative), format: plain },
    { title: 'sigma [pb]', cells: files.map(({ crossSection }) => crossSection ?? 'unknown') },
    { title: 'PDF set', cells: files.map(({ sets }) => [...new Set(sets.map((id) => id ?? 'unnamed'))].join(' ')) },
    { title: 'processes', cells: files.map(({ processes }) => processes.map(({ process }) => process).join(' ')) },
  ];
  const remarks = files.flatMap(({ file, beyondLeadingOrder: reason }) =>
    reason ? [`${file} is not leading order: ${reason}`] : [],
  );
  printResult(terminal, formats, { files }, remarks, columns);
}

export function addEvents(program: Command, terminal: Terminal): void {
  const command = program
    .command('events')
    .description('say what Les Houches and HepMC files hold')
    .argument('<files...>', 'gzipped or not')
    .addHelpText('after', '\nExample:\n  gridfold events grids/events/dijets.lhe');
  withFormats(command).action((paths: string[], formats: Formats) => describeFiles(paths, formats, terminal));
}
