import { type Command, Option } from 'commander';
import type { HeliumFormat } from '../convolve/bbn/helium-table.js';
import { HELIUM_FORMATS } from '../schemas/bbn-names.js';
import { checkWritable, writeAtomically } from '../src/store/atomic-write.js';
import { repeated, wholeArgument } from './arguments.js';
import type { Terminal } from './output/terminal.js';

interface Flags {
  readonly format: HeliumFormat;
  readonly output?: string;
  readonly force?: boolean;
  readonly at?: readonly string[];
  readonly rows?: readonly [number, number];
}

async function exportHelium(
  file: string,
  { format, output, force = false, at = [], rows }: Flags,
  terminal: Terminal,
): Promise<void> {
  if (output !== undefined) checkWritable(output, { overwrite: force });
  const [{ readBbnTable }, { heliumTable }, { pairOf, typedValue }] = await Promise.all([
    import('../convolve/bbn/table.js'),
    import('../convolve/bbn/helium-table.js'),
    import('./bbn/typed.js'),
  ]);
  const fixed = at
    .map((text) => pairOf(text, '--at', 'lifetime=879.4'))
    .map(([name, value]) => [name, typedValue(value)]);
  const text = heliumTable(await readBbnTable(file), format, { at: Object.fromEntries(fixed), rows });
  if (output === undefined) terminal.print([text.trimEnd()]);
  else await writeAtomically(output, (sink) => sink(Buffer.from(text)), { overwrite: force });
}

export function addBbnExport(program: Command, terminal: Terminal): void {
  program
    .command('bbn-export')
    .description('write stored abundances as the helium table of CAMB or CLASS')
    .argument('<table>', 'from gridfold fill, over omegaB and deltaNeff')
    .addOption(new Option('--format <program>', 'who will read it').choices(HELIUM_FORMATS).makeOptionMandatory())
    .option('-o, --output <file>', 'default: standard output')
    .option('--force', 'replace the output file')
    .option('--at <name=value>', 'another parameter of the table, as in lifetime=879.4', repeated)
    .option('--rows <omegaB,deltaNeff>', 'the numbers of values (default 71,21)', (text) =>
      text.split(',').map(wholeArgument),
    )
    .addHelpText('after', '\nExample:\n  gridfold bbn-export grids/bbn/planck.parquet --format class -o sBBN.dat')
    .action((file: string, flags: Flags) => exportHelium(file, flags, terminal));
}
