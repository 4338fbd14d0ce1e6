import { compareWithDirectSum } from '../../convolve/closure.js';
import { pdfRemark } from '../../convolve/pdf-remark.js';
import {
  fillColliderCard,
  fillLineOfSightCard,
  fillPropagationCard,
  fillRecoilCard,
} from '../../fill/relic/signals/cards.js';
import { LINE_OF_SIGHT_TABLE, PROPAGATION_TABLE, RECOIL_TABLE } from '../../schemas/signal-names.js';
import { writeGrid, writeTable } from '../../src/formats/files.js';
import type { FillFlags } from '../groups/group.js';
import { binColumns, plain, printResult } from '../output/table.js';
import type { Terminal } from '../output/terminal.js';
import { checkOutput } from '../output-file.js';

const FILLERS = {
  [RECOIL_TABLE]: fillRecoilCard,
  [LINE_OF_SIGHT_TABLE]: fillLineOfSightCard,
  [PROPAGATION_TABLE]: fillPropagationCard,
};

export async function fillSignalTable(
  kind: keyof typeof FILLERS,
  card: string,
  flags: FillFlags,
  terminal: Terminal,
): Promise<void> {
  const options = checkOutput(flags.output, flags.force);
  const table = FILLERS[kind](card);
  await writeTable(table, flags.output, options);
  const nodes = Object.entries(table.axes).map(([axis, { length }]) => [axis, length] as const);
  printResult(
    terminal,
    flags,
    { kind, nodes: Object.fromEntries(nodes) },
    [`${flags.output}: ${table.provenance.history[0]}`],
    [
      { title: 'axis', cells: nodes.map(([axis]) => axis) },
      { title: 'nodes', cells: nodes.map(([, length]) => length), format: plain },
    ],
  );
}

export async function fillCollider(card: string, flags: FillFlags, terminal: Terminal): Promise<void> {
  const options = checkOutput(flags.output, flags.force);
  const { grid, reference } = await fillColliderCard(card, terminal.warn);
  await writeGrid(grid, flags.output, options);
  const closure = compareWithDirectSum(grid, reference, { onWarning: terminal.warn });
  const { bins, dimensions } = closure;
  const remarks = [
    `${flags.output}: ${grid.metadata.description}`,
    `the grid against its direct sum, with the PDF ${pdfRemark(closure.pdf)}`,
  ];
  printResult(terminal, flags, closure, remarks, [
    ...binColumns(bins, dimensions),
    { title: 'sigma [pb]', cells: bins.map(({ value }) => value) },
    {
      title: 'grid/direct - 1',
      cells: bins.map((bin) => bin.relativeDifference),
      format: (value) => value.toExponential(1),
    },
  ]);
}
