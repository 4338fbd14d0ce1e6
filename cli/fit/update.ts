import { type Command, Option } from 'commander';
import { REWEIGHTINGS } from '../../schemas/fit-names.js';
import type { PdfSet } from '../../src/pdf/pdf-set.js';
import { numberArgument, wholeArgument } from '../arguments.js';
import { progressBar } from '../output/progress.js';
import { plain, printResult } from '../output/table.js';
import type { Terminal } from '../output/terminal.js';
import { type DataFlags, dataCommand, twoPlaces } from './shared.js';

interface Flags extends DataFlags {
  readonly pdf: string;
  readonly output?: string;
  readonly tolerance?: number;
  readonly method?: (typeof REWEIGHTINGS)[number];
  readonly replicas?: number;
}

type Fit = typeof import('../../entries/fit.js');

/** The set with its predictions, and a function that writes the new set if that is asked for. */
async function open(
  card: string,
  flags: Flags,
  terminal: Terminal,
): Promise<
  Awaited<ReturnType<Fit['predictMembers']>> & { library: Fit; set: PdfSet; write(made: PdfSet): Promise<void> }
> {
  const [library, { loadPdfSet }, { checkSetWritable, writeLhapdfSet }] = await Promise.all([
    import('../../entries/fit.js'),
    import('../../src/sets/pdf-sets.js'),
    import('../../src/formats/lhapdf/write.js'),
  ]);
  const { output, folder, chi2, force: overwrite = false } = flags;
  if (output !== undefined) checkSetWritable(output, { overwrite });
  const set = await loadPdfSet(flags.pdf, { onWarning: terminal.warn });
  const write = async (made: PdfSet): Promise<void> => {
    if (output === undefined) return;
    const progress = await progressBar(terminal, 'members');
    const description = `${made.name.replace(/_(\w+ed)$/, ', $1')} with new data by gridfold`;
    await writeLhapdfSet(made.members(), output, {
      overwrite,
      description,
      errorType: made.errorType,
      onProgress: progress.update,
    }).finally(progress.stop);
  };
  return {
    library,
    set,
    write,
    ...(await library.predictMembers(card, set, { folder, chi2, onWarning: terminal.warn })),
  };
}

async function profile(card: string, flags: Flags, terminal: Terminal): Promise<void> {
  const { library, set, chi2, predictions, write } = await open(card, flags, terminal);
  const { set: made, chi2Before, chi2After, shifts } = library.profileSet(set, chi2, predictions, flags.tolerance);
  await write(made);
  const remark = `${set.name} with ${chi2.data.length} points: chi2 falls from ${twoPlaces(chi2Before)} to ${twoPlaces(chi2After)}`;
  printResult(
    terminal,
    flags,
    { pdf: set.name, points: chi2.data.length, chi2Before, chi2After, shifts: [...shifts] },
    [remark],
    [
      { title: 'eigenvector', cells: Array.from(shifts, (_, k) => k + 1), format: plain },
      { title: 'shift', cells: [...shifts], format: twoPlaces },
    ],
  );
}

async function reweight(card: string, flags: Flags, terminal: Terminal): Promise<void> {
  const { library, set, chi2, predictions, write } = await open(card, flags, terminal);
  const result = library.reweightSet(set, chi2, predictions, {
    method: flags.method,
    replicas: flags.replicas,
    onWarning: terminal.warn,
  });
  await write(result.set);
  const [values, weights, { effectiveReplicas }] = [[...result.chi2], [...result.weights], result];
  const remark = `${set.name} with ${chi2.data.length} points: ${twoPlaces(effectiveReplicas)} of ${weights.length} replicas stay in effect`;
  printResult(
    terminal,
    flags,
    { pdf: set.name, points: chi2.data.length, effectiveReplicas, chi2: values, weights },
    [remark],
    [
      { title: 'replica', cells: weights.map((_, k) => k + 1), format: plain },
      { title: 'chi2', cells: values, format: twoPlaces },
      { title: 'weight', cells: weights },
    ],
  );
}

function updating(program: Command, name: string, description: string, set: string): Command {
  return dataCommand(program, name, description, `grids/fit/pseudo-data.yaml --pdf ${set}`, ['experimental', 't0'])
    .requiredOption('--pdf <set>', 'the set')
    .option('-o, --output <folder>', 'write the new LHAPDF6 set');
}

export function addProfile(program: Command, terminal: Terminal): void {
  updating(program, 'profile', 'add the data of a card to a Hessian set, without a refit', 'gridfold-hera')
    .option('--tolerance <t>', 'a standard deviation of the set costs t^2 in chi2 (default 1)', numberArgument)
    .action((card: string, flags: Flags) => profile(card, flags, terminal));
}

export function addReweight(program: Command, terminal: Terminal): void {
  updating(program, 'reweight', 'add the data of a card to a set of replicas, without a refit', 'NNPDF40_nnlo_as_01180')
    .addOption(new Option('--method <name>', 'of the weights (default: nnpdf)').choices(REWEIGHTINGS))
    .option('--replicas <n>', 'in the new set (default: as many as before)', wholeArgument)
    .action((card: string, flags: Flags) => reweight(card, flags, terminal));
}
