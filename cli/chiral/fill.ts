import { VolumeTable } from '../../convolve/chiral/table.js';
import { fillVolumeTable, tableRanges } from '../../fill/chiral/table.js';
import { volumeCardSchema } from '../../schemas/chiral.js';
import { readCard } from '../../src/formats/card.js';
import { writeTable } from '../../src/formats/files.js';
import { createTable } from '../../src/grid/table.js';
import { brief } from '../../src/wording.js';
import type { FillFlags } from '../groups/group.js';
import { progressBar } from '../output/progress.js';
import { printResult } from '../output/table.js';
import type { Terminal } from '../output/terminal.js';
import { checkOutput } from '../output-file.js';

export async function fillVolume(file: string, flags: FillFlags, terminal: Terminal): Promise<void> {
  const writeOptions = checkOutput(flags.output, flags.force);
  const card = readCard(file, volumeCardSchema, new Set(['kind', 'description']));
  const { kind, description, ...spans } = card.settings;
  card.blame(() => tableRanges(spans));
  const progress = await progressBar(terminal, 'nodes');
  const table = await fillVolumeTable(spans, { onWarning: terminal.warn, onProgress: progress.update }).finally(
    progress.stop,
  );
  await writeTable(createTable({ ...table, metadata: description ? { description } : {} }), flags.output, writeOptions);
  const { ranges, checked } = new VolumeTable(table).record;
  const axes = ranges.map((range) => ({ ...range, nodes: table.axes[range.name].length }));
  const remarks = [
    `${flags.output}: the finite-volume parts 6RV, within ${brief(checked, 2)} of the direct result between the nodes`,
  ];
  printResult(terminal, flags, { kind, axes, checked }, remarks, [
    { title: 'axis', cells: axes.map(({ name }) => name) },
    ...(['from', 'to', 'nodes'] as const).map((title) => ({
      title,
      cells: axes.map((axis) => axis[title]),
      format: (value: number) => brief(value, 3),
    })),
  ]);
}
