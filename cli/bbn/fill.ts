import { BbnTable } from '../../convolve/bbn/table.js';
import { fillBbnTable } from '../../fill/bbn/table.js';
import { readBbnCard } from '../../src/formats/bbn/card.js';
import { writeTable } from '../../src/formats/files.js';
import { createTable } from '../../src/grid/table.js';
import { brief } from '../../src/wording.js';
import type { FillFlags } from '../groups/group.js';
import { progressBar } from '../output/progress.js';
import { plain, printResult } from '../output/table.js';
import type { Terminal } from '../output/terminal.js';
import { checkOutput } from '../output-file.js';

export async function fillAbundances(file: string, flags: FillFlags, terminal: Terminal): Promise<void> {
  const writeOptions = checkOutput(flags.output, flags.force);
  const card = await readBbnCard(file, terminal.warn);
  // The fill comes in batches, each of which gets a bar.
  const progress = await progressBar(terminal, 'solves');
  const filled = await fillBbnTable(card.settings, {
    ...card.table,
    onWarning: terminal.warn,
    onProgress: progress.update,
  })
    .catch((error) => {
      throw card.blamed(error);
    })
    .finally(progress.stop);
  const table =
    card.description === undefined ? filled : createTable({ ...filled, metadata: { description: card.description } });
  await writeTable(table, flags.output, writeOptions);
  const { checked, sources, observables, ...record } = new BbnTable(table).record;
  const parameters = record.parameters.map((range) => ({ ...range, nodes: table.axes[range.name].length }));
  const remarks = [
    `${flags.output}: ${observables.join(', ')}, and their response to ${sources.length - 1} rates and the lifetime`,
    `against direct solves between the nodes: abundances within ${brief(checked.abundances, 2)}, their errors within ${brief(checked.errors, 2)}`,
  ];
  printResult(terminal, flags, { kind: table.kind, parameters, observables, checked }, remarks, [
    { title: 'parameter', cells: parameters.map(({ name }) => name) },
    ...(['from', 'to', 'nodes'] as const).map((title) => ({
      title,
      cells: parameters.map((range) => range[title]),
      format: plain,
    })),
  ]);
}
