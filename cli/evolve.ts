import { type Command, InvalidArgumentError, Option } from 'commander';
import type { EvolvedCard } from '../fill/evolution/card.js';
import { EVOLUTION_METHODS } from '../schemas/qcd-names.js';
import { invalidArgument } from '../src/errors.js';
import type { EvolutionMethod } from '../src/evolution/evolve.js';
import { brief, counted } from '../src/wording.js';
import { numberArgument, withFormats } from './arguments.js';
import type { FillFlags } from './groups/group.js';
import { densityColumns, densityPoints } from './output/densities.js';
import { progressBar } from './output/progress.js';
import { type Formats, plain, printResult } from './output/table.js';
import type { Terminal } from './output/terminal.js';
import { checkOutput } from './output-file.js';

interface Flags extends Formats {
  readonly x?: number[];
  readonly mu?: number[];
  readonly combinations?: boolean;
  readonly operators?: string;
  readonly method?: EvolutionMethod;
  readonly compare?: boolean;
  readonly plot?: string;
  readonly generate?: boolean;
  readonly output?: string;
  readonly force?: boolean;
}

/** Those of the Les Houches tables. */
const USUAL_X = [1e-7, 1e-6, 1e-5, 1e-4, 1e-3, 1e-2, 0.1, 0.3, 0.5, 0.7, 0.9];
const USUAL_MU = 100;
const NOT_COMPARED = ['method', 'operators', 'output', 'combinations', 'generate'];

export function positiveNumbers(text: string): number[] {
  const values = text.split(',').map(numberArgument);
  if (values.every((value) => value > 0)) return values;
  throw new InvalidArgumentError('Give positive numbers, with commas between them.');
}

const worstError = ({ members }: EvolvedCard): number => Math.max(...members.map(({ errorEstimate }) => errorEstimate));

function printDensities(evolved: EvolvedCard, flags: Flags, terminal: Terminal): void {
  const { members, print } = evolved;
  const [{ range, settings, errorMeasure }] = members;
  const usualMu = Math.min(Math.max(USUAL_MU, Math.sqrt(range.q2Min)), Math.sqrt(range.q2Max));
  const x = [flags.x ?? print.x ?? USUAL_X.filter((value) => value >= range.xMin)].flat();
  const scales = [flags.mu ?? print.mu ?? usualMu].flat();
  const points = densityPoints(members, scales, x, flags.combinations ?? false);
  const xMax = members[0].errorUpTo ? Math.min(Math.max(...x), 0.9) : 0.9;
  const squares = scales.map((mu) => mu * mu);
  const errorEstimate = Math.max(...members.map((member) => member.errorUpTo?.(xMax, squares) ?? member.errorEstimate));
  const isSampled = points[0].errors !== undefined;
  const accuracy = isSampled
    ? 'the columns +- are statistical errors alone'
    : `estimated error ${brief(errorEstimate, 1)} of ${errorMeasure === 'each' ? 'each' : 'the largest'} density for x <= ${xMax}`;
  const remark = `${settings.order} ${settings.type} evolution from ${brief(settings.mu0, 6)} GeV; ${accuracy}`;
  printResult(
    terminal,
    flags,
    { settings, errorEstimate, errorMeasure, points },
    [remark],
    densityColumns(points, flags.csv ?? false),
  );
}

