import { type Command, InvalidArgumentError, Option } from 'commander';
import type { Split } from '../convolve/options.js';
import type { ScaleChoice, ScalePoint } from '../convolve/scale-points.js';
import { GridfoldError } from '../src/errors.js';
import type { Backend } from '../src/kernels/workspace.js';
import type { PdfSet } from '../src/pdf/pdf-set.js';
import {
  beamsOption,
  GRID_FILE,
  indicesArgument,
  listArgument,
  numberArgument,
  numbersArgument,
  ordersArgument,
  repeated,
  wholeArgument,
  withFormats,
} from './arguments.js';
import { predictionColumns, predictionRemarks } from './output/prediction.js';
import { type Formats, printResult } from './output/table.js';
import type { Terminal } from './output/terminal.js';

interface Flags extends Formats {
  readonly pdf: readonly string[];
  readonly member?: number;
  readonly xi?: ScalePoint;
  readonly scales?: string;
  readonly muR?: string;
  readonly muF?: string;
  readonly normalised?: boolean;
  readonly beams?: number[];
  readonly pdfErrors?: boolean;
  readonly cl?: number | 'native';
  readonly percentiles?: boolean;
  readonly orders?: string | number[];
  readonly channels?: (string | number)[];
  readonly bins?: number[];
  readonly by?: Split;
  readonly include?: string[];
  readonly integrated?: boolean;
  readonly alphasFrom?: number;
  readonly pdfKey?: Record<string, string | null>;
  readonly assumeUnfolded?: boolean;
  readonly ignoreCoupling?: boolean;
  readonly flavours?: number;
  readonly rebuild?: boolean;
  readonly backend?: Backend;
}

function xiArgument(text: string): ScalePoint {
  const factors = numbersArgument(text);
  if (factors.length < 2 || factors.length > 3 || !factors.every((factor) => factor > 0)) {
    throw new InvalidArgumentError('Give positive factors as xiR,xiF or xiR,xiF,xiA, as in 2,0.5.');
  }
  return { xiR: factors[0], xiF: factors[1], xiA: factors[2] ?? 1 };
}

function keyArgument(text: string, earlier: Flags['pdfKey']): Flags['pdfKey'] {
  const match = /^\s*(\w+)\s*=(.*)$/.exec(text);
  if (match === null) throw new InvalidArgumentError('Write Key=value, as in Extrapolator=error.');
  return { ...earlier, [match[1]]: match[2].trim() || null };
}

async function convolveFile(file: string, flags: Flags, terminal: Terminal): Promise<void> {
  const [{ readGrid }, { loadPdfSet }, { predict }] = await Promise.all([
    import('../src/formats/files.js'),
    import('../src/sets/pdf-sets.js'),
    import('../convolve/predict.js'),
  ]);
  const { pdf: names, xi, scales, pdfErrors, cl, percentiles, pdfKey, beams, json, csv, ...options } = flags;
  const onWarning = terminal.warn;
  const grid = await readGrid(file, { beams, onWarning });
  const opened = new Map<string, PdfSet>();
  for (const name of new Set(names)) opened.set(name, await loadPdfSet(name, { overrides: pdfKey, onWarning }));
  const sets = names.map((name) => opened.get(name) as PdfSet);
  try {
    const prediction = predict(grid, sets.length === 1 ? sets[0] : sets, {
      ...options,
      ...xi,
      scales: scales === undefined ? undefined : (Number(scales) as ScaleChoice),
      pdfErrors: pdfErrors && { confidenceLevel: cl, percentiles },
      onWarning,
    });
    printResult(terminal, { json, csv }, prediction, predictionRemarks(prediction), predictionColumns(prediction));
  } catch (error) {
    // The library knows the grid only as a value.
    if (error instanceof GridfoldError && /\bgrid\b/.test(error.message)) error.message = `${file}: ${error.message}`;
    throw error;
  }
}

export function addConvolve(program: Command, terminal: Terminal): void {
  const command = program
    .command('convolve')
    .description('fold a grid with a PDF set')
    .argument('<grid>', GRID_FILE)
    .requiredOption(
      '--pdf <set>',
      'a name, name/member, ID, folder, .tar.gz or "toy"; once, or once for each convolution',
      repeated,
    )
    .option('--member <k>', 'the member of the set (default 0)', wholeArgument)
    .option('--xi <xiR,xiF[,xiA]>', 'factors of the scales', xiArgument)
    .addOption(
      new Option('--scales <points>', 'add the scale error, as an envelope').choices(['1', '3', '7', '9', '17', '27']),
    )
    .option('--flavours <nf>', 'for rebuilt scale logarithms (default: from the header or the channels)', wholeArgument)
    .option('--no-rebuild', 'refuse a variation whose logarithms the grid lacks')
    .option('--mu-r <form>', 'of a flexible-scale table: a form such as quadraticSum, or a formula in mu1 and mu2')
    .option('--mu-f <form>', 'the same for the factorisation scale')
    .option('--pdf-errors', 'add the PDF error, from all members')
    .addOption(
      new Option('--cl <percent>', 'its confidence level, or "native" (default 68.27)')
        .argParser((text) => (text === 'native' ? text : numberArgument(text)))
        .implies({ pdfErrors: true }),
    )
    .addOption(new Option('--percentiles', 'take it from the percentiles of replicas').implies({ pdfErrors: true }))
    .option('--orders <list>', 'indices as in 0,2-3, or an accuracy such as LO or "NLO QCD"', ordersArgument)
    .option('--channels <list>', 'indices or names', listArgument)
    .option('--bins <list>', 'indices', indicesArgument)
    .addOption(new Option('--by <parts>', 'add a column for each part').choices(['order', 'channel', 'order-channel']))
    .option('--include <name>', 'take in an optional term of the grid; may be repeated', repeated)
    .option('--integrated', 'do not divide by the normalisation of the bins')
    .option('--normalised', "divide by the table's own denominators, or by the integral over all bins")
    .addOption(beamsOption())
    .option('--alphas-from <k>', 'the convolution whose set gives alpha_s (default 0)', wholeArgument)
    .option('--pdf-key <Key=value>', 'override a key of the sets; may be repeated', keyArgument)
    .option('--assume-unfolded', 'allow two different sets on a grid that looks folded')
    .option('--ignore-coupling', 'allow a set whose alpha_s is not that of an FK table')
    .addOption(
      new Option('--backend <name>', 'the kernels (default: simd where it can be had)').choices(['simd', 'typescript']),
    )
    .addHelpText('after', '\nExample:\n  gridfold convolve z.parquet --pdf CT10nlo --scales 7 --pdf-errors');
  withFormats(command).action((file: string, flags: Flags) => convolveFile(file, flags, terminal));
}
