import type { Command } from 'commander';
import type { FkClosure } from '../schemas/fk.js';
import { describeRebuilt } from '../src/evolution/logarithms/wording.js';
import { formatForPath } from '../src/formats/grid-formats.js';
import { checkWritable } from '../src/store/atomic-write.js';
import { brief } from '../src/wording.js';
import { indicesArgument, repeated, withFormats } from './arguments.js';
import { loadMembers, sizeLine } from './grid-files.js';
import type { FillFlags } from './groups/group.js';
import { binColumns, type Column, type Formats, plain, printResult, titled } from './output/table.js';
import type { Terminal } from './output/terminal.js';

function closureColumns({ bins, dimensions, quantity: { name, unit } }: FkClosure): Column[] {
  return [
    ...binColumns(bins, dimensions),
    { title: titled(`${name}, table`, unit), cells: bins.map((bin) => bin.value) },
    { title: titled('evolved, then convolved', unit), cells: bins.map((bin) => bin.evolved) },
    {
      title: 'relative difference',
      cells: bins.map((bin) => bin.relativeDifference),
      format: (value) => value.toExponential(1),
    },
  ];
}

/** A table that does not close is not written. */
export async function fillFk(card: string, flags: FillFlags, terminal: Terminal): Promise<void> {
  const { output, force: overwrite = false } = flags;
  formatForPath(output);
  checkWritable(output, { overwrite });
  const [{ fillFkCard, fkClosure }, { writeGrid }] = await Promise.all([
    import('../entries/fk.js'),
    import('../src/formats/files.js'),
  ]);
  const onWarning = terminal.warn;
  const { grid, table, closure: options } = await fillFkCard(card, { onWarning });
  const closure = fkClosure(grid, table, { ...options, onWarning });
  if (closure.passed) await writeGrid(table, output, { overwrite, onWarning });
  const verdict = `closure: ${brief(closure.largestDifference, 2)}, against a tolerance of ${brief(closure.tolerance)}`;
  const remarks = [
    ...(closure.passed ? [sizeLine(output, table)] : []),
    table.provenance.history.at(-1) as string,
    ...(closure.rebuilt ? [describeRebuilt(closure.rebuilt)] : []),
    verdict,
  ];
  printResult(terminal, flags, closure, remarks, closureColumns(closure));
  if (closure.passed) return;
  terminal.checkFailed = true;
  terminal.note(
    `${output} is not written; ${verdict}. Give more nodes in x or a smaller theory.tolerance, or accept it with closure.tolerance.`,
  );
}

interface GradientFlags extends Formats {
  readonly pdf: readonly string[];
  readonly bins?: number[];
  readonly assumeUnfolded?: boolean;
  readonly ignoreCoupling?: boolean;
}

async function printGradient(file: string, flags: GradientFlags, terminal: Terminal): Promise<void> {
  const [{ readGrid }, { fkGradient }, { indicesOf }] = await Promise.all([
    import('../src/formats/files.js'),
    import('../convolve/fk/gradient.js'),
    import('../src/grid/masks.js'),
  ]);
  const { assumeUnfolded, ignoreCoupling } = flags;
  const onWarning = terminal.warn;
  const table = await readGrid(file, { onWarning });
  const bins = indicesOf(flags.bins, table.bins.length, 'bin');
  const members = (await loadMembers(terminal, flags.pdf)) ?? [];
  const { values, q2, pids, x, gradients } = fkGradient(table, members.length === 1 ? members[0] : members, {
    assumeUnfolded,
    ignoreCoupling,
    onWarning,
  });
  const result = {
    q2,
    pids,
    x: [...x],
    pdfs: [...new Set(members)].map(({ name }) => name),
    bins: bins.map((index) => ({
      index,
      value: values[index],
      gradients: gradients.map((all) =>
        pids.map((_, p) => [
          ...all.subarray((index * pids.length + p) * x.length, (index * pids.length + p + 1) * x.length),
        ]),
      ),
    })),
  };
  const rows = result.bins.flatMap(({ index, gradients: own }) =>
    own.flatMap((byParton, pdf) =>
      byParton.flatMap((row, p) =>
        row.flatMap((value, i) => (value === 0 ? [] : [[index, pdf, pids[p], x[i], value]])),
      ),
    ),
  );
  const columns = ['bin', 'PDF', 'parton', 'x', titled('d value / d xf', table.labels.value.unit)].map(
    (title, k): Column => ({ title, cells: rows.map((row) => row[k]), ...(k < 4 && { format: plain }) }),
  );
  printResult(
    terminal,
    flags,
    result,
    [`derivatives by x f at Q = ${brief(Math.sqrt(q2), 6)} GeV, at the PDF ${result.pdfs.join(', ')}`],
    columns,
  );
}

export function addGradient(program: Command, terminal: Terminal): void {
  const command = program
    .command('gradient')
    .description('give the derivative of each bin of an FK table by the input PDF')
    .argument('<table>', 'an FK table')
    .requiredOption('--pdf <set>', 'the input at which to take it; once, or once for each convolution', repeated)
    .option('--bins <list>', 'indices', indicesArgument)
    .option('--assume-unfolded', 'allow two different sets on a table that looks folded')
    .option('--ignore-coupling', 'allow a set whose alpha_s is not that of the table')
    .addHelpText(
      'after',
      '\nExample:\n  gridfold fill grids/fk/quickstart.yaml -o fk.arrow\n  gridfold gradient fk.arrow --pdf toy --bins 0',
    );
  withFormats(command).action((file: string, flags: GradientFlags) => printGradient(file, flags, terminal));
}
