import { type Command, Option } from 'commander';
import type {
  Catalogue,
  CatalogueAddOptions,
  CatalogueChange,
  CatalogueQuery,
} from '../convolve/catalogue/catalogue.js';
import type { ScaleChoice } from '../convolve/scale-points.js';
import {
  numberArgument,
  repeated,
  type ToleranceFlags,
  wholeArgument,
  withFormats,
  withTolerances,
} from './arguments.js';
import { changeLine, entryColumns, resultColumns, shownPath } from './output/catalogue.js';
import { type ReportFlags, runReport, withReportFormats } from './output/report.js';
import { type Formats, printResult } from './output/table.js';
import type { Terminal } from './output/terminal.js';

interface Flags extends Formats {
  readonly catalogue: string;
  readonly pdf?: string[];
  readonly scales?: string;
}

async function using<T>(
  { catalogue: path }: Flags,
  create: boolean,
  action: (catalogue: Catalogue) => T | Promise<T>,
): Promise<T> {
  const catalogue = await (await import('../convolve/catalogue/catalogue.js')).Catalogue.open(path, { create });
  try {
    return await action(catalogue);
  } finally {
    catalogue.close();
  }
}

function subcommand(parent: Command, usage: string, description: string, example: string): Command {
  const file = new Option('-c, --catalogue <file>', 'the SQLite file')
    .env('GRIDFOLD_CATALOGUE')
    .default('gridfold.sqlite');
  return parent
    .command(usage)
    .description(description)
    .addOption(file)
    .addHelpText('after', `\nExample:\n  gridfold catalogue ${example}`);
}

function addChanges(parent: Command, terminal: Terminal): void {
  const withResults = (command: Command): Command =>
    command
      .option('--pdf <set>', 'keep results with this set too; once, or once for each convolution', repeated)
      .addOption(
        new Option('--scales <points>', 'their scale points (default: as many of 7 as the grid can give)').choices([
          '1',
          '3',
          '7',
          '9',
        ]),
      );
  const optionsOf = ({ pdf, scales }: Flags): CatalogueAddOptions => ({
    pdfs: pdf,
    scales: scales === undefined ? undefined : (Number(scales) as ScaleChoice),
    onWarning: terminal.warn,
  });
  const change = async (
    flags: Flags,
    create: boolean,
    action: (catalogue: Catalogue) => CatalogueChange[] | Promise<CatalogueChange[]>,
  ): Promise<void> => {
    const changes = await using(flags, create, action);
    if (flags.json) terminal.printJson(changes);
    else terminal.print(changes.length > 0 ? changes.map(changeLine) : ['nothing to index']);
  };
  withResults(
    subcommand(parent, 'add <paths...>', 'index files and folders, or bring their entries up to date', 'add grids/'),
  )
    .option('--json', 'print JSON')
    .action((paths: string[], flags: Flags) =>
      change(flags, true, (catalogue) => catalogue.add(paths, optionsOf(flags))),
    );
  withResults(subcommand(parent, 'rebuild', 'read every indexed file again, and drop those that are gone', 'rebuild'))
    .option('--json', 'print JSON')
    .action((flags: Flags) => change(flags, false, (catalogue) => catalogue.rebuild(optionsOf(flags))));
  subcommand(
    parent,
    'remove <targets...>',
    'drop the entries of files, folders or hashes; the files stay',
    'remove grids/quickstart.parquet',
  )
    .option('--json', 'print JSON')
    .action((targets: string[], flags: Flags) => change(flags, false, (catalogue) => catalogue.remove(targets)));
}

function addQueries(parent: Command, terminal: Terminal): void {
  const show = async (flags: Flags & { readonly paths?: boolean }, query: CatalogueQuery): Promise<number> => {
    const entries = await using(flags, false, (catalogue) => catalogue.find(query));
    if (!flags.paths) printResult(terminal, flags, entries, [], entryColumns(entries, flags.csv ?? false));
    else if (entries.length > 0) terminal.print(entries.map(({ path }) => shownPath(path)));
    return entries.length;
  };
  const paths = (): Option => new Option('--paths', 'print just the paths').conflicts(['json', 'csv']);
  withFormats(subcommand(parent, 'list', 'show all entries', 'list'))
    .addOption(paths())
    .action(async (flags: Flags) => void (await show(flags, {})));
  withFormats(
    subcommand(
      parent,
      'find [text]',
      'show the entries that meet all conditions; exit code 1 if there is none',
      'find --process drell-yan --energy 13000 --accuracy NLO',
    ),
  )
    .option('--process <text>', 'a part of the name of the process')
    .option('--energy <GeV>', 'of the collision', numberArgument)
    .option('--accuracy <name>', 'at least LO, NLO, NNLO or N3LO')
    .option('--alphas <power>', 'has an order with this power of alpha_s', wholeArgument)
    .option('--alpha <power>', 'and this power of alpha', wholeArgument)
    .option('--observable <text>', 'a part of the labels')
    .option('--origin <text>', 'gridfold, PineAPPL, fastNLO or APPLgrid')
    .option('--kind <name>', 'grid, fk-table, or the kind of a table')
    .option('--hash <digits>', 'the start of the hash of the content')
    .addOption(paths())
    .action(async (text: string | undefined, flags: Flags & CatalogueQuery) => {
      const { process, energy, accuracy, alphas, alpha, observable, origin, kind, hash } = flags;
      terminal.checkFailed =
        (await show(flags, { text, process, energy, accuracy, alphas, alpha, observable, origin, kind, hash })) === 0;
      if (terminal.checkFailed) terminal.note('No entry meets these conditions.');
    });
  withFormats(
    subcommand(
      parent,
      'results <target>',
      'show the stored results of a file or a hash',
      'results grids/quickstart.parquet',
    ),
  ).action(async (target: string, flags: Flags) => {
    const results = await using(flags, false, (catalogue) => catalogue.results(target));
    printResult(terminal, flags, results, [], resultColumns(results));
  });
}

export function addCatalogue(program: Command, terminal: Terminal): void {
  const parent = program
    .command('catalogue')
    .alias('catalog')
    .description('index grids and tables, find them, and see when a result has moved')
    .addHelpText('after', '\nExample:\n  gridfold catalogue add grids/');
  addChanges(parent, terminal);
  addQueries(parent, terminal);
  const verify = subcommand(
    parent,
    'verify [targets...]',
    'check that the files have their stored content and results',
    'verify',
  )
    .option('--pdf <set>', 'a set that is on no search path; may be repeated', repeated)
    .option('--strict', 'fail also where a set is not at hand');
  withReportFormats(withTolerances(verify)).action(
    (targets: string[], flags: Flags & ReportFlags & ToleranceFlags & { readonly strict?: boolean }) =>
      runReport(terminal, flags, async () => {
        const { pdf: pdfs, rtol, atol, strict } = flags;
        const only = targets.length > 0 ? targets : undefined;
        const report = await using(flags, false, (catalogue) =>
          catalogue.verify({ only, pdfs, rtol, atol, strict, onWarning: terminal.warn }),
        );
        return { ...report, files: report.files.map((file) => ({ ...file, file: shownPath(file.file) })) };
      }),
  );
}
