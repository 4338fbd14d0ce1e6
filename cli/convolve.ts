import { type Command, InvalidArgumentError, Option } from 'commander';
import type { Split } from '../convolve/options.js';
import type { ScaleChoice, ScalePoint } from '../convolve/scale-points.js';
import { GridfoldError } from '../src/errors.js';
import { BACKENDS, type Backend } from '../src/kernels/names.js';
import type { PdfSet } from '../src/pdf/pdf-set.js';
import { GRID_FILE, memoryOption, repeated, wholeArgument, withFormats, xiArgument } from './arguments.js';
import { predictionColumns, predictionRemarks } from './output/prediction.js';
import { type Formats, printResult } from './output/table.js';
import type { Terminal } from './output/terminal.js';
import { withPdfErrors, withSelection } from './selection-flags.js';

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
  readonly threads?: number;
  readonly memory?: number;
}

function keyArgument(text: string, earlier: Flags['pdfKey']): Flags['pdfKey'] {
  const match = /^\s*(\w+)\s*=(.*)$/.exec(text);
  if (match === null) throw new InvalidArgumentError('Write Key=value, as in Extrapolator=error.');
  return { ...earlier, [match[1]]: match[2].trim() || null };
}

async function convolveFile(file: string, flags: Flags, terminal: Terminal): Promise<void> {
  const [{ loadPdfSet }, { openForConvolving, predictSource }] = await Promise.all([
    import('../src/sets/pdf-sets.js'),
    import('../convolve/convolve-file.js'),
  ]);
  const { pdf: names, xi, scales, pdfErrors, cl, percentiles, pdfKey, beams, memory, json, csv, ...options } = flags;
  const onWarning = terminal.warn;
  const grid = await openForConvolving(file, { beams, memory, onWarning });
  const opened = new Map<string, PdfSet>();
  for (const name of new Set(names)) opened.set(name, await loadPdfSet(name, { overrides: pdfKey, onWarning }));
  const sets = names.map((name) => opened.get(name) as PdfSet);
  try {
    const prediction = await predictSource(grid, sets.length === 1 ? sets[0] : sets, {
      ...options,
      ...xi,
      scales: scales === undefined ? undefined : (Number(scales) as ScaleChoice),
      pdfErrors: pdfErrors && { confidenceLevel: cl, percentiles },
      onWarning,
    });
    printResult(terminal, { json, csv }, prediction, predictionRemarks(prediction), predictionColumns(prediction));
  } catch (error) {
    // The library knows the grid only as a value.
    if (error instanceof GridfoldError && /\bgrid\b/.test(error.message) && !error.message.startsWith(file))
      error.message = `${file}: ${error.message}`;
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
    );
  withSelection(withPdfErrors(command))
    .addOption(new Option('--by <parts>', 'add a column for each part').choices(['order', 'channel', 'order-channel']))
    .option('--integrated', 'do not divide by the normalisation of the bins')
    .option('--normalised', "divide by the table's own denominators, or by the integral over all bins")
    .option('--pdf-key <Key=value>', 'override a key of the sets; may be repeated', keyArgument)
    .addOption(new Option('--backend <name>', 'the kernels (default: the fastest that can be had)').choices(BACKENDS))
    .addOption(memoryOption())
    .addHelpText('after', '\nExample:\n  gridfold convolve z.parquet --pdf CT10nlo --scales 7 --pdf-errors');
  withFormats(command).action((file: string, flags: Flags) => convolveFile(file, flags, terminal));
}
