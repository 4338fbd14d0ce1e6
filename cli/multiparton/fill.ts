import { dpdFromCard } from '../../fill/multiparton/dpd-card.js';
import { fillTwist3Card } from '../../fill/multiparton/twist3-card.js';
import { DPD_TABLE } from '../../schemas/multiparton-names.js';
import { dpdToTable } from '../../src/evolution/dpd/table.js';
import type { FillFlags } from '../groups/group.js';
import { progressBar } from '../output/progress.js';
import type { Terminal } from '../output/terminal.js';
import { printRows, tableFile } from './source.js';

export async function fillMultiparton(kind: string, card: string, flags: FillFlags, terminal: Terminal): Promise<void> {
  const write = tableFile(flags.output, flags.force);
  const progress = await progressBar(terminal, 'steps');
  const options = { onProgress: progress.update, onWarning: terminal.warn };
  const table = await (kind === DPD_TABLE
    ? dpdFromCard(card, options).then(dpdToTable)
    : fillTwist3Card(card, options)
  ).finally(progress.stop);
  await write(table);
  const rows = Object.entries(table.axes).map(([axis, { length }]) => ({ axis, nodes: length }));
  printRows(
    terminal,
    flags,
    { kind, settings: table.settings },
    [`${flags.output}: a table of the kind ${kind}`],
    rows,
    {},
  );
}