async function evolveFile(card: string, flags: Flags, terminal: Terminal): Promise<void> {
  if (flags.compare || flags.plot !== undefined)
    return (await import('./evolve-methods.js')).compareOnCard(card, flags, terminal);
  if (flags.generate) return (await import('./evolve-methods.js')).generateFromCard(card, flags, terminal);
  const { evolveCard } = await import('../fill/evolution/card.js');
  const { output, operators, method, force: overwrite = false } = flags;
  const run = (): Promise<EvolvedCard> => evolveCard(card, { operators, method, onWarning: terminal.warn });
  if (output === undefined) return printDensities(await run(), flags, terminal);
  const { checkSetWritable, writeLhapdfSet } = await import('../src/formats/lhapdf/write.js');
  checkSetWritable(output, { overwrite });
  const evolved = await run();
  if (evolved.members.some((member) => member.statisticalErrors?.(1, member.theory.scales.q2Max)))
    throw invalidArgument(
      'The results of a Monte Carlo method are not smooth, and cannot be written as a set. Take another method.',
    );
  const progress = await progressBar(terminal, 'members');
  const options = { ...evolved.write, overwrite, onProgress: progress.update };
  const written = await writeLhapdfSet(evolved.members, output, options).finally(progress.stop);
  const result = { ...written, errorEstimate: worstError(evolved) };
  const columns = [
    { title: 'x knots', cells: [result.xKnots], format: plain },
    { title: 'scale knots', cells: [result.scaleKnots], format: plain },
    { title: 'evolution error', cells: [result.errorEstimate], format: (value: number): string => brief(value, 1) },
    {
      title: 'interpolation error',
      cells: [result.interpolationError],
      format: (value: number): string => brief(value, 2),
    },
  ];
  printResult(terminal, flags, result, [`${output}: an LHAPDF6 set of ${counted(result.members, 'member')}`], columns);
}

export async function fillOperators(card: string, flags: FillFlags, terminal: Terminal): Promise<void> {
  const options = checkOutput(flags.output, flags.force);
  const [{ fillOperatorCard }, { writeTable }] = await Promise.all([
    import('../fill/evolution/card.js'),
    import('../src/formats/files.js'),
  ]);
  const table = await fillOperatorCard(card, { onWarning: terminal.warn });
  await writeTable(table, flags.output, options);
  const weights = Object.values(table.arrays).reduce((sum, { values }) => sum + values.length, 0);
  const sizes =
    table.kind === 'evolution-operator'
      ? {
          xNodes: table.axes.xIn.length,
          scaleNodes: table.axes.q2.length,
          weights: table.arrays.matrices.values.length,
        }
      : { weights };
  const titles: Record<string, string> = { xNodes: 'x nodes', scaleNodes: 'scale nodes', weights: 'weights' };
  const columns = Object.entries(sizes).map(([name, size]) => ({ title: titles[name], cells: [size], format: plain }));
  printResult(
    terminal,
    flags,
    { kind: table.kind, settings: table.settings, ...sizes },
    [`${flags.output}: ${table.provenance.history[0]}`],
    columns,
  );
}

export function addEvolve(program: Command, terminal: Terminal): void {
  const command = program
    .command('evolve')
    .description('solve the DGLAP equations of a card, and print the densities or write a set')
    .argument('<card>', 'a YAML or JSON card')
    .option('--x <list>', "in place of the card's", positiveNumbers)
    .option('--mu <list>', "the scales in GeV, in place of the card's", positiveNumbers)
    .option('--combinations', 'print u_v, d_v and the other columns of the Les Houches tables')
    .option('--operators <table>', 'apply the table that gridfold fill has stored')
    .addOption(new Option('--method <name>', "in place of the card's").choices(EVOLUTION_METHODS))
    .addOption(
      new Option('--compare', 'run every method that applies, and print their differences and times').conflicts(
        NOT_COMPARED,
      ),
    )
    .addOption(
      new Option('--plot <file>', 'compare, and draw the differences and times as SVG').conflicts(NOT_COMPARED),
    )
    .addOption(
      new Option(
        '--generate',
        "run the Monte Carlo of the card's generate; with -o, write its events as Arrow",
      ).conflicts(['x', 'mu', 'combinations', 'operators', 'method']),
    )
    .addOption(
      new Option('-o, --output <folder>', 'write an LHAPDF6 set of this name').conflicts(['x', 'mu', 'combinations']),
    )
    .option('--force', 'replace the output')
    .addHelpText('after', '\nExample:\n  gridfold evolve grids/evolution/les-houches.yaml --mu 100 --combinations');
  withFormats(command).action((card: string, flags: Flags) => evolveFile(card, flags, terminal));
}
