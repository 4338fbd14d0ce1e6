import { type Command, InvalidArgumentError, Option } from 'commander';
import type { EvolvedCard } from '../fill/evolution/card.js';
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
  readonly output?: string;
  readonly force?: boolean;
}

/** Those of the Les Houches tables. */
const USUAL_X = [1e-7, 1e-6, 1e-5, 1e-4, 1e-3, 1e-2, 0.1, 0.3, 0.5, 0.7, 0.9];
const USUAL_MU = 100;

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
  const points = densityPoints(members, [flags.mu ?? print.mu ?? usualMu].flat(), x, flags.combinations ?? false);
  const errorEstimate = worstError(evolved);
  const remark = `${settings.order} ${settings.type} evolution from ${brief(settings.mu0, 6)} GeV; estimated error ${brief(errorEstimate, 1)} of ${errorMeasure === 'each' ? 'each' : 'the largest'} density for x <= 0.9`;
  printResult(
    terminal,
    flags,
    { settings, errorEstimate, errorMeasure, points },
    [remark],
    densityColumns(points, flags.csv ?? false),
  );
}

async function evolveFile(card: string, flags: Flags, terminal: Terminal): Promise<void> {
  const { evolveCard } = await import('../fill/evolution/card.js');
  const { output, operators, force: overwrite = false } = flags;
  const run = (): Promise<EvolvedCard> => evolveCard(card, { operators, onWarning: terminal.warn });
  if (output === undefined) return printDensities(await run(), flags, terminal);
  const { checkSetWritable, writeLhapdfSet } = await import('../src/formats/lhapdf/write.js');
  checkSetWritable(output, { overwrite });
  const evolved = await run();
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
  const sizes = {
    xNodes: table.axes.xIn.length,
    scaleNodes: table.axes.q2.length,
    weights: table.arrays.matrices.values.length,
  };
  const titles = ['x nodes', 'scale nodes', 'weights'];
  const columns = Object.values(sizes).map((size, k) => ({ title: titles[k], cells: [size], format: plain }));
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
    .option('--operators <table>', 'apply the operators that gridfold fill has stored')
    .addOption(
      new Option('-o, --output <folder>', 'write an LHAPDF6 set of this name').conflicts(['x', 'mu', 'combinations']),
    )
    .option('--force', 'replace the set')
    .addHelpText('after', '\nExample:\n  gridfold evolve grids/evolution/les-houches.yaml --mu 100 --combinations');
  withFormats(command).action((card: string, flags: Flags) => evolveFile(card, flags, terminal));
}
