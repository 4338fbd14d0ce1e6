import { type Command, Option } from 'commander';
import type { ScanTableName } from '../convolve/scan/tables.js';
import { invalidArgument } from '../src/errors.js';
import { checkWritable, writeAtomically } from '../src/store/atomic-write.js';
import { withFormats } from './arguments.js';
import { type BatchFlags, isCampaign, typedOptions, withCluster } from './fill/cluster-flags.js';
import type { Formats } from './output/table.js';
import type { Terminal } from './output/terminal.js';
import { type StudyFlags, withStudy } from './scan/flags.js';
import type { ScanFormat } from './scan/output.js';

interface Flags extends StudyFlags, Formats, BatchFlags {
  readonly output?: string;
  readonly force?: boolean;
  readonly table?: ScanTableName;
}

const ENDINGS: Readonly<Record<string, ScanFormat>> = {
  '.json': 'json',
  '.csv': 'csv',
  '.arrow': 'arrow',
  '.txt': 'text',
};

function formatOf({ output, json, csv, table }: Flags): ScanFormat {
  const asked = json ? 'json' : csv ? 'csv' : undefined;
  const format = output === undefined ? (asked ?? 'text') : ENDINGS[/\.\w+$/.exec(output)?.[0].toLowerCase() ?? ''];
  if (format === undefined || format !== (asked ?? format))
    throw invalidArgument(
      `${output}: end the name in ${asked ? `.${asked}` : '.json, .csv, .arrow or .txt. For pictures, run "gridfold plot"'}.`,
    );
  if (format === 'json' && table !== undefined) throw invalidArgument('JSON holds all tables. Leave --table out.');
  return format;
}

async function scanFiles(inputs: readonly string[], flags: Flags, terminal: Terminal): Promise<void> {
  const { output, force: overwrite = false, table } = flags;
  const format = formatOf(flags);
  if (output !== undefined) checkWritable(output, { overwrite });
  const [{ requestOf }, { scan }, { scanBytes, scanText }] = await Promise.all([
    import('./scan/request.js'),
    import('../convolve/scan/scan.js'),
    import('./scan/output.js'),
  ]);
  const { grids, pdfs, options, blame } = await requestOf(inputs, flags, terminal);
  const implied =
    table === 'plane' ? { plane: options.plane || true } : table === 'covariance' ? { covariance: true } : {};
  const result = blame(() => scan(grids, pdfs, { ...options, ...implied }));
  if (output === undefined) terminal.print(scanText(result, format as Exclude<ScanFormat, 'arrow'>, table));
  else {
    const bytes = await scanBytes(result, format, table);
    await writeAtomically(output, (sink) => sink(bytes), { overwrite });
  }
  if (table !== undefined || format === 'json' || format === 'text') return;
  for (const name of ['plane', 'covariance'] as const)
    if (result[name]) terminal.note(`This is the summary. For the ${name}, add --table ${name}.`);
}

export function addScan(program: Command, terminal: Terminal): void {
  const command = withStudy(
    program
      .command('scan')
      .description('study the scale, PDF and alpha_s errors of grids, and of formulas over them')
      .argument('<inputs...>', 'a card, or grids, each as file or name=file'),
  );
  const study = typedOptions(command);
  command
    .option('-o, --output <file>', 'write a file: .json, .csv, .arrow or .txt')
    .option('--force', 'replace the output file')
    .addOption(
      new Option('--table <name>', 'the one table to give (default for CSV and Arrow: summary)').choices([
        'summary',
        'points',
        'plane',
        'covariance',
      ]),
    )
    .addHelpText(
      'after',
      '\nExamples:\n  gridfold scan grids/scan/study.yaml\n  gridfold scan z=grids/quickstart.parquet --pdf gridfold-hera --pdf-errors --by-order --observable "shape=normalised(z)"',
    );
  withCluster(withFormats(command).optionsGroup('On a cluster:')).action(async (inputs: string[], flags: Flags) =>
    isCampaign(flags)
      ? (await import('./fill/cluster.js')).startScan(inputs, study, flags, terminal)
      : scanFiles(inputs, flags, terminal),
  );
}
