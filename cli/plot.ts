import { type Command, InvalidArgumentError, Option } from 'commander';
import type { FigureName } from '../convolve/report/figures.js';
import type { ScanOptions } from '../convolve/scan/options.js';
import { invalidArgument } from '../src/errors.js';
import { PARTON_NAMES, PARTONS } from '../src/pdf/error-measure.js';
import { checkWritable, writeAtomically } from '../src/store/atomic-write.js';
import { numberArgument, wholeArgument } from './arguments.js';
import type { Terminal } from './output/terminal.js';
import { type StudyFlags, withStudy } from './scan/flags.js';

interface Flags extends StudyFlags {
  readonly output: string;
  readonly force?: boolean;
  readonly figure?: FigureName | 'pdfs';
  readonly only?: string;
  readonly planeBin?: number;
  readonly mu?: number;
  readonly partons?: number[];
}

/** What a figure needs of the scan. */
const NEEDS: Record<FigureName, (options: ScanOptions) => ScanOptions> = {
  spectrum: () => ({}),
  orders: () => ({ byOrder: true }),
  channels: () => ({ byChannel: true }),
  pulls: () => ({ byChannel: true }),
  plane: ({ plane }) => ({ plane: plane || true }),
  correlation: () => ({ covariance: true }),
};

function partonsArgument(text: string): number[] {
  return text.split(',').map((item) => {
    const name = item.trim().toLowerCase();
    const id = name === 'photon' ? 22 : (PARTONS[PARTON_NAMES.indexOf(name)] ?? Number(name || 'none'));
    if (Number.isInteger(id)) return id;
    throw new InvalidArgumentError(`"${item}" is no parton. Write g, u, ubar and so on, or a PDG id.`);
  });
}

async function draw(inputs: readonly string[], flags: Flags, isReport: boolean, terminal: Terminal): Promise<string> {
  const [{ requestOf }, library, { reportOptions }] = await Promise.all([
    import('./scan/request.js'),
    import('../entries/scan.js'),
    import('../convolve/report/defaults.js'),
  ]);
  const { only: observable, planeBin, mu, partons, figure = inputs.length === 0 ? 'pdfs' : 'spectrum' } = flags;
  if (inputs.length === 0 && (isReport || figure !== 'pdfs'))
    throw invalidArgument('A card or a grid is missing. Without one, only the PDFs can be drawn, as SVG.');
  const { grids, pdfs, options, blame } = await requestOf(inputs, flags, terminal);
  const densities = { mu, partons, pdfErrors: options.pdfErrors, onWarning: terminal.warn };
  if (figure === 'pdfs') return library.plotPdfs(pdfs, densities);
  const result = blame(() =>
    library.scan(
      grids,
      pdfs,
      isReport ? reportOptions(grids, pdfs, options) : { ...options, ...NEEDS[figure](options) },
    ),
  );
  return isReport
    ? library.scanReport(result, { ...densities, pdfs, observable, planeBin })
    : library.plotScan(result, { figure, observable, planeBin });
}

async function plotFiles(inputs: readonly string[], flags: Flags, terminal: Terminal): Promise<void> {
  const { output, force: overwrite = false } = flags;
  const isReport = /\.html?$/i.test(output);
  if (!isReport && !/\.svg$/i.test(output))
    throw invalidArgument(`${output}: end the name in .svg for one figure, or in .html for the report.`);
  if (isReport && flags.figure !== undefined)
    throw invalidArgument('The report holds all figures. Leave --figure out, or write an .svg.');
  checkWritable(output, { overwrite });
  const text = await draw(inputs, flags, isReport, terminal);
  await writeAtomically(output, (sink) => sink(Buffer.from(`${text.trimEnd()}\n`)), { overwrite });
}

export function addPlot(program: Command, terminal: Terminal): void {
  withStudy(
    program
      .command('plot')
      .description('draw a scan as SVG, or as one self-contained HTML report')
      .argument('[inputs...]', 'a card, or grids, each as file or name=file; none for the PDFs alone'),
  )
    .requiredOption('-o, --output <file>', 'an .svg for one figure, or an .html for the report')
    .option('--force', 'replace the output file')
    .addOption(new Option('--figure <name>', 'of an SVG (default: spectrum)').choices([...Object.keys(NEEDS), 'pdfs']))
    .option('--only <name>', 'one grid or formula (default: all)')
    .option('--plane-bin <k>', 'the bin whose scale plane is drawn (default: the integral)', wholeArgument)
    .option('--mu <GeV>', 'the scale at which PDFs are drawn (default 100)', numberArgument)
    .option('--partons <list>', 'those drawn (default: g,u,d,ubar,dbar,s)', partonsArgument)
    .addHelpText(
      'after',
      '\nExamples:\n  gridfold plot grids/scan/study.yaml -o report.html\n  gridfold plot grids/quickstart.parquet --pdf gridfold-hera --figure plane -o plane.svg',
    )
    .action((inputs: string[], flags: Flags) => plotFiles(inputs, flags, terminal));
}
