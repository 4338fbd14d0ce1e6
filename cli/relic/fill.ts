import { channelPlan, relicOfTable } from '../../convolve/relic/channel-table.js';
import { isPointFailure } from '../../convolve/relic/solve-for.js';
import { type FilledChannels, fillChannelCard, fillThermalCard } from '../../fill/relic/card.js';
import { writeTable } from '../../src/formats/files.js';
import type { Table } from '../../src/grid/table.js';
import { relic } from '../../src/relic/abundance/relic.js';
import { brief } from '../../src/wording.js';
import type { FillFlags } from '../groups/group.js';
import { type Column, printResult } from '../output/table.js';
import type { Terminal } from '../output/terminal.js';
import { checkOutput } from '../output-file.js';

const TITLES: Readonly<Record<string, string>> = {
  xNodes: 'x nodes',
  energyNodes: 'energy nodes',
  omegaH2: 'Omega h^2',
  directOmegaH2: 'direct',
  relativeDifference: 'table/direct - 1',
};

function report(table: Table, figures: Record<string, number>, flags: FillFlags, terminal: Terminal): void {
  const columns = Object.entries(figures).map(
    ([key, value]): Column => ({
      title: TITLES[key] ?? key,
      cells: [value],
      format: (each) => brief(each, key === 'relativeDifference' ? 1 : 6),
    }),
  );
  printResult(
    terminal,
    flags,
    { kind: table.kind, ...figures },
    [`${flags.output}: ${table.provenance.history[0]}`],
    columns,
  );
}

/** The table against the direct solution, at the couplings of the card. */
function closure({ table, point, options }: FilledChannels, terminal: Terminal): Record<string, number> {
  const { tolerance } = channelPlan(table).settings;
  try {
    const { omegaH2 } = relicOfTable(table, { tolerance, onWarning: terminal.warn });
    const directOmegaH2 = relic(point, { ...options, tolerance }).omegaH2;
    return { omegaH2, directOmegaH2, relativeDifference: omegaH2 / directOmegaH2 - 1 };
  } catch (error) {
    if (!isPointFailure(error)) throw error;
    terminal.warn({
      code: 'FAILED_POINT',
      message: `The table is written, but not compared with a direct solution. ${error.message}`,
    });
    return {};
  }
}

export async function fillChannels(card: string, flags: FillFlags, terminal: Terminal): Promise<void> {
  const options = checkOutput(flags.output, flags.force);
  const filled = fillChannelCard(card, { onWarning: terminal.warn });
  const { table } = filled;
  await writeTable(table, flags.output, options);
  const { channels, monomials } = channelPlan(table).settings;
  report(
    table,
    {
      channels: channels.length,
      monomials: monomials.length,
      xNodes: table.axes.x.length,
      ...closure(filled, terminal),
    },
    flags,
    terminal,
  );
}

export async function fillWeights(card: string, flags: FillFlags, terminal: Terminal): Promise<void> {
  const options = checkOutput(flags.output, flags.force);
  const table = fillThermalCard(card);
  await writeTable(table, flags.output, options);
  report(
    table,
    { xNodes: table.axes.x.length, energyNodes: table.axes.energy.length, weights: table.arrays.weight.values.length },
    flags,
    terminal,
  );
}
