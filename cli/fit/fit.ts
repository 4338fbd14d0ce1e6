import { mkdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { type Command, Option } from 'commander';
import type { FitResult } from '../../convolve/fit/fit.js';
import { ERROR_METHODS } from '../../schemas/fit-names.js';
import { checkWritable, writeAtomically, writeError } from '../../src/store/atomic-write.js';
import type { Warning } from '../../src/warnings.js';
import { brief } from '../../src/wording.js';
import { wholeArgument } from '../arguments.js';
import { type BatchFlags, isCampaign, withCluster } from '../fill/cluster-flags.js';
import { progressBar } from '../output/progress.js';
import { type Column, printResult, tableLines } from '../output/table.js';
import type { Terminal } from '../output/terminal.js';
import { type DataFlags, dataCommand, partColumns } from './shared.js';

interface Flags extends DataFlags, BatchFlags {
  readonly output?: string;
  readonly tables?: string;
  readonly start?: string;
  readonly errors?: (typeof ERROR_METHODS)[number];
  readonly replicas?: number;
  readonly firstReplica?: number;
  readonly seed?: number;
  readonly join?: string[];
  readonly set: boolean;
}

const STEPS_BETWEEN_NOTES = 10;

async function runFit(
  card: string,
  output: string,
  flags: Flags,
  terminal: Terminal,
  onWarning: (warning: Warning) => void,
): Promise<FitResult> {
  const { fitCard, joinReplicas, readFitResult } = await import('../../entries/fit.js');
  if (flags.join !== undefined) return joinReplicas(flags.join.map(readFitResult));
  const { folder, tables, chi2, errors: method, replicas, firstReplica, seed } = flags;
  const [folding, drawing] = [await progressBar(terminal, 'tables'), await progressBar(terminal, 'replicas')];
  return fitCard(card, {
    ...{ folder, tables, chi2, onWarning, usualTables: join(output, 'tables') },
    errors: { method: method ?? (replicas === undefined ? undefined : 'replicas'), replicas, firstReplica, seed },
    start: flags.start === undefined ? undefined : readFitResult(flags.start),
    onProgress: folding.update,
    onReplica: drawing.update,
    onStep: (step, value) => {
      if (step % STEPS_BETWEEN_NOTES === 1) terminal.note(`step ${step}: chi2 = ${value.toFixed(2)}`);
    },
  }).finally(() => [folding, drawing].map(({ stop }) => stop()));
}

async function fitFile(card: string, flags: Flags, terminal: Terminal): Promise<void> {
  const { output = `${basename(card).replace(/\.\w+$/, '')}-fit`, force: overwrite = false } = flags;
  if (isCampaign(flags))
    return (await import('../fill/cluster.js')).startReplicas(card, { ...flags, output }, terminal);
  try {
    mkdirSync(output, { recursive: true });
  } catch (cause) {
    throw writeError(output, cause);
  }
  const [json, html] = ['result.json', 'report.html'].map((name) => join(output, name));
  for (const path of [json, html]) checkWritable(path, { overwrite });
  const notes = new Set<string>();
  const result = await runFit(card, output, flags, terminal, (warning) => {
    notes.add(warning.message);
    terminal.warn(warning);
  });
  terminal.checkFailed = !result.converged;
  const write = (path: string, text: string): Promise<void> =>
    writeAtomically(path, (sink) => sink(Buffer.from(text)), { overwrite });
  await write(json, `${JSON.stringify(result, undefined, 1)}\n`);
  const written = [json];
  if (flags.set) {
    const [{ fitReport, fittedPdfSet }, { writePdfSet }] = await Promise.all([
      import('../../entries/fit.js'),
      import('../../src/sets/pdf-sets.js'),
    ]);
    const [set, progress] = [fittedPdfSet(result.set), await progressBar(terminal, 'members')];
    const description = `${result.set.theory.order} fit by gridfold, chi2 = ${result.chi2.toFixed(2)} for ${result.points} points${result.converged ? '' : '; NOT CONVERGED'}`;
    written.push(join(output, set.name.replace(/[^\w.+-]|^\./g, '_')), html);
    await writePdfSet(set.members(), written[1], {
      overwrite,
      description,
      errorType: set.errorType,
      onProgress: progress.update,
    }).finally(progress.stop);
    await write(html, await fitReport(result, [...notes]));
  }
  const { converged, steps, chi2, degreesOfFreedom, parameters } = result;
  const remarks = [
    `${converged ? 'converged in' : 'NOT CONVERGED after'} ${steps} steps: chi2 = ${chi2.toFixed(2)} for ${degreesOfFreedom} degrees of freedom`,
    ...tableLines(partColumns([['chi2', result]])),
    `written: ${written.join(', ')}`,
  ];
  const columns: Column[] = [
    { title: 'parameter', cells: parameters.map(({ name }) => name) },
    { title: 'value', cells: parameters.map(({ value }) => value) },
    { title: 'error', cells: parameters.map(({ error }) => error ?? ''), format: (value) => brief(value, 3) },
    { title: 'role', cells: parameters.map(({ role, atBound }) => (atBound ? 'at its bound' : role)) },
  ];
  printResult(terminal, flags, result, remarks, columns);
}

export function addFit(program: Command, terminal: Terminal): void {
  const command = dataCommand(
    program,
    'fit',
    'fit a PDF to the data of a card, and write its set, result and report',
    'grids/fit/pseudo-data.yaml',
  )
    .option('-o, --output <folder>', 'where they are written (default: the name of the card, with -fit)')
    .option('--tables <folder>', "where the FK tables are kept (default: the card's, or tables in the output)")
    .option('--start <result.json>', 'begin at the parameters of an earlier fit')
    .addOption(new Option('--errors <method>', "in place of the card's").choices(ERROR_METHODS))
    .option('--replicas <n>', 'make this many replicas', wholeArgument)
    .option('--first-replica <k>', 'the index of the first (default 1)', wholeArgument)
    .option('--seed <n>', 'of the replicas', wholeArgument)
    .option('--join <result.json...>', 'fit nothing, but join the replicas of these runs')
    .option('--no-set', 'write the result alone');
  withCluster(command).action((card: string, flags: Flags) => fitFile(card, flags, terminal));
}
